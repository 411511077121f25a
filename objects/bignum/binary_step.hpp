#pragma once

// One step of Stein's algorithm: the difference of two odd numbers is even, and its factors of two cannot be common.
// No branch could be predicted, so there is none.

#include "objects/bignum/digit.hpp"

namespace longhand::bignum {

struct BinaryStep {
    Digit reduced;  // |a - b| / 2^twos
    Digit smaller;
    Digit swaps;  // All ones if a is the smaller, and otherwise zero.
    unsigned twos;
};

// For odd numbers that differ.
[[gnu::always_inline]] inline BinaryStep take_binary_step(Digit a, Digit b) {
    const unsigned twos = __builtin_ctzll(a - b);
    const Digit swaps = 0 - static_cast<Digit>(a < b);
#if defined(__x86_64__)
    Digit distance = a;
    asm("sub %1, %0; cmovb %2, %0; cmovb %3, %1" : "+&r"(distance), "+&r"(b) : "r"(b - a), "r"(a) : "cc");
    return {distance >> twos, b, swaps, twos};
#else
    return {(((a - b) ^ swaps) - swaps) >> twos, b + ((a - b) & swaps), swaps, twos};
#endif
}

}  // namespace longhand::bignum
