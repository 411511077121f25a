#include "objects/platform/threads.hpp"

#include <pthread.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <bit>
#include <csignal>
#include <cstdio>
#include <cstdlib>

#ifdef __EMSCRIPTEN__
#include <emscripten/stack.h>
#endif

namespace longhand::platform {

std::optional<ThreadHandle> start_thread(std::size_t stack_bytes, Deafness deafness, void* (*body)(void*) noexcept,
                                         void* argument) {
    sigset_t unheard, before;
    sigemptyset(&unheard);
    if (deafness == Deafness::to_all) sigfillset(&unheard);
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) return std::nullopt;
    // A new thread inherits the mask.
    pthread_sigmask(SIG_BLOCK, &unheard, &before);
    pthread_t thread = {};
    const bool has_started = pthread_attr_setstacksize(&attributes, stack_bytes) == 0 &&
                             pthread_create(&thread, &attributes, body, argument) == 0;
    pthread_sigmask(SIG_SETMASK, &before, nullptr);
    pthread_attr_destroy(&attributes);
    return has_started ? std::optional(std::bit_cast<ThreadHandle>(thread)) : std::nullopt;
}

void join_thread(ThreadHandle thread) { pthread_join(std::bit_cast<pthread_t>(thread), nullptr); }

std::optional<StackRange> find_thread_stack() {
#if defined(__EMSCRIPTEN__)
    return StackRange{std::bit_cast<const char*>(emscripten_stack_get_end()),
                      std::bit_cast<const char*>(emscripten_stack_get_base())};
#elif defined(__APPLE__)
    const char* highest = static_cast<const char*>(pthread_get_stackaddr_np(pthread_self()));
    return StackRange{highest - pthread_get_stacksize_np(pthread_self()), highest};
#else
    std::optional<StackRange> range;
    pthread_attr_t attributes;
    if (pthread_getattr_np(pthread_self(), &attributes) != 0) return range;
    void* start = nullptr;
    if (std::size_t size = 0; pthread_attr_getstack(&attributes, &start, &size) == 0)
        range = {static_cast<char*>(start), static_cast<char*>(start) + size};
    pthread_attr_destroy(&attributes);
    return range;
#endif
}

std::size_t processor_count() { return std::max(sysconf(_SC_NPROCESSORS_ONLN), 1L); }

std::size_t available_cores() {
    std::size_t cores = processor_count();
#ifdef __linux__
    if (cpu_set_t allowed; sched_getaffinity(0, sizeof allowed, &allowed) == 0) cores = CPU_COUNT(&allowed);
    if (std::FILE* const file = std::fopen("/sys/fs/cgroup/cpu.max", "re")) {
        // It holds "QUOTA PERIOD", or "max PERIOD".
        char line[64] = {};
        char* rest = std::fgets(line, sizeof line, file);
        const std::size_t quota = std::strtoul(line, &rest, 10);
        const std::size_t period = std::strtoul(rest, nullptr, 10);
        if (quota != 0 && period != 0) cores = std::min(cores, (quota + period - 1) / period);
        std::fclose(file);
    }
#endif
    return cores;
}

}  // namespace longhand::platform
