#include "objects/bignum/transform.hpp"

#include <algorithm>
#include <new>

#include "objects/bignum/convolution.hpp"
#include "objects/bignum/linear.hpp"
#include "objects/bignum/multiply.hpp"
#include "objects/bignum/scratch.hpp"
#include "objects/platform/float_environment.hpp"

namespace longhand::bignum {
namespace {

constexpr std::size_t vector_alignment = 64;

// In units of one level on one residue. The two ends cost about as much as two levels for each piece.
std::size_t cost(const TransformPlan& plan) {
    return plan.length() * plan.primes * (plan.log_length + 2 * pieces_for(plan.primes));
}

struct Bracket {
    TransformPlan below;  // The roomiest plan that is too small, if its `primes` is not zero.
    TransformPlan above;
};

Bracket bracket_plans(std::size_t digits) {
    Bracket best{};
    // A coefficient holds less than three digits.
    const unsigned first_log_length = std::max<unsigned>(shortest_log_length, std::bit_width(digits / 6));
    for (unsigned primes = fewest_primes; primes <= most_primes; ++primes) {
        TransformPlan plan{primes, first_log_length};
        for (; plan.log_length <= longest_log_length && plan.digits() < digits; ++plan.log_length) {
            if (best.below.primes == 0 || plan.digits() > best.below.digits()) best.below = plan;
        }
        if (plan.log_length > longest_log_length) continue;
        if (best.above.primes == 0 || cost(plan) < cost(best.above)) best.above = plan;
    }
    if (best.above.primes == 0) throw std::bad_alloc();
    return best;
}

void convolve(Workspace& workspace, const TransformPlan& plan, Digits result, ConstDigits a, ConstDigits b) {
    const platform::StandardFloats rounding;  // The kernels rely on rounding to nearest.
    const Convolver convolver(workspace, plan);
    const bool squaring = a.data() == b.data() && a.size() == b.size();
    // One array serves b for every prime in turn.
    const Residues residues(workspace, plan, plan.primes + (squaring ? 0 : 1));
    for (unsigned i = 0; i < plan.primes; ++i) {
        convolver.run(i, squaring ? TransformJob::square : TransformJob::product, {residues[i], a},
                      {residues[plan.primes], b});
    }
    convolver.recombine(result, residues[0]);
}

// For a product P just too long for the plan: with m = plan.digits(), P = R + H (B^m - 1), where the transform
// gives R, and H is so short that the low digits of the operands determine it.
void multiply_and_unwrap(Workspace& workspace, const TransformPlan& plan, Digits result, ConstDigits a, ConstDigits b) {
    const std::size_t wrap = plan.digits();
    const std::size_t excess = result.size() - wrap;
    if (excess >= TransformedFactor::overhang) {
        convolve(workspace, plan, result.first(wrap + TransformedFactor::overhang), a, b);
        add_wrapped(workspace, result.first(wrap), result.subspan(wrap, TransformedFactor::overhang));
    } else {
        const Scratch roomy(workspace, wrap + TransformedFactor::overhang);
        convolve(workspace, plan, roomy.digits(), a, b);
        copy(result.data(), roomy.digits().first(wrap));
        add_wrapped(workspace, result.first(wrap), roomy.digits().subspan(wrap));
    }

    const Scratch low(workspace, 2 * excess);
    multiply(workspace, low.data(), a.first(excess), b.first(excess));
    const Digits high = low.digits().first(excess);
    subtract(workspace, high.data(), result.first(excess), high);
    copy(result.data() + wrap, high);
    subtract(workspace, result.data(), result, high);
}

void multiply_in_strips(Workspace& workspace, const TransformPlan& plan, Digit* result, ConstDigits a, ConstDigits b) {
    const TransformedFactor factor(workspace, plan, b);
    const std::size_t strip = plan.digits() - b.size();
    const Scratch overlap(workspace, b.size());
    for (std::size_t done = 0; done < a.size(); done += strip) {
        const ConstDigits part = a.subspan(done, std::min(strip, a.size() - done));
        const Digits product(result + done, part.size() + b.size());
        if (done > 0) copy(overlap.data(), product.first(b.size()));
        factor.multiply(workspace, product, part);
        if (done > 0) add(workspace, product.data(), product, overlap.digits());
    }
}

}  // namespace

TransformPlan plan_transform(std::size_t digits) { return bracket_plans(digits).above; }

void multiply_by_transform(Workspace& workspace, Digit* result, ConstDigits a, ConstDigits b) {
    const Digits product(result, a.size() + b.size());
    prefer_huge_pages(result, product.size_bytes());
    const auto [below, above] = bracket_plans(product.size());
    if (a.size() > 8 * b.size()) {
        const TransformPlan strip_plan = plan_transform(6 * b.size());
        const std::size_t strips = divide_rounding_up(a.size(), strip_plan.digits() - b.size());
        if (cost(strip_plan) * (2 * strips + 1) < cost(above) * 3) {
            return multiply_in_strips(workspace, strip_plan, result, a, b);
        }
    }
    if (below.primes != 0 && below.digits() > a.size()) {
        const std::size_t excess = product.size() - below.digits();
        // A short product costs at most its share of a long one's time; a third more allows for the extra passes.
        const std::size_t excess_cost = cost(above) / product.size() * excess * 8 / 3;
        if (cost(below) + excess_cost < cost(above)) return multiply_and_unwrap(workspace, below, product, a, b);
    }
    convolve(workspace, above, product, a, b);
}

Residues::Residues(Workspace& workspace, const TransformPlan& plan, unsigned arrays)
    : workspace_(workspace),
      stride_(plan.stride()),
      block_(workspace.borrow_block(arrays * stride_ * sizeof(double) + vector_alignment)) {
    const std::size_t padding = (0 - reinterpret_cast<std::uintptr_t>(block_.memory)) % vector_alignment;
    first_ = static_cast<double*>(block_.memory) + padding / sizeof(double);
}

TransformedFactor::TransformedFactor(Workspace& workspace, const TransformPlan& plan, ConstDigits factor)
    : plan_(plan), residues_(workspace, plan, plan.primes) {
    const platform::StandardFloats rounding;
    const Convolver convolver(workspace, plan);
    for (unsigned i = 0; i < plan.primes; ++i) convolver.run(i, TransformJob::forward, {residues_[i], factor}, {});
}

void TransformedFactor::multiply(Workspace& workspace, Digits result, ConstDigits other) const {
    const platform::StandardFloats rounding;
    const Convolver convolver(workspace, plan_);
    const Residues product(workspace, plan_, plan_.primes);
    for (unsigned i = 0; i < plan_.primes; ++i)
        convolver.run(i, TransformJob::product_transformed, {product[i], other}, {residues_[i], {}});
    convolver.recombine(result, product[0]);
}

void TransformedFactor::multiply_wrapped(Workspace& workspace, Digit* result, ConstDigits other) const {
    const std::size_t wrap = plan_.digits();
    multiply(workspace, {result, wrap + overhang}, other);
    add_wrapped(workspace, {result, wrap}, {result + wrap, overhang});
}

void add_wrapped(Workspace& workspace, Digits sum, ConstDigits addend) {
    while (!addend.empty()) {
        const std::size_t size = std::min(sum.size(), addend.size());
        const Digit carry = add(workspace, sum.data(), sum, addend.first(size));
        add_digit(sum.data(), sum, carry);
        addend = addend.subspan(size);
    }
}

}  // namespace longhand::bignum
