// The public API's implementation: what stands behind an Interpreter, and the one door through which every call from
// the host goes in.
//
//   host -> Entry -> the runtime -> a bound function, or a stream's -> Entry -> ...
//
// Errors change their form at each crossing. Inside they are results with an exception pending, and outside they are
// C++ exceptions; neither kind passes through the other side's code. No object is touched except inside an Entry, and a
// Value may outlive its interpreter, since it keeps only the Core alive.
#pragma once

#include <set>

#include "longhand/interpreter.hpp"
#include "objects/core/native.hpp"
#include "objects/list/list.hpp"
#include "runtime/embed/host_state.hpp"
#include "runtime/vm/machine.hpp"
#include "runtime/vm/registers.hpp"

namespace longhand::detail {

using objects::Ref;

class Entry;
struct Bindings;
struct SpawnedTask;

// The finalizer of a type whose destructor runs the host's code, which may run Python's. Having one makes compiled code
// bring its frames up to date first.
inline void runs_host_code(objects::Object*) {}

// What the rest of the API knows of an attached debugger, so that a host which attaches none links none.
class Debugger {
public:
    virtual ~Debugger() = default;
    // An exception is about to reach the host.
    virtual void report_uncaught(objects::ExceptionObject* exception) = 0;
    virtual void serve() = 0;
    virtual void detach() = 0;
};

// Something of the host's inside an object. It is destroyed with its interpreter at the latest, even if the object
// is never freed, so all of them are on one list.
class Possession {
public:
    explicit Possession(Core& core);
    Possession(const Possession&) = delete;
    ~Possession() { unlink(); }

    // Destroys what it holds, and leaves the list.
    void give_up();

    std::shared_ptr<void> shared;

private:
    void unlink();

    Possession* next_;
    Possession** link_;
};

// It outlives the machine for as long as any Value does, so that those can tell that they are orphans.
struct Core {
    // It counts the Values. A call that is running keeps it too.
    void retain() { ++handles; }
    void release() {
        if (--handles == 0 && depth == 0) delete this;
    }
    // Destroys the machine, at once or as soon as no call is running.
    void close() noexcept;

    vm::Machine* machine = nullptr;
    vm::Limits* limits = nullptr;  // The machine's. Other threads read this, so it never changes.
    std::size_t handles = 0;
    std::uint32_t depth = 0;  // Of calls from the host.
    bool is_closing = false;
    bool has_overrides = false;  // Some bound class has an Overridable.
    bool is_in_debug_stream = false;
    Entry* entry = nullptr;  // The innermost.
    Options options;
    objects::Module* main = nullptr;
    Possession* possessions = nullptr;
    std::shared_ptr<Bindings> bindings;  // Null until the host binds or sets something.
    std::shared_ptr<Debugger> debugger;
    SpawnedTask* task = nullptr;  // The one whose stack this is.
    std::set<SpawnedTask*> tasks_under_way;
    void (*abandon_tasks)(Core&) = nullptr;
    // The exception behind the latest Error, in case that comes back in through a bound function.
    objects::ExceptionObject* latest_exception = nullptr;
    std::unique_ptr<Error> latest_error;
};

inline objects::Object* inside(Object* object) { return reinterpret_cast<objects::Object*>(object); }
inline Object* outside(objects::Object* object) { return reinterpret_cast<Object*>(object); }

[[noreturn]] void throw_orphaned(const Core* core);

inline Core& living(Core* core) {
    if (core == nullptr || core->machine == nullptr) [[unlikely]]
        throw_orphaned(core);
    return *core;
}

inline objects::Object* object_of(View view) {
    living(view.core);
    return inside(view.object);
}

inline Value to_value(Core* core, Ref<> object) {
    core->retain();
    return Value::adopt({core, outside(object.release())});
}

inline Core* core_of(const Module& module) {
    if (module.value().empty()) throw UsageError("this interpreter has been moved from");
    return module.value().view().core;
}

// What is left of a stack for the work between two checks of its depth, and for the host's own callbacks.
#ifdef LONGHAND_SANITIZE
inline constexpr std::ptrdiff_t stack_margin = 256 << 10;
#else
inline constexpr std::ptrdiff_t stack_margin = 64 << 10;
#endif

// The part of this thread's stack that native recursion may use.
struct StackBounds {
    const char* lowest = nullptr;
    const char* highest = nullptr;
    bool is_known = false;
};
extern thread_local constinit StackBounds stack_bounds;

const char* find_stack_limit_slowly(const char* here);

inline const char* find_stack_limit() {
    const char* here = static_cast<const char*>(__builtin_frame_address(0));
    return here > stack_bounds.lowest && here < stack_bounds.highest ? stack_bounds.lowest
                                                                     : find_stack_limit_slowly(here);
}

// Makes an interpreter the running one of this thread. The outermost entry starts the clock and the count of steps.
class Entry {
public:
    [[gnu::always_inline]] explicit Entry(Core* core) : outer_context(objects::running_context), core_(living(core)) {
        vm::Machine& machine = *core->machine;
        objects::running_context = &machine.state;
        outer_entry = std::exchange(core->entry, this);
        floats.take_over();
        if (core->depth++ == 0) [[likely]] {
            machine.state.stack_limit = find_stack_limit();
            machine.limits.restart();
        }
        notice_fork(machine);
    }
    Entry(const Entry&) = delete;
    [[gnu::always_inline]] ~Entry() {
        Core& core = core_;
        if (core.depth == 1 && (core.latest_exception != nullptr || core.is_closing)) [[unlikely]]
            tidy_up();
        objects::running_context = outer_context;
        core.entry = outer_entry;
        floats.hand_back();
        if (--core.depth == 0 && core.handles == 0) [[unlikely]]
            delete &core;
    }

    objects::Context* outer_context;
    Entry* outer_entry;                 // Of the same interpreter.
    platform::FloatEnvironment floats;  // The host's, set aside.

private:
    void tidy_up() noexcept;

    Core& core_;
};

// The way out. The host's own code runs with its own rules for floats, and may change them or fork.
class Excursion {
public:
    [[gnu::always_inline]] explicit Excursion(Core& core) : core_(core) {
        if (core.entry != nullptr) core.entry->floats.hand_back();
    }
    Excursion(const Excursion&) = delete;
    [[gnu::always_inline]] ~Excursion() {
        if (core_.entry != nullptr) core_.entry->floats.take_over();
        if (core_.machine != nullptr) notice_fork(*core_.machine);
    }

private:
    Core& core_;
};

// Inside a `catch`: leaves a Python exception pending for what the runtime threw, or throws what the host should see.
void translate_for_host();
// Throws the pending exception as an Error.
[[noreturn]] void throw_pending(Core& core);

// Runs `Ref<> action()` in the interpreter, and throws if it fails. The result, and a handle, are the caller's.
template <class Action>
[[gnu::always_inline]] inline objects::Object* enter_for_object(Core* core, Action action) {
    const Entry entry(core);
    try {
        if (objects::Object* result = action().release()) [[likely]]
            return core->retain(), result;
    } catch (...) {
        translate_for_host();
    }
    throw_pending(*core);
}

template <class Action>
Value enter(Core* core, Action action) {
    return Value::adopt({core, outside(enter_for_object(core, action))});
}

// Inside a `catch`: makes what the host's code threw the pending Python exception.
objects::Failure raise_host_exception(Core& core);

Ref<> to_object_slowly(Core* core, const Datum& datum);

[[gnu::always_inline]] inline Ref<> to_object(Core* core, const Datum& datum) {
    if (datum.tag != Datum::Tag::Signed) return to_object_slowly(core, datum);
    objects::Object* number = nullptr;
    vm::store_word(core->machine->state, number, static_cast<std::int64_t>(datum.integer));
    return Ref<>::adopt(number);
}

// Sorts a call's arguments into the two kinds.
objects::Status sort_arguments(Core* core, std::span<const Datum> arguments, objects::List* positional,
                               objects::Dict* keywords);

// Text from the host, which need not be valid UTF-8.
Ref<objects::Str> checked_text(std::string_view text);

}  // namespace longhand::detail
