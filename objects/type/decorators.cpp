// property, classmethod and staticmethod.
#include "objects/callables/function.hpp"
#include "objects/core/native.hpp"
#include "objects/type/attributes.hpp"
#include "objects/type/descriptors.hpp"

namespace longhand::objects {

namespace {

Maybe<bool> is_abstract(Object* function) {
    const Ref<> flag = function != nullptr ? find_attribute(function, "__isabstractmethod__") : nullptr;
    if (flag) return is_true(flag);
    return exception_pending() ? Maybe<bool>(failure) : false;
}

Status initialize_property(Property* self, NoneOr<Object*> getter, NoneOr<Object*> setter, NoneOr<Object*> deleter,
                           NoneOr<Object*> doc) {
    // The VM caches getters by the version of the class.
    if (self->getter) type_for(Object::spec)->modified();
    self->getter = getter.value_or(nullptr);
    self->setter = setter.value_or(nullptr);
    self->deleter = deleter.value_or(nullptr);
    self->doc_from_getter = !doc && getter;
    self->doc = self->doc_from_getter ? find_attribute(*getter, name(Name::doc_)) : Ref<>(doc.value_or(nullptr));
    if (exception_pending()) return failure;
    // A subclass's own __doc__ would hide the field.
    if (self->doc && self->type()->has(has_dictionary)) set_own_attribute(self, name(Name::doc_), self->doc);
    return success;
}

Ref<> property_name(Property* self) {
    Ref<> found = self->key ? self->key : self->getter ? find_attribute(self->getter, name(Name::name_)) : nullptr;
    if (found || exception_pending()) return found;
    return raise(AttributeError, "'property' object has no attribute '__name__'");
}

Failure raise_lacking(Property* self, Object* instance, const char* part) {
    const Ref<Str> owner = qualified_name_of(instance->type());
    if (const Ref<> key = property_name(self)) {
        return raise(AttributeError, "property {} of '{}' object has no {}", Repr{key}, owner, part);
    }
    return catch_exception(AttributeError) ? raise(AttributeError, "property of '{}' object has no {}", owner, part)
                                           : failure;
}

Ref<> property_get(Property* self, Object* instance, Type*) {
    if (instance == nullptr) return self;
    const Ref<> getter = self->getter;
    return getter ? call(getter, {instance}) : raise_lacking(self, instance, "getter");
}

Status property_set(Property* self, Object* instance, Object* value) {
    const Ref<> function = value != nullptr ? self->setter : self->deleter;
    if (!function) return raise_lacking(self, instance, value != nullptr ? "setter" : "deleter");
    return Status(static_cast<bool>(value != nullptr ? call(function, {instance, value}) : call(function, {instance})));
}

template <int replaced>
Ref<> copy_with(Property* self, Object* function) {
    Ref<> parts[] = {or_none(self->getter), or_none(self->setter), or_none(self->deleter),
                     self->doc_from_getter ? Ref<>(none()) : or_none(self->doc)};
    if (!is_none(function)) parts[replaced] = function;
    Ref<> copy = call(self->type(), {parts[0], parts[1], parts[2], parts[3]});
    if (copy && is<Property>(copy)) static_cast<Property*>(copy.get())->key = self->key;
    return copy;
}

void property_set_name(Property* self, Object*, Object* key) { self->key = key; }

template <Ref<> Property::*field>
Status set_field(Property* self, Object* value) {
    self->*field = value;
    return success;
}

Maybe<bool> property_is_abstract(Property* self) {
    for (const Ref<>& function : {self->getter, self->setter, self->deleter}) {
        const Maybe<bool> found = is_abstract(function);
        if (found.failed() || *found) return found;
    }
    return false;
}

constexpr Native property_methods[] = {
    method<copy_with<0>>("getter"),
    method<copy_with<1>>("setter"),
    method<copy_with<2>>("deleter"),
    method<property_set_name>("__set_name__"),
};
constexpr NativeProperty property_properties[] = {
    property<&Property::getter>("fget"),
    property<&Property::setter>("fset"),
    property<&Property::deleter>("fdel"),
    property<&Property::doc, set_field<&Property::doc>>("__doc__"),
    property<property_name, set_field<&Property::key>>("__name__"),
    property<property_is_abstract>("__isabstractmethod__"),
};

Status initialize_wrapped(WrappedFunction* self, Object* function) {
    if (self->function) type_for(Object::spec)->modified();  // As for a property.
    self->function = function;
    for (const Name copied : {Name::module_, Name::name_, Name::qualname_, Name::doc_, Name::annotations_}) {
        const Ref<> value = find_attribute(function, name(copied));
        if (exception_pending() || (value && !set_attribute(self, name(copied), value))) return failure;
    }
    return success;
}

Ref<> static_method_get(WrappedFunction* self, Object*, Type*) {
    return self->function ? self->function : raise(RuntimeError, "uninitialized {} object", type_name(self));
}

Ref<> class_method_get(WrappedFunction* self, Object*, Type* owner) {
    Ref<> function = static_method_get(self, nullptr, nullptr);
    return function ? make<Method>(function, owner) : nullptr;
}

Ref<> static_method_call(WrappedFunction* self, const Arguments& arguments) {
    const Ref<> function = static_method_get(self, nullptr, nullptr);
    return function ? call(function, arguments) : nullptr;
}

Ref<Str> wrapped_repr(WrappedFunction* self) {
    return format_text("<{}({})>", self->type()->native->name, Repr{or_none(self->function).get()});
}

Maybe<bool> wrapped_is_abstract(WrappedFunction* self) { return is_abstract(self->function); }

constexpr NativeProperty wrapped_properties[] = {
    property<&WrappedFunction::function>("__func__"),
    property<&WrappedFunction::function>("__wrapped__"),
    property<wrapped_is_abstract>("__isabstractmethod__"),
};

}  // namespace

constinit const TypeSpec Property::spec = {
    .name = "property",
    .storage = storage_of<Property>,
    .flags = subclassable,
    .slots = {.create = create_blank<Property>,
              .initialize = initializer<initialize_property, "property", "fget fset fdel doc">,
              .descriptor_get = slot<property_get>,
              .descriptor_set = slot<property_set>},
    .methods = property_methods,
    .properties = property_properties,
};

constinit const TypeSpec ClassMethod::spec = {
    .name = "classmethod",
    .storage = storage_of<ClassMethod>,
    .flags = subclassable | has_dictionary,
    .slots = {.create = create_blank<ClassMethod>,
              .initialize = initializer<initialize_wrapped, "classmethod">,
              .repr = slot<wrapped_repr>,
              .descriptor_get = slot<class_method_get>},
    .properties = wrapped_properties,
};

constinit const TypeSpec StaticMethod::spec = {
    .name = "staticmethod",
    .storage = storage_of<StaticMethod>,
    .flags = subclassable | has_dictionary,
    .slots = {.create = create_blank<StaticMethod>,
              .initialize = initializer<initialize_wrapped, "staticmethod">,
              .repr = slot<wrapped_repr>,
              .call = slot<static_method_call>,
              .descriptor_get = slot<static_method_get>},
    .properties = wrapped_properties,
};

}  // namespace longhand::objects
