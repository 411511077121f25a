// Making objects. A class derives from Object, declares `static const TypeSpec spec`, and has a
// `void visit(Visitor&)` if it holds references that could form a cycle. Constructors must not run Python code.
#pragma once

#include "objects/type/type.hpp"

namespace longhand::objects {

// The values of an instance's attributes, in the order of its shape. For a class with a built-in base this record
// is the last thing in the object's cell, since what comes before it may be of any size.
struct Attributes {
    Ref<>* values = nullptr;
    std::uint32_t capacity = 0;
    bool separate = false;  // The values have an allocation of their own.
    // For an instance that keeps them in a dict: see note_use_of_dictionary().
    std::uint8_t patience = 0, full_patience = 0;
};

// Builds a T in a new cell of `bytes` and fills in the header.
template <class T, class... Parts>
[[gnu::always_inline]] inline T* construct(Shape* shape, Heap::Pool pool, std::size_t bytes, Parts&&... parts) {
    Heap& heap = context().heap;
    void* memory = heap.allocate(bytes, pool);
    const std::uint8_t size_class = Heap::size_class(bytes, pool);
    T* object = nullptr;
    try {
        if constexpr (sizeof...(parts) == 0) {
            object = new (memory) T;
        } else {
            object = new (memory) T(std::forward<Parts>(parts)...);
        }
    } catch (...) {
        std::memset(memory, 0, sizeof(Object));
        heap.release_cell(memory, size_class);
        throw;
    }
    *static_cast<Object*>(object) = {1, kind_of<T>(), kind_of<T>(), size_class, 0, shape};
    return object;
}

// A T followed by `extra` uninitialised bytes.
template <class T, class... Parts>
[[gnu::always_inline]] inline Ref<T> make_sized(std::size_t extra, Parts&&... parts) {
    Shape* shape = nullptr;
    if constexpr (kind_of<T>() != Kind::Other) {
        shape = context().shapes[static_cast<int>(T::own_kind)];
    } else {
        shape = &type_for(T::spec)->root_shape;
    }
    constexpr Heap::Pool pool = Container<T> ? Heap::containers : Heap::plain;
    return Ref<T>::adopt(construct<T>(shape, pool, sizeof(T) + extra, std::forward<Parts>(parts)...));
}

template <class T, class... Parts>
Ref<T> make(Parts&&... parts) {
    return make_sized<T>(0, std::forward<Parts>(parts)...);
}

// Completes an object made by make_instance().
void adopt_type(Object* object, Type* type);

// A T (and `extra` bytes) whose type is `type`, which may be any subclass: what a `create` slot returns.
template <class T, class... Parts>
Ref<T> make_instance(Type* type, std::size_t extra, Parts&&... parts) {
    const bool has_record = type->has(has_attributes);
    const Heap::Pool pool = Container<T> || has_record || type->has(defined_in_python) ? Heap::containers : Heap::plain;
    const std::size_t bytes = (sizeof(T) + extra + 7) / 8 * 8 + (has_record ? sizeof(Attributes) : 0);
    T* object = construct<T>(&type->root_shape, pool, bytes, std::forward<Parts>(parts)...);
    adopt_type(object, type);
    return Ref<T>::adopt(object);
}

// The `create` slot of a type that leaves its arguments to `initialize`.
template <class T>
Ref<> create_blank(Type* type, const Arguments&) {
    return make_instance<T>(type, 0);
}

// The size of the object's cell. One of an exact built-in type may use all of it.
inline std::size_t cell_size(const Object* object) { return Heap::capacity(object, object->size_class); }

}  // namespace longhand::objects
