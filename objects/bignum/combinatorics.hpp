#pragma once

// Products of many small factors. They are multiplied in a balanced tree, so that the fast algorithms apply.

#include "objects/bignum/natural.hpp"

namespace longhand::bignum {

Natural factorial(Workspace& workspace, std::uint64_t n);

// The product of the primes up to n, and the least common multiple of 1 to n.
Natural primorial(Workspace& workspace, std::uint64_t n);
Natural lcm_up_to(Workspace& workspace, std::uint32_t n);

// n (n - 1) ... (n - k + 1), and the same divided by k!. Both need k <= n.
Natural permutations(Workspace& workspace, ConstDigits n, std::uint64_t k);
Natural combinations(Workspace& workspace, ConstDigits n, std::uint64_t k);

}  // namespace longhand::bignum
