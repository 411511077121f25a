#pragma once

// Products. The result overlaps no operand. Operands need not be trimmed, but they are not empty.

#include <utility>

#include "objects/bignum/kernels.hpp"
#include "objects/bignum/workspace.hpp"

namespace longhand::bignum {

// For operands from Karatsuba's threshold up, or too long to go without a poll, where b is no longer than a.
void multiply_large(Workspace& workspace, Digit* result, ConstDigits a, ConstDigits b);

// Toom's three-way split, for a.size() >= b.size() > 2 * toom_third(a.size()).
constexpr std::size_t toom_third(std::size_t longer_size) { return (longer_size + 2) / 3; }
void multiply_by_toom(Workspace& workspace, Digit* result, ConstDigits a, ConstDigits b);

// Fills the result with the low half of the product of two numbers of its own size.
void multiply_low(Workspace& workspace, Digits result, const Digit* a, const Digit* b);

// Writes a.size() + b.size() digits. When a and b are the same span, it squares, which is faster.
inline void multiply(Workspace& workspace, Digit* result, ConstDigits a, ConstDigits b) {
    if (a.size() < b.size()) std::swap(a, b);
    const Kernels& kernels = workspace.kernels();
    if (a.size() == 1) {
        const DoubleDigit product = DoubleDigit{a[0]} * b[0];
        result[0] = low_half(product);
        result[1] = high_half(product);
    } else if (b.size() == 1) {
        result[a.size()] = kernels.multiply_digit(result, a.data(), a.size(), b[0]);
    } else if (a.data() == b.data() && a.size() == b.size()) {
        if (a.size() >= kernels.thresholds.karatsuba_square) return multiply_large(workspace, result, a, a);
        kernels.square(result, a.data(), a.size());
    } else {
        if (b.size() >= kernels.thresholds.karatsuba || a.size() > longest_unpolled)
            return multiply_large(workspace, result, a, b);
        kernels.multiply(result, a.data(), a.size(), b.data(), b.size());
    }
}

}  // namespace longhand::bignum
