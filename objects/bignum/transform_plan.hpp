#pragma once

// The shape of a product by number-theoretic transform, shared by the driver and the vector kernels.
//
// Each operand is cut into `length` coefficients of `bits` bits. The two are convolved cyclically modulo each of
// three to six primes just below 2^49, and the Chinese remainder theorem recovers the exact sums. A sum has at most
// `length` terms, each below 2^(2 bits), so the plan keeps
//
//     length * 2^(2 bits) <= 2^(49 primes - 1),
//
// which is less than 0.51 of the primes' product. Choosing the number of primes along with the length gives four
// sizes for each doubling, not one.

#include "objects/bignum/digit.hpp"

namespace longhand::bignum {

class Workspace;

inline constexpr unsigned prime_bits = 49;
inline constexpr unsigned fewest_primes = 3;
inline constexpr unsigned most_primes = 6;
inline constexpr unsigned shortest_log_length = 7;
inline constexpr unsigned longest_log_length = 32;

// A coefficient is handled in pieces that fit a double.
constexpr unsigned pieces_for(unsigned primes) { return primes <= 4 ? 2 : 3; }

struct TransformPlan {
    unsigned primes;
    unsigned log_length;

    [[nodiscard]] constexpr std::size_t length() const { return std::size_t{1} << log_length; }
    [[nodiscard]] constexpr unsigned piece_bits() const {
        const unsigned most_bits = (prime_bits * primes - 1 - log_length) / 2;
        return pieces_for(primes) == 2 ? most_bits / 2 : most_bits / 3;
    }
    [[nodiscard]] constexpr unsigned bits() const { return piece_bits() * pieces_for(primes); }
    // The transform multiplies modulo B^digits() - 1.
    [[nodiscard]] constexpr std::size_t digits() const { return length() / digit_bits * bits(); }
    // The distance between two primes' residues. The padding holds a copy of the first one.
    [[nodiscard]] constexpr std::size_t stride() const { return length() + 8; }
};

// The transform finishes a chunk of at most 64 groups of 16 residues while it is in the first-level cache.
inline constexpr std::size_t group_size = 16;
inline constexpr std::size_t chunk_groups = 64;

// Block j of any level is multiplied by the twiddle w(j): the product of roots[t] over the set bits t of j.
// So w(2j)^2 = w(j), and w(i + j) = w(i) w(j) when i and j share no bit. All residues lie in (-p/2, p/2).
struct alignas(64) TransformPrime {
    // Row 0 has w(u) at 2^d + u, for the levels d above the groups.
    // Row 2^e + m has w(g 2^e + m) at g, for block m of level e inside group g.
    double twiddles[group_size][chunk_groups];
    double roots[48];  // roots[t] has order 2^(t + 2)
    double value;
    double reciprocal;
};

// For the first k primes, with product M.
struct RemainderBasis {
    Digit product[most_primes];
    Digit cofactors[most_primes][most_primes];  // M / p
    double inverse_cofactors[most_primes];      // p / M modulo p
};

const TransformPrime& transform_prime(unsigned index);
const RemainderBasis& remainder_basis(unsigned primes);

enum class TransformJob {
    forward,              // Transform a.
    square,               // Convolve a with itself.
    product,              // Convolve a with b, which is destroyed.
    product_transformed,  // Convolve a with b, which `forward` has transformed.
};

// Arrays of residues are aligned to 64 bytes.
struct TransformKernels {
    // Cuts the digits into coefficients, and fills the rest of the residues with zeros.
    void (*split)(const TransformPlan& plan, const TransformPrime& prime, std::span<double> residues,
                  ConstDigits digits);
    // Takes `columns` residues from each quarter of this block through its top two levels, or back.
    void (*two_levels)(const TransformPrime& prime, bool forward, double* x, std::size_t quarter, std::size_t columns,
                       std::size_t block);
    // Does the whole job for one block. If the job has one operand, b is a.
    void (*run)(Workspace& workspace, const TransformPrime& prime, TransformJob job, double* a, double* b,
                unsigned log_size, std::size_t block);
    // Writes digits of the sum of coefficient[i] * 2^(bits i), from where the `first` coefficient starts, which is a
    // multiple of 64. It takes no carry in, and returns the signed carry out.
    std::int64_t (*recombine)(Workspace& workspace, const TransformPlan& plan, Digits result, const double* residues,
                              std::size_t first);
};

}  // namespace longhand::bignum
