// The host's classes. Each is an ordinary Python class whose built-in base holds a pointer to the C++ object.
#include "objects/type/classes.hpp"

#include "objects/type/descriptors.hpp"
#include "runtime/embed/core.hpp"

namespace longhand::detail {

using namespace objects;

namespace {

struct HostObject : objects::Object {
    static const TypeSpec spec;

    // The key, not the class, says what the pointer is: a script can change an object's class.
    const void* key = nullptr;
    std::optional<Possession> possession;

    void hold(Core& core, const void* class_key, std::shared_ptr<void> instance) {
        possession.emplace(core).shared = std::move(instance);
        key = class_key;
    }
};

Status refuse_construction(HostObject* self, const Arguments&) {
    return raise(TypeError, "cannot create '{}' instances", type_name(self));
}

constinit const TypeSpec HostObject::spec = {
    .name = "host_object",
    .storage = storage_of<HostObject>,
    .flags = subclassable | weakly_referable,
    .slots = {.create = create_blank<HostObject>, .initialize = slot<refuse_construction>},
};

Type* class_for(Core* core, const void* key) {
    const auto found = living(core).classes.find(key);
    if (found == core->classes.end()) throw UsageError("this C++ class has not been bound in this interpreter");
    return found->second;
}

Error mismatch(View view, const void* key) {
    return {"TypeError", "expected " + std::string(class_for(view.core, key)->short_name()) + ", not " +
                             std::string(type_name(object_of(view)))};
}

}  // namespace

Value make_class(View module, std::string_view name, const void* key) {
    if (living(module.core).classes.contains(key)) throw UsageError("this C++ class is bound already");
    const Value module_name = share(module).attr("__name__");
    Value type = enter(module.core, [&]() -> Ref<> {
        const Ref<Str> title = checked_text(name);
        if (!title) return failure;
        const Ref<Dict> members = Dict::make();
        members->set_name("__module__", inside(module_name.view().object));
        members->set_name("__slots__", context().empty_tuple);
        Ref<Type> made =
            objects::make_class(type_for(Type::spec), title, Tuple::of({type_for(HostObject::spec)}).get(), members);
        if (made) module.core->classes[key] = Ref(made).release();
        return made;
    });
    share(module).set_attr(name, type);
    return type;
}

void add_method(View type, std::string_view name, const Value& method) {
    // As in a `class` statement, equal objects must not hash by their addresses.
    if (name == "__eq__" && !share(type).attr("__dict__").attr("__contains__")("__hash__").truth()) {
        share(type).set_attr("__hash__", nullptr);
    }
    share(type).set_attr(name, method);
}

void add_property(View type, std::string_view name, const Value& getter, const Value& setter) {
    const Value property = enter(type.core, [] { return Ref<>(type_for(Property::spec)); });
    const Value made = setter.empty() ? property(getter) : property(getter, setter);
    made.attr("__set_name__")(share(type), name);
    share(type).set_attr(name, made);
}

void attach(View self, const void* key, std::shared_ptr<void> instance) {
    if (!is<HostObject>(object_of(self)) || !is_subtype(inside(self.object)->type(), class_for(self.core, key)))
        throw mismatch(self, key);
    auto* object = static_cast<HostObject*>(inside(self.object));
    // A method that is running may hold a reference to the first C++ object.
    if (object->key != nullptr)
        throw Error("TypeError", std::string(type_name(object)) + " object is initialised already");
    object->hold(*self.core, key, std::move(instance));
}

Value wrap(Core* core, const void* key, std::shared_ptr<void> instance) {
    return enter(core, [&] {
        Ref<HostObject> object = make_instance<HostObject>(class_for(core, key), 0);
        object->hold(*core, key, std::move(instance));
        return object;
    });
}

const std::shared_ptr<void>& unwrap(View view, const void* key) {
    auto* object = as<HostObject>(object_of(view));
    if (object != nullptr && object->key == key) return object->possession->shared;
    if (object == nullptr || object->key != nullptr) throw mismatch(view, key);
    throw Error("TypeError", std::string(type_name(object)) + " object is not initialised: its __init__ has not run");
}

}  // namespace longhand::detail
