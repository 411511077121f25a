// What Longhand asks of the operating system and the processor in order to run at all. Nothing here knows objects, and
// a port to another system rewrites this folder. (Modules such as `posix` make their own calls: their subject is one
// particular system, and a build for another leaves them out.)
//
//   platform.hpp            descriptors, clocks, messages, forks and the stack
//   float_environment.hpp   rounding and traps
//   signals.hpp             from a signal to the interpreter's next poll
//
// Two rules hold throughout. No answer depends on what a host has set for itself, such as its locale. And the only
// process-wide state is what mirrors the process's own: its signals, and how often it has been forked.
#pragma once

#include <atomic>
#include <cstdint>
#include <optional>
#include <span>

namespace longhand::platform {

inline constexpr std::int64_t nanoseconds_per_second = 1'000'000'000;
std::int64_t monotonic_nanoseconds();
// A signal ends it early.
void nap(std::int64_t nanoseconds);

enum class Direction : std::uint8_t { read, write };

bool is_open(int descriptor);
bool is_terminal(int descriptor);
bool is_blocking(int descriptor);
// Waits until a transfer would not block, for ever if the time is negative. Like a system call it gives 1 when ready,
// 0 when the time is up, or -1 with errno.
int wait_until_ready(int descriptor, Direction direction, std::int64_t nanoseconds);
// Gives zero or an errno value, which is EINTR if a signal cut it short. It counts what it writes in `done`.
int write_all(int descriptor, std::span<const char> bytes, std::size_t* done = nullptr);

// The English text for an errno value.
const char* error_text(int number);

// It differs between a process and each of its forks, once watch_forks() has been called.
extern constinit std::atomic<std::uint32_t> fork_generation;
void watch_forks();

struct StackRange {
    const char* lowest;
    const char* highest;
};
std::optional<StackRange> find_thread_stack();

}  // namespace longhand::platform
