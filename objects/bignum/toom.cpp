// Toom's three-way product. Each operand is read as a quadratic in x = B^third. Their product has five coefficients,
// so its values at 0, 1, -1, 2 and infinity determine it: five products of a third of the size, not nine.

#include "objects/bignum/linear.hpp"
#include "objects/bignum/multiply.hpp"
#include "objects/bignum/scratch.hpp"

namespace longhand::bignum {
namespace {

struct Values {
    Digits at_one;
    Digits at_minus_one;  // Its magnitude.
    Digits at_two;
    bool negative;
};

Values evaluate(Workspace& workspace, Digit* storage, ConstDigits number, std::size_t third) {
    const ConstDigits low = number.first(third);
    const ConstDigits middle = number.subspan(third, third);
    const ConstDigits high = number.subspan(2 * third);
    const std::size_t size = third + 1;
    const Digits one(storage, size);
    const Digits minus_one(storage + size, size);
    const Digits two(storage + 2 * size, size);

    one.back() = add(workspace, one.data(), low, high);
    const bool negative = one.back() == 0 && compare(one.first(third), middle) < 0;
    if (negative) {
        minus_one.back() = subtract(workspace, minus_one.data(), middle, one.first(third));
    } else {
        subtract(workspace, minus_one.data(), one, middle);
    }
    add(workspace, one.data(), one, middle);
    add(workspace, two.data(), one, high);
    shift_left(workspace, two.data(), two, 1);
    subtract(workspace, two.data(), two, low);
    return {one, minus_one, two, negative};
}

// x / 3 is x (B - 1) / 3 divided by B - 1, and that exact division is a running difference from the bottom.
void divide_exactly_by_three(Digits digits) {
    Digit running = 0;
    for (Digit& digit : digits) {
        const DoubleDigit product = DoubleDigit{digit} * (digit_max / 3);
        const bool borrows = running < low_half(product);
        digit = running - low_half(product);
        running = digit - high_half(product) - borrows;
    }
}

}  // namespace

void multiply_by_toom(Workspace& workspace, Digit* result, ConstDigits a, ConstDigits b) {
    workspace.poll();
    const std::size_t third = toom_third(a.size());
    const std::size_t size = 2 * (third + 1);
    const Scratch scratch(workspace, 6 * size);
    const Values x = evaluate(workspace, scratch.data(), a, third);
    const bool squaring = a.data() == b.data() && a.size() == b.size();
    const Values y = squaring ? x : evaluate(workspace, scratch.data() + 3 * (third + 1), b, third);

    // These start as values, and end as the coefficients that they are named for.
    const Digits product(result, a.size() + b.size());
    const Digits c0 = product.first(2 * third);
    const Digits c1 = scratch.digits().subspan(3 * size, size);
    const Digits c2 = scratch.digits().subspan(4 * size, size);
    const Digits c3 = scratch.digits().subspan(5 * size, size);
    const Digits c4 = product.subspan(4 * third);
    multiply(workspace, c0.data(), a.first(third), b.first(third));
    multiply(workspace, c1.data(), x.at_minus_one, y.at_minus_one);
    multiply(workspace, c2.data(), x.at_one, y.at_one);
    multiply(workspace, c3.data(), x.at_two, y.at_two);
    multiply(workspace, c4.data(), a.subspan(2 * third), b.subspan(2 * third));

    const auto take_minus_one = x.negative != y.negative ? add : subtract;
    take_minus_one(workspace, c3.data(), c3, c1);
    divide_exactly_by_three(c3);  // c1 + c2 + 3 c3 + 5 c4
    take_minus_one(workspace, c1.data(), c2, c1);
    shift_right(workspace, c1.data(), c1, 1);  // c1 + c3
    subtract(workspace, c2.data(), c2, c0);    // c1 + c2 + c3 + c4
    subtract(workspace, c3.data(), c3, c2);
    shift_right(workspace, c3.data(), c3, 1);  // c3 + 2 c4
    subtract(workspace, c2.data(), c2, c1);
    subtract(workspace, c2.data(), c2, c4);
    subtract(workspace, c3.data(), c3, c4);
    subtract(workspace, c3.data(), c3, c4);
    subtract(workspace, c1.data(), c1, c3);

    clear(product.subspan(2 * third, 2 * third));
    std::size_t place = third;
    for (const Digits coefficient : {c1, c2, c3}) {
        add(workspace, result + place, product.subspan(place), trimmed(coefficient));
        place += third;
    }
}

}  // namespace longhand::bignum
