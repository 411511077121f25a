// The transform and the shifts on vectors of four lanes.

#if defined(__x86_64__)

#include <immintrin.h>

#include "objects/bignum/kernels/sets.hpp"
#include "objects/bignum/kernels/shift.hpp"
#include "objects/bignum/kernels/transform_digits.hpp"

namespace longhand::bignum::avx2 {
namespace {

struct Lanes {
    static constexpr std::size_t width = 4;
    static constexpr bool fused = true;
    using Vector = double __attribute__((vector_size(32)));
    using Integers = std::uint64_t __attribute__((vector_size(32)));
    using Gather = ScalarGather<Lanes>;

    static Vector broadcast(double value) { return _mm256_set1_pd(value); }
    static Vector reverse(Vector v) { return _mm256_permute4x64_pd(v, 0x1b); }
    static Vector multiply_add(Vector a, Vector b, Vector c) { return _mm256_fmadd_pd(a, b, c); }

    [[gnu::always_inline]] static void transpose(Vector* rows) {
        const Vector even_01 = _mm256_unpacklo_pd(rows[0], rows[1]);
        const Vector odd_01 = _mm256_unpackhi_pd(rows[0], rows[1]);
        const Vector even_23 = _mm256_unpacklo_pd(rows[2], rows[3]);
        const Vector odd_23 = _mm256_unpackhi_pd(rows[2], rows[3]);
        rows[0] = _mm256_permute2f128_pd(even_01, even_23, 0x20);
        rows[1] = _mm256_permute2f128_pd(odd_01, odd_23, 0x20);
        rows[2] = _mm256_permute2f128_pd(even_01, even_23, 0x31);
        rows[3] = _mm256_permute2f128_pd(odd_01, odd_23, 0x31);
    }
};

}  // namespace

constinit const TransformKernels transform = transform_kernels<Lanes>();

Digit shift_left(Digit* result, const Digit* a, std::size_t size, unsigned bits) {
    return shift_left_by_vectors<Lanes::Integers>(result, a, size, bits);
}

Digit shift_right(Digit* result, const Digit* a, std::size_t size, unsigned bits) {
    return shift_right_by_vectors<Lanes::Integers>(result, a, size, bits);
}

}  // namespace longhand::bignum::avx2

#endif
