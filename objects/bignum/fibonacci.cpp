// Fibonacci numbers by doubling the index, at two squares a step:
//
//   F(2k - 1) = F(k)^2 + F(k - 1)^2        F(2k + 1) = 4 F(k)^2 - F(k - 1)^2 + 2 (-1)^k
//
// The last step needs only one number, which is one product.

#include "objects/bignum/fibonacci.hpp"

#include <array>

#include "objects/bignum/linear.hpp"
#include "objects/bignum/multiply.hpp"
#include "objects/bignum/scratch.hpp"

namespace longhand::bignum {
namespace {

// All those that fit a digit.
constexpr auto smallest = [] {
    std::array<Digit, 94> table{0, 1};
    for (std::size_t i = 2; i < table.size(); ++i) table[i] = table[i - 1] + table[i - 2];
    return table;
}();

void add_twice_sign(Digits number, std::uint64_t k) {
    (k % 2 == 0 ? add_digit : subtract_digit)(number.data(), number, 2);
}

}  // namespace

Natural fibonacci(Workspace& workspace, std::uint64_t n) {
    if (n < smallest.size()) return {workspace, smallest[n]};
    const Kernels& kernels = workspace.kernels();
    unsigned steps = 1;
    while (n >> steps >= smallest.size()) ++steps;

    // F(k) is below 2^(0.7 k), so a digit holds 91 steps of the sequence. The result serves as scratch until the end.
    const std::size_t room = n / 2 / 91 + 4;
    const Scratch pair(workspace, 2 * room);
    Natural result = Natural::with_size(workspace, 2 * room);
    Digit* const current = pair.data();
    Digit* const previous = current + room;
    Digit* const current_square = result.data();
    Digit* const previous_square = current_square + room;
    current[0] = smallest[n >> steps];
    previous[0] = smallest[(n >> steps) - 1];
    std::size_t size = 1;
    for (; steps > 1; --steps) {
        multiply(workspace, current_square, {current, size}, {current, size});
        multiply(workspace, previous_square, {previous, size}, {previous, size});
        size *= 2;
        previous[size] = kernels.add(previous, current_square, previous_square, size);
        current[size] = kernels.shift_left(current, current_square, size, 2);
        current[size] -= kernels.subtract(current, current, previous_square, size);
        add_twice_sign({current, ++size}, n >> steps);
        // F(2k) is their difference, and replaces the one that is not wanted.
        kernels.subtract((n >> (steps - 1)) % 2 != 0 ? previous : current, current, previous, size);
        size = trimmed({current, size}).size();
    }

    // F(2k) = F(k) (F(k) + 2 F(k - 1)), and F(2k + 1) = (2 F(k) + F(k - 1)) (2 F(k) - F(k - 1)) + 2 (-1)^k.
    current[size] = previous[size] = 0;
    ++size;
    if (n % 2 != 0) {
        kernels.shift_left(current, current, size, 1);
        kernels.subtract(current, current, previous, size);
    }
    kernels.shift_left(previous, previous, size, 1);
    kernels.add(previous, previous, current, size);
    const ConstDigits left = trimmed({previous, size});
    const ConstDigits right = trimmed({current, size});
    multiply(workspace, result.data(), left, right);
    result.resize(left.size() + right.size());
    if (n % 2 != 0) add_twice_sign(result.digits(), n / 2);
    result.trim();
    return result;
}

}  // namespace longhand::bignum
