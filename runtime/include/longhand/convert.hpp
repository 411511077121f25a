// Between C++ values and Python objects. Containers are copied.
#pragma once

#include <array>
#include <concepts>
#include <limits>
#include <optional>
#include <tuple>

#include "longhand/value.hpp"

namespace longhand {

// Becomes a `bytes`, where a string becomes a `str`.
struct Bytes {
    std::string data;
};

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

inline Name arg(std::string_view name) { return {name}; }

namespace detail {

// Tells bound classes apart without RTTI.
template <class T>
inline char class_key = 0;

LONGHAND_API Value wrap(Core* core, const void* key, std::shared_ptr<void> instance);
LONGHAND_API const std::shared_ptr<void>& unwrap(View view, const void* key);

template <class T>
Datum to_datum(Core* core, T&& value);

inline Datum holding(Value value) { return {.tag = Datum::Tag::Object, .object = std::move(value)}; }

// A class that has no conversion of its own is taken to be a bound one.
template <class T>
struct Converter {
    static_assert(std::is_class_v<T>, "Longhand has no conversion for this type");

    template <class Given>
    static Datum to(Core* core, Given&& value) {
        return holding(wrap(core, &class_key<T>, std::make_shared<T>(std::forward<Given>(value))));
    }
    static T& from(View view) { return *static_cast<T*>(unwrap(view, &class_key<T>).get()); }
};

template <class T>
struct Converter<std::shared_ptr<T>> {
    static Datum to(Core* core, std::shared_ptr<T> value) {
        return value ? holding(wrap(core, &class_key<T>, std::move(value))) : Datum();
    }
    static std::shared_ptr<T> from(View view) {
        return is_none(view) ? nullptr : std::static_pointer_cast<T>(unwrap(view, &class_key<std::remove_const_t<T>>));
    }
};

template <class T>
struct Converter<std::unique_ptr<T>> {
    static Datum to(Core* core, std::unique_ptr<T> value) {
        return to_datum(core, std::shared_ptr<T>(std::move(value)));
    }
};

// A pointer can only be received: nothing would say who owns one that was handed in.
template <class T>
requires std::is_class_v<T>
struct Converter<T*> {
    static T* from(View view) { return is_none(view) ? nullptr : &Converter<std::remove_const_t<T>>::from(view); }
};

template <>
struct Converter<Value> {
    static Datum to(Core*, Value value) { return holding(std::move(value)); }
    static Value from(View view) { return share(view); }
};

template <class T>
requires std::same_as<T, std::nullptr_t> || std::same_as<T, std::nullopt_t>
struct Converter<T> {
    static Datum to(Core*, T) { return {}; }
};

template <>
struct Converter<bool> {
    static Datum to(Core*, bool value) { return {Datum::Tag::Bool, {value}}; }
    static bool from(View view) { return to_bool(view); }
};

template <std::integral T>
struct Converter<T> {
    static_assert(sizeof(T) <= sizeof(std::uint64_t), "pass a wider integer as text or bytes");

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
    static Datum to(Core* core, T value) { return to_datum(core, static_cast<Number>(value)); }
    static T from(View view) { return static_cast<T>(Converter<Number>::from(view)); }
};

template <std::floating_point T>
struct Converter<T> {
    using Narrower = std::conditional_t<std::same_as<T, float>, float, double>;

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
    static Datum to(Core*, std::string_view value) { return {.tag = Datum::Tag::Text, .text = value}; }
    static T from(View view) { return T(to_text(view)); }
};

template <class T>
requires std::same_as<T, const char*> || std::same_as<T, char*>
struct Converter<T> {
    static Datum to(Core*, const char* value) {
        return value != nullptr ? Datum{.tag = Datum::Tag::Text, .text = value} : Datum();
    }
    static const char* from(View view) { return to_text(view).data(); }
};

template <>
struct Converter<Bytes> {
    static Datum to(Core*, const Bytes& value) { return {.tag = Datum::Tag::Bytes, .text = value.data}; }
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
    static Datum to(Core* core, const std::optional<T>& value) { return value ? to_datum(core, *value) : Datum(); }
    static std::optional<T> from(View view) {
        return is_none(view) ? std::nullopt : std::optional<T>(Converter<T>::from(view));
    }
};

// An item may be the only reference to its object, so what is taken from it must not point into that.
template <class T>
T item_as(const Value& item) {
    static_assert(!std::is_pointer_v<T> && !std::same_as<T, std::string_view>,
                  "a container's items must own their data");
    return Converter<T>::from(item.view());
}

template <class T, class Allocator>
struct Converter<std::vector<T, Allocator>> {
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
    return Converter<std::decay_t<T>>::to(core, std::forward<T>(value));
}

}  // namespace detail

template <class T>
T Value::as() const {
    return detail::Converter<std::remove_cvref_t<T>>::from(view_);
}

template <class... Arguments>
Value Value::operator()(Arguments&&... arguments) const {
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
