// Everything that is built on products.
#include <functional>

#include "objects/bignum/combinatorics.hpp"
#include "objects/bignum/divisor.hpp"
#include "objects/bignum/gcd.hpp"
#include "objects/bignum/numerals.hpp"
#include "objects/bignum/power.hpp"
#include "tests/bignum/support.hpp"

namespace longhand::bignum {
namespace {

LONGHAND_ARITHMETIC_SUITE(Algorithms);

// Calls one of GMP's functions that writes its result to the first parameter.
template <class Function, class... Values>
Number oracle(Function function, const Values&... values) {
    const auto pass = [](const auto& value) {
        if constexpr (requires { value.get_mpz_t(); }) {
            return value.get_mpz_t();
        } else {
            return value;
        }
    };
    Number result;
    function(result.get_mpz_t(), pass(values)...);
    return result;
}

TEST_P(Algorithms, Division) {
    for (const std::size_t size : sizes(13000)) {
        for (std::size_t trial = 0; trial < trials(size); ++trial) {
            const Number b = operands.make(size);
            for (const std::size_t length :
                 {operands.below(4), operands.below(size), size, operands.below(4 * size + 200)}) {
                // The smallest and largest remainders are the ones that an estimate gets wrong.
                const Number rests[] = {0, b - 1, operands.make(size) % b};
                const Number& rest = rests[operands.below(3)];
                const Number whole = operands.make(length), a = whole * b + rest;
                const Division both = divide(workspace, digits_of(a), digits_of(b));
                ASSERT_TRUE(equals(both.quotient, whole) && equals(both.remainder, rest)) << length << ", " << size;
                ASSERT_TRUE(equals(quotient(workspace, digits_of(a), digits_of(b)), whole)) << length << ", " << size;
                ASSERT_TRUE(equals(remainder(workspace, digits_of(a), digits_of(b)), rest)) << length << ", " << size;
            }
        }
    }
}

TEST_P(Algorithms, PreparedDivisor) {
    for (const std::size_t size : sizes(3000)) {
        const Number b = operands.make(size);
        const Divisor divisor(workspace, digits_of(b), size + 1, 100);
        for (std::size_t trial = 0; trial < trials(size); ++trial) {
            const Number a = operands.make(size + operands.below(3 * size));
            std::vector<Digit> whole(digits_of(a).size() - size + 1), rest(size);
            divisor.divide(workspace, whole.data(), rest.data(), digits_of(a));
            ASSERT_TRUE(equals(trimmed(whole), a / b) && equals(trimmed(rest), a % b)) << size;
        }
    }
}

TEST_P(Algorithms, GcdAndInverse) {
    const auto check = [&](const Number& a, const Number& b) {
        const Number common = oracle(mpz_gcd, a, b);
        ASSERT_TRUE(equals(gcd(workspace, digits_of(a), digits_of(b)), common));
        if (b <= 1) return;
        const Number residue = a % b;
        const std::optional<Natural> inverse = modular_inverse(workspace, digits_of(residue), digits_of(b));
        ASSERT_EQ(inverse.has_value(), common == 1);
        ASSERT_TRUE(!inverse || equals(*inverse, oracle(mpz_invert, a, b)));
    };
    for (const std::size_t size : sizes(2500)) {
        SCOPED_TRACE(size);
        // Neighbouring Fibonacci numbers take the most steps.
        check(oracle(mpz_fib_ui, 92 * size), oracle(mpz_fib_ui, 92 * size + 1));
        for (std::size_t trial = 0; trial < trials(size); ++trial) {
            const Number a = operands.make(size), common = operands.make(1 + operands.below(size));
            check(a, operands.make(size));
            check(a, a + operands.make(operands.below(size)));
            check(a * common, operands.make(operands.below(size + 1)) * common);
            if (HasFailure()) return;
        }
    }
}

TEST_P(Algorithms, SquareRoot) {
    for (const std::size_t size : sizes(13000)) {
        for (std::size_t trial = 0; trial < trials(size); ++trial) {
            const Number root = operands.make(size) >> operands.below(digit_bits), square = root * root;
            for (const Number& a :
                 std::initializer_list<Number>{square, abs(square - 1), square + 2 * root, operands.make(size)}) {
                ASSERT_TRUE(equals(square_root(workspace, digits_of(a)), oracle(mpz_sqrt, a))) << size;
            }
        }
    }
}

TEST_P(Algorithms, Powers) {
    for (int trial = 0; trial < 300; ++trial) {
        const Number base = operands.make(operands.below(5));
        const std::uint64_t exponent = operands.below(300);
        ASSERT_TRUE(equals(power(workspace, digits_of(base), exponent), oracle(mpz_pow_ui, base, exponent)));
    }
    for (const std::size_t size : sizes(1300)) {
        for (std::size_t trial = 0; trial < trials(size); ++trial) {
            const Number modulus = (operands.make(size) | 2) ^ number_of(operands.below(2)),
                         base = operands.make(size) % modulus;
            const Number exponent = operands.make(operands.below(size < 8 ? 40 : size < 100 ? 4 : 2));
            ASSERT_TRUE(equals(power_modulo(workspace, digits_of(base), digits_of(exponent), digits_of(modulus)),
                               oracle(mpz_powm, base, exponent, modulus)))
                << size;
        }
    }
}

// Limbs of 48 bits are signed, so the extremes are runs of the middle value. Powers of a factor vanish altogether.
TEST_P(Algorithms, PowersWithExtremeLimbs) {
    for (const std::size_t edge : {12 * 48, 25 * 64, 36 * 48, 42 * 48, 46 * 48, 48 * 48, 130 * 48, 448 * 48}) {
        for (const std::size_t bits : {edge - 3, edge - 2, edge - 1, edge, edge + 1}) {
            const Number top = Number(1) << (bits - 1), halves = ((Number(1) << 48 * 520) / ((Number(1) << 48) - 1))
                                                                 << 47;
            const Number factor = (operands.make_random(400) % (top >> bits / 2)) | 1;
            for (const Number& modulus : std::initializer_list<Number>{2 * top - 1, top + 1, (halves % top) | top | 1,
                                                                       (~halves & (top - 1)) | top, factor * factor}) {
                // The last base is the one whose Montgomery form is extreme.
                const Number radix = Number(1) << (bits + 97) / 96 * 96;
                for (const Number& base : std::initializer_list<Number>{
                         0, factor, modulus - 1, halves % top * oracle(mpz_invert, radix, modulus) % modulus}) {
                    const Number exponent =
                        (1 << (14 + operands.below(3))) + static_cast<unsigned>(operands.below(999));
                    ASSERT_TRUE(
                        equals(power_modulo(workspace, digits_of(base), digits_of(exponent), digits_of(modulus)),
                               oracle(mpz_powm, base, exponent, modulus)))
                        << bits;
                }
            }
        }
    }
}

// Each part of an even modulus has its own method, and so has a base with factors of two.
TEST_P(Algorithms, PowersModuloEvenNumbers) {
    for (const std::size_t size : sizes(GetParam().eager ? 100 : 400)) {
        for (const std::size_t twos : {std::size_t{1}, size * digit_bits, 1 + operands.below(size * digit_bits)}) {
            const Number odd = operands.below(3) == 0 ? Number(1) : operands.make(1 + operands.below(size)) | 1;
            const Number modulus = odd << twos, base = (operands.make(size) << operands.below(2)) % modulus;
            const Number exponent = operands.make(size < 8 ? 3 : 1) >> operands.below(size < 8 ? 180 : 50);
            ASSERT_TRUE(equals(power_modulo(workspace, digits_of(base), digits_of(exponent), digits_of(modulus)),
                               oracle(mpz_powm, base, exponent, modulus)))
                << size << ", " << twos;
        }
    }
}

// A fraction that is a hair too low or too high would show where a run of nines or of zeros begins.
TEST_P(Algorithms, ShortDecimalsBesidePowersOfTen) {
    for (unsigned exponent = 1; exponent < 1500; ++exponent) {
        const Number round = oracle(mpz_ui_pow_ui, 10, exponent);
        const Number part = oracle(mpz_ui_pow_ui, 10, operands.below(exponent));
        for (const Number& number : std::initializer_list<Number>{round, round - 1, round - part, round + part - 1}) {
            const std::string expected = number.get_str();
            std::string figures(expected.size(), '?');
            write_numeral(workspace, figures, digits_of(number), 10);
            ASSERT_EQ(figures, expected);
        }
    }
}

TEST_P(Algorithms, DivisionByOneDigitInPlace) {
    for (const std::size_t size : sizes(500)) {
        for (int trial = 0; trial < 40; ++trial) {
            const Number b = operands.make(1), a = trial % 2 == 0 ? operands.make(size) : operands.make(size) * b;
            Natural digits(workspace, digits_of(a));
            const Digit rest = divide_digit(workspace, digits.data(), digits, digits_of(b)[0]);
            ASSERT_TRUE(equals(trimmed(digits), a / b) && number_of(rest) == a % b) << a << " / " << b;
        }
    }
}

TEST_P(Algorithms, Numerals) {
    for (const std::size_t size : sizes(30000)) {
        for (std::size_t trial = 0; trial < trials(size); ++trial) {
            const unsigned base = trial % 2 == 0 ? 10 : 2 + operands.below(largest_base - 1);
            const Number round = oracle(mpz_ui_pow_ui, base, size * 12 + trial);
            const Number choices[] = {operands.make(size), operands.make(size), round, round - 1,
                                      round + operands.make(size / 8)};
            const Number& number = choices[operands.below(std::size(choices))];
            const std::string expected = number.get_str(static_cast<int>(base));
            std::string figures(numeral_size_bound(digits_of(number), base), '?');
            ASSERT_LE(figures.size() - expected.size(), 2);
            write_numeral(workspace, figures, digits_of(number), base);
            ASSERT_TRUE(figures == std::string(figures.size() - expected.size(), '0') + expected)
                << size << " in base " << base;
            ASSERT_TRUE(equals(read_numeral(workspace, figures, base), number)) << size << " in base " << base;
        }
    }
}

TEST_P(Algorithms, Combinatorics) {
    for (std::uint64_t n = 0; n < 60000; n += 1 + n / 450 * operands.below(n / 50 + 1)) {
        ASSERT_TRUE(equals(factorial(workspace, n), oracle(mpz_fac_ui, n))) << n;
        const Number total = n < 300 && n % 3 == 0 ? operands.make(1 + n % 4) + number_of(n) : number_of(n);
        const std::uint64_t k = operands.below(n + 1) >> operands.below(7);
        const Number ways = oracle(mpz_bin_ui, total, k);
        ASSERT_TRUE(equals(combinations(workspace, digits_of(total), k), ways)) << n << ", " << k;
        ASSERT_TRUE(equals(permutations(workspace, digits_of(total), k), ways * oracle(mpz_fac_ui, k)))
            << n << ", " << k;
    }
}

TEST_P(Algorithms, PascalsTrianglePastItsTable) {
    for (std::uint64_t n = 0; n < 135; ++n) {
        for (std::uint64_t k = 0; k <= n; ++k)
            ASSERT_TRUE(equals(combinations(workspace, trimmed({&n, 1}), k), oracle(mpz_bin_uiui, n, k)))
                << n << ", " << k;
    }
}

TEST_P(Algorithms, LopsidedOperandsStillPoll) {
    const Number a = operands.make_random(5 * longest_unpolled + 7);
    for (const std::size_t size : {2, 3, 9, 12, 26, 50}) {
        const Number b = operands.make_random(size);
        workspace.polls_left = SIZE_MAX;
        ASSERT_TRUE(equals(product(workspace, digits_of(a), digits_of(b)), a * b)) << size;
        EXPECT_GE(SIZE_MAX - std::exchange(workspace.polls_left, SIZE_MAX), 5) << size;
        ASSERT_TRUE(equals(quotient(workspace, digits_of(a), digits_of(b)), a / b)) << size;
        EXPECT_GE(SIZE_MAX - workspace.polls_left, 5) << size;
    }
}

// The fixture then checks that every byte came back.
TEST_P(Algorithms, StopCleanlyWhenInterruptedOrOutOfMemory) {
    const Number a = operands.make(14000) + oracle(mpz_fib_ui, 1200000), b = oracle(mpz_ui_pow_ui, 7, 150000);
    const Number modulus = oracle(mpz_ui_pow_ui, 3, 8000), exponent = oracle(mpz_fib_ui, 200);
    std::string text = a.get_str();
    const std::function<void()> operations[] = {
        [&] { product(workspace, digits_of(a), digits_of(b)); },
        [&] { divide(workspace, digits_of(a), digits_of(b)); },
        [&] { square_root(workspace, digits_of(a)); },
        [&] { gcd(workspace, digits_of(a).last(900), digits_of(b).first(900)); },
        [&] { power_modulo(workspace, digits_of(exponent), digits_of(exponent), digits_of(modulus)); },
        [&] { factorial(workspace, 50000); },
        [&] { read_numeral(workspace, text, 10); },
        [&] { write_numeral(workspace, text, digits_of(a), 10); },
    };
    for (const auto& operation : operations) {
        for (std::size_t* budget : {&workspace.polls_left, &workspace.allocations_left}) {
            *budget = SIZE_MAX;
            operation();
            const std::size_t used = SIZE_MAX - *budget;
            ASSERT_GT(used, 0);
            for (std::size_t allowed = 0; allowed < used; allowed += 1 + used / 8) {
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
