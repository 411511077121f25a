#include "objects/bignum/primes/factoring.hpp"

#include "objects/bignum/gcd.hpp"
#include "objects/bignum/primes/curves.hpp"
#include "objects/bignum/primes/primality.hpp"
#include "objects/bignum/primes/residues.hpp"
#include "objects/bignum/primes/sieve.hpp"
#include "objects/bignum/roots.hpp"

namespace longhand::bignum {
namespace {

// Rho needs about sqrt(p) steps to find p. A walk this long costs as much as the first few curves.
constexpr std::uint64_t longest_lap = 1 << 12;

// Divides n by the divisor as often as it can, and returns how often. Squaring the divisor makes a high power quick.
std::uint64_t remove_powers(Workspace& workspace, Natural& n, ConstDigits divisor) {
    const auto remove_one = [&] {
        Division division = divide(workspace, n, divisor);
        if (division.remainder.is_zero()) n = std::move(division.quotient);
        return division.remainder.is_zero();
    };
    workspace.poll();
    if (!remove_one()) return 0;
    const std::uint64_t pairs = remove_powers(workspace, n, product(workspace, divisor, divisor));
    return 1 + 2 * pairs + (remove_one() ? 1 : 0);
}

// Pollard's rho in Brent's form. Modulo a factor, the walk x -> x^2 + c soon runs in a circle, and then the factor
// divides the distance from a marked place. Returns 1 if it gives up, and n if all the factors came together.
template <class Residues>
Natural walk(Workspace& workspace, const Residues& residues, ConstDigits n, Digit constant, std::uint64_t last_lap) {
    constexpr std::uint64_t batch = 128;  // Distances are multiplied up, so that this many share a gcd.
    const auto increment = residues.enter({&constant, 1});
    auto x = residues.enter({});
    auto mark = residues.enter({});
    auto checkpoint = residues.enter({});
    auto distance = residues.enter({});
    auto distances = residues.enter(one);
    const auto advance = [&] {
        residues.multiply(x, x, x);
        residues.add(x, x, increment);
        residues.subtract(distance, x, mark);
        residues.poll();
    };
    for (std::uint64_t lap = batch; lap <= last_lap; lap *= 2) {
        residues.assign(mark, x);
        for (std::uint64_t done = 0; done < 2 * lap; done += batch, workspace.poll()) {
            residues.assign(checkpoint, x);
            for (std::uint64_t i = 0; i < batch; ++i) {
                advance();
                if (done >= lap) residues.multiply(distances, distances, distance);
            }
            if (done < lap) continue;
            Natural divisor = gcd(workspace, residues.associate(distances), n);
            if (compare(divisor, one) == 0) continue;
            if (compare(divisor, n) != 0) return divisor;
            residues.assign(x, checkpoint);
            do {
                advance();
                divisor = gcd(workspace, residues.associate(distance), n);
            } while (compare(divisor, one) == 0);
            return divisor;
        }
    }
    return {workspace, one};
}

// For a composite with no small factor that is no perfect power.
Natural find_divisor(Workspace& workspace, ConstDigits n, std::size_t& effort) {
    for (Digit constant = 1; effort == 0 || n.size() == 1; ++constant) {
        Natural divisor = with_residues(workspace, n, [&](const auto& residues) {
            return walk(workspace, residues, n, constant, n.size() == 1 ? UINT32_MAX : longest_lap);
        });
        if (compare(divisor, one) == 0 && n.size() > 1) break;
        if (compare(divisor, one) != 0 && compare(divisor, n) != 0) return divisor;
    }
    return find_divisor_on_curves(workspace, n, effort);
}

// Replaces a perfect power with no small factor by a root of it, and returns the degree, or else 1.
std::uint64_t take_exact_root(Workspace& workspace, Natural& n) {
    constexpr std::size_t least_factor_bits = std::bit_width(small_prime_limit) - 1;
    for (Digit degree = 2; degree <= bit_length(n) / least_factor_bits; ++degree, workspace.poll()) {
        if (!is_prime(workspace, {&degree, 1})) continue;
        Root found = root(workspace, n, degree);
        if (!found.exact) continue;
        n = std::move(found.value);
        return degree;
    }
    return 1;
}

// Reports the factors of n^exponent, none of which is small. It recurses only on the shorter part of a split.
void split(Workspace& workspace, Natural n, std::uint64_t exponent, FactorSink& sink) {
    for (std::size_t effort = 0; compare(n, one) != 0;) {
        if (const std::uint64_t degree = take_exact_root(workspace, n); degree > 1) {
            exponent *= degree;
            continue;
        }
        if (is_prime(workspace, n)) return sink.receive(n, exponent);
        Natural divisor = find_divisor(workspace, n, effort);
        if (2 * bit_length(divisor) > bit_length(n)) divisor = quotient(workspace, n, divisor);
        const std::uint64_t count = remove_powers(workspace, n, divisor);
        split(workspace, std::move(divisor), exponent * count, sink);
    }
}

Digit remove_small_primes(Digit odd, FactorSink& sink) {
    for (const SmallPrime& prime : small_primes) {
        if (prime.value * prime.value > odd) break;
        std::uint64_t count = 0;
        for (; prime.divides(odd); ++count) odd *= prime.inverse;
        if (count != 0) sink.receive({&prime.value, 1}, count);
    }
    return odd;
}

Natural remove_small_primes(Workspace& workspace, ConstDigits odd, FactorSink& sink) {
    if (odd.size() == 1) return {workspace, remove_small_primes(odd[0], sink)};
    // The longer the number, the dearer are the other methods beside a remainder.
    constexpr std::size_t longest_scaled = 1 << 13;
    const std::size_t bits = std::min(bit_length(odd), longest_scaled);
    Natural rest(workspace, odd);
    for_each_remainder(workspace, odd, std::max<Digit>(bits * bits / 16, small_prime_limit),
                       [&](Digit prime, Digit residue) {
                           if (residue != 0) return true;
                           sink.receive({&prime, 1}, remove_powers(workspace, rest, {&prime, 1}));
                           return compare(rest, one) != 0;
                       });
    return rest;
}

}  // namespace

void factorise(Workspace& workspace, ConstDigits n, FactorSink& sink) {
    constexpr Digit two[] = {2};
    const std::size_t twos = trailing_zero_bits(n);
    if (twos != 0) sink.receive(two, twos);
    split(workspace, remove_small_primes(workspace, shifted_right(workspace, n, twos), sink), 1, sink);
}

}  // namespace longhand::bignum
