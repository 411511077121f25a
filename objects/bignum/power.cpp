#include "objects/bignum/power.hpp"

namespace longhand::bignum {

Natural power(Workspace& workspace, ConstDigits base, std::uint64_t exponent) {
    if (exponent == 0) return {workspace, one};
    if (base.empty()) return Natural(workspace);
    const std::size_t twos = trailing_zero_bits(base);
    if (twos != 0)
        return shifted_left(workspace, power(workspace, shifted_right(workspace, base, twos), exponent),
                            twos * exponent);
    Natural result(workspace, base);
    for (std::uint64_t bit = std::bit_floor(exponent) / 2; bit != 0; bit /= 2) {
        result = product(workspace, result, result);
        if ((exponent & bit) == 0) continue;
        if (base.size() == 1) {
            result *= base[0];
        } else {
            result = product(workspace, result, base);
        }
    }
    return result;
}

}  // namespace longhand::bignum
