#pragma once

// Division and Montgomery's reduction for a modulus whose size is known when compiling. Moduli of a few digits are
// the commonest, and for them the loops and calls of the general code would cost more than the arithmetic.
//
// `Rows` gives the kernels for a fixed size: one to `subtract` a product, and Montgomery's to `reduce`. It also has
// `shift_left`.

#include <cstring>
#include <utility>

#include "objects/bignum/kernels.hpp"
#include "objects/bignum/leading_digits.hpp"

namespace longhand::bignum {

template <class Rows, std::size_t size>
struct ShortModulus {
    static constexpr auto subtract =
        [](Digit * window, const Digit* digits, std::size_t, Digit factor) __attribute__((always_inline)) {
        return Rows::template subtract<size - 2>(window, digits, factor);
    };

    // The shift is below 64. Going in two steps makes zero safe.
    [[gnu::always_inline]] static Digit shifted(Digit high, Digit low, unsigned shift) {
        return high << shift | low >> 1 >> (digit_bits - 1 - shift);
    }

    static void divide(Digit* quotient, Digit* remainder, const Digit* a, std::size_t a_size, const Digit* b) {
        const unsigned shift = std::countl_zero(b[size - 1]);
        Digit divisor[size];
        for (std::size_t i = 0; i < size; ++i) divisor[i] = shifted(b[i], i > 0 ? b[i - 1] : 0, shift);
        const LeadingDigits leading(divisor[size - 1], divisor[size - 2]);

        // The window slides down the dividend, which is shifted as it enters.
        std::size_t left = a_size - size;
        Digit window[size + 1];
        window[size] = shifted(0, a[a_size - 1], shift);
        for (std::size_t i = 1; i < size; ++i) window[i] = shifted(a[left + i], a[left + i - 1], shift);
        LeadingDigits::Top top = leading.start({window[size], window[size - 1]});
        for (bool first = true;; first = false) {
            window[0] = shifted(a[left], left > 0 ? a[left - 1] : 0, shift);
            Digit digit = 0;
            if (first && top.high == 0 && top.low < divisor[size - 1]) {
                top = leading.start({top.low, window[size - 2]});
            } else {
                digit = leading.divide_row(top, window, divisor, size, subtract);
            }
            if (quotient != nullptr) quotient[left] = digit;
            if (left-- == 0) break;
            for (std::size_t i = size - 2; i > 0; --i) window[i] = window[i - 1];
        }
        if (remainder == nullptr) return;
        window[size - 2] = top.low;
        window[size - 1] = top.high;
        window[size] = 0;
        for (std::size_t i = 0; i < size; ++i) {
            remainder[i] = window[i] >> shift | window[i + 1] << 1 << (digit_bits - 1 - shift);
        }
    }

    static void divide_in_place(Digit* quotient, Digit* rest, std::size_t count, const Digit* divisor,
                                const LeadingDigits& leading) {
        leading.divide_rows(quotient, rest, count, divisor, size, subtract);
    }
};

// Keeps two digits of remainder, unreduced. With B^2 = (B + inverse) divisor + excess, the upper one is worth
// B + inverse in the quotient and leaves `excess`, so a step waits for one product and not for a division.
template <class Rows>
Digit divide_unreduced(Digit* quotient, const Digit* a, std::size_t size, Digit divisor) {
    const unsigned shift = std::countl_zero(divisor);
    divisor <<= shift;
    const DigitDivision reciprocal = divide_wide(~divisor, digit_max, divisor);
    const Digit inverse = reciprocal.quotient;
    const Digit excess = reciprocal.remainder + 1;
    // The shifted dividend waits in the quotient's place.
    DigitPair rest{shift != 0 ? Rows::shift_left(quotient, a, size, shift) : 0, 0};
    if (shift == 0) std::memmove(quotient, a, size * sizeof(Digit));
    rest.low = quotient[size - 1];
    DigitPair pending{0, 0};  // The two digits of the quotient that the next step adds to.
    const auto add_to_pending = [&](DigitPair part, Digit * above) __attribute__((always_inline)) {
        if (pending.add_with_carry(part)) [[unlikely]] {
            while (++*above == 0) ++above;
        }
    };
    const auto step = [&](Digit * place) __attribute__((always_inline)) {
        const Digit upper = rest.high;
        rest = {rest.low, *place};
        const DigitPair folded = DigitPair::product(upper, excess);
        DigitPair part = DigitPair::product(upper, inverse);
        // An overflow moves B times the divisor to the quotient. It must not be a branch.
#if defined(__x86_64__)
        Digit lowered = folded.low;
        asm("add %3, %1; adc %4, %0; lea (%0, %5), %3; cmovc %3, %0; adc $0, %2"
            : "+&r"(rest.high), "+&r"(rest.low), "+&r"(part.high), "+&r"(lowered)
            : "r"(folded.high), "r"(0 - divisor)
            : "cc");
#else
        const Digit overflow = rest.add_with_carry(folded);
        rest.high -= divisor & (0 - overflow);
        part.high += overflow;
#endif
        DigitPair above{0, upper};
        above.add({0, part.high});
        add_to_pending(above, place + 3);
        return std::exchange(pending, {pending.low, part.low}).high;
    };
    step(quotient + size - 2);
    for (Digit* place = quotient + size - 2; place-- != quotient;) place[2] = step(place);
    const bool is_high = rest.high >= divisor;
    const DigitDivision last = divide_wide(rest.high - (is_high ? divisor : 0), rest.low, divisor);
    add_to_pending({is_high, last.quotient}, quotient + 2);
    quotient[1] = pending.high;
    quotient[0] = pending.low;
    return last.remainder >> shift;
}

template <class Rows>
constexpr ShortModulusKernels short_modulus_kernels() {
    ShortModulusKernels kernels{};
    [&]<std::size_t... index>(std::index_sequence<index...>) {
        ((kernels.divide[index + 2] = ShortModulus<Rows, index + 2>::divide), ...);
        ((kernels.reduce[index + 2] = Rows::template reduce<index + 2>), ...);
    }
    (std::make_index_sequence<ShortModulusKernels::longest - 1>());
    [&]<std::size_t... index>(std::index_sequence<index...>) {
        ((kernels.divide_in_place[index + 2] = ShortModulus<Rows, index + 2>::divide_in_place), ...);
    }
    (std::make_index_sequence<ShortModulusKernels::longest_in_place - 1>());
    kernels.divide_digit = divide_unreduced<Rows>;
    return kernels;
}

}  // namespace longhand::bignum
