#pragma once

// Euclid's algorithm and its faster forms. Operands are trimmed.

#include <optional>

#include "objects/bignum/natural.hpp"

namespace longhand::bignum {

Digit gcd(Digit a, Digit b);
Natural gcd(Workspace& workspace, ConstDigits a, ConstDigits b);

// The x below `modulus` with a x = 1 modulo it, if there is one. Needs a < modulus and 1 < modulus.
std::optional<Natural> modular_inverse(Workspace& workspace, ConstDigits a, ConstDigits modulus);

// gcd = a x + b y, with the smallest cofactors, as Euclid's plain algorithm finds them.
struct WordBezout {
    Digit gcd;
    std::int64_t x, y;
};
WordBezout extended_gcd(Digit a, Digit b);

// The same with the magnitudes of the cofactors, whose signs are opposite.
struct Bezout {
    Natural gcd, x, y;
    bool x_is_negative;
};
Bezout extended_gcd(Workspace& workspace, ConstDigits a, ConstDigits b);

// The Jacobi symbol (a / odd), which is -1, 0 or 1.
int jacobi(Digit a, Digit odd);
int jacobi(Workspace& workspace, ConstDigits a, ConstDigits odd);

}  // namespace longhand::bignum
