// macOS has ucontext.h only on request, and deprecates it.
#ifdef __APPLE__
#define _XOPEN_SOURCE 700
#define _DARWIN_C_SOURCE
#pragma clang diagnostic ignored "-Wdeprecated-declarations"
#endif

#include "objects/platform/fiber.hpp"

#include <ucontext.h>

#include <csignal>

#include "objects/platform/exceptions_in_flight.hpp"
#include "objects/platform/memory.hpp"

// AddressSanitizer must be told of each change of stack, even if only the host was built with it.
#ifdef __ELF__
extern "C" {
[[gnu::weak]] void __sanitizer_start_switch_fiber(void** saved, const void* lowest, std::size_t bytes);
[[gnu::weak]] void __sanitizer_finish_switch_fiber(void* saved, const void** lowest, std::size_t* bytes);
[[gnu::weak]] void __asan_unpoison_memory_region(const volatile void* memory, std::size_t bytes);
}
#else
// No other linker lets a symbol be missing.
#include <dlfcn.h>
#define LONGHAND_IF_PRESENT(name, ...) \
    static const auto name = reinterpret_cast<void (*)(__VA_ARGS__)>(dlsym(RTLD_DEFAULT, #name))
LONGHAND_IF_PRESENT(__sanitizer_start_switch_fiber, void**, const void*, std::size_t);
LONGHAND_IF_PRESENT(__sanitizer_finish_switch_fiber, void*, const void**, std::size_t*);
LONGHAND_IF_PRESENT(__asan_unpoison_memory_region, const volatile void*, std::size_t);
#endif

namespace longhand::platform {

namespace {

// makecontext() can pass no pointer.
thread_local constinit void* entered_fiber = nullptr;

}  // namespace

struct Fiber::State {
    struct Side {
        ucontext_t registers = {};
        const void* lowest = nullptr;
        std::size_t bytes = 0;
    };

    // Not swapcontext(), which AddressSanitizer warns of.
    static void go(Side& from, Side& to, bool comes_back = true) {
        void* saved = nullptr;
        volatile bool is_back = false;
        if (__sanitizer_start_switch_fiber != nullptr)
            __sanitizer_start_switch_fiber(comes_back ? &saved : nullptr, to.lowest, to.bytes);
        getcontext(&from.registers);
        if (is_back) return arrive(saved, to);
        is_back = true;
        // The mask belongs to the thread, and not to the stack.
        to.registers.uc_sigmask = from.registers.uc_sigmask;
        setcontext(&to.registers);
    }

    static void arrive(void* saved, Side& from) {
        if (__sanitizer_finish_switch_fiber != nullptr)
            __sanitizer_finish_switch_fiber(saved, &from.lowest, &from.bytes);
    }

    static void begin() {
        State& self = *static_cast<State*>(entered_fiber);
        arrive(nullptr, self.outside);
        self.body(self.argument);
        go(self.inside, self.outside, false);
    }

    void (*body)(void*) noexcept;
    void* argument;
    char* mapping = nullptr;
    std::size_t mapped_bytes = 0, guard_bytes = 0;
    Side inside = {}, outside = {};
    ExceptionsInFlight exceptions = {};
};

Fiber::Fiber(std::size_t stack_bytes, void (*body)(void*) noexcept, void* argument)
    : state_(new State{body, argument}) {
    State& self = *state_;
    const std::size_t page = page_size();
    self.guard_bytes = page;
    self.mapped_bytes = (stack_bytes / page + 2) * page;
    self.mapping = self.mapped_bytes > stack_bytes ? reserve_pages(self.mapped_bytes, Access::write) : nullptr;
    if (self.mapping == nullptr) throw std::bad_alloc();
    if (!protect_pages(self.mapping, page, Access::none)) {
        release_pages(self.mapping, self.mapped_bytes);
        throw std::bad_alloc();
    }
    self.inside.lowest = self.mapping + page;
    self.inside.bytes = self.mapped_bytes - page;
    getcontext(&self.inside.registers);
    self.inside.registers.uc_stack.ss_sp = self.mapping + page;
    self.inside.registers.uc_stack.ss_size = self.inside.bytes;
    makecontext(&self.inside.registers, State::begin, 0);
}

Fiber::~Fiber() {
    if (__asan_unpoison_memory_region != nullptr) __asan_unpoison_memory_region(state_->mapping, state_->mapped_bytes);
    release_pages(state_->mapping, state_->mapped_bytes);
}

void Fiber::enter() {
    State& self = *state_;
    entered_fiber = &self;
    self.exceptions.exchange_with_thread();
    State::go(self.outside, self.inside);
    self.exceptions.exchange_with_thread();
}

void Fiber::leave() { State::go(state_->inside, state_->outside); }

const char* Fiber::lowest_address() const { return state_->mapping + state_->guard_bytes; }

}  // namespace longhand::platform
