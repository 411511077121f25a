#pragma once

// One row of a product, with BMI2 and ADX. `mulx` leaves the flags alone, and `adcx` and `adox` each use one
// flag, so a row of a product runs two carry chains at once. Compilers cannot keep a carry in a flag, hence assembly.

#include "objects/bignum/digit.hpp"

namespace longhand::bignum::adx {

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

}  // namespace longhand::bignum::adx
