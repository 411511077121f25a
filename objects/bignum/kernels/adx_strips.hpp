#pragma once

// A strip is up to eight digits of one factor, and each row multiplies it by the digit in rdx. The running sum is in
// r8 to r15. Each product's high half replaces the digit that was just consumed, which shifts the sum down for free.
// No register is left for a sanitizer's frame.

#include "objects/bignum/digit.hpp"

namespace longhand::bignum::adx {

inline constexpr std::size_t narrowest_strip = 4;
inline constexpr std::size_t widest_strip = 8;

// A narrow strip is slow, so the first two of a longer number share this many digits evenly.
constexpr std::size_t first_two_strips(std::size_t size) { return (size - 1) % widest_strip + 1 + widest_strip; }

// Defines the assembler's macro `longhand_row`, for the operands `strip` and `width`. A row starts with both carry
// flags in play and the sum's lowest digit in rbx, and leaves the finished digit there. `longhand_rows` runs one for
// each digit from `factor` up to `end`, and stores the finished digits at `sum`, whose own it adds in if it
// `accumulates`. `longhand_store_sum` writes out the rest.
#define LONGHAND_DEFINE_ROW                                 \
    ".macro longhand_column index, lower, own, higher\n"    \
    "    .if \\index < %c[width]\n"                         \
    "        mulx 8 * \\index(%[strip]), %%rax, %%r\\own\n" \
    "        adcx %%rax, %%r\\lower\n"                      \
    "        .if \\index + 1 < %c[width]\n"                 \
    "            adox %%r\\higher, %%r\\own\n"              \
    "        .else\n"                                       \
    "            mov $0, %%eax\n"                           \
    "            adcx %%rax, %%r\\own\n"                    \
    "            adox %%rax, %%r\\own\n"                    \
    "        .endif\n"                                      \
    "    .endif\n"                                          \
    ".endm\n"                                               \
    ".macro longhand_row\n"                                 \
    "    longhand_column 0, bx, 8, 9\n"                     \
    "    longhand_column 1, 8, 9, 10\n"                     \
    "    longhand_column 2, 9, 10, 11\n"                    \
    "    longhand_column 3, 10, 11, 12\n"                   \
    "    longhand_column 4, 11, 12, 13\n"                   \
    "    longhand_column 5, 12, 13, 14\n"                   \
    "    longhand_column 6, 13, 14, 15\n"                   \
    "    longhand_column 7, 14, 15, 15\n"                   \
    ".endm\n"                                               \
    ".macro longhand_store_sum base\n"                      \
    "    .irp own, 8, 9, 10, 11, 12, 13, 14, 15\n"          \
    "        .if \\own - 8 < %c[width]\n"                   \
    "            mov %%r\\own, 8 * (\\own - 8)(\\base)\n"   \
    "        .endif\n"                                      \
    "    .endr\n"                                           \
    ".endm\n"                                               \
    ".macro longhand_rows sum, factor, end, accumulates\n"  \
    "9:  mov (\\factor), %%rdx\n"                           \
    "    mov %%r8, %%rbx\n"                                 \
    "    xor %%eax, %%eax\n"                                \
    "    .if \\accumulates\n"                               \
    "        adox (\\sum), %%rbx\n"                         \
    "    .endif\n"                                          \
    "    longhand_row\n"                                    \
    "    mov %%rbx, (\\sum)\n"                              \
    "    add $8, \\sum\n"                                   \
    "    add $8, \\factor\n"                                \
    "    cmp \\end, \\factor\n"                             \
    "    jne 9b\n"                                          \
    ".endm\n"
#define LONGHAND_FORGET_ROW \
    ".purgem longhand_column; .purgem longhand_row; .purgem longhand_store_sum; .purgem longhand_rows"

}  // namespace longhand::bignum::adx
