// Quadratic products with BMI2 and ADX. One operand is cut into strips of up to eight digits, so that the running
// sum of a strip's rows stays in registers and only its lowest digit goes to memory.

#if defined(__x86_64__)

#include <array>
#include <utility>

#include "objects/bignum/kernels/adx_rows.hpp"
#include "objects/bignum/kernels/adx_strips.hpp"
#include "objects/bignum/kernels/sets.hpp"

namespace longhand::bignum::adx {
namespace {

// Writes size + width digits of strip * b, to which it adds the low `size` digits of the result if it `accumulates`.
template <std::size_t width, bool accumulates>
[[gnu::noinline, gnu::no_sanitize_address]] void multiply_strip(Digit* result, const Digit* strip, const Digit* b,
                                                                std::size_t size) {
    const Digit* const end = b + size;
    asm volatile(LONGHAND_DEFINE_ROW R"(
            .irp own, 8, 9, 10, 11, 12, 13, 14, 15
                .if \own - 8 < %c[width]
                    xor %%r\own, %%r\own
                .endif
            .endr
            longhand_rows %[result], %[b], %[end], %c[accumulates]
            longhand_store_sum %[result]
        )" LONGHAND_FORGET_ROW
                 : [result] "+D"(result), [b] "+c"(b)
                 : [strip] "S"(strip), [end] "m"(end), [width] "i"(width), [accumulates] "i"(accumulates ? 1 : 0)
                 : "rax", "rbx", "rdx", "r8", "r9", "r10", "r11", "r12", "r13", "r14", "r15", "cc", "memory");
}

// For a few digits, saving those registers would cost more than it gains.
template <std::size_t width>
void multiply_rows(Digit* result, const Digit* strip, const Digit* b, std::size_t size) {
    result[width] = row<Row::store, width>(result, strip, b[0], 0);
    for (std::size_t i = 1; i < size; ++i) result[width + i] = row<Row::add, width>(result + i, strip, b[i], 0);
}

// By width, from 1 and from 4.
constexpr std::array first_strips = {multiply_rows<1>,         multiply_rows<2>,         multiply_rows<3>,
                                     multiply_strip<4, false>, multiply_strip<5, false>, multiply_strip<6, false>,
                                     multiply_strip<7, false>, multiply_strip<8, false>};
constexpr std::array later_strips = {multiply_strip<4, true>, multiply_strip<5, true>, multiply_strip<6, true>,
                                     multiply_strip<7, true>, multiply_strip<8, true>};

[[gnu::noinline]] void multiply_by_strips(Digit* result, const Digit* a, std::size_t a_size, const Digit* b,
                                          std::size_t b_size) {
    const std::size_t shared = first_two_strips(b_size);
    const std::size_t first = shared / 2;
    first_strips[first - 1](result, b, a, a_size);
    later_strips[shared - first - narrowest_strip](result + first, b + first, a, a_size);
    for (std::size_t done = shared; done < b_size; done += widest_strip)
        later_strips.back()(result + done, b + done, a, a_size);
}

[[gnu::noinline]] void multiply_by_long_rows(Digit* result, const Digit* a, std::size_t a_size, const Digit* b,
                                             std::size_t b_size) {
    result[a_size] = multiply_digit(result, a, a_size, b[0]);
    for (std::size_t i = 1; i < b_size; ++i) result[a_size + i] = add_product(result + i, a, a_size, b[i]);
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

// For 4 or 5 digits, the sizes of most elliptic curves, the whole triangle fits in registers from r8 up. Its edge is
// one chain of carries.
template <std::size_t size>
[[gnu::always_inline]] inline void square_in_registers(Digit* result, const Digit* a) {
    asm volatile(R"(
        .macro longhand_edge index, low, high
            mulx 8 * \index(%[a]), %%rax, %%r\high
            adc %%rax, %%r\low
        .endm
        .macro longhand_inside index, low, high
            mulx 8 * \index(%[a]), %%rax, %%rcx
            adcx %%rax, %%r\low
            adox %%rcx, %%r\high
        .endm
        .macro longhand_square_digit index, below, own
            adcx %%r\below, %%r\below
            adox %%rcx, %%r\below
            mov %%r\below, 16 * \index - 8(%[result])
            mov 8 * \index(%[a]), %%rdx
            mulx %%rdx, %%rax, %%rcx
            adcx %%r\own, %%r\own
            adox %%rax, %%r\own
            mov %%r\own, 16 * \index(%[result])
        .endm
        xor %%eax, %%eax
        mov (%[a]), %%rdx
        mulx 8(%[a]), %%r8, %%r9
        longhand_edge 2, 9, 10
        longhand_edge 3, 10, 11
        .if %c[size] == 4
            mov 24(%[a]), %%rdx
            longhand_edge 1, 11, 12
            longhand_edge 2, 12, 13
            adc $0, %%r13
            mov 8(%[a]), %%rdx
            mulx 16(%[a]), %%rax, %%rcx
            add %%rax, %%r10
            adc %%rcx, %%r11
            adc $0, %%r12
            adc $0, %%r13
        .else
            longhand_edge 4, 11, 12
            mov 32(%[a]), %%rdx
            longhand_edge 1, 12, 13
            longhand_edge 2, 13, 14
            longhand_edge 3, 14, 15
            adc $0, %%r15
            xor %%eax, %%eax
            mov 8(%[a]), %%rdx
            longhand_inside 2, 10, 11
            longhand_inside 3, 11, 12
            mov 16(%[a]), %%rdx
            longhand_inside 3, 12, 13
            mov $0, %%eax
            adcx %%rax, %%r13
            .irp own, 14, 15
                adox %%rax, %%r\own
                adcx %%rax, %%r\own
            .endr
        .endif

        # Double it, and add the squares. Each one's high half waits in rcx.
        xor %%eax, %%eax
        mov (%[a]), %%rdx
        mulx %%rdx, %%rax, %%rcx
        mov %%rax, (%[result])
        longhand_square_digit 1, 8, 9
        longhand_square_digit 2, 10, 11
        longhand_square_digit 3, 12, 13
        .if %c[size] == 5
            longhand_square_digit 4, 14, 15
        .endif
        mov $0, %%eax
        adcx %%rax, %%rcx
        adox %%rax, %%rcx
        mov %%rcx, 16 * %c[size] - 8(%[result])
        .purgem longhand_edge
        .purgem longhand_inside
        .purgem longhand_square_digit)"
                 :
                 : [result] "D"(result), [a] "S"(a), [size] "i"(size)
                 : "rax", "rcx", "rdx", "r8", "r9", "r10", "r11", "r12", "r13", "r14", "r15", "cc", "memory");
}

template <std::size_t size>
void square_fixed(Digit* result, const Digit* a) {
    if constexpr (size <= 2) {
        multiply_rows<size>(result, a, a, size);
    } else if constexpr (size == 4 || size == 5) {
        square_in_registers<size>(result, a);
    } else {
        result[size] = row<Row::store, size - 1>(result + 1, a + 1, a[0], 0);
        add_triangle<size - 1>(result + 2, a + 1);
        add_diagonal<size>(result, a);
    }
}

constexpr std::size_t longest_fixed_square = 32;

template <std::size_t... index>
constexpr auto list_squares(std::index_sequence<index...>) {
    return std::array{square_fixed<index + 1>...};
}

constexpr auto fixed_squares = list_squares(std::make_index_sequence<longest_fixed_square>());

}  // namespace

void multiply(Digit* result, const Digit* a, std::size_t a_size, const Digit* b, std::size_t b_size) {
    if (b_size < narrowest_strip && a_size > widest_strip) return multiply_by_long_rows(result, a, a_size, b, b_size);
    if (b_size <= widest_strip) return first_strips[b_size - 1](result, b, a, a_size);
    multiply_by_strips(result, a, a_size, b, b_size);
}

void square(Digit* result, const Digit* a, std::size_t size) {
    if (size <= longest_fixed_square) return fixed_squares[size - 1](result, a);
    multiply_by_strips(result, a, size, a, size);
}

}  // namespace longhand::bignum::adx

#endif
