// A script's threads. They are real threads that take turns: only the one that holds the interpreter's lock may touch
// an object, so counts and caches need no atomic operations.
//
// The lock changes hands in two places, and at both any Python code might have run anyway: around a wait for the system
// (objects/core/unlocked.hpp), and at the periodic check once another thread has waited for a whole interval. The
// Machine's own fields always describe the thread that holds the lock; the others' are put away in their Thread.
//
// A Machine has no Threads until a script starts one, so a script with one thread pays nothing. A host keeps the lock
// between its calls, so a script's threads run only while the host is calling the interpreter.
#pragma once

#include <chrono>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <optional>

#include "objects/platform/threads.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::vm {

class Threads {
public:
    using Clock = std::chrono::steady_clock;

    explicit Threads(Machine& owner) : machine_(owner) {}

    // The machine's, made if need be.
    static Threads& of(Machine& machine);

    // Runs `body(argument)` in a new thread, with the lock held, and gives the thread's number. Zero bytes of stack
    // means the usual amount.
    Maybe<std::uint64_t> start(void (*body)(Object*), Ref<> argument, std::size_t stack_bytes);

    Thread* release();
    void acquire(Thread* thread);
    // Returns whether it did.
    bool yield_if_wanted() {
        if (!is_wanted_.load(std::memory_order_relaxed)) return false;
        acquire(release());
        return true;
    }

    // Sleeps without the lock until wake(), the deadline, or the time comes to look at the limits and at Ctrl-C.
    void sleep(std::optional<Clock::time_point> deadline);
    void wake(std::uint64_t number);

    // Has every thread that a script started throw Stopped at its next check.
    void stop_all(Stopped::Reason reason);
    // The same, and waits until they have ended.
    void end_all();
    // From now on the running thread is the only one that ever gets the lock.
    void freeze_others();
    // In the child of a fork, where the running thread is the only one left.
    static void forget_others(Machine& machine);

    // Those that have been started and have not ended, and the first.
    const std::vector<Thread*>& all() const { return all_; }

    Vector<Ref<>> awaited_at_exit;  // The handles of those that are not daemons.

private:
    struct Start;
    // It lives on its thread's stack.
    struct Waiter {
        const Thread* thread;
        std::condition_variable signal = {};
        bool is_woken = false;
    };

    static void* run(void* start) noexcept;
    void hand_over();
    void join_ended();

    Machine& machine_;
    // These need the interpreter's lock.
    std::vector<Thread*> all_;
    std::vector<platform::ThreadHandle> ended_;
    std::uint64_t started_count_ = 0;

    std::mutex mutex_;  // Guards the rest.
    bool is_held_ = true;
    const Thread* sole_thread_ = nullptr;
    std::deque<Waiter*> queue_;  // For the lock, in order of arrival.
    std::vector<Waiter*> sleepers_;
    std::atomic<bool> is_wanted_ = false;
};

}  // namespace longhand::vm
