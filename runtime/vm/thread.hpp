// What each thread of an interpreter has for itself. threads.hpp says how they take turns.
#pragma once

#include <optional>

#include "runtime/vm/frame.hpp"

namespace longhand::vm {

struct Thread {
    // Any of these may be null.
    struct Possessions {
        bool holds_anything() const {
            return trace_function || profile_function || context || local_values || first_iteration_hook ||
                   finalizer_hook;
        }

        Ref<> trace_function, profile_function;
        Ref<> context;                               // The running contextvars.Context.
        Ref<> local_values;                          // Its share of each threading.local.
        Ref<> first_iteration_hook, finalizer_hook;  // For asynchronous generators.
    };

    std::uint64_t number = 1;  // No other thread of the interpreter ever has it.
    Possessions own;
    std::optional<Stopped::Reason> stopped_by;
    std::uint32_t tracing_round = 1;  // Goes up whenever either of those functions is set.
    bool is_tracing = false;          // It is inside its trace or profile function.

    // The Machine's fields, while another thread holds the lock.
    Frame* frame = nullptr;
    Ref<ExceptionObject> pending_exception, handled_exception;
    const char* stack_limit = nullptr;
    const char* native_stack_base = nullptr;
    std::size_t native_stack_bytes = 0;
    std::uint32_t destruction_depth = 0;
    std::uint64_t pause_step = UINT64_MAX;
};

}  // namespace longhand::vm
