// _thread.lock and _thread.RLock.
#include <cmath>

#include "objects/platform/platform.hpp"
#include "runtime/modules/threads/full/waiting.hpp"

namespace longhand::modules {

using namespace objects;
using vm::machine;

WaitingRoom::Deadline WaitingRoom::deadline_after(double seconds) {
    constexpr double a_century = 3.2e9;
    if (seconds < 0 || seconds > a_century) return std::nullopt;
    return vm::Threads::Clock::now() +
           std::chrono::ceil<std::chrono::nanoseconds>(std::chrono::duration<double>(seconds));
}

// The check comes first, so that a thread which has been woken never leaves without taking what it was woken for.
Status WaitingRoom::nap(Deadline deadline) {
    context().poll();
    if (machine().signalled && machine().thread == machine().main_thread) return machine().handle_signals();
    if (machine().limits.is_exempt()) {
        constexpr std::int64_t pause = 1'000'000;
        if (!deadline) return raise(RuntimeError, "this would wait for ever, since no other thread can run here");
        return platform::nap(pause), success;
    }
    const std::uint64_t number = machine().thread->number;
    vm::Threads& threads = vm::Threads::of(machine());
    numbers_.push_back(number);
    struct Leave {
        Vector<std::uint64_t>& numbers;
        std::uint64_t number;
        ~Leave() { std::erase(numbers, number); }
    } const leave{numbers_, number};
    threads.sleep(deadline);
    // What woke this thread may be the end of another that a limit has stopped.
    if (machine().limits.is_watched) context().poll();
    return success;
}

namespace {

struct Lock : Object {
    std::uint64_t owner = 0;  // Only a reentrant lock has one.
    std::uint64_t depth = 0;  // Zero while it is free.
    WaitingRoom waiting;
};

Maybe<bool> acquire(Lock* self, Optional<bool> blocks, Optional<double> timeout) {
    const double seconds = timeout.value_or(-1);
    if (!blocks.value_or(true) && seconds != -1)
        return raise(ValueError, "can't specify a timeout for a non-blocking call");
    if (std::isnan(seconds)) return raise(ValueError, "Invalid value NaN (not a number)");
    if (seconds < 0 && seconds != -1) return raise(ValueError, "timeout value must be a non-negative number");
    if (seconds > longest_timeout_seconds) return raise(OverflowError, "timeout value is too large");
    if (self->depth != 0) {
        if (!blocks.value_or(true)) return false;
        const Maybe<bool> is_free =
            self->waiting.wait_until([self] { return self->depth == 0; }, WaitingRoom::deadline_after(seconds));
        if (is_free.failed() || !*is_free) return is_free;
    }
    self->depth = 1;
    return true;
}

Status release(Lock* self) {
    if (self->depth == 0) return raise(RuntimeError, "release unlocked lock");
    self->depth = self->owner = 0;
    self->waiting.wake_first();
    return success;
}

bool is_locked(Lock* self) { return self->depth != 0; }

void reset_after_fork(Lock* self) {
    self->depth = self->owner = 0;
    self->waiting.forget_all();
}

template <Status (*leave)(Lock*)>
Status exit(Lock* self, Objects) {
    return leave(self);
}

Ref<Str> lock_repr(Lock* self) {
    return format_text("<{} _thread.lock object at {}>", is_locked(self) ? "locked" : "unlocked",
                       static_cast<const void*>(self));
}

Ref<> new_lock(Type* type) { return make_instance<Lock>(type, 0); }

bool is_owned(Lock* self) { return self->owner == machine().thread->number; }

Maybe<bool> enter_again(Lock* self, Optional<bool> blocks, Optional<double> timeout) {
    if (is_owned(self) && !timeout) return ++self->depth != 0;
    const std::uint64_t own_depth = is_owned(self) ? std::exchange(self->depth, 0) : 0;
    const Maybe<bool> is_held = acquire(self, blocks, timeout);
    if (!is_held.failed() && *is_held) self->owner = machine().thread->number;
    self->depth += own_depth;
    return is_held;
}

Status leave_once(Lock* self) {
    if (!is_owned(self)) return raise(RuntimeError, "cannot release un-acquired lock");
    return self->depth > 1 ? Status(--self->depth != 0) : release(self);
}

std::uint64_t own_depth(Lock* self) { return is_owned(self) ? self->depth : 0; }

// For threading.Condition, which must let go of the lock wholly while it waits.
Ref<Tuple> release_and_save(Lock* self) {
    if (self->depth == 0) return raise(RuntimeError, "cannot release un-acquired lock");
    Ref<Tuple> state = tuple_of(self->depth, self->owner);
    return release(self) ? state : nullptr;
}

Status acquire_and_restore(Lock* self, Tuple* state) {
    if (state->size != 2 || state->at(0)->kind != Kind::Int || state->at(1)->kind != Kind::Int)
        return raise(TypeError, "_acquire_restore() argument must be what _release_save() gave");
    if (acquire(self, {}, {}).failed()) return failure;
    self->depth = as<LongObject>(state->at(0))->word;
    self->owner = as<LongObject>(state->at(1))->word;
    return success;
}

Ref<Str> reentrant_repr(Lock* self) {
    return format_text("<{} {} object owner={} count={} at {}>", is_locked(self) ? "locked" : "unlocked",
                       self->type()->has(defined_in_python) ? type_name(self) : "_thread.RLock", self->owner,
                       self->depth, static_cast<const void*>(self));
}

constexpr Native lock_methods[] = {
    method<acquire>("acquire", "blocking timeout"),
    method<acquire>("acquire_lock", "blocking timeout"),
    method<acquire>("__enter__", "blocking timeout"),
    method<release>("release"),
    method<release>("release_lock"),
    method<exit<release>>("__exit__"),
    method<is_locked>("locked"),
    method<is_locked>("locked_lock"),
    method<reset_after_fork>("_at_fork_reinit"),
};

constexpr Native reentrant_methods[] = {
    method<enter_again>("acquire", "blocking timeout"),
    method<enter_again>("__enter__", "blocking timeout"),
    method<leave_once>("release"),
    method<exit<leave_once>>("__exit__"),
    method<is_owned>("_is_owned"),
    method<own_depth>("_recursion_count"),
    method<release_and_save>("_release_save"),
    method<acquire_and_restore>("_acquire_restore"),
    method<reset_after_fork>("_at_fork_reinit"),
};

}  // namespace

constinit const TypeSpec lock_spec = {
    .name = "_thread.lock",
    .storage = storage_of<Lock>,
    .flags = weakly_referable,
    .slots = {.create = constructor<new_lock, "lock">, .repr = slot<lock_repr>},
    .methods = lock_methods,
};

constinit const TypeSpec reentrant_lock_spec = {
    .name = "_thread.RLock",
    .storage = storage_of<Lock>,
    .flags = subclassable | weakly_referable,
    .slots = {.create = create_blank<Lock>, .repr = slot<reentrant_repr>},
    .methods = reentrant_methods,
};

}  // namespace longhand::modules
