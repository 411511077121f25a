// Measures where each method of arithmetic should take over on this CPU, and prints that beside the threshold in use.
//
// usage: tune [--half-width]
//
// The option makes every step of a transform take twice its time, as a model of a CPU with half the vector units.
#include <cstdio>
#include <string_view>

#include "objects/bignum/divisor.hpp"
#include "objects/bignum/gcd.hpp"
#include "objects/bignum/power.hpp"
#include "tests/benchmarks/race.hpp"

namespace longhand::bignum {
namespace {

struct Crossing {
    const char* name;
    std::size_t Thresholds::*threshold;
    void (*work)(Arena&);
    std::size_t smallest;
    std::size_t largest;
    std::size_t scale = 1;  // The operands are so many times as long as the step that the threshold decides.
};

void run_product(Arena& x) { multiply(x.workspace, x.result, x.a, x.b); }
void run_square(Arena& x) { multiply(x.workspace, x.result, x.a, x.a); }
void run_division(Arena& x) { divide(x.workspace, x.result + x.size, x.result, x.wide, x.b); }

void run_divisions(Arena& x) {
    constexpr std::size_t uses = 16;
    const Divisor divisor(x.workspace, x.b, x.size + 1, uses);
    for (std::size_t use = 0; use < uses; ++use) divisor.divide(x.workspace, x.result + x.size, x.result, x.wide);
}

void run_power(Arena& x) { power_modulo(x.workspace, ConstDigits(x.a).subspan(1), ConstDigits(x.a).first(1), x.b); }
void run_full_power(Arena& x) { power_modulo(x.workspace, ConstDigits(x.a).subspan(1), x.a, x.b); }
void run_gcd(Arena& x) { gcd(x.workspace, x.a, x.b); }

void run_half_product(Arena& x) {
    multiply(x.workspace, x.result, ConstDigits(x.a).first(x.size / 2), ConstDigits(x.b).first(x.size / 2));
}

constexpr std::size_t longest_quadratic = 300;  // What the vector kernels have room for.

// Each builds on those before it.
constexpr Crossing crossings[] = {
    {"karatsuba", &Thresholds::karatsuba, run_product, 10, longest_quadratic},
    {"karatsuba_square", &Thresholds::karatsuba_square, run_square, 10, longest_quadratic},
    {"toom", &Thresholds::toom, run_product, 40, 1500},
    {"transform", &Thresholds::transform, run_product, 60, 6000},
    {"transform_square", &Thresholds::transform_square, run_square, 60, 6000},
    {"recursive_division", &Thresholds::recursive_division, run_division, 10, 200, 2},
    {"reused_reciprocal", &Thresholds::reused_reciprocal, run_divisions, 12, 4000},
    {"newton_division", &Thresholds::newton_division, run_division, 40, 8000},
    {"vector_power", &Thresholds::vector_power, run_full_power, 9, 60},
    {"dividing_power", &Thresholds::dividing_power, run_power, 30, 1000},
    {"half_gcd", &Thresholds::half_gcd, run_gcd, 50, 800, 2},
    {"recursive_gcd", &Thresholds::recursive_gcd, run_gcd, 100, 2000},
    {"parallel", &Thresholds::parallel, run_half_product, 1000, 100'000},
};

// Races the method, starting at each size, against the one below it. Ratios wander round 1 near a crossing, so the
// answer is the threshold that would lose least over all the sizes.
std::size_t find_crossing(Kernels kernels, const Crossing& crossing) {
    const bool is_parallel = crossing.threshold == &Thresholds::parallel;
    if (crossing.threshold == &Thresholds::toom) kernels.thresholds.transform = 2 * crossing.largest;
    if (crossing.threshold == &Thresholds::dividing_power) kernels.float_montgomery = nullptr;
    std::size_t best = crossing.smallest;
    double loss = 0;
    double least_loss = 0;
    for (std::size_t size = crossing.smallest, next = 0; size < crossing.largest; size = next) {
        next = size + size / 8;
        Arena x(size * crossing.scale);
        if (crossing.threshold == &Thresholds::half_gcd) kernels.thresholds.recursive_gcd = x.size;
        if (is_parallel) x.workspace.allow_threads(2);
        Kernels above = kernels;
        Kernels below = kernels;
        above.thresholds.*crossing.threshold = size;
        below.thresholds.*crossing.threshold = is_parallel ? 2 * size : size + 2;
        const auto with = [&](const Kernels& chosen) {
            return [&] {
                x.workspace.use_kernels(chosen);
                crossing.work(x);
            };
        };
        const Times times = race(with(above), with(below), is_parallel ? CLOCK_MONOTONIC : CLOCK_THREAD_CPUTIME_ID);
        loss += std::log(times.peer / times.ours);
        if (loss < least_loss) least_loss = loss, best = next;
    }
    return best;
}

// Waits, when it dies, for as long as it has lived.
struct Delay {
    double start = read_seconds(CLOCK_MONOTONIC);
    ~Delay() {
        for (const double end = 2 * read_seconds(CLOCK_MONOTONIC) - start; read_seconds(CLOCK_MONOTONIC) < end;)
            continue;
    }
};

template <auto kernel, class Result, class... Arguments>
Result slowed(Arguments... arguments) {
    const Delay delay;
    return (default_kernels().transform->*kernel)(arguments...);
}

constexpr TransformKernels half_width_transform = {
    slowed<&TransformKernels::split>, slowed<&TransformKernels::two_levels>, slowed<&TransformKernels::run>,
    slowed<&TransformKernels::recombine>};

void tune(bool is_half_width) {
    Kernels kernels = default_kernels();
    if (is_half_width) {
        kernels.transform = &half_width_transform;
        kernels.float_montgomery = nullptr;
    }
    std::printf("| Threshold of %s | In use | Measured |\n|---|--:|--:|\n", kernels.name.data());
    for (const Crossing& crossing : crossings) {
        std::size_t& threshold = kernels.thresholds.*crossing.threshold;
        if (crossing.threshold == &Thresholds::vector_power && !kernels.montgomery && !kernels.float_montgomery)
            continue;
        const std::size_t in_use = std::exchange(threshold, find_crossing(kernels, crossing));
        std::printf("| %s | %zu | %zu |\n", crossing.name, in_use, threshold);
        std::fflush(stdout);
    }
}

}  // namespace
}  // namespace longhand::bignum

int main(int count, char** arguments) {
    if (count > 2 || (count == 2 && std::string_view(arguments[1]) != "--half-width")) {
        std::fputs("usage: ./dev tune [--half-width]\n", stderr);
        return 2;
    }
    longhand::bignum::tune(count == 2);
}
