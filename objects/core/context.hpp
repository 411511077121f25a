// Everything that one interpreter's objects share. Nothing here is shared between interpreters.
#pragma once

#include <atomic>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "objects/bignum/workspace.hpp"
#include "objects/core/names.hpp"
#include "objects/core/object.hpp"
#include "objects/memory/heap.hpp"

namespace longhand::objects {

class Executor;
class Survey;
struct ExceptionObject;
struct Tables;

// Thrown by poll() after Ctrl-C. The VM turns it into KeyboardInterrupt.
struct Interrupted {};

// Thrown by the VM's poll when a signal's handler has left an exception pending.
struct Raised {};

// Thrown by poll() when a limit that the host has set is reached. No Python code can catch it.
struct Stopped {
    enum class Reason : std::uint8_t { Steps, Time, Request } reason;
};

class Context final : public bignum::Workspace {
public:
    static constexpr std::int32_t ticks_per_check = 2048;
    static constexpr std::int64_t smallest_cached_int = -5;
    static constexpr std::int64_t largest_cached_int = 256;
    static constexpr std::size_t cached_int_count = largest_cached_int - smallest_cached_int + 1;

    // Becomes the running context of this thread, until it is destroyed. With no seed, hashes are keyed at random.
    explicit Context(std::optional<std::uint64_t> hash_seed = {});
    Context(const Context&) = delete;
    Context& operator=(const Context&) = delete;
    ~Context();

    void* allocate(std::size_t bytes) override;
    void release(void* memory, std::size_t bytes) noexcept override;
    void count(std::size_t bytes) override { heap.count(bytes); }
    void uncount(std::size_t bytes) noexcept override { heap.uncount(bytes); }

    // Throws if the running code must stop. A long native loop calls tick() each round, or poll() now and then.
    void poll() override;
    void tick() {
        if (--ticks < 0) [[unlikely]]
            poll();
    }

    // The same, at a point where any Python code might run. A task that has a stack of its own can pause there.
    void poll_openly();
    void tick_openly() {
        if (--ticks < 0) [[unlikely]]
            poll_openly();
    }

    // Brings the next poll forward.
    void poll_soon() { ticks_granted -= std::exchange(ticks, 0); }
    // How many ticks there have ever been.
    std::uint64_t steps() const { return ticks_granted - ticks; }

    // A number that no shape or dict of this interpreter has had before.
    std::uint64_t new_version() { return ++last_version_; }

    Heap heap;               // First, so that it outlives every Ref below.
    std::int32_t ticks = 0;  // Left until the next poll.
    std::uint64_t ticks_granted = 0;
    std::atomic<bool> interrupt_requested = false;
    bool takes_interrupts = true;       // Of an interpreter's threads, only the main one does.
    const char* stack_limit = nullptr;  // Native recursion stops when the C++ stack passes this address.
    Executor* executor = nullptr;

    Ref<ExceptionObject> pending_exception;   // Raised, and not yet caught.
    Ref<ExceptionObject> handled_exception;   // What the innermost `except` block of the running code caught.
    Ref<ExceptionObject> spare_memory_error;  // For when there is no room to make one.

    Shape* shapes[static_cast<int>(Kind::Other)] = {};  // For new objects of each exact built-in type.
    Shape* frame_shape = nullptr;                       // Found when first needed.
    Ref<> none, not_implemented, ellipsis, booleans[2];
    Ref<> cached_ints[cached_int_count];
    Ref<Tuple> empty_tuple;
    Ref<Str> empty_string, ascii_characters[128], names[static_cast<int>(Name::count)];

    std::uint64_t hash_key[2] = {};
    std::int64_t max_int_digits = 0;  // Of conversions between int and decimal text; zero means no limit.
    int optimization = 0;             // From 1 the compiler drops assertions, and from 2 docstrings.

    std::int64_t class_registrations = 0;  // With abstract base classes. Each may turn a cached "no" into "yes".

    bool collector_enabled = true;
    bool collecting = false;
    std::size_t collection_threshold = 0;        // The footprint at which the next collection is due.
    std::uint64_t collection_step = UINT64_MAX;  // The step after which its next slice is due in any case.
    Survey* survey = nullptr;                    // Owned: the collection that is under way in slices.
    std::uint32_t destruction_depth = 0;
    std::vector<Object*> postponed_destructions;
    // Compiled code must bring its frames up to date before any Python code runs. So while it frees an object, any that
    // has a finalizer or weak references is only put on this list.
    bool defers_finalizers = false;
    std::vector<Object*> deferred_destructions;
    Tables* tables = nullptr;

private:
    std::uint64_t last_version_ = 0;
    Context* outer_;
};

extern thread_local constinit Context* running_context;

inline Context& context() { return *running_context; }

// Borrowed references to the singletons.
inline Object* none() { return context().none; }
inline Object* not_implemented() { return context().not_implemented; }
inline Object* ellipsis() { return context().ellipsis; }
inline Object* boolean(bool value) { return context().booleans[value]; }
inline bool is_none(const Object* object) { return object->kind == Kind::None; }

// Tells compiled code that what it has assumed of this dict, function or code may no longer hold.
[[gnu::cold]] void outdate(Object* assumed_object) noexcept;
inline void note_change(Object* object) {
    if ((object->flags & assumed) != 0) [[unlikely]]
        outdate(object);
}

// Lets standard containers take their memory from the counted heap.
template <class T>
struct HeapAllocator {
    using value_type = T;  // NOLINT(readability-identifier-naming): the standard's name.
    HeapAllocator() = default;
    template <class Other>
    HeapAllocator(const HeapAllocator<Other>&) {}
    // NOLINTBEGIN(bugprone-sizeof-expression): T may be a pointer.
    T* allocate(std::size_t count) { return static_cast<T*>(context().heap.allocate(count * sizeof(T))); }
    void deallocate(T* memory, std::size_t count) noexcept { context().heap.release(memory, count * sizeof(T)); }
    // NOLINTEND(bugprone-sizeof-expression)
    bool operator==(const HeapAllocator&) const = default;
};

// Use these for whatever a script can make large.
template <class T>
using Vector = std::vector<T, HeapAllocator<T>>;
using Text = std::basic_string<char, std::char_traits<char>, HeapAllocator<char>>;

}  // namespace longhand::objects

extern template class std::basic_string<char, std::char_traits<char>, longhand::objects::HeapAllocator<char>>;
