#pragma once

// Drives the transform's kernels, on one thread or on several.
//
// The top two levels combine residues that lie a quarter of the array apart, so they can be cut into strips of columns.
// Below them the four quarters have nothing more to do with each other, and each is a task:
//
//       strips, forward         blocks: forward, multiply, back        strips, back
//     | a b c d |  quarter 0          | a a a a |                      | a b c d |
//     | a b c d |  quarter 1   ->     | b b b b |               ->     | a b c d |
//     | a b c d |  quarter 2          | c c c c |                      | a b c d |
//     | a b c d |  quarter 3          | d d d d |                      | a b c d |
//
// More threads take more levels in strips, for 16 or 64 blocks. Even one thread gains, since the first strips are
// transformed as they are cut from the digits, while they are in cache.

#include "objects/bignum/parallel.hpp"
#include "objects/bignum/transform_plan.hpp"

namespace longhand::bignum {

class Convolver {
public:
    // Residues, and the digits to fill them from.
    struct Operand {
        double* residues;
        ConstDigits digits;
    };

    Convolver(Workspace& workspace, const TransformPlan& plan);

    // Modulo one prime. Only TransformJob::product reads the digits of b.
    void run(unsigned prime_index, TransformJob job, Operand a, Operand b) const;
    // Writes the low digits of the number whose coefficients have these residues.
    void recombine(Digits result, double* residues) const;

private:
    template <class Work>
    void for_each_strip(unsigned level, Work work) const;
    void split(const TransformPrime& prime, Operand operand, std::size_t first, std::size_t count) const;

    Workspace& workspace_;
    const TransformKernels& kernels_;
    TransformPlan plan_;
    std::size_t threads_;
    unsigned levels_in_strips_ = 0;
};

}  // namespace longhand::bignum
