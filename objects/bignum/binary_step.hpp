#pragma once

// One step of Stein's algorithm: the difference of two odd numbers is even, and its factors of two cannot be common.
// No branch could be predicted, so there is none.

#include "objects/bignum/leading_digits.hpp"

namespace longhand::bignum {

template <class Number>
struct BinaryStep {
    Number reduced;  // |a - b| / 2^twos
    Number smaller;
    Digit swaps;  // All ones if a is the smaller, and otherwise zero.
    unsigned twos;
};

// For odd numbers that differ.
[[gnu::always_inline]] inline BinaryStep<Digit> take_binary_step(Digit a, Digit b) {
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

[[gnu::always_inline]] inline BinaryStep<DigitPair> take_binary_step(DigitPair a, DigitPair b) {
    DigitPair distance = a, opposite = b;
    const Digit swaps = static_cast<Digit>(opposite.subtract(a)) - 1;
#if defined(__x86_64__)
    asm("sub %3, %1; sbb %2, %0; cmovb %4, %0; cmovb %5, %1; cmovb %6, %2; cmovb %7, %3"
        : "+&r"(distance.high), "+&r"(distance.low), "+&r"(b.high), "+&r"(b.low)
        : "r"(opposite.high), "r"(opposite.low), "r"(a.high), "r"(a.low)
        : "cc");
#else
    distance.subtract(b);
    b.add({distance.high & swaps, distance.low & swaps});
    distance.high ^= (distance.high ^ opposite.high) & swaps;
    distance.low ^= (distance.low ^ opposite.low) & swaps;
#endif
    if (opposite.low == 0) [[unlikely]] {
        const unsigned twos = __builtin_ctzll(distance.high);
        return {{0, distance.high >> twos}, b, swaps, digit_bits + twos};
    }
    const unsigned twos = __builtin_ctzll(opposite.low);
    return {{distance.high >> twos, distance.low >> twos | distance.high << (digit_bits - twos)}, b, swaps, twos};
}

}  // namespace longhand::bignum
