// Between C++ values and Python objects. Containers are copied.
#pragma once

#include <array>
#include <concepts>
#include <functional>
#include <limits>
#include <optional>
#include <tuple>

#include "longhand/instance.hpp"

namespace longhand {

// Becomes a `bytes`, where a string becomes a `str`.
struct Bytes {
    std::string data;
};

// What `arg("name") = value` makes.
template <class T>
struct Keyword {
    std::string_view name;
    T value;
};

// Names a parameter, or with `= value`, a keyword argument or a parameter's default.
struct Name {
    template <class T>
    Keyword<std::decay_t<T>> operator=(T&& value) const {
        return {name, std::forward<T>(value)};
    }

    std::string_view name;
};

// The usual way to write a Name.
inline Name arg(std::string_view name) { return {name}; }

// Specialise this to pass a type of the host's own as some Python value. Give it either function or both. Each takes or
// gives any one type that converts already, Value included:
//
//     template <>
//     struct longhand::Convert<Point> {
//         static std::pair<int, int> to_python(const Point& point) { return {point.x, point.y}; }
//         static Point from_python(std::pair<int, int> pair) { return {pair.first, pair.second}; }
//         static constexpr const char* python_name = "tuple[int, int]";  // Optional: for stubs and errors.
//     };
template <class T>
struct Convert {};

namespace detail {

using Kind = Form::Kind;

template <class T>
Datum to_datum(Core* core, T&& value);
template <class T>
decltype(auto) from_view(View view);

inline Datum holding(Value value) { return {.tag = Datum::Tag::Object, .integer = 0, .object = std::move(value)}; }

template <class T>
inline constexpr Form class_form = {Kind::Class, &class_key<T>};

template <class T>
struct BoundConverter {
    static constexpr Form form = class_form<T>;
    static constexpr bool is_class = true;

    template <class Given>
    static Datum to(Core* core, Given&& value) {
        std::shared_ptr<T> copy = std::make_shared<T>(std::forward<Given>(value));
        const Target target = target_of(copy.get());
        return holding(wrap(core, target, std::move(copy)));
    }
    static T& from(View view) { return const_cast<T&>(*unwrap<const T>(view)); }
};

// A class that has no conversion of its own is taken to be a bound one.
template <class T>
struct Converter : BoundConverter<T> {
    static_assert(std::is_class_v<T>, "Longhand has no conversion for this type: specialise longhand::Convert");
};

template <class T>
struct HostConverter;

template <class T>
concept HasHostConverter = requires {
    Convert<T>::to_python;
}
|| requires { Convert<T>::from_python; };
template <class T>
using ConverterOf = std::conditional_t<HasHostConverter<T>, HostConverter<T>, Converter<T>>;

template <class T>
concept BoundClass = std::is_class_v<T> && ConverterOf<std::remove_cv_t<T>>::is_class;
// It is copied as a Python value, unless the host has bound it as a class.
template <class T>
concept MayBeBound = ConverterOf<T>::may_be_bound;
template <class T>
concept ClassPointer = std::is_pointer_v<T> && !HasHostConverter<T> && std::is_class_v<std::remove_pointer_t<T>>;

template <class T>
inline constexpr Form form_of = ConverterOf<T>::form;
template <>
inline constexpr Form form_of<void> = {Kind::None};
template <class... Types>
inline constexpr const Form* forms_of[] = {&form_of<std::remove_cvref_t<Types>>..., nullptr};

// What a pointer leads to is always a bound class, and may be incomplete, as a C library's handles are.
template <class T>
inline constexpr const Form* pointee_of[] = {&class_form<std::remove_cv_t<T>>, nullptr};

template <class Result, class Parameter>
std::remove_cvref_t<Parameter> parameter_of(Result (*)(Parameter));

template <class T>
struct HostConverter {
    static constexpr Form form = [] {
        Form alias = {Kind::Alias};
        if constexpr (requires { Convert<T>::from_python; }) {
            alias.parts = forms_of<decltype(parameter_of(Convert<T>::from_python))>;
        } else {
            alias.parts = forms_of<decltype(Convert<T>::to_python(std::declval<T>()))>;
        }
        if constexpr (requires { Convert<T>::python_name; }) alias.name = Convert<T>::python_name;
        return alias;
    }();

    // A datum's text would not outlast what to_python() has given.
    static Datum to(Core* core, const T& value) {
        return holding(make(core, to_datum(core, Convert<T>::to_python(value))));
    }
    static T from(View view) {
        return Convert<T>::from_python(from_view<decltype(parameter_of(Convert<T>::from_python))>(view));
    }
};

template <class T>
struct Converter<std::shared_ptr<T>> {
    static constexpr Form form = {Kind::Pointer, nullptr, pointee_of<T>};

    static Datum to(Core* core, const std::shared_ptr<T>& value) {
        return value ? holding(wrap(core, target_of(value.get()), value)) : Datum();
    }
    static std::shared_ptr<T> from(View view) {
        if (is_none(view)) return nullptr;
        return std::static_pointer_cast<T>(unwrap_shared(view, &class_key<std::remove_cv_t<T>>, !std::is_const_v<T>));
    }
};

template <class T>
struct Converter<std::weak_ptr<T>> {
    static constexpr Form form = {Kind::Pointer, &class_key<std::weak_ptr<T>>, pointee_of<T>};
    static constexpr bool may_be_bound = true;

    static Datum to(Core* core, const std::weak_ptr<T>& value) {
        const std::shared_ptr<T> locked = value.lock();
        return locked ? holding(wrap_weakly(core, target_of(locked.get()), locked)) : Datum();
    }
    static std::weak_ptr<T> from(View view) {
        if (is_none(view)) return {};
        return std::static_pointer_cast<T>(
            unwrap_shared(view, &class_key<std::remove_cv_t<T>>, !std::is_const_v<T>, true));
    }
};

template <class T>
struct Converter<std::unique_ptr<T>> {
    static constexpr Form form = {Kind::Pointer, nullptr, pointee_of<T>};

    static Datum to(Core* core, std::unique_ptr<T> value) {
        return to_datum(core, std::shared_ptr<T>(std::move(value)));
    }
};

// A script never takes over the object behind a plain pointer.
template <class T>
requires std::is_class_v<T>
struct Converter<T*> {
    static constexpr Form form = {Kind::Pointer, nullptr, pointee_of<T>};

    static Datum to(Core* core, T* value) {
        return value != nullptr ? holding(refer(core, target_of(value))) : Datum();
    }
    static T* from(View view) { return is_none(view) ? nullptr : unwrap<T>(view); }
};

template <class T>
struct Converter<std::reference_wrapper<T>> {
    static constexpr Form form = form_of<std::remove_cv_t<T>>;

    static Datum to(Core* core, T& value) { return holding(refer(core, target_of(std::addressof(value)))); }
};

template <class T>
requires std::same_as<T, VarArgs> || std::same_as<T, KeywordArgs>
struct Converter<T> {
    static constexpr Form form = {std::same_as<T, VarArgs> ? Kind::Rest : Kind::Keywords};

    static Datum to(Core*, const Value& value) {
        return {
            .tag = Datum::Tag::Object, .integer = 0, .object = value, .keyword = std::same_as<T, VarArgs> ? "*" : "**"};
    }
    static T from(View view) { return {share(view)}; }
};

template <>
struct Converter<Value> {
    static constexpr Form form = {Kind::Any};

    static Datum to(Core*, Value value) { return holding(std::move(value)); }
    static Value from(View view) { return share(view); }
};

template <class T>
requires std::same_as<T, std::nullptr_t> || std::same_as<T, std::nullopt_t>
struct Converter<T> {
    static constexpr Form form = {Kind::None};

    static Datum to(Core*, T) { return {}; }
};

template <>
struct Converter<bool> {
    static constexpr Form form = {Kind::Bool};

    static Datum to(Core*, bool value) { return {Datum::Tag::Bool, {value}}; }
    static bool from(View view) { return to_bool(view); }
};

template <std::integral T>
struct Converter<T> {
    static_assert(sizeof(T) <= sizeof(std::uint64_t), "pass a wider integer as IntDigits");
    static constexpr Form form = {Kind::Int};

    static Datum to(Core*, T value) {
        return {std::is_signed_v<T> ? Datum::Tag::Signed : Datum::Tag::Unsigned, {static_cast<std::uint64_t>(value)}};
    }
    static T from(View view) {
        using Limits = std::numeric_limits<T>;
        if constexpr (std::is_signed_v<T>) return static_cast<T>(to_signed(view, Limits::min(), Limits::max()));
        return static_cast<T>(to_unsigned(view, Limits::max()));
    }
};

template <class T>
requires std::is_enum_v<T>
struct Converter<T> {
    using Number = std::underlying_type_t<T>;
    static constexpr Form form = {Kind::Enum, &class_key<T>};

    static Datum to(Core* core, T value) {
        return to_member(core, form.key, to_datum(core, static_cast<Number>(value)));
    }
    static T from(View view) { return static_cast<T>(Converter<Number>::from(from_member(view, form.key).view())); }
};

template <std::floating_point T>
struct Converter<T> {
    using Narrower = std::conditional_t<std::same_as<T, float>, float, double>;
    static constexpr Form form = {Kind::Float};

    static Datum to(Core*, T value) {
        constexpr T largest = std::numeric_limits<Narrower>::max();
        constexpr T infinity = std::numeric_limits<T>::infinity();
        if ((value > largest && value < infinity) || (value < -largest && value > -infinity)) {
            throw Error("OverflowError", "number too large for a Python float");
        }
        Datum datum = {Datum::Tag::Real};
        datum.real = static_cast<double>(value);
        return datum;
    }
    static T from(View view) { return static_cast<T>(to_real(view, std::numeric_limits<Narrower>::max())); }
};

template <class T>
requires std::same_as<T, std::string> || std::same_as<T, std::string_view>
struct Converter<T> {
    static constexpr Form form = {Kind::Text};

    static Datum to(Core*, std::string_view value) { return {.tag = Datum::Tag::Text, .integer = 0, .text = value}; }
    static T from(View view) { return T(to_text(view)); }
};

template <class T>
requires std::same_as<T, const char*> || std::same_as<T, char*>
struct Converter<T> {
    static constexpr Form form = {Kind::Text};

    static Datum to(Core*, const char* value) {
        return value != nullptr ? Datum{.tag = Datum::Tag::Text, .integer = 0, .text = value} : Datum();
    }
    static const char* from(View view) { return to_text(view).data(); }
};

template <>
struct Converter<Bytes> {
    static constexpr Form form = {Kind::Bytes};

    static Datum to(Core*, const Bytes& value) { return {.tag = Datum::Tag::Bytes, .integer = 0, .text = value.data}; }
    static Bytes from(View view) { return {std::string(to_text(view))}; }
};

template <class T>
struct Converter<Keyword<T>> {
    static Datum to(Core* core, const Keyword<T>& keyword) {
        Datum datum = to_datum(core, keyword.value);
        datum.keyword = keyword.name;
        return datum;
    }
};

template <class T>
struct Converter<std::optional<T>> {
    static constexpr Form form = {Kind::Optional, nullptr, forms_of<T>};

    static Datum to(Core* core, const std::optional<T>& value) { return value ? to_datum(core, *value) : Datum(); }
    static std::optional<T> from(View view) {
        return is_none(view) ? std::nullopt : std::optional<T>(from_view<T>(view));
    }
};

// An item may be the only reference to its object, so what is taken from it must not point into that.
template <class T>
T item_as(const Value& item) {
    static_assert(!std::is_pointer_v<T> && !std::same_as<T, std::string_view>,
                  "a container's items must own their data");
    return from_view<T>(item.view());
}

template <class T, class Allocator>
struct Converter<std::vector<T, Allocator>> {
    static constexpr Form form = {Kind::List, &class_key<std::vector<T, Allocator>>, forms_of<T>};
    static constexpr bool may_be_bound = true;

    static Datum to(Core* core, const std::vector<T, Allocator>& values) {
        std::vector<Datum> items;
        items.reserve(values.size());
        for (const T& value : values) items.push_back(to_datum(core, value));
        return holding(make(core, Collection::List, items));
    }
    static std::vector<T, Allocator> from(View view) {
        std::vector<T, Allocator> values;
        for (const Value& item : to_items(view)) values.push_back(item_as<T>(item));
        return values;
    }
};

// std::map, std::unordered_map and their like.
template <class Map>
requires requires { typename Map::mapped_type; }
struct Converter<Map> {
    static constexpr Form form = {Kind::Dict, &class_key<Map>,
                                  forms_of<typename Map::key_type, typename Map::mapped_type>};
    static constexpr bool may_be_bound = std::is_copy_constructible_v<Map>;

    static Datum to(Core* core, const Map& map) {
        std::vector<Datum> items;
        for (const auto& [key, value] : map) {
            items.push_back(to_datum(core, key));
            items.push_back(to_datum(core, value));
        }
        return holding(make(core, Collection::Dict, items));
    }
    static Map from(View view) {
        const std::vector<Value> entries = to_entries(view);
        Map map;
        for (std::size_t index = 0; index < entries.size(); index += 2) {
            map.emplace(item_as<typename Map::key_type>(entries[index]),
                        item_as<typename Map::mapped_type>(entries[index + 1]));
        }
        return map;
    }
};

// std::tuple, std::pair and std::array.
template <class Tuple>
requires requires { std::tuple_size<Tuple>::value; }
struct Converter<Tuple> {
    static constexpr std::size_t size = std::tuple_size_v<Tuple>;
    template <std::size_t... index>
    static constexpr Form form_with(std::index_sequence<index...>) {
        return {Kind::Tuple, nullptr, forms_of<std::tuple_element_t<index, Tuple>...>};
    }
    static constexpr Form form = form_with(std::make_index_sequence<size>());

    static Datum to(Core* core, const Tuple& tuple) {
        const auto items =
            std::apply([=](const auto&... item) { return std::array<Datum, size>{to_datum(core, item)...}; }, tuple);
        return holding(make(core, Collection::Tuple, items));
    }
    static Tuple from(View view) {
        return [items = to_items(view, size)]<std::size_t... index>(std::index_sequence<index...>) {
            return Tuple{item_as<std::tuple_element_t<index, Tuple>>(items[index])...};
        }
        (std::make_index_sequence<size>());
    }
};

template <class T>
Datum to_datum(Core* core, T&& value) {
    using Plain = std::decay_t<T>;
    if constexpr (MayBeBound<Plain> && std::is_constructible_v<Plain, T>) {
        if (is_bound(core, &class_key<Plain>)) return BoundConverter<Plain>::to(core, std::forward<T>(value));
    }
    return ConverterOf<Plain>::to(core, std::forward<T>(value));
}

template <class T>
decltype(auto) from_view(View view) {
    using Plain = std::remove_cvref_t<T>;
    if constexpr (std::is_lvalue_reference_v<T> && (BoundClass<Plain> || MayBeBound<Plain>)) {
        return *unwrap<std::remove_reference_t<T>>(view);
    } else if constexpr (MayBeBound<Plain>) {
        return is_instance(view, &class_key<Plain>) ? Plain(*unwrap<const Plain>(view)) : Converter<Plain>::from(view);
    } else {
        return ConverterOf<Plain>::from(view);
    }
}

}  // namespace detail

template <class T>
T Value::as() const {
    return detail::from_view<T>(view_);
}

template <class... Arguments>
[[gnu::always_inline]] inline Value Value::operator()(Arguments&&... arguments) const {
    const std::array<detail::Datum, sizeof...(Arguments)> data = {
        detail::to_datum(view_.core, std::forward<Arguments>(arguments))...};
    return detail::call(view_, data);
}

template <class T>
void Value::set_attr(std::string_view name, T&& value) const {
    detail::set_attribute(view_, name, detail::to_datum(view_.core, std::forward<T>(value)));
}

template <class Key>
Value Value::operator[](Key&& key) const {
    return detail::get_item(view_, detail::to_datum(view_.core, std::forward<Key>(key)));
}

template <class Key, class T>
void Value::set_item(Key&& key, T&& value) const {
    detail::set_item(view_, detail::to_datum(view_.core, std::forward<Key>(key)),
                     detail::to_datum(view_.core, std::forward<T>(value)));
}

}  // namespace longhand
