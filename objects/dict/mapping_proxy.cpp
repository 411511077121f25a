// A read-only view of a mapping, such as a class's __dict__.
#include "objects/core/native.hpp"
#include "objects/dict/dict.hpp"
#include "objects/list/list.hpp"

namespace longhand::objects {

namespace {

struct MappingProxy : Object {
    explicit MappingProxy(Object* shown) : mapping(shown) {}
    void visit(Visitor& visitor) { visitor(mapping); }

    Ref<> mapping;
};

Ref<> new_proxy(Type*, Object* mapping) {
    if (mapping->type()->slots.get_item != nullptr && !is<List>(mapping) && !is<Tuple>(mapping))
        return make_mapping_proxy(mapping);
    return raise(TypeError, "mappingproxy() argument must be a mapping, not {}", type_name(mapping));
}

// An operand's reflected method could keep what it is given, so a dict is shown to it only as a copy.
Ref<> unwrapped(Object* object) {
    if (object->type()->native != &mapping_proxy_spec) return object;
    Object* mapping = static_cast<MappingProxy*>(object)->mapping;
    return mapping->kind == Kind::Dict ? Ref<>(static_cast<Dict*>(mapping)->copy()) : Ref<>(mapping);
}

Ref<Str> proxy_repr(MappingProxy* self) { return format_text("mappingproxy({})", Repr{self->mapping}); }
Ref<Str> proxy_str(MappingProxy* self) { return str(self->mapping); }
Maybe<Hash> proxy_hash(MappingProxy* self) { return check_stack() ? hash(self->mapping) : failure; }
Ref<> proxy_compare(Object* self, Object* other, Compare comparison) {
    return compare(unwrapped(self).get(), other, comparison);
}
Maybe<std::int64_t> proxy_length(MappingProxy* self) { return check_stack() ? length(self->mapping) : failure; }
Ref<> proxy_get_item(MappingProxy* self, Object* key) { return check_stack() ? get_item(self->mapping, key) : nullptr; }
Maybe<bool> proxy_contains(MappingProxy* self, Object* key) {
    return check_stack() ? contains(self->mapping, key) : failure;
}
Ref<> proxy_iterate(MappingProxy* self) { return check_stack() ? iterate(self->mapping) : nullptr; }

Ref<> proxy_binary(Operator operation, Object* left, Object* right) {
    return check_stack() ? binary_operation(operation, unwrapped(left).get(), unwrapped(right).get()) : nullptr;
}

Ref<> proxy_in_place(Object*, Object*, Operator) {
    return raise(TypeError, "'|=' is not supported by mappingproxy; use '|' instead");
}

template <binding::Literal method>
Ref<> forward(MappingProxy* self, const Arguments& arguments) {
    const Ref<> bound = get_attribute(self->mapping, method.text);
    return bound ? call(bound, arguments) : nullptr;
}

constexpr Native methods[] = {method<forward<"get">>("get"),       method<forward<"keys">>("keys"),
                              method<forward<"values">>("values"), method<forward<"items">>("items"),
                              method<forward<"copy">>("copy"),     method<forward<"__reversed__">>("__reversed__")};

}  // namespace

Ref<> make_mapping_proxy(Object* mapping) {
    return make_instance<MappingProxy>(type_for(mapping_proxy_spec), 0, mapping);
}

constinit const TypeSpec mapping_proxy_spec = {
    .name = "mappingproxy",
    .storage = storage_of<MappingProxy>,
    .flags = subscriptable_class | matches_mapping,
    .slots = {.create = constructor<new_proxy, "mappingproxy", "mapping">,
              .repr = slot<proxy_repr>,
              .str = slot<proxy_str>,
              .hash = slot<proxy_hash>,
              .compare = proxy_compare,
              .binary = proxy_binary,
              .in_place = proxy_in_place,
              .binary_operators = operator_set(Operator::Or),
              .in_place_operators = operator_set(Operator::Or),
              .length = slot<proxy_length>,
              .get_item = slot<proxy_get_item>,
              .contains = slot<proxy_contains>,
              .iterate = slot<proxy_iterate>},
    .methods = methods,
};

}  // namespace longhand::objects
