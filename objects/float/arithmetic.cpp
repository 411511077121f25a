// Python's rules for the arithmetic of doubles.
#include <cerrno>
#include <cfloat>
#include <cmath>

#include "objects/complex/complex.hpp"
#include "objects/core/native.hpp"
#include "objects/float/power.hpp"

namespace longhand::objects {

// fmod() is exact, and has the sign of the dividend where Python wants the divisor's.
double floor_modulo(double left, double right) {
    const double rest = std::fmod(left, right);
    if (rest == 0) return std::copysign(0, right);
    return (rest < 0) != (right < 0) ? rest + right : rest;
}

double floor_divide(double left, double right) {
    const double rest = std::fmod(left, right);
    const double near_whole = (left - rest) / right - (rest != 0 && (rest < 0) != (right < 0));
    if (near_whole == 0) return std::copysign(0, left / right);
    const double below = std::floor(near_whole);
    return near_whole - below > 0.5 ? below + 1 : below;
}

namespace {

Ref<> power(double base, double exponent) {
    if (!std::isfinite(base) || !std::isfinite(exponent)) return Float::make(platform::pow(base, exponent));
    if (base == 0 && exponent < 0) return raise(ZeroDivisionError, "0.0 cannot be raised to a negative power");
    if (base < 0 && exponent != std::floor(exponent)) return complex_power({base, 0}, {exponent, 0});
    const double result = real_power(base, exponent);
    if (!std::isinf(result)) return Float::make(result);
    return raise_with(OverflowError, {LongObject::cached(ERANGE), Str::make("Numerical result out of range").get()});
}

}  // namespace

Ref<> float_binary(Operator operation, double left, double right) {
    switch (operation) {
    case Operator::Add: return Float::make(left + right);
    case Operator::Subtract: return Float::make(left - right);
    case Operator::Multiply: return Float::make(left * right);
    case Operator::TrueDivide:
        if (right == 0) return raise(ZeroDivisionError, "float division by zero");
        return Float::make(left / right);
    case Operator::FloorDivide:
        if (right == 0) return raise(ZeroDivisionError, "float floor division by zero");
        return Float::make(floor_divide(left, right));
    case Operator::Modulo:
        if (right == 0) return raise(ZeroDivisionError, "float modulo by zero");
        return Float::make(floor_modulo(left, right));
    case Operator::Divmod:
        if (right == 0) return raise(ZeroDivisionError, "float divmod()");
        return tuple_of(floor_divide(left, right), floor_modulo(left, right));
    case Operator::Power: return power(left, right);
    default: return not_implemented();
    }
}

Hash hash_double(double value, const Object* holder) {
    constexpr Hash hash_of_infinity = 314159;
    constexpr int modulus_bits = 61;
    if (std::isnan(value)) return hash_address(holder);
    if (std::isinf(value)) return value > 0 ? hash_of_infinity : -hash_of_infinity;
    int exponent = 0;
    const auto mantissa = static_cast<std::uint64_t>(std::frexp(std::fabs(value), &exponent) * 0x1p53);
    // Modulo 2^61 - 1, multiplying by a power of two rotates the bits.
    const int turn = ((exponent - DBL_MANT_DIG) % modulus_bits + modulus_bits) % modulus_bits;
    const auto residue = static_cast<Hash>((mantissa << turn & hash_modulus) | mantissa >> (modulus_bits - turn));
    return hash_word(value < 0 ? -residue : residue);
}

double round_half_even(double value) {
    const double away = std::round(value);
    return std::fabs(away - value) == 0.5 ? 2 * std::round(value / 2) : away;
}

}  // namespace longhand::objects
