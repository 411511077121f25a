// `_thread`, in three parts: locks, the threads themselves, and their local values. runtime/vm/threads.hpp says how
// threads take turns. Every field here is guarded by the interpreter's lock, so a script's lock is just a flag and a
// list of the threads to wake.
#pragma once

#include "objects/core/native.hpp"
#include "objects/module/module.hpp"
#include "runtime/vm/threads.hpp"

namespace longhand::modules {

inline constexpr double longest_timeout_seconds = 9223372036.0;

// The threads that wait for one thing to change.
class WaitingRoom {
public:
    using Deadline = std::optional<vm::Threads::Clock::time_point>;

    static Deadline deadline_after(double seconds);

    // Returns whether `is_ready()` came to hold before the deadline. A signal's handler may raise meanwhile.
    template <class Condition>
    objects::Maybe<bool> wait_until(Condition is_ready, Deadline deadline) {
        while (!is_ready()) {
            if (deadline && vm::Threads::Clock::now() >= *deadline) return false;
            if (!nap(deadline)) return objects::failure;
        }
        return true;
    }
    void wake_first() {
        if (!numbers_.empty()) vm::machine().threads->wake(numbers_.front());
    }
    void wake_all() {
        for (const std::uint64_t number : numbers_) vm::machine().threads->wake(number);
    }
    void forget_all() { numbers_.clear(); }

private:
    objects::Status nap(Deadline deadline);

    objects::Vector<std::uint64_t> numbers_;
};

extern const objects::TypeSpec lock_spec, reentrant_lock_spec, thread_local_spec;

}  // namespace longhand::modules
