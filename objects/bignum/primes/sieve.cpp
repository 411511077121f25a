#include "objects/bignum/primes/sieve.hpp"

namespace longhand::bignum {

constinit const std::array<SmallPrime, 171> small_primes = [] {
    std::array<SmallPrime, 171> table{};
    std::size_t count = 0;
    for (Digit odd = 3; odd < small_prime_limit; odd += 2) {
        bool is_prime = true;
        for (Digit divisor = 3; divisor * divisor <= odd; divisor += 2) is_prime = is_prime && odd % divisor != 0;
        if (is_prime) table[count++] = {odd, inverse_modulo_radix(odd), digit_max / odd};
    }
    return table;
}();

OddPrimes::OddPrimes(Workspace& workspace, std::uint64_t limit)
    : limit_(limit), candidates_(Natural::with_size(workspace, limit / 2 / digit_bits + 1)) {
    // The multiples of 3, 5 and 7 are nearly half of the work, and their pattern repeats every 105 digits.
    static constexpr auto pattern = [] {
        std::array<Digit, 3 * 5 * 7> digits{};
        for (Digit bit = 0; bit < digits.size() * digit_bits; ++bit) {
            const Digit odd = 2 * bit + 1;
            if (odd % 3 != 0 && odd % 5 != 0 && odd % 7 != 0) digits[bit / digit_bits] |= Digit{1} << bit % digit_bits;
        }
        return digits;
    }();
    Digit* const bits = candidates_.data();
    for (std::size_t done = 0; done < candidates_.size(); done += pattern.size()) {
        if (done % longest_unpolled < pattern.size()) workspace.poll();
        std::copy_n(pattern.begin(), std::min(pattern.size(), candidates_.size() - done), bits + done);
    }
    bits[0] ^= 0b1111;  // 1 is not prime, and 3, 5 and 7 are.
    for (std::uint64_t odd = 11; odd * odd <= limit; odd += 2) {
        if (!contains(odd)) continue;
        for (std::uint64_t bit = odd * odd / 2; bit <= limit / 2; workspace.poll()) {
            for (const std::uint64_t last = std::min(limit / 2, bit + odd * longest_unpolled); bit <= last;
                 bit += odd) {
                bits[bit / digit_bits] &= ~(Digit{1} << bit % digit_bits);
            }
        }
    }
}

}  // namespace longhand::bignum
