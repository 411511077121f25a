// Montgomery's reduction with BMI2 and ADX, a strip of up to eight digits at a time.

#if defined(__x86_64__)

#include <array>

#include "objects/bignum/kernels/adx_rows.hpp"
#include "objects/bignum/kernels/adx_strips.hpp"
#include "objects/bignum/kernels/sets.hpp"

namespace longhand::bignum::adx {
namespace {

// Loads the sum, and opens a loop at label 1 that ecx counts. Each round adds the multiple, left in rdx, that clears a
// digit.
#define LONGHAND_START_CLEARING                            \
    "\n    .irp own, 8, 9, 10, 11, 12, 13, 14, 15\n"       \
    "        .if \\own - 8 < %c[width]\n"                  \
    "            mov 8 * (\\own - 8)(%[wide]), %%r\\own\n" \
    "        .endif\n"                                     \
    "    .endr\n"                                          \
    "    mov $%c[width], %%ecx\n"                          \
    "1:  mov %%r8, %%rdx\n"                                \
    "    imul %[inverse], %%rdx\n"                         \
    "    mov %%r8, %%rbx\n"                                \
    "    xor %%eax, %%eax\n"                               \
    "    longhand_row\n"

// Adds the multiple of the modulus that clears the low `width` digits of `wide`. Those digits then hold what carried
// out of the low `size`. The first loop finds the multiplier a digit at a time, against the low digits of the modulus.
// The second takes that multiplier as its strip, against the rest.
template <std::size_t width>
[[gnu::noinline, gnu::no_sanitize_address]] void clear_strip(Digit* wide, const Digit* modulus, std::size_t size,
                                                             Digit inverse) {
    const Digit* const end = modulus + size;
    asm volatile(LONGHAND_DEFINE_ROW LONGHAND_START_CLEARING R"(
            mov %%rdx, (%[wide])
            add $8, %[wide]
            dec %%ecx
            jnz 1b

            lea 8 * %c[width](%[strip]), %%rcx
            lea -8 * %c[width](%[wide]), %[strip]
            cmp %[end], %%rcx
            je 3f
            longhand_rows %[wide], %%rcx, %[end], 1
        3:  longhand_store_sum %[strip]
        )" LONGHAND_FORGET_ROW
                 : [wide] "+D"(wide), [strip] "+S"(modulus)
                 : [end] "m"(end), [inverse] "m"(inverse), [width] "i"(width)
                 : "rax", "rbx", "rcx", "rdx", "r8", "r9", "r10", "r11", "r12", "r13", "r14", "r15", "cc", "memory");
}

// Two narrow strips would spend their time waiting for each digit of the multiplier. Each row's carry waits in the
// digit that the row has just cleared.
template <std::size_t size>
void reduce_by_rows(Digit* result, Digit* wide, const Digit* modulus, Digit inverse) {
#pragma GCC unroll 1
    for (std::size_t i = 0; i < size; ++i) wide[i] = row<Row::add, size>(wide + i, modulus, wide[i] * inverse, 0);
    if (add(result, wide + size, wide, size) != 0) subtract(result, result, modulus, size);
}

constexpr std::array rows = {reduce_by_rows<9>, reduce_by_rows<10>, reduce_by_rows<11>, reduce_by_rows<12>};
constexpr std::array strips = {clear_strip<4>, clear_strip<5>, clear_strip<6>, clear_strip<7>, clear_strip<8>};

}  // namespace

void reduce(Digit* result, Digit* wide, const Digit* modulus, std::size_t size, Digit inverse) {
    if (size <= widest_strip + rows.size()) return rows[size - widest_strip - 1](result, wide, modulus, inverse);
    const std::size_t shared = first_two_strips(size);
    const std::size_t first = shared / 2;
    strips[first - narrowest_strip](wide, modulus, size, inverse);
    strips[shared - first - narrowest_strip](wide + first, modulus, size, inverse);
    for (std::size_t done = shared; done < size; done += widest_strip)
        strips.back()(wide + done, modulus, size, inverse);
    if (add(result, wide + size, wide, size) != 0) subtract(result, result, modulus, size);
}

// One strip is the whole modulus, so all stays in registers. Whether the modulus must be taken off at the end cannot
// be predicted, so the carry multiplies it: `mulx` leaves the borrow alone.
template <std::size_t size>
[[gnu::no_sanitize_address]] void reduce_short(Digit* result, Digit* wide, const Digit* modulus, std::size_t,
                                               Digit inverse) {
    if constexpr (size > widest_strip) {
        reduce_by_rows<size>(result, wide, modulus, inverse);
    } else {
        asm volatile(LONGHAND_DEFINE_ROW LONGHAND_START_CLEARING R"(
            dec %%ecx
            jnz 1b

            xor %%edx, %%edx
            .irp own, 8, 9, 10, 11, 12, 13, 14, 15
                .if \own - 8 < %c[width]
                    adc 8 * (%c[width] + \own - 8)(%[wide]), %%r\own
                .endif
            .endr
            adc %%edx, %%edx
            mov %[result], %[wide]
            .irp own, 8, 9, 10, 11, 12, 13, 14, 15
                .if \own - 8 < %c[width]
                    mulx 8 * (\own - 8)(%[strip]), %%rax, %%rbx
                    sbb %%rax, %%r\own
                .endif
            .endr
            longhand_store_sum %[wide]
        )" LONGHAND_FORGET_ROW
                     : [wide] "+D"(wide)
                     : [strip] "S"(modulus), [result] "m"(result), [inverse] "m"(inverse), [width] "i"(size)
                     : "rax", "rbx", "rcx", "rdx", "r8", "r9", "r10", "r11", "r12", "r13", "r14", "r15", "cc",
                       "memory");
    }
}

template Kernels::Montgomery reduce_short<2>;
template Kernels::Montgomery reduce_short<3>;
template Kernels::Montgomery reduce_short<4>;
template Kernels::Montgomery reduce_short<5>;
template Kernels::Montgomery reduce_short<6>;
template Kernels::Montgomery reduce_short<7>;
template Kernels::Montgomery reduce_short<8>;
template Kernels::Montgomery reduce_short<9>;

}  // namespace longhand::bignum::adx

#endif
