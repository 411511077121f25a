#pragma once

// Factoring tries ever dearer methods, each of which finds small factors first: trial division, Pollard's rho, then
// elliptic curves. So its time depends mostly on the second-largest prime factor.

#include "objects/bignum/natural.hpp"

namespace longhand::bignum {

class FactorSink {
public:
    // Primes come in no order, and one may come again, in which case its exponents add up.
    virtual void receive(ConstDigits prime, std::uint64_t exponent) = 0;

protected:
    ~FactorSink() = default;
};

// For a trimmed n that is not zero.
void factorise(Workspace& workspace, ConstDigits n, FactorSink& sink);

}  // namespace longhand::bignum
