// What the quiet helpers share. None of them runs Python code, and each counts just the steps that the interpreter
// would.
#pragma once

#include "runtime/jit/helpers.hpp"
#include "runtime/jit/tier.hpp"
#include "runtime/vm/cursor.hpp"

namespace longhand::jit::helpers {

inline constexpr std::int64_t unsure = -1;

// Gives `otherwise` if there is no memory for the work.
template <class Work, class Result = std::invoke_result_t<Work>>
[[gnu::always_inline]] inline Result if_possible(Work work, Result otherwise = nullptr) {
    try {
        return work();
    } catch (const std::bad_alloc&) {
        return otherwise;
    }
}

// For work that may raise, or be stopped.
template <class Work>
[[gnu::always_inline]] inline Object* attempt(Work work) {
    try {
        return work().release();
    } catch (...) {
        tier().thrown = std::current_exception();
        return nullptr;
    }
}

}  // namespace longhand::jit::helpers
