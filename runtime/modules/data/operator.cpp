// `_operator`: the parts of `operator` that are called in inner loops.
#include "objects/core/native.hpp"
#include "objects/module/module.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

template <Operator operation>
Ref<> binary(Object* left, Object* right) {
    return binary_operation(operation, left, right);
}

template <Operator operation>
Ref<> in_place(Object* left, Object* right) {
    return in_place_operation(operation, left, right);
}

template <Compare comparison>
Ref<> compared(Object* left, Object* right) {
    return compare(left, right, comparison);
}

template <Unary operation>
Ref<> unary(Object* operand) {
    return unary_operation(operation, operand);
}

Ref<> exact_index(Object* operand) {
    Ref<LongObject> value = to_index(operand);
    return value && !is_exactly<LongObject>(value) ? long_binary(Operator::Add, value, LongObject::cached(0)) : value;
}

// itemgetter and attrgetter differ only in how they fetch.
struct Getter : Object {
    explicit Getter(Ref<Tuple> wanted) : keys(std::move(wanted)) {}
    void visit(Visitor& visitor) { visitor(keys); }

    Ref<Tuple> keys;
};

Ref<> new_item_getter(Type* type, Objects keys) {
    if (keys.empty()) return raise(TypeError, "{} expected 1 argument, got 0", type->short_name());
    return make_instance<Getter>(type, 0, Tuple::make(keys));
}

Ref<> new_attribute_getter(Type* type, Objects paths) {
    if (!std::ranges::all_of(paths, is<Str>)) return raise(TypeError, "attribute name must be a string");
    return new_item_getter(type, paths);
}

Ref<> follow_path(Object* start, Object* path) {
    Ref<> object = start;
    std::string_view rest = as<Str>(path)->view();
    if ((path->flags & interned) != 0 && rest.find('.') == rest.npos) return get_attribute(start, as<Str>(path));
    for (std::size_t dot = 0; object && dot != rest.npos; rest.remove_prefix(dot + 1)) {
        dot = rest.find('.');
        object = get_attribute(object, rest.substr(0, dot));
    }
    return object;
}

template <Ref<> (*fetch)(Object*, Object*)>
Ref<> call_getter(Getter* self, const Arguments& arguments) {
    if (arguments.keyword_names != nullptr) return raise(TypeError, "{}() takes no keyword arguments", type_name(self));
    if (arguments.count != 1)
        return raise(TypeError, "{} expected 1 argument, got {}", type_name(self), arguments.count);
    if (self->keys->size == 1) return fetch(arguments[0], self->keys->at(0));
    Ref<Tuple> values = Tuple::allocate(self->keys->size);
    for (std::size_t index = 0; index < values->size; ++index) {
        if (!(values->item(index) = fetch(arguments[0], self->keys->at(index)))) return failure;
    }
    return values;
}

Ref<Str> getter_repr(Getter* self) {
    if (self->keys->size == 1) return format_text("operator.{}({})", type_name(self), Repr{self->keys->at(0)});
    return format_text("operator.{}{}", type_name(self), Repr{self->keys});
}

Ref<Tuple> reduce_getter(Getter* self) { return tuple_of(self->type(), self->keys); }

constexpr Native getter_methods[] = {method<reduce_getter>("__reduce__")};

constexpr TypeSpec item_getter_spec = {
    .name = "operator.itemgetter",
    .storage = storage_of<Getter>,
    .slots = {.create = constructor<new_item_getter, "itemgetter">,
              .repr = slot<getter_repr>,
              .call = slot<call_getter<get_item>>},
    .methods = getter_methods,
};

constexpr TypeSpec attribute_getter_spec = {
    .name = "operator.attrgetter",
    .storage = storage_of<Getter>,
    .slots = {.create = constructor<new_attribute_getter, "attrgetter">,
              .repr = slot<getter_repr>,
              .call = slot<call_getter<follow_path>>},
    .methods = getter_methods,
};

constexpr Native functions[] = {
    function<binary<Operator::Add>>("add"),
    function<binary<Operator::Subtract>>("sub"),
    function<binary<Operator::Multiply>>("mul"),
    function<binary<Operator::MatrixMultiply>>("matmul"),
    function<binary<Operator::TrueDivide>>("truediv"),
    function<binary<Operator::FloorDivide>>("floordiv"),
    function<binary<Operator::Modulo>>("mod"),
    function<binary<Operator::Power>>("pow"),
    function<binary<Operator::ShiftLeft>>("lshift"),
    function<binary<Operator::ShiftRight>>("rshift"),
    function<binary<Operator::And>>("and_"),
    function<binary<Operator::Or>>("or_"),
    function<binary<Operator::Xor>>("xor"),
    function<in_place<Operator::Add>>("iadd"),
    function<in_place<Operator::Subtract>>("isub"),
    function<in_place<Operator::Multiply>>("imul"),
    function<in_place<Operator::MatrixMultiply>>("imatmul"),
    function<in_place<Operator::TrueDivide>>("itruediv"),
    function<in_place<Operator::FloorDivide>>("ifloordiv"),
    function<in_place<Operator::Modulo>>("imod"),
    function<in_place<Operator::Power>>("ipow"),
    function<in_place<Operator::ShiftLeft>>("ilshift"),
    function<in_place<Operator::ShiftRight>>("irshift"),
    function<in_place<Operator::And>>("iand"),
    function<in_place<Operator::Or>>("ior"),
    function<in_place<Operator::Xor>>("ixor"),
    function<compared<Compare::Less>>("lt"),
    function<compared<Compare::LessEqual>>("le"),
    function<compared<Compare::Equal>>("eq"),
    function<compared<Compare::NotEqual>>("ne"),
    function<compared<Compare::Greater>>("gt"),
    function<compared<Compare::GreaterEqual>>("ge"),
    function<unary<Unary::Negative>>("neg"),
    function<unary<Unary::Positive>>("pos"),
    function<unary<Unary::Invert>>("invert"),
    function<unary<Unary::Absolute>>("abs"),
    function<exact_index>("index"),
    function<is_true>("truth"),
    function<contains>("contains"),
    function<get_item>("getitem"),
};

Status populate(Module* module) {
    module->add_type(item_getter_spec);
    module->add_type(attribute_getter_spec);
    return success;
}

}  // namespace

extern constinit const ModuleSpec operator_module = {"_operator", functions, populate};

}  // namespace longhand::modules
