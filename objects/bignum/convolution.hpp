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
//
// Each of those steps moves the residues between the threads' caches. So while the primes go round, and an array more
// for each thread is no burden, a thread takes whole primes instead.

#include "objects/bignum/parallel.hpp"
#include "objects/bignum/transform_plan.hpp"

namespace longhand::bignum {

// How many primes do not go to one thread whole. `./dev bench threads` shows no gain from that for longer plans.
constexpr unsigned shared_primes(const TransformPlan& plan, std::size_t threads) {
    constexpr unsigned log_longest_unshared = 20;
    return threads > 1 && plan.log_length > log_longest_unshared ? plan.primes : plan.primes % threads;
}

class Convolver {
public:
    // Residues, and the digits to fill them from.
    struct Operand {
        double* residues;
        ConstDigits digits;
    };

    Convolver(Workspace& workspace, const TransformPlan& plan);

    // How many arrays TransformJob::product needs for b.
    [[nodiscard]] unsigned spare_arrays() const { return unshared_primes_ != 0 ? threads_ : 1; }
    // Modulo every prime, whose arrays follow each other. Only TransformJob::product reads the digits of b.
    void run(TransformJob job, Operand a, Operand b) const;
    // Writes the low digits of the number whose coefficients have these residues. If some at the bottom are `unwanted`,
    // those may be left out, and the rest may be 1 too large.
    void recombine(Digits result, double* residues, std::size_t unwanted = 0) const;

private:
    void run_prime(unsigned index, TransformJob job, Operand a, Operand b, std::size_t spare) const;
    template <class Work>
    void for_each_strip(unsigned level, Work work) const;
    void split(const TransformPrime& prime, Operand operand, std::size_t first, std::size_t count) const;

    Workspace& workspace_;
    const TransformKernels& kernels_;
    TransformPlan plan_;
    std::size_t threads_;
    unsigned unshared_primes_;
    unsigned levels_in_strips_ = 0;
};

}  // namespace longhand::bignum
