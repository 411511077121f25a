// The transform's constants. They are computed on first use and never change.

#include "objects/bignum/transform_plan.hpp"

#include <array>

#include "objects/bignum/classical.hpp"
#include "objects/bignum/power.hpp"

namespace longhand::bignum {
namespace {

// The six largest primes below 2^49 that have roots of unity of order 2^32.
constexpr Digit primes[most_primes] = {0x1fffe00000001, 0x1fffc00000001, 0x1ffe700000001,
                                       0x1ffe100000001, 0x1ffcf00000001, 0x1ffbd00000001};

double balanced(Digit residue, Digit prime) {
    return static_cast<double>(static_cast<std::int64_t>(residue - (residue > prime / 2 ? prime : 0)));
}

void describe_prime(TransformPrime& table, Digit prime) {
    table.value = static_cast<double>(prime);
    table.reciprocal = 1 / table.value;

    Digit non_square = 2;
    while (power_modulo(non_square, prime / 2, prime) == 1) ++non_square;
    Digit roots[longest_log_length - 1];
    Digit root = power_modulo(non_square, prime >> longest_log_length, prime);
    for (unsigned t = longest_log_length - 1; t-- > 0; root = multiply_modulo(root, root, prime)) {
        roots[t] = root;
        table.roots[t] = balanced(root, prime);
    }

    Digit twiddles[group_size * chunk_groups / 2] = {1};
    for (std::size_t j = 1; j < std::size(twiddles); ++j) {
        twiddles[j] = multiply_modulo(twiddles[j - std::bit_floor(j)], roots[std::bit_width(j) - 1], prime);
    }
    for (std::size_t j = 1; j < chunk_groups; ++j)
        table.twiddles[0][j] = balanced(twiddles[j - std::bit_floor(j)], prime);
    for (std::size_t row = 1; row < group_size; ++row) {
        const std::size_t blocks = std::bit_floor(row);
        for (std::size_t group = 0; group < chunk_groups; ++group) {
            table.twiddles[row][group] = balanced(twiddles[group * blocks + row - blocks], prime);
        }
    }
}

void describe_basis(RemainderBasis& basis, unsigned count) {
    constexpr classical::WordRadix radix;
    basis.product[0] = 1;
    for (unsigned i = 0; i < count; ++i) classical::multiply_digit(radix, basis.product, basis.product, primes[i]);
    for (unsigned i = 0; i < count; ++i) {
        Digit quotient[most_primes];
        classical::divide_digit(radix, basis.cofactors[i], basis.product, primes[i]);
        const Digit residue = classical::divide_digit(radix, quotient, basis.cofactors[i], primes[i]);
        basis.inverse_cofactors[i] = balanced(power_modulo(residue, primes[i] - 2, primes[i]), primes[i]);
    }
}

struct Tables {
    Tables() {
        for (unsigned i = 0; i < most_primes; ++i) describe_prime(prime_tables[i], primes[i]);
        for (unsigned count = fewest_primes; count <= most_primes; ++count) {
            describe_basis(bases[count - fewest_primes], count);
        }
    }

    TransformPrime prime_tables[most_primes]{};
    RemainderBasis bases[most_primes - fewest_primes + 1]{};
};

const Tables& tables() {
    static const Tables instance;
    return instance;
}

}  // namespace

const TransformPrime& transform_prime(unsigned index) { return tables().prime_tables[index]; }

const RemainderBasis& remainder_basis(unsigned count) { return tables().bases[count - fewest_primes]; }

}  // namespace longhand::bignum
