// A call with a C++ stack of its own, which can leave in the middle and be entered again.
#pragma once

#include <cstddef>
#include <memory>

namespace longhand::platform {

class Fiber {
public:
    // Compilers for other systems keep the address of a thread's variables in a register across calls.
#if defined(__x86_64__) && defined(__linux__)
    static constexpr bool may_change_threads = true;
#else
    static constexpr bool may_change_threads = false;
#endif

    // Nothing runs yet. Only the pages that are touched cost memory. Throws std::bad_alloc.
    Fiber(std::size_t stack_bytes, void (*body)(void*) noexcept, void* argument);
    Fiber(const Fiber&) = delete;
    // The body must not be in the middle, or what its frames own is lost.
    ~Fiber();

    // Runs the body until it returns or calls leave().
    void enter();
    void leave();
    const char* lowest_address() const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace longhand::platform
