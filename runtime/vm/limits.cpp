#include "runtime/vm/limits.hpp"

#include <algorithm>

#include "objects/memory/collector.hpp"

namespace longhand::vm {

using objects::Stopped;
using std::chrono::steady_clock;

namespace {

constexpr std::size_t largest_reserve = std::size_t{512} << 10;
// One step may pass over the whole heap, as `x in huge_list` does. Passing over this many bytes takes some 20 ms, so
// the larger the heap, the fewer steps go between two checks.
constexpr std::size_t bytes_between_checks = std::size_t{32} << 20;
constexpr std::chrono::hours longest_timeout(24 * 365 * 100);

}  // namespace

Limits::Headroom::Headroom(Limits& limits) : limits_(limits), outer_limit_(limits.state_.heap.limit()) {
    if (limits.max_memory_ != 0) limits.state_.heap.set_limit(limits.max_memory_);
}

Limits::Exemption::Exemption(Limits& limits)
    : limits_(limits),
      steps_left_(limits.last_step_ - std::min(limits.last_step_, limits.state_.steps())),
      heap_limit_(limits.state_.heap.limit()),
      was_exempt_(std::exchange(limits.is_exempt_, true)) {
    if (limits.deadline_) time_left_ = *std::exchange(limits.deadline_, std::nullopt) - steady_clock::now();
    limits.last_step_ = UINT64_MAX;
    limits.state_.heap.set_limit(objects::Heap::largest_limit);
}

Limits::Exemption::~Exemption() {
    const std::uint64_t now = limits_.state_.steps();
    limits_.last_step_ = now + std::min<std::uint64_t>(steps_left_, UINT64_MAX - now);
    limits_.poll_by(limits_.last_step_);
    if (time_left_) limits_.deadline_ = steady_clock::now() + *time_left_;
    limits_.state_.heap.set_limit(heap_limit_);
    limits_.is_exempt_ = was_exempt_;
}

void Limits::renew() {
    is_counting_ = max_steps != 0 || timeout.count() != 0;
    const std::uint64_t now = state_.steps();
    last_step_ = max_steps != 0 ? now + std::min<std::uint64_t>(max_steps, UINT64_MAX - now) : UINT64_MAX;
    poll_by(last_step_);
    deadline_.reset();
    if (timeout.count() != 0)
        deadline_ = steady_clock::now() + std::min<std::chrono::nanoseconds>(timeout, longest_timeout);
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
        } else if (deadline_ && steady_clock::now() > *deadline_) {
            reached_ = Stopped::Reason::Time;
        } else {
            return poll_by(std::min(last_step_, state_.steps() + bytes_between_checks / state_.heap.footprint()));
        }
    }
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
    poll_by(state_.collection_step);
    if (max_memory_ == 0) return;
    state_.collection_threshold =
        std::min(state_.collection_threshold, (state_.heap.footprint() + state_.heap.limit()) / 2);
}

}  // namespace longhand::vm
