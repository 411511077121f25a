// Division in the time of a few products: Newton's method finds a reciprocal, and Barrett's uses it.
//
// Both subtract a product from a number that it nearly equals. The difference is short, so the product is needed
// only modulo B^m - 1, which a transform of half the usual length gives. In that ring a negative difference is the
// complement of its magnitude, and shows in the top bit.

#include "objects/bignum/divisor.hpp"
#include "objects/bignum/linear.hpp"
#include "objects/bignum/scratch.hpp"

namespace longhand::bignum {
namespace {

void complement(Digits digits) {
    for (Digit& digit : digits) digit = ~digit;
}

bool is_negative(ConstDigits wrapped) { return wrapped.back() >> (digit_bits - 1) != 0; }

// B^2n / divisor, off by less than 3, for a normalised divisor of n digits. If `known` is not empty, it is the same for
// a divisor that has these leading digits, to within 1, and Newton's method starts from it.
Natural approximate_reciprocal(Workspace& workspace, ConstDigits divisor, ConstDigits known) {
    const std::size_t size = divisor.size();
    if (size < 2 * workspace.kernels().thresholds.reused_reciprocal) {
        Natural result = Natural::with_size(workspace, size + 1);
        const Scratch rest(workspace, 2 * size + 1);
        std::fill_n(rest.data(), 2 * size, digit_max);
        rest[2 * size] = 0;
        divide_recursively(workspace, result.data(), rest.digits(), divisor);
        return result;
    }
    // If x is right to `half` digits, then x + x (1 - divisor x) is right to twice as many.
    const std::size_t half = size / 2 + 1;
    const Natural rough = known.size() > half ? Natural(workspace, known.last(half + 1))
                                              : approximate_reciprocal(workspace, divisor.last(half), known);
    const Factor factor(workspace, rough, size + 3);
    const std::size_t wrap = factor.wrap();
    const Scratch scratch(workspace, factor.wrapped_room());
    const Digits error = scratch.digits().first(wrap);
    factor.multiply_wrapped(workspace, error.data(), divisor);
    const Digits unit = error.subspan((size + half) % wrap);
    subtract_digit(error.data(), error, subtract_digit(unit.data(), unit, 1));
    const bool too_small = is_negative(error);
    if (too_small) complement(error);

    const Scratch correction(workspace, size + 3);
    factor.multiply(workspace, correction.digits(), error.subspan(half - 1, size - half + 2));
    Natural result = shifted_left(workspace, rough, (size - half) * digit_bits);
    if (too_small) {
        result += correction.digits().subspan(half + 1);
    } else {
        result -= correction.digits().subspan(half + 1);
    }
    return result;
}

// The reciprocal has a digit more than a block, so that an estimated quotient has a digit of fraction.
Factor prepare_reciprocal(Workspace& workspace, ConstDigits divisor, std::size_t block, Natural* known) {
    Natural fresh(workspace);
    Natural& reciprocal = known != nullptr ? *known : fresh;
    reciprocal = approximate_reciprocal(workspace, divisor.last(block + 1), reciprocal);
    return {workspace, reciprocal, 2 * block + 3};
}

}  // namespace

Reciprocal::Reciprocal(Workspace& workspace, ConstDigits divisor, std::size_t block, Natural* known)
    : divisor_(divisor),
      block_(block),
      reciprocal_(prepare_reciprocal(workspace, divisor, block, known)),
      divisor_factor_(workspace, divisor, divisor.size() + 1) {}

void Reciprocal::divide(Workspace& workspace, Digit* quotient, Digits rest, bool wants_remainder) const {
    // A few digits are found sooner by rows.
    constexpr std::size_t fewest_digits = 8;
    for (std::size_t left = rest.size() - divisor_.size(); left != 0;) {
        workspace.poll();
        const std::size_t count = (left - 1) % block_ + 1;
        left -= count;
        const Digits window = rest.subspan(left, divisor_.size() + count);
        if (count < fewest_digits) {
            divide_recursively(workspace, quotient + left, window, divisor_);
        } else {
            divide_block(workspace, quotient + left, window, wants_remainder || left != 0);
        }
    }
}

void Reciprocal::divide_block(Workspace& workspace, Digit* quotient, Digits window, bool wants_remainder) const {
    constexpr Digit largest_error = 16;  // Of the estimate, in units of its fraction digit.
    const std::size_t size = divisor_.size();
    const std::size_t count = window.size() - size;
    const Scratch guess(workspace, count + 2);
    {
        const Scratch scaled(workspace, count + block_ + 3);
        reciprocal_.multiply(workspace, scaled.digits(), window.last(count + 1), block_ + 1);
        copy(guess.data(), scaled.digits().last(count + 2));
    }
    const Digits estimate = guess.digits().subspan(1);
    const Digit fraction = guess[0];

    if (wants_remainder || fraction + largest_error <= 2 * largest_error) {
        const Scratch scratch(workspace, divisor_factor_.wrapped_room());
        const Digits rest = scratch.digits().first(divisor_factor_.wrap());
        divisor_factor_.multiply_wrapped(workspace, rest.data(), estimate);
        complement(rest);
        add_wrapped(workspace, rest, window);
        for (; is_negative(rest); add_wrapped(workspace, rest, divisor_)) subtract_digit(estimate.data(), estimate, 1);
        const Digits remainder = rest.first(size + 1);
        while (compare(trimmed(remainder), divisor_) >= 0) {
            subtract(workspace, remainder.data(), remainder, divisor_);
            add_digit(estimate.data(), estimate, 1);
        }
        copy(window.data(), remainder.first(size));
    }
    copy(quotient, estimate.first(count));
}

}  // namespace longhand::bignum
