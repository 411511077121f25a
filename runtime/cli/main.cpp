// The `longhand` command. A run passes through these files in order:
//
//   options -> main -> settings -> program, or prompt -> ending
//
// This one sees to what belongs to the process rather than to an interpreter: its stack, its signals and its allocator.
// However the program ends, the rest holds: output is written or its loss is reported, and the status says which.
#include <cstdio>

#include "objects/platform/memory.hpp"
#include "objects/platform/process.hpp"
#include "objects/platform/signals.hpp"
#include "runtime/cli/edition.hpp"
#include "runtime/cli/program.hpp"

namespace longhand::cli {

namespace {

// Recursion through native code, such as a memoised function, needs C++ stack in step with sys.setrecursionlimit().
// Only the pages that are touched cost memory.
constexpr std::size_t largest_stack = std::size_t{2} << 30;
constexpr std::size_t stack_margin = std::size_t{256} << 10;
// A heap of this size shows that the program is not tiny.
constexpr std::size_t telling_footprint = std::size_t{1} << 20;

const Options* chosen_options = nullptr;

void listen_for_signals(vm::Machine& machine, double timeout_seconds) {
    constexpr double most_seconds = 1e8;
    platform::listen_as_command(machine.state.interrupt_requested, machine.signalled);
    if (timeout_seconds != 0 && timeout_seconds < most_seconds)
        platform::nudge_after(static_cast<std::int64_t>(timeout_seconds * 1e9));
}

void grow_allocator_when_due(vm::Machine& machine) {
    machine.on_poll = [&heap = machine.state.heap, is_done = false]() mutable {
        if (is_done || heap.footprint() < telling_footprint) return;
        is_done = true;
        platform::grow_allocator();
    };
}

// The process ends here, without taking the heap apart.
[[noreturn]] void run(std::size_t stack_bytes) {
    platform::tune_allocator();
    vm::Machine machine(edition_services(), chosen_options->hash_seed);
    machine.caches_bytecode = true;
    // With a smaller stack, address space is short.
    if (stack_bytes == largest_stack) grow_allocator_when_due(machine);
    machine.set_native_stack(stack_bytes - std::min(stack_margin, stack_bytes / 4));
    listen_for_signals(machine, chosen_options->timeout_seconds);
    const int status = run_program(machine, *chosen_options);
    if (status == ended_by_interrupt) platform::die_by_interrupt();
    platform::end_process(status == ended_by_interrupt ? exit_interrupted : status);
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
    const Options options = parse_options(longhand::platform::start_command({words, static_cast<std::size_t>(count)}));
    switch (options.action) {
    case Options::Action::Help: std::printf("%s%s", usage_line, help_text); return exit_success;
    case Options::Action::Version:
        std::printf("Longhand " LONGHAND_VERSION " (Python 3.13) with %s\n", edition_name().c_str());
        return exit_success;
    case Options::Action::Misuse:
        std::fprintf(stderr, "longhand: %s\n%sTry 'longhand --help' for more.\n", options.subject.c_str(), usage_line);
        return exit_misuse;
    default:
        chosen_options = &options;
        longhand::platform::run_on_large_stack(largest_stack, run);
        std::fputs("longhand: not enough memory to start\n", stderr);
        return exit_uncaught;
    }
}
