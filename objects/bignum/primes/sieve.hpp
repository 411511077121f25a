#pragma once

// Small primes: a table of the smallest, and a sieve for more. A visitor returns whether to go on.

#include <algorithm>
#include <array>

#include "objects/bignum/divide.hpp"

namespace longhand::bignum {

// Multiplying by the inverse modulo B takes the prime's multiples to their quotients, and all else above those.
struct SmallPrime {
    Digit value;
    Digit inverse;
    Digit largest_quotient;

    [[nodiscard]] constexpr bool divides(Digit a) const { return a * inverse <= largest_quotient; }
};

// The odd primes below the limit.
inline constexpr Digit small_prime_limit = 1024;
extern const std::array<SmallPrime, 171> small_primes;

// Eratosthenes' sieve, with a bit for each odd number.
class OddPrimes {
public:
    OddPrimes(Workspace& workspace, std::uint64_t limit);

    // For an odd number up to the limit.
    [[nodiscard]] bool contains(std::uint64_t odd) const {
        return (candidates_.data()[odd / 2 / digit_bits] >> odd / 2 % digit_bits & 1) != 0;
    }

    template <class Visit>
    void for_each_up_to(std::uint64_t limit, Visit visit) const {
        constexpr std::size_t polled_words = 1024;
        limit = std::min(limit, limit_);
        for (std::size_t index = 0; index < candidates_.size(); ++index) {
            if (index % polled_words == 0) candidates_.workspace().poll();
            for (Digit bits = candidates_.data()[index]; bits != 0; bits &= bits - 1) {
                const std::uint64_t prime = 2 * (index * digit_bits + std::countr_zero(bits)) + 1;
                if (prime > limit || !visit(prime)) return;
            }
        }
    }

private:
    std::uint64_t limit_;
    Natural candidates_;
};

template <class Visit>
void for_each_odd_prime(Workspace& workspace, std::uint64_t limit, Visit visit) {
    if (limit > small_prime_limit) return OddPrimes(workspace, limit).for_each_up_to(limit, visit);
    for (const SmallPrime& prime : small_primes) {
        if (prime.value > limit || !visit(prime.value)) return;
    }
}

// Calls visit(prime, a % prime) for the odd primes up to the limit. One pass over `a` serves as many as fit a digit.
template <class Visit>
void for_each_remainder(Workspace& workspace, ConstDigits a, std::uint64_t limit, Visit visit) {
    Digit group[digit_bits];
    std::size_t count = 0;
    Digit modulus = 1;
    std::size_t unpolled_work = 0;
    const auto visit_group = [&] {
        if ((unpolled_work += a.size() + count) >= longest_unpolled) {
            unpolled_work = 0;
            workspace.poll();
        }
        const Digit rest = remainder_digit(a, std::exchange(modulus, 1));
        return std::all_of(group, group + std::exchange(count, 0),
                           [&](Digit prime) { return visit(prime, rest % prime); });
    };
    for_each_odd_prime(workspace, limit, [&](Digit prime) {
        if (high_half(DoubleDigit{modulus} * prime) != 0 && !visit_group()) return false;
        modulus *= group[count++] = prime;
        return true;
    });
    if (count != 0) visit_group();
}

}  // namespace longhand::bignum
