#include "objects/bignum/combinatorics.hpp"

#include "objects/bignum/divide.hpp"
#include "objects/bignum/linear.hpp"
#include "objects/bignum/primes/sieve.hpp"
#include "objects/bignum/product_tree.hpp"

namespace longhand::bignum {
namespace {

// Up to here, multiplying the factors as they are beats a sieve.
constexpr std::uint64_t smallest_sieved = 400;
// In digits. A shorter product needs no tree.
constexpr std::uint64_t longest_plain_product = 48;

// Collects factors, as many to a digit as will fit.
class Factors {
public:
    explicit Factors(Workspace& workspace) : packed_(Natural::with_size(workspace, longest_plain_product)) {
        packed_.resize(0);
    }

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

// n (n - 1) ... with `count` factors, of which `per_digit` always fit a digit.
Natural multiply_falling(Workspace& workspace, Digit n, std::uint64_t count, std::uint64_t per_digit) {
    Natural result = Natural::with_size(workspace, count / per_digit + 2);
    Digit* const digits = result.data();
    digits[0] = 1;
    std::size_t size = 1;
    while (count > 0) {
        Digit factor = 1;
        std::uint64_t left = std::min(count, per_digit);
        for (count -= left; left >= 2; left -= 2, n -= 2) factor *= n * (n - 1);
        if (left != 0) factor *= n--;
        digits[size] = workspace.kernels().multiply_digit(digits, digits, size, factor);
        size += digits[size] != 0;
    }
    result.resize(size);
    return result;
}

// Legendre's formula for the exponent of a prime in n!.
std::uint64_t multiplicity(std::uint64_t n, std::uint64_t prime) {
    std::uint64_t count = 0;
    while (n >= prime) count += n /= prime;
    return count;
}

// Kummer's theorem: a prime divides C(n, k) once for each borrow in n - k, worked in that base.
Digit prime_power_in_combinations(std::uint64_t n, std::uint64_t k, Digit prime) {
    if (prime > n / 2) return prime > std::max(k, n - k) ? prime : 1;
    Digit power = 1;
    for (bool borrows = false; n >= prime; n /= prime, k /= prime) {
        borrows = n % prime < k % prime + borrows;
        power *= 1 + borrows * (prime - 1);
    }
    return power;
}

// Below this n, C(n, k) fits two digits, so it can be worked out modulo B^2. There an odd number has an inverse.
constexpr unsigned tabled_rows = 128;

struct OddFactorial {
    DoubleDigit value = 1;  // n! without its factors of two
    DoubleDigit inverse = 1;
};

constexpr auto odd_factorials = [] {
    std::array<OddFactorial, tabled_rows> table{};
    for (unsigned n = 1; n < tabled_rows; ++n) {
        const DoubleDigit value = table[n - 1].value * (n >> std::countr_zero(n));
        const DoubleDigit rough = inverse_modulo_radix(low_half(value));
        table[n] = {value, rough * (2 - value * rough)};
    }
    return table;
}();

Natural combinations_from_table(Workspace& workspace, Digit n, Digit k) {
    const int twos = std::popcount(k) + std::popcount(n - k) - std::popcount(n);
    const DoubleDigit count = odd_factorials[n].value * odd_factorials[k].inverse * odd_factorials[n - k].inverse
                              << twos;
    const Digit digits[] = {low_half(count), high_half(count)};
    return {workspace, digits};
}

}  // namespace

// The powers of all the primes share their squarings. A prime's exponent is at most n / (prime - 1).
Natural factorial(Workspace& workspace, std::uint64_t n) {
    if (n < smallest_sieved) return permutations(workspace, trimmed({&n, 1}), n);
    const OddPrimes primes(workspace, n);
    Natural result(workspace, one);
    for (std::uint64_t bit = std::bit_floor(n / 2); bit != 0; bit /= 2) {
        Factors factors(workspace);
        primes.for_each_up_to(n / bit + 1, [&](std::uint64_t prime) {
            if ((multiplicity(n, prime) & bit) != 0) factors.add(prime);
            return true;
        });
        result = product(workspace, product(workspace, result, result), std::move(factors).multiply());
    }
    return shifted_left(workspace, result, multiplicity(n, 2));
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
    if (k == 0) return {workspace, one};
    if (n.size() == 1) {
        const std::uint64_t per_digit = digit_bits / std::bit_width(n[0]);
        if (k <= per_digit * longest_plain_product) return multiply_falling(workspace, n[0], k, per_digit);
        Factors factors(workspace);
        for (std::uint64_t i = 0; i < k; ++i) factors.add(n[0] - i);
        return std::move(factors).multiply();
    }
    if (k == 1) return {workspace, n};
    workspace.poll();
    const Digit half = k / 2;
    return product(workspace, permutations(workspace, n, half),
                   permutations(workspace, Natural(workspace, n) -= {&half, 1}, k - half));
}

Natural combinations(Workspace& workspace, ConstDigits n, std::uint64_t k) {
    constexpr std::uint64_t fewest_sieved = 25;
    constexpr std::uint64_t sparsest_sieved = 32;  // A sieve takes time in proportion to n, however small k is.
    if (n.size() == 1 && n[0] < tabled_rows) return combinations_from_table(workspace, n[0], k);
    if (n.size() != 1 || k < fewest_sieved || k < n[0] / sparsest_sieved) {
        return quotient(workspace, permutations(workspace, n, k), factorial(workspace, k));
    }
    Factors factors(workspace);
    factors.add(prime_power_in_combinations(n[0], k, 2));
    for_each_odd_prime(workspace, n[0], [&](Digit prime) {
        factors.add(prime_power_in_combinations(n[0], k, prime));
        return true;
    });
    return std::move(factors).multiply();
}

}  // namespace longhand::bignum
