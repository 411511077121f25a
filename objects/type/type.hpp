// Types. A TypeSpec is a constant description of a built-in type; each interpreter makes its own Type from it. A
// `class` statement makes a Type directly (classes.cpp).
//
// A type has two faces, which are kept in step. C++ code calls its slots, and Python code looks in its dictionary:
//
//     built-in type:   slots.length  --slot_wrappers.cpp-->     "__len__" in the dictionary
//     class:           "__len__"     --slot_dispatchers.cpp-->  slots.length
//
// An instance points to its type through a Shape, which also says which attributes it has and where (attributes.hpp):
//
//     class Point:   root shape --"x"--> {x: 0} --"y"--> {x: 0, y: 1}  <-- every Point that set x and then y
//
// Every shape has a version that no other has ever had. Whatever changes a type's dictionary must call modified(),
// which renews the versions of all the shapes of the type and its subclasses. Every cache relies on that.
#pragma once

#include <new>
#include <type_traits>

#include "objects/core/context.hpp"

namespace longhand::objects {

enum class Pairing : std::uint8_t {
    Given,
    Ended,       // Or failed, if an exception is pending.
    Unsuitable,  // This iterator's items are not pairs, and it has not moved.
};

// What a type does for each operation, or null. A built-in type's special methods (__len__ and so on) are made
// from its slots, and a class's slots are made from its special methods. A null slot is inherited.
struct Slots {
    Ref<> (*create)(Type* type, const Arguments&);  // __new__. Not inherited from `object` by a built-in type.
    Status (*initialize)(Object* self, const Arguments&);
    void (*finalize)(Object* self);  // Runs once before the object dies; what it raises is reported and dropped.
    Ref<Str> (*repr)(Object* self);
    Ref<Str> (*str)(Object* self);
    Maybe<Hash> (*hash)(Object* self);  // `unhashable` makes __hash__ None.
    // The next three answer not_implemented() for operands that they do not know.
    Ref<> (*compare)(Object* self, Object* other, Compare);
    Ref<> (*binary)(Operator, Object* left, Object* right);  // Either operand may be the one of this type.
    Ref<> (*in_place)(Object* self, Object* other, Operator);
    Ref<> (*unary)(Object* self, Unary);
    // Each of the three above is called only for the members of its set: see operator_set().
    std::uint16_t binary_operators, in_place_operators, unary_operators;
    Maybe<bool> (*truth)(Object* self);
    Maybe<std::int64_t> (*length)(Object* self);
    Ref<> (*get_item)(Object* self, Object* key);
    Status (*set_item)(Object* self, Object* key, Object* value);  // A null value deletes.
    Maybe<bool> (*contains)(Object* self, Object* item);
    Ref<> (*iterate)(Object* self);
    Ref<> (*next)(Object* self);  // Null with no exception pending is the end.
    // A short cut for `for a, b in ...`, which saves making the tuple. It is not inherited, and has no special method.
    Pairing (*next_pair)(Object* self, Ref<>& first, Ref<>& second);
    Ref<> (*call)(Object* self, const Arguments&);
    Ref<> (*get_attribute)(Object* self, Str* name);  // The name is interned.
    Status (*set_attribute)(Object* self, Str* name, Object* value);
    Ref<> (*descriptor_get)(Object* self, Object* instance, Type* owner);  // The instance is null on a class.
    Status (*descriptor_set)(Object* self, Object* instance, Object* value);
};

// The few built-ins whose commonest cases the VM has an instruction for. The last is for the compiled tier: with
// floats, and a finite result, it gives just what the C library's function of its name does.
enum class Shortcut : std::uint8_t { None, Min, Max, Absolute, SquareRoot, ListAppend, DictGet, Mathematical };

// A function written in C++: one row of a method table or a module. native.hpp makes these.
struct Native {
    enum class Binding : std::uint8_t { Function, Method, ClassMethod };

    const char* name;
    Ref<> (*function)(const Native&, Object* self, const Arguments&);
    const char* parameters;        // Their names, or null if all are positional only.
    std::uint8_t most_positional;  // Those before a `*` in `parameters`.
    Binding binding;
    Shortcut shortcut = Shortcut::None;
    // For its signature.
    struct Arity {
        std::uint8_t fixed = 0, required = 0;
        bool takes_rest : 1 = false, takes_keywords : 1 = false, is_known : 1 = false;
    } arity = {};

    constexpr Native with(Shortcut known) const {
        Native row = *this;
        row.shortcut = known;
        return row;
    }
};

struct NativeProperty {
    const char* name;
    Ref<> (*get)(Object* self);
    Status (*set)(Object* self, Object* value);  // Null if read-only. A null value deletes.
};

// How a C++ class is stored, freed and traced: see storage_of.
struct Storage {
    Kind kind;
    void (*destruct)(Object*);
    void (*visit)(Object*, Visitor&);
};

enum TypeFlag : std::uint16_t {
    subclassable = 1,
    has_dictionary = 2,  // Instances take any attribute. Make them with make_instance().
    weakly_referable = 4,
    subscriptable_class = 8,  // Has a __class_getitem__ that gives a types.GenericAlias.
    matches_sequence = 16,    // In a `match` statement.
    matches_mapping = 32,
    matches_self = 64,
    defined_in_python = 128,
    has_attributes = 256,  // Instances have an Attributes record: for a dictionary, __slots__ or both.
    abstract = 512,
    overrides_operators = 1024,  // Binary operators must be found by name, as a class defines some.
    finalizable = 2048,
    has_cached_instances = 4096,  // A metaclass. Caches of its classes' attributes rely on it too.
};

struct TypeSpec {
    const char* name;                // With its module unless that is builtins: "collections.deque".
    const TypeSpec* base = nullptr;  // Null stands for `object`.
    Storage storage;
    std::uint16_t flags = 0;
    Slots slots = {};
    std::span<const Native> methods = {};  // A row wins over the special method made from a slot.
    std::span<const NativeProperty> properties = {};
    const char* doc = nullptr;
    Status (*populate)(Dict* dictionary) = nullptr;  // Adds class constants.
};

// Which attributes an instance has, and at which index each is kept. Instances of one class that gain the same
// attributes in the same order share a shape, so an inline cache needs to check only the shape's version.
struct Shape {
    Type* type;             // The owner of the whole tree of shapes.
    std::uint64_t version;  // Renewed whenever the class or one of its bases changes.
    Shape* parent = nullptr;
    Shape* first_child = nullptr;
    Shape* next_sibling = nullptr;
    Ref<Str> name;                 // Of the attribute that this shape adds to its parent, at index count - 1.
    std::uint32_t count = 0;       // Of values, __slots__ included.
    bool uses_dictionary = false;  // The last value is a dict of all the attributes but the __slots__.
};

struct Type : Object {
    static constexpr Kind own_kind = Kind::Type;
    static const TypeSpec spec;

    Type();
    ~Type();
    void visit(Visitor& visitor);

    bool has(TypeFlag flag) const { return (type_flags & flag) != 0; }
    // The type's own attributes. A built-in type's are made on first use, which keeps start-up short.
    Dict* dictionary();
    // Finds an interned name along the method resolution order. Borrowed, or null with no exception.
    Object* lookup(Str* key) {
        Ref<>* place = locate(key);
        return place != nullptr ? place->get() : nullptr;
    }
    // Where that value is kept. The place is good for as long as the version of the type's shapes.
    Ref<>* locate(Str* key);
    // To be called after the dictionary changes: forgets what is cached about this type and its subclasses.
    void modified();
    // Hides a class that is about to die from its bases and from every cache.
    void retire();
    std::string_view short_name() const;

    const TypeSpec* native = nullptr;  // Of this type, or of its nearest built-in base.
    std::uint16_t type_flags = 0;
    std::uint16_t slot_count = 0;           // Members named by __slots__, inherited ones included.
    std::uint16_t expected_attributes = 0;  // The most that an instance has had, which new ones get room for.
    std::uint32_t shape_count = 0;
    Shape root_shape;
    Slots slots = {};
    Ref<Type> base;                       // The one whose layout it extends.
    Ref<Str> class_name, qualified_name;  // Null for a built-in type.
    Ref<Tuple> bases;
    Vector<Ref<Type>> ancestors;  // The method resolution order, less the type itself.
    Vector<Type*> subclasses;     // Borrowed: each removes itself when it dies.
    Ref<Dict> members;
};

inline Type* Object::type() const { return shape->type; }

// This interpreter's type for a spec, made on first use. Borrowed.
Type* type_for(const TypeSpec& spec);
bool is_subtype(const Type* type, const Type* ancestor);
inline std::string_view type_name(const Object* object) { return object->type()->short_name(); }

Maybe<Hash> unhashable(Object* self);
Ref<> iterate_self(Object* self);

template <class T>
concept Container = requires(T object, Visitor& visitor) {
    object.visit(visitor);
};

template <class T>
constexpr Kind kind_of() {
    if constexpr (requires { T::own_kind; }) {
        return T::own_kind;
    } else {
        return Kind::Other;
    }
}

template <class T>
inline constexpr Storage storage_of = {
    kind_of<T>(),
    [](Object* object) { static_cast<T*>(object)->~T(); },
    [] {
        void (*visit)(Object*, Visitor&) = nullptr;
        if constexpr (Container<T>) {
            visit = [](Object* object, Visitor& visitor) { static_cast<T*>(object)->visit(visitor); };
        }
        return visit;
    }(),
};

// Whether the object is a T, or an instance of a subclass.
template <class T>
bool is(const Object* object) {
    if constexpr (std::is_same_v<T, Object>) {
        return true;
    } else if constexpr (kind_of<T>() == Kind::Int) {
        return kinds::ints.has(object->layout);
    } else if constexpr (kind_of<T>() != Kind::Other) {
        return object->layout == T::own_kind;
    } else {
        for (const TypeSpec* spec = object->type()->native; spec != nullptr; spec = spec->base) {
            if (spec == &T::spec) return true;
        }
        return false;
    }
}

// Whether the object is a T and not of a subclass.
template <class T>
bool is_exactly(const Object* object) {
    if constexpr (kind_of<T>() == Kind::Int) {
        return kinds::ints.has(object->kind);
    } else if constexpr (kind_of<T>() != Kind::Other) {
        return object->kind == T::own_kind;
    } else {
        return object->type()->native == &T::spec && !object->type()->has(defined_in_python);
    }
}

// The object as a T, or null.
template <class T>
T* as(Object* object) {
    return is<T>(object) ? static_cast<T*>(object) : nullptr;
}

}  // namespace longhand::objects
