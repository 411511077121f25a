// `_weakref`: proxies, and the functions that go with objects/memory/weak_reference.hpp.
#include "objects/core/native.hpp"
#include "objects/list/list.hpp"
#include "objects/memory/weak_reference.hpp"
#include "objects/module/module.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

// A proxy is a WeakReference of another type, so it takes its place in the same chain.
extern const TypeSpec proxy_spec, callable_proxy_spec;

bool is_proxy(const Object* object) {
    return object->type()->native == &proxy_spec || object->type()->native == &callable_proxy_spec;
}

Ref<> unwrap(Object* object) {
    if (!is_proxy(object)) return object;
    Object* target = static_cast<WeakReference*>(object)->target();
    return target != nullptr ? Ref(target) : raise(ReferenceError, "weakly-referenced object no longer exists");
}

// A slot that applies an operation of the protocol to the referent.
template <auto operation, class... Rest>
auto forward(Object* self, Rest... rest) -> decltype(operation(self, rest...)) {
    const Ref<> target = unwrap(self);
    if (!target) return failure;
    return operation(target, rest...);
}

template <Ref<> (*apply)(Operator, Object*, Object*)>
Ref<> combine(Operator operation, Object* left, Object* right) {
    const Ref<> first = unwrap(left);
    const Ref<> second = first ? unwrap(right) : nullptr;
    return second ? apply(operation, first, second) : nullptr;
}

Ref<> update(Object* self, Object* other, Operator operation) {
    return combine<in_place_operation>(operation, self, other);
}

Ref<> compare_targets(Object* target, Object* other, Compare comparison) {
    const Ref<> second = unwrap(other);
    return second ? compare(target, second, comparison) : nullptr;
}

Ref<> apply_unary(Object* target, Unary operation) { return unary_operation(operation, target); }
Ref<> call_target(Object* target, const Arguments& arguments) { return call(target, arguments); }
Ref<> call_proxy(Object* self, const Arguments& arguments) {
    return forward<call_target, const Arguments&>(self, arguments);
}
Ref<> read_attribute(Object* target, Str* key) { return get_attribute(target, key); }
Status write_attribute(Object* target, Str* key, Object* value) { return set_attribute(target, key, value); }

Ref<> advance(Object* target) {
    if (target->type()->slots.next != nullptr) return target->type()->slots.next(target);
    return raise(TypeError, "Weakref proxy referenced a non-iterator '{}' object", type_name(target));
}

Ref<Str> proxy_repr(WeakReference* self) {
    const void* address = self;
    if (self->target() == nullptr) return format_text("<weakproxy at {}; dead>", address);
    return format_text("<weakproxy at {}; to '{}' at {}>", address, type_name(self->referent),
                       static_cast<const void*>(self->referent));
}

template <binding::Literal builtin>
Ref<> convert(Object* self) {
    const Ref<> target = unwrap(self);
    const Ref<> function = target ? import_name("builtins", builtin.text) : nullptr;
    return function ? call(function, {target}) : nullptr;
}

constexpr Native proxy_methods[] = {method<convert<"bytes">>("__bytes__"), method<convert<"float">>("__float__"),
                                    method<forward<to_index>>("__index__"), method<convert<"int">>("__int__"),
                                    method<convert<"reversed">>("__reversed__")};

constexpr TypeSpec describe_proxy(const char* name, decltype(Slots::call) call_slot) {
    constexpr std::uint16_t all_operators = (1 << static_cast<int>(Operator::count)) - 1;
    return {
        .name = name,
        .storage = storage_of<WeakReference>,
        .slots = {.repr = slot<proxy_repr>,
                  .str = forward<str>,
                  .hash = unhashable,
                  .compare = forward<compare_targets>,
                  .binary = combine<binary_operation>,
                  .in_place = update,
                  .unary = forward<apply_unary>,
                  .binary_operators = all_operators,
                  .in_place_operators = all_operators & ~operator_set(Operator::Divmod),
                  .unary_operators = operator_set(Unary::Negative, Unary::Positive, Unary::Invert, Unary::Absolute),
                  .truth = forward<is_true>,
                  .length = forward<length>,
                  .get_item = forward<get_item>,
                  .set_item = forward<set_item>,
                  .contains = forward<contains>,
                  .iterate = forward<iterate>,
                  .next = forward<advance>,
                  .call = call_slot,
                  .get_attribute = forward<read_attribute>,
                  .set_attribute = forward<write_attribute>},
        .methods = proxy_methods,
    };
}

constinit const TypeSpec proxy_spec = describe_proxy("weakref.ProxyType", nullptr);
constinit const TypeSpec callable_proxy_spec = describe_proxy("weakref.CallableProxyType", call_proxy);

Ref<List> references_to(Object* referent) {
    Ref<List> found = List::make();
    for (WeakReference* reference = first_weak_reference(referent); reference != nullptr; reference = reference->next) {
        if (reference->references != 0) found->append(reference);
    }
    return found;
}

std::size_t count_references(Object* referent) { return references_to(referent)->size; }

Ref<> make_proxy(Object* referent, NoneOr<Object*> callback) {
    for (const Ref<List> known = references_to(referent); Object * reference : known->items()) {
        if (!callback && is_proxy(reference) && !static_cast<WeakReference*>(reference)->callback) return reference;
    }
    Object* const arguments[] = {referent, callback.value_or(none())};
    return WeakReference::spec.slots.create(type_for(is_callable(referent) ? callable_proxy_spec : proxy_spec),
                                            {arguments, 2});
}

Status remove_if_dead(Dict* table, Object* key) {
    const Maybe<Object*> found = table->find(key);
    if (found.failed()) return failure;
    if (*found == nullptr) return success;
    if (!is<WeakReference>(*found)) return raise(TypeError, "not a weakref");
    return Status(as<WeakReference>(*found)->target() != nullptr || table->take(key) || !exception_pending());
}

constexpr Native functions[] = {function<remove_if_dead>("_remove_dead_weakref"),
                                function<count_references>("getweakrefcount"), function<references_to>("getweakrefs"),
                                function<make_proxy>("proxy")};

Status populate(Module* module) {
    for (const TypeSpec* spec : {&WeakReference::spec, &proxy_spec, &callable_proxy_spec}) module->add_type(*spec);
    module->add("ref", type_for(WeakReference::spec));
    return success;
}

}  // namespace

extern constinit const ModuleSpec weakref_module = {"_weakref", functions, populate};

}  // namespace longhand::modules
