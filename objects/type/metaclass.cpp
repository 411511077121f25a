// `type`: what Python code can do with a class.
#include "objects/bytes/bytes.hpp"
#include "objects/core/native.hpp"
#include "objects/dict/dict.hpp"
#include "objects/exceptions/exception.hpp"
#include "objects/list/list.hpp"
#include "objects/type/attributes.hpp"
#include "objects/type/classes.hpp"
#include "objects/type/descriptors.hpp"
#include "objects/type/documentation.hpp"
#include "objects/type/generic_alias.hpp"
#include "objects/type/native_types.hpp"
#include "objects/type/special_methods.hpp"

namespace longhand::objects {

namespace {

Ref<> type_call(Type* self, const Arguments& arguments) {
    if (self->slots.create == new_type && !self->has(defined_in_python)) {
        if (arguments.count == 1 && arguments.keyword_names == nullptr) return arguments[0]->type();
        if (arguments.count == 1) return raise(TypeError, "type() takes no keyword arguments");
        if (arguments.count != 3) return raise(TypeError, "type() takes 1 or 3 arguments");
    }
    if (self->slots.create == nullptr) return raise(TypeError, "cannot create '{}' instances", display_name(self));
    Ref<> object = self->slots.create(self, arguments);
    if (!object) return failure;
    const auto initialize = object->type()->slots.initialize;
    if (initialize == initialize_object || !is_subtype(object->type(), self)) return object;
    return initialize(object, arguments) ? std::move(object) : nullptr;
}

Status type_initialize(Type*, const Arguments& arguments) {
    return arguments.count == 1 || arguments.count == 3 ? success
                                                        : raise(TypeError, "type.__init__() takes 1 or 3 arguments");
}

Failure no_attribute(Type* self, Str* key) {
    return raise(AttributeError, "type object '{}' has no attribute '{}'", display_name(self), key);
}

Ref<> type_get_attribute(Type* self, Str* key) {
    const Ref<> inherited = self->type()->lookup(key);
    if (!inherited || inherited->type()->slots.descriptor_set == nullptr ||
        inherited->type()->slots.descriptor_get == nullptr) {
        if (Object* own = self->lookup(key)) return bind_descriptor(own, nullptr, self);
    }
    return inherited ? bind_descriptor(inherited, self, self->type()) : no_attribute(self, key);
}

// No cache depends on which of these a class attribute is, so a counter kept in a class disturbs nothing.
bool is_plain_data(const Object* value) { return value != nullptr && kinds::inert.has(value->kind); }

Status store_member(Type* self, Str* key, Object* value) {
    const Ref<> old = self->dictionary()->get_name(key);  // It must outlive the caches that point at it.
    const bool is_special = key->view().starts_with("__");
    if (value == nullptr && !old) return no_attribute(self, key);
    if (value != nullptr) {
        self->members->set_name(key, value);
    } else {
        static_cast<void>(self->members->take_name(key));
    }
    if (is_special || !is_plain_data(old) || !is_plain_data(value)) self->modified();
    if (is_special) update_slots(self);
    return success;
}

Status type_set_attribute(Type* self, Str* key, Object* value) {
    if (!self->has(defined_in_python)) {
        return raise(TypeError, "cannot set {} attribute of immutable type '{}'", Repr{key}, display_name(self));
    }
    const Ref<> inherited = self->type()->lookup(key);
    if (inherited && inherited->type()->slots.descriptor_set != nullptr) {
        return inherited->type()->slots.descriptor_set(inherited, self, value);
    }
    return store_member(self, key, value);
}

Status check_settable(Type* self, const char* key, Object* value) {
    if (self->has(defined_in_python) && value != nullptr) return success;
    return raise(TypeError, "cannot {} '{}' attribute of immutable type '{}'", value != nullptr ? "set" : "delete", key,
                 display_name(self));
}

Ref<Str> get_name(Type* self) { return self->class_name ? self->class_name : Str::make(self->short_name()); }

template <Ref<Str> Type::*field, Name key>
Status set_name(Type* self, Object* value) {
    if (!check_settable(self, spelling(key), value)) return failure;
    if (!is<Str>(value))
        return raise(TypeError, "can only assign string to {}.{}, not '{}'", self->short_name(), spelling(key),
                     type_name(value));
    self->*field = static_cast<Str*>(value);
    return success;
}

Ref<> get_module(Type* self) {
    if (self->has(defined_in_python)) {
        Object* module = self->dictionary()->get_name(name(Name::module_));
        return module != nullptr ? Ref<>(module) : raise_with(AttributeError, {name(Name::module_)});
    }
    const std::string_view full = self->native->name;
    const std::size_t dot = full.rfind('.');
    return Str::make(dot == std::string_view::npos ? "builtins" : full.substr(0, dot));
}

template <Name key>
Status set_member(Type* self, Object* value) {
    return check_settable(self, spelling(key), value) ? store_member(self, name(key), value) : failure;
}

// The line would be one of another file.
Status set_module(Type* self, Object* value) {
    const Ref<Str> line = intern("__firstlineno__");
    if (!set_member<Name::module_>(self, value)) return failure;
    return self->members->get_name(line) != nullptr ? store_member(self, line, nullptr) : success;
}

Ref<> get_doc(Type* self) {
    if (!self->has(defined_in_python))
        return self->native->doc != nullptr ? to_object(self->native->doc) : documentation_for(self->native->name);
    Object* doc = self->dictionary()->get_name(name(Name::doc_));
    return doc != nullptr ? bind_descriptor(doc, nullptr, self) : Ref(none());
}

Ref<> get_signature(Type* self) {
    return self->has(defined_in_python) ? Ref(none()) : signature_for(self->native->name, nullptr, "");
}

// The bits of CPython's tp_flags that Python code looks at.
std::int64_t get_flags(Type* self) {
    constexpr std::pair<TypeFlag, int> bits[] = {
        {matches_sequence, 5}, {matches_mapping, 6}, {defined_in_python, 9}, {subclassable, 10}, {abstract, 20}};
    constexpr int immutable_bit = 8;
    std::int64_t flags = self->has(defined_in_python) ? 0 : 1 << immutable_bit;
    for (const auto& [flag, bit] : bits) flags |= self->has(flag) ? 1 << bit : 0;
    return flags;
}

// Python code asks only whether these are zero.
template <TypeFlag flag>
int get_offset(Type* self) {
    return self->has(flag) ? -1 : 0;
}

// Python code compares these sizes between types, to learn whether a class adds state and whether its size varies.
std::size_t get_basic_size(Type* self) {
    return sizeof(Object) + sizeof(Ref<>) * (self->slot_count + (self->native != &Object::spec ? 1 : 0));
}

std::size_t get_item_size(Type* self) {
    const Kind kind = self->native->storage.kind;
    return self->native == &Bytes::spec                                     ? 1
           : kind == Kind::Int || kind == Kind::Tuple || kind == Kind::Type ? sizeof(Ref<>)
                                                                            : 0;
}

Ref<> get_annotations(Type* self) {
    Str* key = name(Name::annotations_);
    if (!self->has(defined_in_python)) return no_attribute(self, key);
    if (self->dictionary()->get_name(key) == nullptr && !store_member(self, key, Dict::make().get())) return failure;
    return bind_descriptor(self->members->get_name(key), nullptr, self);
}

Status set_annotations(Type* self, Object* value) {
    return check_settable(self, "__annotations__", none()) ? store_member(self, name(Name::annotations_), value)
                                                           : failure;
}

Ref<> get_abstract_methods(Type* self) {
    Object* found = self->has(defined_in_python) ? self->dictionary()->get_name(name(Name::abstractmethods_)) : nullptr;
    return found != nullptr ? Ref<>(found) : raise_with(AttributeError, {name(Name::abstractmethods_)});
}

Status set_abstract_methods(Type* self, Object* value) {
    const Maybe<bool> any = value != nullptr ? is_true(value) : false;
    if (any.failed() || !check_settable(self, "__abstractmethods__", none())) return failure;
    self->type_flags = (self->type_flags & ~abstract) | (*any ? abstract : 0);
    return store_member(self, name(Name::abstractmethods_), value);
}

Ref<> get_type_parameters(Type* self) {
    Object* found = self->has(defined_in_python) ? self->dictionary()->get_name("__type_params__") : nullptr;
    return found != nullptr ? found : context().empty_tuple.get();
}

Status set_type_parameters(Type* self, Object* value) {
    return check_settable(self, "__type_params__", value) ? store_member(self, intern("__type_params__").get(), value)
                                                          : failure;
}

Ref<Tuple> get_bases(Type* self) {
    return self->bases ? self->bases : self->base ? Tuple::of({self->base}) : context().empty_tuple;
}

Status assign_bases(Type* self, Object* value) {
    return check_settable(self, "__bases__", value) ? set_bases(self, value) : failure;
}

Ref<Tuple> get_order(Type* self) {
    Ref<Tuple> order = Tuple::allocate(self->ancestors.size() + 1);
    order->item(0) = self;
    std::ranges::copy(self->ancestors, &order->item(1));
    return order;
}

Ref<> get_dictionary(Type* self) { return make_mapping_proxy(self->dictionary()); }

Ref<List> mro(Type* self) {
    const Ref<Tuple> order = linearize(self);
    return order ? List::make(order->items()) : nullptr;
}

Ref<List> subclasses(Type* self) {
    // A built-in exception is otherwise made when it is first used.
    if (is_subtype(self, exception_type(BaseException))) {
        for (int kind = 0; kind < error_kind_count; ++kind) exception_type(static_cast<ErrorKind>(kind));
        exception_group_type();
    }
    Ref<List> result = List::make();
    for (Type* subclass : self->subclasses) {
        if (subclass->references != 0) result->append(subclass);
    }
    return result;
}

Maybe<bool> instance_check(Type* self, Object* object) { return is_instance_of_class(object, self); }

Maybe<bool> subclass_check(Type* self, Object* other) {
    if (!is<Type>(other)) return raise(TypeError, "issubclass() arg 1 must be a class");
    return is_subtype(static_cast<Type*>(other), self);
}

Ref<Dict> prepare(Type*, Objects, Keywords) { return Dict::make(); }

Ref<List> type_directory(Type* self) {
    const Ref<Dict> names = self->dictionary()->copy();
    for (std::size_t index = 0; index < self->ancestors.size(); ++index) {
        if (!names->update(self->ancestors[index]->dictionary())) return failure;
    }
    return to_list(names);
}

Ref<Str> type_repr(Type* self) { return format_text("<class '{}'>", full_name_of(self)); }

constexpr Native methods[] = {
    method<mro>("mro"),
    method<subclasses>("__subclasses__"),
    method<instance_check>("__instancecheck__"),
    method<subclass_check>("__subclasscheck__"),
    class_method<prepare>("__prepare__"),
    method<type_directory>("__dir__"),
};
constexpr NativeProperty properties[] = {
    property<get_name, set_name<&Type::class_name, Name::name_>>("__name__"),
    property<qualified_name_of, set_name<&Type::qualified_name, Name::qualname_>>("__qualname__"),
    property<get_module, set_module>("__module__"),
    property<get_doc, set_member<Name::doc_>>("__doc__"),
    property<get_annotations, set_annotations>("__annotations__"),
    property<get_abstract_methods, set_abstract_methods>("__abstractmethods__"),
    property<get_type_parameters, set_type_parameters>("__type_params__"),
    property<get_bases, assign_bases>("__bases__"),
    property<&Type::base>("__base__"),
    property<get_signature>("__text_signature__"),
    property<get_flags>("__flags__"),
    property<get_basic_size>("__basicsize__"),
    property<get_item_size>("__itemsize__"),
    property<get_offset<has_dictionary>>("__dictoffset__"),
    property<get_offset<weakly_referable>>("__weakrefoffset__"),
    property<get_order>("__mro__"),
    property<get_dictionary>("__dict__"),
};

}  // namespace

Ref<Str> full_name_of(Type* type) {
    if (!type->has(defined_in_python)) return Str::make(type->native->name);
    Object* module = type->dictionary()->get_name(name(Name::module_));
    if (module == nullptr || !is<Str>(module) || as<Str>(module)->view() == "builtins") return type->qualified_name;
    return format_text("{}.{}", as<Str>(module), type->qualified_name);
}

constinit const TypeSpec Type::spec = {
    .name = "type",
    .storage = storage_of<Type>,
    .flags = subclassable | weakly_referable,
    .slots = {.create = new_type,
              .initialize = slot<type_initialize>,
              .repr = slot<type_repr>,
              .binary = make_union,
              .binary_operators = operator_set(Operator::Or),
              .call = slot<type_call>,
              .get_attribute = slot<type_get_attribute>,
              .set_attribute = slot<type_set_attribute>},
    .methods = methods,
    .properties = properties,
};

}  // namespace longhand::objects
