// The type `complex`.
#include "objects/complex/complex.hpp"
#include "objects/core/conversions.hpp"
#include "objects/core/native.hpp"
#include "objects/long/operations.hpp"

namespace longhand::objects {

Maybe<ComplexValue> to_complex(Object* object) {
    if (is_exactly<Complex>(object)) return static_cast<Complex*>(object)->value;
    if (Object* method = kinds::real_numbers.has(object->kind) ? nullptr : find_special(object, Name::complex_)) {
        const Ref<Complex> result = checked_conversion<Complex>(call_special(method, object), "__complex__");
        return result ? Maybe(result->value) : failure;
    }
    const Maybe<double> real = to_double(object);
    if (real.failed()) return failure;
    return ComplexValue(*real);
}

namespace {

bool has_imaginary_part(Object* object) { return find_special(object, Name::complex_) != nullptr; }

bool is_number(Object* object) {
    return has_index(object) || find_special(object, Name::float_) != nullptr || has_imaginary_part(object);
}

// real + imaginary * 1j, adding only the parts that are there, so that a negative zero survives.
Maybe<ComplexValue> convert(Object* real, Optional<Object*> imaginary) {
    if (is<Str>(real)) {
        if (imaginary) return raise(TypeError, "complex() can't take second arg if first is a string");
        return complex_from_text(static_cast<Str*>(real));
    }
    if (imaginary && is<Str>(*imaginary)) return raise(TypeError, "complex() second arg can't be a string");
    if (!is_number(real)) {
        return raise(TypeError, "complex() first argument must be a string or a number, not '{}'", type_name(real));
    }
    if (imaginary && !is_number(*imaginary)) {
        return raise(TypeError, "complex() second argument must be a number, not '{}'", type_name(*imaginary));
    }
    const Maybe<ComplexValue> first = to_complex(real);
    if (first.failed() || !imaginary) return first;
    const Maybe<ComplexValue> second = to_complex(*imaginary);
    if (second.failed()) return failure;
    return ComplexValue(first->real() - second->imag(),
                        has_imaginary_part(real) ? second->real() + first->imag() : second->real());
}

Ref<> new_complex(Type* type, Optional<Object*> real, Optional<Object*> imaginary) {
    if (real && !imaginary && is_exactly<Complex>(*real) && (*real)->type() == type) return *real;
    const Maybe<ComplexValue> value = convert(real.value_or(LongObject::cached(0)), imaginary);
    return value.failed() ? Ref<Complex>() : make_instance<Complex>(type, 0, *value);
}

Maybe<Hash> complex_hash(Complex* self) {
    constexpr std::uint64_t imaginary_weight = 1000003;
    const auto hash = static_cast<Hash>(hash_double(self->value.real(), self) +
                                        imaginary_weight * hash_double(self->value.imag(), self));
    return hash == -1 ? -2 : hash;
}

bool is_operand(Object* object) { return is<Float>(object) || is<LongObject>(object) || is<Complex>(object); }

Maybe<ComplexValue> operand_value(Object* operand) {
    if (is<Float>(operand)) return ComplexValue(static_cast<Float*>(operand)->value);
    if (!is<LongObject>(operand)) return static_cast<Complex*>(operand)->value;
    const Maybe<double> real = long_to_double(static_cast<LongObject*>(operand));
    return real.failed() ? Maybe<ComplexValue>(failure) : ComplexValue(*real);
}

Ref<> complex_compare(Complex* self, Object* other, Compare comparison) {
    if (!is_equality(comparison) || !is_operand(other)) return not_implemented();
    const ComplexValue value = self->value;
    const bool equal = is<LongObject>(other) ? value.imag() == 0 && !std::isnan(value.real()) &&
                                                   long_compare_double(as<LongObject>(other), value.real()) == 0
                                             : value == *operand_value(other);
    return boolean(equal == (comparison == Compare::Equal));
}

Ref<> complex_binary(Operator operation, Object* left, Object* right) {
    if (!is_operand(left) || !is_operand(right)) return not_implemented();
    const Maybe<ComplexValue> x = operand_value(left);
    const Maybe<ComplexValue> y = x.failed() ? x : operand_value(right);
    if (y.failed()) return failure;
    switch (operation) {
    case Operator::Add: return Complex::make(*x + *y);
    case Operator::Subtract: return Complex::make(*x - *y);
    case Operator::Multiply: return Complex::make(complex_product(*x, *y));
    case Operator::TrueDivide:
        if (*y == 0.0) return raise(ZeroDivisionError, "complex division by zero");
        return Complex::make(complex_quotient(*x, *y));
    default: return complex_power(*x, *y);
    }
}

Ref<Complex> exact(Complex* self) { return is_exactly<Complex>(self) ? Ref(self) : Complex::make(self->value); }

Ref<> complex_unary(Complex* self, Unary operation) {
    if (operation == Unary::Positive) return exact(self);
    if (operation == Unary::Negative) return Complex::make(-self->value);
    const double length = std::abs(self->value);
    if (std::isinf(length) && std::isfinite(self->value.real()) && std::isfinite(self->value.imag())) {
        return raise(OverflowError, "absolute value too large");
    }
    return Float::make(length);
}

Ref<> power(Complex* self, Object* exponent, NoneOr<Object*> modulus) {
    return modulus ? raise(ValueError, "complex modulo") : complex_binary(Operator::Power, self, exponent);
}

Maybe<bool> complex_truth(Complex* self) { return self->value != 0.0; }
Ref<Complex> conjugate(Complex* self) { return Complex::make(std::conj(self->value)); }
double real_part(Complex* self) { return self->value.real(); }
double imaginary_part(Complex* self) { return self->value.imag(); }
Ref<Tuple> new_arguments(Complex* self) { return tuple_of(self->value.real(), self->value.imag()); }

constexpr Native methods[] = {method<conjugate>("conjugate"), method<exact>("__complex__"), method<power>("__pow__"),
                              method<complex_format>("__format__"), method<new_arguments>("__getnewargs__")};
constexpr NativeProperty properties[] = {property<real_part>("real"), property<imaginary_part>("imag")};

using enum Operator;

}  // namespace

constinit const TypeSpec Complex::spec = {
    .name = "complex",
    .storage = storage_of<Complex>,
    .flags = subclassable,
    .slots = {.create = constructor<new_complex, "complex", "real imag">,
              .repr = slot<complex_repr>,
              .hash = slot<complex_hash>,
              .compare = slot<complex_compare>,
              .binary = complex_binary,
              .unary = slot<complex_unary>,
              .binary_operators = operator_set(Add, Subtract, Multiply, TrueDivide, Power),
              .unary_operators = operator_set(Unary::Negative, Unary::Positive, Unary::Absolute),
              .truth = slot<complex_truth>},
    .methods = methods,
    .properties = properties,
    .doc = "A pair of floats, real and imaginary. complex(text) reads one such as '1+2j'.",
};

}  // namespace longhand::objects
