// The `cmath` module. Ordinary arguments take the formulas of Kahan's "Branch Cuts for Complex Elementary
// Functions", which round as CPython's do. The C library handles the huge, the tiny and the special values.
#include <numbers>

#include "objects/complex/complex.hpp"
#include "objects/core/native.hpp"
#include "objects/platform/math.hpp"
#include "runtime/modules/numbers/math.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

using Value = ComplexValue;

bool is_finite(Value z) { return std::isfinite(z.real()) && std::isfinite(z.imag()); }
bool has_infinity(Value z) { return std::isinf(z.real()) || std::isinf(z.imag()); }
bool has_nan(Value z) { return std::isnan(z.real()) || std::isnan(z.imag()); }

// No square of such a number overflows or underflows.
bool is_ordinary(Value z) { return is_finite(z) && std::abs(z) > 0x1p-500 && std::abs(z) < 0x1p500; }
bool has_ordinary_exponential(Value z) { return is_finite(z) && std::fabs(z.real()) < 700; }

// For these, C libraries have come to keep one part of the result, where Python has a NaN in both.
bool is_zero_and_nan(Value z) { return z.real() == 0 && std::isnan(z.imag()); }

Value square_root(Value z) {
    if (!is_ordinary(z)) return std::sqrt(z);
    const double larger = std::sqrt((std::fabs(z.real()) + std::abs(z)) / 2);
    const double smaller = std::fabs(z.imag()) / (2 * larger);
    return z.real() >= 0 ? Value(larger, std::copysign(smaller, z.imag()))
                         : Value(smaller, std::copysign(larger, z.imag()));
}

Value logarithm(Value z) {
    if (!is_ordinary(z)) return std::log(z);
    const double radius = std::abs(z);
    if (radius < 0.71 || radius > 1.73) return {std::log(radius), std::arg(z)};
    // Near the unit circle the logarithm is small, and the rounding of the radius would swamp it.
    const double larger = std::fmax(std::fabs(z.real()), std::fabs(z.imag()));
    const double smaller = std::fmin(std::fabs(z.real()), std::fabs(z.imag()));
    return {std::log1p((larger - 1) * (larger + 1) + smaller * smaller) / 2, std::arg(z)};
}

Value common_logarithm(Value z) { return logarithm(z) / std::numbers::ln10; }

// The C library is left only the infinities and the overflows, since not every one has a good sine.
Value scaled_turn(double along, double across, double angle) {
    return {along * platform::cos(angle), across * platform::sin(angle)};
}

Value exponential(Value z) {
    if (!has_ordinary_exponential(z)) return std::exp(z);
    const double radius = std::exp(z.real());
    return scaled_turn(radius, radius, z.imag());
}

Value hyperbolic_sine(Value z) {
    return has_ordinary_exponential(z) ? scaled_turn(std::sinh(z.real()), std::cosh(z.real()), z.imag()) : std::sinh(z);
}

Value hyperbolic_cosine(Value z) {
    return has_ordinary_exponential(z) ? scaled_turn(std::cosh(z.real()), std::sinh(z.real()), z.imag()) : std::cosh(z);
}

Value cosine(Value z) { return hyperbolic_cosine({-z.imag(), z.real()}); }

Value hyperbolic_tangent(Value z) {
    if (is_zero_and_nan(z)) return {NAN, NAN};
    if (!has_ordinary_exponential(z)) return std::tanh(z);
    const double x = std::tanh(z.real());
    const double y = platform::tan(z.imag());
    const double secant = 1 / std::cosh(z.real());
    const double denominator = 1 + (x * y) * (x * y);
    return {x * (1 + y * y) / denominator, y / denominator * secant * secant};
}

Value arc_cosine(Value z) {
    if (!is_ordinary(z)) return std::acos(z);
    const Value below = square_root({1 - z.real(), -z.imag()});
    const Value above = square_root({1 + z.real(), z.imag()});
    return {2 * std::atan2(below.real(), above.real()), std::asinh(complex_product(std::conj(above), below).imag())};
}

Value area_cosine(Value z) {
    if (is_zero_and_nan(z)) return {NAN, NAN};
    if (!is_ordinary(z)) return std::acosh(z);
    const Value below = square_root(z - 1.0);
    const Value above = square_root(z + 1.0);
    return {std::asinh(complex_product(std::conj(below), above).real()), 2 * std::atan2(below.imag(), above.real())};
}

Value area_sine(Value z) {
    if (!is_ordinary(z)) return std::asinh(z);
    const Value first = square_root({1 + z.imag(), -z.real()});
    const Value second = square_root({1 - z.imag(), z.real()});
    return {std::asinh(complex_product(std::conj(first), second).imag()),
            std::atan2(z.imag(), complex_product(first, second).real())};
}

Value area_tangent(Value z) {
    if (!is_ordinary(z) || !is_ordinary({1 - std::fabs(z.real()), z.imag()})) return std::atanh(z);
    if (z.real() < 0) return -area_tangent(-z);
    const double x = z.real();
    const double y = z.imag();
    return {std::log1p(4 * x / ((1 - x) * (1 - x) + y * y)) / 4, std::atan2(2 * y, (1 - x) * (1 + x) - y * y) / 2};
}

// A circular function is the hyperbolic one, turned through a right angle.
template <Value (*hyperbolic)(Value)>
Value turned(Value z) {
    const Value result = hyperbolic({-z.imag(), z.real()});
    return {result.imag(), -result.real()};
}

template <Value (*evaluate)(Value), bool has_poles = false>
Maybe<Value> checked(Object* argument) {
    const Maybe<Value> z = to_complex(argument);
    if (z.failed()) return failure;
    const Value result = evaluate(*z);
    const bool blew_up = is_finite(*z) && has_infinity(result);
    if (blew_up && !has_poles) return raise(OverflowError, "math range error");
    if (blew_up || (has_nan(result) && !has_nan(*z))) return raise(ValueError, "math domain error");
    return result;
}

template <Value (*evaluate)(Value), bool has_poles = false>
Ref<Complex> apply(Object* argument) {
    const Maybe<Value> result = checked<evaluate, has_poles>(argument);
    return result.failed() ? nullptr : Complex::make(*result);
}

Ref<Complex> log_in_base(Object* z, Optional<Object*> base) {
    if (!base) return apply<logarithm, true>(z);
    const Maybe<Value> numerator = checked<logarithm, true>(z);
    const Maybe<Value> denominator = numerator.failed() ? numerator : checked<logarithm, true>(*base);
    if (denominator.failed()) return failure;
    if (*denominator == 0.0) return raise(ValueError, "math domain error");
    return Complex::make(complex_quotient(*numerator, *denominator));
}

template <auto inspect>
Ref<> query(Object* argument) {
    const Maybe<Value> z = to_complex(argument);
    return z.failed() ? Ref<>() : to_object(inspect(*z));
}

double phase(Value z) { return std::arg(z); }

Ref<Tuple> polar(Value z) {
    if (is_finite(z) && std::isinf(std::abs(z))) return raise(OverflowError, "math range error");
    return tuple_of(std::abs(z), std::arg(z));
}

Ref<Complex> rectangular(double radius, double angle) {
    if (angle == 0) return Complex::make(radius, std::isnan(radius) ? 0 : std::copysign(1, radius) * angle);
    if (std::isfinite(angle)) return Complex::make(radius * platform::cos(angle), radius * platform::sin(angle));
    if (radius == 0) return Complex::make(0, 0);
    if (std::isinf(angle) && !std::isnan(radius)) return raise(ValueError, "math domain error");
    return Complex::make(std::isinf(radius) ? HUGE_VAL : NAN, NAN);
}

Maybe<bool> is_close(Object* first, Object* second, Optional<double> relative, Optional<double> absolute) {
    const Maybe<Value> a = to_complex(first);
    const Maybe<Value> b = a.failed() ? a : to_complex(second);
    if (b.failed()) return failure;
    return within_tolerance(*a == *b, std::abs(*a - *b), std::fmax(std::abs(*a), std::abs(*b)), relative, absolute);
}

constexpr Native functions[] = {
    function<apply<arc_cosine>>("acos"),
    function<apply<area_cosine>>("acosh"),
    function<apply<turned<area_sine>>>("asin"),
    function<apply<area_sine>>("asinh"),
    function<apply<turned<area_tangent>, true>>("atan"),
    function<apply<area_tangent, true>>("atanh"),
    function<apply<cosine>>("cos"),
    function<apply<hyperbolic_cosine>>("cosh"),
    function<apply<exponential>>("exp"),
    function<is_close>("isclose", "a b * rel_tol abs_tol"),
    function<query<is_finite>>("isfinite"),
    function<query<has_infinity>>("isinf"),
    function<query<has_nan>>("isnan"),
    function<log_in_base>("log"),
    function<apply<common_logarithm, true>>("log10"),
    function<query<phase>>("phase"),
    function<query<polar>>("polar"),
    function<rectangular>("rect"),
    function<apply<turned<hyperbolic_sine>>>("sin"),
    function<apply<hyperbolic_sine>>("sinh"),
    function<apply<square_root>>("sqrt"),
    function<apply<turned<hyperbolic_tangent>>>("tan"),
    function<apply<hyperbolic_tangent>>("tanh"),
};

Status populate(Module* module) {
    add_real_constants(module);
    module->add("infj", Complex::make(0, HUGE_VAL));
    module->add("nanj", Complex::make(0, NAN));
    return success;
}

}  // namespace

extern constinit const ModuleSpec cmath_module = {"cmath", functions, populate};

}  // namespace longhand::modules
