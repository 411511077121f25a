#pragma once

// The inner loops, in one table for each family of CPU. Everything else in this folder is built on them.

#include <string_view>

#include "objects/bignum/digit.hpp"
#include "objects/bignum/thresholds.hpp"

namespace longhand::bignum {

class LeadingDigits;
struct ShortModulusKernels;
struct TransformKernels;

// A 2x2 matrix of determinant 1, with entries below 2^63, that records steps of Euclid's algorithm.
struct DigitMatrix {
    Digit m00, m01, m10, m11;
};

// Montgomery products on limbs of 52 bits, padded with zeros to whole vectors.
struct VectorMontgomery {
    static constexpr unsigned limb_bits = 52;
    static constexpr std::size_t lanes = 8;
    static constexpr std::size_t max_limbs = 10 * lanes;

    // result = a b / 2^(52 limbs) modulo `modulus`. If 4 modulus < 2^(52 limbs), operands below twice the modulus
    // give such a result. `inverse` is -1 / modulus modulo 2^52. The result may replace an operand.
    using Product = void(Digit* result, const Digit* a, const Digit* b, const Digit* modulus, Digit inverse,
                         std::size_t limbs);
};

// The same on signed limbs of 48 bits, in doubles, with a margin of zeros on each side. Rounding must be to nearest.
struct FloatMontgomery {
    static constexpr unsigned limb_bits = 48;
    static constexpr std::size_t margin = 8;
    static constexpr std::size_t max_limbs = 56 * margin;  // Above that, transforms win.

    // With R = 2^(48 limbs), result = a b / R modulo `modulus`, and `inverse` is -1 / modulus modulo R. If 4 modulus <
    // R, operands of smaller magnitude than the modulus give such a result. It may replace an operand. `limbs` is even,
    // and no less than the margin.
    using Product = void(double* result, const double* a, const double* b, const double* modulus, const double* inverse,
                         std::size_t limbs);
};

struct Kernels {
    // These return the digit that falls off the end. `result` may equal an operand, and `size` may be zero.
    using Sum = Digit(Digit* result, const Digit* a, const Digit* b, std::size_t size);
    using Row = Digit(Digit* result, const Digit* a, std::size_t size, Digit factor);
    using Shift = Digit(Digit* result, const Digit* a, std::size_t size, unsigned bits);  // 0 < bits < 64, size > 0
    // Quadratic products, for 0 < b_size <= a_size and b_size below Karatsuba's threshold. No overlap.
    using Product = void(Digit* result, const Digit* a, std::size_t a_size, const Digit* b, std::size_t b_size);
    using Square = void(Digit* result, const Digit* a, std::size_t size);
    // (a, b) = (m11 a - m01 b, m00 b - m10 a), both of which are known to be natural.
    using Reduction = void(Digit* a, Digit* b, std::size_t size, const DigitMatrix& matrix);
    // result = wide / B^size modulo the odd modulus, and below B^size. `inverse` is -1 / modulus modulo B.
    using Montgomery = void(Digit* result, Digit* wide, const Digit* modulus, std::size_t size, Digit inverse);

    std::string_view name;
    Sum* add;
    Sum* subtract;
    Row* multiply_digit;
    Row* add_product;
    Row* subtract_product;
    Shift* shift_left;
    Shift* shift_right;
    Product* multiply;
    Square* square;
    Reduction* reduce_pair;
    Reduction* combine_pair;                // (a, b) = (m00 a + m10 b, m01 a + m11 b), both of which are known to fit.
    Montgomery* reduce;                     // For moduli that are not short.
    VectorMontgomery::Product* montgomery;  // These two are null where there is none.
    FloatMontgomery::Product* float_montgomery;
    const ShortModulusKernels* short_moduli;
    const TransformKernels* transform;
    Thresholds thresholds;
};

// Indexed by the modulus's number of digits, from 2 up.
struct ShortModulusKernels {
    static constexpr std::size_t longest = 9;
    static constexpr std::size_t longest_in_place = 18;

    // As divide_digit() in divide.hpp, for two digits or more.
    Digit (*divide_digit)(Digit* quotient, const Digit* a, std::size_t size, Digit divisor);
    // As divide() there.
    void (*divide[longest + 1])(Digit* quotient, Digit* remainder, const Digit* a, std::size_t a_size, const Digit* b);
    // As divide_recursively() in divisor.hpp, for `count` digits of quotient.
    void (*divide_in_place[longest_in_place + 1])(Digit* quotient, Digit* rest, std::size_t count, const Digit* divisor,
                                                  const LeadingDigits& leading);
    Kernels::Montgomery* reduce[longest + 1];
};

inline Kernels::Montgomery* montgomery_reduction(const Kernels& kernels, std::size_t size) {
    return size <= ShortModulusKernels::longest ? kernels.short_moduli->reduce[size] : kernels.reduce;
}

// The sets that this CPU can run, slowest first.
std::span<const Kernels* const> supported_kernels();

}  // namespace longhand::bignum
