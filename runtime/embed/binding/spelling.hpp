// C++ types and signatures as Python's annotations, for errors, docstrings and stubs. It must run inside an Entry.
#pragma once

#include "runtime/embed/binding/bindings.hpp"

namespace longhand::detail {

class Speller {
public:
    // For a person: names are short.
    explicit Speller(const Core& core) : core_(core) {}
    // For the stub of one module: each name is one that a type checker can follow.
    Speller(const Core& core, std::string module, std::string main_name)
        : core_(core), is_for_stub_(true), module_(std::move(module)), main_name_(std::move(main_name)) {}

    // A parameter often takes more than the same type would give as a result.
    std::string type(const Form& form, bool is_parameter);
    // From the opening bracket to the result.
    std::string signature(const HostFunction& function);
    std::string class_name(objects::Type* type);
    // A name of that module's, which is noted in `imports`.
    std::string qualified(const std::string& module, const std::string& name);

    std::set<std::string> imports;
    std::set<std::string, std::less<>> hidden;  // The host's own names, behind which a built-in's would be lost.

private:
    std::string unbound_type(const Form& form, bool is_parameter);
    std::string list(const Form* const* parts, bool is_parameter, const char* separator = ", ");
    std::string builtin(const std::string& name) { return qualified("builtins", name); }
    std::string default_of(const HostFunction& function, std::size_t index);

    const Core& core_;
    bool is_for_stub_ = false;
    std::string module_, main_name_;
};

// Whether source code could use it as a name.
bool is_plain_name(std::string_view name);

}  // namespace longhand::detail
