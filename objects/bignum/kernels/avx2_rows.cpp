// Long sums, differences and products by half a digit, on four lanes. A chain of `adc` takes a cycle for each digit
// at best, however wide the CPU is.
//
// Here each lane works on its digit alone, and then takes the carry of the lane below. That is right unless a carry
// would pass through a whole digit, which is so rare that the scalar kernel can be left to deal with it.

#if defined(__x86_64__)

#include <immintrin.h>

#include "objects/bignum/kernels/sets.hpp"

namespace longhand::bignum::avx2 {
namespace {

constexpr std::size_t lanes = 4;
constexpr std::size_t block = 4 * lanes;

__m256i load(const void* digits) { return _mm256_loadu_si256(static_cast<const __m256i*>(digits)); }

// What the lanes make of their digits. Half a lane of ones in `doubts` asks for the scalar kernel.
struct Step {
    __m256i digits;
    __m256i carries;
    __m256i doubts;
};

// vectors(start) gives a Step, whose carries move up by so many bits. It may read one digit further.
// scalars(start, count, carry) does those digits and returns the next carry. The row is longer than a block.
template <bool adds_carries, int distance, class Vectors, class Scalars>
[[gnu::always_inline]] inline Digit run_row(Digit* result, std::size_t size, Vectors vectors, Scalars scalars) {
    constexpr int staying = digit_bits - distance;
    // A store that straddles two cache lines costs double.
    std::size_t done = (0 - reinterpret_cast<std::uintptr_t>(result) / sizeof(Digit)) % lanes;
    __m256i below = _mm256_set1_epi64x(static_cast<std::int64_t>(scalars(0, done, 0) << staying));
    for (const std::size_t end = size - block; done < end; done += block) {
        __m256i digits[block / lanes];
        __m256i last = below;
        __m256i doubts;
        for (std::size_t i = 0; i < block / lanes; ++i) {
            const Step step = vectors(done + i * lanes);
            const __m256i halfway = _mm256_permute2x128_si256(last, step.carries, 0x21);
            const __m256i carries = _mm256_alignr_epi8(step.carries, halfway, 16 - distance / 8);
            digits[i] = adds_carries ? _mm256_add_epi64(step.digits, carries) : _mm256_sub_epi64(step.digits, carries);
            doubts = i == 0 ? step.doubts : _mm256_max_epu32(doubts, step.doubts);
            last = step.carries;
        }
        const __m256i full = _mm256_cmpeq_epi32(doubts, _mm256_set1_epi32(-1));
        if (_mm256_movemask_ps(_mm256_castsi256_ps(full)) != 0) break;
        for (std::size_t i = 0; i < block / lanes; ++i)
            _mm256_storeu_si256(reinterpret_cast<__m256i*>(result + done + i * lanes), digits[i]);
        below = last;
    }
    return scalars(done, size - done, static_cast<Digit>(_mm256_extract_epi64(below, lanes - 1)) >> staying);
}

// Lanes compare as signed, so this flips their top bits.
__m256i biased(__m256i digits) { return digits ^ _mm256_set1_epi64x(INT64_MIN); }

}  // namespace

// A comparison gives -1, so in these two a carry or a borrow is that.
Digit add(Digit* result, const Digit* a, const Digit* b, std::size_t size) {
    const auto vectors = [&](std::size_t i) {
        const __m256i x = biased(load(a + i));
        const __m256i sum = _mm256_add_epi64(x, load(b + i));
        return Step{biased(sum), _mm256_cmpgt_epi64(x, sum), biased(sum)};
    };
    return 0 - run_row<false, digit_bits>(result, size, vectors, [&](std::size_t i, std::size_t count, Digit carry) {
               return 0 - adx::add_with_carry(result + i, a + i, b + i, count, 0 - carry);
           });
}

Digit subtract(Digit* result, const Digit* a, const Digit* b, std::size_t size) {
    const auto vectors = [&](std::size_t i) {
        const __m256i x = biased(load(a + i));
        const __m256i y = biased(load(b + i));
        return Step{_mm256_sub_epi64(x, y), _mm256_cmpgt_epi64(y, x), _mm256_cmpeq_epi64(x, y)};
    };
    return 0 - run_row<true, digit_bits>(result, size, vectors, [&](std::size_t i, std::size_t count, Digit carry) {
               return 0 - adx::subtract_with_borrow(result + i, a + i, b + i, count, 0 - carry);
           });
}

// Each half of a digit has its own product. The upper one takes in the top of the lower, and then straddles two lanes.
// The bottom of the lower can carry out of a lane only through a half that is all ones.
Digit multiply_half_digit(Digit* result, const Digit* a, std::size_t size, Digit factor) {
    constexpr int half = digit_bits / 2;
    const __m256i factors = _mm256_set1_epi64x(static_cast<std::int64_t>(factor));
    const auto vectors = [&](std::size_t i) {
        const __m256i low = _mm256_mul_epu32(load(a + i), factors);
        const __m256i high = _mm256_mul_epu32(load(reinterpret_cast<const std::uint32_t*>(a + i) + 1), factors);
        const __m256i upper = _mm256_add_epi64(high, _mm256_srli_epi64(low, half));
        return Step{low & _mm256_set1_epi64x(UINT32_MAX), upper, upper};
    };
    return run_row<true, half>(result, size, vectors, [&](std::size_t i, std::size_t count, Digit carry) {
        return adx::multiply_with_carry(result + i, a + i, count, factor, carry);
    });
}

}  // namespace longhand::bignum::avx2

#endif
