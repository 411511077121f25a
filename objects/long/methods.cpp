// The types `int` and `bool`.
#include "objects/bignum/numerals.hpp"
#include "objects/bytes/bytearray.hpp"
#include "objects/bytes/bytes.hpp"
#include "objects/core/conversions.hpp"
#include "objects/core/native.hpp"
#include "objects/core/numeric_text.hpp"
#include "objects/long/operations.hpp"
#include "objects/type/native_types.hpp"

namespace longhand::objects {

namespace {

Ref<LongObject> call_truncation(Object* method, Object* source) {
    if (!warn(DeprecationWarning, "The delegation of int() to __trunc__ is deprecated.")) return failure;
    const Ref<> result = call_special(method, source);
    if (!result) return failure;
    if (!has_index(result)) return raise(TypeError, "__trunc__ returned non-Integral (type {})", type_name(result));
    return to_index(result);
}

Ref<LongObject> convert(Object* source) {
    if (kinds::ints_and_bools.has(source->kind)) return static_cast<LongObject*>(source);
    if (source->kind == Kind::Float) return LongObject::from_double(static_cast<Float*>(source)->value);
    if (source->kind == Kind::Str) return long_from_text(source, 10);
    if (Object* method = find_special(source, Name::int_))
        return checked_conversion<LongObject>(call_special(method, source), "__int__");
    if (has_index(source)) return to_index(source);
    if (Object* method = find_special(source, Name::trunc_)) return call_truncation(method, source);
    if (NumericText::accepts(source)) return long_from_text(source, 10);
    return raise(TypeError, "int() argument must be a string, a bytes-like object or a real number, not '{}'",
                 display_name(source->type()));
}

Ref<LongObject> convert_in_base(Optional<Object*> source, Object* base_argument) {
    if (!source) return raise(TypeError, "int() missing string argument");
    const Maybe<std::int64_t> base = to_clamped_word(base_argument);
    if (base.failed()) return failure;
    if (*base < 0 || *base == 1 || *base > bignum::largest_base) {
        return raise(ValueError, "int() base must be >= 2 and <= 36, or 0");
    }
    if (!is<Str>(*source) && !is<Bytes>(*source) && !is<ByteArray>(*source))
        return raise(TypeError, "int() can't convert non-string with explicit base");
    return long_from_text(*source, static_cast<int>(*base));
}

bool is_int_itself(Type* type) { return type == LongObject::cached(0)->type(); }

Ref<LongObject> new_int(Type* type, Optional<Object*> source, Optional<Object*> base) {
    const Ref<LongObject> value = base     ? convert_in_base(source, *base)
                                  : source ? convert(*source)
                                           : LongObject::make(0);
    if (!value) return failure;
    if (is_int_itself(type)) return long_exact(value);
    if (type->native == &bool_spec) return raise(TypeError, "int.__new__(bool) is not safe, use bool.__new__()");
    const std::size_t bytes = value->fits_word() ? 0 : Magnitude(value).size_bytes();
    Ref<LongObject> instance = make_instance<LongObject>(type, bytes, value->word);
    instance->layout = value->layout;
    std::memcpy(instance->digits(), value->digits(), bytes);
    return instance;
}

Ref<Str> int_repr(LongObject* self) { return long_to_text(self, 10); }
Maybe<Hash> int_hash(LongObject* self) { return long_hash(self); }
Maybe<bool> int_truth(LongObject* self) { return !self->is_zero(); }

Ref<> int_compare(LongObject* self, Object* other, Compare comparison) {
    if (!is<LongObject>(other)) return not_implemented();
    return boolean(satisfies(comparison, long_compare(self, static_cast<LongObject*>(other)), 0));
}

Ref<> int_binary(Operator operation, Object* left, Object* right) {
    if (!is<LongObject>(left) || !is<LongObject>(right)) return not_implemented();
    return long_binary(operation, static_cast<LongObject*>(left), static_cast<LongObject*>(right));
}

Ref<> int_unary(LongObject* self, Unary operation) {
    switch (operation) {
    case Unary::Negative: return long_negate(self);
    case Unary::Positive: return long_exact(self);
    case Unary::Absolute: return long_absolute(self);
    default:
        if (self->kind == Kind::Bool && !warn(DeprecationWarning,
                                              "Bitwise inversion '~' on bool is deprecated. Use 'not' to negate a "
                                              "truth value, or ~int(x) to invert the bits."))
            return failure;
        return long_subtract(LongObject::cached(-1), self);
    }
}

Ref<> power(Object* base, Object* exponent, NoneOr<Object*> modulus) {
    if (!modulus) return int_binary(Operator::Power, base, exponent);
    if (!is<LongObject>(base) || !is<LongObject>(exponent) || !is<LongObject>(*modulus)) return not_implemented();
    return long_power_modulo(as<LongObject>(base), as<LongObject>(exponent), as<LongObject>(*modulus));
}

Ref<> reflected_power(Object* exponent, Object* base, NoneOr<Object*> modulus) {
    return power(base, exponent, modulus);
}

Ref<LongObject> round_int(LongObject* self, NoneOr<Object*> places) {
    const Maybe<std::int64_t> count = places ? to_clamped_word(*places) : 0;
    if (count.failed()) return failure;
    if (*count >= 0) return long_exact(self);
    if (word_magnitude(*count) > long_bit_length(self)) return LongObject::cached(0);
    const Ref<LongObject> unit = long_power(LongObject::cached(10), word_magnitude(*count));
    return long_multiply(long_divide_nearest(self, unit).get(), unit);
}

std::size_t bit_count(LongObject* self) {
    std::size_t count = 0;
    for (const Digit digit : Magnitude(self)) count += std::popcount(digit);
    return count;
}

Maybe<bool> is_little_endian(Optional<std::string_view> order) {
    if (!order || order == "big" || order == "little") return order == "little";
    return raise(ValueError, "byteorder must be either 'little' or 'big'");
}

Ref<> to_bytes(LongObject* self, Optional<std::int64_t> length, Optional<std::string_view> order,
               Optional<bool> is_signed) {
    const Maybe<bool> little = is_little_endian(order);
    if (little.failed()) return failure;
    if (length.value_or(1) < 0) return raise(ValueError, "length argument must be non-negative");
    return long_to_bytes(self, length.value_or(1), *little, is_signed.value_or(false));
}

Ref<> from_bytes(Type* type, Object* source, Optional<std::string_view> order, Optional<bool> is_signed) {
    const Maybe<bool> little = is_little_endian(order);
    if (little.failed()) return failure;
    Object* method = find_special(source, Name::bytes_);
    const Ref<> converted = method != nullptr ? call_special(method, source) : Ref(source);
    if (!converted) return failure;
    if (method != nullptr && !is<Bytes>(converted)) {
        return raise(TypeError, "__bytes__ returned non-bytes (type {})", type_name(converted));
    }
    if (is<Str>(converted)) return raise(TypeError, "cannot convert 'str' object to bytes");
    const Maybe<Text> bytes = collect_bytes(converted);
    if (bytes.failed()) return failure;
    Ref<LongObject> value = long_from_bytes(*bytes, *little, is_signed.value_or(false));
    return is_int_itself(type) ? Ref<>(value) : call(type, {value});
}

Ref<Str> format_int(LongObject* self, Str* specification) {
    return specification->size == 0 ? str(self) : long_format(self, specification);
}

Ref<Tuple> as_integer_ratio(LongObject* self) { return tuple_of(long_exact(self), 1); }
Ref<Tuple> new_arguments(LongObject* self) { return tuple_of(long_exact(self)); }
std::size_t size_in_bytes(LongObject* self) { return cell_size(self); }

template <auto value>
auto always(LongObject*) {
    return value;
}

constexpr Native methods[] = {
    method<long_bit_length>("bit_length"),
    method<bit_count>("bit_count"),
    method<to_bytes>("to_bytes", "length byteorder * signed"),
    class_method<from_bytes>("from_bytes", "bytes byteorder * signed"),
    method<as_integer_ratio>("as_integer_ratio"),
    method<always<true>>("is_integer"),
    method<long_exact>("conjugate"),
    method<long_exact>("__int__"),
    method<long_exact>("__index__"),
    method<long_exact>("__trunc__"),
    method<long_exact>("__floor__"),
    method<long_exact>("__ceil__"),
    method<long_to_double>("__float__"),
    method<round_int>("__round__"),
    method<power>("__pow__"),
    method<reflected_power>("__rpow__"),
    method<format_int>("__format__"),
    method<new_arguments>("__getnewargs__"),
    method<size_in_bytes>("__sizeof__"),
};

constexpr NativeProperty properties[] = {property<long_exact>("real"), property<always<0>>("imag"),
                                         property<long_exact>("numerator"), property<always<1>>("denominator")};

bool new_bool(Type*, Optional<bool> value) { return value.value_or(false); }
Ref<Str> bool_repr(LongObject* self) { return Str::make(self->is_zero() ? "False" : "True"); }

using enum Operator;

}  // namespace

constinit const TypeSpec LongObject::spec = {
    .name = "int",
    .storage = storage_of<LongObject>,
    .flags = subclassable | matches_self,
    .slots = {.create = constructor<new_int, "int", "x / base">,
              .repr = slot<int_repr>,
              .hash = slot<int_hash>,
              .compare = slot<int_compare>,
              .binary = int_binary,
              .unary = slot<int_unary>,
              .binary_operators = operator_set(Add, Subtract, Multiply, TrueDivide, FloorDivide, Modulo, Power,
                                               ShiftLeft, ShiftRight, And, Or, Xor, Divmod),
              .unary_operators = operator_set(Unary::Negative, Unary::Positive, Unary::Invert, Unary::Absolute),
              .truth = slot<int_truth>},
    .methods = methods,
    .properties = properties,
    .doc = "An integer of any size. int(x) converts a number or text, and int(text, base) reads another base.",
};

constinit const TypeSpec bool_spec = {
    .name = "bool",
    .base = &LongObject::spec,
    .storage = storage_of<LongObject>,
    .flags = matches_self,
    .slots = {.create = constructor<new_bool, "bool">, .repr = slot<bool_repr>},
    .doc = "True or False. bool(x) is the truth value of x.",
};

}  // namespace longhand::objects
