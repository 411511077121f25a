// The everyday operations.
#include <cmath>

#include "objects/bignum/power.hpp"
#include "objects/long/digits.hpp"
#include "runtime/modules/numbers/full/decimal/number.hpp"

namespace longhand::modules::decimals {

namespace {

// Exponents this close are brought together at once, without a look at whether the digits could matter.
constexpr std::int64_t short_gap = 40;

Ref<LongObject> at_exponent(const Number& number, std::int64_t exponent) {
    return scaled_up(number.coefficient, number.exponent - exponent);
}

// A last digit of 0 or 5 would look like an exact result or a tie, so it is nudged towards what was left out.
void mark_inexact(Number& number) {
    if (ends_in_zero_or_five(number.coefficient))
        number.coefficient = long_add(number.coefficient, LongObject::cached(1));
}

Number add_signed(const Number& left, const Number& right, bool subtracts, Work& work) {
    if (left.is_nan() || right.is_nan()) return pass_nan(left, right, work);
    if (left.is_finite() && right.is_finite() && left.exponent == right.exponent &&
        (left.negative != right.negative) == subtracts)
        return finish({long_add(left.coefficient, right.coefficient), left.exponent, left.negative}, work);
    Number high = left, low = right;
    low.negative ^= subtracts;
    if (high.is_infinite()) return low.is_infinite() && low.negative != high.negative ? invalid(work) : high;
    if (low.is_infinite()) return low;
    if (high.exponent < low.exponent) std::swap(high, low);
    if (high.exponent - low.exponent > short_gap && !high.is_zero()) {
        // Whatever lies wholly below this place can only tip the rounding.
        const std::int64_t place = high.exponent + std::min<std::int64_t>(-1, high.digits() - work.precision - 2);
        if (low.adjusted() < place) low = {LongObject::cached(low.is_zero() ? 0 : 1), place, low.negative};
    }
    const Ref<LongObject> aligned = at_exponent(high, low.exponent);
    if (high.negative == low.negative)
        return finish({long_add(aligned, low.coefficient), low.exponent, low.negative}, work);
    const int sign = long_compare(aligned, low.coefficient);
    const bool negative = sign == 0 ? work.rounding == Rounding::floor : sign > 0 ? high.negative : low.negative;
    return finish({sign > 0 ? long_subtract(aligned, low.coefficient) : long_subtract(low.coefficient, aligned),
                   low.exponent, negative},
                  work);
}

Number with_sign(const Number& number, bool negative, Work& work) {
    if (number.is_nan()) return pass_nan(number, number, work);
    Number result = number;
    result.negative = negative && (!number.is_zero() || work.rounding == Rounding::floor);
    return finish(std::move(result), work);
}

Number by_zero(const Number& dividend, bool negative, Work& work) {
    if (dividend.is_zero()) return invalid(work, division_undefined);
    work.raised |= division_by_zero;
    return Number::special(Form::infinite, negative);
}

// Of finite numbers, at the lesser exponent. Empty if the quotient has more digits than the precision.
std::optional<LongDivision> divide_whole(const Number& left, const Number& right, const Work& work) {
    const std::int64_t exponent = std::min(left.exponent, right.exponent), gap = left.adjusted() - right.adjusted();
    if (left.is_zero() || gap < 0) return LongDivision{LongObject::cached(0), at_exponent(left, exponent)};
    if (gap > work.precision) return {};
    LongDivision parts = long_divmod(at_exponent(left, exponent).get(), at_exponent(right, exponent).get());
    if (count_digits(parts.quotient) > work.precision) return {};
    return parts;
}

// `attempt(digits, result)` finds more than that many digits, and says if they are exact. An exact result has at most
// `exact_digits`, so trying that first spares a huge precision the work, and the memory, of a long row of zeros.
template <class Attempt>
Number approximate(std::int64_t exact_digits, std::int64_t ideal_exponent, Work& work, Attempt attempt) {
    Number result;
    if ((2 * exact_digits < work.precision - short_gap && attempt(exact_digits, result)) ||
        attempt(work.precision, result)) {
        strip_zeros(result, ideal_exponent);
    } else {
        mark_inexact(result);
    }
    return finish(std::move(result), work);
}

}  // namespace

Number Number::from_double(double value) {
    if (std::isnan(value)) return special(Form::quiet_nan);
    if (std::isinf(value) || value == 0)
        return special(value == 0 ? Form::finite : Form::infinite, std::signbit(value));
    int scale = 0;
    auto whole = static_cast<std::int64_t>(std::ldexp(std::frexp(std::abs(value), &scale), 53));
    const int zeros = std::countr_zero(static_cast<std::uint64_t>(whole));
    const Ref<LongObject> odd = LongObject::make(whole >> zeros);
    scale += zeros - 53;
    if (scale >= 0) return {long_shift_left(odd, scale), 0, value < 0};
    return {long_multiply(odd, long_power(LongObject::cached(5), -scale).get()), scale, value < 0};
}

int order(const Number& left, const Number& right) {
    const auto rank = [](const Number& number) {
        return (number.is_zero() ? 0 : number.is_infinite() ? 2 : 1) * (number.negative ? -1 : 1);
    };
    const int sign = rank(left);
    if (sign != rank(right) || std::abs(sign) != 1) return (sign > rank(right)) - (sign < rank(right));
    if (std::abs(left.exponent - right.exponent) > short_gap && left.adjusted() != right.adjusted())
        return left.adjusted() > right.adjusted() ? sign : -sign;
    const std::int64_t exponent = std::min(left.exponent, right.exponent);
    const int sizes = left.exponent == right.exponent
                          ? long_compare(left.coefficient, right.coefficient)
                          : long_compare(at_exponent(left, exponent).get(), at_exponent(right, exponent).get());
    return sign * ((sizes > 0) - (sizes < 0));
}

Number compare_numbers(const Number& left, const Number& right, Work& work) {
    return left.is_nan() || right.is_nan() ? pass_nan(left, right, work)
                                           : Number::from_int(LongObject::cached(order(left, right)));
}

Number extreme(const Number& left, const Number& right, int side, Work& work) {
    if (left.is_quiet() && !right.is_nan()) return finish(right, work);
    if (right.is_quiet() && !left.is_nan()) return finish(left, work);
    if (left.is_nan() || right.is_nan()) return pass_nan(left, right, work);
    int sign = order(left, right);
    // Of two equal values, the signs decide, and then the exponents.
    if (sign == 0) sign = (left.negative != right.negative || left.exponent > right.exponent) != left.negative ? 1 : -1;
    return finish(sign == side ? left : right, work);
}

Number scale(const Number& number, const Number& places, Work& work) {
    if (number.is_nan() || places.is_nan()) return pass_nan(number, places, work);
    const LongObject* count = places.coefficient;
    if (places.is_infinite() || places.exponent != 0 || !count->fits_word() ||
        count->word > 2 * (work.most_exponent + work.precision))
        return invalid(work);
    if (number.is_infinite()) return number;
    return finish(
        {number.coefficient, number.exponent + (places.negative ? -count->word : count->word), number.negative}, work);
}

Number plus(const Number& number, Work& work) { return with_sign(number, number.negative, work); }
Number minus(const Number& number, Work& work) { return with_sign(number, !number.negative, work); }
Number absolute(const Number& number, Work& work) { return with_sign(number, false, work); }
Number add(const Number& left, const Number& right, Work& work) { return add_signed(left, right, false, work); }
Number subtract(const Number& left, const Number& right, Work& work) { return add_signed(left, right, true, work); }

Number multiply(const Number& left, const Number& right, Work& work) {
    if (left.is_nan() || right.is_nan()) return pass_nan(left, right, work);
    const bool negative = left.negative != right.negative;
    if (left.is_infinite() || right.is_infinite())
        return left.is_zero() || right.is_zero() ? invalid(work) : Number::special(Form::infinite, negative);
    return finish({long_multiply(left.coefficient, right.coefficient), left.exponent + right.exponent, negative}, work);
}

Number divide(const Number& left, const Number& right, Work& work) {
    if (left.is_nan() || right.is_nan()) return pass_nan(left, right, work);
    const bool negative = left.negative != right.negative;
    if (left.is_infinite()) return right.is_infinite() ? invalid(work) : Number::special(Form::infinite, negative);
    if (right.is_infinite()) {
        work.raised |= clamped;
        return {LongObject::cached(0), work.tiny_exponent(), negative};
    }
    if (right.is_zero()) return by_zero(left, negative, work);
    const std::int64_t ideal = left.exponent - right.exponent, above = left.digits(), below = right.digits();
    if (left.is_zero()) return finish({left.coefficient, ideal, negative}, work);
    // A divisor has fewer than four factors of 2 or 5 for each digit, and each adds at most a digit to the quotient.
    return approximate(above + 4 * below, ideal, work, [&](std::int64_t digits, Number& result) {
        const std::int64_t shift = std::max<std::int64_t>(0, digits + 1 + below - above);
        LongDivision parts = long_divmod(scaled_up(left.coefficient, shift).get(), right.coefficient);
        result = {std::move(parts.quotient), ideal - shift, negative};
        return parts.remainder->is_zero();
    });
}

Number whole_quotient(const Number& left, const Number& right, Work& work) {
    if (left.is_nan() || right.is_nan()) return pass_nan(left, right, work);
    const bool negative = left.negative != right.negative;
    if (left.is_infinite()) return right.is_infinite() ? invalid(work) : Number::special(Form::infinite, negative);
    if (right.is_infinite()) return Number::special(Form::finite, negative);
    if (right.is_zero()) return by_zero(left, negative, work);
    const std::optional<LongDivision> parts = divide_whole(left, right, work);
    return parts ? finish({parts->quotient, 0, negative}, work) : invalid(work, division_impossible);
}

Number remainder(const Number& left, const Number& right, Work& work) {
    if (left.is_nan() || right.is_nan()) return pass_nan(left, right, work);
    if (left.is_infinite() || right.is_zero())
        return invalid(work, left.is_zero() ? division_undefined : invalid_operation);
    if (right.is_infinite()) return finish(left, work);
    const std::optional<LongDivision> parts = divide_whole(left, right, work);
    return parts ? finish({parts->remainder, std::min(left.exponent, right.exponent), left.negative}, work)
                 : invalid(work, division_impossible);
}

Number square_root(const Number& number, Work& work) {
    if (number.is_nan()) return pass_nan(number, number, work);
    const std::int64_t ideal = number.exponent >> 1, size = number.digits();
    if (number.is_zero()) return finish({number.coefficient, ideal, number.negative}, work);
    if (number.negative) return invalid(work);
    if (number.is_infinite()) return number;
    work.rounding = Rounding::half_even;
    return approximate(size, ideal, work, [&](std::int64_t digits, Number& result) {
        const std::int64_t shift = std::max<std::int64_t>(0, digits + 1 - size / 2);
        const Ref<LongObject> square = scaled_up(number.coefficient, 2 * shift + (number.exponent & 1));
        result = {make_long(bignum::square_root(context(), Magnitude(square))), ideal - shift};
        return long_compare(long_multiply(result.coefficient, result.coefficient).get(), square) == 0;
    });
}

// Squaring and multiplying, with as many spare digits as CPython keeps, so that the last digit is the same.
std::optional<Number> whole_power(const Number& base, const Number& exponent, Work& work) {
    constexpr std::int64_t most_digits = 9;
    if (!base.is_finite() || base.is_zero() || !exponent.is_finite() || exponent.adjusted() >= most_digits) return {};
    Number whole = exponent;
    const Number one = Number::from_int(LongObject::cached(1));
    if (exponent.is_zero()) return finish(one, work);
    if (rescale(whole, 0, Rounding::down)) return {};
    const std::int64_t count = whole.coefficient->word;
    if (std::abs(base.adjusted()) + 1 >= std::min(work.most_exponent, -work.least_exponent) / count) return {};
    Work inner = {widest_rules};
    inner.precision = work.precision + whole.digits() + 2 + whole.negative;
    const Number factor = whole.negative ? divide(one, base, inner) : base;
    Number result = factor;
    for (std::uint64_t bit = std::bit_floor(static_cast<std::uint64_t>(count)) / 2; bit != 0; bit /= 2) {
        result = multiply(result, result, inner);
        if ((count & bit) != 0) result = multiply(result, factor, inner);
    }
    work.raised |= inner.raised;
    return finish(std::move(result), work);
}

}  // namespace longhand::modules::decimals
