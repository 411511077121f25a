#pragma once

// Division and Montgomery's reduction for a modulus whose size is known when compiling. Moduli of a few digits are
// the commonest, and for them the loops and calls of the general code would cost more than the arithmetic.
//
// `Rows` gives the kernels for a fixed size: `add` and `subtract` of a product, and a plain `sum` or difference.

#include <array>
#include <utility>

#include "objects/bignum/kernels.hpp"
#include "objects/bignum/leading_digits.hpp"

namespace longhand::bignum {

template <class Rows, std::size_t size>
struct ShortModulus {
    // The shift is below 64. Going in two steps makes zero safe.
    [[gnu::always_inline]] static Digit shifted(Digit high, Digit low, unsigned shift) {
        return high << shift | low >> 1 >> (digit_bits - 1 - shift);
    }

    static void divide(Digit* quotient, Digit* remainder, const Digit* a, std::size_t a_size, const Digit* b) {
        const unsigned shift = std::countl_zero(b[size - 1]);
        Digit divisor[size];
        for (std::size_t i = 0; i < size; ++i) divisor[i] = shifted(b[i], i > 0 ? b[i - 1] : 0, shift);
        const LeadingDigits leading(divisor[size - 1], divisor[size - 2]);
        const auto subtract = [](Digit* window, const Digit* digits, std::size_t, Digit factor) {
            return Rows::template subtract<size - 2>(window, digits, factor);
        };

        // The window slides down the dividend, which is shifted as it enters.
        std::size_t left = a_size - size;
        Digit window[size + 1];
        window[size] = shifted(0, a[a_size - 1], shift);
        for (std::size_t i = 1; i < size; ++i) window[i] = shifted(a[left + i], a[left + i - 1], shift);
        for (bool first = true;; first = false) {
            window[0] = shifted(a[left], left > 0 ? a[left - 1] : 0, shift);
            const bool is_zero = first && window[size] == 0 && window[size - 1] < divisor[size - 1];
            const Digit digit = is_zero ? 0 : leading.divide_row(window, divisor, size, subtract);
            if (quotient != nullptr) quotient[left] = digit;
            if (left-- == 0) break;
            for (std::size_t i = size; i > 0; --i) window[i] = window[i - 1];
        }
        if (remainder == nullptr) return;
        window[size] = 0;
        for (std::size_t i = 0; i < size; ++i) {
            remainder[i] = window[i] >> shift | window[i + 1] << 1 << (digit_bits - 1 - shift);
        }
    }

    static void reduce(Digit* result, Digit* wide, const Digit* modulus, Digit inverse) {
        // Each row's carry waits in the digit that the row has just cleared.
        for (std::size_t i = 0; i < size; ++i) wide[i] = Rows::template add<size>(wide + i, modulus, wide[i] * inverse);
        if (Rows::template sum<size, false>(result, wide + size, wide) != 0)
            Rows::template sum<size, true>(result, result, modulus);
    }
};

template <class Rows>
constexpr ShortModulusKernels short_modulus_kernels() {
    ShortModulusKernels kernels{};
    [&]<std::size_t... index>(std::index_sequence<index...>) {
        ((kernels.divide[index + 2] = ShortModulus<Rows, index + 2>::divide), ...);
        ((kernels.reduce[index + 2] = ShortModulus<Rows, index + 2>::reduce), ...);
    }
    (std::make_index_sequence<ShortModulusKernels::longest - 1>());
    return kernels;
}

}  // namespace longhand::bignum
