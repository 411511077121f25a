// No timer here counts processor time, so a thread of the system's pool looks at that clock.
#include "objects/platform/sampling.hpp"

#include <algorithm>
#include <utility>

#include "objects/platform/platform.hpp"
#include "objects/platform/windows/system.hpp"

namespace longhand::platform {

namespace {

struct Sampler {
    HANDLE timer = nullptr;
    void (*interruption)() = nullptr;
    std::atomic<std::int64_t> last_time;
};
constinit Sampler sampler;

void on_timer(void*, BOOLEAN) {
    const std::int64_t now = read_clock(Clock::process);
    if (sampler.last_time.exchange(now) != now) sampler.interruption();
}

}  // namespace

void sample_every(std::int64_t nanoseconds, void (*interruption)()) {
    // This waits for a call that is under way.
    if (HANDLE old = std::exchange(sampler.timer, nullptr)) DeleteTimerQueueTimer(nullptr, old, INVALID_HANDLE_VALUE);
    if ((sampler.interruption = interruption) == nullptr) return;
    const auto milliseconds = static_cast<DWORD>(std::max<std::int64_t>(nanoseconds / 1'000'000, 1));
    if (CreateTimerQueueTimer(&sampler.timer, nullptr, on_timer, nullptr, milliseconds, milliseconds, 0) == 0)
        sampler.timer = nullptr;
}

}  // namespace longhand::platform
