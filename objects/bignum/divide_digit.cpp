// Division by one digit. Each step of long division waits for the remainder of the step before, so the work here
// is to break that chain.

#include "objects/bignum/divide.hpp"
#include "objects/bignum/linear.hpp"

namespace longhand::bignum {
namespace {

// Below these sizes the tables cost more than they save.
constexpr std::size_t shortest_folded = 28;
constexpr std::size_t shortest_unreduced = 10;
constexpr std::size_t shortest_interleaved = 200;

// Finds remainders with independent products: modulo the divisor, digit i counts as digit * (B^i mod divisor).
class Folder {
public:
    explicit Folder(Digit divisor) : divisor_(divisor) {
        weights_[0] = 1 % divisor;
        for (std::size_t i = 1; i < std::size(weights_); ++i)
            weights_[i] = divide_wide(weights_[i - 1], 0, divisor).remainder;
    }

    // The remainder of high * B^a.size() + a.
    [[nodiscard]] Digit remainder(Digit high, ConstDigits a) const {
        std::size_t size = a.size();
        while (size % block != 0) high = divide_wide(high, a[--size], divisor_).remainder;
        DoubleDigit sum = high;
        Digit overflow = 0;
        for (; size != 0; size -= block) {
            DoubleDigit next = a[size - block];
            Digit next_overflow = 0;
            const auto add = [&](Digit digit, Digit weight) {
                next_overflow += __builtin_add_overflow(next, DoubleDigit{digit} * weight, &next);
            };
#pragma GCC unroll 8
            for (std::size_t i = 1; i < block; ++i) add(a[size - block + i], weights_[i]);
            add(low_half(sum), weights_[block]);
            add(high_half(sum), weights_[block + 1]);
            add(overflow, weights_[block + 2]);
            sum = next;
            overflow = next_overflow;
        }
        high = divide_wide(overflow % divisor_, high_half(sum), divisor_).remainder;
        return divide_wide(high, low_half(sum), divisor_).remainder;
    }

private:
    static constexpr std::size_t block = 8;

    Digit divisor_;
    Digit weights_[block + 3];
};

Digit divide_serially(Digit* quotient, Digit rest, ConstDigits a, Digit divisor) {
    for (std::size_t i = a.size(); i-- > 0;) {
        const DigitDivision step = divide_wide(rest, a[i], divisor);
        quotient[i] = step.quotient;
        rest = step.remainder;
    }
    return rest;
}

// Once the remainder at the bottom of a part is known, the part divides exactly. An exact division runs upward and
// needs only products, by the divisor's inverse modulo B. Several parts run side by side.
Digit divide_in_parts(Digit* quotient, ConstDigits a, Digit odd_divisor) {
    constexpr std::size_t parts = 4;
    const std::size_t length = a.size() / parts;
    const Folder folder(odd_divisor);
    Digit rest = divide_serially(quotient + parts * length, 0, a.subspan(parts * length), odd_divisor);
    Digit owed[parts];
    for (std::size_t part = parts; part-- > 0;)
        owed[part] = rest = folder.remainder(rest, a.subspan(part * length, length));
    const Digit inverse = inverse_modulo_radix(odd_divisor);
    for (std::size_t i = 0; i < length; ++i) {
#pragma GCC unroll 4
        for (std::size_t part = 0; part < parts; ++part) {
            const Digit digit = a[part * length + i];
            const Digit exact = (digit - owed[part]) * inverse;
            owed[part] = high_half(DoubleDigit{exact} * odd_divisor) + (digit < owed[part]);
            quotient[part * length + i] = exact;
        }
    }
    return rest;
}

}  // namespace

Digit remainder_digit(ConstDigits a, Digit divisor) {
    if (std::has_single_bit(divisor)) return bits_at(a, 0) & (divisor - 1);
    if (a.size() >= shortest_folded) return Folder(divisor).remainder(0, a);
    Digit rest = 0;
    for (std::size_t i = a.size(); i-- > 0;) rest = divide_wide(rest, a[i], divisor).remainder;
    return rest;
}

Digit divide_digit(const Workspace& workspace, Digit* quotient, ConstDigits a, Digit divisor) {
    if (a.size() < shortest_unreduced) return divide_serially(quotient, 0, a, divisor);
    if (a.size() < shortest_interleaved && !std::has_single_bit(divisor))
        return workspace.kernels().short_moduli->divide_digit(quotient, a.data(), a.size(), divisor);
    const int twos = std::countr_zero(divisor);
    const Digit low_bits = a[0] & ((Digit{1} << twos) - 1);
    if (twos == 0 && divisor != 1) return divide_in_parts(quotient, a, divisor);
    shift_right(workspace, quotient, a, twos);
    if (divisor >> twos == 1) return low_bits;
    return divide_in_parts(quotient, {quotient, a.size()}, divisor >> twos) << twos | low_bits;
}

}  // namespace longhand::bignum
