#include "runtime/vm/limits.hpp"

#include <algorithm>

#include "objects/memory/collector.hpp"

namespace longhand::vm {

using objects::Stopped;
using std::chrono::steady_clock;

namespace {

constexpr std::size_t largest_reserve = std::size_t{512} << 10;
// One step may pass over the whole heap, as `x in huge_list` does, at about this speed. So between two checks go no
// more steps than the time that is left would allow if each were such a one.
constexpr std::uint64_t bytes_passed_per_microsecond = 1600;
constexpr std::chrono::milliseconds least_time_between_checks(20), most_time_between_checks(100'000);
// Nothing announces a request to stop, so that is given a time too. But a check takes as long as a few dozen compiled
// steps, and is not made more often than this for a request alone.
constexpr std::chrono::milliseconds most_time_awaiting_request(200);
constexpr std::uint64_t least_steps_awaiting_request = 128;
constexpr std::chrono::hours longest_timeout(24 * 365 * 100);

std::uint64_t steps_after(std::uint64_t now, std::uint64_t count) { return now + std::min(count, UINT64_MAX - now); }

}  // namespace

Limits::Headroom::Headroom(Limits& limits) : limits_(limits), outer_limit_(limits.state_.heap.limit()) {
    if (limits.max_memory_ != 0) limits.state_.heap.set_limit(limits.max_memory_);
}

Limits::Exemption::Exemption(Limits& limits) : Exemption(limits, UINT64_MAX) {
    limits.deadline_.reset();
    limits.state_.heap.set_limit(objects::Heap::largest_limit);
}

Limits::Exemption::Exemption(Limits& limits, std::uint64_t steps)
    : limits_(limits),
      steps_left_(limits.last_step_ - std::min(limits.last_step_, limits.state_.steps())),
      heap_limit_(limits.state_.heap.limit()),
      was_exempt_(std::exchange(limits.is_exempt_, true)),
      was_reached_(limits.is_reached()) {
    if (limits.deadline_) time_left_ = *limits.deadline_ - steady_clock::now();
    limits.grant(steps, time_left_ ? std::optional(limits.timeout) : std::nullopt);
}

Limits::Exemption::~Exemption() {
    if (!was_reached_ && limits_.reached_ != Stopped::Reason::Request) limits_.reached_.reset();
    limits_.grant(steps_left_, time_left_);
    limits_.state_.heap.set_limit(heap_limit_);
    limits_.is_exempt_ = was_exempt_;
}

void Limits::grant(std::uint64_t steps, std::optional<std::chrono::nanoseconds> time) {
    last_step_ = steps_after(state_.steps(), steps);
    deadline_.reset();
    if (time) deadline_ = steady_clock::now() + std::min<std::chrono::nanoseconds>(*time, longest_timeout);
    plan_check(time.value_or(std::chrono::nanoseconds()));
    poll_by(next_check_);
}

void Limits::plan_check(std::chrono::nanoseconds time_left) {
    if (!is_watched) return;
    const auto slowest_steps_in = [&](std::chrono::nanoseconds time) {
        return time / std::chrono::microseconds(1) * bytes_passed_per_microsecond / state_.heap.footprint();
    };
    std::uint64_t steps = std::max(slowest_steps_in(most_time_awaiting_request), least_steps_awaiting_request);
    if (deadline_) {
        steps = std::min(steps, slowest_steps_in(std::clamp<std::chrono::nanoseconds>(
                                    time_left, least_time_between_checks, most_time_between_checks)));
    }
    // Only a poll in Python code can tidy up, and native code may take any number first.
    next_check_ = std::min(last_step_, state_.steps() + (is_aftermath_due_ ? 0 : steps));
}

void Limits::renew() {
    is_counting_ = max_steps != 0 || timeout.count() != 0;
    is_aftermath_due_ |= std::exchange(has_aftermath, false);
    grant(max_steps != 0 ? max_steps : UINT64_MAX, timeout.count() != 0 ? std::optional(timeout) : std::nullopt);
    if (max_memory_ == 0) return;
    // After a script has filled the heap, each later call gets a little of the reserve.
    const std::size_t reserve = std::min(max_memory_ / 8, largest_reserve);
    state_.heap.set_limit(std::clamp(state_.heap.footprint() + reserve / 4, max_memory_ - reserve, max_memory_));
}

void Limits::poll_by(std::uint64_t step) {
    const std::uint64_t left = step - std::min(step, state_.steps());
    if (state_.ticks <= 0 || left >= static_cast<std::uint64_t>(state_.ticks)) return;
    state_.ticks_granted -= state_.ticks - left;
    state_.ticks = static_cast<std::int32_t>(left);
}

void Limits::check() {
    if (!is_watched) return;
    if (!reached_) {
        if (stop_requested_.load(std::memory_order_relaxed)) {
            reached_ = Stopped::Reason::Request;
        } else if (state_.steps() > last_step_) {
            reached_ = Stopped::Reason::Steps;
        } else if (const auto left = deadline_ ? *deadline_ - steady_clock::now() : steady_clock::duration();
                   left.count() < 0) {
            reached_ = Stopped::Reason::Time;
        } else {
            return plan_check(left);
        }
    }
    has_aftermath = true;
    state_.poll_soon();
    throw Stopped{*reached_};
}

bool Limits::set_max_memory(std::size_t bytes) {
    if (bytes == 0) return true;
    max_memory_ = bytes - bytes / objects::collector_stack_share;
    renew();
    plan_collection();
    return state_.heap.footprint() < max_memory_;
}

void Limits::plan_collection() {
    if (max_memory_ == 0) return;
    state_.collection_threshold =
        std::min(state_.collection_threshold, (state_.heap.footprint() + state_.heap.limit()) / 2);
}

}  // namespace longhand::vm
