// What native modules keep for an interpreter. It outlives a module, which a script can drop and import again.
#pragma once

#include "objects/core/native.hpp"
#include "objects/module/module.hpp"

namespace longhand::objects {

// The object under a key, which is None at first. The place is good until another key is first asked for.
Ref<>& kept(std::string_view key);

// The same, made by `Ref<> make()` the first time. Borrowed, or null if that fails.
template <class Make>
Object* kept(std::string_view key, Make make) {
    if (Object* known = kept(key); !is_none(known)) return known;
    Ref<> made = make();
    return made ? (kept(key) = std::move(made)).get() : nullptr;
}

// An exception class of a native module. Each interpreter makes its own on first use.
struct ErrorClass {
    // Borrowed, or null on failure.
    Object* type() const;
    Status add_to(Module* module) const;
    // return csv_error("line {} is too long", number);
    template <class... Pieces>
    Failure operator()(std::string_view pattern, const Pieces&... pieces) const {
        return raise_message(format_text(pattern, pieces...));
    }
    Failure raise_message(const Ref<Str>& message) const;

    std::string_view full_name;  // With its module.
    ErrorKind base = Exception;
    const ErrorClass* own_base = nullptr;  // Takes the place of `base`.
};

// Gives a module everything that another would have.
Status include_module(Module* module, const ModuleSpec& other);

}  // namespace longhand::objects
