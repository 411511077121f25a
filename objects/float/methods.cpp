// The type `float`.
#include <bit>
#include <cfloat>
#include <cmath>

#include "objects/core/conversions.hpp"
#include "objects/core/native.hpp"
#include "objects/core/numeric_text.hpp"
#include "objects/float/text.hpp"
#include "objects/long/operations.hpp"
#include "objects/type/native_types.hpp"

namespace longhand::objects {

namespace {

Maybe<double> convert(Object* source) {
    if (kinds::real_numbers.has(source->kind)) return to_double(source);
    if (source->kind != Kind::Str) {
        if (Object* method = is<Float>(source) ? find_special(source, Name::float_) : nullptr) {
            const Ref<Float> result = checked_conversion<Float>(call_special(method, source), "__float__", source);
            return result ? Maybe<double>(result->value) : failure;
        }
        if (find_special(source, Name::float_) != nullptr || has_index(source)) return to_double(source);
        if (!NumericText::accepts(source)) {
            return raise(TypeError, "float() argument must be a string or a real number, not '{}'",
                         display_name(source->type()));
        }
    }
    const Text text = NumericText(source).compacted();
    std::string_view rest = text;
    const std::optional<double> value = take_double(rest);
    if (!value || !rest.empty()) return raise(ValueError, "could not convert string to float: {}", Repr{source});
    return *value;
}

Ref<> new_float(Type* type, Optional<Object*> source) {
    const bool exact = !type->has(defined_in_python);
    if (exact && source && (*source)->kind == Kind::Float) return *source;
    const Maybe<double> value = source ? convert(*source) : 0.0;
    if (value.failed()) return failure;
    return exact ? Float::make(*value) : make_instance<Float>(type, 0, *value);
}

Ref<Str> float_repr(Float* self) { return double_repr(self->value); }
Maybe<Hash> float_hash(Float* self) { return hash_double(self->value, self); }
Maybe<bool> float_truth(Float* self) { return self->value != 0; }
bool is_real(Object* object) { return is<Float>(object) || is<LongObject>(object); }

Ref<> float_compare(Float* self, Object* other, Compare comparison) {
    if (!is_real(other)) return not_implemented();
    const Float* number = as<Float>(other);
    if (std::isnan(self->value) || (number != nullptr && std::isnan(number->value))) {
        return boolean(comparison == Compare::NotEqual);
    }
    if (number != nullptr) return boolean(satisfies(comparison, self->value, number->value));
    return boolean(satisfies(comparison, 0, long_compare_double(static_cast<LongObject*>(other), self->value)));
}

Maybe<double> operand_value(Object* real) {
    return is<Float>(real) ? static_cast<Float*>(real)->value : long_to_double(static_cast<LongObject*>(real));
}

Ref<> float_operator(Operator operation, Object* left, Object* right) {
    if (!is_real(left) || !is_real(right)) return not_implemented();
    const Maybe<double> x = operand_value(left);
    const Maybe<double> y = x.failed() ? x : operand_value(right);
    return y.failed() ? Ref<>() : float_binary(operation, *x, *y);
}

Ref<Float> exact(Float* self) { return self->kind == Kind::Float ? Ref(self) : Float::make(self->value); }

Ref<> float_unary(Float* self, Unary operation) {
    if (operation == Unary::Positive) return exact(self);
    return Float::make(operation == Unary::Negative ? -self->value : std::fabs(self->value));
}

Ref<> power(Float* self, Object* exponent, NoneOr<Object*> modulus) {
    if (modulus) return raise(TypeError, "pow() 3rd argument not allowed unless all arguments are integers");
    return float_operator(Operator::Power, self, exponent);
}

// Rounding goes through decimal text, which is exact: round(2.675, 2) sees that the double is below 2.675.
Ref<> round_float(Float* self, NoneOr<Object*> places) {
    if (!places) return LongObject::from_double(round_half_even(self->value));
    const Maybe<std::int64_t> count = to_clamped_word(*places);
    if (count.failed()) return failure;
    constexpr int last_significant_place = 323;
    if (!std::isfinite(self->value) || *count > last_significant_place) return exact(self);
    if (*count < -DBL_MAX_10_EXP) return Float::make(0 * self->value);
    if (*count >= 0) {
        const Text text = magnitude_text(self->value, {'f', static_cast<int>(*count)});
        std::string_view view = text;
        return Float::make(std::copysign(*take_double(view), self->value));
    }
    // The fraction can only break a tie, and a half stands in for it.
    const double magnitude = std::fabs(self->value);
    const Ref<LongObject> halves =
        long_add(LongObject::from_double(magnitude).get(), LongObject::from_double(std::ceil(magnitude)).get());
    const Ref<LongObject> unit = long_power(LongObject::cached(10), word_magnitude(*count));
    const Ref<LongObject> units = long_divide_nearest(halves, long_shift_left(unit, 1).get());
    const Maybe<double> result = long_to_double(long_multiply(units, unit).get());
    if (!result.failed()) return Float::make(std::copysign(*result, self->value));
    catch_exception(OverflowError);
    return raise(OverflowError, "rounded value too large to represent");
}

Ref<Tuple> as_integer_ratio(Float* self) {
    if (std::isinf(self->value)) return raise(OverflowError, "cannot convert Infinity to integer ratio");
    if (std::isnan(self->value)) return raise(ValueError, "cannot convert NaN to integer ratio");
    double numerator = self->value;
    std::uint64_t doublings = 0;
    for (; numerator != std::floor(numerator); numerator *= 2) ++doublings;
    return tuple_of(LongObject::from_double(numerator), long_shift_left(LongObject::cached(1), doublings));
}

Ref<Str> format_float(Float* self, Str* specification) {
    if (specification->size == 0) return str(self);
    const Maybe<FormatSpec> spec = parse_format_spec(specification, self);
    if (spec.failed()) return failure;
    if (spec->type != 0 && std::u32string_view(U"eEfFgGn%").find(spec->type) == std::u32string_view::npos) {
        return unknown_format_code(*spec, self);
    }
    return format_double(self->value, *spec);
}

Ref<> from_hexadecimal(Type* type, std::string_view text) {
    Ref<> value = to_object(double_from_hexadecimal(text));
    return value && type->has(defined_in_python) ? call(type, {value}) : value;
}

Ref<Str> hexadecimal(Float* self) { return double_to_hexadecimal(self->value); }
bool is_integer(Float* self) { return std::isfinite(self->value) && self->value == std::floor(self->value); }
Ref<LongObject> truncated(Float* self) { return LongObject::from_double(self->value); }
Ref<LongObject> floor_of(Float* self) { return LongObject::from_double(std::floor(self->value)); }
Ref<LongObject> ceiling_of(Float* self) { return LongObject::from_double(std::ceil(self->value)); }
Ref<Tuple> new_arguments(Float* self) { return tuple_of(self->value); }
double imaginary_part(Float*) { return 0; }

Ref<Str> storage_format(Type*, std::string_view name) {
    if (name != "double" && name != "float")
        return raise(ValueError, "__getformat__() argument 1 must be 'double' or 'float'");
    return Str::make(std::endian::native == std::endian::little ? "IEEE, little-endian" : "IEEE, big-endian");
}

constexpr Native methods[] = {
    method<as_integer_ratio>("as_integer_ratio"),
    method<is_integer>("is_integer"),
    method<hexadecimal>("hex"),
    class_method<from_hexadecimal>("fromhex"),
    class_method<storage_format>("__getformat__"),
    method<exact>("conjugate"),
    method<exact>("__float__"),
    method<truncated>("__int__"),
    method<truncated>("__trunc__"),
    method<floor_of>("__floor__"),
    method<ceiling_of>("__ceil__"),
    method<round_float>("__round__"),
    method<power>("__pow__"),
    method<format_float>("__format__"),
    method<new_arguments>("__getnewargs__"),
};

constexpr NativeProperty properties[] = {property<exact>("real"), property<imaginary_part>("imag")};

using enum Operator;

}  // namespace

constinit const TypeSpec Float::spec = {
    .name = "float",
    .storage = storage_of<Float>,
    .flags = subclassable | matches_self,
    .slots = {.create = constructor<new_float, "float">,
              .repr = slot<float_repr>,
              .hash = slot<float_hash>,
              .compare = slot<float_compare>,
              .binary = float_operator,
              .unary = slot<float_unary>,
              .binary_operators = operator_set(Add, Subtract, Multiply, TrueDivide, FloorDivide, Modulo, Power, Divmod),
              .unary_operators = operator_set(Unary::Negative, Unary::Positive, Unary::Absolute),
              .truth = slot<float_truth>},
    .methods = methods,
    .properties = properties,
    .doc = "A double-precision floating-point number. float(x) converts a number or text.",
};

}  // namespace longhand::objects
