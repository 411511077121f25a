#include "objects/module/module.hpp"

#include "objects/core/executor.hpp"
#include "objects/core/native.hpp"
#include "objects/exceptions/exception.hpp"
#include "objects/list/list.hpp"
#include "objects/type/attributes.hpp"
#include "objects/type/descriptors.hpp"

namespace longhand::objects {

namespace {

void initialize(Module* self, Str* module_name, Optional<Object*> doc) {
    self->globals->set_name(name(Name::name_), module_name);
    self->globals->set_name(name(Name::doc_), doc.value_or(none()));
    for (const char* key : {"__package__", "__loader__", "__spec__"}) self->add(key, none());
}

Str* text_in(Module* self, std::string_view key) {
    Object* value = self->globals->get_name(key);
    return value != nullptr ? as<Str>(value) : nullptr;
}

// The dict of `builtins` fills itself when it is first used as a whole.
Status finish_globals(Module* self) {
    return self->globals->kind == Kind::Dict ? success : Status(!length(self->globals).failed());
}

Status module_set_attribute(Module* self, Str* key, Object* value) {
    return finish_globals(self) ? generic_set_attribute(self, key, value) : failure;
}

Ref<> module_get_attribute(Module* self, Str* key) {
    if (!finish_globals(self)) return failure;
    Object* inherited = self->type()->lookup(key);
    if (inherited == nullptr || inherited->type()->slots.descriptor_set == nullptr) {
        if (Object* own = self->globals->get_name(key)) return own;
    }
    if (inherited != nullptr) return bind_descriptor(inherited, self, self->type());
    if (const Ref<> fallback = self->globals->get_name(name(Name::getattr_))) return call(fallback, {key});
    Str* title = text_in(self, "__name__");
    if (title == nullptr) return raise(AttributeError, "module has no attribute '{}'", key);
    const char* pattern =
        self->initializing
            ? "partially initialized module '{}' has no attribute '{}' (most likely due to a circular import)"
            : "module '{}' has no attribute '{}'";
    return raise(AttributeError, pattern, title, key);
}

Ref<Str> module_repr(Module* self) {
    const Ref<Str> title = text_in(self, "__name__") != nullptr ? Ref(text_in(self, "__name__")) : Str::make("?");
    if (const Ref<Str> file = text_in(self, "__file__"))
        return format_text("<module {} from {}>", Repr{title}, Repr{file});
    const auto has = [&](const char* key) {
        return self->globals->get_name(key) != nullptr && !is_none(self->globals->get_name(key));
    };
    if (!self->built_in && (has("__spec__") || has("__loader__")) && context().executor->has_full_library()) {
        const Ref<> describe = import_name("_frozen_importlib", "_module_repr");
        const Ref<> text = describe ? call(describe, {self}) : nullptr;
        return text ? str(text) : nullptr;
    }
    return format_text(self->built_in ? "<module {} (built-in)>" : "<module {}>", Repr{title});
}

Ref<> module_directory(Module* self) {
    const Ref<> custom = self->globals->get_name("__dir__");
    return custom ? call(custom, {}) : to_list(self->globals);
}

Object* get_annotations(Module* self) {
    Str* key = name(Name::annotations_);
    if (self->globals->get_name(key) == nullptr) self->globals->set_name(key, Dict::make());
    return self->globals->get_name(key);
}

Status set_annotations(Module* self, Object* value) {
    Str* key = name(Name::annotations_);
    if (value == nullptr && self->globals->get_name(key) == nullptr) return raise_with(AttributeError, {key});
    return set_item(self->globals, key, value);
}

constexpr Native methods[] = {method<module_directory>("__dir__")};
constexpr NativeProperty properties[] = {property<&Module::globals>("__dict__"),
                                         property<get_annotations, set_annotations>("__annotations__")};

}  // namespace

Failure raise_import_error(ErrorKind kind, const Ref<Str>& message, Object* module_name, Object* path) {
    if (!message) return failure;
    static_cast<void>(raise_with(kind, {message}));
    context().pending_exception->set_detail(Detail::name, module_name);
    context().pending_exception->set_detail(Detail::path, path);
    return failure;
}

Ref<Module> Module::make(Str* module_name) {
    Ref<Module> module = objects::make<Module>();
    initialize(module, module_name, {});
    return module;
}

void Module::add_type(const TypeSpec& type) {
    Type* made = type_for(type);
    add(made->short_name(), made);
}

void Module::add_functions(std::span<const Native> functions) {
    globals->reserve(globals->size + functions.size());
    for (const Native& row : functions) add(row.name, objects::make<NativeFunction>(&row, this, nullptr));
}

constinit const TypeSpec Module::spec = {
    .name = "module",
    .storage = storage_of<Module>,
    .flags = subclassable | weakly_referable,
    .slots = {.create = create_blank<Module>,
              .initialize = initializer<initialize, "module", "name doc">,
              .repr = slot<module_repr>,
              .get_attribute = slot<module_get_attribute>,
              .set_attribute = slot<module_set_attribute>},
    .methods = methods,
    .properties = properties,
};

}  // namespace longhand::objects
