#pragma once

// Arithmetic modulo an odd number above 1, in Montgomery's form (see rings.hpp). Residues are always below the
// modulus, so they can be compared. The two classes have the same methods, and a result may replace an operand.

#include <optional>

#include "objects/bignum/divisor.hpp"
#include "objects/bignum/linear.hpp"

namespace longhand::bignum {

// For a modulus of one or two digits, whose residues stay in registers.
template <class Word>
class ShortResidues {
public:
    using Value = Word;

    ShortResidues(Workspace& workspace, ConstDigits modulus)
        : workspace_(workspace),
          digits_(modulus),
          modulus_(to_word(modulus)),
          inverse_(inverse_modulo_radix(modulus[0])) {
        if constexpr (is_double) inverse_ *= 2 - modulus_ * inverse_;
    }

    // For a number below the modulus.
    [[nodiscard]] Word enter(ConstDigits a) const {
        if constexpr (is_double) {
            const Digit raised[] = {0, 0, bits_at(a, 0), bits_at(a, digit_bits)};
            Digit rest[2];
            divide(workspace_, nullptr, rest, raised, digits_);
            return to_word(rest);
        } else {
            return divide_wide(bits_at(a, 0), 0, modulus_).remainder;
        }
    }
    // A number that has the same common factors with the modulus.
    [[nodiscard]] Natural associate(Word a) const {
        const Digit digits[] = {low_half(a), high_half(a)};
        return {workspace_, digits};
    }

    static void assign(Word& result, Word a) { result = a; }
    static bool equal(Word a, Word b) { return a == b; }
    void add(Word& result, Word a, Word b) const { subtract(result, a, modulus_ - b); }
    void subtract(Word& result, Word a, Word b) const { result = a - b + (modulus_ & (0 - static_cast<Word>(a < b))); }
    void multiply(Word& result, Word a, Word b) const {
        subtract(result, high_product(a, b), high_product(a * b * inverse_, modulus_));
    }
    // A power is over in a microsecond.
    void poll() const {}

private:
    static constexpr bool is_double = sizeof(Word) > sizeof(Digit);

    static Word to_word(ConstDigits a) { return static_cast<Word>(join(bits_at(a, digit_bits), a[0])); }
    static Word high_product(Word a, Word b) {
        const DoubleDigit low = DoubleDigit{low_half(a)} * low_half(b);
        if constexpr (is_double) {
            const DoubleDigit first = DoubleDigit{high_half(a)} * low_half(b) + high_half(low);
            const DoubleDigit second = DoubleDigit{low_half(a)} * high_half(b) + low_half(first);
            return DoubleDigit{high_half(a)} * high_half(b) + high_half(first) + high_half(second);
        } else {
            return high_half(low);
        }
    }

    Workspace& workspace_;
    ConstDigits digits_;
    Word modulus_;
    Word inverse_;
};

// For a modulus of two digits or more. A residue is any width() digits, and a Value owns some.
class LongResidues {
public:
    struct Value {
        Natural storage;
        operator Digit*() const { return storage.data(); }
    };

    LongResidues(Workspace& workspace, ConstDigits modulus);

    [[nodiscard]] std::size_t width() const { return modulus_.size(); }
    [[nodiscard]] Value enter(ConstDigits a) const;
    [[nodiscard]] Natural associate(const Digit* a) const { return {workspace_, {a, width()}}; }

    void assign(Digit* result, const Digit* a) const { copy(result, {a, width()}); }
    bool equal(const Digit* a, const Digit* b) const { return compare({a, width()}, {b, width()}) == 0; }
    void add(Digit* result, const Digit* a, const Digit* b) const;
    void subtract(Digit* result, const Digit* a, const Digit* b) const;
    void multiply(Digit* result, const Digit* a, const Digit* b) const;
    // Returns false, having changed nothing, if there is no inverse.
    bool invert(Digit* a) const;
    // Follows every product or few. Short ones are too quick to be worth a poll each.
    void poll() const {
        if ((unpolled_work_ += width() * width()) < longest_unpolled / 8) return;
        unpolled_work_ = 0;
        workspace_.poll();
    }

private:
    void reduce_once(Digit* a, Digit carry) const;

    Workspace& workspace_;
    const Kernels& kernels_;
    ConstDigits modulus_;
    Digit inverse_;
    Natural wide_;
    mutable std::size_t unpolled_work_ = 0;
    std::optional<Divisor> divisor_;  // Montgomery's reduction is quadratic, so a very long modulus divides instead.
};

// Calls `work` with the fastest residues for this modulus.
template <class Work>
auto with_residues(Workspace& workspace, ConstDigits modulus, Work work) {
    if (modulus.size() == 1) return work(ShortResidues<Digit>(workspace, modulus));
    if (modulus.size() == 2) return work(ShortResidues<DoubleDigit>(workspace, modulus));
    return work(LongResidues(workspace, modulus));
}

}  // namespace longhand::bignum
