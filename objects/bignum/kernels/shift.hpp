#pragma once

// Shifts by less than a digit, over any vector of digits. They are `static` because each file that includes them
// is compiled for another CPU.

#include <cstring>

#include "objects/bignum/digit.hpp"

namespace longhand::bignum {

// Works from the top down, so `result` may lie above `a`.
template <class Vector>
static Digit shift_left_by_vectors(Digit* result, const Digit* a, std::size_t size, unsigned bits) {
    constexpr std::size_t width = sizeof(Vector) / sizeof(Digit);
    const Digit out = a[size - 1] >> (digit_bits - bits);
    for (; size > width; size -= width) {
        Vector high, low;
        std::memcpy(&high, a + size - width, sizeof high);
        std::memcpy(&low, a + size - width - 1, sizeof low);
        high = high << bits | low >> (digit_bits - bits);
        std::memcpy(result + size - width, &high, sizeof high);
    }
#pragma GCC unroll 8
    for (std::size_t step = 1; step < width; ++step) {
        if (step >= size) break;
        result[size - step] = a[size - step] << bits | a[size - step - 1] >> (digit_bits - bits);
    }
    result[0] = a[0] << bits;
    return out;
}

// Works from the bottom up, so `result` may lie below `a`. The lost bits come back at the top of a digit.
template <class Vector>
static Digit shift_right_by_vectors(Digit* result, const Digit* a, std::size_t size, unsigned bits) {
    constexpr std::size_t width = sizeof(Vector) / sizeof(Digit);
    const Digit out = a[0] << (digit_bits - bits);
    for (; size > width; size -= width, a += width, result += width) {
        Vector high, low;
        std::memcpy(&low, a, sizeof low);
        std::memcpy(&high, a + 1, sizeof high);
        low = low >> bits | high << (digit_bits - bits);
        std::memcpy(result, &low, sizeof low);
    }
#pragma GCC unroll 8
    for (std::size_t i = 1; i < width; ++i) {
        if (i >= size) break;
        result[i - 1] = a[i - 1] >> bits | a[i] << (digit_bits - bits);
    }
    result[size - 1] = a[size - 1] >> bits;
    return out;
}

}  // namespace longhand::bignum
