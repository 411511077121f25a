#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace longhand::unicode {

enum class Encoding : std::uint8_t {
    utf8,
    utf8_with_mark,
    utf16,
    utf16_little,
    utf16_big,
    utf32,
    utf32_little,
    utf32_big,
    latin1,
    cp1252,
    ascii,
};

// Knows the aliases that Python knows, ignoring case and punctuation.
std::optional<Encoding> find_encoding(std::string_view name);

// Five bytes stand for no character in this code page.
std::optional<char32_t> from_cp1252(unsigned char byte);
std::optional<unsigned char> to_cp1252(char32_t code);

}  // namespace longhand::unicode
