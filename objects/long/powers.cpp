// `**` and pow() with a modulus.
#include <cmath>

#include "objects/bignum/gcd.hpp"
#include "objects/bignum/power.hpp"
#include "objects/float/float.hpp"
#include "objects/long/operations.hpp"

namespace longhand::objects {

namespace {

std::optional<std::int64_t> power_in_a_word(std::int64_t base, std::uint64_t exponent) {
    for (std::int64_t result = 1;;) {
        if (exponent % 2 != 0 && __builtin_mul_overflow(result, base, &result)) return std::nullopt;
        if ((exponent /= 2) == 0) return result;
        if (__builtin_mul_overflow(base, base, &base)) return std::nullopt;
    }
}

}  // namespace

Ref<LongObject> long_power(LongObject* base, std::uint64_t exponent) {
    if (base->fits_word()) {
        if (const std::optional<std::int64_t> word = power_in_a_word(base->word, exponent))
            return LongObject::make(*word);
    }
    if (exponent == 2) return long_multiply(base, base);
    // The logarithm in sixteenths of a bit, rounded down.
    std::int64_t length = 0;
    const double fraction = long_fraction(base, length);
    require_bits(exponent / 16, 16 * (length - 1) + static_cast<std::uint64_t>(16 * std::log2(2 * fraction)));
    return make_long(bignum::power(context(), Magnitude(base), exponent), base->is_negative() && exponent % 2 != 0);
}

Ref<> long_power(LongObject* base, LongObject* exponent) {
    if (exponent->is_negative()) {
        const Maybe<double> x = long_to_double(base);
        const Maybe<double> y = x.failed() ? x : long_to_double(exponent);
        return y.failed() ? Ref<>() : float_binary(Operator::Power, *x, *y);
    }
    // Only 0, 1 and -1 have powers this high that fit in memory, and for those only the parity matters.
    return long_power(base, exponent->fits_word() ? exponent->word : INT64_MAX - !long_is_odd(exponent));
}

Ref<> long_power_modulo(LongObject* base, LongObject* exponent, LongObject* modulus) {
    if (modulus->is_zero()) return raise(ValueError, "pow() 3rd argument cannot be 0");
    const Magnitude digits(modulus);
    if (digits.size() == 1 && digits[0] == 1) return LongObject::cached(0);
    Ref<LongObject> residue = long_modulo(base, long_absolute(modulus).get());
    if (exponent->is_negative()) {
        const std::optional<bignum::Natural> inverse = bignum::modular_inverse(context(), Magnitude(residue), digits);
        if (!inverse) return raise(ValueError, "base is not invertible for the given modulus");
        residue = make_long(*inverse);
    }
    const Magnitude start(residue);
    const Magnitude times(exponent);
    Ref<LongObject> result =
        digits.size() == 1 && times.size() == 1
            ? LongObject::from_unsigned(bignum::power_modulo(bignum::bits_at(start, 0), times[0], digits[0]))
            : make_long(bignum::power_modulo(context(), start, times, digits));
    return modulus->is_negative() && !result->is_zero() ? long_add(result, modulus) : result;
}

}  // namespace longhand::objects
