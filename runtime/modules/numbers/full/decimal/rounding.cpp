// Counting, adding and dropping decimal digits.
#include <array>
#include <cmath>

#include "objects/long/digits.hpp"
#include "runtime/modules/numbers/full/decimal/decimal.hpp"

namespace longhand::modules::decimals {

namespace {

constexpr std::int64_t word_digits = 18;
constexpr auto word_powers = [] {
    std::array<std::int64_t, word_digits + 1> powers = {1};
    for (std::size_t index = 1; index < powers.size(); ++index) powers[index] = 10 * powers[index - 1];
    return powers;
}();

// At the usual precision of 28, a coefficient and its few spare digits fit two words.
using bignum::DoubleDigit;
constexpr std::int64_t double_word_digits = 38;
constexpr auto double_word_powers = [] {
    std::array<DoubleDigit, double_word_digits + 1> powers = {1};
    for (std::size_t index = 1; index < powers.size(); ++index) powers[index] = 10 * powers[index - 1];
    return powers;
}();

bool fits_double_word(LongObject* magnitude) { return magnitude->fits_word() || magnitude->word <= 2; }

DoubleDigit to_double_word(LongObject* magnitude) {
    if (magnitude->fits_word()) return magnitude->word;
    return DoubleDigit{magnitude->word == 2 ? magnitude->digits()[1] : 0} << 64 | magnitude->digits()[0];
}

Ref<LongObject> from_double_word(DoubleDigit value) {
    if (value <= INT64_MAX) return LongObject::make(static_cast<std::int64_t>(value));
    Ref<LongObject> result = allocate_long(2);
    result->digits()[0] = static_cast<Digit>(value);
    result->digits()[1] = static_cast<Digit>(value >> 64);
    set_digit_count(result, value >> 64 != 0 ? 2 : 1, false);
    return result;
}

// What is dropped, against half a unit of the last place that stays.
enum class Rest : std::uint8_t { nothing, below_half, half, above_half };

Rest drop_digits(Ref<LongObject>& value, std::int64_t count) {
    const auto classify = [](int against_half) {
        return against_half < 0 ? Rest::below_half : against_half == 0 ? Rest::half : Rest::above_half;
    };
    if (fits_double_word(value) && count <= double_word_digits) {
        const DoubleDigit whole = to_double_word(value), unit = double_word_powers[count], kept = whole / unit,
                          rest = whole - kept * unit;
        value = from_double_word(kept);
        return rest == 0 ? Rest::nothing : classify((2 * rest > unit) - (2 * rest < unit));
    }
    if (count > static_cast<std::int64_t>(long_bit_length(value) / 3 + 1))
        return std::exchange(value, LongObject::cached(0))->is_zero() ? Rest::nothing : Rest::below_half;
    const Ref<LongObject> unit = power_of_ten(count);
    LongDivision parts = long_divmod(value, unit);
    value = std::move(parts.quotient);
    return parts.remainder->is_zero() ? Rest::nothing
                                      : classify(long_compare(long_add(parts.remainder, parts.remainder).get(), unit));
}

bool rounds_away(const Number& kept, Rest rest, Rounding rounding) {
    switch (rounding) {
    case Rounding::up: return true;
    case Rounding::down: return false;
    case Rounding::ceiling: return !kept.negative;
    case Rounding::floor: return kept.negative;
    case Rounding::half_up: return rest >= Rest::half;
    case Rounding::half_down: return rest > Rest::half;
    case Rounding::half_even: return rest > Rest::half || (rest == Rest::half && long_is_odd(kept.coefficient));
    default: return ends_in_zero_or_five(kept.coefficient);
    }
}

Number overflowed(bool negative, Work& work) {
    work.raised |= overflow | inexact | rounded;
    if (rounds_away({LongObject::cached(9), 0, negative}, Rest::above_half, work.rounding))
        return Number::special(Form::infinite, negative);
    return {long_subtract(power_of_ten(work.precision).get(), LongObject::cached(1)), work.top_exponent(), negative};
}

}  // namespace

Ref<LongObject> power_of_ten(std::int64_t exponent) {
    if (exponent <= word_digits) return LongObject::make(word_powers[exponent]);
    auto& [known, power] = state().powers[exponent % State::power_count];
    if (known == exponent) return power;
    Ref<LongObject> made = long_shift_left(long_power(LongObject::cached(5), exponent).get(), exponent);
    // A long computation asks for many neighbouring powers, and only a few may stay in memory.
    if (exponent > State::largest_common_power) {
        std::int64_t& oldest = state().long_powers[state().long_powers_made++ % std::size(state().long_powers)];
        if (auto& entry = state().powers[oldest % State::power_count]; entry.first == oldest) entry = {};
        oldest = exponent;
    }
    known = exponent;
    return power = std::move(made);
}

Ref<LongObject> scaled_up(LongObject* value, std::int64_t places) {
    if (places == 0 || value->is_zero()) return value;
    std::int64_t product = 0;
    if (value->fits_word() && places <= word_digits &&
        !__builtin_mul_overflow(value->word, word_powers[places], &product))
        return LongObject::make(product);
    if (value->fits_word() && places + count_digits(value) <= double_word_digits)
        return from_double_word(value->word * double_word_powers[places]);
    return long_multiply(value, power_of_ten(places).get());
}

std::int64_t count_digits(LongObject* magnitude) {
    // 1233 / 4096 is just under log10(2), so for a short number the guess is right or one too few.
    if (magnitude->fits_word()) {
        const int guess = static_cast<int>(std::bit_width(static_cast<std::uint64_t>(magnitude->word))) * 1233 >> 12;
        return std::max(1, guess + (magnitude->word >= word_powers[guess]));
    }
    if (fits_double_word(magnitude)) {
        const DoubleDigit whole = to_double_word(magnitude);
        const int guess = (64 + static_cast<int>(std::bit_width(static_cast<Digit>(whole >> 64)))) * 1233 >> 12;
        return guess + (whole >= double_word_powers[guess]);
    }
    constexpr std::size_t short_bits = 512;
    const std::size_t bits = long_bit_length(magnitude);
    auto guess = static_cast<std::int64_t>(bits * 1233 >> 12);
    if (bits > short_bits) {
        std::int64_t scale = 0;
        const double logarithm =
            std::log10(long_fraction(magnitude, scale)) + static_cast<double>(bits) * std::log10(2.0);
        guess = std::llround(logarithm);
        if (std::abs(logarithm - static_cast<double>(guess)) > logarithm * 1e-14)
            return static_cast<std::int64_t>(logarithm) + 1;
    }
    return guess + (long_compare(magnitude, power_of_ten(guess).get()) >= 0);
}

// 2^64 leaves 1 when it is divided by 5, so a number leaves what the sum of its digits does.
bool ends_in_zero_or_five(LongObject* magnitude) {
    Digit sum = 0;
    for (const Digit digit : Magnitude(magnitude)) sum += digit % 5;
    return sum % 5 == 0;
}

Number invalid(Work& work, Condition why) {
    work.raised |= why;
    return Number::special(Form::quiet_nan);
}

bool rescale(Number& number, std::int64_t exponent, Rounding rounding) {
    const std::int64_t dropped = exponent - std::exchange(number.exponent, exponent);
    if (dropped <= 0) return number.coefficient = scaled_up(number.coefficient, -dropped), false;
    const Rest rest = drop_digits(number.coefficient, dropped);
    if (rest != Rest::nothing && rounds_away(number, rest, rounding))
        number.coefficient = long_add(number.coefficient, LongObject::cached(1));
    return rest != Rest::nothing;
}

void strip_zeros(Number& number, std::int64_t most_exponent) {
    if (number.exponent >= most_exponent || number.is_zero()) return;
    // There are no more decimal zeros than binary ones.
    std::int64_t twos = 0;
    for (const Digit digit : Magnitude(number.coefficient)) {
        twos += std::countr_zero(digit);
        if (digit != 0) break;
    }
    std::int64_t room = std::min(twos, most_exponent - number.exponent);
    for (auto step = static_cast<std::int64_t>(std::bit_floor(static_cast<std::uint64_t>(room))); step > 0; step /= 2) {
        Ref<LongObject> shorter = number.coefficient;
        if (step > room || drop_digits(shorter, step) != Rest::nothing) continue;
        number.coefficient = std::move(shorter);
        number.exponent += step;
        room -= step;
    }
}

Number finish(Number number, Work& work) {
    if (number.is_nan() && number.digits() > work.precision - work.clamp)
        number.coefficient = long_modulo(number.coefficient, power_of_ten(work.precision - work.clamp).get());
    if (!number.is_finite()) return number;
    const std::int64_t highest = work.clamp != 0 ? work.top_exponent() : work.most_exponent;
    if (number.is_zero()) {
        const std::int64_t exponent = std::min(std::max(number.exponent, work.tiny_exponent()), highest);
        if (std::exchange(number.exponent, exponent) != exponent) work.raised |= clamped;
        return number;
    }
    const std::int64_t adjusted = number.adjusted();
    if (adjusted > work.most_exponent) return overflowed(number.negative, work);
    const bool is_subnormal = adjusted < work.least_exponent;
    if (is_subnormal) work.raised |= subnormal;
    const std::int64_t lowest = std::max(adjusted, work.least_exponent) - work.precision + 1;
    if (number.exponent < lowest) {
        work.raised |= rounded;
        if (!rescale(number, lowest, work.rounding)) return number;
        work.raised |= inexact | (is_subnormal ? underflow : 0) | (number.is_zero() ? clamped : 0);
        // Only a carry out of all nines adds a digit, and that leaves an even number.
        if (!long_is_odd(number.coefficient) && number.digits() > work.precision)
            rescale(number, lowest + 1, Rounding::down);
        if (number.exponent > work.top_exponent()) return overflowed(number.negative, work);
    } else if (number.exponent > highest) {
        work.raised |= clamped;
        rescale(number, highest, Rounding::down);
    }
    return number;
}

Number pass_nan(const Number& first, const Number& second, Work& work) {
    Number chosen = first.form >= second.form ? first : second;
    if (std::exchange(chosen.form, Form::quiet_nan) == Form::signalling_nan) work.raised |= invalid_operation;
    return finish(std::move(chosen), work);
}

Number quantize(const Number& number, const Number& model, Work& work) {
    if (number.is_nan() || model.is_nan()) return pass_nan(number, model, work);
    if (number.is_infinite() || model.is_infinite()) return number.form == model.form ? number : invalid(work);
    if (model.exponent < work.tiny_exponent() || model.exponent > work.most_exponent) return invalid(work);
    if (number.is_zero()) return finish({number.coefficient, model.exponent, number.negative}, work);
    if (number.adjusted() - model.exponent >= work.precision) return invalid(work);
    Number result = number;
    const bool has_changed = rescale(result, model.exponent, work.rounding);
    if (result.digits() > work.precision || result.adjusted() > work.most_exponent) return invalid(work);
    work.raised |= (has_changed ? inexact : 0) | (model.exponent > number.exponent ? rounded : 0);
    return finish(std::move(result), work);
}

Number to_integral(const Number& number, Work& work) {
    if (number.is_nan()) return pass_nan(number, number, work);
    Number result = number;
    if (number.is_finite() && number.exponent < 0)
        work.raised |= (rescale(result, 0, work.rounding) ? inexact : 0) | (number.is_zero() ? 0 : rounded);
    return result;
}

Number normalize(const Number& number, Work& work) {
    if (number.is_nan()) return pass_nan(number, number, work);
    Number result = finish(number, work);
    if (result.is_zero()) result.exponent = 0;
    if (result.is_finite()) strip_zeros(result, work.clamp != 0 ? work.top_exponent() : work.most_exponent);
    return result;
}

}  // namespace longhand::modules::decimals
