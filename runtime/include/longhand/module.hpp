// Giving scripts functions, values and classes.
#pragma once

#include "longhand/class.hpp"

namespace longhand {

namespace detail {

LONGHAND_API Value get_global(View module, std::string_view name);
// Inside a `catch`, `describe` gives the message if the exception is of its type.
LONGHAND_API Value make_exception(View module, std::string_view name, const Value& base,
                                  std::optional<std::string> (*describe)(), std::string_view doc);
LONGHAND_API std::string make_stub(View module);

}  // namespace detail

// A module of an interpreter: its main one, or one from Interpreter::module().
class Module {
public:
    // The value must be a module.
    explicit Module(Value module) : module_(std::move(module)) {}

    // A global of the module, or else a built-in, or else a NameError.
    Value get(std::string_view name) const { return detail::get_global(module_.view(), name); }

    // Sets a global. A pointer or a std::ref() to an object of a bound class lends it: see Interpreter::revoke().
    template <class T>
    Module& set(std::string_view name, T&& value) {
        detail::declare(module_.view(), name, detail::to_datum(module_.view().core, std::forward<T>(value)));
        return *this;
    }

    // Binds a function or a lambda, in place of anything of that name. To let calls use keywords and defaults, name
    // every parameter: `def("f", f, arg("x"), arg("y") = 2)`. The other options are doc(), by_reference and
    // keeps_alive().
    template <class Function, class... Options>
    Module& def(std::string_view name, Function function, const Options&... options) {
        return define(name, false, function, options...);
    }

    // The same, but it adds to the functions of that name. A call takes the one whose parameters need the least
    // converting, and the first of equals. If none suits, it raises a TypeError that lists them all.
    template <class Function, class... Options>
    Module& overload(std::string_view name, Function function, const Options&... options) {
        return define(name, true, function, options...);
    }

    // Binds a class. After it come any of its bases, which must be bound already, and perhaps an Overridable.
    template <class T, class... Others>
    Class<T, typename detail::OverriderAmong<T, Others...>::type> bind(std::string_view name, Docstring doc = {}) {
        using Overrider = typename detail::OverriderAmong<T, Others...>::type;
        std::vector<detail::BaseClass> bases;
        (detail::add_base<T, Others>(bases), ...);
        detail::ClassTraits traits = {&detail::class_key<T>, detail::size_of<T>(), nullptr, !std::is_void_v<Overrider>};
        if constexpr (std::is_convertible_v<T*, Tracked*>)
            traits.as_tracked = [](void* object) -> const Tracked* { return static_cast<T*>(object); };
        return Class<T, Overrider>(detail::make_class(module_.view(), name, traits, bases, doc.text));
    }

    // Binds an enum, and gives the Python class: `bind_enum<Side>("Side", {{"LEFT", Side::Left}, ...})`. An enum that
    // is not bound passes as an int.
    template <class Enum>
    Value bind_enum(std::string_view name, EnumMembers<Enum> members, EnumStyle style = {}, Docstring doc = {}) {
        return detail::bind_enum<Enum>(module_.view(), name, members, style, doc);
    }

    // Makes a Python class for what the host throws, and gives it. Its base is Exception unless another is given, and
    // its message is what(). The latest one that can catch an exception is used, so bind a base before what derives
    // from it.
    template <class Thrown>
    Value bind_exception(std::string_view name, const Value& base = {}, Docstring doc = {}) {
        const auto describe = []() -> std::optional<std::string> {
            try {
                throw;
            } catch (const Thrown& thrown) {
                if constexpr (requires { std::string(thrown.what()); }) return std::string(thrown.what());
                return std::string();
            } catch (...) {
                return std::nullopt;
            }
        };
        return detail::make_exception(module_.view(), name, base, describe, doc.text);
    }

    // The text of a .pyi file for all that the host has bound or set in this module.
    std::string stub() const { return detail::make_stub(module_.view()); }

    // The Python module.
    const Value& value() const { return module_; }

private:
    template <class Function, class... Options>
    Module& define(std::string_view name, bool overloads, Function& function, const Options&... options) {
        detail::define_with(
            module_.view(), name, detail::Role::Function, overloads,
            detail::SignatureOf<Function>::template make<detail::asks_for_reference<Options...>>(function), options...);
        return *this;
    }

    Value module_;
};

}  // namespace longhand
