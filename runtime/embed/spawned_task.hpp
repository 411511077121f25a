// A task with a C++ stack of its own, and the promises that it waits for.
//
//     the host's stack:   Task::run() -> enter() . . . . . . . . . . . . . . . . . . . . . . . . . -> returns false
//     the task's:                          '-> dispatch() -> sorted() -> dispatch() -> poll() -> pause()
//
// It leaves its stack only where any Python code might have run anyway (Context::poll_openly()), so whatever the host
// does meanwhile is no worse than what a key function or another thread could do. To abandon one is to enter it once
// more and throw Stopped there, so that the destructors on its stack run.
#pragma once

#include <thread>

#include "objects/platform/fiber.hpp"
#include "runtime/embed/core.hpp"

namespace longhand::detail {

struct PromiseState : objects::Object {
    static const objects::TypeSpec spec;

    explicit PromiseState(Core& owner) : core(owner) {}
    void visit(objects::Visitor& visitor) {
        visitor(value);
        visitor(error);
    }
    bool is_settled() const { return value || error; }
    Ref<> outcome() const { return value ? value : restore_exception(error); }

    Core& core;
    Ref<> value;
    Ref<objects::ExceptionObject> error;
};

struct SpawnedTask : objects::Object {
    static const objects::TypeSpec spec;

    SpawnedTask(Core& owner, Ref<> function, Ref<objects::Tuple> positional, Ref<objects::Dict> named);
    ~SpawnedTask();

    // Says whether the call has returned.
    objects::Maybe<bool> run(std::uint64_t steps);
    bool is_waiting() const { return awaited && !awaited->is_settled(); }
    // Why the running code of this interpreter cannot leave its stack, or null if it can.
    static const char* find_obstacle(const Core& core);
    // Goes back to the host, until the next run().
    void suspend();

    Core& core;
    Ref<> result;
    Ref<PromiseState> awaited;
    Ref<PromiseState> last_polled;  // By `await`, which cannot tell whether an event loop has other work to do.
    bool is_running = false, is_done = false;

private:
    // What the machine has for whichever of the task and its caller is running. The other's is kept here.
    struct Side {
        vm::Frame* frame;
        Ref<objects::ExceptionObject> pending_exception = {}, handled_exception = {};
        Ref<> context = {}, local_values = {}, first_iteration_hook = {}, finalizer_hook = {};
        std::uint64_t pause_step = 0;
        vm::Pauser* pauser = nullptr;
        SpawnedTask* task = nullptr;
        const char* stack_limit = nullptr;
        std::uint32_t destruction_depth = 0;
    };
    struct Hook final : vm::Pauser {
        explicit Hook(SpawnedTask& owner) : task(owner) {}
        void pause() override;
        SpawnedTask& task;
    };

    static void begin(void* task) noexcept;
    static void finish_import(Core& core, objects::Module* module);
    Ref<> run_coroutine(objects::Object* coroutine);
    void exchange_sides();
    void enter(std::uint64_t steps);
    void abandon() noexcept;
    bool can_enter() const;

    Ref<> callable_;
    Ref<objects::Tuple> arguments_;
    Ref<objects::Dict> keywords_;
    vm::Frame root_ = {};
    Hook hook_ = Hook(*this);
    Side other_ = {&root_};
    std::unique_ptr<platform::Fiber> fiber_;  // From its first run until its call is over.
    std::thread::id system_thread_;
    vm::Thread* thread_ = nullptr;
    // The Entry of the latest run(), and those of the bound functions that are in the middle of calling Python.
    Entry* caller_entry_ = nullptr;
    Entry* innermost_entry_ = nullptr;
    std::uint32_t entry_count_ = 0;
    bool was_collecting_ = false, is_abandoned_ = false, has_ended_ = false;
    Ref<objects::ExceptionObject> error_;
    std::optional<objects::Stopped> stopped_;
};

}  // namespace longhand::detail
