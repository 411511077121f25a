// The linear kernels and those for short moduli, for x86-64 with BMI2 and ADX.

#if defined(__x86_64__)

#include "objects/bignum/kernels/adx_rows.hpp"
#include "objects/bignum/kernels/sets.hpp"
#include "objects/bignum/kernels/short_moduli.hpp"

namespace longhand::bignum::adx {
namespace {

// `./dev bench 'sum|difference'` shows the first. The second is for a factor of half a digit.
constexpr std::size_t shortest_vector_row = 48;
constexpr std::size_t shortest_vector_product = 36;

template <Row kind>
[[gnu::always_inline]] inline Digit long_row(Digit* result, const Digit* a, std::size_t size, Digit factor,
                                             Digit carry = 0) {
    for (; size >= 16; size -= 16, a += 16, result += 16) carry = row<kind, 16>(result, a, factor, carry);
    if ((size & 8) != 0) carry = row<kind, 8>(result, a, factor, carry), a += 8, result += 8;
    if ((size & 4) != 0) carry = row<kind, 4>(result, a, factor, carry), a += 4, result += 4;
    if ((size & 2) != 0) carry = row<kind, 2>(result, a, factor, carry), a += 2, result += 2;
    if ((size & 1) != 0) carry = row<kind, 1>(result, a, factor, carry);
    return carry;
}

// Branches find the row's own code. As a product grows, they are predicted better than a jump through a table.
template <std::size_t least, std::size_t most>
[[gnu::always_inline]] inline Digit short_row(Digit* result, const Digit* a, std::size_t size, Digit factor) {
    if constexpr (least == most) {
        return row<Row::store, least>(result, a, factor, 0);
    } else {
        constexpr std::size_t middle = (least + most) / 2;
        return size <= middle ? short_row<least, middle>(result, a, size, factor)
                              : short_row<middle + 1, most>(result, a, size, factor);
    }
}

// `lea`, `dec` and `jrcxz` all keep the carry flag, which comes in as `digit`.
template <bool subtracts>
[[gnu::always_inline]] inline Digit sum(Digit* result, const Digit* a, const Digit* b, std::size_t size, Digit digit) {
    std::size_t count = size % 4;
    asm volatile(R"(
        .macro longhand_sum_digits count
            .set .Loffset, 0
            .rept \count
                mov .Loffset(%[a]), %[digit]
                .if %c[subtracts]
                    sbb .Loffset(%[b]), %[digit]
                .else
                    adc .Loffset(%[b]), %[digit]
                .endif
                mov %[digit], .Loffset(%[result])
                .set .Loffset, .Loffset + 8
            .endr
            lea .Loffset(%[a]), %[a]
            lea .Loffset(%[b]), %[b]
            lea .Loffset(%[result]), %[result]
            dec %%rcx
        .endm
            neg %[digit]
            jrcxz 2f
        1:  longhand_sum_digits 1
            jnz 1b
        2:  mov %[groups], %%rcx
            jrcxz 4f
        3:  longhand_sum_digits 4
            jnz 3b
        4:  adc %%ecx, %%ecx
        .purgem longhand_sum_digits)"
                 : [result] "+&r"(result), [a] "+&r"(a), [b] "+&r"(b), "+&c"(count), [digit] "+&r"(digit)
                 : [groups] "r"(size / 4), [subtracts] "i"(subtracts ? 1 : 0)
                 : "cc", "memory");
    return count;
}

// (a, b) = (a_from_a a ± a_from_b b, b_from_b b ± b_from_a a). To subtract a multiple, add that of the complement and
// one, so that every carry is natural.
template <bool subtracts>
void mix_pair(Digit* a, Digit* b, std::size_t size, Digit a_from_a, Digit a_from_b, Digit b_from_a, Digit b_from_b) {
    Digit a_carry = subtracts ? a_from_b : 0;
    Digit b_carry = subtracts ? b_from_a : 0;
    // The factors are below 2^63, so the two high halves that a digit leaves behind fit one carry.
    const auto mix = [&](std::size_t i) __attribute__((always_inline)) {
        Digit a_low, b_low, low, high;
        asm(R"(
            mov %[a], %%rdx
            mulx %[a_from_a], %[a_low], %[high]
            add %[a_carry], %[a_low]
            adc $0, %[high]
            .if %c[subtracts]
                not %%rdx
            .endif
            mulx %[b_from_a], %[b_low], %[low]
            add %[b_carry], %[b_low]
            adc $0, %[low]
            mov %[b], %%rdx
            mulx %[b_from_b], %[a_carry], %[b_carry]
            add %[a_carry], %[b_low]
            adc %[low], %[b_carry]
            .if %c[subtracts]
                not %%rdx
            .endif
            mulx %[a_from_b], %[low], %[a_carry]
            add %[low], %[a_low]
            adc %[high], %[a_carry])"
            : [a_low] "=&r"(a_low), [b_low] "=&r"(b_low), [low] "=&r"(low), [high] "=&r"(high),
              [a_carry] "+&r"(a_carry), [b_carry] "+&r"(b_carry)
            : [a] "m"(a[i]), [b] "m"(b[i]), [a_from_a] "rm"(a_from_a), [a_from_b] "rm"(a_from_b),
              [b_from_a] "rm"(b_from_a), [b_from_b] "rm"(b_from_b), [subtracts] "i"(subtracts ? 1 : 0)
            : "rdx", "cc");
        a[i] = a_low;
        b[i] = b_low;
    };
    if (size % 2 != 0) mix(0), ++a, ++b, --size;
    for (const Digit* const end = a + size; a != end; a += 2, b += 2) mix(0), mix(1);
}

struct Rows {
    static constexpr Kernels::Shift* shift_left = avx2::shift_left;
    template <std::size_t size>
    static constexpr Kernels::Montgomery* reduce = reduce_short<size>;

    template <std::size_t size>
    [[gnu::always_inline]] static Digit subtract(Digit* result, const Digit* a, Digit factor) {
        return size == 0 ? 0 : row<Row::subtract, size>(result, a, factor, 0);
    }
};

}  // namespace

constinit const ShortModulusKernels short_moduli = short_modulus_kernels<Rows>();

Digit add(Digit* result, const Digit* a, const Digit* b, std::size_t size) {
    return add_with_carry(result, a, b, size, 0);
}

[[gnu::noinline]] Digit add_with_carry(Digit* result, const Digit* a, const Digit* b, std::size_t size, Digit carry) {
    return sum<false>(result, a, b, size, carry);
}

[[gnu::noinline]] Digit subtract_with_borrow(Digit* result, const Digit* a, const Digit* b, std::size_t size,
                                             Digit borrow) {
    return sum<true>(result, a, b, size, borrow);
}

Digit subtract(Digit* result, const Digit* a, const Digit* b, std::size_t size) {
    return subtract_with_borrow(result, a, b, size, 0);
}

Digit multiply_digit(Digit* result, const Digit* a, std::size_t size, Digit factor) {
    return long_row<Row::store>(result, a, size, factor);
}

[[gnu::noinline]] Digit multiply_with_carry(Digit* result, const Digit* a, std::size_t size, Digit factor,
                                            Digit carry) {
    return long_row<Row::store>(result, a, size, factor, carry);
}

Digit add_any(Digit* result, const Digit* a, const Digit* b, std::size_t size) {
    return size < shortest_vector_row ? sum<false>(result, a, b, size, 0) : avx2::add(result, a, b, size);
}

Digit subtract_any(Digit* result, const Digit* a, const Digit* b, std::size_t size) {
    return size < shortest_vector_row ? sum<true>(result, a, b, size, 0) : avx2::subtract(result, a, b, size);
}

Digit multiply_digit_any(Digit* result, const Digit* a, std::size_t size, Digit factor) {
    if (size >= 1 && size <= 8) return short_row<1, 8>(result, a, size, factor);
    if (size < shortest_vector_product || factor > UINT32_MAX) return long_row<Row::store>(result, a, size, factor);
    return avx2::multiply_half_digit(result, a, size, factor);
}

Digit add_product(Digit* result, const Digit* a, std::size_t size, Digit factor) {
    return long_row<Row::add>(result, a, size, factor);
}

Digit subtract_product(Digit* result, const Digit* a, std::size_t size, Digit factor) {
    return long_row<Row::subtract>(result, a, size, factor);
}

void reduce_pair(Digit* a, Digit* b, std::size_t size, const DigitMatrix& matrix) {
    mix_pair<true>(a, b, size, matrix.m11, matrix.m01, matrix.m10, matrix.m00);
}

void combine_pair(Digit* a, Digit* b, std::size_t size, const DigitMatrix& matrix) {
    mix_pair<false>(a, b, size, matrix.m00, matrix.m10, matrix.m01, matrix.m11);
}

}  // namespace longhand::bignum::adx

#endif
