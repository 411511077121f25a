// Module objects, and the description of a module that is written in C++.
#pragma once

#include "objects/dict/dict.hpp"
#include "objects/exceptions/errors.hpp"

namespace longhand::objects {

struct Module : Object {
    static constexpr Kind own_kind = Kind::Module;
    static const TypeSpec spec;

    Module() : globals(Dict::make()) {}
    void visit(Visitor& visitor) { visitor(globals); }

    static Ref<Module> make(Str* module_name);
    void add(std::string_view key, Ref<> value) { globals->set_name(key, std::move(value)); }
    void add_type(const TypeSpec& type);
    void add_functions(std::span<const Native> functions);

    Ref<Dict> globals;
    bool built_in = false;
    bool initializing = false;  // Its code is still running.
};

struct ModuleSpec {
    const char* name;
    std::span<const Native> functions = {};
    Status (*populate)(Module* module) = nullptr;  // Adds constants and types.
};

// An ImportError or a ModuleNotFoundError with its `name` and `path`. A null message passes a failure on.
Failure raise_import_error(ErrorKind kind, const Ref<Str>& message, Object* module_name, Object* path = nullptr);

}  // namespace longhand::objects
