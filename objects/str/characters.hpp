// Classes of characters, with ASCII answered from a table that needs no call.
#pragma once

#include <array>
#include <bit>
#include <cstring>

#include "objects/unicode/unicode.hpp"

namespace longhand::objects {

using unicode::Property;

inline constexpr auto ascii_properties = [] {
    std::array<std::uint16_t, 256> table{};
    const auto add = [&](char first, char last, auto... properties) {
        for (char code = first; code <= last; ++code) table[code] |= (static_cast<std::uint16_t>(properties) | ...);
    };
    add(' ', '~', Property::printable);
    add('\t', '\r', Property::space);
    add(' ', ' ', Property::space);
    add('0', '9', Property::decimal, Property::digit, Property::numeric);
    add('a', 'z', Property::alpha, Property::cased, Property::lower);
    add('A', 'Z', Property::alpha, Property::cased, Property::upper);
    return table;
}();

// As bytes see it: nothing beyond ASCII is in any class.
inline bool ascii_has(unsigned char code, Property property) {
    return (ascii_properties[code] & static_cast<std::uint16_t>(property)) != 0;
}

// As str sees it. Not for the identifier and case_ignorable properties.
inline bool character_has(char32_t code, Property property) {
    if (code >= 0x80) return unicode::has(code, property);
    return ascii_has(code, property) || (property == Property::space && code >= 0x1C && code <= 0x1F);
}

// The text starts with at least this many bytes from `!` to DEL. It looks at eight at a time, and at two such at most.
inline std::size_t count_visible_ascii(std::string_view text) {
    constexpr std::uint64_t each_byte = 0x0101010101010101;
    std::size_t count = 0;
    for (; std::endian::native == std::endian::little && count < 16 && count + 8 <= text.size(); count += 8) {
        std::uint64_t bytes = 0;
        std::memcpy(&bytes, text.data() + count, sizeof bytes);
        const std::uint64_t others = ((bytes - '!' * each_byte) | bytes) & 0x80 * each_byte;
        if (others != 0) return count + std::countr_zero(others) / 8;
    }
    return count;
}

inline char ascii_lower(char code) { return static_cast<unsigned char>(code - 'A') < 26 ? code + ('a' - 'A') : code; }
inline char ascii_upper(char code) { return static_cast<unsigned char>(code - 'a') < 26 ? code - ('a' - 'A') : code; }

enum class Recasing : std::uint8_t { lower, upper, swap, capitalize, title, fold };

// Writes as many bytes as `text` has. Those beyond ASCII stay as they are.
void recase_ascii(std::string_view text, Recasing recasing, char* output);

}  // namespace longhand::objects
