#include "objects/platform/sampling.hpp"

#include <sys/time.h>

#include <csignal>

#include "objects/platform/platform.hpp"

namespace longhand::platform {

namespace {

constinit std::atomic<void (*)()> chosen_interruption = nullptr;

}  // namespace

void sample_every(std::int64_t nanoseconds, void (*interruption)()) {
    chosen_interruption = interruption;
    struct sigaction action = {};
    action.sa_handler = [](int) {
        if (const auto function = chosen_interruption.load()) function();
    };
    action.sa_flags = SA_RESTART;
    sigaction(SIGPROF, &action, nullptr);
    timeval interval = {};
    if (interruption != nullptr)
        interval = {nanoseconds / nanoseconds_per_second,
                    static_cast<suseconds_t>(nanoseconds % nanoseconds_per_second / 1000)};
    const itimerval timer = {interval, interval};
    setitimer(ITIMER_PROF, &timer, nullptr);
}

}  // namespace longhand::platform
