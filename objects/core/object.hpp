// Objects. Every Python value is a C++ struct that starts with an Object, and is held through a Ref.
//
//     Ref<List> --> | Object | size | storage |          a variable's value, an item, an attribute: all are Refs
//                       '--> Shape --> Type --> Slots    what `len(x)` or `x + y` does for this type
//
// There are no virtual functions. An operation in protocol.hpp finds the object's type and calls one of its slots
// (type/type.hpp), and hot code first looks at the `kind` byte for the commonest exact types.
//
// The rules of ownership:
//   - A Ref owns one count, and a plain pointer is borrowed. Parameters are borrowed, and results are owned.
//   - An object dies the moment its count reaches zero. That may run a __del__, and so any Python code at all.
//   - So a borrowed pointer is good only until Python code next runs, unless a Ref that it cannot reach holds the
//   object.
//   - A function that fails leaves an exception pending and returns a failure (result.hpp), which must be passed on.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <new>
#include <span>
#include <utility>

#include "objects/core/kind.hpp"
#include "objects/core/result.hpp"

namespace longhand::objects {

struct Type;
struct TypeSpec;
struct Str;
struct Tuple;
struct Dict;
struct Shape;

using Hash = std::int64_t;

enum ObjectFlag : std::uint8_t {
    unreached = 1,           // Set by the cycle collector, only while it runs.
    finalized = 2,           // __del__ has run, and must not run again.
    weakly_referenced = 4,   // The interpreter's table of weak references has an entry for it.
    interned = 8,            // A string that is the only one with its text in the table of names.
    being_represented = 16,  // repr() is inside this container, so meeting it again means a cycle.
    untraced = 32,           // The collector has reached it, but not yet what it refers to.
    // These two share the bits of flags that such objects never have.
    assumed = interned,           // Compiled code relies on this dict, function or code: see Executor::outdate().
    rebound = being_represented,  // A string that names a global whose value varies.
};

//  0            4      5        6            7       8                16
//  | references | kind | layout | size_class | flags | shape -> type  | the type's own fields ...
//
// A count cannot overflow: 2^32 references would fill more than the largest heap allowed.
struct Object {
    std::uint32_t references;
    Kind kind;    // The exact built-in type: Other for an instance of a subclass, which may override anything.
    Kind layout;  // The C++ class, which a subclass shares with its built-in base.
    std::uint8_t size_class;
    std::uint8_t flags;
    Shape* shape;

    static const TypeSpec spec;

    Type* type() const;  // Defined in type/type.hpp.
};

// Frees an object whose count has reached zero.
void destroy(Object* object) noexcept;
// The same, but what would run Python code is only listed: see Context::defers_finalizers. Gives 1 if anything is.
std::int64_t destroy_quietly(Object* object) noexcept;

// An owned reference, or null. As a function's result, null means that an exception is pending.
// A plain pointer is a borrowed reference.
template <class T = Object>
class [[nodiscard]] Ref {
public:
    Ref() = default;
    Ref(std::nullptr_t) {}
    Ref(Failure) {}
    Ref(T* borrowed) : object_(borrowed) { retain(); }
    Ref(const Ref& other) : object_(other.object_) { retain(); }
    Ref(Ref&& other) noexcept : object_(std::exchange(other.object_, nullptr)) {}
    template <class Derived>
    requires(!std::same_as<T, Derived> && std::derived_from<Derived, T>) Ref(Ref<Derived> other)
        : object_(other.release()) {}
    [[gnu::always_inline]] ~Ref() {
        if (object_ != nullptr && --object_->references == 0) destroy(object_);
    }

    // The old value dies after the new one is in place, since its __del__ may look at this very field.
    Ref& operator=(Ref other) noexcept {
        std::swap(object_, other.object_);
        return *this;
    }

    // Takes over a reference that the caller owns; release() is the reverse.
    static Ref adopt(T* owned) {
        Ref result;
        result.object_ = owned;
        return result;
    }
    [[nodiscard]] T* release() { return static_cast<T*>(std::exchange(object_, nullptr)); }

    T* get() const { return static_cast<T*>(object_); }
    T* operator->() const { return get(); }
    T& operator*() const { return *get(); }
    explicit operator bool() const { return object_ != nullptr; }
    // Only a named Ref lends its pointer silently: one lent by a temporary could dangle.
    operator T*() const& { return get(); }
    operator T*() const&& = delete;

private:
    void retain() const {
        if (object_ != nullptr) ++object_->references;
    }

    Object* object_ = nullptr;
};

// Counts `count` new references at once, for a caller that stores that many copies of the pointer.
inline void retain_many(Object* object, std::size_t count) { object->references += count; }

// An unchecked downcast.
template <class T, class From>
Ref<T> static_ref_cast(Ref<From> reference) {
    return Ref<T>::adopt(static_cast<T*>(reference.release()));
}

// A run of borrowed references.
using Objects = std::span<Object* const>;

// Fills raw memory, or null Refs, with new references, and gives the end.
inline Ref<>* copy_references(Objects values, Ref<>* target) {
    for (Object* value : values) new (target++) Ref<>(value);
    return target;
}

// What the cycle collector passes to a container's `void visit(Visitor&)`, which calls it on each Ref field.
// The same walk serves to count references and to break a dead cycle, so destructors must bear null fields.
class Visitor {
public:
    template <class T>
    void operator()(Ref<T>& field) {
        // Numbers and strings lead nowhere, and a large list may hold nothing else.
        Ref<>& reference = reinterpret_cast<Ref<>&>(field);
        if (reference && (!kinds::leaves.has(reference->kind) || sees_leaves)) visit(reference);
    }
    // For a reference that must outlive the breaking of cycles, such as an instance's to its class.
    virtual void keep(Object* referent) = 0;

    // For a run of any length: calls `action(index)` on the part of it that the visitor has asked for.
    template <class Action>
    void each_item(std::size_t count, Action action) {
        const std::size_t first = first_item < count ? first_item : count;
        const std::size_t end = count - first > most_items ? first + most_items : count;
        items_seen += end - first;
        items_left = count - end;
        for (std::size_t index = first; index < end; ++index) action(index);
    }

    bool sees_leaves = true;
    std::size_t first_item = 0, most_items = SIZE_MAX;
    std::size_t items_seen = 0, items_left = 0;

protected:
    ~Visitor() = default;
    virtual void visit(Ref<>& field) = 0;
};

// The arguments of a call, all borrowed: the positional ones, then one value for each keyword name.
struct Arguments {
    Object* const* values = nullptr;
    std::size_t count = 0;           // Of the positional ones.
    Tuple* keyword_names = nullptr;  // Null, or a non-empty tuple of strings.

    Objects positional() const { return {values, count}; }
    Object* operator[](std::size_t index) const { return values[index]; }
    Arguments without_first() const { return {values + 1, count - 1, keyword_names}; }
};

}  // namespace longhand::objects
