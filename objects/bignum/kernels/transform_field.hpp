#pragma once

// Arithmetic modulo a prime p < 2^49 on vectors of doubles, which hold signed integers exactly.
//
// `Lanes` describes one instruction set: its Vector and Integers types and their width, broadcast, reverse,
// transpose, multiply_add, whether that is `fused` in hardware, and a Gather. Each set defines it in an unnamed
// namespace, which keeps its copy of these templates from the linker.

#include <cstring>

#include "objects/bignum/transform_plan.hpp"

namespace longhand::bignum {

// Adding this to a double below 2^51 rounds it to an integer, which then stands in the low bits.
inline constexpr double rounding_offset = 0x1.8p52;

template <class Lanes>
class Field {
public:
    using Vector = typename Lanes::Vector;

    explicit Field(const TransformPrime& prime)
        : negated_prime_(Lanes::broadcast(-prime.value)), reciprocal_(Lanes::broadcast(prime.reciprocal)) {}

    [[gnu::always_inline]] static Vector load(const double* source) {
        Vector value;
        std::memcpy(&value, source, sizeof value);
        return value;
    }

    [[gnu::always_inline]] static void store(double* target, Vector value) {
        std::memcpy(target, &value, sizeof value);
    }

    // A congruent value of magnitude at most p/2 + 1.
    [[nodiscard, gnu::always_inline]] Vector reduce(Vector x) const {
        if constexpr (Lanes::fused) return Lanes::multiply_add(quotient(x), negated_prime_, x);
        return quotient(x) * negated_prime_ + x;
    }

    // If |a b| = k p^2 with k < 4, the quotient is below 2^51 and three roundings put it off by at most 3k/16, or k/8
    // when fused. So the result is exact, with magnitude at most (1/2 + 3k/16) p.
    [[nodiscard, gnu::always_inline]] Vector multiply(Vector a, Vector b) const {
        const Vector high = a * b;
        const Vector multiple = quotient(high);
        if constexpr (Lanes::fused) {
            return Lanes::multiply_add(multiple, negated_prime_, high) + Lanes::multiply_add(a, b, -high);
        }
        // The result is small, so integers that wrap around give it too.
        Vector result{};
        for (std::size_t i = 0; i < Lanes::width; ++i) {
            const Digit sum = wrapped(a[i]) * wrapped(b[i]) + wrapped(multiple[i]) * wrapped(negated_prime_[i]);
            result[i] = static_cast<double>(static_cast<std::int64_t>(sum));
        }
        return result;
    }

    // Twiddles stay below 0.56 p. Two forward levels then take values below 1.97 p to values below 1.97 p, so even
    // the product of two such has k < 4.
    [[gnu::always_inline]] void forward(Vector& x0, Vector& x1, Vector& x2, Vector& x3, Vector outer, Vector left,
                                        Vector right) const {
        const Vector base = reduce(x0);
        const Vector twisted_2 = multiply(x2, outer);
        const Vector twisted_3 = multiply(x3, outer);
        const Vector twisted_left = multiply(x1 + twisted_3, left);
        const Vector twisted_right = multiply(x1 - twisted_3, right);
        const Vector sum = base + twisted_2;
        const Vector difference = base - twisted_2;
        x0 = sum + twisted_left;
        x1 = sum - twisted_left;
        x2 = difference + twisted_right;
        x3 = difference - twisted_right;
    }

    // The transpose of `forward`. It takes values below 1.73 p to such values, and its largest product has k < 3.9.
    [[gnu::always_inline]] void backward(Vector& x0, Vector& x1, Vector& x2, Vector& x3, Vector outer, Vector left,
                                         Vector right) const {
        const Vector left_sum = x0 + x1;
        const Vector right_sum = x2 + x3;
        const Vector twisted_left = multiply(x0 - x1, left);
        const Vector twisted_right = multiply(x2 - x3, right);
        x0 = reduce(left_sum + right_sum);
        x1 = twisted_left + twisted_right;
        x2 = multiply(left_sum - right_sum, outer);
        x3 = multiply(twisted_left - twisted_right, outer);
    }

private:
    static Digit wrapped(double value) { return static_cast<Digit>(static_cast<std::int64_t>(value)); }

    [[nodiscard, gnu::always_inline]] Vector quotient(Vector x) const {
        const Vector offset = Lanes::broadcast(rounding_offset);
        if constexpr (Lanes::fused) return Lanes::multiply_add(x, reciprocal_, offset) - offset;
        return (x * reciprocal_ + offset) - offset;
    }

    Vector negated_prime_;
    Vector reciprocal_;
};

}  // namespace longhand::bignum
