#pragma once

// A ring holds each residue in width() digits, in a form of its own choosing, and multiplies them. A product may
// replace an operand.

#include "objects/bignum/divisor.hpp"
#include "objects/bignum/linear.hpp"
#include "objects/bignum/multiply.hpp"
#include "objects/bignum/scratch.hpp"
#include "objects/platform/float_environment.hpp"

namespace longhand::bignum {

// Residues as they are, reduced by division.
class PlainRing {
public:
    PlainRing(Workspace& workspace, ConstDigits modulus, std::size_t uses)
        : workspace_(workspace),
          divisor_(workspace, modulus, modulus.size() + 1, uses),
          wide_(workspace, 2 * modulus.size()) {}

    [[nodiscard]] std::size_t width() const { return divisor_.size(); }
    void enter(Digit* residue, ConstDigits value) const { copy_padded({residue, width()}, value); }
    Natural leave(const Digit* residue) const { return {workspace_, {residue, width()}}; }
    void multiply(Digit* result, const Digit* a, const Digit* b) const {
        bignum::multiply(workspace_, wide_.data(), {a, width()}, {b, width()});
        divisor_.divide(workspace_, nullptr, result, wide_.digits());
    }

private:
    Workspace& workspace_;
    Divisor divisor_;
    Scratch wide_;
};

// Montgomery's form holds x as x B^size. A product then has one factor B^size too many. Adding multiples of the odd
// modulus clears its low digits, and dropping those both removes the factor and reduces it, with no division.
class MontgomeryRing {
public:
    MontgomeryRing(Workspace& workspace, ConstDigits modulus)
        : reduce_(montgomery_reduction(workspace.kernels(), modulus.size())),
          workspace_(workspace),
          modulus_(modulus),
          inverse_(0 - inverse_modulo_radix(modulus[0])),
          wide_(workspace, 2 * modulus.size()) {}

    [[nodiscard]] std::size_t width() const { return modulus_.size(); }
    void enter(Digit* residue, ConstDigits value) const {
        copy_padded({residue, width()},
                    remainder(workspace_, shifted_left(workspace_, value, width() * digit_bits), modulus_));
    }
    Natural leave(Digit* residue) const {
        copy_padded(wide_.digits(), {residue, width()});
        reduce(residue);
        return remainder(workspace_, {residue, width()}, modulus_);
    }
    void multiply(Digit* result, const Digit* a, const Digit* b) const {
        const Kernels& kernels = workspace_.kernels();
        if (a == b && width() < kernels.thresholds.karatsuba_square) {
            kernels.square(wide_.data(), a, width());
        } else {
            bignum::multiply(workspace_, wide_.data(), {a, width()}, {b, width()});
        }
        reduce(result);
    }

private:
    // The result is below B^size, but not always below the modulus.
    void reduce(Digit* result) const { reduce_(result, wide_.data(), modulus_.data(), width(), inverse_); }

    Kernels::Montgomery* reduce_;
    Workspace& workspace_;
    ConstDigits modulus_;
    Digit inverse_;
    Scratch wide_;
};

// The same on the limbs of a vector kernel.
class VectorRing {
public:
    static std::size_t limbs_for(ConstDigits modulus) { return divide_rounding_up(bit_length(modulus) + 2, limb_bits); }

    VectorRing(Workspace& workspace, ConstDigits modulus)
        : workspace_(workspace),
          modulus_(modulus),
          limbs_(limbs_for(modulus)),
          inverse_((0 - inverse_modulo_radix(modulus[0])) & limb_mask) {
        cut(modulus_limbs_, modulus);
    }

    [[nodiscard]] std::size_t width() const {
        return divide_rounding_up(limbs_, VectorMontgomery::lanes) * VectorMontgomery::lanes;
    }
    void enter(Digit* residue, ConstDigits value) const {
        cut(residue, remainder(workspace_, shifted_left(workspace_, value, limbs_ * limb_bits), modulus_));
    }
    Natural leave(Digit* residue) const {
        const Digit unit[VectorMontgomery::max_limbs] = {1};
        multiply(residue, residue, unit);
        Digit digits[VectorMontgomery::max_limbs] = {};
        for (std::size_t i = 0; i < limbs_; ++i) {
            const DoubleDigit placed = DoubleDigit{residue[i]} << (i * limb_bits % digit_bits);
            digits[i * limb_bits / digit_bits] |= low_half(placed);
            digits[i * limb_bits / digit_bits + 1] |= high_half(placed);
        }
        return remainder(workspace_, digits, modulus_);
    }
    void multiply(Digit* result, const Digit* a, const Digit* b) const {
        workspace_.kernels().montgomery(result, a, b, modulus_limbs_, inverse_, limbs_);
    }

private:
    static constexpr unsigned limb_bits = VectorMontgomery::limb_bits;
    static constexpr Digit limb_mask = (Digit{1} << limb_bits) - 1;

    void cut(Digit* limbs, ConstDigits value) const {
        for (std::size_t i = 0; i < width(); ++i) limbs[i] = bits_at(value, i * limb_bits) & limb_mask;
    }

    Workspace& workspace_;
    ConstDigits modulus_;
    std::size_t limbs_;
    Digit inverse_;
    alignas(64) Digit modulus_limbs_[VectorMontgomery::max_limbs];
};

// And on signed limbs in doubles. A residue may then be negative.
class FloatRing {
public:
    static std::size_t limbs_for(ConstDigits modulus) {
        return 2 * divide_rounding_up(bit_length(modulus) + 2, std::size_t{2} * limb_bits);
    }

    // `inverse` is -1 / modulus, to as many bits as the limbs hold.
    FloatRing(Workspace& workspace, ConstDigits modulus, ConstDigits inverse)
        : workspace_(workspace), modulus_(modulus), limbs_(limbs_for(modulus)), constants_(workspace, 2 * width()) {
        cut(&constants_[0], modulus);
        cut(&constants_[width()], inverse);
    }

    [[nodiscard]] std::size_t width() const { return (divide_rounding_up(limbs_, margin) + 2) * margin; }
    void enter(Digit* residue, ConstDigits value) const {
        cut(residue, remainder(workspace_, shifted_left(workspace_, value, limbs_ * limb_bits), modulus_));
    }
    // A product by 1 is within half the modulus of zero. It is gathered in two's complement.
    Natural leave(Digit* residue) const {
        const Scratch unit(workspace_, width());
        cut(unit.data(), one);
        multiply(residue, residue, unit.data());
        Natural result = Natural::with_size(workspace_, width());
        std::int64_t carry = 0;
        for (std::size_t i = 0; i < limbs_ + 2; ++i, carry >>= limb_bits) {
            carry += static_cast<std::int64_t>(limbs_of(residue)[i]);
            std::memcpy(reinterpret_cast<char*>(result.data()) + i * limb_bits / 8, &carry, sizeof carry);
        }
        result.resize(modulus_.size());
        if (carry < 0) add(workspace_, result.data(), result, modulus_);
        result.trim();
        return result;
    }
    void multiply(Digit* result, const Digit* a, const Digit* b) const {
        workspace_.kernels().float_montgomery(limbs_of(result), limbs_of(a), limbs_of(b), limbs_of(&constants_[0]),
                                              limbs_of(&constants_[width()]), limbs_);
    }

private:
    static constexpr unsigned limb_bits = FloatMontgomery::limb_bits;
    static constexpr std::size_t margin = FloatMontgomery::margin;

    static double* limbs_of(Digit* residue) { return reinterpret_cast<double*>(residue + margin); }
    static const double* limbs_of(const Digit* residue) { return reinterpret_cast<const double*>(residue + margin); }

    // A limb whose top bit is set counts as negative, and the next makes up for it.
    [[gnu::noinline]] void cut(Digit* residue, ConstDigits value) const {
        clear({residue, width()});
        bool borrows = false;
        for (std::size_t i = 0; i < limbs_; ++i) {
            constexpr unsigned spare_bits = digit_bits - limb_bits;
            const auto limb = static_cast<std::int64_t>(bits_at(value, i * limb_bits) << spare_bits) >> spare_bits;
            limbs_of(residue)[i] = static_cast<double>(limb + borrows);
            borrows = limb < 0;
        }
    }

    platform::StandardFloats rounding_;
    Workspace& workspace_;
    ConstDigits modulus_;
    std::size_t limbs_;
    Scratch constants_;
};

// Residues modulo B^size, which are the low halves of products.
class TruncatedRing {
public:
    TruncatedRing(Workspace& workspace, std::size_t size) : workspace_(workspace), low_(workspace, size) {}

    [[nodiscard]] std::size_t width() const { return low_.size(); }
    void enter(Digit* residue, ConstDigits value) const { copy_padded({residue, width()}, low_digits(value, width())); }
    Natural leave(const Digit* residue) const { return {workspace_, {residue, width()}}; }
    void multiply(Digit* result, const Digit* a, const Digit* b) const {
        if (width() == 1) return static_cast<void>(*result = *a * *b);
        multiply_low(workspace_, low_.digits(), a, b);
        copy(result, low_.digits());
    }

private:
    Workspace& workspace_;
    Scratch low_;
};

}  // namespace longhand::bignum
