#pragma once

// Products of many small factors. They are multiplied in a balanced tree, so that the fast algorithms apply.

#include "objects/bignum/natural.hpp"

namespace longhand::bignum {

Natural factorial(Workspace& workspace, std::uint64_t n);

// n (n - 1) ... (n - k + 1), and the same divided by k!. Both need k <= n.
Natural permutations(Workspace& workspace, ConstDigits n, std::uint64_t k);
Natural combinations(Workspace& workspace, ConstDigits n, std::uint64_t k);

}  // namespace longhand::bignum
