// Chooses a method of division, and normalises the operands for it.

#include "objects/bignum/divide.hpp"

#include <algorithm>

#include "objects/bignum/divisor.hpp"
#include "objects/bignum/linear.hpp"
#include "objects/bignum/scratch.hpp"

namespace longhand::bignum {
namespace {

// The size of the blocks in which a reciprocal should find the quotient, or zero if it would not pay.
std::size_t choose_block(const Thresholds& thresholds, std::size_t divisor_size, std::size_t quotient_size,
                         std::size_t uses) {
    if (divisor_size <= ShortModulusKernels::longest) return 0;
    const std::size_t shorter = std::min(divisor_size, quotient_size);
    const std::size_t total = quotient_size * uses;
    const bool amortised = total >= 3 * shorter;
    if (shorter < (amortised ? thresholds.reused_reciprocal : thresholds.newton_division)) return 0;
    // A longer reciprocal costs more to find, and makes each use cheaper.
    const std::size_t longest = total >= 2 * divisor_size ? divisor_size - 1 : divisor_size / 2 + 2;
    return divide_rounding_up(quotient_size, divide_rounding_up(quotient_size, longest));
}

template <class Method>
void divide_shifted(Workspace& workspace, Digit* quotient, Digit* remainder, ConstDigits a, std::size_t divisor_size,
                    unsigned shift, Method method) {
    const Scratch scratch(workspace, a.size() + 1 + (quotient == nullptr ? a.size() + 1 - divisor_size : 0));
    const Digits rest = scratch.digits().first(a.size() + 1);
    rest.back() = shift_left(workspace, rest.data(), a, shift);
    method(quotient != nullptr ? quotient : scratch.data() + rest.size(), rest);
    if (remainder != nullptr) shift_right(workspace, remainder, rest.first(divisor_size), shift);
}

// A short quotient is settled by the top digits, unless the remainder is so small that the rest could undo it.
void find_short_quotient(Workspace& workspace, Digits quotient, ConstDigits a, ConstDigits b) {
    const std::size_t dropped = b.size() - quotient.size() - 2;
    const Scratch rest(workspace, b.size() - dropped);
    divide(workspace, quotient.data(), rest.data(), a.subspan(dropped), b.subspan(dropped));
    if (compare(trimmed(rest.digits()), trimmed(quotient)) >= 0) return;
    if (compare(product(workspace, quotient, b), trimmed(a)) > 0) subtract_digit(quotient.data(), quotient, 1);
}

[[gnu::noinline]] void divide_long(Workspace& workspace, Digit* quotient, Digit* remainder, ConstDigits a,
                                   ConstDigits b) {
    const std::size_t quotient_size = a.size() - b.size() + 1;
    if (remainder == nullptr && b.size() > quotient_size + quotient_size / 8 + 4) {
        return find_short_quotient(workspace, {quotient, quotient_size}, a, b);
    }
    if (choose_block(workspace.kernels().thresholds, b.size(), quotient_size, 1) != 0) {
        return Divisor(workspace, b, quotient_size, 1).divide(quotient, remainder, a);
    }
    const unsigned shift = std::countl_zero(b.back());
    const Scratch normalised(workspace, b.size());
    shift_left(workspace, normalised.data(), b, shift);
    divide_shifted(workspace, quotient, remainder, a, b.size(), shift, [&](Digit* digits, Digits rest) {
        divide_recursively(workspace, digits, rest, normalised.digits());
    });
}

}  // namespace

Divisor::Divisor(Workspace& workspace, ConstDigits divisor, std::size_t quotient_size, std::size_t uses)
    : shift_(divisor.size() <= ShortModulusKernels::longest ? 0 : std::countl_zero(divisor.back())),
      normalised_(shifted_left(workspace, divisor, shift_)) {
    const std::size_t block = choose_block(workspace.kernels().thresholds, divisor.size(), quotient_size, uses);
    if (block != 0) reciprocal_.emplace(workspace, normalised_, block);
}

void Divisor::divide(Digit* quotient, Digit* remainder, ConstDigits a) const {
    Workspace& workspace = normalised_.workspace();
    if (size() <= ShortModulusKernels::longest) return bignum::divide(workspace, quotient, remainder, a, normalised_);
    divide_shifted(workspace, quotient, remainder, a, size(), shift_, [&](Digit* digits, Digits rest) {
        if (reciprocal_) return reciprocal_->divide(digits, rest, remainder != nullptr);
        divide_recursively(workspace, digits, rest, normalised_);
    });
}

void divide(Workspace& workspace, Digit* quotient, Digit* remainder, ConstDigits a, ConstDigits b) {
    if (b.size() > ShortModulusKernels::longest || (b.size() > 1 && a.size() > longest_unpolled))
        return divide_long(workspace, quotient, remainder, a, b);
    if (b.size() > 1)
        return workspace.kernels().short_moduli->divide[b.size()](quotient, remainder, a.data(), a.size(), b.data());
    const Digit rest = quotient != nullptr ? divide_digit(workspace, quotient, a, b[0]) : remainder_digit(a, b[0]);
    if (remainder != nullptr) *remainder = rest;
}

namespace {

Division divide_naturals(Workspace& workspace, ConstDigits a, ConstDigits b, bool wants_quotient,
                         bool wants_remainder) {
    a = trimmed(a);
    if (a.size() < b.size()) return {Natural(workspace), Natural(workspace, a)};
    Division result{wants_quotient ? Natural::with_size(workspace, a.size() - b.size() + 1) : Natural(workspace),
                    wants_remainder ? Natural::with_size(workspace, b.size()) : Natural(workspace)};
    divide(workspace, result.quotient.data(), result.remainder.data(), a, b);
    result.quotient.trim();
    result.remainder.trim();
    return result;
}

}  // namespace

Division divide(Workspace& workspace, ConstDigits a, ConstDigits b) {
    return divide_naturals(workspace, a, b, true, true);
}

Natural quotient(Workspace& workspace, ConstDigits a, ConstDigits b) {
    return divide_naturals(workspace, a, b, true, false).quotient;
}

Natural remainder(Workspace& workspace, ConstDigits a, ConstDigits b) {
    return divide_naturals(workspace, a, b, false, true).remainder;
}

}  // namespace longhand::bignum
