// `list`.
#pragma once

#include "objects/core/make.hpp"

namespace longhand::objects {

// Any Python code, even a __del__ or an __eq__, may change a list: hold an item by Ref and read `size` anew.
struct List : Object {
    static constexpr Kind own_kind = Kind::List;
    static const TypeSpec spec;

    List() = default;
    ~List();
    void visit(Visitor& visitor) {
        visitor.each_item(size, [&](std::size_t index) { visitor(storage[index]); });
    }

    static Ref<List> make() { return objects::make<List>(); }
    static Ref<List> make(Objects items);
    // An empty list with room for that many.
    static Ref<List> with_room(std::size_t count) {
        Ref<List> list = make();
        if (count == 0) return list;
        list->storage = static_cast<Ref<>*>(context().heap.allocate(count * sizeof(Ref<>)));
        list->capacity = count;
        return list;
    }

    Ref<>& item(std::size_t index) { return storage[index]; }
    Object* at(std::size_t index) const { return storage[index]; }
    Objects items() const { return {reinterpret_cast<Object* const*>(storage), size}; }

    void append(Ref<> value) {
        if (size == capacity) [[unlikely]]
            grow(size + 1);
        new (&storage[size++]) Ref<>(std::move(value));
    }
    void append_all(Objects values);  // They must not be this list's own.
    Status extend(Object* iterable);
    void insert(std::size_t index, Ref<> value);
    Ref<> take(std::size_t index);
    void reserve(std::size_t count);
    void clear();
    void reverse();
    void swap_contents(List& other);
    Status sort(Object* key, bool descending);  // The key may be null.

    std::size_t size = 0;
    Ref<>* storage = nullptr;
    std::size_t capacity = 0;

private:
    void grow(std::size_t needed);
};

struct SliceBounds;
Ref<List> list_slice(List* self, const SliceBounds& unfitted);
// Puts the values, which must not be the list's own, in the place of `count` items.
void replace_run(List* self, std::size_t start, std::size_t count, Objects values);

}  // namespace longhand::objects
