// `object`: the defaults that every type starts from.
#include "objects/core/native.hpp"
#include "objects/dict/dict.hpp"
#include "objects/list/list.hpp"
#include "objects/str/text.hpp"
#include "objects/type/attributes.hpp"
#include "objects/type/classes.hpp"
#include "objects/type/descriptors.hpp"
#include "objects/type/native_types.hpp"
#include "objects/type/reduction.hpp"

namespace longhand::objects {

namespace {

bool has_arguments(const Arguments& arguments) { return arguments.count != 0 || arguments.keyword_names != nullptr; }

Failure refuse_abstract(Type* type) {
    const Ref<> methods = get_attribute(type, name(Name::abstractmethods_));
    const Ref<List> names = methods ? to_list(methods) : nullptr;
    const Ref<Str> joined =
        names && names->sort(nullptr, false) ? join(Str::make("', '").get(), names->items()) : nullptr;
    if (!joined) return failure;
    return raise(TypeError, "Can't instantiate abstract class {} without an implementation for abstract method{} '{}'",
                 type->short_name(), names->size > 1 ? "s" : "", joined);
}

Ref<Str> object_repr(Object* self) {
    return format_text("<{} object at {}>", full_name_of(self->type()), static_cast<const void*>(self));
}

Ref<> object_compare(Object* self, Object* other, Compare comparison) {
    if (comparison == Compare::Equal && self == other) return boolean(true);
    if (comparison != Compare::NotEqual) return not_implemented();
    Ref<> equal = self->type()->slots.compare(self, other, Compare::Equal);
    if (!equal || equal == not_implemented()) return equal;
    const Maybe<bool> truth = is_true(equal);
    return truth.failed() ? nullptr : boolean(!*truth);
}

Ref<Str> object_format(Object* self, Str* specification) {
    if (specification->size == 0) return str(self);
    return raise(TypeError, "unsupported format string passed to {}.__format__", display_name(self->type()));
}

Type* get_class(Object* self) { return self->type(); }

Status set_class(Object* self, Object* value) {
    if (value == nullptr) return raise(TypeError, "can't delete __class__ attribute");
    Type* type = as<Type>(value);
    if (type == nullptr) return raise(TypeError, "__class__ must be set to a class, not '{}' object", type_name(value));
    const bool are_modules = self->layout == Kind::Module && type->native == self->type()->native;
    if (!are_modules && (!type->has(defined_in_python) || !self->type()->has(defined_in_python))) {
        return raise(TypeError, "__class__ assignment only supported for mutable types or ModuleType subclasses");
    }
    if (!have_same_layout(type, self->type())) {
        return raise(TypeError, "__class__ assignment: '{}' object layout differs from '{}'", type->short_name(),
                     type_name(self));
    }
    if (self->layout != Kind::Instance) self->kind = Kind::Other;
    change_class(self, type);
    return success;
}

Status init_subclass(Type* type, const Arguments& arguments) {
    if (!has_arguments(arguments)) return success;
    return raise(TypeError, "{}.__init_subclass__() takes no {}arguments", qualified_name_of(type),
                 arguments.count == 0 ? "keyword " : "");
}

Object* subclass_hook(Type*, Object*) { return not_implemented(); }

Ref<List> object_directory(Object* self) {
    const Ref<Dict> names = Dict::make();
    const Ref<> own = find_attribute(self, name(Name::dict_));
    if (exception_pending() || (own && is<Dict>(own) && !names->update(own))) return failure;
    const Ref<> inherited =
        call_method(type_for(Type::spec)->lookup(intern("__dir__").get()), "__call__", {self->type()});
    if (!inherited || !for_each(inherited, [&](Object* key) { return names->set(key, none()); })) return failure;
    return to_list(names);
}

std::size_t object_size(Object* self) { return cell_size(self); }

constexpr Native methods[] = {
    method<object_format>("__format__"),
    method<object_directory>("__dir__"),
    method<object_size>("__sizeof__"),
    method<reduce_object>("__reduce__"),
    method<reduce_for_protocol>("__reduce_ex__"),
    method<object_state>("__getstate__"),
    class_method<init_subclass>("__init_subclass__"),
    class_method<subclass_hook>("__subclasshook__"),
};
constexpr NativeProperty properties[] = {property<get_class, set_class>("__class__")};

}  // namespace

Ref<> new_object(Type* type, const Arguments& arguments) {
    if (has_arguments(arguments)) {
        if (type->slots.create != new_object)
            return raise(TypeError, "object.__new__() takes exactly one argument (the type to instantiate)");
        if (type->slots.initialize == initialize_object)
            return raise(TypeError, "{}() takes no arguments", type->short_name());
    }
    if (type->has(abstract)) return refuse_abstract(type);
    return Instance::make(type);
}

Status initialize_object(Object* self, const Arguments& arguments) {
    const Slots& slots = self->type()->slots;
    if (!has_arguments(arguments) || (slots.initialize == initialize_object && slots.create != new_object))
        return success;
    return raise(TypeError, "{}.__init__() takes exactly one argument (the instance to initialize)",
                 slots.initialize != initialize_object ? "object" : type_name(self));
}

constinit const TypeSpec Object::spec = {
    .name = "object",
    .storage = storage_of<Instance>,
    .flags = subclassable,
    .slots = {.create = new_object,
              .initialize = initialize_object,
              .repr = object_repr,
              .str = repr,
              .hash = [](Object* self) -> Maybe<Hash> { return hash_address(self); },
              .compare = object_compare,
              .get_attribute = generic_get_attribute,
              .set_attribute = generic_set_attribute},
    .methods = methods,
    .properties = properties,
    .doc = "The base of every class.",
};

}  // namespace longhand::objects
