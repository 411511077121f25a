#pragma once

// One step of long division, with the hardware's division replaced by products (Möller and Granlund).

#include "objects/bignum/digit.hpp"

namespace longhand::bignum {

// The top two digits of a divisor whose top bit is set.
class LeadingDigits {
public:
    [[gnu::always_inline]] LeadingDigits(Digit high, Digit low) : high_(high), low_(low) {
        // The inverse is (B^3 - 1) / (high B + low) - B. That of `high` alone is at most 4 more.
        const auto [estimate, rest] = divide_wide(~high, digit_max, high);
        inverse_ = estimate;
        Digit excess = ~rest + low;
        if (excess < low) {
            const bool twice = excess >= high;
            inverse_ -= 1 + twice;
            excess -= twice ? 2 * high : high;
        }
        const DoubleDigit term = DoubleDigit{inverse_} * low;
        excess += high_half(term);
        if (excess < high_half(term)) inverse_ -= 1 + (join(excess, low_half(term)) >= join(high, low));
    }

    // Reduces `window`, one digit longer than the divisor and less than B times it, to its remainder, and returns
    // the quotient. `subtract_product` is the kernel of that name.
    template <class Row>
    [[gnu::always_inline]] Digit divide_row(Digit* window, const Digit* divisor, std::size_t size,
                                            Row subtract_product) const {
        if (window[size] == high_ && window[size - 1] == low_) [[unlikely]] {
            // The quotient is B - 1, and taking that many of the leading digits away leaves one of them.
            const DoubleDigit rest =
                join(high_, low_) + window[size - 2] - subtract_product(window, divisor, size - 2, digit_max);
            window[size - 2] = low_half(rest);
            window[size - 1] = high_half(rest);
            return digit_max;
        }
        DoubleDigit rest = 0;
        const Digit guess = divide_three(window[size], window[size - 1], window[size - 2], rest);
        const bool too_large = __builtin_sub_overflow(rest, subtract_product(window, divisor, size - 2, guess), &rest);
        window[size - 2] = low_half(rest);
        window[size - 1] = high_half(rest);
        if (too_large) [[unlikely]] {
            DoubleDigit sum = 0;
            for (std::size_t i = 0; i < size; ++i)
                window[i] = low_half(sum = DoubleDigit{window[i]} + divisor[i] + high_half(sum));
            return guess - 1;
        }
        return guess;
    }

private:
    [[gnu::always_inline]] Digit divide_three(Digit top, Digit middle, Digit bottom, DoubleDigit& rest) const {
        const DoubleDigit divisor = join(high_, low_);
        const DoubleDigit estimate = DoubleDigit{inverse_} * top + join(top, middle);
        Digit guess = high_half(estimate);
        rest = join(middle - guess * high_, bottom) - divisor - DoubleDigit{guess} * low_;
        // This correction is needed half the time, so it must not be a branch.
        const Digit overshot = 0 - static_cast<Digit>(high_half(rest) >= low_half(estimate));
        guess += 1 + overshot;
        rest += join(high_ & overshot, low_ & overshot);
        if (high_half(rest) >= high_ && rest >= divisor) [[unlikely]] {
            ++guess;
            rest -= divisor;
        }
        return guess;
    }

    Digit high_;
    Digit low_;
    Digit inverse_;
};

}  // namespace longhand::bignum
