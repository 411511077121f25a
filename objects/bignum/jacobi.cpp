// The Jacobi symbol. It follows Euclid's algorithm, whose steps change it in a way that depends only on the two
// numbers and the quotient modulo 4 (Schönhage). So it costs hardly more than a gcd, at any size.

#include <array>

#include "objects/bignum/binary_step.hpp"
#include "objects/bignum/euclid.hpp"
#include "objects/bignum/gcd.hpp"
#include "objects/bignum/leading_digits.hpp"

namespace longhand::bignum {
namespace {

// The symbol that is sought is (a / b) or (b / a), perhaps negated. The number below the line is odd.
struct Symbol {
    unsigned a, b;  // Modulo 4.
    bool a_is_below;
    bool negated;

    static constexpr unsigned count = 64;
    static constexpr Symbol unpack(unsigned bits) {
        return {bits & 3, bits >> 2 & 3, (bits & 16) != 0, (bits & 32) != 0};
    }
    [[nodiscard]] constexpr unsigned pack() const { return a | b << 2 | (a_is_below ? 16 : 0) | (negated ? 32 : 0); }

    constexpr void subtract_once(bool reduces_a) {
        unsigned& reduced = reduces_a ? a : b;
        const unsigned other = reduces_a ? b : a;
        // The number above the line may lose any multiple of the one below, and reciprocity swaps two odd numbers.
        // Under an even number, the symbol changes only in this one case.
        if (a_is_below == reduces_a && other % 2 != 0) {
            negated ^= reduced == 3 && other == 3;
            a_is_below = !reduces_a;
        } else if (a_is_below == reduces_a) {
            negated ^= reduced == 3 && other == 2;
        }
        reduced = (reduced - other) % 4;
    }
};

// Indexed by which number is reduced, the quotient modulo 4, and the packed symbol.
constexpr auto transitions = [] {
    std::array<std::uint8_t, 8 * Symbol::count> table{};
    for (unsigned index = 0; index < table.size(); ++index) {
        const unsigned step = index / Symbol::count;
        Symbol symbol = Symbol::unpack(index % Symbol::count);
        // Four subtractions stand for none, since they too may swap the numbers.
        for (unsigned i = 0; i < 4 + step % 4; ++i) symbol.subtract_once(step >= 4);
        table[index] = static_cast<std::uint8_t>(symbol.pack());
    }
    return table;
}();

struct SymbolObserver {
    unsigned packed;

    void step(bool reduces_a, Digit times) {
        packed = transitions[((reduces_a ? 4 : 0) + times % 4) * Symbol::count + packed];
    }
};

// In these, bit 1 of `flips` says whether the symbol is negated. (2 / odd) is -1 when bits 1 and 2 of `odd` differ.
constexpr Digit flips_for_twos(unsigned twos, Digit odd) { return Digit{twos} << 1 & (odd ^ odd >> 1); }

int jacobi_of_digits(Digit a, Digit odd, Digit flips) {
    if (a != 0) {
        flips ^= flips_for_twos(std::countr_zero(a), odd);
        for (a >>= std::countr_zero(a); a != odd;) {
            const BinaryStep step = take_binary_step(a, odd);
            flips ^= (step.swaps & a & odd) ^ flips_for_twos(step.twos, step.smaller);
            a = step.reduced;
            odd = step.smaller;
        }
    }
    return odd != 1 ? 0 : 1 - static_cast<int>(flips & 2);
}

// The same steps on pairs of digits.
int jacobi_of_double_digits(DoubleDigit any, DigitPair odd, Digit flips) {
    if (any == 0) return 0;
    flips ^= flips_for_twos(trailing_zeros(any), odd.low);
    any >>= trailing_zeros(any);
    DigitPair a{high_half(any), low_half(any)};
    while ((a.high | odd.high) != 0) {
        if (a.low == odd.low && a.high == odd.high) [[unlikely]]
            return 0;
        const BinaryStep step = take_binary_step(a, odd);
        flips ^= (step.swaps & a.low & odd.low) ^ flips_for_twos(step.twos, step.smaller.low);
        a = step.reduced;
        odd = step.smaller;
    }
    return jacobi_of_digits(a.low, odd.low, flips);
}

DoubleDigit low_double_digit(ConstDigits a) { return join(bits_at(a, digit_bits), bits_at(a, 0)); }

// The shorter operand has no more than two digits.
int jacobi_with_short(Workspace& workspace, ConstDigits a, ConstDigits odd, Digit flips) {
    if (a.empty()) return jacobi_of_digits(0, odd.size() == 1 ? odd[0] : 0, flips);
    if (odd.size() == 1) return jacobi_of_digits(remainder_digit(a, odd[0]), odd[0], flips);
    if (a.size() < odd.size()) {
        const unsigned twos = trailing_zeros(low_double_digit(a));
        const DoubleDigit rest = low_double_digit(a) >> twos;
        const Digit digits[] = {low_half(rest), high_half(rest)};
        return jacobi_with_short(workspace, odd, trimmed(digits),
                                 flips ^ flips_for_twos(twos, odd[0]) ^ (digits[0] & odd[0]));
    }
    Digit rest[] = {a[0], a[1]};
    if (a.size() > 2) divide(workspace, nullptr, rest, a, odd);
    return jacobi_of_double_digits(join(rest[1], rest[0]), {odd[1], odd[0]}, flips);
}

}  // namespace

int jacobi(Digit a, Digit odd) { return jacobi_of_digits(a, odd, 0); }

int jacobi(Workspace& workspace, ConstDigits a, ConstDigits odd) {
    if (std::min(a.size(), odd.size()) <= 2) return jacobi_with_short(workspace, a, odd, 0);
    SymbolObserver observer{
        Symbol{static_cast<unsigned>(a[0] % 4), static_cast<unsigned>(odd[0] % 4), false, false}.pack()};
    Euclid pair(workspace, a, odd, 0, observer);
    pair.reduce_to(2);
    const Symbol symbol = Symbol::unpack(observer.packed);
    if (symbol.a_is_below) std::swap(pair.a, pair.b);
    return jacobi_with_short(workspace, pair.a, pair.b, symbol.negated ? 2 : 0);
}

}  // namespace longhand::bignum
