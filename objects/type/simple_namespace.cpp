#include "objects/type/simple_namespace.hpp"

#include "objects/core/native.hpp"
#include "objects/dict/dict.hpp"
#include "objects/type/attributes.hpp"

namespace longhand::objects {

namespace {

Status initialize(SimpleNamespace* self, Optional<Object*> contents, Keywords keywords) {
    const Ref<Dict> given = Dict::make();
    if ((contents && !given->update(*contents)) || !given->update(keywords.to_dict().get())) return failure;
    std::size_t position = 0;
    while (Dict::Entry* entry = given->next_entry(position)) {
        if (!is<Str>(entry->key)) return raise(TypeError, "keywords must be strings");
        set_own_attribute(self, intern(as<Str>(entry->key)).get(), entry->value);
    }
    return success;
}

Ref<Str> represent(SimpleNamespace* self) {
    Text text(is_exactly<SimpleNamespace>(self) ? "namespace" : type_name(self));
    const ReprGuard guard(self);
    if (guard.nested()) return Str::make(text += "(...)");
    const Ref<Dict> attributes = own_dictionary(self)->copy();
    const char* separator = "";
    text += '(';
    std::size_t position = 0;
    while (Dict::Entry* entry = attributes->next_entry(position)) {
        if (!is<Str>(entry->key) || as<Str>(entry->key)->size == 0) continue;
        ((text += std::exchange(separator, ", ")) += as<Str>(entry->key)->view()) += '=';
        if (!Piece(Repr{entry->value}).append_to(text)) return failure;
    }
    return Str::make(text += ')');
}

Ref<> compare_namespaces(SimpleNamespace* self, Object* other, Compare comparison) {
    if (!is<SimpleNamespace>(other) || !is_equality(comparison)) return not_implemented();
    return compare(Ref(own_dictionary(self)).get(), Ref(own_dictionary(other)).get(), comparison);
}

Ref<Tuple> reduce(SimpleNamespace* self) { return tuple_of(self->type(), context().empty_tuple, own_dictionary(self)); }

Ref<> replace(SimpleNamespace* self, Keywords changes) {
    Ref<> copy = call(self->type(), {});
    if (!copy) return failure;
    if (!is<SimpleNamespace>(copy)) return raise(TypeError, "expected a SimpleNamespace, not {}", type_name(copy));
    return initialize(as<SimpleNamespace>(copy), own_dictionary(self), changes) ? copy : nullptr;
}

constexpr Native methods[] = {method<reduce>("__reduce__"), method<replace>("__replace__")};

}  // namespace

constinit const TypeSpec SimpleNamespace::spec = {
    .name = "types.SimpleNamespace",
    .storage = storage_of<SimpleNamespace>,
    .flags = subclassable | has_dictionary,
    .slots = {.create = create_blank<SimpleNamespace>,
              .initialize = initializer<initialize, "SimpleNamespace">,
              .repr = slot<represent>,
              .hash = unhashable,
              .compare = slot<compare_namespaces>},
    .methods = methods,
    .doc = "An object that holds whatever attributes it is given.",
};

}  // namespace longhand::objects
