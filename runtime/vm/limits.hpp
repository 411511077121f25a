// The budgets of steps, time and memory that a host or the command line sets.
//
// Nothing watches from outside. Running code counts `ticks` down and polls at zero, and the poll comes here. Each check
// says when the next is due, so that a budget of steps is met exactly. A reached limit throws Stopped, which no
// `except` sees, and goes on throwing until the host starts a new call. Memory is different: the heap refuses the
// allocation, and the script gets a MemoryError that it may catch.
#pragma once

#include <chrono>
#include <optional>

#include "objects/core/context.hpp"

namespace longhand::vm {

class Limits {
public:
    explicit Limits(objects::Context& state) : state_(state) {}

    // Scripts stop a little short of max_memory. While one of these lives the rest may be used, so that a host can
    // still read an error, or compile the statement that frees the memory.
    class Headroom {
    public:
        explicit Headroom(Limits& limits);
        Headroom(const Headroom&) = delete;
        ~Headroom() { limits_.state_.heap.set_limit(outer_limit_); }

    private:
        Limits& limits_;
        std::size_t outer_limit_;
    };

    // For work that is not the running call's. The steps and the time that it takes are given back afterwards.
    class Exemption {
    public:
        // For a debugger: only request_stop() applies.
        explicit Exemption(Limits& limits);
        // For a script's own code: it has this many steps and a timeout of its own, and no more memory.
        Exemption(Limits& limits, std::uint64_t steps);
        Exemption(const Exemption&) = delete;
        ~Exemption();

    private:
        Limits& limits_;
        std::uint64_t steps_left_;
        std::optional<std::chrono::nanoseconds> time_left_;
        std::size_t heap_limit_;
        bool was_exempt_, was_reached_;
    };
    bool is_exempt() const { return is_exempt_; }

    // Gives a fresh budget of steps and time.
    void restart() {
        stop_requested_.store(false, std::memory_order_relaxed);
        reached_.reset();
        if (max_steps != 0 || timeout.count() != 0 || max_memory_ != 0 || is_counting_ || has_aftermath) renew();
    }
    // Throws Stopped once a limit is reached, and every time after that until the next restart.
    void check();
    bool is_reached() const { return reached_.has_value(); }
    // The step by which check() must be called again.
    std::uint64_t next_check() const { return next_check_; }
    // True once after a restart that found `has_aftermath` set.
    bool take_aftermath() { return std::exchange(is_aftermath_due_, false); }
    // Any thread may call this.
    void request_stop() noexcept { stop_requested_.store(true, std::memory_order_relaxed); }
    // Returns false if more than that is in use already. Zero means no limit.
    bool set_max_memory(std::size_t bytes);
    bool has_memory_limit() const { return max_memory_ != 0; }
    // Has cycles collected before the limit on memory is met.
    void plan_collection();
    // Makes sure that a poll comes by the time that Context::steps() passes this.
    void poll_by(std::uint64_t step);

    std::uint64_t max_steps = 0;
    std::chrono::nanoseconds timeout{0};
    bool is_watched = false;     // Somebody may want it stopped promptly, so native code must not take short cuts.
    bool has_aftermath = false;  // A stop has left work for the next call: see aftermath.cpp.

private:
    void renew();
    void grant(std::uint64_t steps, std::optional<std::chrono::nanoseconds> time);
    void plan_check(std::chrono::nanoseconds time_left);

    objects::Context& state_;
    std::atomic<bool> stop_requested_ = false;
    std::optional<objects::Stopped::Reason> reached_;
    bool is_counting_ = false, is_exempt_ = false, is_aftermath_due_ = false;
    std::uint64_t last_step_ = UINT64_MAX, next_check_ = UINT64_MAX;
    std::optional<std::chrono::steady_clock::time_point> deadline_;
    std::size_t max_memory_ = 0;
};

}  // namespace longhand::vm
