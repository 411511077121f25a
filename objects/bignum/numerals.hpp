#pragma once

// Numbers written in a base from 2 to 36. To keep them apart from digits, the characters are called figures.

#include <array>
#include <string_view>

#include "objects/bignum/natural.hpp"

namespace longhand::bignum {

inline constexpr unsigned largest_base = 36;
inline constexpr std::string_view figure_characters = "0123456789abcdefghijklmnopqrstuvwxyz";

inline constexpr std::array<unsigned char, 256> figure_values = [] {
    std::array<unsigned char, 256> values{};
    for (unsigned char& value : values) value = largest_base;
    for (unsigned char value = 0; value < largest_base; ++value) {
        values[figure_characters[value]] = value;
        if (value >= 10) values['A' + value - 10] = value;
    }
    return values;
}();

// `largest_base` for a character that is no figure.
constexpr unsigned figure_value(char character) { return figure_values[static_cast<unsigned char>(character)]; }

// Every figure is below the base.
Natural read_numeral(Workspace& workspace, std::string_view figures, unsigned base);

// Enough figures for a trimmed number, and at most two more than it needs.
std::size_t numeral_size_bound(ConstDigits number, unsigned base);
// Fills `figures`, which has at least that size, padding with leading zeros.
void write_numeral(Workspace& workspace, std::span<char> figures, ConstDigits number, unsigned base);

}  // namespace longhand::bignum
