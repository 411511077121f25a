// Scalar kernels for x86-64 with BMI2 and ADX. `mulx` leaves the flags alone, and `adcx` and `adox` each use one
// flag, so a row of a product runs two carry chains at once. Compilers cannot keep a carry in a flag, hence assembly.

#if defined(__x86_64__)

#include <array>
#include <utility>

#include "objects/bignum/kernels/sets.hpp"
#include "objects/bignum/kernels/short_moduli.hpp"

namespace longhand::bignum::adx {
namespace {

enum class Row { store, add, subtract };

// result (=, += or -=) a * factor + carry over `size` digits, with no loop. Returns the next carry.
template <Row kind, std::size_t size>
[[gnu::always_inline]] inline Digit row(Digit* result, const Digit* a, Digit factor, Digit carry) {
    Digit low, high;
    if constexpr (kind == Row::store) {
        asm volatile(R"(
            xor %k[low], %k[low]
            .set .Loffset, 0
            .rept %c[size]
                mulx .Loffset(%[a]), %[low], %[high]
                adc %[carry], %[low]
                mov %[low], .Loffset(%[result])
                mov %[high], %[carry]
                .set .Loffset, .Loffset + 8
            .endr
            adc $0, %[carry])"
                     : [carry] "+&r"(carry), [low] "=&r"(low), [high] "=&r"(high)
                     : [result] "r"(result), [a] "r"(a), "d"(factor), [size] "i"(size)
                     : "cc", "memory");
    } else {
        // To subtract, add the complement and one.
        asm volatile(R"(
            xor %k[low], %k[low]
            .if %c[subtracts]
                stc
            .endif
            .set .Loffset, 0
            .rept %c[size]
                mulx .Loffset(%[a]), %[low], %[high]
                adox %[carry], %[low]
                .if %c[subtracts]
                    not %[low]
                .endif
                adcx .Loffset(%[result]), %[low]
                mov %[low], .Loffset(%[result])
                mov %[high], %[carry]
                .set .Loffset, .Loffset + 8
            .endr
            mov $0, %k[low]
            adox %[low], %[carry]
            .if %c[subtracts]
                sbb $-1, %[carry]
            .else
                adc %[low], %[carry]
            .endif)"
                     : [carry] "+&r"(carry), [low] "=&r"(low), [high] "=&r"(high)
                     : [result] "r"(result), [a] "r"(a),
                       "d"(factor), [size] "i"(size), [subtracts] "i"(kind == Row::subtract ? 1 : 0)
                     : "cc", "memory");
    }
    return carry;
}

template <Row kind>
[[gnu::always_inline]] inline Digit long_row(Digit* result, const Digit* a, std::size_t size, Digit factor) {
    Digit carry = 0;
    for (; size >= 16; size -= 16, a += 16, result += 16) carry = row<kind, 16>(result, a, factor, carry);
    if ((size & 8) != 0) carry = row<kind, 8>(result, a, factor, carry), a += 8, result += 8;
    if ((size & 4) != 0) carry = row<kind, 4>(result, a, factor, carry), a += 4, result += 4;
    if ((size & 2) != 0) carry = row<kind, 2>(result, a, factor, carry), a += 2, result += 2;
    if ((size & 1) != 0) carry = row<kind, 1>(result, a, factor, carry);
    return carry;
}

// `lea`, `dec` and `jrcxz` all keep the carry flag.
template <bool subtracts>
Digit sum(Digit* result, const Digit* a, const Digit* b, std::size_t size) {
    Digit digit;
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
            test %%rcx, %%rcx
            jz 2f
        1:  longhand_sum_digits 1
            jnz 1b
        2:  mov %[groups], %%rcx
            jrcxz 4f
        3:  longhand_sum_digits 4
            jnz 3b
        4:  adc %%ecx, %%ecx
        .purgem longhand_sum_digits)"
                 : [result] "+&r"(result), [a] "+&r"(a), [b] "+&r"(b), "+&c"(count), [digit] "=&r"(digit)
                 : [groups] "r"(size / 4), [subtracts] "i"(subtracts ? 1 : 0)
                 : "cc", "memory");
    return count;
}

// A product whose rows have a length known when compiling.
template <std::size_t size>
void multiply_fixed(Digit* result, const Digit* factors, std::size_t rows, const Digit* a) {
    result[size] = row<Row::store, size>(result, a, factors[0], 0);
    for (std::size_t i = 1; i < rows; ++i) result[size + i] = row<Row::add, size>(result + i, a, factors[i], 0);
}

// result = 2 result + the squares of a's digits. The lowest and highest digits of `result` count as zero.
template <std::size_t size>
[[gnu::always_inline]] inline void add_diagonal(Digit* result, const Digit* a) {
    Digit low, high, digit;
    asm volatile(R"(
        .macro longhand_double_and_add half, offset
            mov \offset(%[result]), %[digit]
            adcx %[digit], %[digit]
            adox %[digit], \half
        .endm
        xor %k[low], %k[low]
        .set .Lindex, 0
        .rept %c[size]
            mov 8 * .Lindex(%[a]), %%rdx
            mulx %%rdx, %[low], %[high]
            .if .Lindex != 0
                longhand_double_and_add %[low], 16*.Lindex
            .endif
            mov %[low], 16 * .Lindex(%[result])
            .if .Lindex + 1 != %c[size]
                longhand_double_and_add %[high], 16*.Lindex+8
            .else
                mov $0, %k[digit]
                adcx %[digit], %[high]
                adox %[digit], %[high]
            .endif
            mov %[high], 16 * .Lindex + 8(%[result])
            .set .Lindex, .Lindex + 1
        .endr
        .purgem longhand_double_and_add)"
                 : [low] "=&r"(low), [high] "=&r"(high), [digit] "=&r"(digit)
                 : [result] "r"(result), [a] "r"(a), [size] "i"(size)
                 : "rdx", "cc", "memory");
}

// Adds the products a[i] * a[j] with i < j. The rows shrink by one digit each, so every size shares the code of
// the sizes below it.
template <std::size_t size>
void add_triangle(Digit* result, const Digit* a) {
    result[size] = row<Row::add, size - 1>(result + 1, a + 1, a[0], 0);
    if constexpr (size > 4) {
        add_triangle<size - 1>(result + 2, a + 1);
    } else {
        if constexpr (size > 2) result[size + 1] = row<Row::add, size - 2>(result + 3, a + 2, a[1], 0);
        if constexpr (size > 3) result[size + 2] = row<Row::add, size - 3>(result + 5, a + 3, a[2], 0);
    }
}

template <std::size_t size>
void square_fixed(Digit* result, const Digit* a) {
    if constexpr (size <= 2) {
        multiply_fixed<size>(result, a, size, a);
    } else {
        result[size] = row<Row::store, size - 1>(result + 1, a + 1, a[0], 0);
        add_triangle<size - 1>(result + 2, a + 1);
        add_diagonal<size>(result, a);
    }
}

constexpr std::size_t longest_fixed_product = 24;
constexpr std::size_t longest_fixed_square = 32;

template <std::size_t... index>
constexpr auto list_products(std::index_sequence<index...>) {
    return std::array{multiply_fixed<index + 1>...};
}

template <std::size_t... index>
constexpr auto list_squares(std::index_sequence<index...>) {
    return std::array{square_fixed<index + 1>...};
}

constexpr auto fixed_products = list_products(std::make_index_sequence<longest_fixed_product>());
constexpr auto fixed_squares = list_squares(std::make_index_sequence<longest_fixed_square>());

[[gnu::noinline]] void multiply_by_long_rows(Digit* result, const Digit* a, std::size_t a_size, const Digit* b,
                                             std::size_t b_size) {
    result[a_size] = long_row<Row::store>(result, a, a_size, b[0]);
    for (std::size_t i = 1; i < b_size; ++i) result[a_size + i] = long_row<Row::add>(result + i, a, a_size, b[i]);
}

// (a, b) = (a_from_a a ± a_from_b b, b_from_b b ± b_from_a a). With subtraction the carries are signed.
template <bool subtracts>
void mix_pair(Digit* a, Digit* b, std::size_t size, Digit a_from_a, Digit a_from_b, Digit b_from_a, Digit b_from_b) {
    const auto mix = [](Digit own, Digit own_factor, Digit other, Digit other_factor, Digit& carry) {
        Digit low, high, other_low, other_high;
        asm("mulx %3, %0, %1" : "=r"(low), "=r"(high) : "d"(own), "rm"(own_factor));
        asm("mulx %3, %0, %1" : "=r"(other_low), "=r"(other_high) : "d"(other), "rm"(other_factor));
        asm(R"(
            .if %c[subtracts]
                sub %[other_low], %[low]
                sbb %[other_high], %[high]
                mov %[carry], %[other_low]
                sar $63, %[carry]
                add %[other_low], %[low]
                adc %[high], %[carry]
            .else
                add %[other_low], %[low]
                adc %[other_high], %[high]
                add %[carry], %[low]
                adc $0, %[high]
                mov %[high], %[carry]
            .endif)"
            : [low] "+&r"(low), [high] "+&r"(high), [carry] "+&r"(carry), [other_low] "+&r"(other_low)
            : [other_high] "r"(other_high), [subtracts] "i"(subtracts ? 1 : 0)
            : "cc");
        return low;
    };
    Digit a_carry = 0;
    Digit b_carry = 0;
    for (Digit* const end = a + size; a != end; ++a, ++b) {
        const Digit x = *a;
        const Digit y = *b;
        *a = mix(x, a_from_a, y, a_from_b, a_carry);
        *b = mix(y, b_from_b, x, b_from_a, b_carry);
    }
}

struct Rows {
    template <std::size_t size, bool subtracts>
    [[gnu::always_inline]] static Digit sum(Digit* result, const Digit* a, const Digit* b) {
        Digit digit;
        bool carry;
        asm volatile(
            R"(
            clc
            .set .Loffset, 0
            .rept %c[size]
                mov .Loffset(%[a]), %[digit]
                .if %c[subtracts]
                    sbb .Loffset(%[b]), %[digit]
                .else
                    adc .Loffset(%[b]), %[digit]
                .endif
                mov %[digit], .Loffset(%[result])
                .set .Loffset, .Loffset + 8
            .endr)"
            : [digit] "=&r"(digit), "=@ccc"(carry)
            : [result] "r"(result), [a] "r"(a), [b] "r"(b), [size] "i"(size), [subtracts] "i"(subtracts ? 1 : 0)
            : "memory");
        return carry;
    }
    template <std::size_t size>
    [[gnu::always_inline]] static Digit add(Digit* result, const Digit* a, Digit factor) {
        return row<Row::add, size>(result, a, factor, 0);
    }
    template <std::size_t size>
    [[gnu::always_inline]] static Digit subtract(Digit* result, const Digit* a, Digit factor) {
        return size == 0 ? 0 : row<Row::subtract, size>(result, a, factor, 0);
    }
};

}  // namespace

constinit const ShortModulusKernels short_moduli = short_modulus_kernels<Rows>();

Digit add(Digit* result, const Digit* a, const Digit* b, std::size_t size) { return sum<false>(result, a, b, size); }

Digit subtract(Digit* result, const Digit* a, const Digit* b, std::size_t size) {
    return sum<true>(result, a, b, size);
}

Digit multiply_digit(Digit* result, const Digit* a, std::size_t size, Digit factor) {
    return long_row<Row::store>(result, a, size, factor);
}

Digit add_product(Digit* result, const Digit* a, std::size_t size, Digit factor) {
    return long_row<Row::add>(result, a, size, factor);
}

Digit subtract_product(Digit* result, const Digit* a, std::size_t size, Digit factor) {
    return long_row<Row::subtract>(result, a, size, factor);
}

void multiply(Digit* result, const Digit* a, std::size_t a_size, const Digit* b, std::size_t b_size) {
    if (a_size <= longest_fixed_product) return fixed_products[a_size - 1](result, b, b_size, a);
    multiply_by_long_rows(result, a, a_size, b, b_size);
}

void square(Digit* result, const Digit* a, std::size_t size) {
    if (size <= longest_fixed_square) return fixed_squares[size - 1](result, a);
    multiply_by_long_rows(result, a, size, a, size);
}

void reduce_pair(Digit* a, Digit* b, std::size_t size, const DigitMatrix& matrix) {
    mix_pair<true>(a, b, size, matrix.m11, matrix.m01, matrix.m10, matrix.m00);
}

void combine_pair(Digit* a, Digit* b, std::size_t size, const DigitMatrix& matrix) {
    mix_pair<false>(a, b, size, matrix.m00, matrix.m10, matrix.m01, matrix.m11);
}

}  // namespace longhand::bignum::adx

#endif
