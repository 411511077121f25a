// C++ callables as Python functions, and the reverse.
#pragma once

#include "longhand/standard_types.hpp"

namespace longhand {

// What doc() makes.
struct Docstring {
    std::string_view text;
};
// An option of a binding: its __doc__, which stubs carry too.
inline Docstring doc(std::string_view text) { return {text}; }

// The type of by_reference.
struct ByReference {};
// An option of a binding: a reference or a span that it returns is not copied. The script's object then keeps the first
// argument alive, and raises ReferenceError once that has gone. A pointer needs no such option.
inline constexpr ByReference by_reference;

// What keeps_alive() makes.
struct KeepsAlive {
    std::size_t position;
};
// An option of a binding that stores a pointer to an argument. The argument then lives for as long as `self`, or for a
// plain function, as long as the function. The first argument after `self` is number 1.
inline KeepsAlive keeps_alive(std::size_t position) { return {position}; }

// What pick and pick_const are.
template <bool is_const, class... Parameters>
struct Picker {
    template <class Result>
    constexpr auto operator()(Result (*function)(Parameters...)) const {
        return function;
    }
    template <class Result, class Self>
    requires(!is_const) constexpr auto operator()(Result (Self::*method)(Parameters...)) const { return method; }
    template <class Result, class Self>
    requires is_const constexpr auto operator()(Result (Self::*method)(Parameters...) const) const { return method; }
};
// One of several C++ overloads, by its parameters: `pick<int, int>(&Body::move)`.
template <class... Parameters>
inline constexpr Picker<false, Parameters...> pick;
// The same for a const member function.
template <class... Parameters>
inline constexpr Picker<true, Parameters...> pick_const;

// What make_iterator() makes.
template <class Function>
struct IteratorOver {
    Function next;
};
// A Python iterator that calls `std::optional<T> next()` for each item, until that gives nothing.
template <class Function>
IteratorOver<Function> make_iterator(Function next) {
    return {std::move(next)};
}

namespace detail {

// A call from Python, with one argument for each parameter.
struct Call {
    View operator[](std::size_t index) const { return {core, arguments[index]}; }

    Core* core;
    Object* const* arguments;
    Object* self = nullptr;  // The first argument, if there is one.
    Object* result = nullptr;
    std::vector<std::shared_ptr<void>>* holds = nullptr;  // What keeps the arguments in place. The caller frees it.
    bool is_method = false;
    bool has_started = false;  // The arguments have been converted.
};

LONGHAND_API void give(Call& call, const Datum& result);

// To compile quickly, all that is made for each bound function is `target`. Those of one signature share `invoke`.
struct Callable {
    void* state;
    void (*target)();
    void (*invoke)(const Callable& callable, Call& call);
    void (*destroy)(void* state);
    const Form* const* forms;  // The result's, and then each parameter's.
};

enum class Role : std::uint8_t { Function, Method };

// Both take the callable over, even if they throw. The options name the last parameters: `self` need not be named.
LONGHAND_API Value make_function(Core* core, std::string_view name, Role role, const Callable& callable,
                                 std::span<const Datum> options);
LONGHAND_API void define(View scope, std::string_view name, Role role, bool overloads, const Callable& callable,
                         std::span<const Datum> options);
// The function gives a tuple of one item, or None at the end.
LONGHAND_API Value make_iterator(const Value& next);

// A parameter that is the script's object as it is.
struct Self {
    View view;
};
template <>
struct Converter<Self> {
    static constexpr Form form = {Kind::Self};
    static Self from(View view) { return {view}; }
};

// Converting a later argument may run Python code, which may destroy an earlier one. So each is converted in the
// constructor, but the address of a bound object is taken only in get(), when nothing more can run.
template <class Parameter, class T = std::remove_cvref_t<Parameter>>
struct Argument {
    explicit Argument(View view) : value(ConverterOf<T>::from(view)) {}
    T&& get(Call&) { return static_cast<T&&>(value); }

    T value;
};

template <class Parameter, BoundClass T>
struct Argument<Parameter, T> {
    using Seen = std::conditional_t<std::same_as<Parameter, T&>, T, const T>;

    explicit Argument(View given) : view(given) { unwrap<Seen>(view); }
    T& get(Call& call) { return const_cast<T&>(*unwrap<Seen>(view, std::is_reference_v<Parameter> ? &call : nullptr)); }

    View view;
};

template <class Parameter, ClassPointer T>
struct Argument<Parameter, T> {
    explicit Argument(View given) : view(given) { Converter<T>::from(view); }
    T get(Call& call) { return is_none(view) ? nullptr : unwrap<std::remove_pointer_t<T>>(view, &call); }

    View view;
};

template <class T>
inline constexpr bool is_span = false;
template <class T, std::size_t extent>
inline constexpr bool is_span<std::span<T, extent>> = true;

template <class Parameter, class T>
requires(MayBeBound<T> && !is_span<T>) struct Argument<Parameter, T> {
    // Changes to a copy would be lost, so a plain reference needs the bound class.
    static constexpr bool will_change = std::same_as<Parameter, T&>;
    using Seen = std::conditional_t<will_change, T, const T>;

    explicit Argument(View given) : view(given) {
        if (will_change || is_instance(view, &class_key<T>)) {
            unwrap<Seen>(view);
        } else if constexpr (!will_change) {
            copy.emplace(Converter<T>::from(view));
        }
    }
    std::conditional_t<std::is_lvalue_reference_v<Parameter>, Seen&, T&&> get(Call& call) {
        if constexpr (std::is_lvalue_reference_v<Parameter>) {
            return copy ? *copy : *unwrap<Seen>(view, &call);
        } else {
            return std::move(copy ? *copy : copy.emplace(*unwrap<Seen>(view)));
        }
    }

    View view;
    std::optional<T> copy;
};

// A span of numbers lies in the script's own buffer. A const one may instead be of a copy of any sequence.
template <class Parameter, class T>
requires is_span<T>
struct Argument<Parameter, T> {
    using Item = typename T::value_type;
    static constexpr bool may_copy = std::is_const_v<typename T::element_type> && !std::same_as<Item, bool>;

    explicit Argument(View view) {
        if (is_instance(view, &class_key<T>)) {
            items = *unwrap<const T>(view);
        } else if (Numeric<Item> && !(buffer = open_buffer(view)).empty()) {
            items = Converter<T>::from(buffer.view());
        } else if constexpr (may_copy) {
            const std::ptrdiff_t count = T::extent == std::dynamic_extent ? -1 : static_cast<std::ptrdiff_t>(T::extent);
            for (const Value& item : to_items(view, count)) copy.push_back(item_as<Item>(item));
            items.emplace(copy.data(), copy.size());
        } else {
            throw_unsuitable(view, {Kind::Buffer});
        }
    }
    T& get(Call&) {
        if constexpr (Numeric<Item>) {
            if (!buffer.empty()) items = Converter<T>::inside(buffer);
        }
        return *items;
    }

    Value buffer;
    std::vector<Item> copy;
    std::optional<T> items;
};

template <class Parameter>
using Passed = decltype(std::declval<Argument<Parameter>&>().get(std::declval<Call&>()));

template <bool refers, class Result>
void give_result(Call& call, Result&& result) {
    using T = std::remove_cvref_t<Result>;
    constexpr bool is_reference = std::is_lvalue_reference_v<Result>;
    [[maybe_unused]] Object* const owner = refers || call.is_method ? call.self : nullptr;
    if constexpr (ClassPointer<T>) {
        give(call, result != nullptr ? holding(refer(call.core, target_of(result), owner)) : Datum());
    } else if constexpr (is_reference && BoundClass<T> && (refers || !std::is_copy_constructible_v<T>)) {
        give(call, holding(refer(call.core, target_of(std::addressof(result)), owner)));
    } else if constexpr (refers && requires { memory_of(result); }) {
        give(call, holding(make_view(call.core, memory_of(result), nullptr, owner)));
    } else {
        if constexpr (refers && is_reference && MayBeBound<T>) {
            if (is_bound(call.core, &class_key<T>))
                return give(call, holding(refer(call.core, target_of(std::addressof(result)), owner)));
        }
        give(call, to_datum(call.core, static_cast<Result&&>(result)));
    }
}

template <class Method, class Instance, class... Arguments>
decltype(auto) call_member(Method method, Instance& self, Arguments&&... arguments) {
    return (self.*method)(static_cast<Arguments&&>(arguments)...);
}

template <class Function>
void destroy(void* state) {
    delete static_cast<Function*>(state);
}

template <class Result, class... Parameters>
struct Signature {
    using Target = Result (*)(void*, Passed<Parameters>...);

    template <class Function>
    static Result target(void* state, Passed<Parameters>... arguments) {
        if constexpr (std::is_member_function_pointer_v<Function>) {
            return call_member(*static_cast<Function*>(state), static_cast<Passed<Parameters>>(arguments)...);
        } else {
            return (*static_cast<Function*>(state))(static_cast<Passed<Parameters>>(arguments)...);
        }
    }

    // Its constructor's arguments are in braces, so they are converted from left to right.
    template <bool refers>
    struct Invocation {
        Invocation(const Callable& callable, Call& call, Argument<Parameters>&&... arguments) {
            const auto function = reinterpret_cast<Target>(callable.target);
            call.has_started = true;
            if constexpr (std::is_void_v<Result>) {
                function(callable.state, arguments.get(call)...);
            } else {
                give_result<refers, Result>(call, function(callable.state, arguments.get(call)...));
            }
        }
    };

    template <bool refers, std::size_t... index>
    static constexpr auto invoker(std::index_sequence<index...>) {
        return +[](const Callable& callable, Call& call) {
            Invocation<refers>{callable, call, Argument<Parameters>(call[index])...};
        };
    }
    template <bool refers>
    static constexpr auto invoke = invoker<refers>(std::index_sequence_for<Parameters...>());

    template <bool refers, class Function>
    static Callable make(Function& function) {
        constexpr Form const* const* forms = refers && is_span<std::remove_cvref_t<Result>>
                                                 ? forms_of<SharedBuffer, Parameters...>
                                                 : forms_of<Result, Parameters...>;
        return {new Function(static_cast<Function&&>(function)),
                reinterpret_cast<void (*)()>(static_cast<Target>(target<Function>)), invoke<refers>, destroy<Function>,
                forms};
    }
};

template <class Result, class... Parameters>
Signature<Result, Parameters...>* signature_of(Result (*)(Parameters...));
template <class Result, class Self, class... Parameters>
Signature<Result, Self&, Parameters...>* signature_of(Result (Self::*)(Parameters...));
template <class Result, class Self, class... Parameters>
Signature<Result, const Self&, Parameters...>* signature_of(Result (Self::*)(Parameters...) const);
template <class Result, class Self, class... Parameters>
Signature<Result, Parameters...>* without_self(Signature<Result, Self, Parameters...>*);
template <class Functor, class = decltype(&Functor::operator())>
auto signature_of(const Functor&) -> decltype(detail::without_self(detail::signature_of(&Functor::operator())));

// Naming one does not instantiate it, which for a bound class with an operator() might fail.
template <class Function>
using SignatureOf = std::remove_pointer_t<decltype(detail::signature_of(std::declval<Function>()))>;

inline Datum to_option(Core*, Name name) { return {.tag = Datum::Tag::Absent, .integer = 0, .keyword = name.name}; }
inline Datum to_option(Core* core, const char* name) { return to_option(core, Name{name}); }
inline Datum to_option(Core*, Docstring text) { return {.tag = Datum::Tag::Doc, .integer = 0, .text = text.text}; }
inline Datum to_option(Core*, KeepsAlive kept) { return {Datum::Tag::Keeps, {kept.position}}; }
inline Datum to_option(Core*, ByReference) { return {.tag = Datum::Tag::Doc, .integer = 0}; }
template <class T>
Datum to_option(Core* core, const Keyword<T>& keyword) {
    return to_datum(core, keyword);
}

template <class... Options>
inline constexpr bool asks_for_reference = (std::is_same_v<Options, ByReference> || ...);

// These two are made once for each list of options, and not for each function.
template <class... Options>
void define_with(View scope, std::string_view name, Role role, bool overloads, Callable callable,
                 const Options&... options) {
    std::unique_ptr<void, void (*)(void*)> guard(callable.state, callable.destroy);
    const std::array<Datum, sizeof...(Options)> data = {to_option(scope.core, options)...};
    static_cast<void>(guard.release());
    define(scope, name, role, overloads, callable, data);
}
inline void define_with(View scope, std::string_view name, Role role, bool overloads, const Callable& callable) {
    define(scope, name, role, overloads, callable, {});
}

template <class Function>
Value anonymous(Core* core, Function function) {
    return make_function(core, "<function>", Role::Function, SignatureOf<Function>::template make<false>(function), {});
}

template <class T>
concept HasSignature = requires {
    typename SignatureOf<T>;
};
template <class T>
concept Closure = HasSignature<T> &&(!std::is_copy_assignable_v<T> || std::is_empty_v<T>);

// A pointer to a function, or a lambda. Any other class with an operator() is taken to be a bound one.
template <class Function>
requires std::is_function_v<std::remove_pointer_t<Function>> || Closure<Function>
struct Converter<Function> {
    static constexpr Form form = {Kind::Callable};

    static Datum to(Core* core, Function function) { return holding(anonymous(core, std::move(function))); }
};

template <class Function>
struct Converter<IteratorOver<Function>> {
    using Item = typename std::invoke_result_t<Function&>::value_type;
    static constexpr Form form = {Kind::Iterator, nullptr, forms_of<Item>};

    static Datum to(Core* core, IteratorOver<Function> source) {
        return holding(make_iterator(anonymous(core, [next = std::move(source.next)]() mutable {
            std::optional<Item> item = next();
            return item ? std::optional<std::tuple<Item>>(std::move(*item)) : std::nullopt;
        })));
    }
};

// Ends the references that were made for one call into Python, when that is over.
class LONGHAND_API Loans {
public:
    explicit Loans(std::span<Datum> arguments);
    Loans(const Loans&) = delete;
    ~Loans();

private:
    std::span<Datum> arguments_;
};

// A pointer is lent for the call, as is an object that cannot be copied. With `lends_more`, so is one that the callee
// could change or that a copy could slice.
template <bool lends_more, class Given>
Datum to_lent(Core* core, Given&& value) {
    using T = std::remove_reference_t<Given>;
    if constexpr (ClassPointer<std::remove_cv_t<T>>) {
        Datum datum = to_datum(core, value);
        datum.is_lent = value != nullptr;
        return datum;
    } else if constexpr (!std::is_lvalue_reference_v<Given> || !BoundClass<T>) {
        return to_datum(core, std::forward<Given>(value));
    } else if constexpr ((lends_more && (!std::is_const_v<T> || std::is_polymorphic_v<T>)) ||
                         !std::is_copy_constructible_v<T>) {
        return to_lent<lends_more>(core, std::addressof(value));
    } else {
        return to_datum(core, value);
    }
}

template <class Result, bool lends_more, class... Arguments>
Result call_lending(const Value& callable, Arguments&&... arguments) {
    std::array<Datum, sizeof...(Arguments)> data = {
        to_lent<lends_more>(callable.view().core, std::forward<Arguments>(arguments))...};
    const Loans loans(data);
    [[maybe_unused]] const Value result = call(callable.view(), data);
    if constexpr (!std::is_void_v<Result>) return item_as<Result>(result);
}

template <class Result, class... Parameters>
struct Callback {
    Result operator()(Parameters... arguments) const {
        return call_lending<Result, false>(callable, std::forward<Parameters>(arguments)...);
    }

    Value callable;
};

template <class Result, class... Parameters>
struct Converter<std::function<Result(Parameters...)>> {
    using Function = std::function<Result(Parameters...)>;
    static constexpr Form form = {Kind::Callable, nullptr, forms_of<Result, Parameters...>};

    static Datum to(Core* core, Function function) {
        return function ? holding(anonymous(core, std::move(function))) : Datum();
    }
    static Function from(View view) {
        if (is_none(view)) return nullptr;
        return Callback<Result, Parameters...>{to_callable(view)};
    }
};

}  // namespace detail

}  // namespace longhand
