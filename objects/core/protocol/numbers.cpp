// Operators, and conversions to numbers.
#include "objects/core/conversions.hpp"
#include "objects/core/native.hpp"
#include "objects/dict/dict.hpp"
#include "objects/list/list.hpp"
#include "objects/type/native_types.hpp"

namespace longhand::objects {

namespace {

bool has_slot(const Type* type, Operator operation) {
    return (type->slots.binary_operators & operator_set(operation)) != 0;
}

Ref<> ask_by_name(Object* self, Object* other, Operator operation, Role role) {
    Object* method = find_special(self, method_name(operation, role));
    return method != nullptr ? call_special(method, self, {other}) : Ref(not_implemented());
}

Ref<> ask_left(Operator operation, Object* left, Object* right) {
    if (left->type()->has(overrides_operators)) return ask_by_name(left, right, operation, Role::Forward);
    return has_slot(left->type(), operation) ? left->type()->slots.binary(operation, left, right)
                                             : Ref(not_implemented());
}

Ref<> ask_right(Operator operation, Object* left, Object* right) {
    if (right->type()->has(overrides_operators)) return ask_by_name(right, left, operation, Role::Reflected);
    return has_slot(right->type(), operation) ? right->type()->slots.binary(operation, left, right)
                                              : Ref(not_implemented());
}

bool is_sequence(Object* object) {
    return has_slot(object->type(), Operator::Multiply) && object->type()->native->slots.length != nullptr;
}

Failure unsupported(Operator operation, Object* left, Object* right, bool in_place) {
    const std::string_view first = display_name(left->type());
    const std::string_view second = display_name(right->type());
    if (operation == Operator::Add && (is<Str>(left) || is<List>(left) || is<Tuple>(left))) {
        const char* base = left->type()->native->name;
        return raise(TypeError, "can only concatenate {} (not \"{}\") to {}", base, second, base);
    }
    if (operation == Operator::Add && is_sequence(left))
        return raise(TypeError, "can't concat {} to {}", second, first);
    if (operation == Operator::Multiply && (is_sequence(left) || is_sequence(right))) {
        return raise(TypeError, "can't multiply sequence by non-int of type '{}'", is_sequence(left) ? second : first);
    }
    const char* suffix = in_place ? "=" : operation == Operator::Power ? " or pow()" : "";
    return raise(TypeError, "unsupported operand type(s) for {}{}: '{}' and '{}'", spelling(operation), suffix, first,
                 second);
}

bool right_goes_first(Operator operation, Object* left, Object* right) {
    if (left->type() == right->type()) return false;
    // Of the built-in types, only those derived from dict have operators that differ from their base's.
    if (!right->type()->has(overrides_operators)) return left->kind == Kind::Dict && is<Dict>(right);
    // A sequence's + and * are tried only after the other operand's own methods.
    if ((operation == Operator::Add || operation == Operator::Multiply) && is_sequence(left) &&
        !left->type()->has(overrides_operators))
        return true;
    const Name reflected = method_name(operation, Role::Reflected);
    return is_subtype(right->type(), left->type()) && find_special(right, reflected) != find_special(left, reflected);
}

Ref<> reflected_operation(Operator operation, Object* left, Object* right, bool in_place) {
    if (left->type() != right->type()) {
        Ref<> result = ask_right(operation, left, right);
        if (result != not_implemented()) return result;
    }
    return unsupported(operation, left, right, in_place);
}

Ref<> operate(Operator operation, Object* left, Object* right, bool in_place) {
    const bool right_first = right_goes_first(operation, left, right);
    if (right_first) {
        Ref<> result = ask_right(operation, left, right);
        if (result != not_implemented()) return result;
    }
    Ref<> result = ask_left(operation, left, right);
    if (result != not_implemented()) return result;
    return right_first ? unsupported(operation, left, right, in_place)
                       : reflected_operation(operation, left, right, in_place);
}

}  // namespace

Ref<> resume_operation(Operator operation, Object* left, Object* right, bool in_place) {
    if (kinds::real_numbers.has(left->kind)) return unsupported(operation, left, right, in_place);
    if (in_place && find_special(left, method_name(operation, Role::InPlace)) != nullptr)
        return operate(operation, left, right, true);
    return reflected_operation(operation, left, right, in_place);
}

Ref<> binary_operation(Operator operation, Object* left, Object* right) {
    return operate(operation, left, right, false);
}

Ref<> in_place_operation(Operator operation, Object* left, Object* right) {
    const Type* type = left->type();
    if (type->has(overrides_operators) || (type->slots.in_place_operators & operator_set(operation)) != 0) {
        Ref<> result = type->has(overrides_operators) ? ask_by_name(left, right, operation, Role::InPlace)
                                                      : type->slots.in_place(left, right, operation);
        if (result != not_implemented()) return result;
    }
    return operate(operation, left, right, true);
}

Ref<> unary_operation(Unary operation, Object* operand) {
    const Slots& slots = operand->type()->slots;
    if ((slots.unary_operators & operator_set(operation)) != 0) return slots.unary(operand, operation);
    static constexpr const char* titles[] = {"unary -", "unary +", "unary ~", "abs()"};
    return raise(TypeError, "bad operand type for {}: '{}'", titles[static_cast<int>(operation)],
                 display_name(operand->type()));
}

bool has_index(Object* object) { return is<LongObject>(object) || find_special(object, Name::index_) != nullptr; }

Ref<LongObject> to_index(Object* object) {
    if (is<LongObject>(object)) return static_cast<LongObject*>(object);
    Object* method = find_special(object, Name::index_);
    if (method == nullptr)
        return raise(TypeError, "'{}' object cannot be interpreted as an integer", display_name(object->type()));
    return checked_conversion<LongObject>(call_special(method, object), "__index__");
}

Maybe<std::int64_t> to_word(Object* object, ErrorKind overflow) {
    const Ref<LongObject> number = to_index(object);
    if (!number) return failure;
    if (number->fits_word()) return number->word;
    return raise(overflow, "cannot fit '{}' into an index-sized integer", type_name(object));
}

Maybe<std::int64_t> to_clamped_word(Object* object) {
    const Ref<LongObject> number = to_index(object);
    if (!number) return failure;
    return number->fits_word() ? number->word : number->is_negative() ? INT64_MIN : INT64_MAX;
}

Maybe<double> to_double(Object* object) {
    if (is<Float>(object)) return static_cast<Float*>(object)->value;
    if (object->kind == Kind::Int) return static_cast<double>(static_cast<LongObject*>(object)->word);
    if (kinds::ints_and_bools.has(object->kind)) return long_to_double(static_cast<LongObject*>(object));
    if (Object* method = find_special(object, Name::float_)) {
        const Ref<Float> result = checked_conversion<Float>(call_special(method, object), "__float__", object);
        return result ? Maybe<double>(result->value) : failure;
    }
    if (!has_index(object)) return raise(TypeError, "must be real number, not {}", display_name(object->type()));
    const Ref<LongObject> number = to_index(object);
    return number ? long_to_double(number) : failure;
}

}  // namespace longhand::objects
