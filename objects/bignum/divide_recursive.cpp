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
        if (std::min(count, divisor.size()) < kernels_.thresholds.recursive_division) {
            return divide_by_rows(quotient, rest, count, divisor);
        }
        if (count < divisor.size()) return divide_by_top(quotient, rest, count, divisor);
        if (count > 2 * divisor.size()) workspace_.poll();
        const std::size_t lower = count / 2;
        divide(quotient + lower, rest + lower, count - lower, divisor);
        divide(quotient, rest, lower, divisor);
    }

private:
    void divide_by_rows(Digit* quotient, Digit* rest, std::size_t count, ConstDigits divisor) const {
        constexpr std::size_t polled_row = 4096;
        while (count-- > 0) {
            if (divisor.size() >= polled_row || count % polled_row == polled_row - 1) workspace_.poll();
            quotient[count] =
                leading_.divide_row(rest + count, divisor.data(), divisor.size(), kernels_.subtract_product);
        }
    }

    // A short quotient depends mostly on as many digits at the top of the divisor. Dividing by those alone gives
    // one that is at most 2 too large.
    void divide_by_top(Digit* quotient, Digit* rest, std::size_t count, ConstDigits divisor) const {
        const std::size_t size = divisor.size();
        const ConstDigits top = divisor.last(count);
        const Digits digits(quotient, count);
        const Digits window(rest, size);
        Digit owed = 0;
        if (compare({rest + size, count}, top) == 0) {
            std::fill(digits.begin(), digits.end(), digit_max);
            owed -= add(workspace_, rest + size - count, window.last(count), top);
        } else {
            divide(quotient, rest + size - count, count, top);
        }
        const Scratch excess(workspace_, size);
        multiply(workspace_, excess.data(), digits, divisor.first(size - count));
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

}  // namespace longhand::bignum
