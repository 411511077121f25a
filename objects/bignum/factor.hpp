#pragma once

// A factor that serves in several products. It is transformed once, if it is long enough for that to pay.
// Threads may share one, each with its own workspace.

#include <optional>

#include "objects/bignum/linear.hpp"
#include "objects/bignum/multiply.hpp"
#include "objects/bignum/natural.hpp"
#include "objects/bignum/transform.hpp"

namespace longhand::bignum {

class Factor {
public:
    // Whole products have at most `product_size` digits, and wrapped ones at least that many.
    Factor(Workspace& workspace, ConstDigits digits, std::size_t product_size)
        : digits_(workspace), wrap_(product_size) {
        // Each product then takes two transforms and not three.
        if (3 * digits.size() < 2 * workspace.kernels().thresholds.transform) {
            digits_ = Natural::with_size(workspace, digits.size());
            copy(digits_.data(), digits);
        } else {
            wrap_ = transformed_.emplace(workspace, plan_transform(workspace, product_size), digits).plan().digits();
        }
    }

    // The result has as many digits as the two factors together. See transform.hpp for `unwanted`.
    void multiply(Workspace& workspace, Digits result, ConstDigits other, std::size_t unwanted = 0) const {
        if (transformed_) return transformed_->multiply(workspace, result, other, unwanted);
        bignum::multiply(workspace, result.data(), digits_, other);
    }

    // Writes the product modulo B^wrap() - 1, and needs room for wrapped_room() digits.
    void multiply_wrapped(Workspace& workspace, Digit* result, ConstDigits other) const {
        if (transformed_) return transformed_->multiply_wrapped(workspace, result, other);
        const Digits whole(result, digits_.size() + other.size());
        multiply(workspace, whole, other);
        if (whole.size() < wrap_) clear({result + whole.size(), wrap_ - whole.size()});
        add_wrapped(workspace, {result, wrap_}, high_digits(whole, wrap_));
    }

    [[nodiscard]] std::size_t wrap() const { return wrap_; }
    [[nodiscard]] std::size_t wrapped_room() const {
        return wrap_ + (transformed_ ? TransformedFactor::overhang : digits_.size());
    }

private:
    Natural digits_;
    std::optional<TransformedFactor> transformed_;
    std::size_t wrap_;
};

}  // namespace longhand::bignum
