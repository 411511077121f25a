#pragma once

// The quadratic conversions of short numerals, on which numerals.cpp builds those of long ones.

#include "objects/bignum/numerals.hpp"

namespace longhand::bignum {

// As many figures as fit a digit, and the base to that power.
struct Chunk {
    std::size_t figures;
    Digit scale;
};

inline constexpr std::array<Chunk, largest_base + 1> chunks = [] {
    std::array<Chunk, largest_base + 1> table{};
    for (unsigned base = 2; base <= largest_base; ++base) {
        Chunk chunk{0, 1};
        for (; chunk.scale <= digit_max / base; chunk.scale *= base) ++chunk.figures;
        table[base] = chunk;
    }
    return table;
}();

inline constexpr std::size_t longest_written_leaf = 36;  // In chunks.

Natural read_leaf(Workspace& workspace, std::string_view figures, unsigned base);
// The number is trimmed, and the figures have room for it.
void write_leaf(Workspace& workspace, std::span<char> figures, ConstDigits number, unsigned base);

}  // namespace longhand::bignum
