// Zimmermann's recursive square root: the pencil-and-paper method, with half the root as one "digit".

#include <algorithm>
#include <cmath>

#include "objects/bignum/divide.hpp"
#include "objects/bignum/linear.hpp"
#include "objects/bignum/multiply.hpp"
#include "objects/bignum/power.hpp"
#include "objects/bignum/roots.hpp"
#include "objects/bignum/scratch.hpp"

namespace longhand::bignum {
namespace {

// Below this many digits of root, it is no cheaper to leave out the last remainder.
constexpr std::size_t shortest_guarded_root = 8;

// The estimate is right to 50 bits, and a step of Newton's method leaves it at most 1 too large.
Digit root_of_two_digits(Digit high, Digit low) {
    const DoubleDigit square = join(high, low);
    const double estimate = std::sqrt(static_cast<double>(high) * 0x1p64 + static_cast<double>(low));
    const Digit rough = estimate < 0x1p64 ? static_cast<Digit>(estimate) : digit_max;

    const DoubleDigit better = (rough + square / rough) / 2;
    const Digit root = high_half(better) != 0 ? digit_max : low_half(better);
    return root - (DoubleDigit{root} * root > square);
}

// In both of these, `a` has twice the digits of the root, and the top one is at least B / 4.

// Leaves the remainder, which is one digit longer than the root, at the bottom of `a`.
void root_and_remainder(Workspace& workspace, Digits root, Digit* a) {
    const std::size_t size = root.size();
    if (size == 1) {
        root[0] = root_of_two_digits(a[1], a[0]);
        const DoubleDigit rest = join(a[1], a[0]) - DoubleDigit{root[0]} * root[0];
        a[0] = low_half(rest);
        a[1] = high_half(rest);
        return;
    }
    const Digits lower = root.first(size / 2);
    const Digits upper = root.subspan(lower.size());
    root_and_remainder(workspace, upper, a + 2 * lower.size());

    // The lower half is what is left, divided by twice the upper half. It may come out one too large.
    const Scratch scratch(workspace, size + 2);
    const Digits quotient = scratch.digits().first(lower.size() + 2);
    Digit* const middle = a + lower.size();
    divide(workspace, quotient.data(), middle, {middle, size + 1}, upper);
    Digit unused = shift_right(workspace, quotient.data(), quotient, 1) != 0;
    if (quotient[lower.size()] != 0) {
        subtract_digit(quotient.data(), quotient, 1);
        unused += 2;
    }
    const Kernels& kernels = workspace.kernels();
    a[size] = kernels.add_product(middle, upper.data(), upper.size(), unused);
    copy(lower.data(), quotient.first(lower.size()));

    multiply(workspace, scratch.data(), lower, lower);
    if (subtract(workspace, a, {a, size + 1}, {scratch.data(), 2 * lower.size()}) != 0) {
        subtract_digit(root.data(), root, 1);
        a[size] += kernels.add_product(a, root.data(), size, 2);
        add_digit(a, {a, size + 1}, 1);
    }
}

// With the upper part two digits longer than the lower, the quotient is too large by less than 1 / B^2. So its whole
// part is right unless its first digit of fraction is zero, and this returns whether the root may be 1 too large.
bool root_alone(Workspace& workspace, Digits root, Digit* a) {
    if (root.size() < shortest_guarded_root) {
        root_and_remainder(workspace, root, a);
        return false;
    }
    const Digits lower = root.first(root.size() / 2 - 1);
    const Digits upper = root.subspan(lower.size());
    root_and_remainder(workspace, upper, a + 2 * lower.size());
    const Scratch quotient(workspace, lower.size() + 3);
    divide(workspace, quotient.data(), nullptr, {a + lower.size() - 1, root.size() + 2}, upper);
    shift_right(workspace, quotient.data(), quotient.digits(), 1);
    if (quotient[lower.size() + 1] != 0) {
        std::fill(lower.begin(), lower.end(), digit_max);
        return false;
    }
    copy(lower.data(), quotient.digits().subspan(1, lower.size()));
    return quotient[0] == 0;
}

// Multiplies by the power of 4 that brings `a` to the form which those two need, and returns its exponent.
std::size_t scale(const Workspace& workspace, Digit* scaled, ConstDigits a) {
    const std::size_t spare_bits = (a.size() % 2 * digit_bits + std::countl_zero(a.back())) / 2;
    scaled[0] = 0;
    shift_left(workspace, scaled + a.size() % 2, a, 2 * spare_bits % digit_bits);
    return spare_bits;
}

}  // namespace

Digit square_root(Digit a) {
    constexpr Digit largest = UINT32_MAX;
    const Digit root = std::min(static_cast<Digit>(std::sqrt(static_cast<double>(a))), largest);
    if (root * root > a) return root - 1;
    return root + (a - root * root > 2 * root);
}

Natural square_root(Workspace& workspace, ConstDigits a) {
    if (a.size() <= 1) return {workspace, square_root(bits_at(a, 0))};
    if (a.size() == 2) return {workspace, root_of_two_digits(a[1], a[0])};
    Natural root = Natural::with_size(workspace, divide_rounding_up(a.size(), 2));
    const Scratch scaled(workspace, 2 * root.size());
    const std::size_t spare_bits = scale(workspace, scaled.data(), a);
    const bool doubtful = root_alone(workspace, root.digits(), scaled.data());
    shift_right(workspace, root.data(), root, spare_bits);
    if (doubtful && compare(product(workspace, root, root), a) > 0) root -= one;
    return root;
}

Root checked_square_root(Workspace& workspace, ConstDigits nonzero) {
    Natural root = Natural::with_size(workspace, divide_rounding_up(nonzero.size(), 2));
    const Scratch scaled(workspace, 2 * root.size());
    const std::size_t spare_bits = scale(workspace, scaled.data(), nonzero);
    root_and_remainder(workspace, root.digits(), scaled.data());
    const bool exact = trimmed(scaled.digits().first(root.size() + 1)).empty();
    shift_right(workspace, root.data(), root, spare_bits);
    return {std::move(root), exact};
}

}  // namespace longhand::bignum
