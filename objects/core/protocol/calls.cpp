// Attributes, calls and class tests.
#include "objects/core/executor.hpp"
#include "objects/core/native.hpp"
#include "objects/exceptions/exception.hpp"
#include "objects/type/attributes.hpp"
#include "objects/type/descriptors.hpp"
#include "objects/type/native_types.hpp"

namespace longhand::objects {

Ref<> get_attribute(Object* object, Str* name) {
    Ref<> value = object->type()->slots.get_attribute(object, name);
    return value ? std::move(value) : note_missing_attribute(object, name);
}

Ref<> get_attribute(Object* object, std::string_view name) { return get_attribute(object, intern(name).get()); }

Ref<> find_attribute(Object* object, Str* name) {
    const auto get = object->type()->slots.get_attribute;
    Ref<> value = get == generic_get_attribute ? generic_find_attribute(object, name) : get(object, name);
    if (!value) catch_exception(AttributeError);
    return value;
}

Ref<> find_attribute(Object* object, std::string_view name) { return find_attribute(object, intern(name).get()); }

Status set_attribute(Object* object, Str* name, Object* value) {
    return object->type()->slots.set_attribute(object, name, value);
}

Status set_attribute(Object* object, std::string_view name, Object* value) {
    return set_attribute(object, intern(name).get(), value);
}

Ref<> call(Object* callable, const Arguments& arguments) {
    if (callable->kind == Kind::Function)
        return context().executor->call(static_cast<Function*>(callable), nullptr, arguments);
    const auto invoke = callable->type()->slots.call;
    if (invoke == nullptr) return raise(TypeError, "'{}' object is not callable", display_name(callable->type()));
    return check_stack() ? invoke(callable, arguments) : nullptr;
}

Ref<> call(Object* callable, std::initializer_list<Object*> arguments) {
    return call(callable, Arguments{arguments.begin(), arguments.size()});
}

Ref<> call_with_self(Object* callable, Object* self, const Arguments& arguments) {
    if (callable->kind == Kind::Function)
        return context().executor->call(static_cast<Function*>(callable), self, arguments);
    if (auto* method = as<NativeMethod>(callable); method != nullptr && method->accepts(self)) {
        return check_stack() ? method->native->function(*method->native, self, arguments) : nullptr;
    }
    Vector<Object*> values(1 + arguments.count + keywords_of(arguments).size(), self);
    std::copy_n(arguments.values, values.size() - 1, values.begin() + 1);
    return call(callable, {values.data(), arguments.count + 1, arguments.keyword_names});
}

Ref<> call_unpacked(Object* callable, Objects positional, Dict* keywords) {
    if (keywords == nullptr || keywords->size == 0) return call(callable, {positional.data(), positional.size()});
    const Ref<Tuple> names = Tuple::allocate(keywords->size);
    const Ref<Tuple> values = Tuple::allocate(positional.size() + keywords->size);
    std::ranges::copy(positional, &values->item(0));
    std::size_t position = 0;
    for (std::size_t index = 0; index < names->size; ++index) {
        Dict::Entry* entry = keywords->next_entry(position);
        if (!is<Str>(entry->key)) return raise(TypeError, "keywords must be strings");
        names->item(index) = entry->key;
        values->item(positional.size() + index) = entry->value;
    }
    return call(callable, {values->items().data(), positional.size(), names});
}

Ref<> call_method(Object* object, std::string_view name, std::initializer_list<Object*> arguments) {
    const Ref<> method = get_attribute(object, name);
    return method ? call(method, arguments) : nullptr;
}

Object* find_special(Object* object, Name which) { return object->type()->lookup(name(which)); }

Ref<> call_special(Object* method, Object* self, const Arguments& arguments) {
    if (method->kind == Kind::Function ||
        (is<NativeMethod>(method) && static_cast<NativeMethod*>(method)->accepts(self))) {
        return call_with_self(method, self, arguments);
    }
    const Ref<> bound = check_stack() ? bind_descriptor(method, self, self->type()) : nullptr;
    return bound ? call(bound, arguments) : nullptr;
}

Ref<> call_special(Object* method, Object* self, std::initializer_list<Object*> arguments) {
    return call_special(method, self, Arguments{arguments.begin(), arguments.size()});
}

namespace {

// The part of isinstance() and issubclass() for a second argument that is not a plain class.
Maybe<bool> check_against(Object* subject, Object* classes, Name hook, Maybe<bool> (*check)(Object*, Object*),
                          const char* complaint) {
    context().tick();
    if (!check_stack()) return failure;
    if (is<Tuple>(classes)) {
        for (Object* candidate : static_cast<Tuple*>(classes)->items()) {
            const Maybe<bool> found = check(subject, candidate);
            if (found.failed() || *found) return found;
        }
        return false;
    }
    Object* method = find_special(classes, hook);
    const Ref<> answer = method != nullptr ? call_special(method, classes, {subject}) : raise(TypeError, complaint);
    return answer ? is_true(answer) : failure;
}

}  // namespace

Maybe<bool> is_instance_of_class(Object* object, Type* type) {
    if (is_subtype(object->type(), type)) return true;
    // A proxy may claim another class.
    if (kinds::built_in.has(object->kind)) return false;
    if (object->type()->slots.get_attribute == generic_get_attribute &&
        is_exactly<NativeAccessor>(find_special(object, Name::class_)))
        return false;
    const Ref<> claimed = find_attribute(object, name(Name::class_));
    if (exception_pending()) return failure;
    return claimed && is<Type>(claimed) && is_subtype(as<Type>(claimed), type);
}

Maybe<bool> is_instance(Object* object, Object* classes) {
    if (object->type() == classes) return true;
    if (classes->kind == Kind::Type) return is_instance_of_class(object, static_cast<Type*>(classes));
    return check_against(object, classes, Name::instancecheck_, is_instance,
                         "isinstance() arg 2 must be a type, a tuple of types, or a union");
}

Maybe<bool> is_subclass(Object* type, Object* classes) {
    if (classes->kind == Kind::Type && is<Type>(type))
        return is_subtype(static_cast<Type*>(type), static_cast<Type*>(classes));
    return check_against(type, classes, Name::subclasscheck_, is_subclass,
                         "issubclass() arg 2 must be a class, a tuple of classes, or a union");
}

Ref<> import_module(std::string_view name) { return context().executor->import_module(name); }

Ref<> import_name(std::string_view module, std::string_view name) {
    const Ref<> imported = import_module(module);
    return imported ? get_attribute(imported, name) : nullptr;
}

}  // namespace longhand::objects
