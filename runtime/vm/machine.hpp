// The virtual machine. One Machine is one interpreter: its objects, its call stack and its modules.
//
// To run a function is to push a Frame (frame.hpp) and enter the dispatch loop (dispatch.cpp). A call from Python to
// Python only pushes another frame, so the C++ stack stays flat. It grows only when native code calls back into Python:
//
//     C++ stack:   run() -> dispatch()                 -> sorted() -> run() -> dispatch()
//     frames:      <module> -> main -> report          ............>  key -> helper
//                  ^ ToNative                                         ^ ToNative
//
// A frame marked ToNative is where one run() began, and its return, or an exception that leaves it, ends that run().
//
// Every instruction has a general form (instructions.hpp), which is right for any operands. As it runs, it rewrites the
// instruction into a special form that guesses the same types will come again, and that falls back if they do not.
//
// What always holds between two instructions:
//   - `frame` is the running frame, and each frame's `ip` is the instruction that it is running or waiting at.
//   - Every register owns its reference or is empty, so an exception can unwind from anywhere.
//   - A register that is not in use holds at most an int or a float, whose life nobody can observe.
//
// Each call and each jump that is taken counts a step. Every thousand or so, poll() sees to everything periodic.
#pragma once

#include <array>
#include <functional>

#include "objects/core/executor.hpp"
#include "objects/module/module.hpp"
#include "runtime/channels/channel.hpp"
#include "runtime/vm/flags.hpp"
#include "runtime/vm/frame.hpp"
#include "runtime/vm/limits.hpp"
#include "runtime/vm/plans.hpp"
#include "runtime/vm/services.hpp"
#include "runtime/vm/thread.hpp"
#include "runtime/vm/tier.hpp"

namespace longhand::vm {

using channels::Channel;
class Threads;

// Thrown by Machine::poll() when a task has had the steps that it was given. The frames stay as they are.
struct Paused {};

// A task that has a C++ stack of its own needs no such exception: it waits where it is.
class Pauser {
public:
    virtual void pause() = 0;

protected:
    ~Pauser() = default;
};

class Machine final : public Executor {
public:
    static constexpr std::uint32_t default_recursion_limit = 1000;

    // Becomes the running machine of this thread, until it is destroyed.
    explicit Machine(const Services& given, std::optional<std::uint64_t> hash_seed = {});
    Machine(const Machine&) = delete;
    ~Machine();

    Ref<> call(Function* function, Object* self, const Arguments& arguments) override;
    Ref<> resume(Generator* generator, Resumption how, Object* value) override;
    Ref<> import_module(std::string_view name) override;
    bool has_full_library() const override { return services.has_full_library; }
    Dict* running_globals() override;
    Dict* builtins_for(Dict* globals) override;
    Status implicit_super(Ref<>& type, Ref<>& self) override;
    void check_limits() override;
    void offer_pause() override;
    void report_unraisable(ExceptionObject* exception, Object* culprit) override;
    const void* instruction_of(FrameObject* object) override;
    Ref<FrameObject> caller_of(FrameObject* object) override;
    void disturb(FrameObject* object) override;
    void outdate(Object* object) noexcept override {
        if (tier) tier->outdate(object);
    }
    Status start_asynchronous(Generator* generator, Ref<>& finalizer) override;
    void* release_lock() override;
    void acquire_lock(void* waiting) override;

    // A quicker call() for a function with only plain parameters. `bool pass(index, Ref<>& parameter)` must run no
    // Python code. It may overwrite a number that an earlier call has left there.
    template <class Pass>
    Ref<> call_in_place(Function* function, Pass pass);
    // Runs a module or class body, or what compile() made, with `locals` as its namespace.
    Ref<> run_body(Function* function, Object* locals);
    Ref<> run_code(Code* code, Dict* globals, Object* locals);
    // A built-in as the running module would see it. Borrowed, or null with no exception.
    Object* find_builtin(std::string_view key);
    // Runs the finalizer of every object that still has one, as a program's end must, so that no file loses data.
    void finalize_survivors();

    void set_recursion_limit(std::uint32_t limit);
    std::uint32_t recursion_limit() const { return recursion_limit_; }
    // Says how much C++ stack there is below the caller. Native recursion gets more of it as the limit rises.
    void set_native_stack(std::size_t bytes);

    // Runs the current frame until one returns to C++ code. With `raising`, the pending exception is raised there
    // first.
    Ref<> run(bool raising = false) {
        try {
            if (Object* result = raising ? nullptr : dispatch()) [[likely]]
                return Ref<>::adopt(result);
        } catch (...) {
            absorb_exception();
        }
        return run_from_exception();
    }
    // Takes the pending exception to its handler. Gives false if it has gone to C++ code instead.
    bool unwind();
    // Drops those same frames without running any more of their code.
    void abandon_frames() noexcept;
    // Gives a frame that has no code a value stack for others to hang from; and takes it, and the spare frames, back.
    void open_stack(Frame& root);
    void close_stack(Frame& root);
    // A call that crosses from one segment of the stack to the next is slow, most of all in compiled code.
    void widen_stack(std::size_t size);

    bool is_traced() const { return thread->own.trace_function || thread->own.profile_function; }
    // To be called when that changes: see tracing.hpp.
    void choose_dispatch_table();
    bool has_other_threads() const;
    // Moves what belongs to the running thread out of the machine's fields, and another's in.
    void put_away(Thread& running);
    void take_up(Thread& next);

    // The rest is for the instructions.
    // The one periodic check: Ctrl-C, the limits, the cycle collector, and pausing a task. Python code ticks at
    // each jump and call, naming the instruction at which it could go on after a pause.
    [[gnu::cold]] void poll(Instruction* resume_at);
    void tick_before(Instruction* resume_at) {
        if (--state.ticks < 0) [[unlikely]]
            poll(resume_at);
    }
    // A step is a jump that is taken or a call of Python code, whatever form the instruction has. So a form that has
    // counted one, and then makes no such call, gives it back.
    void refund_step() { ++state.ticks; }
    const void* case_for(Opcode opcode) const { return cases_[static_cast<int>(opcode)]; }
    // Runs Python's signal handlers if any are due. Only the main thread does, and only where any code may run.
    Status handle_signals() {
        return signalled.load(std::memory_order_relaxed) && thread == main_thread ? run_signal_handlers() : success;
    }
    // Empties the registers that hold only a number left behind, so that its count of references is exact.
    void drop_stale_numbers();
    // The frame that the next call will use, or null with RecursionError.
    Frame* next_frame() { return frame->deeper != nullptr ? frame->deeper : add_frame(); }
    // Finds room on the value stack for the code's registers, above all that is in use.
    [[gnu::always_inline]] inline void reserve(Frame& callee, Code* code);
    // Makes a frame with copies of the arguments the current one. It runs when the dispatch loop next looks.
    Status push_call(Function* function, Object* self, const Arguments& arguments, OnReturn on_return);
    // The same for a property or a special method that the running instruction has found. It counts as a step.
    Status push_operation(Ref<Function> method, Object* self, const Arguments& arguments = {}) {
        tick_before(frame->ip);
        return push_call(method, self, arguments, OnReturn::Operation);
    }
    [[gnu::always_inline]] inline void push_generator(Frame& callee, Generator* generator, OnReturn on_return,
                                                      Resumption how, Object* value);

    // Exchanges the exception that is being handled with the one, or none, in a register.
    void swap_handled_exception(Ref<>& saved) { std::swap(reinterpret_cast<Ref<>&>(state.handled_exception), saved); }

    Context state;               // First, so that it outlives every Ref below.
    std::unique_ptr<Tier> tier;  // Null if everything is interpreted.
    Frame* frame = &outermost_;
    const Services& services;
    bool specialises = true;  // If not, every instruction stays in its general form.
    bool may_use_files = true, may_read_environment = true, may_start_threads = true, may_control_processes = true,
         may_use_sockets = true, may_use_signals = true;
    Flags flags;
    bool is_finalizing = false;
    std::uint32_t fork_generation = 0;          // Of the process in which it last ran.
    std::atomic<bool> signalled = false;        // A signal that has a handler in Python has come.
    Status (*run_signal_handlers)() = nullptr;  // It lowers that flag.
    Limits limits = Limits(state);
    std::uint64_t pause_step = UINT64_MAX;  // The step after which the running task pauses.
    Pauser* pauser = nullptr;               // That task, if it has a stack of its own.
    Ref<> debugger;                         // A trace function that each new thread starts with, or null.
    // Null, or has the paused task that is importing this module, if there is one, finish doing so.
    std::function<void(objects::Module*)> finish_import;
    // The host's: given a module's name, it may fill in the source, and whether that is a package.
    std::function<Status(std::string_view, std::optional<std::string>&, bool&)> resolve_import;
    std::function<void()> on_poll;  // Called at each periodic check in Python code.
    Ref<Dict> modules;
    Ref<objects::Module> builtins, sys;
    std::array<Channel, 3> channels = {Channel(0), Channel(1), Channel(2)};  // Standard input, output and error.
    // Built-ins that instructions know.
    Ref<> length_function, import_function, build_class_function;
    decltype(Slots::call) call_of_plain_class = nullptr;
    const void* tier_case = nullptr;  // The dispatch loop's label for going into compiled code.
    std::uint32_t disturbances = 0;   // It changes when a frame is disturbed, or tracing begins.
    PlanTable load_plans, store_plans;

    Thread first_thread;
    Thread* thread = &first_thread;       // The one that holds the lock.
    Thread* main_thread = &first_thread;  // Another only in the child of a fork.
    std::shared_ptr<Threads> threads;     // Null until a script starts one or waits for one.
    std::size_t thread_stack_bytes = 0;
    void (*forget_stopped_threads)(Object*) = nullptr;  // Tells the library that a stop has ended them all.
    std::atomic<std::int64_t> switch_microseconds = 5000;

    // For the full library.
    Ref<> import_protocol;                               // Null until it is loaded.
    bool caches_bytecode = false;                        // In files. The secret is then the user's, and lasts.
    std::optional<std::array<std::uint64_t, 2>> secret;  // Seals its code objects.

private:
    // It stands just after the values, so a frame's `limit` leads to it.
    struct Segment {
        Segment* next;
        std::size_t size;

        Ref<>* limit() { return reinterpret_cast<Ref<>*>(this); }
    };

    Segment* make_segment(std::size_t size, Segment* next);
    Ref<>* enter_next_segment(Frame& callee, std::size_t needed);
    Frame* add_frame();
    // Inside a `catch`: makes a Python exception pending, or passes a pause or a stop on.
    void absorb_exception();
    Ref<> run_from_exception();
    void release_frames_after(Frame* last);
    void release_segments(Segment* first);
    void release_spare_stack();
    bool can_pause() const;
    void check_limits_of_threads();
    void plan_next_poll();
    void tidy_after_stop() noexcept;
    // Returns whether the frame was called from C++.
    bool pop_failed_frame() noexcept;
    Object* dispatch();

    Frame outermost_ = {};                            // It has no code. C++ callers hang from it.
    const void* cases_[compiler::opcode_count] = {};  // Kept here, the table needs no register of its own.
    const void* const* direct_table_ = nullptr;
    const void* const* observed_table_ = nullptr;
    std::uint32_t recursion_limit_ = default_recursion_limit;
    const char* native_stack_base_ = nullptr;
    std::size_t native_stack_bytes_ = 0;
};

inline Machine& machine() { return *static_cast<Machine*>(context().executor); }

inline void Frame::take_jump() {
    machine().tick_before(ip + ip->a);
    ip += ip->a;
}

inline void Machine::reserve(Frame& callee, Code* code) {
    const Frame& below = frame->is_generator() ? *frame->stack_frame : *frame;
    Ref<>* start = below.registers + (below.code != nullptr ? below.code->register_count : 0);
    callee.limit = below.limit;
    if (start + code->register_count >= below.limit) [[unlikely]]
        start = enter_next_segment(callee, code->register_count + 1);
    callee.registers = start + 1;
    callee.code = code;
    callee.ip = static_cast<Instruction*>(code->entry);
}

template <class Pass>
[[gnu::always_inline]] inline Ref<> Machine::call_in_place(Function* function, Pass pass) {
    Frame* callee = check_stack() ? next_frame() : nullptr;
    if (callee == nullptr) return failure;
    Code* code = function->code;
    reserve(*callee, code);
    struct Unfinished {
        Frame* callee;
        ~Unfinished() {
            if (callee != nullptr) [[unlikely]]
                callee->clear(0, callee->code->simple_arity);
        }
    } unfinished{callee};
    Ref<>* const registers = callee->registers;
    const std::size_t count = code->simple_arity;
    for (std::size_t index = 0; index < count; ++index) {
        if (!pass(index, registers[index])) return failure;
    }
    unfinished.callee = nullptr;
    std::fill(registers + count, registers + code->local_count, nullptr);
    registers[-1] = function;
    callee->on_return = OnReturn::ToNative;
    frame = callee;
    return run();
}

// Puts the generator back where it was suspended, with the value of the suspending expression in place.
inline void Machine::push_generator(Frame& callee, Generator* generator, OnReturn on_return, Resumption how,
                                    Object* value) {
    auto* ip = static_cast<Instruction*>(generator->suspended_at);
    Ref<>* registers = generator->registers();
    callee.registers = registers;
    callee.code = generator->code;
    callee.limit = nullptr;
    callee.on_return = on_return;
    callee.generator = generator;
    callee.stack_frame = frame->is_generator() ? frame->stack_frame : frame;
    generator->state = Generator::State::Running;
    generator->delegate = nullptr;
    frame = &callee;
    callee.ip = ip;
    if (ip->c != no_operand) [[unlikely]]
        swap_handled_exception(registers[ip->c]);
    if (how == Resumption::Throw) return;
    if (!ip->has(discards)) registers[ip->a] = value;
    if (how == Resumption::EndDelegation) registers[ip->b] = nullptr;
    callee.ip = how == Resumption::Send && ip->opcode == Opcode::YieldDelegated ? ip - 1 : ip + 1;
}

}  // namespace longhand::vm
