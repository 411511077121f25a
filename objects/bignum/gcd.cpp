// Greatest common divisors: binary for two digits, Lehmer's method above that, and for long numbers the half-gcd
// in Möller's form, which applies Lehmer's idea recursively.

#include "objects/bignum/gcd.hpp"

#include <algorithm>
#include <cstdlib>

#include "objects/bignum/divide.hpp"
#include "objects/bignum/lehmer.hpp"
#include "objects/bignum/linear.hpp"

namespace longhand::bignum {
namespace {

// A row of the matrix M with (first a, first b) = M (a, b).
struct Row {
    Natural left;
    Natural right;

    void multiply(const DigitMatrix& matrix) {
        const std::size_t size = std::max(left.size(), right.size()) + 1;
        left.resize(size);
        right.resize(size);
        left.workspace().kernels().combine_pair(left.data(), right.data(), size, matrix);
        left.trim();
        right.trim();
    }

    void multiply(const Row& top, const Row& bottom) {
        Workspace& workspace = left.workspace();
        Natural new_left = product(workspace, left, top.left);
        new_left += product(workspace, right, bottom.left);
        right = product(workspace, right, bottom.right);
        right += product(workspace, left, top.right);
        left = std::move(new_left);
    }
};

// Two numbers on their way through Euclid's algorithm, and as many rows of the matrix as the caller needs.
class Euclid {
public:
    Euclid(Workspace& workspace, ConstDigits first, ConstDigits second, std::size_t row_count)
        : a(workspace, first),
          b(workspace, second),
          rows{{Natural(workspace), Natural(workspace)}, {Natural(workspace), Natural(workspace)}},
          workspace_(workspace),
          row_count_(row_count) {
        if (row_count > 0) rows[0].left += one;
        if (row_count > 1) rows[1].right += one;
    }

    // Goes on until the shorter number has no more than `size` digits.
    void reduce_to(std::size_t size) {
        while (shorter_size() > size) {
            const bool recursive = shorter_size() >= workspace_.kernels().thresholds.recursive_gcd;
            if (!(recursive ? reduce_by_top(longer_size() / 2) : take_lehmer_steps(1))) take_division_step(0);
        }
    }

    Natural a;
    Natural b;
    Row rows[2];

private:
    [[nodiscard]] std::size_t shorter_size() const { return std::min(a.size(), b.size()); }
    [[nodiscard]] std::size_t longer_size() const { return std::max(a.size(), b.size()); }
    std::span<Row> kept_rows() { return {rows, row_count_}; }

    // Each kind of step keeps both numbers longer than `floor` digits, and returns whether it made progress.

    bool take_lehmer_steps(std::size_t floor) {
        std::size_t size = longer_size();
        if (size > shorter_size() + 1 || size < 2) return false;
        a.resize(size);
        b.resize(size);
        Digit* const x = a.data();
        Digit* const y = b.data();
        bool progress = false;
        // Without a matrix to keep, the binary algorithm is the faster on the last two digits.
        while (size > (row_count_ == 0 ? 2 : 1)) {
            const unsigned shift = size > floor + 1 ? std::countl_zero(x[size - 1] | y[size - 1]) : 0;
            const auto leading = [&](const Digit* digits) {
                const DoubleDigit top = join(digits[size - 1], digits[size - 2]);
                return shift == 0 ? top : top << shift | digits[size - 3] >> (digit_bits - shift);
            };
            const std::optional<DigitMatrix> matrix = reduce_double_words(leading(x), leading(y));
            if (!matrix) break;
            progress = true;
            workspace_.kernels().reduce_pair(x, y, size, *matrix);
            for (Row& row : kept_rows()) row.multiply(*matrix);
            size -= (x[size - 1] | y[size - 1]) == 0;
        }
        a.trim();
        b.trim();
        return progress;
    }

    // With a floor of zero, a number may become zero.
    bool take_division_step(std::size_t floor) {
        const bool reduces_a = compare(a, b) >= 0;
        Natural& larger = reduces_a ? a : b;
        const Natural& smaller = reduces_a ? b : a;
        auto [times, rest] = divide(workspace_, larger, smaller);
        if (floor != 0 && rest.size() <= floor) {
            if ((times -= one).is_zero()) return false;
            rest += smaller;
        }
        larger = std::move(rest);
        for (Row& row : kept_rows()) {
            (reduces_a ? row.right : row.left) += product(workspace_, times, reduces_a ? row.left : row.right);
        }
        return true;
    }

    // Halves the digits above the lowest `kept`, and takes the same steps with the whole numbers.
    bool reduce_by_top(std::size_t kept) {
        workspace_.poll();
        Euclid top(workspace_, high_digits(a, kept), high_digits(b, kept), 2);
        if (!top.halve()) return false;
        const ConstDigits low_a = low_digits(a, kept);
        const ConstDigits low_b = low_digits(b, kept);
        Natural new_a = shifted_left(workspace_, top.a, kept * digit_bits);
        Natural new_b = shifted_left(workspace_, top.b, kept * digit_bits);
        (new_a += product(workspace_, top.rows[1].right, low_a)) -= product(workspace_, top.rows[0].right, low_b);
        (new_b += product(workspace_, top.rows[0].left, low_b)) -= product(workspace_, top.rows[1].left, low_a);
        a = std::move(new_a);
        b = std::move(new_b);
        for (Row& row : kept_rows()) row.multiply(top.rows[0], top.rows[1]);
        return true;
    }

    // Reduces both numbers as far as they can go while they keep more than half their digits.
    bool halve() {
        const std::size_t size = longer_size();
        const std::size_t floor = size / 2 + 1;
        if (shorter_size() <= floor) return false;
        bool progress = false;
        if (size >= workspace_.kernels().thresholds.half_gcd) {
            progress = reduce_by_top(size / 2);
            for (; longer_size() > 3 * size / 4 + 1; progress = true) {
                if (!take_division_step(floor)) return progress;
            }
            if (longer_size() > floor + 2) progress |= reduce_by_top(2 * floor - longer_size() + 1);
        }
        while (take_lehmer_steps(floor) || take_division_step(floor)) progress = true;
        return progress;
    }

    Workspace& workspace_;
    std::size_t row_count_;
};

unsigned trailing_zeros(DoubleDigit nonzero) {
    return low_half(nonzero) != 0 ? std::countr_zero(low_half(nonzero))
                                  : digit_bits + std::countr_zero(high_half(nonzero));
}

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
    Euclid pair(workspace, a, b, 0);
    pair.reduce_to(2);
    return gcd_with_short(workspace, pair.a, pair.b);
}

std::optional<Natural> modular_inverse(Workspace& workspace, ConstDigits a, ConstDigits modulus) {
    Euclid pair(workspace, modulus, a, 1);
    pair.reduce_to(0);
    // Modulo the modulus, pair.b = left * a and pair.a = -right * a.
    if (compare(pair.b, one) == 0) return std::move(pair.rows[0].left);
    if (compare(pair.a, one) != 0) return std::nullopt;
    return std::move(Natural(workspace, modulus) -= pair.rows[0].right);
}

}  // namespace longhand::bignum
