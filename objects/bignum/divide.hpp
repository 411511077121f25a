#pragma once

// Quotients and remainders. A divisor is trimmed and not zero.

#include "objects/bignum/natural.hpp"

namespace longhand::bignum {

// Writes a.size() digits, which may replace those of `a`, and returns the remainder.
Digit divide_digit(const Workspace& workspace, Digit* quotient, ConstDigits a, Digit divisor);
Digit remainder_digit(ConstDigits a, Digit divisor);

// For a.size() >= b.size(), writes a.size() - b.size() + 1 digits of quotient and b.size() of remainder.
// Either may be null if it is not wanted.
void divide(Workspace& workspace, Digit* quotient, Digit* remainder, ConstDigits a, ConstDigits b);

struct Division {
    Natural quotient;
    Natural remainder;
};

// These take any `a`.
Division divide(Workspace& workspace, ConstDigits a, ConstDigits b);
Natural quotient(Workspace& workspace, ConstDigits a, ConstDigits b);
// Is 1 too large once in 2^56 times, and saves up to half the time.
Natural rough_quotient(Workspace& workspace, ConstDigits a, ConstDigits b);
Natural remainder(Workspace& workspace, ConstDigits a, ConstDigits b);

}  // namespace longhand::bignum
