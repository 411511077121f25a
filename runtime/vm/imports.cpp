// The intrinsics of the `import` statement. Finding and loading modules is the job of runtime/import.
#include "objects/core/native.hpp"
#include "objects/list/list.hpp"
#include "runtime/vm/instructions.hpp"
#include "runtime/vm/intrinsics.hpp"

namespace longhand::vm {

// The name, the names after `import` in a `from` statement, and the count of leading dots.
Ref<> intrinsics::import_statement(Frame& frame, Objects arguments) {
    Dict* globals = frame.function()->globals;
    const Ref<> function = frame.function()->builtins->get_name("__import__");
    if (!function) return raise(ImportError, "__import__ not found");
    if (function != machine().import_function.get()) {
        return objects::call(function, {arguments[0], globals, none(), arguments[1], arguments[2]});
    }
    return machine().services.import_as_statement(as<Str>(arguments[0]), globals, arguments[1],
                                                  as<LongObject>(arguments[2])->word);
}

Ref<> intrinsics::import_from(Frame&, Objects arguments) {
    Object* module = arguments[0];
    auto* key = static_cast<Str*>(arguments[1]);
    Ref<> value = find_attribute(module, key);
    if (value || exception_pending()) return value;
    const auto text_of = [&](const char* attribute) {
        Object* found = is<Module>(module) ? as<Module>(module)->globals->get_name(attribute) : nullptr;
        return Ref(found != nullptr ? as<Str>(found) : nullptr);
    };
    const Ref<Str> title = text_of("__name__") ? text_of("__name__") : Str::make("<unknown module name>");
    // In a circular import, a submodule is not yet an attribute of its package.
    if (Object* submodule = machine().modules->get_name(format_text("{}.{}", title, key).get())) return submodule;
    const Ref<Str> file = text_of("__file__");
    const char* pattern = is<Module>(module) && as<Module>(module)->initializing
                              ? "cannot import name {} from partially initialized module {} (most likely due to a "
                                "circular import) ({})"
                              : "cannot import name {} from {} ({})";
    const Ref<Str> message = format_text(pattern, Repr{key}, Repr{title}, file ? file->view() : "unknown location");
    return raise_import_error(ImportError, message, title, file);
}

Ref<> intrinsics::import_star(Frame& frame, Objects arguments) {
    Object* module = arguments[0];
    const Ref<> listed = find_attribute(module, "__all__");
    const Ref<> source = listed || exception_pending() ? listed : get_attribute(module, name(Name::dict_));
    const Ref<List> names = source ? to_list(source) : nullptr;
    if (!names) return failure;
    for (Object* key : names->items()) {
        if (!is<Str>(key)) return raise(TypeError, "Item in __all__ must be str, not {}", type_name(key));
        if (!listed && as<Str>(key)->view().starts_with('_')) continue;
        const Ref<> value = get_attribute(module, as<Str>(key)->view());
        if (!value || !objects::set_item(frame.registers[0], key, value)) return failure;
    }
    return none();
}

}  // namespace longhand::vm
