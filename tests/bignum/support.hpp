// Seeded operands, and a fixture that runs a test under every set of kernels.
#pragma once

#include <gmpxx.h>
#include <gtest/gtest.h>

#include <random>
#include <utility>
#include <vector>

#include "tests/bignum/counting_workspace.hpp"

namespace longhand::bignum {

using Number = mpz_class;

inline ConstDigits digits_of(const Number& number) { return digits_of(number.get_mpz_t()); }

inline Number number_of(ConstDigits digits) {
    Number number;
    mpz_import(number.get_mpz_t(), digits.size(), -1, sizeof(Digit), 0, 0, digits.data());
    return number;
}

// GMP's own conversions go through `long`, which has only 32 bits on Windows.
template <std::integral Word>
Number number_of(Word word) {
    const Digit magnitude = std::cmp_less(word, 0) ? -static_cast<Digit>(word) : word;
    return std::cmp_less(word, 0) ? -number_of({&magnitude, 1}) : number_of({&magnitude, 1});
}
inline Digit low_digit(const Number& number) { return mpz_getlimbn(number.get_mpz_t(), 0); }

// Compares digit by digit, so an untrimmed result fails too.
inline testing::AssertionResult equals(ConstDigits actual, const Number& expected) {
    if (compare(actual, digits_of(expected)) == 0) return testing::AssertionSuccess();
    return testing::AssertionFailure() << "got " << actual.size() << " digits, which differ from the expected "
                                       << digits_of(expected).size();
}

class Operands {
public:
    std::size_t below(std::size_t limit) { return engine_() % limit; }

    Number make_random(std::size_t size) {
        std::vector<Digit> digits(size);
        for (Digit& digit : digits) digit = engine_();
        return number_of(digits);
    }

    // Exactly `size` digits: random, all ones, sparse, in long runs, or made of extreme digits.
    Number make(std::size_t size) {
        constexpr Digit extremes[] = {0, 1, digit_max, digit_max - 1, digit_max / 2, digit_max / 2 + 1};
        std::vector<Digit> digits(size);
        const std::size_t pattern = below(7);
        Digit run = 0;
        for (Digit& digit : digits) {
            switch (pattern) {
            case 0: digit = digit_max; break;
            case 1: digit = below(size / 2 + 1) == 0 ? Digit{1} << below(digit_bits) : 0; break;
            case 2: digit = below(size / 4 + 1) == 0 ? (run = ~run) ^ digit_max >> below(digit_bits) : run; break;
            case 3: digit = extremes[below(std::size(extremes))]; break;
            default: digit = engine_();
            }
        }
        if (size != 0) digits.back() = std::max<Digit>(digits.back() >> (below(2) * below(digit_bits)), 1);
        return number_of(digits);
    }

private:
    std::mt19937_64 engine_{20240229};
};

// Each set runs as it is, and with thresholds so low that short operands go deep into every recursion.
struct Configuration {
    const Kernels* kernels;
    bool eager;
};

inline std::vector<Configuration> configurations() {
    std::vector<Configuration> all;
    for (const Kernels* kernels : supported_kernels()) all.insert(all.end(), {{kernels, false}, {kernels, true}});
    return all;
}

class ArithmeticTest : public testing::TestWithParam<Configuration> {
protected:
    ArithmeticTest() {
        if (GetParam().eager) kernels.thresholds = {4, 4, 12, 40, 40, 4, 18, 6, 6, 8, 9, 14, 500};
        workspace.use_kernels(kernels);
    }
    ~ArithmeticTest() override {
        workspace.release_caches();
        EXPECT_EQ(workspace.in_use, 0);
    }

    // Every short size, both sides of every threshold and of its multiples, and a spread of sizes up to the limit.
    std::vector<std::size_t> sizes(std::size_t limit) {
        std::vector<std::size_t> all;
        for (std::size_t size = 1; size < limit; size += size < 66 ? 1 : 1 + operands.below(size / 3))
            all.push_back(size);
        const Thresholds& t = kernels.thresholds;
        for (const std::size_t threshold :
             {t.karatsuba, t.karatsuba_square, t.toom, t.transform, t.transform_square, t.recursive_division,
              t.newton_division, t.reused_reciprocal, t.half_gcd, t.recursive_gcd, t.vector_power, t.dividing_power}) {
            for (const std::size_t edge : {2 * threshold / 3, threshold, 2 * threshold}) {
                if (edge > 1 && edge < limit) all.insert(all.end(), {edge - 1, edge, edge + 1});
            }
        }
        return all;
    }

    // Short operands are cheap, so they get more trials.
    static std::size_t trials(std::size_t size) { return 2 + 600 / (size + 4); }

    Kernels kernels = *GetParam().kernels;
    CountingWorkspace workspace;
    Operands operands;
};

#define LONGHAND_ARITHMETIC_SUITE(Suite)                                                         \
    using Suite = ArithmeticTest;                                                                \
    INSTANTIATE_TEST_SUITE_P(, Suite, testing::ValuesIn(configurations()), [](const auto& row) { \
        return std::string(row.param.kernels->name) + (row.param.eager ? "_eager" : "");         \
    })

}  // namespace longhand::bignum
