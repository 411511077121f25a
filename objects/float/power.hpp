// Powers of floats.
#pragma once

#include <cmath>

#include "objects/platform/math.hpp"

namespace longhand::objects {

// Just what pow() gives. That errs by little more than half a unit, so it agrees with a square or a root that is not
// nearly half way between two floats, and those take a third of the time.
inline double real_power(double base, double exponent) {
    constexpr double margin = 1.125, smallest = 0x1p-900;
    if (const double square = base * base; exponent == 2 && square > smallest) {
        if (square + platform::fma(base, base, -square) * margin == square) return square;
    } else if (exponent == 0.5 && base > smallest) {
        const double root = std::sqrt(base);
        if (root + platform::fma(-root, root, base) / (2 * root) * margin == root) return root;
    }
    return platform::pow(base, exponent);
}

}  // namespace longhand::objects
