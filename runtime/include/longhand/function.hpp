// C++ callables as Python functions, and the reverse.
#pragma once

#include <functional>

#include "longhand/convert.hpp"

namespace longhand::detail {

// A call from Python, with one argument for each parameter.
struct Call {
    View operator[](std::size_t index) const { return {core, arguments[index]}; }

    Core* core;
    Object* const* arguments;
    Object* result = nullptr;
    bool has_started = false;  // The arguments have been converted.
};

LONGHAND_API void give(Call& call, const Datum& result);

// All that is compiled for each bound function is its `invoke`.
struct Callable {
    void* state;
    void (*invoke)(void* state, Call& call);
    void (*destroy)(void* state);
    std::size_t arity;
};

enum class Role : std::uint8_t { Function, Method };

// It takes the callable over, even if it throws. The parameters are the last ones: `self` need not be named.
LONGHAND_API Value make_function(Core* core, std::string_view name, Role role, Callable callable,
                                 std::span<const Datum> parameters);

template <class Result, class... Parameters>
struct Signature {};

template <class Result, class... Parameters>
Signature<Result, Parameters...> signature_of(Result (*)(Parameters...));
template <class Result, class Self, class... Parameters>
Signature<Result, Self&, Parameters...> signature_of(Result (Self::*)(Parameters...));
template <class Result, class Self, class... Parameters>
Signature<Result, const Self&, Parameters...> signature_of(Result (Self::*)(Parameters...) const);
template <class Result, class Self, class... Parameters>
Signature<Result, Parameters...> without_self(Signature<Result, Self, Parameters...>);
template <class Closure, class = decltype(&Closure::operator())>
auto signature_of(const Closure&) -> decltype(without_self(signature_of(&Closure::operator())));

// Its constructor's arguments are in braces, so they are converted from left to right.
struct Invocation {
    template <class Function, class... Arguments>
    Invocation(Call& call, Function& function, Arguments&&... arguments) {
        call.has_started = true;
        if constexpr (std::is_void_v<std::invoke_result_t<Function&, Arguments...>>) {
            std::invoke(function, std::forward<Arguments>(arguments)...);
        } else {
            give(call, to_datum(call.core, std::invoke(function, std::forward<Arguments>(arguments)...)));
        }
    }
};

template <class Function, class... Parameters, std::size_t... index>
Callable make_callable(Function function, std::index_sequence<index...>) {
    return {new Function(std::move(function)),
            [](void* state, Call& call) {
                Invocation{call, *static_cast<Function*>(state),
                           Converter<std::remove_cvref_t<Parameters>>::from(call[index])...};
            },
            [](void* state) { delete static_cast<Function*>(state); }, sizeof...(Parameters)};
}

template <class Function, class Result, class... Parameters>
Callable make_callable(Function function, Signature<Result, Parameters...>) {
    return make_callable<Function, Parameters...>(std::move(function), std::index_sequence_for<Parameters...>());
}

inline Datum to_parameter(Core*, Name name) { return {.tag = Datum::Tag::Absent, .keyword = name.name}; }
inline Datum to_parameter(Core* core, const char* name) { return to_parameter(core, Name{name}); }
template <class T>
Datum to_parameter(Core* core, const Keyword<T>& keyword) {
    return to_datum(core, keyword);
}

template <class Function, class Form, class... Parameters>
Value bind(Core* core, std::string_view name, Role role, Function function, Form form,
           const Parameters&... parameters) {
    const std::array<Datum, sizeof...(Parameters)> data = {to_parameter(core, parameters)...};
    return make_function(core, name, role, make_callable(std::move(function), form), data);
}

template <class Function>
using SignatureOf = decltype(signature_of(std::declval<Function>()));

// A pointer to a function, or a lambda. Any other class with an operator() is taken to be a bound one.
template <class Function>
requires std::is_function_v<std::remove_pointer_t<Function>> ||
    (!std::is_copy_assignable_v<Function> && requires { typename SignatureOf<Function>; }) ||
    (std::is_empty_v<Function> && requires { typename SignatureOf<Function>; }) struct Converter<Function> {
    static Datum to(Core* core, Function function) {
        return holding(detail::bind(core, "<function>", Role::Function, std::move(function), SignatureOf<Function>()));
    }
};

template <class Result, class... Parameters>
struct Converter<std::function<Result(Parameters...)>> {
    using Function = std::function<Result(Parameters...)>;

    static Datum to(Core* core, Function function) {
        if (!function) return {};
        return holding(
            detail::bind(core, "<function>", Role::Function, std::move(function), Signature<Result, Parameters...>()));
    }
    static Function from(View view) {
        if (is_none(view)) return nullptr;
        return [callable = to_callable(view)](Parameters... arguments) -> Result {
            [[maybe_unused]] const Value result = callable(std::forward<Parameters>(arguments)...);
            if constexpr (!std::is_void_v<Result>) return item_as<Result>(result);
        };
    }
};

}  // namespace longhand::detail
