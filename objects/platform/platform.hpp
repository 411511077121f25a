// The only folder that knows the operating system. Each header here says what the rest of Longhand needs of one
// subject, and a file of the same name supplies it:
//
//   posix/         Linux and macOS, and most of Emscripten
//   windows/       64-bit Windows
//   webassembly/   stand-ins for what a browser lacks
//
// All of them speak as POSIX does. A file is a descriptor, a name is UTF-8, and a failure gives -1 and sets errno.
// The full library is the one exception to the rule: its modules offer Linux's own calls, and so make them directly.
//
// This header has the facts about the system, the clocks, and waiting for descriptors.
#pragma once

#include <atomic>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

namespace longhand::platform {

// WebAssembly is built with such pointers too, which are narrowed only as it is linked. `long` has no fixed width.
static_assert(sizeof(void*) == 8 && sizeof(std::size_t) == 8, "a size, an address and an int's digit are one word");
static_assert(std::endian::native == std::endian::little, "digits and text are read a word at a time");

// As sys.platform has it.
#if defined(_WIN32)
inline constexpr std::string_view system_name = "win32";
#elif defined(__EMSCRIPTEN__)
inline constexpr std::string_view system_name = "emscripten";
#elif defined(__APPLE__)
inline constexpr std::string_view system_name = "darwin";
#else
inline constexpr std::string_view system_name = "linux";
#endif
inline constexpr bool is_windows = system_name == "win32";
inline constexpr std::string_view line_ending = is_windows ? "\r\n" : "\n";

inline constexpr std::int64_t nanoseconds_per_second = 1'000'000'000;
enum class Clock : std::uint8_t { calendar, monotonic, process, thread };  // The last two count processor time.
std::int64_t read_clock(Clock clock);
inline std::int64_t monotonic_nanoseconds() { return read_clock(Clock::monotonic); }
// A signal ends it early.
void nap(std::int64_t nanoseconds);

enum class Direction : std::uint8_t { read, write };

bool is_open(int descriptor);
bool is_terminal(int descriptor);
bool is_blocking(int descriptor);
// Waits until a transfer would not block, for ever if the time is negative. Like a system call it gives 1 when ready,
// 0 when the time is up, or -1 with errno.
int wait_until_ready(int descriptor, Direction direction, std::int64_t nanoseconds);
// The most that should be written at once if that must not block. A pipe that is ready promises room for only so much,
// a file never blocks for long, and a datagram must go whole.
std::int64_t most_to_write_when_ready(int descriptor);
// Gives zero or an errno value, which is EINTR if a signal cut it short. It counts what it writes in `done`.
int write_all(int descriptor, std::span<const char> bytes, std::size_t* done = nullptr);

// The English text for an errno value.
const char* error_text(int number);

// It differs between a process and each of its forks, once watch_forks() has been called.
extern constinit std::atomic<std::uint32_t> fork_generation;
void watch_forks();

}  // namespace longhand::platform
