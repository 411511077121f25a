#pragma once

// A natural number is a span of 64-bit digits, least significant first. It is "trimmed" when its top
// digit is not zero, so zero is the empty span. In comments, B is the radix 2^64.

#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

namespace longhand::bignum {

static_assert(std::endian::native == std::endian::little, "the kernels read runs of digits as bytes");

using Digit = std::uint64_t;
__extension__ using DoubleDigit = unsigned __int128;
__extension__ using SignedDoubleDigit = __int128;
using Digits = std::span<Digit>;
using ConstDigits = std::span<const Digit>;

inline constexpr unsigned digit_bits = 64;
inline constexpr Digit digit_max = ~Digit{0};

constexpr Digit low_half(DoubleDigit value) { return static_cast<Digit>(value); }
constexpr Digit high_half(DoubleDigit value) { return static_cast<Digit>(value >> digit_bits); }
constexpr DoubleDigit join(Digit high, Digit low) { return DoubleDigit{high} << digit_bits | low; }
constexpr std::size_t divide_rounding_up(std::size_t a, std::size_t b) { return (a + b - 1) / b; }

constexpr ConstDigits trimmed(ConstDigits digits) {
    std::size_t size = digits.size();
    while (size > 0 && digits[size - 1] == 0) --size;
    return digits.first(size);
}

// The quotient and the remainder of a division by B^count.
constexpr ConstDigits high_digits(ConstDigits digits, std::size_t count) {
    return count < digits.size() ? digits.subspan(count) : ConstDigits();
}
constexpr ConstDigits low_digits(ConstDigits digits, std::size_t count) {
    return count < digits.size() ? digits.first(count) : digits;
}

// The sign of a - b. The two are trimmed, or equally long.
constexpr int compare(ConstDigits a, ConstDigits b) {
    if (a.size() != b.size()) return a.size() < b.size() ? -1 : 1;
    for (std::size_t i = a.size(); i-- > 0;) {
        if (a[i] != b[i]) return a[i] < b[i] ? -1 : 1;
    }
    return 0;
}

constexpr std::size_t bit_length(ConstDigits trimmed_digits) {
    if (trimmed_digits.empty()) return 0;
    return trimmed_digits.size() * digit_bits - std::countl_zero(trimmed_digits.back());
}

constexpr std::size_t trailing_zero_bits(ConstDigits nonzero) {
    std::size_t index = 0;
    while (nonzero[index] == 0) ++index;
    return index * digit_bits + std::countr_zero(nonzero[index]);
}

// The 64 bits from `position` up. Bits past the end are zero.
constexpr Digit bits_at(ConstDigits digits, std::size_t position) {
    const std::size_t index = position / digit_bits;
    const Digit low = index < digits.size() ? digits[index] : 0;
    const Digit high = index + 1 < digits.size() ? digits[index + 1] : 0;
    return low_half(join(high, low) >> (position % digit_bits));
}

struct DigitDivision {
    Digit quotient;
    Digit remainder;
};

// Divides two digits by one. Needs high < divisor, so that the quotient is one digit.
inline DigitDivision divide_wide(Digit high, Digit low, Digit divisor) {
#if defined(__x86_64__)
    asm volatile("divq %2" : "+a"(low), "+d"(high) : "r"(divisor) : "cc");
    return {low, high};
#else
    const Digit quotient = low_half(join(high, low) / divisor);
    return {quotient, low - quotient * divisor};
#endif
}

// Each round of Newton's method doubles the correct bits, and the first guess has five.
constexpr Digit inverse_modulo_radix(Digit odd) {
    Digit inverse = 3 * odd ^ 2;
    for (int round = 0; round < 4; ++round) inverse *= 2 - odd * inverse;
    return inverse;
}

// Needs a or b to be below the modulus.
inline Digit multiply_modulo(Digit a, Digit b, Digit modulus) {
    const DoubleDigit product = DoubleDigit{a} * b;
    return divide_wide(high_half(product), low_half(product), modulus).remainder;
}

}  // namespace longhand::bignum
