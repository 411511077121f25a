// Powers, plain and modular.

#include "objects/bignum/power.hpp"

#include <algorithm>

#include "objects/bignum/divisor.hpp"
#include "objects/bignum/linear.hpp"
#include "objects/bignum/multiply.hpp"
#include "objects/bignum/scratch.hpp"

namespace longhand::bignum {
namespace {

// From here to the vector kernel's limit, it beats rows of scalar products.
constexpr std::size_t shortest_vector_modulus = 9;

// A ring holds each residue in width() digits, in a form of its own choosing, and multiplies them.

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
        divisor_.divide(nullptr, result, wide_.digits());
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
        : workspace_(workspace),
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
        bignum::multiply(workspace_, wide_.data(), {a, width()}, {b, width()});
        reduce(result);
    }

private:
    // The result is below B^size, but not always below the modulus.
    void reduce(Digit* result) const {
        const Kernels& kernels = workspace_.kernels();
        const std::size_t size = width();
        Digit* const wide = wide_.data();
        if (size > 1 && size <= ShortModulusKernels::longest)
            return kernels.short_moduli->reduce[size](result, wide, modulus_.data(), inverse_);
        // Each row's carry waits in the digit that the row has just cleared.
        for (std::size_t i = 0; i < size; ++i)
            wide[i] = kernels.add_product(wide + i, modulus_.data(), size, wide[i] * inverse_);
        if (kernels.add(result, wide + size, wide, size) != 0) kernels.subtract(result, result, modulus_.data(), size);
    }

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

// Windows of w bits need a table of 2^(w - 1) odd powers, and then a product for every w + 1 bits.
unsigned window_bits(std::size_t exponent_bits) {
    constexpr unsigned widest = 7;
    const auto products = [&](unsigned bits) { return (std::size_t{1} << (bits - 1)) + exponent_bits / (bits + 1); };
    unsigned bits = 1;
    while (bits < widest && products(bits + 1) < products(bits)) ++bits;
    return bits;
}

// Reads the exponent from the top, in windows that start and end with a one.
template <class Ring>
Natural power_in_ring(Workspace& workspace, const Ring& ring, ConstDigits base, ConstDigits exponent) {
    constexpr std::size_t vector_digits = VectorMontgomery::lanes;
    const std::size_t length = bit_length(exponent);
    const unsigned window = window_bits(length);
    const std::size_t entries = std::size_t{1} << (window - 1);
    const std::size_t width = ring.width();
    const Scratch scratch(workspace, (entries + 1) * width + vector_digits);
    Digit* const result =
        scratch.data() + (0 - reinterpret_cast<std::uintptr_t>(scratch.data()) / sizeof(Digit)) % vector_digits;
    Digit* const table = result + width;

    ring.enter(table, base);
    if (entries > 1) ring.multiply(result, table, table);
    for (std::size_t i = 1; i < entries; ++i) ring.multiply(table + i * width, table + (i - 1) * width, result);

    for (std::size_t left = length; left > 0;) {
        if ((bits_at(exponent, left - 1) & 1) == 0) {
            ring.multiply(result, result, result);
            if (--left % digit_bits == 0) workspace.poll();
            continue;
        }
        workspace.poll();
        std::size_t start = left > window ? left - window : 0;
        start += std::countr_zero(bits_at(exponent, start));
        const Digit* const entry = table + (bits_at(exponent, start) & ((Digit{1} << (left - start)) - 1)) / 2 * width;
        if (left == length) {
            copy(result, {entry, width});
        } else {
            for (; left > start; --left) ring.multiply(result, result, result);
            ring.multiply(result, result, entry);
        }
        left = start;
    }
    return ring.leave(result);
}

}  // namespace

Natural power(Workspace& workspace, ConstDigits base, std::uint64_t exponent) {
    if (exponent == 0) return {workspace, one};
    if (base.empty()) return Natural(workspace);
    const std::size_t twos = trailing_zero_bits(base);
    if (twos != 0)
        return shifted_left(workspace, power(workspace, shifted_right(workspace, base, twos), exponent),
                            twos * exponent);
    Natural result(workspace, base);
    for (std::uint64_t bit = std::bit_floor(exponent) / 2; bit != 0; bit /= 2) {
        result = product(workspace, result, result);
        if ((exponent & bit) == 0) continue;
        if (base.size() == 1) {
            result *= base[0];
        } else {
            result = product(workspace, result, base);
        }
    }
    return result;
}

// From the bottom of the exponent, the squares do not wait for the products.
Digit power_modulo(Digit base, Digit exponent, Digit modulus) {
    Digit result = 1;
    for (; exponent != 0; exponent /= 2, base = multiply_modulo(base, base, modulus)) {
        result = multiply_modulo(result, exponent % 2 != 0 ? base : 1, modulus);
    }
    return result;
}

Natural power_modulo(Workspace& workspace, ConstDigits base, ConstDigits exponent, ConstDigits modulus) {
    constexpr std::size_t shortest_montgomery_exponent = 4;  // In bits. Entering and leaving cost two divisions.
    if (exponent.empty()) return {workspace, one};
    if (modulus.size() == 1 && exponent.size() == 1)
        return {workspace, power_modulo(bits_at(base, 0), exponent[0], modulus[0])};
    const Kernels& kernels = workspace.kernels();
    if (modulus[0] % 2 != 0 && bit_length(exponent) >= shortest_montgomery_exponent) {
        if (kernels.montgomery != nullptr && modulus.size() >= shortest_vector_modulus &&
            VectorRing::limbs_for(modulus) <= VectorMontgomery::max_limbs) {
            return power_in_ring(workspace, VectorRing(workspace, modulus), base, exponent);
        }
        if (modulus.size() < 2 * kernels.thresholds.recursive_division) {
            return power_in_ring(workspace, MontgomeryRing(workspace, modulus), base, exponent);
        }
    }
    return power_in_ring(workspace, PlainRing(workspace, modulus, bit_length(exponent)), base, exponent);
}

}  // namespace longhand::bignum
