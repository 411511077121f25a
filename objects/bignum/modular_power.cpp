// Modular powers: one loop over the exponent, in whichever ring of rings.hpp suits the modulus.

#include "objects/bignum/power.hpp"
#include "objects/bignum/rings.hpp"

namespace longhand::bignum {
namespace {

// In bits. Entering and leaving Montgomery's form cost two divisions, doubles need a long inverse, and an even modulus
// must be split.
constexpr std::size_t shortest_montgomery_exponent = 4;
constexpr std::size_t shortest_float_exponent = 16;
constexpr std::size_t shortest_splitting_exponent = 24;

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
    const std::size_t reach = window + 8;  // More zeros than this are rare.
    const std::size_t width = ring.width();
    const Scratch scratch(workspace, (entries + 1) * width + vector_digits);
    Digit* const result =
        scratch.data() + (0 - reinterpret_cast<std::uintptr_t>(scratch.data()) / sizeof(Digit)) % vector_digits;
    Digit* const table = result + width;

    ring.enter(table, base);
    if (entries > 1) ring.multiply(result, table, table);
    for (std::size_t i = 1; i < entries; ++i) ring.multiply(table + i * width, table + (i - 1) * width, result);

    // Each round takes a run of zeros and the window after it, with one loop, whose end is all that is mispredicted.
    for (std::size_t left = length; left > 0;) {
        if (width > ShortModulusKernels::longest || left % (4 * digit_bits) < digit_bits) workspace.poll();
        const std::size_t floor = left > reach ? left - reach : 0;
        const Digit bits = bits_at(exponent, floor) & ((Digit{1} << (left - floor)) - 1);
        std::size_t start = std::max<std::size_t>(std::bit_width(bits), window) - window;
        if (bits != 0) start += std::countr_zero(bits >> start);
        const Digit* const entry = table + (bits >> start) / 2 * width;
        if (left == length) {
            copy(result, {entry, width});
        } else {
            for (; left > floor + start; --left) ring.multiply(result, result, result);
            if (bits != 0) ring.multiply(result, result, entry);
        }
        left = floor + start;
    }
    return ring.leave(result);
}

// For an odd modulus of one digit, in Montgomery's form. A product is so short that only its latency counts, and from
// the bottom of the exponent the squares do not wait for the other products.
class DigitPower {
public:
    DigitPower(Digit base, Digit modulus)
        : modulus_(modulus),
          inverse_(inverse_modulo_radix(modulus)),
          square_(divide_wide(base, 0, modulus).remainder) {}

    void take_bits(Digit bits, unsigned count) {
        for (; count > 0; --count, bits /= 2) {
            result ^= (result ^ multiply(result, square_)) & (0 - bits % 2);
            square_ = multiply(square_, square_);
        }
    }

    Digit result = 1;  // Times a residue in Montgomery's form, a plain one stays plain.

private:
    [[nodiscard]] Digit multiply(Digit a, Digit b) const {
        const DoubleDigit product = DoubleDigit{a} * b;
        const Digit excess = high_half(DoubleDigit{low_half(product) * inverse_} * modulus_);
        return high_half(product) - excess + (modulus_ & (0 - static_cast<Digit>(high_half(product) < excess)));
    }

    Digit modulus_;
    Digit inverse_;
    Digit square_;
};

void keep_low_bits(Natural& number, std::size_t bits) {
    number.resize(bits / digit_bits + 1);
    number.digits().back() &= (Digit{1} << bits % digit_bits) - 1;
    number.trim();
}

// Modulo 2^bits, the powers of an odd number repeat after 2^bits at most, and those of an even one soon vanish.
Natural power_modulo_twos(Workspace& workspace, ConstDigits base, ConstDigits exponent, std::size_t bits) {
    Natural times(workspace, exponent);
    if (bits_at(base, 0) % 2 != 0) {
        keep_low_bits(times, bits);
    } else if (exponent.size() > 1 || exponent[0] >= bits) {
        return Natural(workspace);
    }
    if (times.is_zero()) return {workspace, one};
    Natural result =
        power_in_ring(workspace, TruncatedRing(workspace, divide_rounding_up(bits, digit_bits)), base, times);
    keep_low_bits(result, bits);
    return result;
}

// Modulo B^size. Each round of Newton's method, x (2 - odd x), doubles the digits that are right.
Natural truncated_inverse(Workspace& workspace, const Digit* odd, std::size_t size) {
    if (size == 1) return {workspace, inverse_modulo_radix(odd[0])};
    Natural rough = truncated_inverse(workspace, odd, divide_rounding_up(size, 2));
    rough.resize(size);
    const Scratch factor(workspace, size);
    multiply_low(workspace, factor.digits(), odd, rough.data());
    negate(factor.digits());
    add_digit(factor.data(), factor.digits(), 2);
    Natural inverse = Natural::with_size(workspace, size);
    multiply_low(workspace, inverse.digits(), factor.data(), rough.data());
    return inverse;
}

bool suits_floats(const Kernels& kernels, ConstDigits modulus) {
    return kernels.float_montgomery != nullptr && modulus.size() >= kernels.thresholds.vector_power &&
           FloatRing::limbs_for(modulus) <= FloatMontgomery::max_limbs;
}

Natural power_in_floats(Workspace& workspace, ConstDigits base, ConstDigits exponent, ConstDigits modulus) {
    Natural padded(workspace, modulus);
    padded.resize(divide_rounding_up(FloatRing::limbs_for(modulus) * FloatMontgomery::limb_bits, digit_bits));
    const Natural inverse = truncated_inverse(workspace, padded.data(), padded.size());
    negate(inverse.digits());
    return power_in_ring(workspace, FloatRing(workspace, modulus, inverse), base, exponent);
}

// For the modulus odd 2^bits. With x the power modulo `odd`, the result is x + k odd for the k that suits 2^bits too.
Natural power_by_parts(Workspace& workspace, ConstDigits base, ConstDigits exponent, ConstDigits modulus) {
    const std::size_t bits = trailing_zero_bits(modulus);
    const std::size_t size = divide_rounding_up(bits, digit_bits);
    Natural odd = shifted_right(workspace, modulus, bits);
    Natural gap = power_modulo_twos(workspace, base, exponent, bits);
    if (compare(odd, one) == 0) return gap;
    Natural result = power_modulo(workspace, remainder(workspace, base, odd), exponent, odd);
    gap.resize(size);
    subtract(workspace, gap.data(), gap, low_digits(result, size));
    odd.resize(std::max(odd.size(), size));
    Natural times = Natural::with_size(workspace, size);
    multiply_low(workspace, times.digits(), gap.data(), truncated_inverse(workspace, odd.data(), size).data());
    keep_low_bits(times, bits);
    return std::move(result += product(workspace, times, odd));
}

}  // namespace

bool has_vector_power(const Kernels& kernels, ConstDigits modulus) {
    return kernels.montgomery != nullptr ? modulus.size() > kernels.thresholds.vector_power
                                         : suits_floats(kernels, modulus);
}

Digit power_modulo(Digit base, Digit exponent, Digit modulus) {
    if (modulus % 2 != 0 && exponent >> shortest_montgomery_exponent != 0) {
        DigitPower power(base, modulus);
        power.take_bits(exponent, std::bit_width(exponent));
        return power.result;
    }
    Digit result = 1;
    for (; exponent != 0; exponent /= 2, base = multiply_modulo(base, base, modulus))
        result = multiply_modulo(result, exponent % 2 != 0 ? base : 1, modulus);
    return result;
}

Natural power_modulo(Workspace& workspace, ConstDigits base, ConstDigits exponent, ConstDigits modulus) {
    if (exponent.empty()) return {workspace, one};
    if (modulus.size() == 1 && exponent.size() == 1)
        return {workspace, power_modulo(bits_at(base, 0), exponent[0], modulus[0])};
    const Kernels& kernels = workspace.kernels();
    const bool is_long = modulus.size() >= kernels.thresholds.dividing_power;
    if (modulus[0] % 2 == 0) {
        const bool has_many_twos = trailing_zero_bits(modulus) > bit_length(modulus) / 4;
        if (bit_length(exponent) >= shortest_splitting_exponent &&
            (!is_long || has_many_twos || suits_floats(kernels, modulus)))
            return power_by_parts(workspace, base, exponent, modulus);
    } else if (modulus.size() == 1) {
        DigitPower power(bits_at(base, 0), modulus[0]);
        for (const Digit bits : exponent.first(exponent.size() - 1)) {
            power.take_bits(bits, digit_bits);
            workspace.poll();
        }
        power.take_bits(exponent.back(), std::bit_width(exponent.back()));
        return {workspace, power.result};
    } else if (bit_length(exponent) >= shortest_montgomery_exponent) {
        if (kernels.montgomery != nullptr && modulus.size() >= kernels.thresholds.vector_power &&
            VectorRing::limbs_for(modulus) <= VectorMontgomery::max_limbs) {
            return power_in_ring(workspace, VectorRing(workspace, modulus), base, exponent);
        }
        if (bit_length(exponent) >= shortest_float_exponent && suits_floats(kernels, modulus))
            return power_in_floats(workspace, base, exponent, modulus);
        if (!is_long) return power_in_ring(workspace, MontgomeryRing(workspace, modulus), base, exponent);
    }
    return power_in_ring(workspace, PlainRing(workspace, modulus, bit_length(exponent)), base, exponent);
}

}  // namespace longhand::bignum
