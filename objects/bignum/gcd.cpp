// Greatest common divisors, by the binary algorithm for two digits and by euclid.hpp above that, and their cofactors.

#include "objects/bignum/gcd.hpp"

#include <algorithm>

#include "objects/bignum/binary_step.hpp"
#include "objects/bignum/divide.hpp"
#include "objects/bignum/euclid.hpp"
#include "objects/bignum/linear.hpp"

namespace longhand::bignum {
namespace {

Digit gcd_of_odd(Digit a, Digit b) {
    while (a != b) {
        const BinaryStep step = take_binary_step(a, b);
        a = step.reduced;
        b = step.smaller;
    }
    return a;
}

DoubleDigit gcd_of_double_digits(DoubleDigit first, DoubleDigit second) {
    const unsigned common_twos = trailing_zeros(first | second);
    first >>= trailing_zeros(first);
    second >>= trailing_zeros(second);
    DigitPair a{high_half(first), low_half(first)}, b{high_half(second), low_half(second)};
    while ((a.high | b.high) != 0) {
        if (a.low == b.low && a.high == b.high) [[unlikely]]
            return join(a.high, a.low) << common_twos;
        const BinaryStep step = take_binary_step(a, b);
        a = step.reduced;
        b = step.smaller;
    }
    return DoubleDigit{gcd_of_odd(a.low, b.low)} << common_twos;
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

// Kaliski's method, or zero if there is no inverse. Up to opposite signs, a times `for_u` is u 2^twos and a times
// `for_v` is v 2^twos. Neither passes the modulus, which is u for_v + v for_u. The twos are divided out at the end.
Digit inverse_modulo_odd(Digit a, Digit modulus) {
    unsigned twos = std::countr_zero(a);
    Digit u = a >> twos, v = modulus, for_u = 1, for_v = 0;
    Digit is_u_negated = 0;
    while (u != v) {
        const BinaryStep step = take_binary_step(u, v);
        const Digit for_smaller = for_v ^ ((for_u ^ for_v) & step.swaps);
        u = step.reduced;
        v = step.smaller;
        for_u += for_v;
        for_v = for_smaller << step.twos;
        twos += step.twos;
        is_u_negated ^= step.swaps;
    }
    if (u != 1) return 0;
    Digit inverse = is_u_negated != 0 ? for_v : for_u;
    for (const Digit unit = 0 - inverse_modulo_radix(modulus); twos != 0;) {
        const unsigned bits = std::min(twos, digit_bits - 1);
        inverse = low_half((DoubleDigit{inverse * unit & ((Digit{1} << bits) - 1)} * modulus + inverse) >> bits);
        twos -= bits;
    }
    return inverse;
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
    if (modulus.size() == 1 && modulus[0] % 2 != 0 && a.size() == 1) {
        const Digit inverse = inverse_modulo_odd(a[0], modulus[0]);
        return inverse != 0 ? std::optional(Natural(workspace, inverse)) : std::nullopt;
    }
    if (modulus.size() == 1 && a.size() == 1) {
        const WordBezout bezout = extended_gcd(a[0], modulus[0]);
        if (bezout.gcd != 1) return std::nullopt;
        return Natural(workspace, bezout.x + (bezout.x < 0 ? modulus[0] : 0));
    }
    Unobserved unobserved;
    Euclid pair(workspace, modulus, a, 1, unobserved);
    pair.reduce_to(0);
    // Modulo the modulus, pair.b = left * a and pair.a = -right * a.
    if (compare(pair.b, one) == 0) return std::move(pair.rows[0].left);
    if (compare(pair.a, one) != 0) return std::nullopt;
    return std::move(Natural(workspace, modulus) -= pair.rows[0].right);
}

// Only the last cofactors, which are not wanted, can overflow a signed word.
WordBezout extended_gcd(Digit a, Digit b) {
    WordBezout last{a, a != 0, 0};
    WordBezout next{b, 0, 1};
    while (next.gcd != 0) {
        const Digit times = last.gcd / next.gcd;
        last = std::exchange(next, {last.gcd % next.gcd, static_cast<std::int64_t>(last.x - times * next.x),
                                    static_cast<std::int64_t>(last.y - times * next.y)});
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
