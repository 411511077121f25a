// Knuth's Algorithm D with a precomputed inverse (Möller and Granlund), and Burnikel and Ziegler's recursion on it.

#include "objects/bignum/divisor.hpp"
#include "objects/bignum/leading_digits.hpp"
#include "objects/bignum/linear.hpp"
#include "objects/bignum/multiply.hpp"
#include "objects/bignum/scratch.hpp"

namespace longhand::bignum {
namespace {

// Every divisor in the recursion is the top of the first one, so they share their leading digits.
class RecursiveDivision {
public:
    RecursiveDivision(Workspace& workspace, ConstDigits divisor)
        : workspace_(workspace), kernels_(workspace.kernels()), leading_(divisor.back(), divisor[divisor.size() - 2]) {}

    // Finds `count` digits, where `rest` has that many more than the divisor.
    void divide(Digit* quotient, Digit* rest, std::size_t count, ConstDigits divisor) const {
        constexpr std::size_t longest = ShortModulusKernels::longest;
        const std::size_t size = divisor.size();
        if (count > longest_unpolled / 2 || (count > 2 * longest && count * size > longest_unpolled * longest)) {
            workspace_.poll();
        } else if (size <= ShortModulusKernels::longest_in_place) {
            return kernels_.short_moduli->divide_in_place[size](quotient, rest, count, divisor.data(), leading_);
        } else if (count < narrowest_block) {
            return leading_.divide_rows(quotient, rest, count, divisor.data(), size, kernels_.subtract_product);
        } else if (std::min(count, size) < kernels_.thresholds.recursive_division) {
            // A product of a few rows at once is much faster than those rows one by one.
            for (std::size_t blocks = divide_rounding_up(count, longest - 1); blocks > 0; --blocks) {
                const std::size_t width = count / blocks;
                count -= width;
                divide_by_top(quotient + count, rest + count, width, divisor);
            }
            return;
        }
        if (count + count / 4 + 1 < size) return divide_by_top(quotient, rest, count, divisor);
        const std::size_t lower = count / 2;
        divide(quotient + lower, rest + lower, count - lower, divisor);
        divide(quotient, rest, lower, divisor);
    }

private:
    static constexpr std::size_t narrowest_block = 4;

    // A short quotient depends mostly on the top of the divisor. Dividing by one digit more of it than the quotient has
    // gives one that is rarely too large, and then by 1.
    void divide_by_top(Digit* quotient, Digit* rest, std::size_t count, ConstDigits divisor) const {
        const std::size_t size = divisor.size();
        const ConstDigits top = divisor.last(count + 1);
        const Digits digits(quotient, count);
        const Digits window(rest, size);
        Digit* const upper = rest + size - top.size();
        Digit owed = 0;
        if (compare({upper + count, top.size()}, top) == 0) {
            std::fill(digits.begin(), digits.end(), digit_max);
            owed -= add(workspace_, upper, top, {upper, count});
        } else {
            divide(quotient, upper, count, top);
        }
        const Scratch excess(workspace_, size - 1);
        multiply(workspace_, excess.data(), digits, divisor.first(size - top.size()));
        owed += subtract(workspace_, rest, window, excess.digits());
        for (; owed != 0; owed -= add(workspace_, rest, window, divisor)) subtract_digit(quotient, digits, 1);
    }

    Workspace& workspace_;
    const Kernels& kernels_;
    LeadingDigits leading_;
};

}  // namespace

void divide_recursively(Workspace& workspace, Digit* quotient, Digits rest, ConstDigits divisor) {
    RecursiveDivision(workspace, divisor).divide(quotient, rest.data(), rest.size() - divisor.size(), divisor);
}

// The later digits depend on ever fewer of the divisor's, so each piece leaves more of those out.
void divide_roughly(Workspace& workspace, Digit* quotient, Digits rest, ConstDigits divisor) {
    constexpr std::size_t shortest_piece = 8;
    for (std::size_t count = rest.size() - divisor.size(); count > 0;) {
        divisor = divisor.last(std::min(divisor.size(), count + 1));
        if (compare(rest.last(divisor.size()), divisor) == 0) return std::fill(quotient, quotient + count, digit_max);
        const std::size_t piece = count < 3 * shortest_piece / 2
                                      ? count
                                      : std::max<std::size_t>(count / 4 / shortest_piece, 1) * shortest_piece;
        count -= piece;
        divide_recursively(workspace, quotient + count, rest.last(divisor.size() + piece), divisor);
        rest = rest.first(rest.size() - piece);
    }
}

}  // namespace longhand::bignum
