// The type Decimal.
#include "objects/complex/complex.hpp"
#include "runtime/modules/numbers/full/decimal/operations.hpp"

namespace longhand::modules::decimals {

namespace {

using Given = NoneOr<Object*>;

template <auto operation>
Ref<> plain(Object* self) {
    return in_chosen<operation>({}, self);
}
template <auto operation>
Ref<> unary(Object* self, Given context) {
    return in_chosen<operation>(context, self);
}
template <auto operation>
Ref<> binary(Object* self, Object* other, Given context) {
    return in_chosen<operation>(context, self, other);
}

Ref<> multiply_and_add(Object* self, Object* other, Object* third, Given context) {
    return in_chosen<fused>(context, self, other, third);
}

template <class Operation>
Ref<> with_rounding(const Given& rounding, const Given& context, Operation operation) {
    const Ref<DecimalContext> chosen = chosen_context(context);
    if (!chosen) return failure;
    Work work = {chosen->rules};
    if (rounding && !binding::unwrap(read_rounding(*rounding), work.rounding)) return failure;
    return chosen->deliver(operation(work), work);
}

template <auto operation>
Ref<> integral(Decimal* self, Given rounding, Given context) {
    return with_rounding(rounding, context, [&](Work& work) { return operation(self->value, work); });
}

Ref<> quantize_like(Decimal* self, Object* given, Given rounding, Given context) {
    Number room;
    const Number* model = operand(given, room);
    return model == nullptr
               ? nullptr
               : with_rounding(rounding, context, [&](Work& work) { return quantize(self->value, *model, work); });
}

Ref<> round_to_places(Decimal* self, Optional<Object*> given) {
    if (!given) return to_int(self->value, Rounding::half_even);
    const Maybe<std::int64_t> places =
        is<LongObject>(*given) ? to_word(*given) : raise(TypeError, "optional arg must be an integer");
    if (places.failed()) return failure;
    const Number model = {LongObject::cached(1), -std::max(*places, -INT64_MAX)};
    return with_rounding({}, {}, [&](Work& work) { return quantize(self->value, model, work); });
}

bool is_operand(Object* value) { return is<LongObject>(value) || is<Decimal>(value); }

Ref<> operate(Operator operation, Object* left, Object* right) {
    Number rooms[2];
    const Number* first = try_operand(left, rooms[0]);
    const Number* second = try_operand(right, rooms[1]);
    if (first == nullptr || second == nullptr) return not_implemented();
    const Ref<DecimalContext> current = current_context();
    if (!current) return failure;
    Work work = {current->rules};
    switch (operation) {
    case Operator::Add: return current->deliver(add(*first, *second, work), work);
    case Operator::Subtract: return current->deliver(subtract(*first, *second, work), work);
    case Operator::Multiply: return current->deliver(multiply(*first, *second, work), work);
    case Operator::TrueDivide: return current->deliver(divide(*first, *second, work), work);
    case Operator::FloorDivide: return current->deliver(whole_quotient(*first, *second, work), work);
    case Operator::Modulo: return current->deliver(remainder(*first, *second, work), work);
    case Operator::Power: return current->deliver(power(*first, *second, work), work);
    default: return divide_with_remainder(current, left, right);
    }
}

template <bool is_reflected>
Ref<> raise_to(Object* self, Object* other, Given modulus) {
    if (!is_operand(other) || (modulus && !is_operand(*modulus))) return not_implemented();
    const Ref<DecimalContext> current = current_context();
    return current ? power_modulo(current, is_reflected ? other : self, is_reflected ? self : other, modulus) : nullptr;
}

Ref<> operate_alone(Object* self, Unary operation) {
    return operation == Unary::Negative   ? plain<minus>(self)
           : operation == Unary::Positive ? plain<plus>(self)
                                          : plain<absolute>(self);
}

Ref<Str> describe(Decimal* self) { return static_ref_cast<Str>(plain<written<false>>(self)); }
Ref<Str> represent(Decimal* self) {
    const Ref<Str> text = describe(self);
    return text ? format_text("Decimal('{}')", text) : nullptr;
}

template <Rounding rounding>
Ref<> whole(Decimal* self) {
    return to_int(self->value, rounding);
}
Maybe<bool> is_nonzero(Decimal* self) { return !self->value.is_zero(); }
std::int64_t adjusted(Decimal* self) { return self->value.adjusted(); }
Object* itself(Object* self) { return self; }
Object* deep_copy(Object* self, Object*) { return self; }
bool is_canonical(Object*) { return true; }
Ref<> imaginary_part(Object*) { return make<Decimal>(Number::special(Form::finite)); }
Ref<> reduce(Decimal* self) { return tuple_of(self->type(), tuple_of(Str::make(to_text(self->value)))); }
std::size_t size_in_bytes(Decimal* self) { return cell_size(self) + cell_size(self->value.coefficient); }

Ref<> to_complex_number(Decimal* self) {
    const Ref<> real = to_object(to_float(self));
    return real ? call(type_for(Complex::spec), {real}) : nullptr;
}

#define PLAIN(title, operation) method<plain<operation>>(title),
#define UNARY(title, ...) method<unary<__VA_ARGS__>>(title, "context"),
#define BINARY(title, ...) method<binary<__VA_ARGS__>>(title, "other context"),
#define DELEGATED_UNARY(title) UNARY(title, delegated<title, Number>)
#define DELEGATED_BINARY(title) BINARY(title, delegated<title, Number, Number>)
constexpr Native methods[] = {
    class_method<from_float>("from_float"), method<adjusted>("adjusted"), method<to_ratio>("as_integer_ratio"),
    method<to_parts>("as_tuple"), method<itself>("canonical"), method<itself>("conjugate"),
    method<multiply_and_add>("fma", "other third context"), method<is_canonical>("is_canonical"),
    method<quantize_like>("quantize", "exp rounding context"), method<radix>("radix"),
    method<integral<to_integral_quietly>>("to_integral", "rounding context"),
    method<integral<to_integral>>("to_integral_exact", "rounding context"),
    method<integral<to_integral_quietly>>("to_integral_value", "rounding context"),
    method<whole<Rounding::ceiling>>("__ceil__"), method<to_complex_number>("__complex__"), method<itself>("__copy__"),
    method<deep_copy>("__deepcopy__"), method<to_float>("__float__"), method<whole<Rounding::floor>>("__floor__"),
    method<format_decimal>("__format__"), method<whole<Rounding::down>>("__int__"), method<raise_to<false>>("__pow__"),
    method<reduce>("__reduce__"), method<round_to_places>("__round__"), method<raise_to<true>>("__rpow__"),
    method<size_in_bytes>("__sizeof__"), method<whole<Rounding::down>>("__trunc__"),
    // clang-format off
    LONGHAND_PLAIN_DECIMAL_OPERATIONS(PLAIN)
    LONGHAND_UNARY_DECIMAL_OPERATIONS(UNARY, DELEGATED_UNARY)
    LONGHAND_BINARY_DECIMAL_OPERATIONS(BINARY, DELEGATED_BINARY)
    // clang-format on
};
constexpr NativeProperty properties[] = {property<itself>("real"), property<imaginary_part>("imag")};

}  // namespace

constinit const TypeSpec Decimal::spec = {
    .name = "decimal.Decimal",
    .storage = storage_of<Decimal>,
    .flags = subclassable,
    .slots = {.create = constructor<new_decimal, "Decimal", "value context">,
              .repr = slot<represent>,
              .str = slot<describe>,
              .hash = slot<hash_decimal>,
              .compare = slot<compare_decimal>,
              .binary = operate,
              .unary = operate_alone,
              .binary_operators =
                  operator_set(Operator::Add, Operator::Subtract, Operator::Multiply, Operator::TrueDivide,
                               Operator::FloorDivide, Operator::Modulo, Operator::Power, Operator::Divmod),
              .unary_operators = operator_set(Unary::Negative, Unary::Positive, Unary::Absolute),
              .truth = slot<is_nonzero>},
    .methods = methods,
    .properties = properties,
    .doc = "A decimal floating-point number, made exactly from a str, an int, a float or a tuple of its parts.",
};

}  // namespace longhand::modules::decimals
