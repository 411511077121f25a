#pragma once

// Euclid's algorithm and its faster forms. Operands are trimmed.

#include <optional>

#include "objects/bignum/natural.hpp"

namespace longhand::bignum {

Digit gcd(Digit a, Digit b);
Natural gcd(Workspace& workspace, ConstDigits a, ConstDigits b);

// The x below `modulus` with a x = 1 modulo it, if there is one. Needs a < modulus and 1 < modulus.
std::optional<Natural> modular_inverse(Workspace& workspace, ConstDigits a, ConstDigits modulus);

}  // namespace longhand::bignum
