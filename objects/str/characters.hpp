// Classes of characters, with ASCII answered from a table that needs no call.
#pragma once

#include <array>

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

inline char ascii_lower(char code) { return static_cast<unsigned char>(code - 'A') < 26 ? code + ('a' - 'A') : code; }
inline char ascii_upper(char code) { return static_cast<unsigned char>(code - 'a') < 26 ? code - ('a' - 'A') : code; }

enum class Recasing : std::uint8_t { lower, upper, swap, capitalize, title, fold };

// Writes as many bytes as `text` has. Those beyond ASCII stay as they are.
void recase_ascii(std::string_view text, Recasing recasing, char* output);

}  // namespace longhand::objects
