#pragma once

// Primes are recognised by the Baillie-PSW test: trial division, then two tests that every prime passes and whose
// mistakes seem never to coincide. No composite below 2^64 passes both, and none above is known. Operands are trimmed.

#include "objects/bignum/natural.hpp"

namespace longhand::bignum {

bool is_prime(Workspace& workspace, ConstDigits n);
// The least prime above n.
Natural next_prime(Workspace& workspace, ConstDigits n);

// The two tests, for an odd n above 1: Miller and Rabin's to base 2, and the strong Lucas test with Selfridge's
// parameters.
bool passes_strong_test(Workspace& workspace, ConstDigits n);
bool passes_lucas_test(Workspace& workspace, ConstDigits n);

}  // namespace longhand::bignum
