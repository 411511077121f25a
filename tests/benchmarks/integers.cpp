// Times our arithmetic and GMP's on the same operands, at many sizes. `run` makes tables and a plot of the output.
//
// usage: integer_benchmarks PATTERN SMALLEST LARGEST
//
// The first line names the kernels and GMP's version. Each further one has an operation, a size in digits, our
// figure and the peer's.
#include <regex.h>

#include <cstdio>
#include <stdexcept>
#include <string>

#include "objects/bignum/combinatorics.hpp"
#include "objects/bignum/divide.hpp"
#include "objects/bignum/gcd.hpp"
#include "objects/bignum/linear.hpp"
#include "objects/bignum/multiply.hpp"
#include "objects/bignum/numerals.hpp"
#include "objects/bignum/power.hpp"
#include "objects/bignum/product_tree.hpp"
#include "tests/benchmarks/race.hpp"

namespace longhand::bignum {
namespace {

// What to find out about a pair of functions that do the same work.
enum class Question { speed, memory, threads };

// The peak of scratch memory and results, plus `held` digits, in multiples of the size.
template <class Ours, class Peer>
Times compare_memory(Arena& x, double held, Ours ours, Peer peer) {
    static CountingWorkspace* counter = nullptr;
    CountingWorkspace theirs;
    counter = &theirs;
    x.workspace.release_caches();
    x.workspace.peak = 0;
    ours();
    mp_set_memory_functions([](std::size_t bytes) { return counter->allocate(bytes); },
                            [](void* memory, std::size_t old_bytes, std::size_t bytes) {
                                counter->uncount(old_bytes);
                                counter->count(bytes);
                                return std::realloc(memory, bytes);
                            },
                            [](void* memory, std::size_t bytes) { counter->release(memory, bytes); });
    peer();
    mp_set_memory_functions(nullptr, nullptr, nullptr);
    counter = nullptr;
    const auto unit = static_cast<double>(x.size * sizeof(Digit));
    return {static_cast<double>(x.workspace.peak) / unit + held, static_cast<double>(theirs.peak) / unit + held};
}

template <class Ours, class Peer>
Times answer(Question question, Arena& x, double held, Ours ours, Peer peer) {
    if (question == Question::speed) return race(ours, peer);
    if (question == Question::memory) return compare_memory(x, held, ours, peer);
    x.workspace.allow_threads(Workspace::every_core);
    const auto with = [&](std::size_t threads) {
        return [&, threads] {
            x.workspace.allow_threads(threads);
            ours();
        };
    };
    Times best{HUGE_VAL, HUGE_VAL};
    const std::size_t cores = x.workspace.threads();
    for (int round = 0; round < 3; ++round) {
        const Times times = race(with(cores), with(1), CLOCK_MONOTONIC);
        best = {std::min(best.ours, times.ours), std::min(best.peer, times.peer)};
    }
    return best;
}

Times time_sum(Question, Arena& x) {
    return race([&] { add(x.workspace, x.result, x.a, x.b); },
                [&] { mpn_add(x.result, x.a.data(), x.a.limbs(), x.b.data(), x.b.limbs()); });
}

Times time_difference(Question, Arena& x) {
    return race([&] { subtract(x.workspace, x.result, x.a, x.b); },
                [&] { mpn_sub(x.result, x.a.data(), x.a.limbs(), x.b.data(), x.b.limbs()); });
}

// The size, by that fraction of it or by one digit.
template <std::size_t fraction>
Times time_product(Question question, Arena& x) {
    const Operand b(divide_rounding_up(x.size, fraction), 2);
    return answer(
        question, x, 4, [&] { multiply(x.workspace, x.result, x.a, b); },
        [&] {
            if (fraction == 1) return mpn_mul_n(x.result, x.a.data(), b.data(), b.limbs());
            if (b.size() == 1) return static_cast<void>(mpn_mul_1(x.result, x.a.data(), x.a.limbs(), *b.data()));
            mpn_mul(x.result, x.a.data(), x.a.limbs(), b.data(), b.limbs());
        });
}

Times time_square(Question question, Arena& x) {
    return answer(
        question, x, 3, [&] { multiply(x.workspace, x.result, x.a, x.a); },
        [&] { mpn_sqr(x.result, x.a.data(), x.a.limbs()); });
}

// Twice the size, by so many eighths of the size or by one digit.
template <std::size_t eighths>
Times time_division(Question question, Arena& x) {
    const Operand b(std::max<std::size_t>(x.size * eighths / 8, 1), 2);
    Digit* const quotient = x.result + b.size();
    return answer(
        question, x, 4 + eighths / 8.0, [&] { divide(x.workspace, quotient, x.result, x.wide, b); },
        [&] { mpn_tdiv_qr(quotient, x.result, 0, x.wide.data(), x.wide.limbs(), b.data(), b.limbs()); });
}

Times time_root(Question question, Arena& x) {
    return answer(
        question, x, 1, [&] { square_root(x.workspace, x.a); }, [&] { mpz_sqrt(x.number, x.a); });
}

// An operand and its decimal text.
constexpr double conversion_size = 1 + 19.27 / sizeof(Digit);

Times time_printing(Question question, Arena& x) {
    const std::size_t size = numeral_size_bound(x.a, 10);
    std::string text(size + 2, '0');
    return answer(
        question, x, conversion_size,
        [&] {
            write_numeral(x.workspace, {text.data(), size}, x.a, 10);
        },
        [&] { mpz_get_str(text.data(), 10, x.a); });
}

Times time_parsing(Question question, Arena& x) {
    std::string text(numeral_size_bound(x.a, 10), '0');
    write_numeral(x.workspace, text, x.a, 10);
    return answer(
        question, x, conversion_size - 1, [&] { read_numeral(x.workspace, text, 10); },
        [&] { mpz_set_str(x.number, text.c_str(), 10); });
}

// The steps of Euclid's algorithm depend on the operands, and a branch predictor would learn those of one short pair.
template <class Ours, class Peer>
Times race_on_pairs(std::size_t size, Ours ours, Peer peer) {
    const std::size_t pairs = std::max<std::size_t>(1024 / size, 1);
    std::vector<Operand> pool;
    pool.reserve(pairs + 1);
    while (pool.size() <= pairs) pool.emplace_back(size, pool.size());
    const auto on_each_pair = [&](auto work) {
        return [&, work] {
            for (std::size_t i = 0; i < pairs; ++i) {
                const bool rises = compare(pool[i], pool[i + 1]) < 0;
                work(pool[i + !rises], pool[i + rises]);
            }
        };
    };
    const Times times = race(on_each_pair(ours), on_each_pair(peer));
    return {times.ours / static_cast<double>(pairs), times.peer / static_cast<double>(pairs)};
}

Times time_gcd(Question, Arena& x) {
    return race_on_pairs(
        x.size, [&](const Operand& a, const Operand& b) { gcd(x.workspace, a, b); },
        [&](const Operand& a, const Operand& b) { mpz_gcd(x.number, a, b); });
}

Times time_inverse(Question, Arena& x) {
    return race_on_pairs(
        x.size, [&](const Operand& a, const Operand& b) { modular_inverse(x.workspace, a, b); },
        [&](const Operand& a, const Operand& b) { mpz_invert(x.number, a, b); });
}

// The exponent is as long as the modulus up to 4,096 bits, and shorter from there, so that the time stays bearable.
template <bool is_odd>
Times time_modular_power(Question, Arena& x) {
    Natural modulus(x.workspace, x.b);
    modulus.data()[0] -= is_odd ? 0 : 1;
    const Natural base = remainder(x.workspace, x.wide, modulus);
    const Natural exponent = x.size <= 4096 ? Natural(x.workspace, Operand(x.size <= 64 ? x.size : 4096 / x.size, 1))
                                            : Natural(x.workspace, 23);
    mpz_t views[3];
    const auto view = [&](int index, const Natural& number) {
        return mpz_roinit_n(views[index], number.data(), static_cast<mp_size_t>(number.size()));
    };
    return race([&] { power_modulo(x.workspace, base, exponent, modulus); },
                [&] { mpz_powm(x.number, view(0, base), view(1, exponent), view(2, modulus)); });
}

// Of the size itself.
Times time_factorial(Question question, Arena& x) {
    return answer(
        question, x, 0, [&] { factorial(x.workspace, x.size); }, [&] { mpz_fac_ui(x.number, x.size); });
}

Times time_product_tree(Question question, Arena& x) {
    return answer(
        question, x, 1, [&] { product_of_digits(x.workspace, x.a); }, [] {});
}

struct Operation {
    const char* name;
    Times (*measure)(Question, Arena&);
    Question question = Question::speed;
};

constexpr Operation operations[] = {
    {"sum", time_sum},
    {"difference", time_difference},
    {"product", time_product<1>},
    {"product_by_third", time_product<3>},
    {"product_by_twentieth", time_product<20>},
    {"product_by_digit", time_product<UINT32_MAX>},
    {"square", time_square},
    {"division", time_division<8>},
    {"division_long_quotient", time_division<1>},
    {"division_short_quotient", time_division<15>},
    {"division_by_digit", time_division<0>},
    {"root", time_root},
    {"gcd", time_gcd},
    {"inverse", time_inverse},
    {"modular_power", time_modular_power<true>},
    {"modular_power_even", time_modular_power<false>},
    {"parsing", time_parsing},
    {"printing", time_printing},
    {"factorial", time_factorial},
    {"memory_product", time_product<1>, Question::memory},
    {"memory_division", time_division<8>, Question::memory},
    {"memory_division_long_quotient", time_division<4>, Question::memory},
    {"memory_root", time_root, Question::memory},
    {"memory_parsing", time_parsing, Question::memory},
    {"memory_printing", time_printing, Question::memory},
    {"threads_product", time_product<1>, Question::threads},
    {"threads_square", time_square, Question::threads},
    {"threads_division", time_division<8>, Question::threads},
    {"threads_root", time_root, Question::threads},
    {"threads_parsing", time_parsing, Question::threads},
    {"threads_printing", time_printing, Question::threads},
    {"threads_product_tree", time_product_tree, Question::threads},
};

// Every size up to 20, steps of a tenth while thresholds are near, and longer ones where a turn takes seconds.
std::size_t next_size(std::size_t size) {
    return size + (size < 3000 ? std::max<std::size_t>(size / 10, 1) : size < 30'000 ? size / 3 : size * 6 / 5);
}

void sweep(const regex_t& pattern, std::size_t smallest, std::size_t largest) {
    for (const Operation& operation : operations) {
        if (regexec(&pattern, operation.name, 0, nullptr, 0) != 0) continue;
        for (std::size_t size = smallest;; size = std::min(next_size(size), largest)) {
            Arena arena(size);
            const Times times = operation.measure(operation.question, arena);
            std::printf("%s %zu %g %g\n", operation.name, size, times.ours, times.peer);
            std::fflush(stdout);
            if (size >= largest) break;
        }
    }
}

}  // namespace
}  // namespace longhand::bignum

int main(int count, char** arguments) try {
    if (count != 4 || std::stoul(arguments[2]) == 0) throw std::invalid_argument("usage: PATTERN SMALLEST LARGEST");
    regex_t pattern;
    if (regcomp(&pattern, ("^(" + std::string(arguments[1]) + ")$").c_str(), REG_EXTENDED) != 0)
        throw std::invalid_argument("the pattern is not a regular expression");
    std::printf("%s %s\n", std::string(longhand::bignum::default_kernels().name).c_str(), gmp_version);
    longhand::bignum::sweep(pattern, std::stoul(arguments[2]), std::stoul(arguments[3]));
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
}
