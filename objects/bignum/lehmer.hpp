#pragma once

// Lehmer's observation: the first quotients of Euclid's algorithm depend only on the leading bits. So find them in
// machine words, record them in a matrix, and pass over the long numbers once for all of them.
//
// A matrix M records (a, b) = M (reduced a, reduced b). If the leading parts stay above its entries, the whole
// numbers stay positive, whatever their low bits are. That is all that is needed, as any such step keeps the gcd.

#include <optional>

#include "objects/bignum/kernels.hpp"

namespace longhand::bignum {

// An observer hears of each step: whether it reduced a or b, and the low digit of how many times the other was taken.
struct Unobserved {
    void step(bool /*reduces_a*/, Digit /*times*/) {}
};

// Takes steps for as long as both numbers stay at or above 2^33, so the entries stay below 2^31.
template <class Observer>
[[gnu::always_inline]] inline DigitMatrix reduce_words(Digit a, Digit b, Observer& observer) {
    constexpr Digit floor = Digit{1} << 33;
    DigitMatrix matrix{1, 0, 0, 1};
    if (a < floor || b < floor) return matrix;
    for (;;) {
        const Digit first = a / b;
        if ((a %= b) < floor) return matrix;
        observer.step(true, first);
        matrix.m01 += first * matrix.m00;
        matrix.m11 += first * matrix.m10;
        const Digit second = b / a;
        if ((b %= a) < floor) return matrix;
        observer.step(false, second);
        matrix.m00 += second * matrix.m01;
        matrix.m10 += second * matrix.m11;
    }
}

// Two rounds of that. Both numbers stay at or above 2^65, so the entries stay below 2^63. Empty if no step is safe.
template <class Observer>
inline std::optional<DigitMatrix> reduce_double_words(DoubleDigit a, DoubleDigit b, Observer& observer) {
    const auto round = [&]() __attribute__((always_inline)) {
        const unsigned shift = digit_bits - std::countl_zero(high_half(a | b) | Digit{1} << 32);
        return reduce_words(low_half(a >> shift), low_half(b >> shift), observer);
    };
    const DigitMatrix x = round();
    if ((x.m01 | x.m10) == 0) return std::nullopt;
    const DoubleDigit reduced_a = a * x.m11 - b * x.m01;
    b = b * x.m00 - a * x.m10;
    a = reduced_a;
    const DigitMatrix y = round();
    return DigitMatrix{x.m00 * y.m00 + x.m01 * y.m10, x.m00 * y.m01 + x.m01 * y.m11, x.m10 * y.m00 + x.m11 * y.m10,
                       x.m10 * y.m01 + x.m11 * y.m11};
}

}  // namespace longhand::bignum
