#pragma once

#include "objects/bignum/natural.hpp"

namespace longhand::bignum {

// Finds a proper divisor of an odd composite of two digits or more that is no perfect power, by Lenstra's
// elliptic-curve method. `effort` counts the curves that have been tried, and so lets the cofactor's search go on from
// there.
Natural find_divisor_on_curves(Workspace& workspace, ConstDigits n, std::size_t& effort);

}  // namespace longhand::bignum
