// Arithmetic on ints of up to 127 bits, which hashes, random generators and bit boards are full of. It needs no loops.
#pragma once

#include "objects/long/digits.hpp"

namespace longhand::objects {

[[gnu::always_inline]] inline bool read_double_word(LongObject* number, __int128& value) {
    if (number->fits_word()) return value = number->word, true;
    const std::int64_t count = std::abs(number->word);
    const std::uint64_t high = count == 2 ? number->digits()[1] : 0;
    if (count > 2 || high > INT64_MAX) return false;
    const auto magnitude = static_cast<__int128>(high) << 64 | number->digits()[0];
    return value = number->is_negative() ? -magnitude : magnitude, true;
}

[[gnu::always_inline]] inline Ref<LongObject> make_double_word(__int128 value) {
    if (value == static_cast<std::int64_t>(value)) return LongObject::make(static_cast<std::int64_t>(value));
    const auto magnitude = value < 0 ? -static_cast<unsigned __int128>(value) : static_cast<unsigned __int128>(value);
    Ref<LongObject> result = allocate_long(2);
    result->digits()[0] = static_cast<std::uint64_t>(magnitude);
    result->digits()[1] = static_cast<std::uint64_t>(magnitude >> 64);
    set_digit_count(result, result->digits()[1] != 0 ? 2 : 1, value < 0);
    return result;
}

// Null, with no exception, unless the operands and the result all fit.
[[gnu::always_inline]] inline Ref<> combine_double_words(Operator operation, LongObject* first, LongObject* second) {
    __int128 left = 0, right = 0, result = 0;
    if (!read_double_word(first, left) || !read_double_word(second, right)) return nullptr;
    const bool is_count = right >= 0 && right < 127;
    switch (operation) {
    case Operator::Add:
        if (__builtin_add_overflow(left, right, &result)) return nullptr;
        break;
    case Operator::Subtract:
        if (__builtin_sub_overflow(left, right, &result)) return nullptr;
        break;
    case Operator::Multiply:
        // A word times a word, or times a digit, is below 2^127.
        if (first->fits_word() ? !second->fits_word() && right >> 64 != 0 : !second->fits_word() || left >> 64 != 0)
            return nullptr;
        result = left * right;
        break;
    case Operator::And: result = left & right; break;
    case Operator::Or: result = left | right; break;
    case Operator::Xor: result = left ^ right; break;
    case Operator::ShiftRight:
        if (!is_count) return nullptr;
        result = left >> static_cast<int>(right);
        break;
    case Operator::ShiftLeft:
        if (!is_count) return nullptr;
        result = left << static_cast<int>(right);
        if (result >> static_cast<int>(right) != left) return nullptr;
        break;
    case Operator::Modulo:
        if (right <= 0 || (right & (right - 1)) != 0) return nullptr;
        result = left & (right - 1);
        break;
    default: return nullptr;
    }
    return make_double_word(result);
}

}  // namespace longhand::objects
