#include "objects/complex/complex.hpp"
#include "objects/exceptions/errors.hpp"
#include "objects/platform/math.hpp"

namespace longhand::objects {

// Smith's method: dividing through by the divisor's larger part keeps the intermediate values in range.
ComplexValue complex_quotient(ComplexValue dividend, ComplexValue nonzero_divisor) {
    const double a = dividend.real(), b = dividend.imag();
    const double c = nonzero_divisor.real(), d = nonzero_divisor.imag();
    if (std::fabs(c) >= std::fabs(d)) {
        const double ratio = d / c;
        return ComplexValue(a + b * ratio, b - a * ratio) / (c + d * ratio);
    }
    const double ratio = c / d;
    return ComplexValue(a * ratio + b, b * ratio - a) / (c * ratio + d);
}

namespace {

ComplexValue whole_power(ComplexValue base, unsigned exponent) {
    ComplexValue result = 1;
    for (; exponent != 0; exponent /= 2, base = complex_product(base, base)) {
        if (exponent % 2 != 0) result = complex_product(result, base);
    }
    return result;
}

ComplexValue polar_power(ComplexValue base, ComplexValue exponent) {
    const double radius = std::abs(base);
    double length = platform::pow(radius, exponent.real());
    double angle = std::arg(base) * exponent.real();
    if (exponent.imag() != 0) {
        length /= std::exp(std::arg(base) * exponent.imag());
        angle += exponent.imag() * std::log(radius);
    }
    return {length * platform::cos(angle), length * platform::sin(angle)};
}

}  // namespace

Ref<> complex_power(ComplexValue base, ComplexValue exponent) {
    constexpr double most_multiplications = 100;  // Up to here repeated products are the more accurate.
    const auto undefined = [] { return raise(ZeroDivisionError, "0.0 to a negative or complex power"); };
    const double count = std::fabs(exponent.real());
    ComplexValue result;
    if (exponent.imag() == 0 && count == std::floor(count) && count <= most_multiplications) {
        result = whole_power(base, static_cast<unsigned>(count));
        if (exponent.real() < 0 && result == 0.0) return undefined();
        if (exponent.real() < 0) result = complex_quotient(1, result);
    } else if (base != 0.0) {
        result = polar_power(base, exponent);
    } else if (exponent.imag() != 0 || exponent.real() < 0) {
        return undefined();
    }
    if (std::isinf(result.real()) || std::isinf(result.imag())) return raise(OverflowError, "complex exponentiation");
    return Complex::make(result);
}

}  // namespace longhand::objects
