#pragma once

// Roots of any degree, and whether they are exact. Operands are trimmed.

#include "objects/bignum/natural.hpp"

namespace longhand::bignum {

struct Root {
    Natural value;  // Rounded down.
    bool exact;
};

// Of high B + low, rounded down, where high is not zero.
Digit root_of_two_digits(Digit high, Digit low);

Root checked_square_root(Workspace& workspace, ConstDigits nonzero);
// The degree is at least 1.
Root root(Workspace& workspace, ConstDigits a, std::uint64_t degree);

bool is_square(Workspace& workspace, ConstDigits a);

}  // namespace longhand::bignum
