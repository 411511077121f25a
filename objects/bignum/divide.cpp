// Chooses a method of division, and normalises the operands for it.

#include "objects/bignum/divide.hpp"

#include <algorithm>

#include "objects/bignum/divisor.hpp"
#include "objects/bignum/linear.hpp"
#include "objects/bignum/scratch.hpp"

namespace longhand::bignum {
namespace {

// In digits of the divisor. `./dev bench division_short_quotient` shows it.
constexpr std::size_t shortest_unshifted = 20;

// The size of the blocks in which a reciprocal should find the quotient, or zero if it would not pay.
std::size_t choose_block(const Thresholds& thresholds, std::size_t divisor_size, std::size_t quotient_size,
                         std::size_t uses) {
    if (divisor_size <= ShortModulusKernels::longest) return 0;
    const std::size_t shorter = std::min(divisor_size, quotient_size);
    const std::size_t total = quotient_size * uses;
    const bool amortised = total >= 3 * shorter;
    if (shorter < (amortised ? thresholds.reused_reciprocal : thresholds.newton_division)) return 0;
    // A longer reciprocal costs more to find, and makes each use cheaper.
    std::size_t longest = total >= 2 * divisor_size ? divisor_size - 1 : divisor_size / 2 + 2;
    // It also takes more memory, which is what counts in one huge division.
    if (uses == 1 && divisor_size >= shortest_frugal)
        longest = divisor_size / (quotient_size > 3 * divisor_size / 2 ? 2 : 3) + 2;
    return divide_rounding_up(quotient_size, divide_rounding_up(quotient_size, longest));
}

template <class Method>
void divide_shifted(Workspace& workspace, Digit* quotient, Digit* remainder, ConstDigits a, std::size_t divisor_size,
                    Digit divisor_top, unsigned shift, Method method) {
    const Scratch scratch(workspace, a.size() + 1 + (quotient == nullptr ? a.size() + 1 - divisor_size : 0));
    Digits rest = scratch.digits().first(a.size() + 1);
    if (quotient == nullptr) quotient = scratch.data() + rest.size();
    rest.back() = shift_left(workspace, rest.data(), a, shift);
    // As often as not, the quotient's top digit is plainly zero.
    if (a.back() < divisor_top) {
        quotient[a.size() - divisor_size] = 0;
        rest = rest.first(a.size());
    }
    method(quotient, rest);
    if (remainder != nullptr) shift_right(workspace, remainder, rest.first(divisor_size), shift);
}

// A short quotient comes from the top digits alone, and is at most 1 too large. The other digits need no shift.
void find_short_quotient(Workspace& workspace, Digit* quotient, Digit* remainder, ConstDigits a, ConstDigits b) {
    const std::size_t size = a.size() - b.size() + 1;
    const std::size_t dropped = b.size() - size - 2;
    const Scratch top(workspace, 2 * size + 2);
    const Digits rest = top.digits().first(size + 2);
    const Digits digits(quotient != nullptr ? quotient : &top[size + 2], size);
    divide(workspace, digits.data(), rest.data(), a.subspan(dropped), b.subspan(dropped));
    if (remainder == nullptr && compare(trimmed(rest), trimmed(digits)) >= 0) return;

    const Scratch excess(workspace, b.size());
    const Digits whole(remainder != nullptr ? remainder : excess.data(), b.size());
    const std::size_t used = std::max<std::size_t>(size - (digits.back() == 0), 1);
    multiply(workspace, excess.data(), digits.first(used), b.first(dropped));
    const Digit borrow = workspace.kernels().subtract(whole.data(), a.data(), excess.data(), dropped);
    const Digit owed = subtract(workspace, &whole[dropped], rest, excess.digits().subspan(dropped, used)) +
                       subtract_digit(&whole[dropped], whole.subspan(dropped), borrow);
    if (owed == 0) return;
    add(workspace, whole.data(), whole, b);
    subtract_digit(digits.data(), digits, 1);
}

[[gnu::noinline]] void divide_long(Workspace& workspace, Digit* quotient, Digit* remainder, ConstDigits a,
                                   ConstDigits b) {
    const std::size_t quotient_size = a.size() - b.size() + 1;
    if (b.size() >
        (remainder == nullptr ? quotient_size + quotient_size / 8 + 4 : 3 * quotient_size + shortest_unshifted))
        return find_short_quotient(workspace, quotient, remainder, a, b);
    if (choose_block(workspace.kernels().thresholds, b.size(), quotient_size, 1) != 0) {
        return Divisor(workspace, b, quotient_size, 1).divide(workspace, quotient, remainder, a);
    }
    const unsigned shift = std::countl_zero(b.back());
    const Scratch normalised(workspace, shift != 0 ? b.size() : 0);
    if (shift != 0) shift_left(workspace, normalised.data(), b, shift);
    divide_shifted(workspace, quotient, remainder, a, b.size(), b.back(), shift, [&](Digit* digits, Digits rest) {
        divide_recursively(workspace, digits, rest, shift != 0 ? normalised.digits() : b);
    });
}

}  // namespace

Divisor::Divisor(Workspace& workspace, ConstDigits divisor, std::size_t quotient_size, std::size_t uses)
    : shift_(divisor.size() <= ShortModulusKernels::longest ? 0 : std::countl_zero(divisor.back())),
      normalised_(shifted_left(workspace, divisor, shift_)) {
    const std::size_t block = choose_block(workspace.kernels().thresholds, divisor.size(), quotient_size, uses);
    if (block != 0) reciprocal_.emplace(workspace, normalised_, block);
}

void Divisor::divide(Workspace& workspace, Digit* quotient, Digit* remainder, ConstDigits a) const {
    if (size() <= ShortModulusKernels::longest) return bignum::divide(workspace, quotient, remainder, a, normalised_);
    divide_shifted(workspace, quotient, remainder, a, size(), normalised_.digits().back() >> shift_, shift_,
                   [&](Digit* digits, Digits rest) {
                       if (reciprocal_) return reciprocal_->divide(workspace, digits, rest, remainder != nullptr);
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

// The error falls in a digit of fraction.
Natural rough_quotient(Workspace& workspace, ConstDigits a, ConstDigits b) {
    if (a.size() < b.size() || b.size() <= shortest_unshifted ||
        b.size() >= 2 * workspace.kernels().thresholds.newton_division)
        return quotient(workspace, a, b);
    const unsigned shift = std::countl_zero(b.back());
    const Scratch rest(workspace, a.size() + 2);
    rest[0] = 0;
    rest[a.size() + 1] = shift_left(workspace, &rest[1], a, shift);
    const Scratch digits(workspace, rest.size() - b.size());
    divide_roughly(workspace, digits.data(), rest.digits(), shifted_left(workspace, b, shift));
    return {workspace, digits.digits().subspan(1)};
}

Natural remainder(Workspace& workspace, ConstDigits a, ConstDigits b) {
    return divide_naturals(workspace, a, b, false, true).remainder;
}

}  // namespace longhand::bignum
