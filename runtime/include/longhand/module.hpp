// Giving scripts functions, values and classes.
#pragma once

#include "longhand/function.hpp"

namespace longhand {

namespace detail {

LONGHAND_API Value get_global(View module, std::string_view name);
LONGHAND_API Value make_class(View module, std::string_view name, const void* key);
LONGHAND_API void add_method(View type, std::string_view name, const Value& method);
LONGHAND_API void add_property(View type, std::string_view name, const Value& getter, const Value& setter);
// Gives an instance, whose __init__ is running, its C++ object.
LONGHAND_API void attach(View self, const void* key, std::shared_ptr<void> instance);

// A member that T inherits still needs a T as `self`, since only T is bound.
template <class T, class Result, class Self, class... Parameters>
Signature<Result, T&, Parameters...> with_self(Signature<Result, Self, Parameters...>);

}  // namespace detail

// A C++ class as Python sees it. Python classes may derive from it. Operators are methods with Python's names.
template <class T>
class Class {
public:
    explicit Class(Value type) : type_(std::move(type)) {}

    template <class... Arguments, class... Parameters>
    Class& constructor(const Parameters&... parameters) {
        const auto construct = [](const Value& self, Arguments... arguments) {
            if constexpr (std::is_constructible_v<T, Arguments...>) {
                detail::attach(self.view(), &detail::class_key<T>,
                               std::shared_ptr<T>(new T(std::forward<Arguments>(arguments)...)));
            } else {
                detail::attach(self.view(), &detail::class_key<T>,
                               std::shared_ptr<T>(new T{std::forward<Arguments>(arguments)...}));
            }
        };
        return def("__init__", construct, parameters...);
    }

    // A member function, or any callable whose first parameter is the instance.
    template <class Function, class... Parameters>
    Class& def(std::string_view name, Function function, const Parameters&... parameters) {
        detail::add_method(type_.view(), name, method(name, std::move(function), parameters...));
        return *this;
    }

    template <class Function, class... Parameters>
    Class& def_static(std::string_view name, Function function, const Parameters&... parameters) {
        type_.set_attr(name, detail::bind(type_.view().core, name, detail::Role::Function, std::move(function),
                                          detail::SignatureOf<Function>(), parameters...));
        return *this;
    }

    // A data member, which is writable unless it is const; or a getter, which makes a read-only property.
    template <class Getter>
    Class& property(std::string_view name, Getter getter) {
        if constexpr (std::is_member_object_pointer_v<Getter>) {
            using Field = std::remove_reference_t<std::invoke_result_t<Getter, T&>>;
            const auto get = [getter](const T& self) -> const Field& { return self.*getter; };
            if constexpr (std::is_const_v<Field>) {
                return property(name, get);
            } else {
                return property(name, get, [getter](T& self, Field value) { self.*getter = std::move(value); });
            }
        } else {
            detail::add_property(type_.view(), name, method(name, std::move(getter)), Value());
            return *this;
        }
    }

    template <class Getter, class Setter>
    Class& property(std::string_view name, Getter getter, Setter setter) {
        detail::add_property(type_.view(), name, method(name, std::move(getter)), method(name, std::move(setter)));
        return *this;
    }

    const Value& value() const { return type_; }

private:
    template <class Function, class... Parameters>
    Value method(std::string_view name, Function function, const Parameters&... parameters) {
        const auto form = [] {
            if constexpr (std::is_member_pointer_v<Function>) {
                return decltype(detail::with_self<T>(detail::SignatureOf<Function>()))();
            } else {
                return detail::SignatureOf<Function>();
            }
        }();
        return detail::bind(type_.view().core, name, detail::Role::Method, std::move(function), form, parameters...);
    }

    Value type_;
};

class Module {
public:
    explicit Module(Value module) : module_(std::move(module)) {}

    // A global of the module, or else a built-in, or else a NameError.
    Value get(std::string_view name) const { return detail::get_global(module_.view(), name); }

    template <class T>
    Module& set(std::string_view name, T&& value) {
        module_.set_attr(name, std::forward<T>(value));
        return *this;
    }

    // To let calls use keywords and defaults, name every parameter: `def("f", f, arg("x"), arg("y") = 2)`.
    template <class Function, class... Parameters>
    Module& def(std::string_view name, Function function, const Parameters&... parameters) {
        return set(name, detail::bind(module_.view().core, name, detail::Role::Function, std::move(function),
                                      detail::SignatureOf<Function>(), parameters...));
    }

    template <class T>
    Class<T> bind(std::string_view name) {
        return Class<T>(detail::make_class(module_.view(), name, &detail::class_key<T>));
    }

    const Value& value() const { return module_; }

private:
    Value module_;
};

}  // namespace longhand
