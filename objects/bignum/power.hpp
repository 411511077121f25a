#pragma once

// Powers and roots. Operands are trimmed.

#include "objects/bignum/natural.hpp"

namespace longhand::bignum {

// The caller has checked that the result's size in bits fits a word.
Natural power(Workspace& workspace, ConstDigits base, std::uint64_t exponent);

// Both need base < modulus and 1 < modulus.
Digit power_modulo(Digit base, Digit exponent, Digit modulus);
Natural power_modulo(Workspace& workspace, ConstDigits base, ConstDigits exponent, ConstDigits modulus);

// Whether vectors make that faster, for an odd modulus, than a loop over products of digits would be.
bool has_vector_power(const Kernels& kernels, ConstDigits modulus);

// Rounded down.
Digit square_root(Digit a);
Natural square_root(Workspace& workspace, ConstDigits a);

}  // namespace longhand::bignum
