// C++ containers as classes, so that scripts change them in place rather than in a copy.
//
// Once one is bound, each value of its type passes as an instance, and a parameter may be a plain reference to it. An
// item of a bound class is a reference to its index or its key: it follows a container that moves its items, and raises
// ReferenceError when there is no such item any more.
#pragma once

#include "longhand/module.hpp"

namespace longhand {

namespace detail {

// The index that Python means, or IndexError.
LONGHAND_API std::size_t resolve_index(std::int64_t index, std::size_t size);
// The indexes that a slice means.
LONGHAND_API std::vector<std::size_t> resolve_slice(View slice, std::size_t size);
[[noreturn]] LONGHAND_API void throw_key_error(const Value& key);

struct Slice {
    View view;
};
template <>
struct Converter<Slice> {
    static constexpr Form form = {Kind::Alias, nullptr, forms_of<Value>, "slice"};
    static Slice from(View view) { return {view}; }
};

// The container, for a change that may move or destroy its items.
template <class Container>
Container& to_change(Handle<Container> self) {
    require_idle(self.view.core, &*self);
    return *self;
}

template <class Map>
auto* find_by_key(Map& map, typename Map::key_type& key) {
    const auto found = map.find(key);
    return found != map.end() ? std::addressof(found->second) : nullptr;
}

}  // namespace detail

// Binds a std::vector or a std::deque. It has len(), indexes, slices to read, iteration, `in`, append(), extend(),
// insert(), pop() and clear(). A vector of numbers can also be given to memoryview().
template <class Vector>
Class<Vector> bind_vector(Module module, std::string_view name, Docstring doc = {}) {
    using Item = typename Vector::value_type;
    using Reader = detail::Handle<const Vector>;
    using Writer = detail::Handle<Vector>;
    using detail::resolve_index, detail::to_change;
    static_assert(std::is_reference_v<typename Vector::reference>, "std::vector<bool> can only be copied");
    static constexpr auto at = [](Vector& vector, std::size_t index) {
        return vector.begin() + static_cast<std::ptrdiff_t>(index);
    };
    Class<Vector> bound = module.bind<Vector>(name, doc);
    bound.template constructor<>()
        .factory([](std::vector<Item> items) { return Vector(items.begin(), items.end()); })
        .iterable()
        .def("__len__", [](const Vector& self) { return self.size(); })
        .overload("__getitem__",
                  [](Reader self, std::int64_t index) {
                      return detail::item_of<Item, detail::find_by_index<Vector>>(self,
                                                                                  resolve_index(index, self->size()));
                  })
        .overload("__getitem__",
                  [](Reader self, detail::Slice slice) {
                      Vector part;
                      for (const std::size_t index : detail::resolve_slice(slice.view, self->size()))
                          part.push_back(self->at(index));
                      return part;
                  })
        .def("__setitem__", [](Writer self, std::int64_t index,
                               Item item) { to_change(self)[resolve_index(index, self->size())] = std::move(item); })
        .def("__delitem__",
             [](Writer self, std::int64_t index) {
                 to_change(self).erase(at(*self, resolve_index(index, self->size())));
             })
        .def("append", [](Writer self, Item item) { to_change(self).push_back(std::move(item)); })
        .def("extend", [](Writer self,
                          std::vector<Item> items) { to_change(self).insert(self->end(), items.begin(), items.end()); })
        .def("insert",
             [](Writer self, std::int64_t index, Item item) {
                 const auto size = static_cast<std::int64_t>(self->size());
                 const std::int64_t place = index < -size ? 0 : index < 0 ? index + size : index < size ? index : size;
                 to_change(self).insert(at(*self, static_cast<std::size_t>(place)), std::move(item));
             })
        .def(
            "pop",
            [](Writer self, std::int64_t index) {
                const auto place = at(to_change(self), resolve_index(index, self->size()));
                Item item = std::move(*place);
                self->erase(place);
                return item;
            },
            arg("index") = -1)
        .def("clear", [](Writer self) { to_change(self).clear(); })
        .def("__repr__", [](Reader self) {
            const Value whole = detail::share(self.view);
            std::string text;
            for (const Value& item : whole) text += (text.empty() ? "" : ", ") + item.repr();
            return whole.type_name() + "([" + text + "])";
        });
    if constexpr (detail::BoundClass<Item> && std::equality_comparable<Item>) {
        bound.def("__contains__", [](const Vector& self, const Item& wanted) {
            for (const Item& item : self) {
                if (item == wanted) return true;
            }
            return false;
        });
    }
    if constexpr (detail::Numeric<Item> && requires(Vector vector) { vector.data(); })
        bound.buffer([](Vector& self) { return std::span(self); });
    return bound;
}

// Binds a std::map or a std::unordered_map. It has len(), subscripts, `del`, `in`, iteration, get(), clear(), and
// keys(), values() and items(), which give lists.
template <class Map>
Class<Map> bind_map(Module module, std::string_view name, Docstring doc = {}) {
    using Key = typename Map::key_type;
    using Item = typename Map::mapped_type;
    using Made = detail::Made<Item>;
    using Reader = detail::Handle<const Map>;
    using Writer = detail::Handle<Map>;
    using detail::to_change;
    static constexpr auto item = [](Reader self, const Key& key) {
        return detail::item_of<Item, detail::find_by_key<Map>>(self, key);
    };
    static constexpr auto require = [](Reader self, const Key& key) {
        if (self->count(key) == 0)
            detail::throw_key_error(detail::make(self.view.core, detail::to_datum(self.view.core, key)));
    };
    static constexpr auto keys = [](Reader self) {
        std::vector<Key> all;
        for (const auto& entry : *self) all.push_back(entry.first);
        return all;
    };
    Class<Map> bound = module.bind<Map>(name, doc);
    bound.template constructor<>()
        .template overload_constructor<Map>()
        .def("__len__", [](const Map& self) { return self.size(); })
        .overload("__contains__", [](const Map& self, Key key) { return self.count(key) != 0; })
        .overload("__contains__", [](const Map&, const Value&) { return false; })
        .def("__getitem__", [](Reader self, Key key) { return require(self, key), item(self, key); })
        .def("__setitem__", [](Writer self, Key key,
                               Item value) { to_change(self).insert_or_assign(std::move(key), std::move(value)); })
        .def("__delitem__",
             [](Writer self, Key key) {
                 require({self.view}, key);
                 to_change(self).erase(key);
             })
        .def("__iter__",
             [](Reader self) {
                 return make_iterator([all = keys(self), index = std::size_t{0}]() mutable {
                     return index < all.size() ? std::optional<Key>(all[index++]) : std::nullopt;
                 });
             })
        .def(
            "get",
            [](Reader self, Key key, const Value& otherwise) {
                return self->count(key) != 0 ? item(self, key).value : otherwise;
            },
            arg("key"), arg("default") = nullptr)
        .def("clear", [](Writer self) { to_change(self).clear(); })
        .def("keys", keys)
        .def("values",
             [](Reader self) {
                 std::vector<Made> all;
                 for (const Key& key : keys(self)) all.push_back((require(self, key), item(self, key)));
                 return all;
             })
        .def("items",
             [](Reader self) {
                 std::vector<std::pair<Key, Made>> all;
                 for (const Key& key : keys(self)) all.emplace_back(key, (require(self, key), item(self, key)));
                 return all;
             })
        .def("__repr__", [](Reader self) {
            const Value whole = detail::share(self.view);
            std::string text;
            for (const Value& key : whole) text += (text.empty() ? "" : ", ") + key.repr() + ": " + whole[key].repr();
            return whole.type_name() + "({" + text + "})";
        });
    return bound;
}

}  // namespace longhand
