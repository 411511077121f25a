// Native functions, methods and accessors, and the members of __slots__.
#include "objects/core/native.hpp"
#include "objects/exceptions/exception.hpp"
#include "objects/memory/weak_reference.hpp"
#include "objects/module/module.hpp"
#include "objects/type/attributes.hpp"
#include "objects/type/classes.hpp"
#include "objects/type/descriptors.hpp"
#include "objects/type/documentation.hpp"
#include "objects/type/native_types.hpp"
#include "objects/type/special_methods.hpp"

namespace longhand::objects {

namespace {

template <class Descriptor>
std::string_view name_of(Descriptor* self) {
    if constexpr (std::is_same_v<Descriptor, Member>) {
        return self->key->view();
    } else {
        return self->native->name;
    }
}

template <class Descriptor>
Ref<Str> qualified_name(Descriptor* self) {
    return self->owner ? format_text("{}.{}", qualified_name_of(self->owner), name_of(self)) : Str::make(name_of(self));
}

template <class Descriptor>
Type* owner_of(Descriptor* self) {
    return self->owner;
}

template <class Descriptor>
Status check_instance(Descriptor* self, Object* instance) {
    if (is_subtype(instance->type(), self->owner)) return success;
    return raise(TypeError, "descriptor '{}' for '{}' objects doesn't apply to a '{}' object", name_of(self),
                 display_name(self->owner), display_name(instance->type()));
}

template <class Descriptor>
constexpr NativeProperty descriptor_properties[] = {
    property<name_of<Descriptor>>("__name__"),
    property<qualified_name<Descriptor>>("__qualname__"),
    property<owner_of<Descriptor>>("__objclass__"),
};

Ref<> function_call(NativeFunction* self, const Arguments& arguments) {
    return self->native->function(*self->native, self->self, arguments);
}

Ref<Str> function_repr(NativeFunction* self) {
    if (!self->self || self->owner == nullptr) return format_text("<built-in function {}>", self->native->name);
    const bool is_wrapper = self->type()->native != &NativeFunction::spec;
    return format_text(
        is_wrapper ? "<method-wrapper '{}' of {} object at {}>" : "<built-in method {} of {} object at {}>",
        self->native->name, display_name(self->self->type()), static_cast<const void*>(self->self.get()));
}

Ref<> function_compare(NativeFunction* self, Object* other, Compare comparison) {
    auto* function = as<NativeFunction>(other);
    if (function == nullptr || !is_equality(comparison)) return not_implemented();
    return boolean((self->native == function->native && self->self == function->self) ==
                   (comparison == Compare::Equal));
}

Maybe<Hash> function_hash(NativeFunction* self) {
    return (hash_address(self->native) ^ hash_address(self->self)) & INT64_MAX;
}

Ref<> function_module(NativeFunction* self) {
    return self->owner == nullptr && self->self ? get_attribute(self->self, name(Name::name_)) : Ref(none());
}

// Its name in the table of documentation, where the built-ins have no prefix.
Ref<Str> key_of(NativeFunction* self) {
    if (wraps_slot(self->native)) return Str::make(name_of(self));
    const Ref<> module = function_module(self);
    if (!module) return failure;
    const bool has_prefix = is<Str>(module) && as<Str>(module)->view() != "builtins";
    return has_prefix ? format_text("{}.{}", as<Str>(module), name_of(self)) : qualified_name(self);
}

Ref<> function_doc(NativeFunction* self) {
    // A host's function is bound to the object that describes it.
    if (self->native->binding == Native::Binding::Function && self->self && self->self->kind == Kind::Other)
        return get_attribute(self->self, name(Name::doc_));
    const Ref<Str> key = key_of(self);
    return key ? documentation_for(key->view()) : nullptr;
}

const char* receiver_of(const Native* row) {
    return row->binding == Native::Binding::Method        ? "$self"
           : row->binding == Native::Binding::ClassMethod ? "$type"
                                                          : "";
}

Ref<> function_signature(NativeFunction* self) {
    const Ref<Str> key = key_of(self);
    return key ? signature_for(key->view(), wraps_slot(self->native) ? nullptr : self->native,
                               receiver_of(self->native))
               : nullptr;
}

// A slot's wrapper is described by its name alone, whatever the type.
Ref<> method_doc(NativeMethod* self) {
    return documentation_for(wraps_slot(self->native) ? self->native->name : qualified_name(self)->view());
}

Ref<> method_signature(NativeMethod* self) {
    const Native* row = self->native;
    return signature_for(wraps_slot(row) ? row->name : qualified_name(self)->view(), wraps_slot(row) ? nullptr : row,
                         receiver_of(row));
}

constexpr NativeProperty method_properties[] = {descriptor_properties<NativeMethod>[0],
                                                descriptor_properties<NativeMethod>[1],
                                                descriptor_properties<NativeMethod>[2], property<method_doc>("__doc__"),
                                                property<method_signature>("__text_signature__")};

Ref<> reduce_function(NativeFunction* self) {
    if (self->owner == nullptr) return Str::make(name_of(self));
    return tuple_of(import_name("builtins", "getattr"),
                    tuple_of(self->self ? self->self.get() : self->owner, name_of(self)));
}

constexpr Native function_methods[] = {method<reduce_function>("__reduce__")};
constexpr NativeProperty function_properties[] = {
    property<name_of<NativeFunction>>("__name__"),
    property<qualified_name<NativeFunction>>("__qualname__"),
    property<&NativeFunction::self>("__self__"),
    property<function_module>("__module__"),
    property<function_doc>("__doc__"),
    property<function_signature>("__text_signature__"),
    property<owner_of<NativeFunction>>("__objclass__"),
};

template <binding::Literal title, bool is_wrapper>
constexpr TypeSpec function_spec = {
    .name = title.text,
    .storage = storage_of<NativeFunction>,
    .flags = weakly_referable,
    .slots = {.repr = slot<function_repr>,
              .hash = slot<function_hash>,
              .compare = slot<function_compare>,
              .call = slot<function_call>},
    .methods = function_methods,
    .properties = std::span(function_properties).first(std::size(function_properties) - (is_wrapper ? 0 : 1)),
};

Status check_self(NativeMethod* self, Object* receiver) {
    if (self->native->binding == Native::Binding::Method) return check_instance(self, receiver);
    if (is<Type>(receiver) && is_subtype(static_cast<Type*>(receiver), self->owner)) return success;
    return raise(TypeError, "descriptor '{}' requires a subtype of '{}' but received {}", name_of(self),
                 display_name(self->owner), Repr{receiver});
}

Ref<> method_call(NativeMethod* self, const Arguments& arguments) {
    if (arguments.count == 0) return raise(TypeError, "unbound method {}() needs an argument", qualified_name(self));
    if (!check_self(self, arguments[0])) return failure;
    return self->native->function(*self->native, arguments[0], arguments.without_first());
}

Ref<> method_get(NativeMethod* self, Object* instance, Type* owner) {
    Object* receiver = self->native->binding == Native::Binding::ClassMethod ? owner : instance;
    if (receiver == nullptr) return self;
    if (!check_self(self, receiver)) return failure;
    if (!wraps_slot(self->native)) return make<NativeFunction>(self->native, receiver, self->owner);
    return make_instance<NativeFunction>(type_for(function_spec<"method-wrapper", true>), 0, self->native, receiver,
                                         self->owner);
}

Ref<Str> method_repr(NativeMethod* self) {
    return format_text("<{} '{}' of '{}' objects>", wraps_slot(self->native) ? "slot wrapper" : "method", name_of(self),
                       display_name(self->owner));
}

// A descriptor is pickled as the attribute of its class.
template <class Descriptor>
Ref<Tuple> reduce_descriptor(Descriptor* self) {
    return tuple_of(import_name("builtins", "getattr"), tuple_of(owner_of(self), name_of(self)));
}

template <class Descriptor>
constexpr Native descriptor_methods[] = {method<reduce_descriptor<Descriptor>>("__reduce__")};

template <binding::Literal title>
constexpr TypeSpec method_spec = {
    .name = title.text,
    .storage = storage_of<NativeMethod>,
    .slots = {.repr = slot<method_repr>, .call = slot<method_call>, .descriptor_get = slot<method_get>},
    .methods = descriptor_methods<NativeMethod>,
    .properties = method_properties,
};

Ref<> accessor_get(NativeAccessor* self, Object* instance, Type*) {
    if (instance == nullptr) return self;
    return check_instance(self, instance) ? self->native->get(instance) : nullptr;
}

Status accessor_set(NativeAccessor* self, Object* instance, Object* value) {
    if (!check_instance(self, instance)) return failure;
    if (self->native->set != nullptr) return self->native->set(instance, value);
    return raise(AttributeError, "attribute '{}' of '{}' objects is not writable", name_of(self),
                 display_name(self->owner));
}

Ref<> accessor_doc(NativeAccessor* self) {
    return documentation_for(self->owner->has(defined_in_python) ? name_of(self) : qualified_name(self)->view());
}

constexpr NativeProperty accessor_properties[] = {
    descriptor_properties<NativeAccessor>[0], descriptor_properties<NativeAccessor>[1],
    descriptor_properties<NativeAccessor>[2], property<accessor_doc>("__doc__")};

Ref<Str> accessor_repr(NativeAccessor* self) {
    return format_text("<attribute '{}' of '{}' objects>", name_of(self), display_name(self->owner));
}

Ref<> member_get(Member* self, Object* instance, Type*) {
    if (instance == nullptr) return self;
    if (!check_instance(self, instance)) return failure;
    if (self->native != nullptr) return self->native->get(instance);
    if (Ref<> value = attribute_value(instance, self->index)) return value;
    const Ref<Str> title = full_name_of(instance->type());
    constexpr std::string_view implied = "__main__.";
    const std::string_view shown = title->view().substr(title->view().starts_with(implied) ? implied.size() : 0);
    static_cast<void>(raise(AttributeError, "'{}' object has no attribute '{}'", shown, self->key));
    return note_missing_attribute(instance, self->key);
}

Status member_set(Member* self, Object* instance, Object* value) {
    if (!check_instance(self, instance)) return failure;
    if (self->native != nullptr) return raise(AttributeError, "readonly attribute");
    Ref<>& stored = attribute_value(instance, self->index);
    if (value == nullptr && !stored) return raise_with(AttributeError, {self->key});
    stored = value;
    return success;
}

Ref<Str> member_repr(Member* self) {
    return format_text("<member '{}' of '{}' objects>", self->key, display_name(self->owner));
}

// A metaclass or a module's class may inherit this accessor, though its instances keep their attributes elsewhere.
Ref<> get_dictionary(Object* self) {
    if (is<Type>(self)) return make_mapping_proxy(static_cast<Type*>(self)->dictionary());
    return is<Module>(self) ? static_cast<Module*>(self)->globals.get() : own_dictionary(self);
}

Status set_dictionary(Object* self, Object* value) {
    if (!self->type()->has(has_dictionary))
        return raise(AttributeError, "attribute '__dict__' of '{}' objects is not writable", type_name(self));
    if (value == nullptr && !self->type()->has(defined_in_python)) return raise(TypeError, "cannot delete __dict__");
    if (value != nullptr && !is<Dict>(value)) {
        return raise(TypeError, "__dict__ must be set to a dictionary, not a '{}'", type_name(value));
    }
    const Ref<Dict> dictionary = value != nullptr ? Ref(static_cast<Dict*>(value)) : Dict::make();
    replace_own_dictionary(self, dictionary);
    return success;
}

constexpr NativeProperty dictionary_property = property<get_dictionary, set_dictionary>("__dict__");

Ref<> get_weak_reference(Object* self) { return or_none(Ref(first_weak_reference(self))); }
constexpr NativeProperty weak_property = property<get_weak_reference>("__weakref__");

}  // namespace

void add_dictionary_accessor(Type* type, Dict* members) {
    members->set_name(name(Name::dict_), make<NativeAccessor>(&dictionary_property, type));
}

void add_weak_reference_accessor(Type* type) {
    type->members->set_name(weak_property.name, make<NativeAccessor>(&weak_property, type));
}

Ref<NativeMethod> make_native_method(const Native* row, Type* owner) {
    if (wraps_slot(row)) return make_instance<NativeMethod>(type_for(method_spec<"wrapper_descriptor">), 0, row, owner);
    if (row->binding != Native::Binding::ClassMethod) return make<NativeMethod>(row, owner);
    return make_instance<NativeMethod>(type_for(method_spec<"classmethod_descriptor">), 0, row, owner);
}

Ref<Str> qualified_name_of(Type* type) {
    return type->qualified_name ? type->qualified_name : Str::make(type->short_name());
}

constinit const TypeSpec NativeFunction::spec = function_spec<"builtin_function_or_method", false>;
constinit const TypeSpec NativeMethod::spec = method_spec<"method_descriptor">;

constinit const TypeSpec NativeAccessor::spec = {
    .name = "getset_descriptor",
    .storage = storage_of<NativeAccessor>,
    .slots = {.repr = slot<accessor_repr>, .descriptor_get = slot<accessor_get>, .descriptor_set = slot<accessor_set>},
    .properties = accessor_properties,
};

constinit const TypeSpec Member::spec = {
    .name = "member_descriptor",
    .storage = storage_of<Member>,
    .slots = {.repr = slot<member_repr>, .descriptor_get = slot<member_get>, .descriptor_set = slot<member_set>},
    .methods = descriptor_methods<Member>,
    .properties = descriptor_properties<Member>,
};

}  // namespace longhand::objects
