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

}  // namespace longhand::bignum
