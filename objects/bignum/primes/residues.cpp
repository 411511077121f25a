#include "objects/bignum/primes/residues.hpp"

#include "objects/bignum/gcd.hpp"
#include "objects/bignum/multiply.hpp"

namespace longhand::bignum {

LongResidues::LongResidues(Workspace& workspace, ConstDigits modulus)
    : workspace_(workspace),
      kernels_(workspace.kernels()),
      modulus_(modulus),
      inverse_(0 - inverse_modulo_radix(modulus[0])),
      wide_(Natural::with_size(workspace, 2 * modulus.size())) {
    if (width() >= kernels_.thresholds.dividing_power)
        divisor_.emplace(workspace, modulus, width() + 1, bit_length(modulus));
}

LongResidues::Value LongResidues::enter(ConstDigits a) const {
    Natural residue = remainder(workspace_, shifted_left(workspace_, a, divisor_ ? 0 : width() * digit_bits), modulus_);
    residue.resize(width());
    return {std::move(residue)};
}

void LongResidues::reduce_once(Digit* a, Digit carry) const {
    if (carry != 0 || compare({a, width()}, modulus_) >= 0) kernels_.subtract(a, a, modulus_.data(), width());
}

void LongResidues::add(Digit* result, const Digit* a, const Digit* b) const {
    reduce_once(result, kernels_.add(result, a, b, width()));
}

void LongResidues::subtract(Digit* result, const Digit* a, const Digit* b) const {
    if (kernels_.subtract(result, a, b, width()) != 0) kernels_.add(result, result, modulus_.data(), width());
}

void LongResidues::multiply(Digit* result, const Digit* a, const Digit* b) const {
    const std::size_t size = width();
    Digit* const wide = wide_.data();
    bignum::multiply(workspace_, wide, {a, size}, {b, size});
    if (divisor_) return divisor_->divide(workspace_, nullptr, result, wide_);
    montgomery_reduction(kernels_, size)(result, wide, modulus_.data(), size, inverse_);
    reduce_once(result, 0);
}

bool LongResidues::invert(Digit* a) const {
    const std::optional<Natural> inverse = modular_inverse(workspace_, associate(a), modulus_);
    if (!inverse) return false;
    // The form's factor was inverted too, so it is put back twice.
    assign(a, enter(enter(*inverse).storage));
    return true;
}

}  // namespace longhand::bignum
