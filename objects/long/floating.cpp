// Where ints meet floats. Comparisons are exact, and every conversion rounds once, to nearest with ties to even.
#include <algorithm>
#include <cfloat>
#include <cmath>

#include "objects/bignum/divide.hpp"
#include "objects/long/operations.hpp"

namespace longhand::objects {

namespace {

using bignum::digit_bits;

// The top 64 bits of a magnitude that is not zero, with the lowest set if any bit below them is. That is all that
// rounding to 62 bits or fewer needs to know.
Digit leading_bits(ConstDigits digits) {
    const std::size_t length = bignum::bit_length(digits);
    if (length <= digit_bits) return digits[0] << (digit_bits - length);
    return bignum::bits_at(digits, length - digit_bits) | (bignum::trailing_zero_bits(digits) < length - digit_bits);
}

// Rounds (bits / 2^64) * 2^exponent, where the top bit is set, to the precision that a double has at that size.
double round_to_double(Digit bits, std::int64_t exponent) {
    if (exponent > DBL_MAX_EXP) return HUGE_VAL;
    const std::int64_t kept = DBL_MANT_DIG - std::max<std::int64_t>(DBL_MIN_EXP - exponent, 0);
    if (kept < 0) return 0;
    const bignum::DoubleDigit split = bignum::DoubleDigit{bits} << kept;
    const Digit mantissa = bignum::high_half(split);
    const bool rounds_up = (bignum::low_half(split) | (mantissa & 1)) > Digit{1} << (digit_bits - 1);
    return std::ldexp(static_cast<double>(mantissa + rounds_up), static_cast<int>(exponent - kept));
}

bool is_exact_double(LongObject* value) {
    return value->fits_word() && word_magnitude(value->word) <= Digit{1} << DBL_MANT_DIG;
}

}  // namespace

double long_fraction(LongObject* value, std::int64_t& exponent) {
    exponent = static_cast<std::int64_t>(long_bit_length(value));
    return value->is_zero() ? 0 : round_to_double(leading_bits(Magnitude(value)), 0);
}

Maybe<double> long_to_double(LongObject* value) {
    if (value->fits_word()) return static_cast<double>(value->word);
    const double result =
        round_to_double(leading_bits(Magnitude(value)), static_cast<std::int64_t>(long_bit_length(value)));
    if (std::isinf(result)) return raise(OverflowError, "int too large to convert to float");
    return value->is_negative() ? -result : result;
}

Ref<LongObject> LongObject::from_double(double value) {
    if (std::fabs(value) < 0x1p63) return make(static_cast<std::int64_t>(value));
    if (std::isnan(value)) return raise(ValueError, "cannot convert float NaN to integer");
    if (std::isinf(value)) return raise(OverflowError, "cannot convert float infinity to integer");
    int exponent = 0;
    const auto mantissa = static_cast<std::int64_t>(std::ldexp(std::frexp(value, &exponent), DBL_MANT_DIG));
    return long_shift_left(make(mantissa).get(), exponent - DBL_MANT_DIG);
}

int long_compare_double(LongObject* left, double right) {
    if (is_exact_double(left) || std::isinf(right)) {
        const auto value = static_cast<double>(left->word);
        return (value > right) - (value < right);
    }
    // A float near an int this large has no fraction to lose.
    return long_compare(left, LongObject::from_double(right).get());
}

Maybe<double> long_true_divide(LongObject* dividend, LongObject* divisor) {
    if (is_exact_double(dividend) && is_exact_double(divisor)) {
        return static_cast<double>(dividend->word) / static_cast<double>(divisor->word);
    }
    const double sign = dividend->is_negative() != divisor->is_negative() ? -1 : 1;
    if (dividend->is_zero()) return sign * 0;
    // Scale the dividend so that the quotient has 63 or 64 bits.
    const Magnitude a(dividend);
    const auto scale = static_cast<std::int64_t>(long_bit_length(divisor) + digit_bits - 1 - bignum::bit_length(a));
    const bignum::Natural scaled =
        scale >= 0 ? bignum::shifted_left(context(), a, scale) : bignum::shifted_right(context(), a, -scale);
    const auto [quotient, remainder] = bignum::divide(context(), scaled, Magnitude(divisor));
    const bool inexact = !remainder.is_zero() || static_cast<std::int64_t>(bignum::trailing_zero_bits(a)) < -scale;
    const double result = round_to_double(leading_bits(quotient) | inexact,
                                          static_cast<std::int64_t>(bignum::bit_length(quotient)) - scale);
    if (std::isinf(result)) return raise(OverflowError, "integer division result too large for a float");
    return sign * result;
}

}  // namespace longhand::objects
