#pragma once

// One step of long division, with the hardware's division replaced by products (Möller and Granlund).

#include "objects/bignum/digit.hpp"

namespace longhand::bignum {

// Arithmetic modulo B^2. GCC would move every DoubleDigit here through the stack, which doubles the time of a step.
struct DigitPair {
    Digit high;
    Digit low;

    [[gnu::always_inline]] static DigitPair product(Digit a, Digit b) {
#if defined(__BMI2__)
        DigitPair both;
        asm("mulx %3, %1, %0" : "=r"(both.high), "=r"(both.low) : "d"(a), "rm"(b));
        return both;
#else
        const DoubleDigit both = DoubleDigit{a} * b;
        return {high_half(both), low_half(both)};
#endif
    }

    [[gnu::always_inline]] void add(DigitPair other) {
#if defined(__x86_64__)
        asm("add %3, %1; adc %2, %0" : "+r"(high), "+&r"(low) : "rme"(other.high), "rme"(other.low) : "cc");
#else
        high += other.high + __builtin_add_overflow(low, other.low, &low);
#endif
    }

    [[gnu::always_inline]] bool add_with_carry(DigitPair other) {
        bool carry = false;
#if defined(__x86_64__)
        asm("add %4, %1; adc %3, %0" : "+r"(high), "+&r"(low), "=@ccc"(carry) : "rme"(other.high), "rme"(other.low));
#else
        add(other);
        carry = join(high, low) < join(other.high, other.low);
#endif
        return carry;
    }

    // Returns the borrow.
    [[gnu::always_inline]] bool subtract(DigitPair other) {
        bool borrow = false;
#if defined(__x86_64__)
        asm("sub %4, %1; sbb %3, %0" : "+r"(high), "+&r"(low), "=@ccc"(borrow) : "rme"(other.high), "rme"(other.low));
#else
        borrow = join(high, low) < join(other.high, other.low);
        high -= other.high + __builtin_sub_overflow(low, other.low, &low);
#endif
        return borrow;
    }
};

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

    // What a step of division needs first: the top two digits of what is left, and an estimate of the quotient from
    // them. With a short divisor, the step makes its own.
    struct Top : DigitPair {
        DigitPair estimate;
    };

    [[nodiscard, gnu::always_inline]] Top start(DigitPair digits) const {
        Top top{digits, DigitPair::product(inverse_, digits.high)};
        top.estimate.add(digits);
        return top;
    }

    // Reduces a number that is one digit longer than the divisor, and less than B times it, to its remainder, and
    // returns the quotient. The next step waits for the top two digits, so before and after, those are in `top` and
    // the others in `window`. `subtract_product` is the kernel of that name.
    template <class Row>
    [[gnu::always_inline]] Digit divide_row(Top& top, Digit* window, const Digit* divisor, std::size_t size,
                                            Row subtract_product) const {
        const bool looks_ahead = size >= shortest_looking_ahead;
        Digit guess = digit_max;
        DigitPair rest = top;
        const bool saturated = top.high == high_ && top.low == low_;
        if (saturated) [[unlikely]] {
            // The quotient is B - 1, and taking that many of the leading digits away leaves one of them.
            rest.add({0, window[size - 2]});
        } else {
            guess = divide_three(looks_ahead ? top : start(top), window[size - 2], rest);
        }
        if (size == 2) return top = {rest, {}}, guess;

        // The row's borrow is at most 2 more than its last product's upper half, so the next estimate need not wait.
        DigitPair early = rest;
        if (looks_ahead) early.subtract({0, DigitPair::product(guess, divisor[size - 3]).high});
        const DigitPair estimate = start(early).estimate;
        if (rest.subtract({0, subtract_product(window, divisor, size - 2, guess)}) && !saturated) [[unlikely]] {
            rest.add({0, add_back(window, divisor, size - 2)});
            rest.add({high_, low_});
            top = start(rest);
            return guess - 1;
        }
        top = {rest, {estimate.high, estimate.low - early.low + rest.low}};
        if (looks_ahead && (early.low < 2 || estimate.low < 2)) [[unlikely]]
            top = start(rest);
        return guess;
    }

    // Finds `count` digits of quotient, where `rest` has that many more than the divisor.
    template <class Row>
    [[gnu::always_inline]] void divide_rows(Digit* quotient, Digit* rest, std::size_t count, const Digit* divisor,
                                            std::size_t size, Row subtract_product) const {
        const LeadingDigits self = *this;  // Stores to the digits cannot change a copy.
        Top top = start({rest[count + size - 1], rest[count + size - 2]});
        while (count-- > 0) quotient[count] = self.divide_row(top, rest + count, divisor, size, subtract_product);
        rest[size - 1] = top.high;
        rest[size - 2] = top.low;
    }

    // Three digits divided by these two, but at most B - 1. The top two of the three are no greater than these.
    [[nodiscard, gnu::always_inline]] Digit estimate(Digit top, Digit middle, Digit bottom) const {
        if (top == high_ && middle == low_) [[unlikely]]
            return digit_max;
        DigitPair rest{};
        return divide_three(start({top, middle}), bottom, rest);
    }

private:
    static constexpr std::size_t shortest_looking_ahead = 5;  // `./dev bench division` shows it.

    [[gnu::always_inline]] static Digit add_back(Digit* window, const Digit* divisor, std::size_t size) {
        DigitPair sum{0, 0};
#pragma GCC unroll 1
        for (std::size_t i = 0; i < size; ++i) {
            sum = {0, sum.high};
            sum.add({0, window[i]});
            sum.add({0, divisor[i]});
            window[i] = sum.low;
        }
        return sum.high;
    }

    [[gnu::always_inline]] Digit divide_three(const Top& top, Digit bottom, DigitPair& rest) const {
        const DigitPair estimate = top.estimate;
        Digit guess = estimate.high;
        rest = {top.low, bottom};
        rest.subtract({high_, low_});
        rest.high -= guess * high_;
        rest.subtract(DigitPair::product(guess, low_));
        // This correction is needed half the time, so it must not be a branch.
#if defined(__x86_64__)
        DigitPair raised = rest;
        raised.add({high_, low_});
        asm("cmp %5, %0; cmovae %3, %0; cmovae %4, %1; adc $0, %2"
            : "+&r"(rest.high), "+&r"(rest.low), "+&r"(guess)
            : "r"(raised.high), "r"(raised.low), "r"(estimate.low)
            : "cc");
#else
        const Digit overshot = 0 - static_cast<Digit>(rest.high >= estimate.low);
        guess += 1 + overshot;
        rest.add({high_ & overshot, low_ & overshot});
#endif
        if (rest.high >= high_ && (rest.high > high_ || rest.low >= low_)) [[unlikely]] {
            ++guess;
            rest.subtract({high_, low_});
        }
        return guess;
    }

    Digit high_;
    Digit low_;
    Digit inverse_;
};

}  // namespace longhand::bignum
