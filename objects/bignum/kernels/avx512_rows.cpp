// Linear kernels on eight digits at a time.

#if defined(__x86_64__)

#include <immintrin.h>

#include "objects/bignum/kernels/sets.hpp"
#include "objects/bignum/kernels/shift.hpp"

namespace longhand::bignum::avx512 {
namespace {

using Vector = __m512i;
using DigitVector = Digit __attribute__((vector_size(64)));

constexpr std::size_t lanes = 8;

// Below these sizes the scalar loops finish before a vector has gone through its longer latency.
constexpr std::size_t shortest_sum = 24;
constexpr std::size_t shortest_row = 48;

// Each lane either makes a carry, or passes one on because it is all ones, or absorbs it. With a bit for each
// lane, one scalar addition ripples the carries through all eight. The same holds for borrows and zeros.
// Only the first `count` lanes take part.
template <bool subtracts>
[[gnu::always_inline]] inline Vector sum_with_carry(Vector a, Vector b, unsigned& carry, unsigned count) {
    const Vector ones = _mm512_set1_epi64(-1);
    const Vector sum = subtracts ? _mm512_sub_epi64(a, b) : _mm512_add_epi64(a, b);
    const unsigned used = (1U << count) - 1;
    const unsigned makes = (subtracts ? _mm512_cmplt_epu64_mask(a, b) : _mm512_cmplt_epu64_mask(sum, a)) & used;
    const unsigned passes = _mm512_cmpeq_epi64_mask(sum, subtracts ? _mm512_setzero_si512() : ones) & used;
    const unsigned rippled = 2 * makes + passes + carry;
    const auto receives = static_cast<__mmask8>(rippled ^ passes);
    carry = rippled >> count;
    return subtracts ? _mm512_mask_add_epi64(sum, receives, sum, ones)
                     : _mm512_mask_sub_epi64(sum, receives, sum, ones);
}

// Calls step(index, count) on a short head, whole vectors that are aligned in `result`, and a short tail.
template <class Step>
[[gnu::always_inline]] inline void for_each_vector(const Digit* result, std::size_t size, Step step) {
    std::size_t index = (0 - reinterpret_cast<std::uintptr_t>(result) / sizeof(Digit)) % lanes;
    if (index > 0) step(0, index);
#pragma GCC unroll 2
    for (; index + lanes <= size; index += lanes) step(index, lanes);
    if (index < size) step(index, size - index);
}

[[gnu::always_inline]] inline Vector load(const Digit* source, unsigned count) {
    return count == lanes ? _mm512_loadu_si512(source) : _mm512_maskz_loadu_epi64((1U << count) - 1, source);
}

[[gnu::always_inline]] inline void store(Digit* target, Vector value, unsigned count) {
    if (count == lanes) return _mm512_storeu_si512(target, value);
    _mm512_mask_storeu_epi64(target, (1U << count) - 1, value);
}

template <bool subtracts>
Digit sum(Digit* result, const Digit* a, const Digit* b, std::size_t size) {
    unsigned carry = 0;
    for_each_vector(result, size, [&](std::size_t i, unsigned count) {
        store(result + i, sum_with_carry<subtracts>(load(a + i, count), load(b + i, count), carry, count), count);
    });
    return carry;
}

struct WideProduct {
    Vector low;
    Vector high;
};

// The multiplier takes 52 bits of each operand, so a digit is split 52 + 12. A narrow factor is below 2^40.
template <bool narrow>
[[gnu::always_inline]] inline WideProduct multiply_lanes(Vector a, Vector factor, Vector factor_top) {
    const Vector zero = _mm512_setzero_si512();
    const Vector a_top = _mm512_srli_epi64(a, 52);
    Vector middle = _mm512_madd52lo_epu64(_mm512_madd52hi_epu64(zero, a, factor), a_top, factor);
    if (!narrow) middle = _mm512_madd52lo_epu64(middle, a, factor_top);
    const Vector low = _mm512_madd52lo_epu64(_mm512_slli_epi64(middle, 52), a, factor);
    if (narrow) return {low, _mm512_srli_epi64(middle, 12)};
    Vector top = _mm512_madd52hi_epu64(_mm512_madd52hi_epu64(zero, a_top, factor), a, factor_top);
    top = _mm512_madd52lo_epu64(top, a_top, factor_top);
    return {low, _mm512_add_epi64(_mm512_srli_epi64(middle, 12), _mm512_slli_epi64(top, 40))};
}

enum class Row { store, add, subtract };

template <Row kind, bool narrow>
Digit row(Digit* result, const Digit* a, std::size_t size, Digit factor) {
    const Vector factors = _mm512_set1_epi64(static_cast<long long>(factor));
    const Vector factor_top = _mm512_srli_epi64(factors, 52);
    Vector previous_high = _mm512_setzero_si512();  // Only its last lane matters.
    unsigned product_carry = 0;
    unsigned sum_carry = 0;
    for_each_vector(
        result, size, [&](std::size_t i, unsigned count) __attribute__((always_inline)) {
            const auto [low, high] = multiply_lanes<narrow>(load(a + i, count), factors, factor_top);
            Vector value =
                sum_with_carry<false>(low, _mm512_alignr_epi64(high, previous_high, 7), product_carry, count);
            previous_high = count == lanes ? high : _mm512_permutexvar_epi64(_mm512_set1_epi64(count - 1), high);
            if (kind != Row::store) {
                value = sum_with_carry<kind == Row::subtract>(load(result + i, count), value, sum_carry, count);
            }
            store(result + i, value, count);
        });
    return static_cast<Digit>(previous_high[lanes - 1]) + product_carry + sum_carry;
}

template <Row kind>
Digit row(Digit* result, const Digit* a, std::size_t size, Digit factor) {
    return factor >> 40 == 0 ? row<kind, true>(result, a, size, factor) : row<kind, false>(result, a, size, factor);
}

}  // namespace

Digit add(Digit* result, const Digit* a, const Digit* b, std::size_t size) {
    return size < shortest_sum ? adx::add(result, a, b, size) : sum<false>(result, a, b, size);
}

Digit subtract(Digit* result, const Digit* a, const Digit* b, std::size_t size) {
    return size < shortest_sum ? adx::subtract(result, a, b, size) : sum<true>(result, a, b, size);
}

Digit multiply_digit(Digit* result, const Digit* a, std::size_t size, Digit factor) {
    if (size < shortest_row) return adx::multiply_digit(result, a, size, factor);
    return row<Row::store>(result, a, size, factor);
}

Digit add_product(Digit* result, const Digit* a, std::size_t size, Digit factor) {
    if (size < shortest_row) return adx::add_product(result, a, size, factor);
    return row<Row::add>(result, a, size, factor);
}

Digit subtract_product(Digit* result, const Digit* a, std::size_t size, Digit factor) {
    if (size < shortest_row) return adx::subtract_product(result, a, size, factor);
    return row<Row::subtract>(result, a, size, factor);
}

Digit shift_left(Digit* result, const Digit* a, std::size_t size, unsigned bits) {
    return shift_left_by_vectors<DigitVector>(result, a, size, bits);
}

Digit shift_right(Digit* result, const Digit* a, std::size_t size, unsigned bits) {
    return shift_right_by_vectors<DigitVector>(result, a, size, bits);
}

}  // namespace longhand::bignum::avx512

#endif
