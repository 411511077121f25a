#include "objects/platform/platform.hpp"

#include <algorithm>
#include <cerrno>
#include <cstring>

#include "objects/platform/windows/system.hpp"

namespace longhand::platform {

using namespace windows;

namespace {

constexpr std::int64_t nanoseconds_per_millisecond = 1'000'000;

// The nudge (signals.cpp) ends it early.
bool sleep_undisturbed(std::int64_t nanoseconds) {
    const std::int64_t milliseconds = (nanoseconds - 1) / nanoseconds_per_millisecond + 1;
    return SleepEx(nanoseconds > 0 ? std::min<std::int64_t>(milliseconds, INFINITE - 1) : 0, TRUE) == 0;
}

// If it has failed or ended, a read says so at once.
bool has_input(HANDLE handle) {
    if (is_console(handle)) return console_has_line(handle);
    DWORD count = 0;
    return GetFileType(handle) != FILE_TYPE_PIPE || PeekNamedPipe(handle, nullptr, 0, nullptr, &count, nullptr) == 0 ||
           count != 0;
}

}  // namespace

std::int64_t read_clock(Clock clock) {
    FILETIME now, unused, system;
    if (clock == Clock::calendar) {
        GetSystemTimePreciseAsFileTime(&now);
        return (ticks_of(now) - ticks_before_1970) * nanoseconds_per_tick;
    }
    if (clock == Clock::monotonic) {
        LARGE_INTEGER count, rate;
        QueryPerformanceCounter(&count);
        QueryPerformanceFrequency(&rate);
        return count.QuadPart / rate.QuadPart * nanoseconds_per_second +
               count.QuadPart % rate.QuadPart * nanoseconds_per_second / rate.QuadPart;
    }
    const BOOL is_known = clock == Clock::process
                              ? GetProcessTimes(GetCurrentProcess(), &unused, &unused, &system, &now)
                              : GetThreadTimes(GetCurrentThread(), &unused, &unused, &system, &now);
    return is_known != 0 ? (ticks_of(now) + ticks_of(system)) * nanoseconds_per_tick : 0;
}

void nap(std::int64_t nanoseconds) { sleep_undisturbed(nanoseconds); }

bool is_open(int descriptor) { return handle_of(descriptor) != INVALID_HANDLE_VALUE; }
bool is_terminal(int descriptor) { return is_console(handle_of(descriptor)); }
bool is_blocking(int) { return true; }

// Nothing can wait for a pipe, so this looks again and again. Nor can anything ask whether a write would block.
int wait_until_ready(int descriptor, Direction direction, std::int64_t nanoseconds) {
    const std::int64_t start = monotonic_nanoseconds();
    while (direction == Direction::read && !has_input(handle_of(descriptor))) {
        if (nanoseconds >= 0 && monotonic_nanoseconds() - start >= nanoseconds) return 0;
        if (!sleep_undisturbed(nanoseconds_per_millisecond)) return fail_with(EINTR);
    }
    return 1;
}

std::int64_t most_to_write_when_ready(int descriptor) {
    return GetFileType(handle_of(descriptor)) == FILE_TYPE_PIPE ? 4096 : INT64_MAX;
}

const char* error_text(int number) {
    switch (number) {  // The C library has no text for these.
    case ELOOP: return "Too many levels of symbolic links";
    case ENOTSUP: return "Operation not supported";
    case EOVERFLOW: return "Value too large for defined data type";
    default: return std::strerror(number);
    }
}

void watch_forks() {}

}  // namespace longhand::platform
