#include "objects/bignum/combinatorics.hpp"

#include "objects/bignum/divide.hpp"
#include "objects/bignum/linear.hpp"
#include "objects/bignum/primes/sieve.hpp"

namespace longhand::bignum {
namespace {

// Up to here, multiplying the factors as they are beats a sieve.
constexpr std::uint64_t smallest_sieved = 400;

Natural product_of_digits(Workspace& workspace, ConstDigits factors) {
    constexpr std::size_t longest_run = 16;
    if (factors.size() > longest_run) {
        workspace.poll();
        const std::size_t half = factors.size() / 2;
        return product(workspace, product_of_digits(workspace, factors.first(half)),
                       product_of_digits(workspace, factors.subspan(half)));
    }
    Natural result = Natural::with_size(workspace, factors.size() + 1);
    Digit* const digits = result.data();
    digits[0] = 1;
    std::size_t size = 1;
    for (const Digit factor : factors) {
        digits[size] = workspace.kernels().multiply_digit(digits, digits, size, factor);
        size += digits[size] != 0;
    }
    result.resize(size);
    return result;
}

// Collects factors, as many to a digit as will fit.
class Factors {
public:
    explicit Factors(Workspace& workspace) : packed_(workspace) {}

    void add(Digit factor) {
        constexpr std::size_t polled_digits = 4096;
        Digit both = 0;
        if (!__builtin_mul_overflow(last_, factor, &both)) {
            last_ = both;
            return;
        }
        append(std::exchange(last_, factor));
        if (packed_.size() % polled_digits == 0) packed_.workspace().poll();
    }

    Natural multiply() && {
        append(last_);
        return product_of_digits(packed_.workspace(), packed_);
    }

private:
    void append(Digit digit) {
        packed_.resize(packed_.size() + 1);
        packed_.digits().back() = digit;
    }

    Natural packed_;
    Digit last_ = 1;
};

// Legendre's formula for the exponent of a prime in n!.
std::uint64_t multiplicity(std::uint64_t n, std::uint64_t prime) {
    std::uint64_t count = 0;
    while (n >= prime) count += n /= prime;
    return count;
}

// The product of prime^exponent(prime), where that is at most n / (prime - 1). All the powers share their squarings.
template <class Exponent>
Natural product_of_prime_powers(Workspace& workspace, std::uint64_t n, std::uint64_t largest_exponent,
                                Exponent exponent) {
    const OddPrimes primes(workspace, n);
    Natural result(workspace, one);
    for (std::uint64_t bit = std::bit_floor(largest_exponent); bit != 0; bit /= 2) {
        Factors factors(workspace);
        primes.for_each_up_to(n / bit + 1, [&](std::uint64_t prime) {
            if ((exponent(prime) & bit) != 0) factors.add(prime);
            return true;
        });
        result = product(workspace, product(workspace, result, result), std::move(factors).multiply());
    }
    return shifted_left(workspace, result, exponent(2));
}

}  // namespace

Natural factorial(Workspace& workspace, std::uint64_t n) {
    if (n < smallest_sieved) return permutations(workspace, trimmed({&n, 1}), n);
    return product_of_prime_powers(workspace, n, n / 2, [&](std::uint64_t prime) { return multiplicity(n, prime); });
}

Natural primorial(Workspace& workspace, std::uint64_t n) {
    Factors factors(workspace);
    if (n >= 2) factors.add(2);
    for_each_odd_prime(workspace, n, [&](Digit prime) {
        factors.add(prime);
        return true;
    });
    return std::move(factors).multiply();
}

Natural lcm_up_to(Workspace& workspace, std::uint32_t n) {
    Factors factors(workspace);
    if (n >= 2) factors.add(std::bit_floor(n));
    for_each_odd_prime(workspace, n, [&](Digit prime) {
        for (Digit power = prime; power <= n; power *= prime) factors.add(prime);
        return true;
    });
    return std::move(factors).multiply();
}

Natural permutations(Workspace& workspace, ConstDigits n, std::uint64_t k) {
    if (n.size() <= 1) {
        Factors factors(workspace);
        for (std::uint64_t i = 0; i < k; ++i) factors.add(n[0] - i);
        return std::move(factors).multiply();
    }
    if (k <= 1) return {workspace, k == 0 ? one : n};
    workspace.poll();
    const Digit half = k / 2;
    return product(workspace, permutations(workspace, n, half),
                   permutations(workspace, Natural(workspace, n) -= {&half, 1}, k - half));
}

Natural combinations(Workspace& workspace, ConstDigits n, std::uint64_t k) {
    constexpr std::uint64_t sparsest_sieved = 32;  // A sieve takes time in proportion to n, however small k is.
    if (n.size() != 1 || n[0] < smallest_sieved || k < n[0] / sparsest_sieved) {
        return quotient(workspace, permutations(workspace, n, k), factorial(workspace, k));
    }
    return product_of_prime_powers(workspace, n[0], std::bit_width(n[0]), [&](std::uint64_t prime) {
        return multiplicity(n[0], prime) - multiplicity(k, prime) - multiplicity(n[0] - k, prime);
    });
}

}  // namespace longhand::bignum
