// What the host has bound in one interpreter.
//
// A bound class is an ordinary Python class whose built-in base, HostObject, leads to a C++ object. The record, and not
// the Python class, says what that object is, since a script can change an object's class.
//
// No instance ever trusts a stored address unless it owns the object. Each use asks locate(), which goes by how the
// instance holds it:
//
//     Owned      through a shared_ptr
//     Borrowed   the host's, until it is revoked or the instance that gave it out has gone
//     Tracked    the host's, until its destructor runs
//     Weak       through a weak_ptr
//     Part       at an offset inside another instance's object: `player.position`
//     Item       wherever another instance's container now keeps it: `path[3]`
//
// The first four are registered by address. So an object has one instance however often it is handed over, and the host
// can revoke one knowing only its own pointer.
#pragma once

#include <map>
#include <set>
#include <unordered_map>

#include "objects/bytes/bytes.hpp"
#include "objects/type/descriptors.hpp"
#include "runtime/embed/core.hpp"

namespace longhand::detail {

struct HostObject;

struct ClassRecord {
    struct Relative {
        ClassRecord* record;
        Cast cast;
    };

    // How many steps up the class with that key is, or a negative number.
    int distance_to(const void* key) const;
    // The same object as one of that class, or null.
    void* cast_to(const void* key, void* object) const;
    // Only such a class has instances that a script can tell apart from a copy of their pointer.
    bool is_in_hierarchy() const { return traits.is_overridable || !bases.empty() || !derived.empty(); }

    ClassTraits traits;
    objects::Type* type;  // This and the other objects here live as long as the machine.
    std::vector<Relative> bases = {}, derived = {};
    std::function<void(void*, ValueVisitor&)> traverse = {};
    std::function<Memory(void*)> find_buffer = {};
};

struct EnumRecord {
    objects::Type* type;
    objects::Dict* members;  // By number.
    EnumStyle style;
};

struct ExceptionRecord {
    objects::Type* type;
    std::optional<std::string> (*describe)();
};

using Registry = std::multimap<std::uintptr_t, HostObject*, std::less<>,
                               objects::HeapAllocator<std::pair<const std::uintptr_t, HostObject*>>>;

struct Bindings {
    // The interpreter's, made if need be.
    static Bindings& of(Core& core);
    // The machine has gone. Destroys the objects that keep others alive, before those others.
    ~Bindings();

    std::unordered_map<const void*, ClassRecord> classes;
    std::unordered_map<const void*, EnumRecord> enums;
    std::vector<ExceptionRecord> exceptions;
    Registry instances;
    std::multiset<const void*> busy_containers;
    // The names that the host has set in each module and class.
    std::map<const objects::Object*, std::set<std::string, std::less<>>> declared;
};

// Null if it has not been bound.
ClassRecord* find_class(const Core& core, const void* key);
ClassRecord* find_class(const Core& core, const objects::Object* type);
const EnumRecord* find_enum(const Core& core, const void* key);
// The same, or UsageError.
ClassRecord& class_for(Core* core, const void* key);

// Objects that must outlive another. The collector never cuts these links, as a destructor may still follow them.
class Kept {
public:
    void add(objects::Object* object) noexcept;
    void visit(objects::Visitor& visitor) const {
        for (const Ref<>& object : all) visitor.keep(object);
    }

    objects::Vector<Ref<>> all;
};

struct HostObject : objects::Object {
    static const objects::TypeSpec spec;
    enum class Hold : std::uint8_t { Unset, Revoked, Owned, Borrowed, Tracked, Weak, Part, Item };

    HostObject() = default;
    ~HostObject();
    void visit(objects::Visitor& visitor);

    // Where the object is now, or null if it has gone. With a call, it then stays there until that returns.
    void* locate(Call* call = nullptr);
    // Sets its owner, which may be null.
    void depend_on(HostObject* other);
    void enter_registry();
    void revoke();
    // Makes an object live for as long as this one's C++ object.
    void keep(objects::Object* object) noexcept;
    bool is_sole_owner() const { return hold == Hold::Owned && (is_aliased || possession->shared.use_count() == 1); }

    Core* core = nullptr;
    ClassRecord* record = nullptr;  // Null for the memory behind a view.
    void* address = nullptr;        // Where the object was when this was made.
    std::size_t bytes = 0;
    Hold hold = Hold::Unset;
    bool is_const = false;
    bool is_aliased = false;  // The host's shared_ptrs keep this instance alive, and not just its C++ object.
    bool is_pinned = false;   // It counts itself, so as to last until it is revoked.
    std::uint16_t depth = 0;  // Of its chain of owners.
    std::uint32_t keeper_count = 0;
    Ref<HostObject> owner;
    Kept kept;
    std::optional<Possession> possession;  // The object, a weak_ptr to it, or an item's position.
    std::optional<Registry::iterator> place;
    std::ptrdiff_t offset = 0;                   // Of a part.
    const void* container_key = nullptr;         // For an item, or for a view of a class's buffer.
    void* (*find_item)(void*, void*) = nullptr;  // From the container and the position.
    Overridable* overrider = nullptr;
    objects::Str* running_method = nullptr;  // The bound method that Python has called, and so must not be called back.
};

// A reference that does not own, to an object of a class or, with no record, to plain memory.
Ref<HostObject> make_reference(Core& core, ClassRecord* record, void* address, std::size_t bytes, HostObject* owner);
Error gone_error(const objects::Object* instance);

// As a method it stands in a class by itself, and has the kind of a NativeMethod. As a function it is the `self` of a
// NativeFunction. The VM calls both fast.
struct HostFunction : objects::NativeMethod {
    static constexpr objects::Kind own_kind = objects::Kind::Other;
    static const objects::TypeSpec spec;
    static constexpr std::size_t nowhere = SIZE_MAX;

    struct Row : objects::Native {
        HostFunction* host;
    };

    // It checks `self` itself, and so accepts any.
    HostFunction(Core& home, const Callable& target)
        : NativeMethod(&row, objects::type_for(objects::Object::spec)),
          core(home),
          possession(home),
          callable(target) {}
    void visit(objects::Visitor& visitor) {
        visitor(defaults);
        if (next) visitor.keep(next);
        kept.visit(visitor);
    }

    const Form& result() const { return *callable.forms[0]; }
    const Form& parameter(std::size_t index) const { return *callable.forms[index + 1]; }

    Core& core;
    Kept kept;
    Possession possession;
    Callable callable;
    std::size_t arity = 0;
    std::size_t rest_index = nowhere, keywords_index = nowhere;
    std::uint64_t kept_arguments = 0;  // A bit for each parameter.
    Row row = {{}, this};
    Ref<objects::Str> title, doc;
    Ref<objects::Tuple> names, defaults;  // One for each parameter. An item of either may be null.
    Ref<HostFunction> next;               // The next overload.
    bool is_method = false;
    bool is_plain = true;      // It has no overloads, no *args or **kwargs, and keeps nothing alive.
    bool may_decline = false;  // It is an operator's method, which answers NotImplemented to a wrong type.
};

// The HostFunction that an object stands for, or null.
HostFunction* as_host_function(objects::Object* object);
// What a scope itself has under a name. Borrowed, or null.
objects::Object* own_member(objects::Object* scope, std::string_view name);

// matching.cpp: zero if the object is just what the form asks for, more the more converting it needs, or `unsuited`.
inline constexpr std::uint32_t unsuited = 1 << 24;
std::uint32_t cost_of(const Core& core, objects::Object* object, const Form& form);

}  // namespace longhand::detail
