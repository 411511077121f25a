#include "objects/platform/platform.hpp"

#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <climits>
#include <cstring>
#include <ctime>

#include "objects/platform/locale.hpp"

namespace longhand::platform {

namespace {

timespec to_interval(std::int64_t nanoseconds) {
    return {nanoseconds / nanoseconds_per_second, nanoseconds % nanoseconds_per_second};
}

}  // namespace

std::int64_t read_clock(Clock clock) {
    constexpr clockid_t clocks[] = {CLOCK_REALTIME, CLOCK_MONOTONIC, CLOCK_PROCESS_CPUTIME_ID, CLOCK_THREAD_CPUTIME_ID};
    timespec now = {};
    clock_gettime(clocks[static_cast<int>(clock)], &now);
    return now.tv_sec * nanoseconds_per_second + now.tv_nsec;
}

void nap(std::int64_t nanoseconds) {
    const timespec interval = to_interval(nanoseconds);
    nanosleep(&interval, nullptr);
}

bool is_open(int descriptor) { return fcntl(descriptor, F_GETFD) >= 0; }
bool is_terminal(int descriptor) { return isatty(descriptor) != 0; }
bool is_blocking(int descriptor) { return (fcntl(descriptor, F_GETFL) & O_NONBLOCK) == 0; }

int wait_until_ready(int descriptor, Direction direction, std::int64_t nanoseconds) {
    if (descriptor < 0) return 1;  // The transfer fails at once.
    pollfd wanted = {descriptor, static_cast<short>(direction == Direction::read ? POLLIN : POLLOUT), 0};
#ifdef __linux__
    const timespec interval = to_interval(nanoseconds);
    return ppoll(&wanted, 1, nanoseconds >= 0 ? &interval : nullptr, nullptr);
#else
    const std::int64_t milliseconds = nanoseconds / 1'000'000 + (nanoseconds % 1'000'000 > 0 ? 1 : 0);
    return poll(&wanted, 1, nanoseconds >= 0 ? static_cast<int>(std::min<std::int64_t>(milliseconds, INT_MAX)) : -1);
#endif
}

std::int64_t most_to_write_when_ready(int descriptor) {
    struct stat status = {};
    if (!is_blocking(descriptor) || fstat(descriptor, &status) != 0 || S_ISREG(status.st_mode) ||
        S_ISBLK(status.st_mode))
        return INT64_MAX;
    int kind = SOCK_STREAM;
#ifndef __EMSCRIPTEN__  // A page has no sockets.
    if (socklen_t size = sizeof kind; S_ISSOCK(status.st_mode))
        getsockopt(descriptor, SOL_SOCKET, SO_TYPE, &kind, &size);
#endif
    return kind == SOCK_STREAM ? PIPE_BUF : INT64_MAX;
}

const char* error_text(int number) {
    const UsingLocale plain(plain_locale());
    return std::strerror(number);
}

void watch_forks() {
    [[maybe_unused]] static const int once = pthread_atfork(nullptr, nullptr, [] { ++fork_generation; });
}

}  // namespace longhand::platform
