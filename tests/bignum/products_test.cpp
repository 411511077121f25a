// The kernels, the classical algorithms and every method of multiplication.
#include <cfenv>

#include "objects/bignum/classical.hpp"
#include "objects/bignum/multiply.hpp"
#include "objects/bignum/natural.hpp"
#include "objects/bignum/power.hpp"
#include "objects/bignum/transform.hpp"
#include "tests/bignum/support.hpp"

namespace longhand::bignum {
namespace {

LONGHAND_ARITHMETIC_SUITE(Products);

TEST_P(Products, LinearKernelsAtEveryAlignment) {
    constexpr Digit fence = 0x5555555555555555;
    for (const std::size_t size : sizes(300)) {
        for (std::size_t offset = 1; offset <= 16; ++offset) {
            SCOPED_TRACE(size);
            const Number a = operands.make(size), b = operands.make(size);
            const Digit factor = digits_of(operands.make(1))[0];
            const unsigned bits = 1 + operands.below(digit_bits - 1);
            std::vector<Digit> ours(size + 32, fence);
            std::ranges::copy(digits_of(b), &ours[offset]);
            std::vector<Digit> theirs = ours;
            Digit *const x = &ours[offset], *const y = &theirs[offset];
            const Digit* const source = digits_of(a).data();
            const auto same = [&](Digit our_carry, Digit their_carry) {
                return our_carry == their_carry && ours == theirs;
            };
            ASSERT_TRUE(same(kernels.add(x, x, source, size), mpn_add_n(y, y, source, size)));
            ASSERT_TRUE(same(kernels.subtract(x, x, source, size), mpn_sub_n(y, y, source, size)));
            ASSERT_TRUE(same(kernels.add_product(x, source, size, factor), mpn_addmul_1(y, source, size, factor)));
            ASSERT_TRUE(same(kernels.subtract_product(x, source, size, factor), mpn_submul_1(y, source, size, factor)));
            ASSERT_TRUE(same(kernels.multiply_digit(x, x, size, factor), mpn_mul_1(y, y, size, factor)));
            ASSERT_TRUE(same(kernels.shift_left(x, x, size, bits), mpn_lshift(y, y, size, bits)));
            ASSERT_TRUE(same(kernels.shift_right(x, x, size, bits), mpn_rshift(y, y, size, bits)));
        }
    }
}

TEST_P(Products, BalancedUnbalancedAndSquare) {
    for (const std::size_t size : sizes(40000)) {
        for (std::size_t trial = 0; trial < trials(size); ++trial) {
            const Number a = operands.make(size);
            ASSERT_TRUE(equals(product(workspace, digits_of(a), digits_of(a)), a * a)) << size;
            for (const std::size_t other :
                 {size, 1 + operands.below(size), size + operands.below(std::min<std::size_t>(30 * size, 50000))}) {
                const Number b = operands.make(other);
                ASSERT_TRUE(equals(product(workspace, digits_of(a), digits_of(b)), a * b)) << size << " by " << other;
            }
        }
    }
}

// Only transforms this long pass over their top levels in polled runs.
TEST(HugeProducts, AgreeWithGmp) {
    CountingWorkspace workspace;
    Operands operands;
    const Number a = operands.make_random(1'300'000), b = operands.make_random(1'200'000);
    EXPECT_TRUE(equals(product(workspace, digits_of(a), digits_of(b)), a * b));
}

TEST_P(Products, AroundTheCapacityOfEveryPlan) {
    for (TransformPlan plan = plan_transform(workspace, 1); plan.digits() < 20000;
         plan = plan_transform(workspace, plan.digits() + 1)) {
        for (const std::size_t excess : {0, 1, 2, 3, 4, 5, 40}) {
            const Number a = operands.make(plan.digits() / 2 + excess), b = operands.make(plan.digits() / 2);
            std::vector<Digit> result(plan.digits() + excess);
            multiply_by_transform(workspace, result.data(), digits_of(a), digits_of(b));
            ASSERT_TRUE(equals(trimmed(result), a * b)) << plan.digits() << " + " << excess;
        }
    }
}

// When both operands fill the transform with ones, every coefficient of the cyclic product is as large as one can be.
TEST_P(Products, WorstCaseCoefficients) {
    for (unsigned primes = fewest_primes; primes <= most_primes; ++primes) {
        for (unsigned log_length = shortest_log_length; log_length <= (GetParam().eager ? 12 : 18); ++log_length) {
            const TransformPlan plan{primes, log_length};
            std::vector<Digit> minus_one(plan.digits(), digit_max);
            minus_one[0] -= 1;
            std::vector<Digit> result(plan.digits() + TransformedFactor::overhang);
            TransformedFactor(workspace, plan, minus_one).multiply_wrapped(workspace, result.data(), minus_one);
            ASSERT_TRUE(equals(trimmed({result.data(), plan.digits()}), 1)) << primes << " primes, 2^" << log_length;
        }
    }
}

// Low digits of all ones or all zeros are the ones whose carry matters.
TEST_P(Products, WithoutTheirLowDigits) {
    for (const std::size_t threads : {1, 2}) {
        workspace.allow_threads(threads);
        for (const std::size_t size : {100, 333, 700, 2100}) {
            for (int trial = 0; trial < 20; ++trial) {
                const Number a = operands.make(size), b = operands.make(1 + operands.below(size - 1));
                const std::size_t unwanted = operands.below(2 * size);
                std::vector<Digit> result(2 * size);
                TransformedFactor(workspace, plan_transform(workspace, 2 * size), digits_of(a))
                    .multiply(workspace, result, digits_of(b), unwanted);
                const Number excess = number_of(high_digits(result, unwanted)) - (a * b >> unwanted * digit_bits);
                ASSERT_TRUE(excess == 0 || excess == 1) << size << " without " << unwanted;
            }
        }
    }
}

TEST(TransformPlans, KeepCoefficientsBelowTheProductOfThePrimes) {
    Number modulus = 1;
    for (unsigned primes = 1; primes <= most_primes; ++primes) {
        const Number prime = transform_prime(primes - 1).value;
        EXPECT_NE(mpz_probab_prime_p(prime.get_mpz_t(), 30), 0);
        modulus *= prime;
        for (unsigned log_length = shortest_log_length; primes >= fewest_primes && log_length <= longest_log_length;
             ++log_length) {
            const Number largest = Number(1) << (2 * TransformPlan{primes, log_length}.bits() + log_length);
            EXPECT_TRUE(100 * largest < 51 * modulus) << primes << " primes, 2^" << log_length;
        }
    }
}

TEST(Thresholds, FollowTheCpusSignature) {
    // Zen, Zen+, Hygon's Dhyana and Alder Lake-N; then Zen 2, Zen 3, Skylake and Alder Lake.
    for (const unsigned signature : {0x800f12, 0x800f82, 0x900f01, 0xb06e0})
        EXPECT_TRUE(has_half_width_vectors(signature));
    for (const unsigned signature : {0x830f10, 0xa00f11, 0x50654, 0x90672})
        EXPECT_FALSE(has_half_width_vectors(signature));
}

// The vector kernels must notice a carry that passes through a digit, in whichever lane.
TEST_P(Products, CarriesThroughOneDigitAnywhere) {
    constexpr std::size_t size = 90;
    const Number random = operands.make_random(size), b = operands.make_random(size);
    for (std::size_t place = 0; place < size; ++place) {
        std::vector<Digit> a(digits_of(random).begin(), digits_of(random).end()), ours(size), theirs(size);
        const Digit* const other = digits_of(b).data();
        a[place] = ~other[place];
        ASSERT_EQ(kernels.add(ours.data(), a.data(), other, size), mpn_add_n(theirs.data(), a.data(), other, size));
        ASSERT_EQ(ours, theirs);
        a[place] = other[place];
        ASSERT_EQ(kernels.subtract(ours.data(), a.data(), other, size),
                  mpn_sub_n(theirs.data(), a.data(), other, size));
        ASSERT_EQ(ours, theirs);
        a[place] = 0 - inverse_modulo_radix(UINT32_MAX);
        ASSERT_EQ(kernels.multiply_digit(ours.data(), a.data(), size, UINT32_MAX),
                  mpn_mul_1(theirs.data(), a.data(), size, UINT32_MAX));
        ASSERT_EQ(ours, theirs);
    }
}

TEST_P(Products, UnderTheHostsRoundingMode) {
    const Number a = operands.make(7000), b = operands.make(7000);
    const Number base = operands.make_random(39), exponent = 1'000'003, modulus = operands.make_random(40) | 1;
    Number power;
    mpz_powm(power.get_mpz_t(), base.get_mpz_t(), exponent.get_mpz_t(), modulus.get_mpz_t());
    for (const int mode : {FE_UPWARD, FE_TOWARDZERO}) {
        std::fesetround(mode);
        const Natural result = product(workspace, digits_of(a), digits_of(b));
        const Natural residue = power_modulo(workspace, digits_of(base), digits_of(exponent), digits_of(modulus));
        EXPECT_EQ(std::fegetround(), mode);
        std::fesetround(FE_TONEAREST);
        EXPECT_TRUE(equals(result, a * b));
        EXPECT_TRUE(equals(residue, power));
    }
}

TEST(Classical, AgreesWithGmpInEveryRadix) {
    Operands operands;
    for (const Digit base : {Digit{2}, Digit{10}, Digit{1000}, Digit{1} << 15, Digit{1} << 30, digit_max}) {
        const classical::CountingRadix radix(base);
        const auto make = [&](std::size_t size) {
            std::vector<Digit> digits(size);
            for (Digit& digit : digits)
                digit = operands.below(2) == 0 ? operands.below(base) : operands.below(2) * (base - 1);
            digits.back() = std::max<Digit>(digits.back(), 1);
            return digits;
        };
        const auto value = [&](ConstDigits digits) {
            Number sum;
            for (std::size_t i = digits.size(); i-- > 0;) sum = sum * number_of(base) + number_of(digits[i]);
            return sum;
        };
        std::size_t add_backs = 0;
        for (int trial = 0; trial < 3000; ++trial) {
            const std::vector<Digit> b = make(1 + operands.below(9)), a = make(b.size() + 1 + operands.below(9));
            std::vector<Digit> sum(a.size() + 1), wide(a.size() + b.size()), square(2 * a.size());
            sum.back() = classical::add(radix, sum.data(), a, b);
            ASSERT_TRUE(value(sum) == value(a) + value(b));
            sum.back() = classical::subtract(radix, sum.data(), a, b);
            ASSERT_TRUE(value(sum) == value(a) - value(b));
            for (const std::size_t cutoff : {1, 100}) {
                classical::Operations<classical::CountingRadix>{radix, cutoff}.multiply(wide.data(), a, b);
                ASSERT_TRUE(value(wide) == value(a) * value(b));
            }
            classical::square(radix, square.data(), a);
            ASSERT_TRUE(value(square) == value(a) * value(a));
            std::vector<Digit> whole(a.size() - b.size() + 1), rest(b.size());
            classical::divide(radix, whole.data(), rest.data(), a, b,
                              [&](auto step, auto) { add_backs += step.added_back; });
            ASSERT_TRUE(value(whole) == value(a) / value(b) && value(rest) == value(a) % value(b));
        }
        EXPECT_GT(add_backs, 0) << base;
    }
}

}  // namespace
}  // namespace longhand::bignum
