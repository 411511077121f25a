// Times our arithmetic and GMP's on the same operands. The two take turns, and each one's fastest turn counts, so a
// noisy machine disturbs the ratio little. A benchmark's name is operation/digits.
#include <benchmark/benchmark.h>

#include <cmath>
#include <ctime>
#include <random>
#include <set>
#include <string>
#include <vector>

#include "objects/bignum/combinatorics.hpp"
#include "objects/bignum/divisor.hpp"
#include "objects/bignum/gcd.hpp"
#include "objects/bignum/multiply.hpp"
#include "objects/bignum/numerals.hpp"
#include "objects/bignum/power.hpp"
#include "objects/bignum/transform.hpp"
#include "tests/bignum/counting_workspace.hpp"

namespace longhand::bignum {
namespace {

using benchmark::State;

double thread_seconds() {
    timespec now{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

template <class Work>
[[gnu::noinline]] double seconds_each(Work work, std::size_t repeats) {
    const double start = thread_seconds();
    for (std::size_t i = 0; i < repeats; ++i) {
        work();
        benchmark::ClobberMemory();
    }
    return (thread_seconds() - start) / static_cast<double>(repeats);
}

template <class Ours, class Peer>
void race(State& state, Ours ours, Peer peer) {
    constexpr double shortest_turn = 0.5e-3;
    std::size_t repeats = 1;
    while (seconds_each(ours, repeats) * static_cast<double>(repeats) < shortest_turn) repeats *= 2;
    double our_best = HUGE_VAL;
    double peer_best = HUGE_VAL;
    while (state.KeepRunning()) {
        our_best = std::min(our_best, seconds_each(ours, repeats));
        peer_best = std::min(peer_best, seconds_each(peer, repeats));
    }
    state.counters["ours"] = our_best;
    state.counters["peer"] = peer_best;
    state.counters["ratio"] = peer_best / our_best;
}

// Random digits, seen by both libraries.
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

private:
    std::vector<Digit> digits_;
    __mpz_struct view_{};
};

struct Arena {
    explicit Arena(const State& state) : size(state.range(0)) { mpz_init(number); }
    ~Arena() { mpz_clear(number); }

    std::size_t size;
    mp_size_t limbs = static_cast<mp_size_t>(size);
    CountingWorkspace workspace;
    Operand a{size, 1};
    Operand b{size, 2};
    std::vector<Digit> output = std::vector<Digit>(2 * size + 2);
    Digit* result = output.data();
    mpz_t number;
};

void time_product(State& state) {
    Arena x(state);
    race(
        state, [&] { multiply(x.workspace, x.result, x.a, x.b); },
        [&] { mpn_mul_n(x.result, x.a.data(), x.b.data(), x.limbs); });
}

void time_square(State& state) {
    Arena x(state);
    race(
        state, [&] { multiply(x.workspace, x.result, x.a, x.a); }, [&] { mpn_sqr(x.result, x.a.data(), x.limbs); });
}

// Twice the size, by the size.
void time_division(State& state) {
    Arena x(state);
    const Operand wide(2 * x.size, 3);
    race(
        state, [&] { divide(x.workspace, x.result + x.size, x.result, wide, x.b); },
        [&] { mpn_tdiv_qr(x.result + x.size, x.result, 0, wide.data(), 2 * x.limbs, x.b.data(), x.limbs); });
}

void time_root(State& state) {
    Arena x(state);
    race(
        state, [&] { square_root(x.workspace, x.a); }, [&] { mpz_sqrt(x.number, x.a); });
}

void time_printing(State& state) {
    Arena x(state);
    std::string text(numeral_size_bound(x.a, 10) + 2, '0');
    race(
        state, [&] { write_numeral(x.workspace, text, x.a, 10); }, [&] { mpz_get_str(text.data(), 10, x.a); });
}

void time_parsing(State& state) {
    Arena x(state);
    std::string text(numeral_size_bound(x.a, 10), '0');
    write_numeral(x.workspace, text, x.a, 10);
    race(
        state, [&] { read_numeral(x.workspace, text, 10); }, [&] { mpz_set_str(x.number, text.c_str(), 10); });
}

// The steps of a gcd depend on the operands, and a branch predictor would learn those of one short pair.
void time_gcd(State& state) {
    Arena x(state);
    const std::size_t pairs = x.size < 2048 ? 2048 / x.size : 1;
    std::vector<Operand> pool;
    pool.reserve(pairs + 1);
    while (pool.size() <= pairs) pool.emplace_back(x.size, pool.size());
    const auto on_each_pair = [&](auto work) {
        return [&, work] {
            for (std::size_t i = 0; i < pairs; ++i) work(pool[i], pool[i + 1]);
        };
    };
    race(state, on_each_pair([&](const Operand& a, const Operand& b) { gcd(x.workspace, a, b); }),
         on_each_pair([&](const Operand& a, const Operand& b) { mpz_gcd(x.number, a, b); }));
    for (const char* side : {"ours", "peer"}) state.counters[side].value /= static_cast<double>(pairs);
}

void time_modular_power(State& state) {
    Arena x(state);
    const Natural base = remainder(x.workspace, Operand(x.size, 3), x.b);
    mpz_t view;
    mpz_roinit_n(view, base.data(), static_cast<mp_size_t>(base.size()));
    race(
        state, [&] { power_modulo(x.workspace, base, x.a, x.b); }, [&] { mpz_powm(x.number, view, x.a, x.b); });
}

// Of the size itself.
void time_factorial(State& state) {
    Arena x(state);
    race(
        state, [&] { factorial(x.workspace, x.size); }, [&] { mpz_fac_ui(x.number, x.size); });
}

// Bytes at the peak of a product, with the operands and the result. Here a ratio below 1 means that we need more.
void measure_memory(State& state) {
    static CountingWorkspace* peer = nullptr;
    Arena x(state);
    CountingWorkspace peer_workspace;
    peer = &peer_workspace;
    mp_set_memory_functions([](std::size_t bytes) { return peer->allocate(bytes); }, nullptr,
                            [](void* memory, std::size_t bytes) { peer->release(memory, bytes); });
    while (state.KeepRunning()) {
        multiply(x.workspace, x.result, x.a, x.b);
        mpn_mul_n(x.result, x.a.data(), x.b.data(), x.limbs);
    }
    mp_set_memory_functions(nullptr, nullptr, nullptr);
    state.counters["ours"] = static_cast<double>(x.workspace.peak + 4 * x.size * sizeof(Digit));
    state.counters["peer"] = static_cast<double>(peer->peak + 4 * x.size * sizeof(Digit));
    state.counters["ratio"] = state.counters["peer"] / state.counters["ours"];
}

// Races a method, starting at this very size, against the one below it. Its threshold belongs where the ratio is 1.
template <std::size_t Thresholds::*threshold, class Work>
void time_crossing(State& state, Work work) {
    Arena x(state);
    const Operand wide(2 * x.size, 3);
    Kernels above = default_kernels();
    Kernels below = above;
    above.thresholds.*threshold = x.size;
    below.thresholds.*threshold = x.size + 2;
    const auto with = [&](const Kernels& kernels) {
        return [&] {
            x.workspace.use_kernels(kernels);
            work(x, wide);
        };
    };
    race(state, with(above), with(below));
}

using Sizes = std::set<std::size_t>;

// Powers of two, the sizes just past them, and those halfway between.
Sizes ladder(std::size_t first, std::size_t last) {
    Sizes sizes{first, last};
    for (std::size_t size = 1; size < last; size *= 2) {
        for (const std::size_t step : {size, size + 1, size + size / 2}) {
            if (step > first && step < last && (step != size || size < 64)) sizes.insert(step);
        }
    }
    return sizes;
}

template <class Function>
void add(const std::string& name, Function function, const Sizes& sizes) {
    for (const std::size_t size : sizes) {
        const int turns = size < 10000 ? 15 : size < 300000 ? 5 : 2;
        benchmark::RegisterBenchmark(name.c_str(), function)->Arg(static_cast<std::int64_t>(size))->Iterations(turns);
    }
}

template <std::size_t Thresholds::*threshold, class Work>
void add_crossing(const std::string& name, Work work, std::size_t limit = SIZE_MAX) {
    Sizes sizes;
    for (const std::size_t eighths : {4, 5, 6, 7, 8, 10, 12, 16}) {
        sizes.insert(std::min(default_kernels().thresholds.*threshold * eighths / 8, limit));
    }
    add(
        "threshold_" + name, [work](State& state) { time_crossing<threshold>(state, work); }, sizes);
}

void add_benchmarks() {
    constexpr std::size_t huge = 4'000'000;
    constexpr std::size_t hundred_thousand_decimals = 5191;
    Sizes products = ladder(1, huge);
    products.insert({7, 10, 14, 20, 28, 40, 63, 64, 80, 4095, 4096});
    add("product", time_product, products);
    add("square", time_square, products);
    Sizes conversions = ladder(hundred_thousand_decimals, 1'000'000);
    conversions.insert({2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048});
    add("division", time_division, conversions);
    add("root", time_root, conversions);
    add("parsing", time_parsing, conversions);
    add("printing", time_printing, conversions);
    add("gcd", time_gcd, ladder(1, 100'000));
    add("modular_power", time_modular_power, {1, 2, 3, 4, 5, 6, 8, 16, 32, 48, 64, 96, 128});
    add("factorial", time_factorial, {30, 300, 1000, 10'000, 100'000, 1'000'000});
    add("memory", measure_memory, ladder(500'000, huge));

    const auto product = [](Arena& x, const Operand&) { multiply(x.workspace, x.result, x.a, x.b); };
    const auto square = [](Arena& x, const Operand&) { multiply(x.workspace, x.result, x.a, x.a); };
    const auto division = [](Arena& x, const Operand& wide) {
        divide(x.workspace, x.result + x.size, x.result, wide, x.b);
    };
    const auto divisions = [](Arena& x, const Operand& wide) {
        const Divisor divisor(x.workspace, x.b, x.size + 1, 16);
        for (int use = 0; use < 16; ++use) divisor.divide(x.result + x.size, x.result, wide);
    };
    const auto common = [](Arena& x, const Operand&) { gcd(x.workspace, x.a, x.b); };
    const auto doubled = [](Arena& x, const Operand& wide) { gcd(x.workspace, wide, Operand(2 * x.size, 4)); };
    constexpr std::size_t longest_quadratic = 310;  // What the vector kernels have room for.
    add_crossing<&Thresholds::karatsuba>("karatsuba", product, longest_quadratic);
    add_crossing<&Thresholds::karatsuba_square>("karatsuba_square", square, longest_quadratic);
    add_crossing<&Thresholds::toom>("toom", product);
    add_crossing<&Thresholds::transform>("transform", product);
    add_crossing<&Thresholds::transform_square>("transform_square", square);
    add_crossing<&Thresholds::recursive_division>("recursive_division", division);
    add_crossing<&Thresholds::newton_division>("newton_division", division);
    add_crossing<&Thresholds::reused_reciprocal>("reused_reciprocal", divisions);
    add_crossing<&Thresholds::half_gcd>("half_gcd", doubled);
    add_crossing<&Thresholds::recursive_gcd>("recursive_gcd", common);
}

}  // namespace
}  // namespace longhand::bignum

int main(int count, char** arguments) {
    benchmark::Initialize(&count, arguments);
    if (benchmark::ReportUnrecognizedArguments(count, arguments)) return 2;
    benchmark::AddCustomContext("kernels", std::string(longhand::bignum::default_kernels().name));
    benchmark::AddCustomContext("gmp", gmp_version);
    longhand::bignum::add_benchmarks();
    benchmark::RunSpecifiedBenchmarks();
}
