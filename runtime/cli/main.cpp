// The `longhand` command. A run passes through these files in order:
//
//   options -> main -> settings -> program, or prompt -> ending
//
// This one sees to what belongs to the process rather than to an interpreter: its stack, its signals and its allocator.
// However the program ends, the rest holds: output is written or its loss is reported, and the status says which.
#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <ucontext.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>

#include "objects/platform/signals.hpp"
#include "runtime/cli/edition.hpp"
#include "runtime/cli/program.hpp"

namespace longhand::cli {

namespace {

// Recursion through native code, such as a memoised function, needs C++ stack in step with sys.setrecursionlimit().
// Only the pages that are touched cost memory.
constexpr std::size_t largest_stack = std::size_t{2} << 30;
constexpr std::size_t smallest_stack = std::size_t{1} << 20;
constexpr std::size_t stack_margin = std::size_t{256} << 10;

// makecontext() can reach nothing else.
const Options* chosen_options = nullptr;
std::size_t stack_size = largest_stack;

void listen_for_signals(vm::Machine& machine, double timeout_seconds) {
    constexpr double most_seconds = 1e8;
    platform::listen_for_signals(machine.state.interrupt_requested, machine.signalled);
    // A shell ignores Ctrl-C on behalf of a background job.
    if (platform::response_to(SIGINT) != platform::Response::ignore)
        platform::respond_to(SIGINT, platform::Response::interrupt);
    // A write fails instead of ending the process, so that the script hears of it and other files are still flushed.
    for (const int number : {SIGPIPE, SIGXFSZ}) platform::respond_to(number, platform::Response::ignore);
    if (timeout_seconds != 0 && timeout_seconds < most_seconds)
        platform::nudge_after(static_cast<std::int64_t>(timeout_seconds * 1e9));
}

// A fresh page from the kernel costs more than most of the work that is then done in it.
void tune_allocator([[maybe_unused]] vm::Machine& machine) {
#if defined(__GLIBC__) && !defined(LONGHAND_SANITIZE)
    constexpr int reserve = 256 << 20;
    constexpr std::uintptr_t huge_page = 2 << 20;
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 2 * reserve);
    if (stack_size != largest_stack) return;  // Address space is short.
    // Once a program has shown that it is not tiny, the heap grows in one step, and the new part gets huge pages.
    machine.on_poll = [&heap = machine.state.heap, is_done = false]() mutable {
        if (is_done || heap.footprint() < huge_page / 2) return;
        is_done = true;
        const auto start = (reinterpret_cast<std::uintptr_t>(sbrk(0)) / huge_page + 1) * huge_page;
        mallopt(M_TOP_PAD, reserve);
        void* volatile large = std::malloc(8 * huge_page);
        std::free(large);
        mallopt(M_TOP_PAD, huge_page);
        const auto end = reinterpret_cast<std::uintptr_t>(sbrk(0));
        if (end > start) madvise(reinterpret_cast<void*>(start), end - start, MADV_HUGEPAGE);
    };
#endif
}

// An interpreter's first pages are touched in any case, and one call brings them in sooner than a fault for each.
void fetch_first_pages() {
#if defined(MADV_POPULATE_WRITE) && !defined(LONGHAND_SANITIZE)
    constexpr std::size_t bytes = 120 << 10;
    constexpr std::uintptr_t page = 4096;
    void* volatile memory = std::malloc(bytes);
    madvise(reinterpret_cast<void*>(reinterpret_cast<std::uintptr_t>(memory) / page * page), bytes,
            MADV_POPULATE_WRITE);
    std::free(memory);
#endif
}

// The process ends here, without taking the heap apart.
[[noreturn]] void run() {
    fetch_first_pages();
    vm::Machine machine(edition_services(), chosen_options->hash_seed);
    machine.caches_bytecode = true;
    tune_allocator(machine);
    machine.set_native_stack(stack_size - stack_margin);
    listen_for_signals(machine, chosen_options->timeout_seconds);
    const int status = run_program(machine, *chosen_options);
    if (status == ended_by_interrupt) platform::die_by_signal(SIGINT);
    _exit(status == ended_by_interrupt ? exit_interrupted : status);
}

// Returns only if there is no room for a stack.
void run_on_large_stack(const Options& options) {
    chosen_options = &options;
    // Under a limit on address space, the stack must leave most of it to the heap.
    rlimit limit = {};
    if (getrlimit(RLIMIT_AS, &limit) == 0) stack_size = std::min<std::size_t>(stack_size, limit.rlim_cur / 8);

#ifdef LONGHAND_SANITIZE
    stack_size = std::size_t{7} << 20;  // AddressSanitizer must not lose track of the stack.
    run();
#endif
    for (; stack_size >= smallest_stack; stack_size /= 4) {
        void* stack = mmap(nullptr, stack_size, PROT_READ | PROT_WRITE,
                           MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
        if (stack == MAP_FAILED) continue;
        ucontext_t state = {};
        getcontext(&state);
        state.uc_stack = {stack, 0, stack_size};
        makecontext(&state, run, 0);
        setcontext(&state);
    }
}

}  // namespace

}  // namespace longhand::cli

// This takes the place of the C++ library's own, whose demangler would add 50 KB to the command.
// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming)
namespace __gnu_cxx {
void __verbose_terminate_handler() {
    std::fputs("longhand: internal error: a C++ exception was not caught\n", stderr);
    std::abort();
}
}  // namespace __gnu_cxx
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)

int main(int count, char** words) {
    using namespace longhand::cli;
    const Options options = parse_options({words, static_cast<std::size_t>(count)});
    switch (options.action) {
    case Options::Action::Help: std::printf("%s%s", usage_line, help_text); return exit_success;
    case Options::Action::Version:
        std::printf("Longhand " LONGHAND_VERSION " (Python 3.13) with %s\n", edition_name().c_str());
        return exit_success;
    case Options::Action::Misuse:
        std::fprintf(stderr, "longhand: %s\n%sTry 'longhand --help' for more.\n", options.subject.c_str(), usage_line);
        return exit_misuse;
    default:
        run_on_large_stack(options);
        std::fputs("longhand: not enough memory to start\n", stderr);
        return exit_uncaught;
    }
}
