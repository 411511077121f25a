#include "objects/platform/fiber.hpp"

#include <cxxabi.h>
#include <sys/mman.h>
#include <ucontext.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <utility>

// AddressSanitizer must be told of each change of stack, even if only the host was built with it.
extern "C" {
[[gnu::weak]] void __sanitizer_start_switch_fiber(void** saved, const void* lowest, std::size_t bytes);
[[gnu::weak]] void __sanitizer_finish_switch_fiber(void* saved, const void** lowest, std::size_t* bytes);
[[gnu::weak]] void __asan_unpoison_memory_region(const volatile void* memory, std::size_t bytes);
}

namespace longhand::platform {

namespace {

// What the C++ library keeps for each thread about the exceptions in flight, as the Itanium ABI lays it out.
struct ExceptionsInFlight {
    void* caught = nullptr;
    unsigned uncaught_count = 0;
};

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

    void exchange_exceptions() {
        std::swap(*reinterpret_cast<ExceptionsInFlight*>(abi::__cxa_get_globals()), exceptions);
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
    const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
    self.guard_bytes = page;
    self.mapped_bytes = (stack_bytes / page + 2) * page;
    void* memory = self.mapped_bytes < stack_bytes ? MAP_FAILED
                                                   : mmap(nullptr, self.mapped_bytes, PROT_READ | PROT_WRITE,
                                                          MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (memory == MAP_FAILED) throw std::bad_alloc();
    if (mprotect(memory, page, PROT_NONE) != 0) {
        munmap(memory, self.mapped_bytes);
        throw std::bad_alloc();
    }
    self.mapping = static_cast<char*>(memory);
    self.inside.lowest = self.mapping + page;
    self.inside.bytes = self.mapped_bytes - page;
    getcontext(&self.inside.registers);
    self.inside.registers.uc_stack.ss_sp = self.mapping + page;
    self.inside.registers.uc_stack.ss_size = self.inside.bytes;
    makecontext(&self.inside.registers, State::begin, 0);
}

Fiber::~Fiber() {
    if (__asan_unpoison_memory_region != nullptr) __asan_unpoison_memory_region(state_->mapping, state_->mapped_bytes);
    munmap(state_->mapping, state_->mapped_bytes);
}

void Fiber::enter() {
    State& self = *state_;
    entered_fiber = &self;
    self.exchange_exceptions();
    State::go(self.outside, self.inside);
    self.exchange_exceptions();
}

void Fiber::leave() { State::go(state_->inside, state_->outside); }

const char* Fiber::lowest_address() const { return state_->mapping + state_->guard_bytes; }

}  // namespace longhand::platform
