// What a stop leaves undone, and the next call does first.
//
// No Python code runs while a limit stops a script, so the library cannot keep its books: a WeakSet is not told that a
// member has died, nor `threading` that its threads have gone. Each stop would leak a little. But that code is the
// script's to replace, so it gets a small allowance of its own, and can neither hold up the next call nor make it fail.
#include <algorithm>

#include "objects/exceptions/exception.hpp"
#include "objects/memory/weak_reference.hpp"
#include "runtime/vm/threads.hpp"

namespace longhand::vm {

namespace {

// A few milliseconds. Callbacks begin only in the first half, and any others wait for a later call.
constexpr std::uint64_t allowed_steps = 50'000;

}  // namespace

void Machine::tidy_after_stop() noexcept {
    // One that has been started since would run on the allowance too.
    const auto is_running = [this](const Thread* each) { return each != main_thread && !each->stopped_by; };
    if (threads && std::ranges::any_of(threads->all(), is_running)) {
        limits.has_aftermath = has_postponed_callbacks();
        return;
    }
    const std::uint64_t first_step = state.steps(), pause = std::exchange(pause_step, UINT64_MAX);
    {
        const Limits::Exemption exemption(limits, allowed_steps);
        if (forget_stopped_threads != nullptr) run_unraisable(nullptr, forget_stopped_threads);
        for (std::uint64_t count = 0; has_postponed_callbacks(); ++count) {
            if (!limits.is_reached() && state.steps() - first_step + count > allowed_steps / 2) break;
            take_postponed_callback(!limits.is_reached());
        }
    }
    limits.has_aftermath = has_postponed_callbacks();
    pause_step = pause + std::min(state.steps() - first_step, UINT64_MAX - pause);
    plan_next_poll();
}

}  // namespace longhand::vm
