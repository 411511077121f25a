#pragma once

// Euclid's algorithm on long numbers: Lehmer's method, and for longer ones the half-gcd in Möller's form, which
// applies Lehmer's idea recursively. The gcd, its cofactors and the Jacobi symbol are all read from it.

#include <algorithm>

#include "objects/bignum/divide.hpp"
#include "objects/bignum/lehmer.hpp"

namespace longhand::bignum {

inline unsigned trailing_zeros(DoubleDigit nonzero) {
    return low_half(nonzero) != 0 ? std::countr_zero(low_half(nonzero))
                                  : digit_bits + std::countr_zero(high_half(nonzero));
}

// A row of the matrix M with (first a, first b) = M (a, b).
struct MatrixRow {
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

    void multiply(const MatrixRow& top, const MatrixRow& bottom) {
        Workspace& workspace = left.workspace();
        Natural new_left = product(workspace, left, top.left);
        new_left += product(workspace, right, bottom.left);
        right = product(workspace, right, bottom.right);
        right += product(workspace, left, top.right);
        left = std::move(new_left);
    }
};

// Two numbers on their way through Euclid's algorithm, and as many rows of the matrix as the caller needs.
// The observer is told of every quotient, as in lehmer.hpp.
template <class Observer>
class Euclid {
public:
    Euclid(Workspace& workspace, ConstDigits first, ConstDigits second, std::size_t row_count, Observer& observer)
        : a(workspace, first),
          b(workspace, second),
          rows{{Natural(workspace), Natural(workspace)}, {Natural(workspace), Natural(workspace)}},
          workspace_(workspace),
          row_count_(row_count),
          observer_(observer) {
        if (row_count > 0) rows[0].left += one;
        if (row_count > 1) rows[1].right += one;
    }

    // Goes on until the shorter number has no more than `size` digits.
    void reduce_to(std::size_t size) {
        while (shorter_size() > size) {
            if (take_last_steps()) continue;
            const bool recursive = shorter_size() >= workspace_.kernels().thresholds.recursive_gcd;
            if (!(recursive ? reduce_by_top(longer_size() / 2) : take_lehmer_steps(1))) take_division_step(0);
        }
    }

    Natural a;
    Natural b;
    MatrixRow rows[2];

private:
    [[nodiscard]] std::size_t shorter_size() const { return std::min(a.size(), b.size()); }
    [[nodiscard]] std::size_t longer_size() const { return std::max(a.size(), b.size()); }
    std::span<MatrixRow> kept_rows() { return {rows, row_count_}; }

    // Lehmer's steps stop near 2^65. This takes plain steps from there, in registers: until both numbers fit a signed
    // word, or if they do, to the end. Either way the entries of the matrix stay below 2^63.
    bool take_last_steps() {
        constexpr unsigned longest = 80, shortest = 32;
        const auto value = [](ConstDigits digits) { return join(bits_at(digits, digit_bits), digits[0]); };
        if (longer_size() > 2 || (value(a) | value(b)) >> longest != 0) return false;
        DigitMatrix matrix{1, 0, 0, 1};
        const auto step = [&](bool reduces_a, auto& reduced, auto other) {
            const auto times = static_cast<Digit>(reduced / other);
            reduced -= times * other;
            observer_.step(reduces_a, times);
            (reduces_a ? matrix.m01 : matrix.m00) += times * (reduces_a ? matrix.m00 : matrix.m01);
            (reduces_a ? matrix.m11 : matrix.m10) += times * (reduces_a ? matrix.m10 : matrix.m11);
        };
        DoubleDigit x = value(a);
        DoubleDigit y = value(b);
        if ((x | y) <= INT64_MAX) {
            Digit first = low_half(x), second = low_half(y);
            while (second != 0) {
                step(true, first, second);
                if (first == 0) break;
                step(false, second, first);
            }
            x = first;
            y = second;
        } else {
            if (std::min(x, y) >> shortest == 0) return false;
            while ((x | y) > INT64_MAX && std::min(x, y) >> shortest != 0)
                x >= y ? step(true, x, y) : step(false, y, x);
        }
        for (const auto& [number, reduced] : {std::pair(&a, x), std::pair(&b, y)}) {
            number->data()[0] = low_half(reduced);
            if (number->size() > 1) number->data()[1] = high_half(reduced);
            number->trim();
        }
        for (MatrixRow& row : kept_rows()) row.multiply(matrix);
        return true;
    }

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
            const std::optional<DigitMatrix> matrix = reduce_double_words(leading(x), leading(y), observer_);
            if (!matrix) break;
            progress = true;
            workspace_.kernels().reduce_pair(x, y, size, *matrix);
            for (MatrixRow& row : kept_rows()) row.multiply(*matrix);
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
        observer_.step(reduces_a, bits_at(times, 0));
        for (MatrixRow& row : kept_rows()) {
            (reduces_a ? row.right : row.left) += product(workspace_, times, reduces_a ? row.left : row.right);
        }
        return true;
    }

    // Halves the digits above the lowest `kept`, and takes the same steps with the whole numbers.
    bool reduce_by_top(std::size_t kept) {
        workspace_.poll();
        Euclid top(workspace_, high_digits(a, kept), high_digits(b, kept), 2, observer_);
        if (!top.halve()) return false;
        const ConstDigits low_a = low_digits(a, kept);
        const ConstDigits low_b = low_digits(b, kept);
        Natural new_a = shifted_left(workspace_, top.a, kept * digit_bits);
        Natural new_b = shifted_left(workspace_, top.b, kept * digit_bits);
        (new_a += product(workspace_, top.rows[1].right, low_a)) -= product(workspace_, top.rows[0].right, low_b);
        (new_b += product(workspace_, top.rows[0].left, low_b)) -= product(workspace_, top.rows[1].left, low_a);
        a = std::move(new_a);
        b = std::move(new_b);
        for (MatrixRow& row : kept_rows()) row.multiply(top.rows[0], top.rows[1]);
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
    Observer& observer_;
};

}  // namespace longhand::bignum
