// Kernels for any CPU: the classical algorithms at radix 2^64, and the transform on pairs of doubles.

#include <cmath>

#include "objects/bignum/classical.hpp"
#include "objects/bignum/kernels/sets.hpp"
#include "objects/bignum/kernels/shift.hpp"
#include "objects/bignum/kernels/short_moduli.hpp"
#include "objects/bignum/kernels/transform_digits.hpp"

namespace longhand::bignum::portable {
namespace {

#ifdef __wasm__
// There is no instruction for a double product, and the compiler's stand-in is a call that answers through memory.
struct RadixByHalves : classical::WordRadix {
    [[gnu::always_inline]] static constexpr DoubleDigit product(Digit a, Digit b) {
        constexpr Digit half = UINT32_MAX;
        const Digit low = (a & half) * (b & half);
        const Digit first = (a >> 32) * (b & half) + (low >> 32);
        const Digit second = (a & half) * (b >> 32) + (first & half);
        const Digit high = (a >> 32) * (b >> 32) + (first >> 32) + (second >> 32);
        return DoubleDigit{high} << digit_bits | (second << 32 | (low & half));
    }
};
static_assert(RadixByHalves::product(digit_max, digit_max - 2) == DoubleDigit{digit_max} * (digit_max - 2));
constexpr RadixByHalves radix;
#else
constexpr classical::WordRadix radix;
#endif

struct Lanes {
    static constexpr std::size_t width = 2;
    using Vector = double __attribute__((vector_size(16)));
    using Integers = std::uint64_t __attribute__((vector_size(16)));

    static Vector broadcast(double value) { return Vector{value, value}; }
    static Vector reverse(Vector v) { return Vector{v[1], v[0]}; }
    static Vector multiply_add(Vector a, Vector b, Vector c) {
        return Vector{std::fma(a[0], b[0], c[0]), std::fma(a[1], b[1], c[1])};
    }
    static void transpose(Vector* rows) {
        const Vector first = rows[0];
        rows[0] = Vector{first[0], rows[1][0]};
        rows[1] = Vector{first[1], rows[1][1]};
    }

#ifdef FP_FAST_FMA
    static constexpr bool fused = true;
#else
    static constexpr bool fused = false;
#endif

    using Gather = ScalarGather<Lanes>;
};

void reduce_pair(Digit* a, Digit* b, std::size_t size, const DigitMatrix& matrix) {
    SignedDoubleDigit new_a = 0;
    SignedDoubleDigit new_b = 0;
    for (std::size_t i = 0; i < size; ++i) {
        new_a += static_cast<SignedDoubleDigit>(DoubleDigit{a[i]} * matrix.m11 - DoubleDigit{b[i]} * matrix.m01);
        new_b += static_cast<SignedDoubleDigit>(DoubleDigit{b[i]} * matrix.m00 - DoubleDigit{a[i]} * matrix.m10);
        a[i] = static_cast<Digit>(new_a);
        b[i] = static_cast<Digit>(new_b);
        new_a >>= digit_bits;
        new_b >>= digit_bits;
    }
}

void combine_pair(Digit* a, Digit* b, std::size_t size, const DigitMatrix& matrix) {
    DoubleDigit new_a = 0;
    DoubleDigit new_b = 0;
    for (std::size_t i = 0; i < size; ++i) {
        new_a = DoubleDigit{a[i]} * matrix.m00 + DoubleDigit{b[i]} * matrix.m10 + high_half(new_a);
        new_b = DoubleDigit{a[i]} * matrix.m01 + DoubleDigit{b[i]} * matrix.m11 + high_half(new_b);
        a[i] = low_half(new_a);
        b[i] = low_half(new_b);
    }
}

Digit add(Digit* result, const Digit* a, const Digit* b, std::size_t size) {
    return classical::add(radix, result, {a, size}, {b, size});
}

Digit subtract(Digit* result, const Digit* a, const Digit* b, std::size_t size) {
    return classical::subtract(radix, result, {a, size}, {b, size});
}

Digit multiply_digit(Digit* result, const Digit* a, std::size_t size, Digit factor) {
    return classical::multiply_digit(radix, result, {a, size}, factor);
}

Digit add_product(Digit* result, const Digit* a, std::size_t size, Digit factor) {
    return classical::add_product(radix, result, {a, size}, factor);
}

[[gnu::noinline]] Digit subtract_product(Digit* result, const Digit* a, std::size_t size, Digit factor) {
    return classical::subtract_product(radix, result, {a, size}, factor);
}

void multiply(Digit* result, const Digit* a, std::size_t a_size, const Digit* b, std::size_t b_size) {
    classical::multiply(radix, result, {a, a_size}, {b, b_size});
}

void square(Digit* result, const Digit* a, std::size_t size) { classical::square(radix, result, {a, size}); }

// Each row's carry waits in the digit that the row has just cleared.
void reduce(Digit* result, Digit* wide, const Digit* modulus, std::size_t size, Digit inverse) {
    for (std::size_t i = 0; i < size; ++i) wide[i] = add_product(wide + i, modulus, size, wide[i] * inverse);
    if (add(result, wide + size, wide, size) != 0) subtract(result, result, modulus, size);
}

struct Rows {
    static constexpr Kernels::Shift* shift_left = shift_left_by_vectors<Lanes::Integers>;
    template <std::size_t size>
    static constexpr Kernels::Montgomery* reduce = portable::reduce;

    template <std::size_t size>
    static Digit subtract(Digit* result, const Digit* a, Digit factor) {
        return subtract_product(result, a, size, factor);
    }
};

constexpr ShortModulusKernels short_moduli = short_modulus_kernels<Rows>();

}  // namespace

constinit const TransformKernels transform = transform_kernels<Lanes>();

constinit const Kernels kernels = {
    .name = "portable",
    .add = add,
    .subtract = subtract,
    .multiply_digit = multiply_digit,
    .add_product = add_product,
    .subtract_product = subtract_product,
    .shift_left = shift_left_by_vectors<Lanes::Integers>,
    .shift_right = shift_right_by_vectors<Lanes::Integers>,
    .multiply = multiply,
    .square = square,
    .reduce_pair = reduce_pair,
    .combine_pair = combine_pair,
    .reduce = reduce,
    .montgomery = nullptr,
    .float_montgomery = nullptr,
    .short_moduli = &short_moduli,
    .transform = &transform,
    .thresholds = portable_thresholds,
};

}  // namespace longhand::bignum::portable
