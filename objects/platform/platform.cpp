#include "objects/platform/platform.hpp"

#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <unistd.h>

#include <cerrno>
#include <clocale>
#include <cstring>
#include <ctime>

namespace longhand::platform {

constinit std::atomic<std::uint32_t> fork_generation = 0;

namespace {

timespec to_interval(std::int64_t nanoseconds) {
    return {nanoseconds / nanoseconds_per_second, nanoseconds % nanoseconds_per_second};
}

}  // namespace

std::int64_t monotonic_nanoseconds() {
    timespec now = {};
    clock_gettime(CLOCK_MONOTONIC, &now);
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
    const timespec interval = to_interval(nanoseconds);
    return ppoll(&wanted, 1, nanoseconds >= 0 ? &interval : nullptr, nullptr);
}

int write_all(int descriptor, std::span<const char> bytes, std::size_t* done) {
    while (!bytes.empty()) {
        const ssize_t count = write(descriptor, bytes.data(), bytes.size());
        if (count >= 0) {
            bytes = bytes.subspan(count);
            if (done != nullptr) *done += count;
        } else if (errno != EAGAIN || wait_until_ready(descriptor, Direction::write, -1) < 0) {
            return errno;
        }
    }
    return 0;
}

const char* error_text(int number) {
    static const locale_t plain = newlocale(LC_ALL_MASK, "C", nullptr);
    return strerror_l(number, plain);
}

void watch_forks() {
    [[maybe_unused]] static const int once = pthread_atfork(nullptr, nullptr, [] { ++fork_generation; });
}

std::optional<StackRange> find_thread_stack() {
    std::optional<StackRange> range;
#ifdef __linux__
    pthread_attr_t attributes;
    if (pthread_getattr_np(pthread_self(), &attributes) != 0) return range;
    void* start = nullptr;
    if (std::size_t size = 0; pthread_attr_getstack(&attributes, &start, &size) == 0)
        range = {static_cast<char*>(start), static_cast<char*>(start) + size};
    pthread_attr_destroy(&attributes);
#endif
    return range;
}

}  // namespace longhand::platform
