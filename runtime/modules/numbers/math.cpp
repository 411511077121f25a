// The `math` module: functions of real numbers.
#include "runtime/modules/numbers/math.hpp"

#include <cfloat>
#include <climits>
#include <cmath>
#include <numbers>

#include "objects/core/native.hpp"
#include "objects/long/operations.hpp"
#include "objects/platform/c_library.hpp"
#include "objects/platform/math.hpp"

namespace longhand::modules {

using namespace objects;

Maybe<bool> within_tolerance(bool equal, double distance, double size, Optional<double> relative,
                             Optional<double> absolute) {
    if (relative.value_or(0) < 0 || absolute.value_or(0) < 0)
        return raise(ValueError, "tolerances must be non-negative");
    if (equal || std::isinf(size)) return equal;
    return distance <= relative.value_or(1e-9) * size || distance <= absolute.value_or(0);
}

namespace {

Failure domain_error() { return raise(ValueError, "math domain error"); }
Failure range_error() { return raise(OverflowError, "math range error"); }

using Real = double (*)(double);

// What it means when a finite argument has an infinite result.
enum class Infinity { Pole, Overflow };

template <Real evaluate, Infinity infinity = Infinity::Pole>
Maybe<double> checked(double x) {
    const double result = evaluate(x);
    if (std::isfinite(result)) [[likely]]
        return result;
    if (std::isnan(result) && !std::isnan(x)) return domain_error();
    if (!std::isfinite(x)) return result;
    return infinity == Infinity::Overflow ? range_error() : domain_error();
}

template <Real evaluate>
Maybe<double> gamma_like(double x) {
    if (x <= 0 && std::isfinite(x) && x == std::floor(x)) return domain_error();
    return checked<evaluate, Infinity::Overflow>(x);
}

template <double (*evaluate)(double, double)>
Maybe<double> checked_pair(double x, double y) {
    const double result = evaluate(x, y);
    if (std::isnan(result) && !std::isnan(x) && !std::isnan(y)) return domain_error();
    return result;
}

Maybe<double> power(double x, double y) {
    const double result = platform::pow(x, y);
    if (std::isfinite(result) || !std::isfinite(x) || !std::isfinite(y)) return result;
    return std::isnan(result) || x == 0 ? domain_error() : range_error();
}

Maybe<double> fused_multiply_add(double x, double y, double z) {
    const double result = platform::fma(x, y, z);
    if (std::isnan(result) && !std::isnan(x) && !std::isnan(y) && !std::isnan(z))
        return raise(ValueError, "invalid operation in fma");
    if (std::isinf(result) && std::isfinite(x) && std::isfinite(y) && std::isfinite(z))
        return raise(OverflowError, "overflow in fma");
    return result;
}

// An int too large for a double still has a logarithm.
template <Real evaluate>
Maybe<double> logarithm(Object* argument) {
    if (LongObject* number = as<LongObject>(argument); number != nullptr && !number->fits_word()) {
        if (number->is_negative()) return domain_error();
        std::int64_t exponent = 0;
        double fraction = long_fraction(number, exponent);
        if (fraction == 1) fraction = 0.5, ++exponent;
        if (exponent > DBL_MAX_EXP) return evaluate(fraction) + evaluate(2) * static_cast<double>(exponent);
    }
    const Maybe<double> x = to_double(argument);
    return x.failed() ? x : checked<evaluate>(*x);
}

Ref<> log_in_base(Object* x, Optional<Object*> base) {
    const Maybe<double> numerator = logarithm<::log>(x);
    if (numerator.failed() || !base) return to_object(numerator);
    const Maybe<double> denominator = logarithm<::log>(*base);
    return denominator.failed() ? Ref<>() : float_binary(Operator::TrueDivide, *numerator, *denominator);
}

template <Real round, Name method_name>
Ref<> to_whole(Object* number) {
    if (is_exactly<LongObject>(number)) return number;
    if (number->kind != Kind::Float) {
        if (Object* method = find_special(number, method_name)) return call_special(method, number);
        if (method_name == Name::trunc_)
            return raise(TypeError, "type {} doesn't define __trunc__ method", type_name(number));
    }
    const Maybe<double> x = to_double(number);
    return x.failed() ? Ref<LongObject>() : LongObject::from_double(round(*x));
}

Ref<Tuple> fraction_and_exponent(double x) {
    int exponent = 0;
    const double fraction = std::isfinite(x) ? std::frexp(x, &exponent) : x;
    return tuple_of(fraction, exponent);
}

Ref<Tuple> fraction_and_whole(double x) {
    double whole = 0;
    const double fraction = std::modf(x, &whole);
    return tuple_of(std::copysign(fraction, x), whole);
}

Maybe<double> load_exponent(double x, Object* exponent) {
    if (!is<LongObject>(exponent)) return raise(TypeError, "Expected an int as second argument to ldexp.");
    const double result =
        std::ldexp(x, static_cast<int>(std::clamp<std::int64_t>(*to_clamped_word(exponent), INT_MIN, INT_MAX)));
    if (std::isinf(result) && std::isfinite(x)) return range_error();
    return result;
}

// The bits of a double that is not a NaN, as an integer that has the same order.
std::int64_t rank(double x) {
    const auto magnitude = std::bit_cast<std::int64_t>(std::fabs(x));
    return x < 0 ? -magnitude : magnitude;
}

Maybe<double> next_after(double x, double y, NoneOr<Object*> steps) {
    if (!steps) return std::nextafter(x, y);
    const Ref<LongObject> count = to_index(*steps);
    if (!count) return failure;
    if (count->is_negative()) return raise(ValueError, "steps must be a non-negative integer");
    if (count->is_zero() || std::isnan(x)) return x;
    const Magnitude moves(count);
    const bignum::SignedDoubleDigit distance = bignum::SignedDoubleDigit{rank(y)} - rank(x);
    if (std::isnan(y) || moves.size() > 1 || moves[0] >= (distance < 0 ? -distance : distance)) return y;
    const auto reached = static_cast<std::int64_t>(distance < 0 ? rank(x) - moves[0] : rank(x) + moves[0]);
    return std::copysign(std::bit_cast<double>(word_magnitude(reached)),
                         reached == 0 ? x : static_cast<double>(reached));
}

double unit_in_last_place(double x) {
    x = std::fabs(x);
    if (!std::isfinite(x)) return x;
    return x == DBL_MAX ? x - std::nextafter(x, 0) : std::nextafter(x, HUGE_VAL) - x;
}

Maybe<bool> is_close(double a, double b, Optional<double> relative, Optional<double> absolute) {
    return within_tolerance(a == b, std::fabs(a - b), std::max(std::fabs(a), std::fabs(b)), relative, absolute);
}

bool is_finite(double x) { return std::isfinite(x); }
bool is_infinite(double x) { return std::isinf(x); }
bool is_nan(double x) { return std::isnan(x); }
double degrees(double x) { return x * (180 / std::numbers::pi); }
double radians(double x) { return x * (std::numbers::pi / 180); }

constexpr Native functions[] = {
    function<checked<::acos>>("acos").with(Shortcut::Mathematical),
    function<checked<::acosh>>("acosh"),
    function<checked<::asin>>("asin").with(Shortcut::Mathematical),
    function<checked<::asinh>>("asinh"),
    function<checked<::atan>>("atan").with(Shortcut::Mathematical),
    function<checked_pair<::atan2>>("atan2").with(Shortcut::Mathematical),
    function<checked<::atanh>>("atanh"),
    function<checked<::cbrt>>("cbrt"),
    function<to_whole<::ceil, Name::ceil_>>("ceil").with(Shortcut::Mathematical),
    function<checked_pair<::copysign>>("copysign"),
    function<checked<platform::cos>>("cos").with(Shortcut::Mathematical),
    function<checked<::cosh, Infinity::Overflow>>("cosh"),
    function<degrees>("degrees"),
    function<checked<::erf>>("erf"),
    function<checked<::erfc>>("erfc"),
    function<checked<::exp, Infinity::Overflow>>("exp").with(Shortcut::Mathematical),
    function<checked<::exp2, Infinity::Overflow>>("exp2"),
    function<checked<::expm1, Infinity::Overflow>>("expm1"),
    function<checked<::fabs>>("fabs").with(Shortcut::Mathematical),
    function<to_whole<::floor, Name::floor_>>("floor").with(Shortcut::Mathematical),
    function<fused_multiply_add>("fma"),
    function<checked_pair<::fmod>>("fmod"),
    function<fraction_and_exponent>("frexp"),
    function<gamma_like<platform::tgamma>>("gamma"),
    function<is_close>("isclose", "a b * rel_tol abs_tol"),
    function<is_finite>("isfinite"),
    function<is_infinite>("isinf"),
    function<is_nan>("isnan"),
    function<load_exponent>("ldexp"),
    function<gamma_like<platform::log_gamma>>("lgamma"),
    function<log_in_base>("log").with(Shortcut::Mathematical),
    function<logarithm<::log10>>("log10"),
    function<checked<::log1p>>("log1p"),
    function<logarithm<::log2>>("log2"),
    function<fraction_and_whole>("modf"),
    function<next_after>("nextafter", "x y / * steps"),
    function<power>("pow"),
    function<radians>("radians"),
    function<checked_pair<::remainder>>("remainder"),
    function<checked<platform::sin>>("sin").with(Shortcut::Mathematical),
    function<checked<::sinh, Infinity::Overflow>>("sinh"),
    function<checked<::sqrt>>("sqrt").with(Shortcut::SquareRoot),
    function<checked<platform::tan>>("tan").with(Shortcut::Mathematical),
    function<checked<::tanh>>("tanh").with(Shortcut::Mathematical),
    function<to_whole<::trunc, Name::trunc_>>("trunc"),
    function<unit_in_last_place>("ulp"),
};

Status populate(Module* module) {
    module->add_functions(math_integer_functions());
    module->add_functions(math_sum_functions());
    add_real_constants(module);
    return success;
}

}  // namespace

void add_real_constants(Module* module) {
    module->add("pi", Float::make(std::numbers::pi));
    module->add("tau", Float::make(2 * std::numbers::pi));
    module->add("e", Float::make(std::numbers::e));
    module->add("inf", Float::make(HUGE_VAL));
    module->add("nan", Float::make(NAN));
}

extern constinit const ModuleSpec math_module = {"math", functions, populate};

}  // namespace longhand::modules
