// A page has one stack, and no signal ever comes to it. Its host ends a run with a limit, or by ending the worker.
#include <stdexcept>

#include "objects/platform/fiber.hpp"
#include "objects/platform/sampling.hpp"
#include "objects/platform/signals.hpp"

namespace longhand::platform {

struct Fiber::State {};

Fiber::Fiber(std::size_t, void (*)(void*) noexcept, void*) {
    throw std::runtime_error("WebAssembly has no second stack to run a task on");
}
Fiber::~Fiber() = default;
void Fiber::enter() {}
void Fiber::leave() {}
const char* Fiber::lowest_address() const { return nullptr; }

void sample_every(std::int64_t, void (*)()) {}

void listen_as_command(std::atomic<bool>&, std::atomic<bool>&) {}
void stop_listening(const std::atomic<bool>&) {}
void nudge_after(std::int64_t) {}
void die_by_interrupt() {}

}  // namespace longhand::platform
