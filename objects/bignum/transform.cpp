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

// In units of one level on one residue. The two ends cost about as much as two levels for each piece. A prime that
// is left over for threads to share costs a third more.
std::size_t cost(const TransformPlan& plan, std::size_t threads) {
    const unsigned thirds = 3 * plan.primes + shared_primes(plan, threads) % plan.primes;
    return plan.length() * thirds * (plan.log_length + 2 * pieces_for(plan.primes)) / 3;
}

struct Choice {
    TransformPlan plan;
    std::size_t cost = SIZE_MAX;
};

// The cheapest plan for a product of so many digits. It holds at least `fewest`, and any excess is unwrapped.
Choice choose_plan(Workspace& workspace, std::size_t digits, std::size_t fewest) {
    const std::size_t threads = threads_for(workspace, digits);
    Choice best{};
    // A coefficient holds less than three digits.
    const unsigned first_log_length = std::max<unsigned>(shortest_log_length, std::bit_width(digits / 6));
    for (unsigned primes = fewest_primes; primes <= most_primes; ++primes) {
        for (TransformPlan plan{primes, first_log_length}; plan.log_length <= longest_log_length; ++plan.log_length) {
            if (plan.digits() < fewest) continue;
            std::size_t total = cost(plan, threads);
            const std::size_t excess = digits - std::min(digits, plan.digits());
            if (excess != 0) {
                // A low product is quadratic at first. Later it costs its share, and a third more for the extra passes.
                const std::size_t share = total / plan.digits() * 8 / 3;
                total += 2 * plan.digits() + excess * std::min(share, excess * threads * 2 / 5);
            }
            if (total < best.cost) best = {plan, total};
            if (excess == 0) break;
        }
    }
    if (best.cost == SIZE_MAX) throw std::bad_alloc();
    return best;
}

void convolve(Workspace& workspace, const TransformPlan& plan, Digits result, ConstDigits a, ConstDigits b) {
    const platform::StandardFloats rounding;  // The kernels rely on rounding to nearest.
    const Convolver convolver(workspace, plan);
    const bool squaring = a.data() == b.data() && a.size() == b.size();
    const Residues residues(workspace, plan, plan.primes + (squaring ? 0 : convolver.spare_arrays()));
    convolver.run(squaring ? TransformJob::square : TransformJob::product, {residues[0], a},
                  {residues[plan.primes], b});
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

    const Scratch low(workspace, excess);
    const Digits high = low.digits();
    multiply_low(workspace, high, a.data(), b.data());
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

TransformPlan plan_transform(Workspace& workspace, std::size_t digits) {
    return choose_plan(workspace, digits, digits).plan;
}

void multiply_by_transform(Workspace& workspace, Digit* result, ConstDigits a, ConstDigits b) {
    const Digits product(result, a.size() + b.size());
    prefer_huge_pages(result, product.size_bytes());
    const Choice whole = choose_plan(workspace, product.size(), a.size() + 1);
    if (a.size() > 8 * b.size()) {
        const Choice strip = choose_plan(workspace, 6 * b.size(), 6 * b.size());
        const std::size_t strips = divide_rounding_up(a.size(), strip.plan.digits() - b.size());
        if (strip.cost * (2 * strips + 1) < whole.cost * 3)
            return multiply_in_strips(workspace, strip.plan, result, a, b);
    }
    if (whole.plan.digits() < product.size()) return multiply_and_unwrap(workspace, whole.plan, product, a, b);
    convolve(workspace, whole.plan, product, a, b);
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
    Convolver(workspace, plan).run(TransformJob::forward, {residues_[0], factor}, {});
}

void TransformedFactor::multiply(Workspace& workspace, Digits result, ConstDigits other, std::size_t unwanted) const {
    const platform::StandardFloats rounding;
    const Convolver convolver(workspace, plan_);
    const Residues product(workspace, plan_, plan_.primes);
    convolver.run(TransformJob::product_transformed, {product[0], other}, {residues_[0], {}});
    convolver.recombine(result, product[0], unwanted);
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
