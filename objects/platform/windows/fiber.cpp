#include "objects/platform/fiber.hpp"

#include <new>

#include "objects/platform/exceptions_in_flight.hpp"
#include "objects/platform/threads.hpp"
#include "objects/platform/windows/system.hpp"

namespace longhand::platform {

struct Fiber::State {
    // Only a fiber can find its own stack, so the first entry does just that. To return would end the thread.
    static void begin(void* given) {
        State& self = *static_cast<State*>(given);
        self.lowest = find_thread_stack()->lowest;
        SwitchToFiber(self.outside);
        self.body(self.argument);
        SwitchToFiber(self.outside);
    }

    void (*body)(void*) noexcept;
    void* argument;
    void *inside = nullptr, *outside = nullptr;
    const char* lowest = nullptr;
    ExceptionsInFlight exceptions = {};
};

Fiber::Fiber(std::size_t stack_bytes, void (*body)(void*) noexcept, void* argument)
    : state_(new State{body, argument}) {
    constexpr std::size_t margin = std::size_t{64} << 10;  // For the guard pages.
    if (stack_bytes + margin > stack_bytes)
        state_->inside = CreateFiberEx(0, stack_bytes + margin, 0, State::begin, state_.get());
    if (state_->inside == nullptr) throw std::bad_alloc();
    try {
        enter();
    } catch (...) {
        DeleteFiber(state_->inside);
        throw;
    }
}

Fiber::~Fiber() { DeleteFiber(state_->inside); }

// The host's thread is a fiber only for as long as it must be.
void Fiber::enter() {
    State& self = *state_;
    const bool was_fiber = IsThreadAFiber() != 0;
    self.outside = was_fiber ? GetCurrentFiber() : ConvertThreadToFiber(nullptr);
    if (self.outside == nullptr) throw std::bad_alloc();
    self.exceptions.exchange_with_thread();
    SwitchToFiber(self.inside);
    self.exceptions.exchange_with_thread();
    if (!was_fiber) ConvertFiberToThread();
}

void Fiber::leave() { SwitchToFiber(state_->outside); }

const char* Fiber::lowest_address() const { return state_->lowest; }

}  // namespace longhand::platform
