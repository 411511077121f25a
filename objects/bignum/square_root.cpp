// Zimmermann's recursive square root: the pencil-and-paper method, with half the root as one "digit".

#include <cmath>

#include "objects/bignum/divide.hpp"
#include "objects/bignum/power.hpp"

namespace longhand::bignum {
namespace {

// Below this many digits of root, it is no cheaper to leave out the last remainder.
constexpr std::size_t shortest_guarded_root = 8;

struct Root {
    Natural root;
    Natural remainder;
};

// The estimate is right to 50 bits, and a step of Newton's method leaves it at most 1 too large.
Digit root_of_two_digits(Digit high, Digit low) {
    const DoubleDigit square = join(high, low);
    const double estimate = std::sqrt(static_cast<double>(high) * 0x1p64 + static_cast<double>(low));
    const Digit rough = estimate < 0x1p64 ? static_cast<Digit>(estimate) : digit_max;
    const DoubleDigit better = (rough + square / rough) / 2;
    const Digit root = high_half(better) != 0 ? digit_max : low_half(better);
    return root - (DoubleDigit{root} * root > square);
}

// In both of these, `a` has an even number of digits, and the top one is at least B / 4.

Root root_and_remainder(Workspace& workspace, ConstDigits a) {
    if (a.size() == 2) {
        const Digit root = root_of_two_digits(a[1], a[0]);
        const DoubleDigit rest = join(a[1], a[0]) - DoubleDigit{root} * root;
        const Digit digits[] = {low_half(rest), high_half(rest)};
        return {{workspace, root}, {workspace, digits}};
    }
    const std::size_t low = a.size() / 4;
    const Root upper = root_and_remainder(workspace, a.subspan(2 * low));
    const auto [lower, rest] = divide(workspace, joined(workspace, upper.remainder, a.subspan(low, low)),
                                      shifted_left(workspace, upper.root, 1));
    Root result{shifted_left(workspace, upper.root, low * digit_bits), joined(workspace, rest, a.first(low))};
    result.root += lower;
    const Natural square = product(workspace, lower, lower);
    if (compare(result.remainder, square) < 0) {
        result.remainder += result.root;
        result.remainder += result.root -= one;
    }
    result.remainder -= square;
    return result;
}

// With the upper part two digits longer than the lower, the quotient is too large by less than 1 / B^2. So its
// whole part is right unless its first digit of fraction is zero.
Natural root_alone(Workspace& workspace, ConstDigits a) {
    if (a.size() < 2 * shortest_guarded_root) return root_and_remainder(workspace, a).root;
    const std::size_t low = a.size() / 4 - 1;
    const Root upper = root_and_remainder(workspace, a.subspan(2 * low));
    const Natural lower = quotient(workspace, joined(workspace, upper.remainder, a.subspan(low - 1, low + 1)),
                                   shifted_left(workspace, upper.root, 1));
    Natural root = shifted_left(workspace, upper.root, low * digit_bits);
    root += high_digits(lower, 1);
    if (bits_at(lower, 0) == 0 && compare(product(workspace, root, root), a) > 0) root -= one;
    return root;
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
    const std::size_t spare_bits = (a.size() % 2 * digit_bits + std::countl_zero(a.back())) / 2;
    return shifted_right(workspace, root_alone(workspace, shifted_left(workspace, a, 2 * spare_bits)), spare_bits);
}

}  // namespace longhand::bignum
