#include "objects/module/state.hpp"

namespace longhand::objects {

namespace {

// No instance is made. A built-in type's dictionary lasts as long as its interpreter, and this one's holds the state.
constexpr TypeSpec holder_spec = {.name = "module_state", .storage = storage_of<Object>};

}  // namespace

Ref<>& kept(std::string_view key) {
    Dict* state = type_for(holder_spec)->dictionary();
    const Ref<Str> name = intern(key);
    if (Dict::Entry* entry = state->find_name_entry(name)) return entry->value;
    state->set_name(name, none());
    return state->find_name_entry(name)->value;
}

Object* ErrorClass::type() const {
    return kept(full_name, [&]() -> Ref<> {
        Object* parent = own_base != nullptr ? own_base->type() : exception_type(base);
        if (parent == nullptr) return failure;
        const std::size_t dot = full_name.rfind('.');
        const Ref<Dict> members = Dict::make();
        members->set_name("__module__", Str::make(full_name.substr(0, dot)));
        return call(type_for(Type::spec),
                    {Str::make(full_name.substr(dot + 1)).get(), Tuple::of({parent}).get(), members});
    });
}

Status ErrorClass::add_to(Module* module) const {
    Object* error_type = type();
    if (error_type == nullptr) return failure;
    module->add(full_name.substr(full_name.rfind('.') + 1), error_type);
    return success;
}

Failure ErrorClass::raise_message(const Ref<Str>& message) const {
    Object* error_type = message ? type() : nullptr;
    const Ref<> error = error_type != nullptr ? call(error_type, {message}) : nullptr;
    return error ? raise_object(error) : failure;
}

Status include_module(Module* module, const ModuleSpec& other) {
    module->add_functions(other.functions);
    return other.populate != nullptr ? other.populate(module) : success;
}

}  // namespace longhand::objects
