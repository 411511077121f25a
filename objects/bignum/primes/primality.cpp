#include "objects/bignum/primes/primality.hpp"

#include "objects/bignum/gcd.hpp"
#include "objects/bignum/power.hpp"
#include "objects/bignum/primes/residues.hpp"
#include "objects/bignum/primes/sieve.hpp"
#include "objects/bignum/roots.hpp"
#include "objects/bignum/scratch.hpp"

namespace longhand::bignum {
namespace {

constexpr Digit two[] = {2};

bool bit_is_set(ConstDigits a, std::size_t position) {
    return (a[position / digit_bits] >> position % digit_bits & 1) != 0;
}

// With n - 1 = d 2^s and d odd, a prime has 2^d = 1, or 2^(d 2^r) = -1 for some r below s.
template <class Residues>
bool strong_test(Workspace& workspace, const Residues& residues, ConstDigits n) {
    std::size_t twos = 1;
    while (!bit_is_set(n, twos)) ++twos;
    const auto unit = residues.enter(one);
    auto minus_unit = residues.enter({});
    residues.subtract(minus_unit, minus_unit, unit);
    auto x = residues.enter(two);
    if (has_vector_power(workspace.kernels(), n)) {
        x = residues.enter(power_modulo(workspace, two, shifted_right(workspace, n, twos), n));
    } else {
        // To multiply by this base is only to add.
        for (std::size_t bit = bit_length(n) - 1; bit-- > twos; residues.poll()) {
            residues.multiply(x, x, x);
            if (bit_is_set(n, bit)) residues.add(x, x, x);
        }
    }
    if (residues.equal(x, unit)) return true;
    for (; !residues.equal(x, minus_unit); residues.poll()) {
        if (--twos == 0) return false;
        residues.multiply(x, x, x);
    }
    return true;
}

// The Lucas sequences U and V with P = 1 and a given Q are read from W(k) = V(2k) / Q^k, which needs no powers of Q:
//
//   W(0) = 2     W(1) = 1 / Q - 2     W(2k) = W(k)^2 - 2     W(2k + 1) = W(k) W(k + 1) - W(1)
//
// With n + 1 = d 2^s and d = 2m + 1, a prime has U(d) = 0 or V(d) = 0, which mean W(m) = W(m + 1) and
// W(m) = -W(m + 1), or else it has W(d 2^r) = 0 for some r below s - 1.
template <class Residues>
bool lucas_test(const Residues& residues, ConstDigits successor, ConstDigits inverse_of_q) {
    const auto zero = residues.enter({});
    const auto zeroth = residues.enter(two);
    auto first = residues.enter(inverse_of_q);
    residues.subtract(first, first, zeroth);
    auto low = residues.enter({});
    auto high = residues.enter({});
    residues.assign(low, zeroth);
    residues.assign(high, first);
    const auto advance = [&](auto& doubled, auto& other) {
        residues.multiply(other, other, doubled);
        residues.subtract(other, other, first);
        residues.multiply(doubled, doubled, doubled);
        residues.subtract(doubled, doubled, zeroth);
    };
    const std::size_t twos = trailing_zero_bits(successor);
    for (std::size_t bit = bit_length(successor); --bit > twos; residues.poll()) {
        if (bit_is_set(successor, bit)) {
            advance(high, low);
        } else {
            advance(low, high);
        }
    }
    if (residues.equal(low, high)) return true;
    auto sum = residues.enter({});
    residues.add(sum, low, high);
    if (residues.equal(sum, zero)) return true;
    advance(low, high);
    for (std::size_t r = 0; r + 1 < twos; ++r, residues.poll()) {
        if (residues.equal(high, zero)) return true;
        residues.multiply(high, high, high);
        residues.subtract(high, high, zeroth);
    }
    return false;
}

bool passes_both_tests(Workspace& workspace, ConstDigits n) {
    return passes_strong_test(workspace, n) && passes_lucas_test(workspace, n);
}

bool is_prime_digit(Workspace& workspace, Digit n) {
    constexpr std::size_t trial_divisors = 64;
    if (n % 2 == 0 || n == 1) return n == 2;
    for (const SmallPrime& prime : std::span(small_primes).first(trial_divisors)) {
        if (prime.value * prime.value > n) return true;
        if (prime.divides(n)) return false;
    }
    return passes_both_tests(workspace, {&n, 1});
}

// How far to look for small divisors. One more prime should cost as much as the share of a test that it saves. A
// test is cubic in the length and a remainder is linear, but in a sieve one remainder serves a whole window.
constexpr std::uint64_t deepest_sieve = 1 << 26;
constexpr std::size_t longest_scaled = 1 << 16;

std::uint64_t trial_limit(std::size_t bits) {
    bits = std::min(bits, longest_scaled);
    return bits * bits / 64;
}

std::uint64_t sieve_limit(std::size_t bits) {
    bits = std::min(bits, longest_scaled);
    return std::clamp<std::uint64_t>(bits * bits * bits / 2400, small_prime_limit / 4, deepest_sieve);
}

bool has_odd_divisor_up_to(Workspace& workspace, ConstDigits n, std::uint64_t limit) {
    bool found = false;
    for_each_remainder(workspace, n, limit, [&](Digit, Digit rest) { return !(found = rest == 0); });
    return found;
}

// Most numbers have one of the smallest divisors, so those are tried before anything is prepared.
bool has_tiny_divisor(ConstDigits n) {
    constexpr std::size_t count = 15;
    constexpr Digit their_product = Digit{3} * 5 * 7 * 11 * 13 * 17 * 19 * 23 * 29 * 31 * 37 * 41 * 43 * 47 * 53;
    if (n[0] % 2 == 0) return true;
    const Digit rest = remainder_digit(n, their_product);
    return std::any_of(small_primes.begin(), small_primes.begin() + count,
                       [&](const SmallPrime& prime) { return prime.divides(rest); });
}

}  // namespace

bool passes_strong_test(Workspace& workspace, ConstDigits n) {
    return with_residues(workspace, n, [&](const auto& residues) { return strong_test(workspace, residues, n); });
}

bool passes_lucas_test(Workspace& workspace, ConstDigits n) {
    // D is the first of 5, -7, 9, -11, ... with (D / n) = -1, which equals (n / |D|). A square has none.
    constexpr Digit suspiciously_late = 17;
    Digit d = 5;
    for (;; d += 2) {
        const int symbol = jacobi(remainder_digit(n, d), d);
        if (symbol < 0) break;
        // Any composite but 9 meets one of its factors before it meets itself.
        if (symbol == 0) return n.size() == 1 && n[0] == d && d != 9;
        if (d == suspiciously_late && is_square(workspace, n)) return false;
    }

    // Q = (1 - D) / 4 is small, so its inverse is (k n + 1) / Q for a k that can be found by trying.
    const bool q_is_negative = d % 4 == 1;
    const Digit q = (d + 1) / 4;
    const Digit rest = remainder_digit(n, q);
    Digit k = 0;
    while ((k * rest + 1) % q != 0) {
        if (++k == q) return false;
    }
    const Scratch scratch(workspace, 2 * (n.size() + 1));
    const Digits inverse = scratch.digits().first(n.size() + 1);
    const Digits successor = scratch.digits().last(n.size() + 1);
    inverse.back() = workspace.kernels().multiply_digit(inverse.data(), n.data(), n.size(), k);
    add_digit(inverse.data(), inverse, 1);
    divide_digit(workspace, inverse.data(), inverse, q);
    if (q_is_negative) subtract(workspace, inverse.data(), n, inverse.first(n.size()));
    successor.back() = add_digit(successor.data(), n, 1);
    return with_residues(
        workspace, n, [&](const auto& residues) { return lucas_test(residues, trimmed(successor), trimmed(inverse)); });
}

bool is_prime(Workspace& workspace, ConstDigits n) {
    if (n.size() <= 1) return is_prime_digit(workspace, bits_at(n, 0));
    if (has_tiny_divisor(n)) return false;
    if (has_odd_divisor_up_to(workspace, n, trial_limit(bit_length(n)))) return false;
    return passes_both_tests(workspace, n);
}

Natural next_prime(Workspace& workspace, ConstDigits n) {
    constexpr Digit largest_prime_digit = digit_max - 58;
    if (n.size() <= 1 && bits_at(n, 0) < largest_prime_digit) {
        Digit candidate = bits_at(n, 0) + 1;
        if (candidate <= 2) return {workspace, two};
        for (candidate |= 1; !is_prime_digit(workspace, candidate);) candidate += 2;
        return {workspace, candidate};
    }

    // Sieves a window of odd numbers that is about six times the average gap, and tests what is left.
    const std::size_t bits = bit_length(n);
    const Scratch composite(workspace, divide_rounding_up(2 * bits, digit_bits));
    const std::size_t window = composite.size() * digit_bits;
    Natural candidate(workspace, n);
    candidate += n[0] % 2 == 0 ? ConstDigits(one) : ConstDigits(two);
    for (;;) {
        clear(composite.digits());
        for_each_remainder(workspace, candidate, sieve_limit(bits), [&](Digit prime, Digit rest) {
            const Digit distance = rest == 0 ? 0 : prime - rest;
            for (Digit i = (distance + distance % 2 * prime) / 2; i < window; i += prime)
                composite[i / digit_bits] |= Digit{1} << i % digit_bits;
            return true;
        });
        Digit skipped = 0;
        for (std::size_t i = 0; i < window; ++i, skipped += 2) {
            if (bit_is_set(composite.digits(), i)) continue;
            candidate += {&skipped, 1};
            skipped = 0;
            if (passes_both_tests(workspace, candidate)) return candidate;
        }
        candidate += {&skipped, 1};
    }
}

}  // namespace longhand::bignum
