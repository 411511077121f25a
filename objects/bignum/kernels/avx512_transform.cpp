// The transform on vectors of eight lanes.

#if defined(__x86_64__)

#include <immintrin.h>

#include "objects/bignum/kernels/sets.hpp"
#include "objects/bignum/kernels/transform_digits.hpp"

namespace longhand::bignum::avx512 {
namespace {

struct Lanes {
    static constexpr std::size_t width = 8;
    static constexpr bool fused = true;
    using Vector = double __attribute__((vector_size(64)));
    using Integers = std::uint64_t __attribute__((vector_size(64)));

    static Vector broadcast(double value) { return _mm512_set1_pd(value); }
    static Vector reverse(Vector v) { return _mm512_permutexvar_pd(_mm512_set_epi64(0, 1, 2, 3, 4, 5, 6, 7), v); }
    static Vector multiply_add(Vector a, Vector b, Vector c) { return _mm512_fmadd_pd(a, b, c); }

    [[gnu::always_inline]] static void transpose(Vector* rows) {
        Vector pairs[8];
        Vector quads[8];
        for (int i = 0; i < 8; i += 2) {
            pairs[i] = _mm512_unpacklo_pd(rows[i], rows[i + 1]);
            pairs[i + 1] = _mm512_unpackhi_pd(rows[i], rows[i + 1]);
        }
        for (const int i : {0, 1, 4, 5}) {
            quads[i] = _mm512_shuffle_f64x2(pairs[i], pairs[i + 2], 0x88);
            quads[i + 2] = _mm512_shuffle_f64x2(pairs[i], pairs[i + 2], 0xdd);
        }
        for (int i = 0; i < 4; ++i) {
            rows[i] = _mm512_shuffle_f64x2(quads[i], quads[i + 4], 0x88);
            rows[i + 4] = _mm512_shuffle_f64x2(quads[i], quads[i + 4], 0xdd);
        }
    }

    // Four fields lie within 64 bytes, so two byte permutations fetch all eight.
    class Gather {
    public:
        Gather() = default;
        Gather(unsigned first_bit, unsigned stride) : lower_(first_bit / 8), upper_((first_bit + 4 * stride) / 8) {
            const Integers bits = first_bit + Integers{0, 1, 2, 3, 4, 5, 6, 7} * stride;
            const Integers origins = {lower_, lower_, lower_, lower_, upper_, upper_, upper_, upper_};
            bytes_ = ((bits >> 3) - origins) * 0x0101010101010101 + 0x0706050403020100;
            shifts_ = bits & 7;
        }

        Integers operator()(const unsigned char* source) const {
            const auto bytes = reinterpret_cast<__m512i>(bytes_);
            const __m512i lower = _mm512_permutexvar_epi8(bytes, _mm512_loadu_si512(source + lower_));
            const __m512i both =
                _mm512_mask_permutexvar_epi8(lower, 0xffffffff00000000, bytes, _mm512_loadu_si512(source + upper_));
            return reinterpret_cast<Integers>(both) >> shifts_;
        }

    private:
        Integers bytes_;
        Integers shifts_;
        std::uint64_t lower_;
        std::uint64_t upper_;
    };
};

}  // namespace

constinit const TransformKernels transform = transform_kernels<Lanes>();

}  // namespace longhand::bignum::avx512

#endif
