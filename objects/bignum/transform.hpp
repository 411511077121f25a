#pragma once

// Products by number-theoretic transform. transform_plan.hpp explains the method.

#include "objects/bignum/transform_plan.hpp"
#include "objects/bignum/workspace.hpp"

namespace longhand::bignum {

// The cheapest plan whose digits() is at least `digits`.
TransformPlan plan_transform(Workspace& workspace, std::size_t digits);

// Writes a.size() + b.size() digits, where b is no longer than a.
void multiply_by_transform(Workspace& workspace, Digit* result, ConstDigits a, ConstDigits b);

// Arrays of residues, aligned for the kernels.
class Residues {
public:
    Residues(Workspace& workspace, const TransformPlan& plan, unsigned arrays);
    Residues(const Residues&) = delete;
    Residues& operator=(const Residues&) = delete;
    ~Residues() { workspace_.return_block(block_); }

    double* operator[](unsigned index) const { return first_ + index * stride_; }

private:
    Workspace& workspace_;
    std::size_t stride_;
    Workspace::Block block_;
    double* first_;
};

// A factor that is transformed once for many products, each of which then costs two transforms and not three.
class TransformedFactor {
public:
    // A wrapped product needs this many digits of room past plan().digits().
    static constexpr std::size_t overhang = 4;

    TransformedFactor(Workspace& workspace, const TransformPlan& plan, ConstDigits factor);

    [[nodiscard]] const TransformPlan& plan() const { return plan_; }

    // Fills `result` with the product, which must have no more than plan().digits() digits. If some at the
    // bottom are `unwanted`, those may be left out, and the rest may be 1 too large, for which there must be room.
    void multiply(Workspace& workspace, Digits result, ConstDigits other, std::size_t unwanted = 0) const;
    // Writes the product modulo B^plan().digits() - 1.
    void multiply_wrapped(Workspace& workspace, Digit* result, ConstDigits other) const;

private:
    TransformPlan plan_;
    Residues residues_;
};

// sum += addend modulo B^sum.size() - 1. Zero may come out as all ones.
void add_wrapped(Workspace& workspace, Digits sum, ConstDigits addend);

}  // namespace longhand::bignum
