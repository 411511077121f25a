// Square roots by the pencil-and-paper method, and for long ones by Zimmermann's recursion, which is the same
// method with half the root as one "digit".

#include <algorithm>
#include <cmath>

#include "objects/bignum/divisor.hpp"
#include "objects/bignum/leading_digits.hpp"
#include "objects/bignum/linear.hpp"
#include "objects/bignum/multiply.hpp"
#include "objects/bignum/power.hpp"
#include "objects/bignum/roots.hpp"
#include "objects/bignum/scratch.hpp"

namespace longhand::bignum {
namespace {

// Digits of root from which the recursion takes over, and from which it is cheaper to leave out the last remainder.
// `./dev bench root` shows both.
constexpr std::size_t shortest_recursive_root = 22;
constexpr std::size_t shortest_guarded_root = 20;

// From here on, `a` has twice the digits of the root, and the top one is at least B / 4. These three leave the
// remainder, which is one digit longer than the root, at the bottom of `a`.

void root_of_one_digit(Digit* root, Digit* a) {
    root[0] = root_of_two_digits(a[1], a[0]);
    const DoubleDigit rest = join(a[1], a[0]) - DoubleDigit{root[0]} * root[0];
    a[0] = low_half(rest);
    a[1] = high_half(rest);
}

// The method as it is done on paper. Each digit q is what is left, divided by twice the root so far, and takes away
// q (2 root B + q). The leading digits of that divisor never change, so one inverse serves every step.
void root_by_digits(const Kernels& kernels, Digits root, Digit* a) {
    const std::size_t size = root.size();
    root_of_one_digit(&root.back(), a + 2 * size - 2);
    if (size == 1) return;
    Digit twice[shortest_recursive_root];  // Twice the root, without its top digit, which is 1.
    twice[size - 1] = 2 * root.back();
    const auto halved = [](const Digit* digit) { return digit[1] << (digit_bits - 1) | digit[0] >> 1; };
    const auto append = [&](std::size_t known, Digit guess) __attribute__((always_inline)) {
        const std::size_t place = size - known - 1;
        Digit* const window = a + 2 * place;
        Digit* const row = twice + place;
        row[0] = guess;
        DigitPair top{window[known + 2], window[known + 1]};
        top.subtract({0, guess});
        top.subtract({0, kernels.subtract_product(window, row, known + 1, guess)});
        const Digit above = row[1];
        while (top.high != 0) {
            // The guess was too large, and s^2 - (s - 1)^2 = 2 (s - 1) + 1.
            --guess;
            row[0] = 2 * guess + 1;
            row[1] = above | guess >> (digit_bits - 1);
            top.add({0, 1 + kernels.add(window, window, row, known + 1)});
        }
        row[0] = 2 * guess;
        row[1] = above | guess >> (digit_bits - 1);
        window[known + 1] = top.low;
        root[place] = guess;
    };
    const Digit high = halved(a + 2 * size - 2);
    append(1, high == root.back() ? digit_max : divide_wide(high, halved(a + 2 * size - 3), root.back()).quotient);
    if (size == 2) return;
    const LeadingDigits leading(root[size - 1], root[size - 2]);
    for (std::size_t known = 2; known < size; ++known) {
        const Digit* const top = a + 2 * size - known - 1;
        append(known, leading.estimate(halved(top), halved(top - 1), halved(top - 2)));
    }
}

// Each step divides by the root so far, so its reciprocal is one step of Newton's method from the last, which is
// `known`. A few spare digits in a block see to that.
void divide_by_root(Natural& known, Digit* quotient, Digits rest, ConstDigits root, bool wants_remainder) {
    constexpr std::size_t spare_digits = 6;
    const std::size_t blocks = root.size() < shortest_frugal ? 2 : 3;
    const std::size_t block = std::min(root.size() / blocks + spare_digits, root.size() - 1);
    Reciprocal(known.workspace(), root, block, &known).divide(known.workspace(), quotient, rest, wants_remainder);
}

void root_and_remainder(Workspace& workspace, Digits root, Digit* a, Natural& reciprocal) {
    const std::size_t size = root.size();
    if (size < shortest_recursive_root) return root_by_digits(workspace.kernels(), root, a);
    const Digits lower = root.first(size / 2);
    const Digits upper = root.subspan(lower.size());
    root_and_remainder(workspace, upper, a + 2 * lower.size(), reciprocal);

    // The lower half is what is left, divided by twice the upper half. It may come out one too large.
    const Scratch scratch(workspace, size + 2);
    const Digits quotient = scratch.digits().first(lower.size() + 2);
    Digit* const middle = a + lower.size();
    quotient.back() = 0;
    if (lower.size() < workspace.kernels().thresholds.newton_division) {
        divide_recursively(workspace, quotient.data(), {middle, size + 1}, upper);
    } else {
        divide_by_root(reciprocal, quotient.data(), {middle, size + 1}, upper, true);
    }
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

// With the upper part two digits longer than the lower, the exact quotient is too large by less than 1 / B^2. So the
// whole part is right unless the first digit of fraction is tiny, and this returns whether the root may be 1 too large.
bool root_alone(Workspace& workspace, Digits root, Digit* a) {
    Natural reciprocal(workspace);
    if (root.size() < shortest_guarded_root) {
        root_and_remainder(workspace, root, a, reciprocal);
        return false;
    }
    const Digits lower = root.first(root.size() / 2 - 1);
    const Digits upper = root.subspan(lower.size());
    root_and_remainder(workspace, upper, a + 2 * lower.size(), reciprocal);
    const Scratch quotient(workspace, lower.size() + 3);
    const Digits rest(a + lower.size() - 1, root.size() + 2);
    quotient.digits().back() = 0;
    if (2 * lower.size() < 3 * workspace.kernels().thresholds.newton_division) {
        divide_roughly(workspace, quotient.data(), rest, upper);
    } else {
        divide_by_root(reciprocal, quotient.data(), rest, upper, false);
    }
    shift_right(workspace, quotient.data(), quotient.digits(), 1);
    if (quotient[lower.size() + 1] != 0) {
        std::fill(lower.begin(), lower.end(), digit_max);
        return false;
    }
    copy(lower.data(), quotient.digits().subspan(1, lower.size()));
    return quotient[0] <= most_rough_pieces;
}

// Multiplies by the power of 4 that brings `a` to the form which those need, and returns its exponent.
std::size_t scale(const Workspace& workspace, Digit* scaled, ConstDigits a) {
    const std::size_t spare_bits = (a.size() % 2 * digit_bits + std::countl_zero(a.back())) / 2;
    scaled[0] = 0;
    shift_left(workspace, scaled + a.size() % 2, a, 2 * spare_bits % digit_bits);
    return spare_bits;
}

}  // namespace

// The estimate is right to 50 bits or to within 4, and a step of Newton's method leaves it at most 1 too large.
Digit root_of_two_digits(Digit high, Digit low) {
    if (high == digit_max) return digit_max;
    // Only signed words convert to and from doubles without a branch.
    const DoubleDigit square = join(high, low);
    const auto upper = static_cast<double>(static_cast<std::int64_t>(high >> 11));
    const auto lower = static_cast<double>(static_cast<std::int64_t>(low_half(square >> 12) & INT64_MAX));
    const auto quarter = static_cast<std::int64_t>(std::sqrt(upper * 0x1p71 + lower * 0x1p8));
    const Digit rough = std::max(4 * std::min<Digit>(quarter, digit_max / 4), high + 1);
    const Digit root = low_half((DoubleDigit{rough} + divide_wide(high, low, rough).quotient) / 2);
    return root - (DoubleDigit{root} * root > square);
}

// The estimate is within 1, and again goes through signed words.
Digit square_root(Digit a) {
    const auto estimate =
        static_cast<std::int64_t>(std::sqrt(2 * static_cast<double>(static_cast<std::int64_t>(a / 2))));
    const Digit root = std::min<Digit>(estimate, UINT32_MAX);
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
    Natural reciprocal(workspace);
    root_and_remainder(workspace, root.digits(), scaled.data(), reciprocal);
    const bool exact = trimmed(scaled.digits().first(root.size() + 1)).empty();
    shift_right(workspace, root.data(), root, spare_bits);
    return {std::move(root), exact};
}

}  // namespace longhand::bignum
