// Primes, roots, symbols and cofactors.
#include <functional>
#include <map>

#include "objects/bignum/combinatorics.hpp"
#include "objects/bignum/fibonacci.hpp"
#include "objects/bignum/gcd.hpp"
#include "objects/bignum/power.hpp"
#include "objects/bignum/primes/curves.hpp"
#include "objects/bignum/primes/factoring.hpp"
#include "objects/bignum/primes/primality.hpp"
#include "objects/bignum/roots.hpp"
#include "tests/bignum/support.hpp"

namespace longhand::bignum {
namespace {

LONGHAND_ARITHMETIC_SUITE(NumberTheory);

using Factorisation = std::map<Number, std::uint64_t>;

Number raised(const Number& base, unsigned long exponent) {
    Number result;
    mpz_pow_ui(result.get_mpz_t(), base.get_mpz_t(), exponent);
    return result;
}

Number prime_after(const Number& n) {
    Number result;
    mpz_nextprime(result.get_mpz_t(), n.get_mpz_t());
    return result;
}

bool gmp_finds_prime(const Number& n) { return mpz_probab_prime_p(n.get_mpz_t(), 25) != 0; }

Factorisation factors_of(Workspace& workspace, const Number& n) {
    struct Collector final : FactorSink {
        void receive(ConstDigits prime, std::uint64_t exponent) override { found[number_of(prime)] += exponent; }
        Factorisation found;
    } collector;
    factorise(workspace, digits_of(n), collector);
    return collector.found;
}

TEST_P(NumberTheory, JacobiSymbolAndCofactors) {
    const auto check = [&](const Number& a, const Number& b) {
        const Number odd = b | 1;
        ASSERT_EQ(jacobi(workspace, digits_of(a), digits_of(odd)), mpz_jacobi(a.get_mpz_t(), odd.get_mpz_t()))
            << a << " " << odd;
        Number common, x, y;
        mpz_gcdext(common.get_mpz_t(), x.get_mpz_t(), y.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t());
        const Bezout result = extended_gcd(workspace, digits_of(a), digits_of(b));
        ASSERT_TRUE(equals(result.gcd, common));
        ASSERT_EQ(number_of(result.x) * (result.x_is_negative ? -1 : 1), x) << a << " " << b;
        ASSERT_EQ(number_of(result.y) * (result.x_is_negative ? 1 : -1), y) << a << " " << b;
        if (digits_of(a).size() > 1 || digits_of(b).size() > 1) return;
        const WordBezout words = extended_gcd(low_digit(a), low_digit(b));
        ASSERT_TRUE(number_of(words.gcd) == common && number_of(words.x) == x && number_of(words.y) == y)
            << a << " " << b;
    };
    for (int a = 0; a < 20; ++a) {
        for (int b = 0; b < 20; ++b) {
            for (const std::size_t size : {1, 3, 9}) {
                const Number common = size == 1 ? 1 : operands.make(size);
                ASSERT_NO_FATAL_FAILURE(check(a * common, b * common));
            }
        }
    }
    for (std::size_t bits = 0; bits < 100 * 100; bits += 3) {
        const auto make = [&](std::size_t length) -> Number { return operands.make_random(2) >> (28 + length); };
        ASSERT_NO_FATAL_FAILURE(check(make(bits / 100), make(bits % 100)));
    }
    for (const std::size_t size : sizes(GetParam().eager ? 100 : 810)) {
        for (std::size_t trial = 0; trial < trials(size) / 2; ++trial) {
            const Number a = operands.make(size), b = operands.make(operands.below(size + 1));
            const Number common = operands.make(1 + operands.below(3));
            ASSERT_NO_FATAL_FAILURE(check(operands.make_random(size), operands.make_random(size)));
            ASSERT_NO_FATAL_FAILURE(trial % 2 == 0 ? check(a, b) : check(b, a));
            ASSERT_NO_FATAL_FAILURE(check(b * common, a * common));
        }
    }
}

TEST_P(NumberTheory, Roots) {
    const auto check = [&](const Number& a, std::uint64_t degree) {
        Number expected;
        const bool exact = mpz_root(expected.get_mpz_t(), a.get_mpz_t(), degree) != 0;
        const Root found = root(workspace, digits_of(a), degree);
        ASSERT_TRUE(equals(found.value, expected)) << a << " " << degree;
        ASSERT_EQ(found.exact, exact) << a << " " << degree;
        ASSERT_EQ(is_square(workspace, digits_of(a)), mpz_perfect_square_p(a.get_mpz_t()) != 0) << a;
    };
    const auto check_around_power = [&](const Number& base, std::uint64_t degree) {
        const Number power = raised(base, degree);
        for (const int step : {-1, 0, 1}) ASSERT_NO_FATAL_FAILURE(check(power + step, degree));
    };
    for (int a = 0; a < 300; ++a) {
        for (std::uint64_t degree = 1; degree < 11; ++degree) ASSERT_NO_FATAL_FAILURE(check(a, degree));
    }
    for (std::size_t bits = 1; bits < 140; ++bits) {
        for (const std::uint64_t degree : {2, 3, 4, 7, 64, 101}) {
            const Number unit = Number(1) << bits;
            for (const Number& base : {unit, Number(unit - 1), Number(unit + operands.make_random(3) % unit)})
                ASSERT_NO_FATAL_FAILURE(check_around_power(base, degree));
        }
    }
    for (const std::size_t size : sizes(500)) {
        for (const std::uint64_t degree : {2, 3, 5})
            ASSERT_NO_FATAL_FAILURE(check_around_power(operands.make(size), degree));
        for (std::size_t trial = 0; trial < trials(size); ++trial)
            ASSERT_NO_FATAL_FAILURE(check(operands.make(size), 2 + operands.below(trial % 2 == 0 ? 9 : 70 * size)));
    }
    check_around_power(operands.make_random(1500), 2);
    check_around_power(3, 100'003);
    check_around_power(operands.make_random(longest_unpolled / 2 + 9), 2);
}

// The extreme remainders, under roots of extreme digits, make each step's guess too large or too long for a digit.
TEST_P(NumberTheory, SquareRootsDigitByDigit) {
    for (std::size_t size = 1; size < 130; ++size) {
        for (std::size_t trial = 0; trial < 2 * trials(size); ++trial) {
            const Number base = operands.make(size);
            for (const Number& rest : {Number(0), Number(2 * base), Number(operands.make(size) % base)}) {
                const Number a = base * base + rest;
                const Root found = checked_square_root(workspace, digits_of(a));
                ASSERT_TRUE(equals(found.value, base)) << a;
                ASSERT_EQ(found.exact, rest == 0) << a;
                ASSERT_TRUE(equals(square_root(workspace, digits_of(a)), base)) << a;
            }
        }
    }
}

TEST_P(NumberTheory, FibonacciNumbersAndPrimorials) {
    Number expected;
    for (std::uint64_t n = 0; n < 200'000; n += n < 1100 ? 1 : 1 + operands.below(n / 4)) {
        mpz_fib_ui(expected.get_mpz_t(), n);
        ASSERT_TRUE(equals(fibonacci(workspace, n), expected)) << n;
        mpz_primorial_ui(expected.get_mpz_t(), n);
        ASSERT_TRUE(equals(primorial(workspace, n), expected)) << n;
    }
    expected = 1;
    for (std::uint32_t n = 1; n < 1100; ++n) {
        expected = lcm(expected, n);
        ASSERT_TRUE(equals(lcm_up_to(workspace, n), expected)) << n;
    }
}

TEST(Primality, EachTestIsFooledByItsKnownPseudoprimesAlone) {
    CountingWorkspace workspace;
    std::vector<Digit> strong, lucas;
    for (Digit n = 3; n < 60'000; n += 2) {
        const bool prime = gmp_finds_prime(number_of(n));
        if (passes_strong_test(workspace, {&n, 1}) != prime) strong.push_back(n);
        if (passes_lucas_test(workspace, {&n, 1}) != prime) lucas.push_back(n);
    }
    EXPECT_EQ(strong, (std::vector<Digit>{2047, 3277, 4033, 4681, 8321, 15841, 29341, 42799, 49141, 52633}));
    EXPECT_EQ(lucas, (std::vector<Digit>{5459, 5777, 10877, 16109, 18971, 22499, 24569, 25199, 40309, 58519}));
}

TEST(Primality, SmallNumbers) {
    CountingWorkspace workspace;
    for (Digit n = 0; n < 120'000; ++n)
        ASSERT_EQ(is_prime(workspace, trimmed({&n, 1})), gmp_finds_prime(number_of(n))) << n;
}

TEST_P(NumberTheory, StrongPseudoprimesAreComposite) {
    // The squares of Wieferich's primes, the least that fool many bases, and composite Fermat and Mersenne numbers.
    std::vector<Number> pseudoprimes = {1093 * 1093, 3511 * 3511, Number("3825123056546413051"),
                                        Number("318665857834031151167461"), Number("3317044064679887385961981")};
    for (const int bits : {32, 64, 128, 256, 1024}) pseudoprimes.emplace_back((Number(1) << bits) + 1);
    for (const int bits : {59, 67, 101, 137, 257, 1277}) pseudoprimes.emplace_back((Number(1) << bits) - 1);
    for (const Number& n : pseudoprimes) {
        EXPECT_TRUE(passes_strong_test(workspace, digits_of(n))) << n;
        EXPECT_FALSE(passes_lucas_test(workspace, digits_of(n))) << n;
        EXPECT_FALSE(is_prime(workspace, digits_of(n))) << n;
    }
}

TEST_P(NumberTheory, Primes) {
    const auto check = [&](const Number& n) {
        const Number prime = prime_after(n);
        ASSERT_TRUE(equals(next_prime(workspace, digits_of(n)), prime)) << n;
        ASSERT_TRUE(is_prime(workspace, digits_of(prime))) << prime;
        ASSERT_EQ(is_prime(workspace, digits_of(n)), gmp_finds_prime(n)) << n;
    };
    for (int n = 0; n < 130; ++n) {
        for (const Number& start : {Number(0), Number((Number(1) << 64) - 100), Number((Number(1) << 128) - 200)})
            ASSERT_NO_FATAL_FAILURE(check(start + n));
    }
    for (std::size_t size = 1; size < 12; ++size) {
        for (std::size_t trial = 0; trial <= 100 / (size * size * size); ++trial)
            ASSERT_NO_FATAL_FAILURE(check(operands.make(size)));
    }
    check(Number("18361375334787046697"));
    // Among this many primes, some gaps are wider than the sieve's window.
    std::size_t wide_gaps = 0;
    for (Number prime = Number(1) << 95; wide_gaps < 2;) {
        const Number next = prime_after(prime);
        if (next - prime > 2 * 192) {
            ++wide_gaps;
            ASSERT_NO_FATAL_FAILURE(check(prime));
        }
        prime = next;
    }
    for (const int bits : {127, 521, 1279}) EXPECT_TRUE(is_prime(workspace, digits_of((Number(1) << bits) - 1)));
}

TEST(Primality, PrimesOnBothSidesOfMontgomerysLimit) {
    CountingWorkspace workspace;
    Kernels kernels = default_kernels();
    workspace.use_kernels(kernels);
    const Number prime = (Number(1) << 2203) - 1, composite = prime * 1'000'003;
    for (const std::size_t threshold : {17, 18}) {
        kernels.thresholds.recursive_division = threshold;
        EXPECT_TRUE(is_prime(workspace, digits_of(prime)));
        EXPECT_FALSE(is_prime(workspace, digits_of(composite)));
    }
}

TEST_P(NumberTheory, Factors) {
    const auto check = [&](const Factorisation& expected) {
        Number n = 1;
        for (const auto& [prime, exponent] : expected) n *= raised(prime, exponent);
        ASSERT_EQ(factors_of(workspace, n), expected);
    };
    const auto prime_of = [&](std::size_t bits) { return prime_after(operands.make_random(9) % (Number(1) << bits)); };
    check({});
    check({{2, 1000}, {3, 5000}, {1021, 77}, {1031, 30}});
    check({{1031, 1}, {1033, 1}});
    check({{prime_of(200), 6}});
    check({{prime_of(30), 2}, {prime_of(31), 3}, {prime_of(80), 2}});
    check({{prime_of(36), 1}, {prime_of(560), 1}});
    for (std::size_t trial = 0; trial < 60; ++trial) {
        Factorisation factors;
        for (std::size_t count = operands.below(5); count > 0; --count)
            factors[prime_of(1 + operands.below(32))] += 1 + operands.below(4) / 3;
        factors[prime_of(1 + operands.below(trial % 2 == 0 ? 33 : 130))] += 1;
        ASSERT_NO_FATAL_FAILURE(check(factors));
    }
}

TEST(Factoring, EverySmallNumber) {
    CountingWorkspace workspace;
    for (const Digit start : {Digit{1}, Digit{1031 * 1031 - 1000}, digit_max - 2000}) {
        for (Number n = number_of(start); n < number_of(start) + (start > UINT32_MAX ? 200 : 3000); ++n) {
            Number whole = 1;
            for (const auto& [prime, exponent] : factors_of(workspace, n)) {
                ASSERT_TRUE(gmp_finds_prime(prime)) << n;
                whole *= raised(prime, exponent);
            }
            ASSERT_EQ(whole, n);
        }
    }
}

// A fault in the second stage would only slow the search, so this counts curves: about 15 a factor, or 40 without it.
TEST(Factoring, CurvesSucceedAsOftenAsTheyShould) {
    CountingWorkspace workspace;
    const Number cofactor = prime_after(Number(1) << 100);
    Number prime = raised(10, 12);
    std::size_t curves = 0;
    for (int trial = 0; trial < 20; ++trial) {
        prime = prime_after(prime);
        std::size_t effort = 0;
        ASSERT_TRUE(equals(find_divisor_on_curves(workspace, digits_of(prime * cofactor), effort), prime));
        curves += effort;
    }
    EXPECT_LT(curves, 20 * 18);
}

TEST(Factoring, CurvesSeparateFactorsThatAppearTogether) {
    CountingWorkspace workspace;
    const Number p = prime_after(Number(1) << 32), q = prime_after(p);
    std::size_t effort = 200;
    const Number divisor = number_of(find_divisor_on_curves(workspace, digits_of(p * q), effort));
    EXPECT_TRUE(divisor == p || divisor == q);
}

TEST_P(NumberTheory, StopsCleanlyWhenInterruptedOrOutOfMemory) {
    const Number a = operands.make_random(900), b = operands.make_random(900) | 1, prime = (Number(1) << 521) - 1;
    const Number semiprime = prime_after(raised(10, 11)) * prime_after(raised(10, 30)), cube = raised(a, 3);
    const Number before_prime = prime - 99;
    const std::function<void()> operations[] = {
        [&] { is_prime(workspace, digits_of(prime)); },
        [&] { next_prime(workspace, digits_of(before_prime)); },
        [&] { factors_of(workspace, semiprime); },
        [&] { root(workspace, digits_of(cube), 3); },
        [&] { jacobi(workspace, digits_of(a), digits_of(b)); },
        [&] { extended_gcd(workspace, digits_of(a), digits_of(b)); },
        [&] { fibonacci(workspace, 200'000); },
        [&] { primorial(workspace, 20'000); },
    };
    for (const auto& operation : operations) {
        for (std::size_t* budget : {&workspace.polls_left, &workspace.allocations_left}) {
            *budget = SIZE_MAX;
            operation();
            const std::size_t used = SIZE_MAX - *budget;
            ASSERT_GT(used, 0) << &operation - operations;
            for (std::size_t allowed = 0; allowed < used; allowed += 1 + used / 4) {
                workspace.release_caches();
                *budget = allowed;
                EXPECT_ANY_THROW(operation());
            }
            *budget = SIZE_MAX;
        }
    }
}

}  // namespace
}  // namespace longhand::bignum
