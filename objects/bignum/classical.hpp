#pragma once

// The pencil-and-paper algorithms, in any radix. At 2^64 they are the portable kernels. A small radix makes
// the rare cases common, which suits tests and lessons.
//
// A Radix gives `base()`, `split(value)` into carry and digit, and `product(a, b)`. Every product of two digits
// goes through the last, so a radix can count them.

#include <algorithm>
#include <utility>
#include <vector>

#include "objects/bignum/digit.hpp"

namespace longhand::bignum::classical {

struct Column {
    Digit carry;
    Digit digit;
};

struct WordRadix {
    static constexpr DoubleDigit base() { return DoubleDigit{1} << digit_bits; }
    static constexpr Column split(DoubleDigit value) { return {high_half(value), low_half(value)}; }
    static constexpr DoubleDigit product(Digit a, Digit b) { return DoubleDigit{a} * b; }
};

// Any base from 2 to 2^64.
class CountingRadix {
public:
    explicit CountingRadix(DoubleDigit base) : base_(base) {}

    [[nodiscard]] DoubleDigit base() const { return base_; }
    [[nodiscard]] Column split(DoubleDigit value) const { return {low_half(value / base_), low_half(value % base_)}; }
    DoubleDigit product(Digit a, Digit b) const {
        ++products_;
        return DoubleDigit{a} * b;
    }
    [[nodiscard]] std::uint64_t products() const { return products_; }

private:
    DoubleDigit base_;
    mutable std::uint64_t products_ = 0;
};

// result = a + b, where b is no longer than a. Writes a.size() digits and returns the carry.
template <class Radix>
Digit add(const Radix& radix, Digit* result, ConstDigits a, ConstDigits b) {
    Digit carry = 0;
    for (std::size_t i = 0; i < a.size(); ++i) {
        const Column column = radix.split(DoubleDigit{a[i]} + (i < b.size() ? b[i] : 0) + carry);
        result[i] = column.digit;
        carry = column.carry;
    }
    return carry;
}

// result = a - b, where b is no longer than a. Writes a.size() digits and returns the borrow.
template <class Radix>
Digit subtract(const Radix& radix, Digit* result, ConstDigits a, ConstDigits b) {
    Digit borrow = 0;
    for (std::size_t i = 0; i < a.size(); ++i) {
        // Always borrow from the next column; a carry out of this one means that it was not needed.
        const Column column = radix.split(radix.base() + a[i] - (i < b.size() ? b[i] : 0) - borrow);
        result[i] = column.digit;
        borrow = 1 - column.carry;
    }
    return borrow;
}

// result = a * factor. Writes a.size() digits and returns the next.
template <class Radix>
Digit multiply_digit(const Radix& radix, Digit* result, ConstDigits a, Digit factor) {
    Digit carry = 0;
    for (std::size_t i = 0; i < a.size(); ++i) {
        const Column column = radix.split(radix.product(a[i], factor) + carry);
        result[i] = column.digit;
        carry = column.carry;
    }
    return carry;
}

// result += a * factor. A column holds at most (base - 1)^2 + 2 (base - 1), which is still two digits.
template <class Radix>
Digit add_product(const Radix& radix, Digit* result, ConstDigits a, Digit factor) {
    Digit carry = 0;
    for (std::size_t i = 0; i < a.size(); ++i) {
        const Column column = radix.split(radix.product(a[i], factor) + result[i] + carry);
        result[i] = column.digit;
        carry = column.carry;
    }
    return carry;
}

// result -= a * factor. Returns what the next digit owes.
template <class Radix>
Digit subtract_product(const Radix& radix, Digit* result, ConstDigits a, Digit factor) {
    Digit owed = 0;
    for (std::size_t i = 0; i < a.size(); ++i) {
        const Column column = radix.split(radix.product(a[i], factor) + owed);
        const bool borrows = result[i] < column.digit;
        result[i] = result[i] - column.digit + (borrows ? low_half(radix.base()) : 0);
        owed = column.carry + borrows;
    }
    return owed;
}

// Long multiplication: a row for each digit of b. Writes a.size() + b.size() digits.
template <class Radix>
void multiply(const Radix& radix, Digit* result, ConstDigits a, ConstDigits b) {
    std::fill_n(result, a.size(), 0);
    for (std::size_t row = 0; row < b.size(); ++row) {
        result[a.size() + row] = add_product(radix, result + row, a, b[row]);
    }
}

// In a square each a[i] * a[j] occurs twice, so compute those with i < j, double them, and add the diagonal.
template <class Radix>
void square(const Radix& radix, Digit* result, ConstDigits a) {
    const std::size_t size = a.size();
    std::fill_n(result, size, 0);
    for (std::size_t i = 0; i < size; ++i) {
        result[size + i] = add_product(radix, result + 2 * i + 1, a.subspan(i + 1), a[i]);
    }
    Digit carry = 0;
    for (std::size_t i = 0; i < size; ++i) {
        const Column diagonal = radix.split(radix.product(a[i], a[i]));
        const Column low = radix.split(DoubleDigit{result[2 * i]} * 2 + diagonal.digit + carry);
        const Column high = radix.split(DoubleDigit{result[2 * i + 1]} * 2 + diagonal.carry + low.carry);
        result[2 * i] = low.digit;
        result[2 * i + 1] = high.digit;
        carry = high.carry;
    }
}

// The operations that Karatsuba's method builds on. The tuned path passes its own kernels instead.
template <class Radix>
struct Operations {
    const Radix& radix;
    std::size_t cutoff;  // Operands this short are multiplied the long way.

    Digit add(Digit* result, ConstDigits a, ConstDigits b) const { return classical::add(radix, result, a, b); }
    Digit subtract(Digit* result, ConstDigits a, ConstDigits b) const {
        return classical::subtract(radix, result, a, b);
    }
    void multiply(Digit* result, ConstDigits a, ConstDigits b) const;
};

// Writes |a - b| in a.size() digits, where b is no longer than a. Returns whether a < b.
template <class Arithmetic>
bool absolute_difference(const Arithmetic& arithmetic, Digit* result, ConstDigits a, ConstDigits b) {
    if (compare(trimmed(a), trimmed(b)) >= 0) {
        arithmetic.subtract(result, a, b);
        return false;
    }
    arithmetic.subtract(result, b, a.first(b.size()));
    std::fill(result + b.size(), result + a.size(), 0);
    return true;
}

constexpr std::size_t karatsuba_half(std::size_t longer_size) { return (longer_size + 1) / 2; }
constexpr std::size_t karatsuba_scratch_size(std::size_t longer_size) { return 4 * karatsuba_half(longer_size) + 1; }

// One level of Karatsuba's method. With a = a1 x + a0 and b = b1 x + b0,
//     a b = a1 b1 x^2 + (a1 b1 + a0 b0 - (a0 - a1)(b0 - b1)) x + a0 b0,
// which takes three products of half the size, not four. Differences, unlike sums, never grow a digit.
// Needs a.size() >= b.size() > karatsuba_half(a.size()). The parts of a square are squares.
template <class Arithmetic>
void karatsuba_step(const Arithmetic& arithmetic, Digit* result, ConstDigits a, ConstDigits b, Digit* scratch) {
    const std::size_t half = karatsuba_half(a.size());
    const Digits product(result, a.size() + b.size());
    const Digits cross(scratch, 2 * half);
    const Digits middle(scratch + 2 * half, 2 * half + 1);

    const bool squaring = a.data() == b.data() && a.size() == b.size();
    const Digits a_difference = middle.first(half);
    const Digits b_difference = squaring ? a_difference : middle.subspan(half, half);
    const bool a_rises = absolute_difference(arithmetic, a_difference.data(), a.first(half), a.subspan(half));
    const bool b_rises =
        squaring ? a_rises : absolute_difference(arithmetic, b_difference.data(), b.first(half), b.subspan(half));

    arithmetic.multiply(cross.data(), a_difference, b_difference);
    arithmetic.multiply(result, a.first(half), b.first(half));
    arithmetic.multiply(result + 2 * half, a.subspan(half), b.subspan(half));

    middle.back() = arithmetic.add(middle.data(), product.first(2 * half), product.subspan(2 * half));
    if (a_rises == b_rises) {
        arithmetic.subtract(middle.data(), middle, cross);
    } else {
        arithmetic.add(middle.data(), middle, cross);
    }
    arithmetic.add(result + half, product.subspan(half), trimmed(middle));
}

// Karatsuba's method all the way down to the cutoff. Writes a.size() + b.size() digits.
template <class Radix>
void Operations<Radix>::multiply(Digit* result, ConstDigits a, ConstDigits b) const {
    if (a.size() < b.size()) std::swap(a, b);
    if (b.size() <= cutoff) return classical::multiply(radix, result, a, b);
    const std::size_t half = karatsuba_half(a.size());
    if (b.size() > half) {
        std::vector<Digit> scratch(karatsuba_scratch_size(a.size()));
        return karatsuba_step(*this, result, a, b, scratch.data());
    }
    // b has no upper half, so only a is split.
    std::vector<Digit> upper(a.size() - half + b.size());
    multiply(result, a.first(half), b);
    multiply(upper.data(), a.subspan(half), b);
    add(result + half, upper, {result + half, b.size()});
}

// quotient = a / divisor. Writes a.size() digits and returns the remainder.
template <class Radix>
Digit divide_digit(const Radix& radix, Digit* quotient, ConstDigits a, Digit divisor) {
    Digit remainder = 0;
    for (std::size_t i = a.size(); i-- > 0;) {
        const DoubleDigit part = remainder * radix.base() + a[i];
        quotient[i] = low_half(part / divisor);
        remainder = low_half(part % divisor);
    }
    return remainder;
}

// How Algorithm D found one digit of the quotient.
struct DivisionStep {
    Digit first_guess;    // From the top two digits of the remainder and the top one of the divisor.
    Digit refined_guess;  // After a look at one more digit of each.
    bool added_back;      // The refined guess was still one too large.
    [[nodiscard]] Digit digit() const { return refined_guess - added_back; }
};

// The factor that lifts a divisor's top digit to at least half the base, where guesses are at most 2 too large.
template <class Radix>
Digit normalising_factor(const Radix& radix, Digit top_digit) {
    return low_half(radix.base() / (DoubleDigit{top_digit} + 1));
}

// Reduces `window`, one digit longer than the normalised divisor and less than base * divisor, to its remainder.
template <class Radix>
DivisionStep division_step(const Radix& radix, Digit* window, ConstDigits divisor) {
    const std::size_t size = divisor.size();
    const Digit top = divisor[size - 1];
    const DoubleDigit leading = window[size] * radix.base() + window[size - 1];
    const Digit first_guess = low_half(std::min(leading / top, radix.base() - 1));

    Digit guess = first_guess;
    DoubleDigit rest = leading - DoubleDigit{guess} * top;
    while (size > 1 && rest < radix.base() &&
           DoubleDigit{guess} * divisor[size - 2] > rest * radix.base() + window[size - 2]) {
        --guess;
        rest += top;
    }

    const bool too_large = subtract_product(radix, window, divisor, guess) > window[size];
    if (too_large) add(radix, window, {window, size}, divisor);
    window[size] = 0;
    return {first_guess, guess, too_large};
}

// Knuth's Algorithm D. The divisor b is trimmed, not zero, and no longer than a. Writes a.size() - b.size() + 1
// digits of quotient and b.size() of remainder, and shows `observe` each step with the window that it left.
template <class Radix, class Observer>
void divide(const Radix& radix, Digit* quotient, Digit* remainder, ConstDigits a, ConstDigits b, Observer observe) {
    const Digit factor = normalising_factor(radix, b.back());
    std::vector<Digit> rest(a.size() + 1);
    std::vector<Digit> divisor(b.size());
    rest.back() = multiply_digit(radix, rest.data(), a, factor);
    multiply_digit(radix, divisor.data(), b, factor);
    for (std::size_t position = a.size() - b.size() + 1; position-- > 0;) {
        const DivisionStep step = division_step(radix, &rest[position], divisor);
        quotient[position] = step.digit();
        observe(step, ConstDigits(&rest[position], b.size()));
    }
    divide_digit(radix, remainder, {rest.data(), b.size()}, factor);
}

}  // namespace longhand::bignum::classical
