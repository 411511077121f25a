// Turns a typed C++ function into a table row. Argument checks and conversions follow from its signature:
//
//   Ref<List> split(Str* self, NoneOr<Str*> separator, Optional<std::int64_t> most);
//   constexpr Native methods[] = {method<split>("split", "sep maxsplit")};
//
// Parameters: Object*, T* for any object class, std::int64_t (through __index__), double, bool (any truth value),
// std::string_view (a str); Optional<> of those if they may be left out, NoneOr<> if None means the same. Then
// Objects takes *args, and Keywords takes **kwargs. Or a lone `const Arguments&` takes the call as it is.
// Names are optional; as in Python, those before a `/` are positional only and those after a `*` keyword only.
//
// Results: Ref<T>, a borrowed T*, bool, an integer, double, text, Maybe<> of those, and void or Status for None.
#pragma once

#include <algorithm>
#include <optional>

#include "objects/core/optional.hpp"
#include "objects/core/protocol.hpp"
#include "objects/float/float.hpp"
#include "objects/long/long.hpp"
#include "objects/str/str.hpp"
#include "objects/tuple/tuple.hpp"

namespace longhand::objects {

struct Keywords {
    Tuple* names = nullptr;
    Object* const* values = nullptr;

    std::size_t size() const { return names != nullptr ? names->size : 0; }
    Ref<Dict> to_dict() const;
};

inline Keywords keywords_of(const Arguments& arguments) {
    return {arguments.keyword_names, arguments.values + arguments.count};
}

// A C++ result as a Python object.
template <class T>
Ref<> to_object(Ref<T> value) {
    return value;
}
inline Ref<> to_object(Object* value) { return value; }
inline Ref<> to_object(Status status) { return status ? none() : nullptr; }
inline Ref<> to_object(Failure) { return failure; }
inline Ref<> to_object(bool value) { return boolean(value); }
inline Ref<> to_object(double value) { return Float::make(value); }
inline Ref<> to_object(std::string_view value) { return Str::make(value); }
inline Ref<> to_object(const char* value) { return Str::make(value); }
template <std::integral Integer>
Ref<> to_object(Integer value) {
    return LongObject::make(static_cast<std::int64_t>(value));
}
template <class T>
Ref<> to_object(Maybe<T> value) {
    return value.failed() ? Ref<>() : to_object(*value);
}
template <class T>
Ref<> or_none(const Ref<T>& value) {
    return value ? static_cast<Object*>(value.get()) : none();
}

// A tuple of C++ values or objects; it fails if one of them is a failure.
template <class... Values>
Ref<Tuple> tuple_of(Values&&... values) {
    const Ref<> items[] = {to_object(std::forward<Values>(values))...};
    for (const Ref<>& item : items) {
        if (!item) return failure;
    }
    return Tuple::make({reinterpret_cast<Object* const*>(items), sizeof...(values)});
}

namespace binding {

// Matches arguments to the fixed parameters, leaving null where one is not given.
Status bind(const Native& native, Native::Arity signature, const Arguments& arguments, Object** bound);
Failure wrong_type(const Native& native, std::size_t position, const TypeSpec& expected, Object* given);

struct Source {
    const Native& native;
    const Arguments& arguments;
    Object* const* bound;
    std::size_t fixed;
};

template <class T>
bool convert(const Source& source, std::size_t position, T*& value) {
    value = static_cast<T*>(source.bound[position]);
    return is<T>(value) || Status(wrong_type(source.native, position, T::spec, value));
}
inline bool convert(const Source& source, std::size_t position, std::string_view& value) {
    Str* text = nullptr;
    if (!convert(source, position, text)) return false;
    value = text->view();
    return true;
}
template <class T>
bool unwrap(Maybe<T> converted, T& value) {
    value = *converted;
    return !converted.failed();
}
inline bool convert(const Source& source, std::size_t position, std::int64_t& value) {
    Object* given = source.bound[position];
    return unwrap(given->kind == Kind::Int ? static_cast<LongObject*>(given)->word : to_word(given), value);
}
inline bool convert(const Source& source, std::size_t position, double& value) {
    Object* given = source.bound[position];
    return unwrap(given->kind == Kind::Float ? static_cast<Float*>(given)->value : to_double(given), value);
}
inline bool convert(const Source& source, std::size_t position, bool& value) {
    return unwrap(is_true(source.bound[position]), value);
}
template <class T>
bool convert(const Source& source, std::size_t position, std::optional<T>& value) {
    return source.bound[position] == nullptr || convert(source, position, value.emplace());
}
template <class T>
bool convert(const Source& source, std::size_t position, OptionalWord<T>& value) {
    return source.bound[position] == nullptr || convert(source, position, value.emplace());
}
template <class T>
bool convert(const Source& source, std::size_t position, NoneOr<T>& value) {
    Object* given = source.bound[position];
    return given == nullptr || is_none(given) || convert(source, position, value.emplace());
}
inline bool convert(const Source& source, std::size_t, Objects& value) {
    const std::size_t taken = std::min<std::size_t>(source.fixed, source.native.most_positional);
    value = source.arguments.positional().subspan(std::min(taken, source.arguments.count));
    return true;
}
inline bool convert(const Source& source, std::size_t, Keywords& value) {
    value = keywords_of(source.arguments);
    return true;
}

template <class T, class... Choices>
inline constexpr bool is_one_of = (std::is_same_v<T, Choices> || ...);
template <class T>
inline constexpr bool is_optional = requires(T value) {
    value.has_value();
};

template <class... Parameters>
constexpr Native::Arity arity_of() {
    constexpr std::uint8_t fixed = (!is_one_of<Parameters, Objects, Keywords> + ... + 0);
    return {fixed, fixed - (is_optional<Parameters> + ... + 0), is_one_of<Objects, Parameters...>,
            is_one_of<Keywords, Parameters...>, !is_one_of<const Arguments&, Parameters...>};
}

template <class Function>
[[gnu::always_inline]] inline Ref<> result_of(Function function) {
    if constexpr (std::is_void_v<decltype(function())>) {
        function();
        return none();
    } else {
        return to_object(function());
    }
}

template <class... Parameters, class Target>
[[gnu::always_inline]] inline Ref<> invoke(Target target, const Native& native, const Arguments& arguments) {
    if constexpr (is_one_of<const Arguments&, Parameters...>) {
        return result_of([&] { return target(arguments); });
    } else {
        constexpr Native::Arity signature = arity_of<Parameters...>();
        constexpr std::uint8_t fixed = signature.fixed;
        Object* bound[fixed + 1] = {};
        const std::size_t positional = std::min(fixed, native.most_positional);
        if (arguments.keyword_names == nullptr && arguments.count >= signature.required &&
            (signature.takes_rest || arguments.count <= positional)) [[likely]] {
            for (std::size_t index = 0; index != fixed; ++index) {
                if (index < arguments.count && index < positional) bound[index] = arguments[index];
            }
        } else if (!bind(native, signature, arguments, bound)) {
            return failure;
        }
        return [&](Parameters... values) -> Ref<> {
            [[maybe_unused]] const Source source{native, arguments, bound, fixed};
            [[maybe_unused]] std::size_t position = 0;
            if (!(convert(source, position++, values) && ...)) return failure;
            return result_of([&] { return target(values...); });
        }(Parameters{}...);
    }
}

template <auto target, class = decltype(target)>
struct FunctionAdapter;
template <auto target, class Result, class... Parameters>
struct FunctionAdapter<target, Result (*)(Parameters...)> {
    static constexpr Native::Arity arity = arity_of<Parameters...>();
    static Ref<> call(const Native& native, Object*, const Arguments& arguments) {
        return invoke<Parameters...>([](auto&... values) { return target(values...); }, native, arguments);
    }
};

// The descriptor has checked the type of `self` before any of these runs.
template <auto target, class = decltype(target)>
struct MethodAdapter;
template <auto target, class Result, class Self, class... Parameters>
struct MethodAdapter<target, Result (*)(Self*, Parameters...)> {
    static constexpr Native::Arity arity = arity_of<Parameters...>();
    static Ref<> call(const Native& native, Object* self, const Arguments& arguments) {
        return invoke<Parameters...>([self](auto&... values) { return target(static_cast<Self*>(self), values...); },
                                     native, arguments);
    }
    static Result slot(Object* self, Parameters... parameters) {
        return target(static_cast<Self*>(self), parameters...);
    }
    static Ref<> get(Object* self) { return to_object(target(static_cast<Self*>(self))); }
};

template <auto member, class Self, class Value>
struct MethodAdapter<member, Value Self::*> {
    static Ref<> get(Object* self) {
        const Value& value = static_cast<Self*>(self)->*member;
        if constexpr (requires { value.get(); }) {
            return or_none(value);
        } else {
            return to_object(value);
        }
    }
};

constexpr std::uint8_t count_positional(const char* parameters) {
    std::uint8_t count = 0;
    for (const char* cursor = parameters; cursor != nullptr && *cursor != '\0'; ++cursor) {
        if (*cursor == '*') return count;
        if (*cursor != ' ' && *cursor != '/' && (cursor == parameters || cursor[-1] == ' ')) ++count;
    }
    return UINT8_MAX;
}

// A string literal as a template argument.
template <std::size_t size>
struct Literal {
    constexpr Literal(const char (&source)[size]) { std::copy_n(source, size, text); }
    char text[size] = {};
};

}  // namespace binding

// A module's function, or a type's static method.
template <auto target>
constexpr Native function(const char* name, const char* parameters = nullptr) {
    return {name,
            binding::FunctionAdapter<target>::call,
            parameters,
            binding::count_positional(parameters),
            Native::Binding::Function,
            Shortcut::None,
            binding::FunctionAdapter<target>::arity};
}

// The first parameter is `self`, and has no name in `parameters`.
template <auto target>
constexpr Native method(const char* name, const char* parameters = nullptr,
                        Native::Binding bound_to = Native::Binding::Method) {
    return {name,
            binding::MethodAdapter<target>::call,
            parameters,
            binding::count_positional(parameters),
            bound_to,
            Shortcut::None,
            binding::MethodAdapter<target>::arity};
}

// The first parameter is a Type*.
template <auto target>
constexpr Native class_method(const char* name, const char* parameters = nullptr) {
    return method<target>(name, parameters, Native::Binding::ClassMethod);
}

// Lets a slot's function take its own class as `self`: `.length = slot<list_length>`.
template <auto target>
inline constexpr auto slot = binding::MethodAdapter<target>::slot;

// A read-only attribute, from a function of `self` or a pointer to a data member (a null Ref reads as None).
template <auto getter>
constexpr NativeProperty property(const char* name) {
    return {name, binding::MethodAdapter<getter>::get, nullptr};
}

// The setter is `Status (Self*, Object* value)`, and a null value deletes.
template <auto getter, auto setter>
constexpr NativeProperty property(const char* name) {
    return {name, binding::MethodAdapter<getter>::get, slot<setter>};
}

// A `create` slot from a function whose first parameter is a Type*: `.create = constructor<new_int, "int", "x /
// base">`.
template <auto target, binding::Literal name, binding::Literal parameters = "">
Ref<> constructor(Type* type, const Arguments& arguments) {
    static constexpr Native native = method<target>(name.text, parameters.text[0] != '\0' ? parameters.text : nullptr);
    return binding::MethodAdapter<target>::call(native, type, arguments);
}

// An `initialize` slot, likewise, from a function whose first parameter is `self`.
template <auto target, binding::Literal name, binding::Literal parameters = "">
Status initializer(Object* self, const Arguments& arguments) {
    static constexpr Native native = method<target>(name.text, parameters.text[0] != '\0' ? parameters.text : nullptr);
    return Status(static_cast<bool>(binding::MethodAdapter<target>::call(native, self, arguments)));
}

}  // namespace longhand::objects
