#pragma once

#include "objects/bignum/natural.hpp"

namespace longhand::bignum {

// F(0) = 0 and F(1) = 1. The caller has checked that the result could be held.
Natural fibonacci(Workspace& workspace, std::uint64_t n);

}  // namespace longhand::bignum
