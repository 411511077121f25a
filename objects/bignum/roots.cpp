// A root is found by Newton's method, with a few bits of fraction and with no more precision in any step than the
// step can use. The whole power is needed only when that fraction leaves the rounding in doubt.

#include "objects/bignum/roots.hpp"

#include <array>
#include <cmath>

#include "objects/bignum/divide.hpp"
#include "objects/bignum/linear.hpp"
#include "objects/bignum/power.hpp"
#include "objects/bignum/transform.hpp"

namespace longhand::bignum {
namespace {

// Bits of a root that floating point finds, and a step on single digits after it. Then the error that no approximation
// reaches, in units of its last bit.
constexpr std::int64_t floating_precision = 48;
constexpr std::int64_t digit_precision = 60;
constexpr Digit tolerance = 4;
constexpr std::int64_t fraction_bits = 11;

Natural shifted(Workspace& workspace, ConstDigits a, std::int64_t bits) {
    return bits >= 0 ? shifted_left(workspace, a, bits) : shifted_right(workspace, a, -bits);
}

// leading * B^dropped
struct Truncated {
    Natural leading;
    std::int64_t dropped;
};

// For an exponent of 2 or more. Keeps `size` digits of each product.
Truncated truncated_power(Workspace& workspace, ConstDigits base, std::uint64_t exponent, std::size_t size) {
    Truncated result{Natural(workspace), 0};
    const auto keep = [&](Natural whole) {
        const std::size_t excess = whole.size() > size ? whole.size() - size : 0;
        result.leading = excess == 0 ? std::move(whole) : Natural(workspace, high_digits(whole, excess));
        result.dropped += static_cast<std::int64_t>(excess);
    };
    for (std::uint64_t bit = std::bit_floor(exponent) / 2; bit != 0; bit /= 2) {
        const ConstDigits last = result.leading.is_zero() ? base : ConstDigits(result.leading);
        result.dropped *= 2;
        keep(product(workspace, last, last));
        if ((exponent & bit) != 0) keep(product(workspace, result.leading, base));
    }
    return result;
}

// Of two digits whose top bits are set, as a digit of that kind.
Digit leading_product(Digit a, Digit b) {
    const DoubleDigit whole = DoubleDigit{a} * b;
    const Digit is_short = ~high_half(whole) >> (digit_bits - 1);
    return high_half(whole) << is_short | (low_half(whole) >> (digit_bits - 1) & is_short);
}

// The leading bits of the root, up to `digit_precision`.
Digit estimate_root(ConstDigits a, Digit degree, std::int64_t precision) {
    const std::size_t bits = bit_length(a);
    Digit wanted = bits >= digit_bits ? bits_at(a, bits - digit_bits) : a[0] << (digit_bits - bits);
    const auto to_double = [](Digit small) { return static_cast<double>(static_cast<std::int64_t>(small)); };
    const double logarithm = to_double((bits - 1) % degree) + std::log2(to_double(wanted / 2) * 0x1p-62);
    const double unit = to_double(Digit{1} << (std::min(precision, floating_precision) - 1));
    const auto rough = static_cast<Digit>(static_cast<std::int64_t>(std::exp2(logarithm / to_double(degree)) * unit));
    if (precision <= floating_precision) return rough;

    const Digit x = std::min(rough, (Digit{1} << floating_precision) - 1) << (digit_bits - floating_precision);
    Digit reached = x;
    for (Digit bit = std::bit_floor(degree) / 2; bit != 0; bit /= 2) {
        reached = leading_product(reached, reached);
        if ((degree & bit) != 0) reached = leading_product(reached, x);
    }
    // The two numbers are close, so leading digits that are not must lie on either side of a power of two.
    if (std::max(wanted, reached) - std::min(wanted, reached) > digit_max / 4)
        (wanted > reached ? wanted : reached) /= 2;
    const Digit kept = x >> (digit_bits - precision);
    const double excess = to_double(wanted - reached) / (2 * to_double(reached / 2) * to_double(degree));
    return kept + static_cast<std::int64_t>(excess * to_double(kept));
}

// The leading `precision` bits of the root, whose whole part has `length` bits.
Natural approximate_root(Workspace& workspace, ConstDigits a, std::int64_t degree, std::int64_t length,
                         std::int64_t precision) {
    if (precision <= digit_precision) return {workspace, estimate_root(a, degree, precision)};
    // A step squares the relative error and multiplies it by half the degree.
    const auto degree_bits = static_cast<std::int64_t>(std::bit_width(static_cast<Digit>(degree)));
    const std::int64_t known = std::min((precision + degree_bits + 7) / 2, precision - 1);
    const Natural rough = approximate_root(workspace, a, degree, length, known);

    // x + (a - x^degree) / (degree x^(degree - 1)). The correction is only half as long as x, and so its divisor can
    // be.
    Truncated slope = truncated_power(workspace, rough, degree - 1, precision / digit_bits + 3);
    Natural reached = product(workspace, slope.leading, rough);
    Natural wanted = shifted(workspace, a, (known - length) * degree - slope.dropped * digit_bits);
    const Natural divisor = shifted_right(workspace, slope.leading *= degree, precision - known);
    Natural x = shifted_left(workspace, rough, precision - known);
    if (compare(wanted, reached) >= 0) return std::move(x += rough_quotient(workspace, wanted -= reached, divisor));
    return std::move(x -= rough_quotient(workspace, reached -= wanted, divisor));
}

template <Digit modulus>
bool is_square_modulo(Digit a) {
    static constexpr auto squares = [] {
        std::array<Digit, modulus / digit_bits + 1> bits{};
        for (Digit i = 0; i < modulus; ++i)
            bits[i * i % modulus / digit_bits] |= Digit{1} << i * i % modulus % digit_bits;
        return bits;
    }();
    a %= modulus;
    return (squares[a / digit_bits] >> a % digit_bits & 1) != 0;
}

// Modulo three factors of B - 1, which 1 in 20 other numbers passes.
bool may_fold_to_square(DoubleDigit a) {
    static_assert(digit_max % (255 * 257 * 641) == 0);
    Digit folded = low_half(a) + high_half(a);
    folded += folded < high_half(a);
    return is_square_modulo<255>(folded) && is_square_modulo<257>(folded) && is_square_modulo<641>(folded);
}

// Rules out 99 in 100 other numbers with additions alone, and nearly all the rest of the long ones with one division.
bool may_be_square(Workspace& workspace, ConstDigits nonzero) {
    constexpr std::size_t shortest_divided = 12;
    const std::size_t twos = trailing_zero_bits(nonzero);
    if (twos % 2 != 0 || bits_at(nonzero, twos) % 8 != 1) return false;

    // Modulo B - 1, a number equals the sum of its digits. The kernels are faster at summing long runs of them.
    Digit run[512];
    ConstDigits digits = nonzero;
    if (digits.size() > 2 * std::size(run)) {
        copy(run, digits.first(std::size(run)));
        add_wrapped(workspace, run, digits.subspan(std::size(run)));
        digits = run;
    }
    Digit lows = 0, highs = 0;  // Halves can be summed without carries.
    for (const Digit digit : digits) {
        lows += digit & UINT32_MAX;
        highs += digit >> 32;
    }
    if (!may_fold_to_square(lows + (DoubleDigit{highs} << 32))) return false;
    if (nonzero.size() < shortest_divided) return true;
    return [&]<Digit... moduli>(std::integer_sequence<Digit, moduli...>) {
        const Digit rest = remainder_digit(nonzero, (moduli * ...));
        return (is_square_modulo<moduli>(rest) && ...);
    }
    (std::integer_sequence<Digit, 7 * 11, 13 * 19, 23, 29, 31, 37, 41, 43>());
}

}  // namespace

Root root(Workspace& workspace, ConstDigits a, std::uint64_t degree) {
    const std::size_t bits = bit_length(a);
    if (degree == 1 || bits <= 1) return {{workspace, a}, true};
    if (degree >= bits) return {{workspace, one}, false};
    if (degree == 2) return checked_square_root(workspace, a);
    const auto length = static_cast<std::int64_t>(divide_rounding_up(bits, degree));
    Natural above = approximate_root(workspace, a, static_cast<std::int64_t>(degree), length, length + fraction_bits);
    above += {&tolerance, 1};
    Natural value = shifted_right(workspace, above, fraction_bits);
    if (above.data()[0] % (Digit{1} << fraction_bits) >= 2 * tolerance) return {std::move(value), false};
    const int excess = compare(power(workspace, value, degree), a);
    if (excess > 0) value -= one;
    return {std::move(value), excess == 0};
}

bool is_square(Workspace& workspace, ConstDigits a) {
    if (a.empty()) return true;
    if (a.size() > 2) return may_be_square(workspace, a) && checked_square_root(workspace, a).exact;
    const DoubleDigit whole = join(bits_at(a, digit_bits), a[0]);
    if (!may_fold_to_square(whole)) return false;
    const Digit value = a.size() == 1 ? square_root(a[0]) : root_of_two_digits(a[1], a[0]);
    return DoubleDigit{value} * value == whole;
}

}  // namespace longhand::bignum
