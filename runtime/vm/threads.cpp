#include "runtime/vm/threads.hpp"

#include <algorithm>

namespace longhand::vm {

using namespace std::chrono_literals;

namespace {

// Only the pages that are touched cost memory.
constexpr std::size_t usual_stack_bytes = std::size_t{16} << 20;
// Under a limit on memory a thread gets less, and all of it counts.
constexpr std::size_t counted_stack_bytes = std::size_t{256} << 10;
constexpr std::size_t stack_margin = std::size_t{96} << 10;

// A sleeping thread is not told of a deadline, a host's interrupt or Ctrl-C, so it looks this often.
constexpr auto watched_nap = 5ms;
constexpr auto first_thread_nap = 20ms;
constexpr auto longest_nap = 1h;

}  // namespace

struct Threads::Start {
    Threads& threads;
    void (*body)(Object*);
    Ref<> argument;
    std::size_t stack_bytes;
    Vector<char> stack_charge = {};
    Frame root = {};
    Thread thread = {};
    platform::ThreadHandle handle = {};
};

Threads& Threads::of(Machine& machine) {
    if (!machine.threads) {
        auto made = std::make_shared<Threads>(machine);
        made->all_.push_back(machine.thread);
        machine.threads = std::move(made);
    }
    return *machine.threads;
}

Maybe<std::uint64_t> Threads::start(void (*body)(Object*), Ref<> argument, std::size_t stack_bytes) {
    join_ended();
    const bool is_counted = machine_.limits.has_memory_limit();
    if (stack_bytes == 0) stack_bytes = is_counted ? counted_stack_bytes : usual_stack_bytes;
    stack_bytes = std::max(stack_bytes, counted_stack_bytes);
    std::unique_ptr<Start> start(new Start{*this, body, std::move(argument), stack_bytes});
    if (is_counted) start->stack_charge.reserve(stack_bytes);
    // Nothing may fail once the thread exists.
    all_.reserve(all_.size() + 1);
    ended_.reserve(all_.size() + ended_.size());
    machine_.open_stack(start->root);
    start->thread.frame = &start->root;
    start->thread.number = machine_.first_thread.number + ++started_count_;

    const auto handle = platform::start_thread(stack_bytes, platform::Deafness::to_nothing_more, run, start.get());
    if (!handle) {
        machine_.close_stack(start->root);
        return raise(RuntimeError, "can't start new thread");
    }
    start->handle = *handle;  // The thread looks only once it has the lock.
    all_.push_back(&start.release()->thread);
    return all_.back()->number;
}

void* Threads::run(void* given) noexcept {
    std::unique_ptr<Start> start(static_cast<Start*>(given));
    Threads& self = start->threads;
    Machine& machine = self.machine_;
    Thread& thread = start->thread;
    running_context = &machine.state;
    self.acquire(&thread);
    machine.set_native_stack(start->stack_bytes - stack_margin);
    thread.own.trace_function = machine.debugger;
    machine.choose_dispatch_table();
    try {
        start->body(start->argument);
    } catch (...) {
        // It has been stopped, or has not even the memory to say why it failed.
    }
    // Freeing these may run Python code, which needs the thread's stack and may set them again.
    start->argument = nullptr;
    while (machine.state.pending_exception || machine.state.handled_exception || thread.own.holds_anything()) {
        const Ref<> exceptions[] = {std::move(machine.state.pending_exception),
                                    std::move(machine.state.handled_exception)};
        const Thread::Possessions dying = std::move(thread.own);
    }
    machine.close_stack(start->root);
    std::erase(self.all_, &thread);
    self.ended_.push_back(start->handle);
    machine.thread = nullptr;
    start.reset();
    self.hand_over();
    return nullptr;
}

void Threads::join_ended() {
    for (const platform::ThreadHandle handle : ended_) platform::join_thread(handle);
    ended_.clear();
}

void Threads::hand_over() {
    const std::lock_guard guard(mutex_);
    is_wanted_.store(false, std::memory_order_relaxed);
    is_held_ = !queue_.empty();
    if (!is_held_) return;
    queue_.front()->is_woken = true;
    queue_.front()->signal.notify_one();
    queue_.pop_front();
    // The next in line now has an interval to time.
    if (!queue_.empty()) queue_.front()->signal.notify_one();
}

Thread* Threads::release() {
    Thread* thread = machine_.thread;
    machine_.put_away(*thread);
    hand_over();
    return thread;
}

void Threads::acquire(Thread* thread) {
    const int error = errno;
    {
        std::unique_lock guard(mutex_);
        Waiter waiter = {thread};
        const bool is_frozen = sole_thread_ != nullptr && thread != sole_thread_;
        if (!is_frozen && !std::exchange(is_held_, true)) {
            waiter.is_woken = true;
        } else if (!is_frozen) {
            queue_.push_back(&waiter);
        }
        while (!waiter.is_woken) {
            if (queue_.empty() || queue_.front() != &waiter || is_wanted_) {
                waiter.signal.wait(guard);
            } else if (waiter.signal.wait_for(guard, std::chrono::microseconds(machine_.switch_microseconds.load())) ==
                           std::cv_status::timeout &&
                       !waiter.is_woken) {
                is_wanted_ = true;
            }
        }
    }
    machine_.take_up(*thread);
    errno = error;
}

void Threads::sleep(std::optional<Clock::time_point> deadline) {
    const Clock::time_point until =
        std::min(deadline.value_or(Clock::time_point::max()),
                 Clock::now() + (machine_.limits.is_watched                ? Clock::duration(watched_nap)
                                 : machine_.thread == machine_.main_thread ? Clock::duration(first_thread_nap)
                                                                           : Clock::duration(longest_nap)));
    Waiter waiter = {machine_.thread};
    {
        const std::lock_guard guard(mutex_);
        sleepers_.push_back(&waiter);
    }
    Thread* thread = release();
    {
        std::unique_lock guard(mutex_);
        waiter.signal.wait_until(guard, until, [&] { return waiter.is_woken; });
        std::erase(sleepers_, &waiter);
    }
    acquire(thread);
}

void Threads::wake(std::uint64_t number) {
    const std::lock_guard guard(mutex_);
    for (Waiter* sleeper : sleepers_) {
        if (sleeper->thread->number != number) continue;
        sleeper->is_woken = true;
        sleeper->signal.notify_one();
    }
}

void Threads::stop_all(Stopped::Reason reason) {
    for (Thread* thread : all_) {
        if (thread == machine_.main_thread || thread->stopped_by) continue;
        thread->stopped_by = reason;
        wake(thread->number);
    }
}

void Threads::end_all() {
    while (all_.size() > 1) {
        stop_all(Stopped::Reason::Request);
        sleep(Clock::now() + 1ms);
    }
    join_ended();
}

void Threads::freeze_others() {
    const std::lock_guard guard(mutex_);
    sole_thread_ = machine_.thread;
    queue_.clear();
    is_wanted_ = false;
}

// Another thread may have held the mutex at the moment of the fork, so the old Threads is left as it is.
void Threads::forget_others(Machine& machine) {
    machine.main_thread = machine.thread;
    machine.state.takes_interrupts = true;
    if (!machine.threads) return;
    const std::uint64_t started = machine.threads->started_count_;
    static_cast<void>(new std::shared_ptr<Threads>(std::move(machine.threads)));
    of(machine).started_count_ = started;
}

bool Machine::has_other_threads() const { return threads && threads->all().size() > 1; }
// Another thread would share an exemption from the limits, and must stay still while a debugger has the program
// stopped.
void* Machine::release_lock() { return has_other_threads() && !limits.is_exempt() ? threads->release() : nullptr; }
void Machine::acquire_lock(void* waiting) { threads->acquire(static_cast<Thread*>(waiting)); }

void Machine::put_away(Thread& running) {
    running.frame = frame;
    running.pending_exception = std::move(state.pending_exception);
    running.handled_exception = std::move(state.handled_exception);
    running.stack_limit = state.stack_limit;
    running.native_stack_base = native_stack_base_;
    running.native_stack_bytes = native_stack_bytes_;
    running.destruction_depth = state.destruction_depth;
    running.pause_step = pause_step;
}

void Machine::take_up(Thread& next) {
    thread = &next;
    frame = next.frame;
    state.pending_exception = std::move(next.pending_exception);
    state.handled_exception = std::move(next.handled_exception);
    state.stack_limit = next.stack_limit;
    native_stack_base_ = next.native_stack_base;
    native_stack_bytes_ = next.native_stack_bytes;
    state.destruction_depth = next.destruction_depth;
    pause_step = next.pause_step;
    state.takes_interrupts = thread == main_thread;
    if (next.stopped_by || (state.takes_interrupts && (state.interrupt_requested || signalled))) state.poll_soon();
    choose_dispatch_table();
}

// A limit that stops one thread stops them all, even if the host renews it before they have had their turns.
void Machine::check_limits_of_threads() {
    if (thread->stopped_by) {
        limits.has_aftermath = true;
        state.poll_soon();
        throw Stopped{*thread->stopped_by};
    }
    try {
        limits.check();
    } catch (const Stopped& stopped) {
        threads->stop_all(stopped.reason);
        throw;
    }
}

}  // namespace longhand::vm
