// `super`.
#include "objects/core/executor.hpp"
#include "objects/core/native.hpp"
#include "objects/dict/dict.hpp"
#include "objects/type/attributes.hpp"
#include "objects/type/classes.hpp"

namespace longhand::objects {

Object* lookup_after(Type* type, Type* after, Str* key) {
    bool passed = type == after;
    for (const Ref<Type>& ancestor : type->ancestors) {
        if (Object* found = passed ? ancestor->dictionary()->get_name(key) : nullptr) return found;
        passed = passed || ancestor == after;
    }
    return nullptr;
}

namespace {

struct Super : Object {
    void visit(Visitor& visitor) {
        visitor(after);
        visitor(receiver);
        visitor(start);
    }

    Ref<Type> after;
    Ref<> receiver;
    Ref<Type> start;  // Whose order is searched.
};

Ref<Type> class_to_search(Type* after, Object* receiver) {
    if (is<Type>(receiver) && is_subtype(static_cast<Type*>(receiver), after)) return static_cast<Type*>(receiver);
    if (is_subtype(receiver->type(), after)) return receiver->type();
    const Ref<> claimed = find_attribute(receiver, name(Name::class_));
    if (claimed && is<Type>(claimed) && is_subtype(as<Type>(claimed), after)) return as<Type>(claimed);
    if (exception_pending()) return failure;
    const bool is_class = is<Type>(receiver);
    return raise(TypeError, "super(type, obj): obj ({} {}) is not an instance or subtype of type ({}).",
                 is_class ? "type" : "instance of",
                 is_class ? static_cast<Type*>(receiver)->short_name() : type_name(receiver), after->short_name());
}

Status initialize(Super* self, Optional<Type*> given_type, NoneOr<Object*> given_receiver) {
    Ref<> type = given_type.value_or(nullptr);
    Ref<> receiver = given_receiver.value_or(nullptr);
    if (!type && !context().executor->implicit_super(type, receiver)) return failure;
    if (!is<Type>(type)) return raise(RuntimeError, "super(): __class__ is not a type ({})", type_name(type));
    Ref<Type> start = receiver ? class_to_search(as<Type>(type), receiver) : nullptr;
    if (receiver && !start) return failure;
    self->after = as<Type>(type);
    self->receiver = std::move(receiver);
    self->start = std::move(start);
    return success;
}

Ref<> super_get_attribute(Super* self, Str* key) {
    const Ref<Type> start = self->start;
    const Ref<> receiver = self->receiver;
    Object* found = start && key != name(Name::class_) ? lookup_after(start, self->after, key) : nullptr;
    if (found == nullptr) return generic_get_attribute(self, key);
    return bind_descriptor(found, receiver.get() == start.get() ? nullptr : receiver.get(), start);
}

Ref<> super_get(Super* self, Object* instance, Type*) {
    if (instance == nullptr || self->receiver || !self->after) return self;
    return call(self->type(), {self->after, instance});
}

Ref<Str> super_repr(Super* self) {
    const std::string_view after = self->after ? self->after->short_name() : "NULL";
    if (!self->start) return format_text("<super: <class '{}'>, NULL>", after);
    return format_text("<super: <class '{}'>, <{} object>>", after, self->start->short_name());
}

constexpr NativeProperty properties[] = {property<&Super::after>("__thisclass__"),
                                         property<&Super::receiver>("__self__"),
                                         property<&Super::start>("__self_class__")};

}  // namespace

constinit const TypeSpec super_spec = {
    .name = "super",
    .storage = storage_of<Super>,
    .flags = subclassable,
    .slots = {.create = create_blank<Super>,
              .initialize = initializer<initialize, "super">,
              .repr = slot<super_repr>,
              .get_attribute = slot<super_get_attribute>,
              .descriptor_get = slot<super_get>},
    .properties = properties,
};

}  // namespace longhand::objects
