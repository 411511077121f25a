// Decimal floating point, as the General Decimal Arithmetic specification defines it, on Longhand's ints.
//
//     a finite number is   (-1)^negative * coefficient * 10^exponent
//
// An operation finds the exact result, or one with enough digits to round alike, and finish() fits that to the
// precision. What happened on the way gathers in `Work::raised`; nothing here raises a Python exception.
//
// The coefficient is binary, so long products and quotients have the speed of ints. The price is that dropping digits
// is a division, and counting them a logarithm.
#pragma once

#include "objects/core/native.hpp"
#include "objects/long/operations.hpp"

namespace longhand::modules::decimals {

using namespace objects;

inline constexpr std::int64_t largest_setting = 999999999999999999;  // Of the precision, and of either exponent's size.
inline constexpr std::int64_t tiniest_exponent = 1 - 2 * largest_setting;

enum class Rounding : std::uint8_t { up, down, ceiling, floor, half_up, half_down, half_even, zero_five_up };
inline constexpr const char* rounding_names[] = {"ROUND_UP",      "ROUND_DOWN",      "ROUND_CEILING",   "ROUND_FLOOR",
                                                 "ROUND_HALF_UP", "ROUND_HALF_DOWN", "ROUND_HALF_EVEN", "ROUND_05UP"};

// In the order of CONDITIONS in _decimal_support.py. The first that is trapped gives the exception its class.
enum Condition : std::uint16_t {
    invalid_operation = 1,
    conversion_syntax = 2,
    division_impossible = 4,
    division_undefined = 8,
    invalid_context = 16,
    any_invalid = 31,  // To a script's flags and traps, these five are one signal.
    float_operation = 32,
    division_by_zero = 64,
    overflow = 128,
    underflow = 256,
    subnormal = 512,
    inexact = 1024,
    rounded = 2048,
    clamped = 4096,
};

struct Rules {
    std::int64_t tiny_exponent() const { return least_exponent - precision + 1; }
    std::int64_t top_exponent() const { return most_exponent - precision + 1; }

    std::int64_t precision = 28, least_exponent = -999999, most_exponent = 999999, capitals = 1, clamp = 0;
    Rounding rounding = Rounding::half_even;
};
inline constexpr Rules widest_rules = {largest_setting, -largest_setting, largest_setting};

struct Work : Rules {
    unsigned raised = 0;
};

enum class Form : std::uint8_t { finite, infinite, quiet_nan, signalling_nan };

std::int64_t count_digits(LongObject* magnitude);  // Zero has one.
bool ends_in_zero_or_five(LongObject* magnitude);
Ref<LongObject> power_of_ten(std::int64_t exponent);
Ref<LongObject> scaled_up(LongObject* value, std::int64_t places);

struct Number {
    static Number special(Form form, bool negative = false) { return {LongObject::cached(0), 0, negative, form}; }
    static Number from_int(LongObject* value) { return {long_absolute(value), 0, value->is_negative()}; }
    static Number from_double(double value);

    bool is_finite() const { return form == Form::finite; }
    bool is_infinite() const { return form == Form::infinite; }
    bool is_nan() const { return form >= Form::quiet_nan; }
    bool is_quiet() const { return form == Form::quiet_nan; }
    bool is_signalling() const { return form == Form::signalling_nan; }
    bool is_zero() const { return is_finite() && coefficient->is_zero(); }
    bool is_signed() const { return negative; }
    std::int64_t digits() const { return count_digits(coefficient); }
    std::int64_t adjusted() const {
        return is_finite() ? exponent + digits() - 1 : 0;
    }  // The leading digit's exponent.

    Ref<LongObject> coefficient;  // Never negative. That of a NaN is its payload.
    std::int64_t exponent = 0;
    bool negative = false;
    Form form = Form::finite;
};

// rounding.cpp
Number invalid(Work& work, Condition why = invalid_operation);
// Gives a finite number this exponent, and says whether that changed its value.
bool rescale(Number& number, std::int64_t exponent, Rounding rounding);
void strip_zeros(Number& number, std::int64_t most_exponent);
Number finish(Number number, Work& work);
Number pass_nan(const Number& first, const Number& second, Work& work);  // At least one is a NaN.
Number quantize(const Number& number, const Number& model, Work& work);
Number to_integral(const Number& number, Work& work);
Number normalize(const Number& number, Work& work);

// arithmetic.cpp
int order(const Number& left, const Number& right);  // Neither is a NaN.
Number compare_numbers(const Number& left, const Number& right, Work& work);
Number extreme(const Number& left, const Number& right, int side, Work& work);  // The greater for 1, the less for -1.
Number scale(const Number& number, const Number& places, Work& work);
Number plus(const Number& number, Work& work);
Number minus(const Number& number, Work& work);
Number absolute(const Number& number, Work& work);
Number add(const Number& left, const Number& right, Work& work);
Number subtract(const Number& left, const Number& right, Work& work);
Number multiply(const Number& left, const Number& right, Work& work);
Number divide(const Number& left, const Number& right, Work& work);
Number whole_quotient(const Number& left, const Number& right, Work& work);
Number remainder(const Number& left, const Number& right, Work& work);
Number square_root(const Number& number, Work& work);
// Only for a modest whole exponent, and a result far from the limits.
std::optional<Number> whole_power(const Number& base, const Number& exponent, Work& work);

// text.cpp
Text figures_of(LongObject* magnitude);
Ref<LongObject> read_figures(std::string_view figures);
std::optional<Number> parse(std::string_view ascii);
Text to_text(const Number& number, bool capitals = true, bool for_engineers = false);

}  // namespace longhand::modules::decimals
