// What the benchmarks of arithmetic share. Two pieces of work take turns, and each one's fastest turn counts, so a
// noisy machine disturbs their ratio little.
#pragma once

#include <cmath>
#include <ctime>
#include <random>
#include <utility>
#include <vector>

#include "tests/bignum/counting_workspace.hpp"

namespace longhand::bignum {

// Work on several threads needs CLOCK_MONOTONIC.
inline double read_seconds(clockid_t clock = CLOCK_THREAD_CPUTIME_ID) {
    timespec now{};
    clock_gettime(clock, &now);
    return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

template <class Work>
[[gnu::noinline]] double seconds_each(Work work, std::size_t repeats, clockid_t clock) {
    const double start = read_seconds(clock);
    for (std::size_t i = 0; i < repeats; ++i) {
        work();
        asm volatile("" ::: "memory");
    }
    return (read_seconds(clock) - start) / static_cast<double>(repeats);
}

struct Times {
    double ours;
    double peer;
};

// Long work gets fewer turns.
template <class Ours, class Peer>
Times race(Ours ours, Peer peer, clockid_t clock = CLOCK_THREAD_CPUTIME_ID) {
    constexpr double shortest_turn = 0.2e-3;
    constexpr double enough_seconds = 0.25;
    constexpr int most_turns = 15;
    std::size_t repeats = 1;
    Times best{seconds_each(ours, repeats, clock), HUGE_VAL};
    while (best.ours * static_cast<double>(repeats) < shortest_turn)
        best.ours = std::min(best.ours, seconds_each(ours, repeats *= 2, clock));
    best.peer = seconds_each(peer, repeats, clock);
    for (int turn = 1; turn < most_turns && turn * (best.ours + best.peer) < enough_seconds; ++turn) {
        best.ours = std::min(best.ours, seconds_each(ours, repeats, clock));
        best.peer = std::min(best.peer, seconds_each(peer, repeats, clock));
    }
    return best;
}

// Random digits, seen by both libraries. The number is odd.
class Operand {
public:
    Operand(std::size_t size, std::uint64_t seed) : digits_(size) {
        std::generate(digits_.begin(), digits_.end(), std::mt19937_64(seed));
        digits_[0] |= 1;
        mpz_roinit_n(&view_, digits_.data(), static_cast<mp_size_t>(size));
    }
    operator ConstDigits() const { return digits_; }
    operator mpz_srcptr() const { return &view_; }
    [[nodiscard]] const Digit* data() const { return digits_.data(); }
    [[nodiscard]] std::size_t size() const { return digits_.size(); }
    [[nodiscard]] mp_size_t limbs() const { return static_cast<mp_size_t>(size()); }

private:
    std::vector<Digit> digits_;
    __mpz_struct view_{};
};

// Takes small blocks from free lists, as an interpreter's heap does. GMP's results reuse their storage.
class RecyclingWorkspace final : public CountingWorkspace {
public:
    ~RecyclingWorkspace() override {
        for (Cell* cell : free_) {
            while (cell != nullptr) std::free(std::exchange(cell, cell->next));
        }
    }

    void* allocate(std::size_t bytes) override {
        if (bytes > largest_small) return CountingWorkspace::allocate(bytes);
        Cell*& first = free_[bytes / sizeof(Digit)];
        return first != nullptr ? std::exchange(first, first->next) : std::malloc(bytes);
    }
    void release(void* memory, std::size_t bytes) noexcept override {
        if (bytes > largest_small) return CountingWorkspace::release(memory, bytes);
        Cell*& first = free_[bytes / sizeof(Digit)];
        first = new (memory) Cell{first};
    }

private:
    struct Cell {
        Cell* next;
    };
    static constexpr std::size_t largest_small = 512;

    Cell* free_[largest_small / sizeof(Digit) + 1] = {};
};

// Operands of one size and of twice that, and room for results.
struct Arena {
    explicit Arena(std::size_t digits) : size(digits) { mpz_init(number); }
    ~Arena() { mpz_clear(number); }

    std::size_t size;
    RecyclingWorkspace workspace;
    Operand a{size, 1};
    Operand b{size, 2};
    Operand wide{2 * size, 3};
    std::vector<Digit> output = std::vector<Digit>(2 * size + 2);
    Digit* result = output.data();
    mpz_t number;
};

}  // namespace longhand::bignum
