#pragma once

// The product of many numbers. Multiplying them in turn takes quadratic time, and a balanced tree does not.

#include "objects/bignum/natural.hpp"

namespace longhand::bignum {

// No factor is zero.
Natural product_of_digits(Workspace& workspace, ConstDigits factors);
Natural product_of_numbers(Workspace& workspace, std::span<const ConstDigits> factors);

}  // namespace longhand::bignum
