// Chooses among Karatsuba's method, Toom's and the transform.

#include "objects/bignum/multiply.hpp"

#include "objects/bignum/classical.hpp"
#include "objects/bignum/linear.hpp"
#include "objects/bignum/scratch.hpp"
#include "objects/bignum/transform.hpp"

namespace longhand::bignum {
namespace {

struct TunedOperations {
    Workspace& workspace;

    Digit add(Digit* result, ConstDigits a, ConstDigits b) const { return bignum::add(workspace, result, a, b); }
    Digit subtract(Digit* result, ConstDigits a, ConstDigits b) const {
        return bignum::subtract(workspace, result, a, b);
    }
    void multiply(Digit* result, ConstDigits a, ConstDigits b) const { bignum::multiply(workspace, result, a, b); }
};

// Leaves out the top digit, so that one always remains.
std::size_t count_low_zeros(ConstDigits digits) {
    std::size_t count = 0;
    while (count + 1 < digits.size() && digits[count] == 0) ++count;
    return count;
}

// Cuts a into strips as long as b, which makes balanced products. A short b takes longer strips, only to poll.
void multiply_unbalanced(Workspace& workspace, Digit* result, ConstDigits a, ConstDigits b) {
    const Scratch overlap(workspace, b.size());
    const std::size_t length = b.size() < workspace.kernels().thresholds.karatsuba ? longest_unpolled : b.size();
    multiply(workspace, result, a.first(length), b);
    for (std::size_t done = length; done < a.size(); done += length) {
        workspace.poll();
        const ConstDigits strip = a.subspan(done, std::min(length, a.size() - done));
        copy(overlap.data(), {result + done, b.size()});
        multiply(workspace, result + done, strip, b);
        add(workspace, result + done, {result + done, strip.size() + b.size()}, overlap.digits());
    }
}

}  // namespace

void multiply_large(Workspace& workspace, Digit* result, ConstDigits a, ConstDigits b) {
    // Factorials and powers of ten end in many zeros, which need no arithmetic.
    if (const std::size_t a_zeros = count_low_zeros(a), b_zeros = count_low_zeros(b); a_zeros + b_zeros != 0) {
        clear({result, a_zeros + b_zeros});
        return multiply(workspace, result + a_zeros + b_zeros, a.subspan(a_zeros), b.subspan(b_zeros));
    }
    const Thresholds& thresholds = workspace.kernels().thresholds;
    const bool squaring = a.data() == b.data() && a.size() == b.size();
    if (b.size() >= (squaring ? thresholds.transform_square : thresholds.transform)) {
        multiply_by_transform(workspace, result, a, b);
    } else if (b.size() >= thresholds.toom && b.size() > 2 * toom_third(a.size())) {
        multiply_by_toom(workspace, result, a, b);
    } else if (b.size() > classical::karatsuba_half(a.size())) {
        const Scratch scratch(workspace, classical::karatsuba_scratch_size(a.size()));
        classical::karatsuba_step(TunedOperations{workspace}, result, a, b, scratch.data());
    } else {
        multiply_unbalanced(workspace, result, a, b);
    }
}

// Of the four products of halves, the highest is not needed and the middle two are needed only in part.
void multiply_low(Workspace& workspace, Digits result, const Digit* a, const Digit* b) {
    constexpr std::size_t longest_whole = 12;
    const std::size_t size = result.size();
    const Scratch scratch(workspace, 2 * size);
    const bool is_whole = size <= longest_whole || size >= 2 * workspace.kernels().thresholds.transform;
    const std::size_t upper = is_whole ? 0 : size / 3;
    const std::size_t lower = size - upper;
    multiply(workspace, scratch.data(), {a, lower}, {b, lower});
    copy(result.data(), scratch.digits().first(size));
    for (int side = 0; side < 2 && upper != 0; ++side, std::swap(a, b)) {
        if (side == 0 || a != b) multiply_low(workspace, scratch.digits().first(upper), a + lower, b);
        workspace.kernels().add(&result[lower], &result[lower], scratch.data(), upper);
    }
}

}  // namespace longhand::bignum
