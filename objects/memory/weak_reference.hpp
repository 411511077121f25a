// Weak references. An object spends no space on them: it has a flag, and the interpreter has a table.
#pragma once

#include "objects/core/make.hpp"

namespace longhand::objects {

struct WeakReference : Object {
    static const TypeSpec spec;

    explicit WeakReference(Ref<> on_death) : callback(std::move(on_death)) {}
    ~WeakReference() { detach(); }
    void visit(Visitor& visitor) { visitor(callback); }

    // The referent, or null if it is dead or is only waiting to be freed.
    Object* target() const { return referent != nullptr && referent->references != 0 ? referent : nullptr; }
    void detach();

    Object* referent = nullptr;
    WeakReference* previous = nullptr;  // Among the references to the same object.
    WeakReference* next = nullptr;
    Ref<> callback;
    Hash cached_hash = -1;
};

// The one plain reference to an object, made if need be.
Ref<WeakReference> weak_reference_to(Object* referent);
// The head of the chain of references to an object, or null.
WeakReference* first_weak_reference(Object* referent);

// A callback that is due while a limit stops the script is postponed. These are for the VM, which runs or drops each.
bool has_postponed_callbacks();
void take_postponed_callback(bool runs_it) noexcept;

// Makes the weak references to dying objects dead, all of them before any callback runs. It allocates nothing.
class WeakReferenceClearer {
public:
    void clear(Object* dying) noexcept;
    // Returns whether there were any.
    bool run_callbacks() noexcept;

private:
    WeakReference* first_ = nullptr;  // Those with callbacks are queued through their own links.
    WeakReference** tail_ = &first_;
};

}  // namespace longhand::objects
