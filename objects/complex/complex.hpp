// `complex`.
#pragma once

#include <complex>

#include "objects/core/make.hpp"

namespace longhand::objects {

using ComplexValue = std::complex<double>;

struct Complex : Object {
    static constexpr Kind own_kind = Kind::Complex;
    static const TypeSpec spec;

    explicit Complex(ComplexValue number) : value(number) {}
    static Ref<Complex> make(ComplexValue value) { return objects::make<Complex>(value); }
    static Ref<Complex> make(double real, double imaginary) { return make({real, imaginary}); }

    ComplexValue value;
};

// A complex, or the result of __complex__, __float__ or __index__.
Maybe<ComplexValue> to_complex(Object* object);

// Infinities and NaNs follow Python's plain formulas, not the rules of C++.
inline ComplexValue complex_product(ComplexValue left, ComplexValue right) {
    return {left.real() * right.real() - left.imag() * right.imag(),
            left.real() * right.imag() + left.imag() * right.real()};
}
ComplexValue complex_quotient(ComplexValue dividend, ComplexValue nonzero_divisor);
Ref<> complex_power(ComplexValue base, ComplexValue exponent);

// text.cpp
Maybe<ComplexValue> complex_from_text(Str* text);
Ref<Str> complex_repr(Complex* self);
Ref<Str> complex_format(Complex* self, Str* specification);

}  // namespace longhand::objects
