// The objects that stand in a type's dictionary and act when an attribute is read or written.
#pragma once

#include "objects/core/make.hpp"

namespace longhand::objects {

// A module's function, a static method, or a native method bound to its `self`.
struct NativeFunction : Object {
    static constexpr Kind own_kind = Kind::NativeFunction;
    static const TypeSpec spec;

    NativeFunction(const Native* row, Ref<> bound_to, Type* defined_in)
        : native(row), self(std::move(bound_to)), owner(defined_in) {}
    void visit(Visitor& visitor) { visitor(self); }

    const Native* native;
    Ref<> self;
    Type* owner;  // A built-in type, or null.
};

// A method as it stands in a built-in type: `list.append`.
struct NativeMethod : Object {
    static constexpr Kind own_kind = Kind::NativeMethod;
    static const TypeSpec spec;

    NativeMethod(const Native* row, Type* defined_in) : native(row), owner(defined_in) {}
    // Whether it can be called as it is, with the object as `self`.
    bool accepts(Object* object) const {
        return native->binding == Native::Binding::Method && is_subtype(object->type(), owner);
    }

    const Native* native;
    Type* owner;
};

// A computed attribute of a built-in type.
struct NativeAccessor : Object {
    static const TypeSpec spec;

    NativeAccessor(const NativeProperty* row, Ref<Type> defined_in) : native(row), owner(std::move(defined_in)) {}
    void visit(Visitor& visitor) { visitor(owner); }

    const NativeProperty* native;
    Ref<Type> owner;
};

// One name of a class's __slots__.
struct Member : Object {
    static const TypeSpec spec;

    Member(Ref<Str> member_name, Ref<Type> defined_in, std::uint32_t position)
        : key(std::move(member_name)), owner(std::move(defined_in)), index(position) {}
    void visit(Visitor& visitor) { visitor(owner); }

    Ref<Str> key;
    Ref<Type> owner;
    std::uint32_t index;
    const NativeProperty* native = nullptr;  // If so, it stands for that attribute of a built-in type instead.
};

// A field of a named tuple.
struct TupleField : Object {
    static const TypeSpec spec;

    explicit TupleField(std::size_t position) : index(position) {}

    std::size_t index;
};

struct Property : Object {
    static const TypeSpec spec;

    void visit(Visitor& visitor) {
        for (Ref<>* field : {&getter, &setter, &deleter, &doc, &key}) visitor(*field);
    }

    Ref<> getter, setter, deleter, doc, key;
    bool doc_from_getter = false;
};

struct WrappedFunction : Object {
    void visit(Visitor& visitor) { visitor(function); }

    Ref<> function;
};

struct ClassMethod : WrappedFunction {
    static const TypeSpec spec;
};

struct StaticMethod : WrappedFunction {
    static const TypeSpec spec;
};

// A method for a built-in type's dictionary. Python code tells a slot's wrapper and a class method by their types.
Ref<NativeMethod> make_native_method(const Native* row, Type* owner);
void add_weak_reference_accessor(Type* type);
// Adds __dict__ to the first type in a line whose instances have one.
void add_dictionary_accessor(Type* type, Dict* members);
Ref<Str> qualified_name_of(Type* type);

}  // namespace longhand::objects
