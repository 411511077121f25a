// The descriptor for a field of a named tuple.
#include "objects/core/native.hpp"
#include "objects/type/descriptors.hpp"

namespace longhand::objects {

namespace {

Ref<> new_field(Type* type, std::int64_t index, Object* description) {
    Ref<> self = make_instance<TupleField>(type, 0, index);
    return set_attribute(self, name(Name::doc_), description) ? self : nullptr;
}

Ref<Tuple> reduce_field(TupleField* self) {
    return tuple_of(self->type(), tuple_of(self->index, get_attribute(self, name(Name::doc_))));
}

Ref<Str> field_repr(TupleField* self) {
    const Ref<> description = get_attribute(self, name(Name::doc_));
    return description ? format_text("_tuplegetter({}, {})", self->index, Repr{description}) : nullptr;
}

Ref<> read_field(TupleField* self, Object* instance, Type*) {
    if (instance == nullptr) return self;
    Tuple* tuple = as<Tuple>(instance);
    if (tuple == nullptr)
        return raise(TypeError, "a tuple's field doesn't apply to a '{}' object", type_name(instance));
    return self->index < tuple->size ? Ref<>(tuple->at(self->index)) : raise(IndexError, "tuple index out of range");
}

Status write_field(TupleField*, Object*, Object* value) {
    return raise(AttributeError, "can't {} attribute", value != nullptr ? "set" : "delete");
}

constexpr Native field_methods[] = {method<reduce_field>("__reduce__")};

}  // namespace

constinit const TypeSpec TupleField::spec = {
    .name = "collections._tuplegetter",
    .storage = storage_of<TupleField>,
    .flags = has_dictionary,
    .slots = {.create = constructor<new_field, "_tuplegetter">,
              .repr = slot<field_repr>,
              .descriptor_get = slot<read_field>,
              .descriptor_set = slot<write_field>},
    .methods = field_methods,
};

}  // namespace longhand::objects
