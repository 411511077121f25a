// Greatest common divisors, by the binary algorithm for two digits and by euclid.hpp above that, and their cofactors.

#include "objects/bignum/gcd.hpp"

#include <algorithm>
#include <cstdlib>

#include "objects/bignum/divide.hpp"
#include "objects/bignum/euclid.hpp"
#include "objects/bignum/linear.hpp"

namespace longhand::bignum {
namespace {

// Stein's algorithm: the difference of two odd numbers is even, and its factors of two cannot be common.
// No branch could be predicted, so there is none.
Digit gcd_of_odd(Digit a, Digit b) {
    while (const Digit difference = a - b) {
        const Digit negative = 0 - static_cast<Digit>(a < b);
        b += difference & negative;
        a = ((difference ^ negative) - negative) >> __builtin_ctzll(difference);
        if ((a | b) <= INT64_MAX) break;
    }
    // With room for a sign, a step takes one instruction less.
    auto x = static_cast<std::int64_t>(a);
    auto y = static_cast<std::int64_t>(b);
    while (const std::int64_t difference = x - y) {
        y = std::min(x, y);
        x = std::abs(difference) >> __builtin_ctzll(difference);
    }
    return static_cast<Digit>(x);
}

// The same, with the lowest bit left out to make room for a sign.
DoubleDigit gcd_of_double_digits(DoubleDigit a, DoubleDigit b) {
    const unsigned common_twos = trailing_zeros(a | b);
    a >>= trailing_zeros(a);
    b >>= trailing_zeros(b);
    Digit a_low = low_half(a >> 1), a_high = high_half(a >> 1);
    Digit b_low = low_half(b >> 1), b_high = high_half(b >> 1);
    while ((a_high | b_high | (a_low | b_low) >> (digit_bits - 1)) != 0) {
        const Digit low = a_low - b_low;
        const Digit high = a_high - b_high - (a_low < b_low);
        const auto mask = static_cast<Digit>(static_cast<std::int64_t>(high) >> (digit_bits - 1));
        b_low ^= (a_low ^ b_low) & mask;
        b_high ^= (a_high ^ b_high) & mask;
        if (low == 0) [[unlikely]] {
            if (high == 0) return (join(a_high, a_low) << 1 | 1) << common_twos;
            a_low = ((high ^ mask) - mask) >> 1 >> __builtin_ctzll(high);
            a_high = 0;
            continue;
        }
        // The bit that negating would add is shifted out in any case.
        const int twos = __builtin_ctzll(low);
        a_low = (low ^ mask) >> 1 >> twos | (high ^ mask) << (digit_bits - 1 - twos);
        a_high = (high ^ mask) >> 1 >> twos;
    }
    return DoubleDigit{gcd_of_odd(2 * a_low + 1, 2 * b_low + 1)} << common_twos;
}

// The shorter operand has no more than two digits.
Natural gcd_with_short(Workspace& workspace, ConstDigits a, ConstDigits b) {
    if (a.size() < b.size()) std::swap(a, b);
    if (b.empty()) return {workspace, a};
    if (b.size() == 1) return {workspace, gcd(a.size() == 1 ? a[0] : remainder_digit(a, b[0]), b[0])};
    if (a.size() > 2) return gcd_with_short(workspace, b, remainder(workspace, a, b));
    const DoubleDigit common = gcd_of_double_digits(join(a[1], a[0]), join(b[1], b[0]));
    const Digit digits[] = {low_half(common), high_half(common)};
    return {workspace, digits};
}

}  // namespace

Digit gcd(Digit a, Digit b) {
    constexpr unsigned lopsided_bits = 8;  // Stein's algorithm would take a step for each bit or two of the gap.
    if (b != 0 && a >> lopsided_bits > b) a %= b;
    if (a != 0 && b >> lopsided_bits > a) b %= a;
    if (a == 0 || b == 0) return a | b;
    return gcd_of_odd(a >> std::countr_zero(a), b >> std::countr_zero(b)) << std::countr_zero(a | b);
}

Natural gcd(Workspace& workspace, ConstDigits a, ConstDigits b) {
    if (std::min(a.size(), b.size()) <= 2) return gcd_with_short(workspace, a, b);
    Unobserved unobserved;
    Euclid pair(workspace, a, b, 0, unobserved);
    pair.reduce_to(2);
    return gcd_with_short(workspace, pair.a, pair.b);
}

std::optional<Natural> modular_inverse(Workspace& workspace, ConstDigits a, ConstDigits modulus) {
    Unobserved unobserved;
    Euclid pair(workspace, modulus, a, 1, unobserved);
    pair.reduce_to(0);
    // Modulo the modulus, pair.b = left * a and pair.a = -right * a.
    if (compare(pair.b, one) == 0) return std::move(pair.rows[0].left);
    if (compare(pair.a, one) != 0) return std::nullopt;
    return std::move(Natural(workspace, modulus) -= pair.rows[0].right);
}

WordBezout extended_gcd(std::int64_t a, std::int64_t b) {
    WordBezout last{a, a != 0, 0};
    WordBezout next{b, 0, 1};
    while (next.gcd != 0) {
        const std::int64_t times = last.gcd / next.gcd;
        last = std::exchange(next, {last.gcd % next.gcd, last.x - times * next.x, last.y - times * next.y});
    }
    return last;
}

Bezout extended_gcd(Workspace& workspace, ConstDigits a, ConstDigits b) {
    const int order = compare(a, b);
    if (order > 0) {
        Bezout swapped = extended_gcd(workspace, b, a);
        return {std::move(swapped.gcd), std::move(swapped.y), std::move(swapped.x), !swapped.x_is_negative};
    }
    if (a.empty() || order == 0) return {{workspace, b}, Natural(workspace), {workspace, Digit{!b.empty()}}, true};

    // Only the shorter cofactor is carried along. One entry of the row is y, and the other is a / gcd.
    Unobserved unobserved;
    Euclid pair(workspace, a, b, 1, unobserved);
    pair.reduce_to(0);
    bool y_is_positive = pair.a.is_zero();
    Natural& common = y_is_positive ? pair.b : pair.a;
    Natural& y = y_is_positive ? pair.rows[0].left : pair.rows[0].right;
    Natural& complement = (y_is_positive ? pair.rows[0].right : pair.rows[0].left) -= y;
    const int excess = compare(y, complement);
    if (excess > 0 || (excess == 0 && !y_is_positive)) {
        y = std::move(complement);
        y_is_positive = !y_is_positive;
    }
    y_is_positive = y_is_positive && !y.is_zero();
    Natural multiple = product(workspace, y, b);
    Natural x = quotient(workspace, y_is_positive ? multiple -= common : multiple += common, a);
    return {std::move(common), std::move(x), std::move(y), y_is_positive};
}

}  // namespace longhand::bignum
