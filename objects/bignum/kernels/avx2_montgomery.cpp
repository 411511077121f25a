// Montgomery products on signed limbs of 48 bits, which are held in doubles. Four of their products take fewer
// instructions than the same work in `mulx` and its carries, and a modular power changes radix only at its two ends.
//
// A column's sum is kept in two parts. `high` starts at an offset above 2^100, so adding a product to it rounds the sum
// to a multiple of 2^48. A second fused product finds exactly what that lost, and `low` collects it.

#if defined(__x86_64__)

#include <immintrin.h>

#include "objects/bignum/kernels/sets.hpp"

namespace longhand::bignum::avx2 {
namespace {

using Vector = double __attribute__((vector_size(32)));
using Integers = std::uint64_t __attribute__((vector_size(32)));
using Index = std::ptrdiff_t;

constexpr int limb_bits = FloatMontgomery::limb_bits;
constexpr Index lanes = 4;
constexpr Index block = FloatMontgomery::margin;  // So many columns are summed at once.

// Each part stays between two powers of two for 16 products, so that its bits can be read as an integer.
constexpr Index longest_chain = 16;
constexpr double low_offset = 0x1.8p52;
constexpr double high_offset = 0x1.8p100;

Vector broadcast(double value) { return _mm256_set1_pd(value); }
Vector load(const double* limbs) { return _mm256_loadu_pd(limbs); }
Integers bits_of(Vector value) { return reinterpret_cast<Integers>(value); }

// Four columns, part of the way through their rows.
struct Chain {
    [[gnu::always_inline]] void add(Vector a, Vector b) {
        const Vector next = _mm256_fmadd_pd(a, b, high);
        low += _mm256_fmadd_pd(a, b, high - next);
        high = next;
    }

    Vector high = broadcast(high_offset);
    Vector low = broadcast(low_offset);
};

// The sums of the block of columns that starts at `first`, as signed integers. A column is worth low + high 2^48.
class Columns {
public:
    Columns(Index first, Index size) : first_(first), start_row_(first < size ? 0 : first - size + 1), size_(size) {}

    // Only b needs its margins.
    [[gnu::always_inline]] void add_product(const double* a, const double* b) { add_rows(a, b, end_row()); }

    // The same before any other product, where it may be a square. The rows of that stop at the diagonal, and so count
    // double. In the four that cross it, each lane has its own weight.
    [[gnu::always_inline]] void start_with(const double* a, const double* b) {
        add_rows(a, b, a == b ? first_ / 2 : end_row());
        if (a != b) return;
        const double* const middle = a + first_ / 2;
        Chain lower, upper;
        for (Index row = 0; row < 2; ++row) {
            const Vector weights = row == 0 ? Vector{1, 2, 2, 2} : Vector{0, 0, 1, 2};
            const Vector limb = broadcast(middle[row]);
            lower.add(limb * weights, load(middle - row));
            upper.add(limb + limb, load(middle + lanes - row));
            upper.add(broadcast(middle[row + 2]) * weights, load(middle + 2 - row));
        }
        for (Index half = 0; half < 2; ++half) low[half] += low[half], high[half] += high[half];
        collect(0, lower);
        collect(1, upper);
    }

    Integers low[2] = {};
    Integers high[2] = {};

private:
    [[nodiscard]] Index end_row() const { return first_ + block < size_ ? first_ + block : size_; }

    [[gnu::always_inline]] void collect(Index half, const Chain& chain) {
        low[half] += bits_of(chain.low) - bits_of(broadcast(low_offset));
        high[half] += bits_of(chain.high) - bits_of(broadcast(high_offset));
    }

    // A product waits four cycles for the one before, so even and odd rows have chains of their own. An odd count of
    // rows takes in one more, whose products are all zero.
    [[gnu::always_inline]] void add_rows(const double* a, const double* b, Index end_row) {
        const double* row = a + end_row;
        const double* window = b + first_ - end_row;
        for (Index pairs = (end_row - start_row_ + 1) >> 1; pairs > 0; pairs -= longest_chain) {
            Chain chains[4];
            const double* const last = row - 2 * (pairs < longest_chain ? pairs : longest_chain);
            do {
                row -= 2;
                window += 2;
                for (Index i = 0; i < 4; ++i)
                    chains[i].add(broadcast(row[i / 2]), load(window - i / 2 + i % 2 * lanes));
            } while (row != last);
            for (Index i = 0; i < 4; ++i) collect(i % 2, chains[i]);
        }
    }

    Index first_;
    Index start_row_;
    Index size_;
};

// Moves each lane up by one. The lowest takes the highest of the vector before.
[[gnu::always_inline]] inline Integers move_up(Integers now, Integers& before) {
    const auto upper = reinterpret_cast<__m256i>(now);
    const __m256i halfway = _mm256_permute2x128_si256(reinterpret_cast<__m256i>(before), upper, 0x21);
    before = now;
    return reinterpret_cast<Integers>(_mm256_alignr_epi8(upper, halfway, sizeof(Digit)));
}

// Turns columns into limbs. Each keeps its nearest residue and takes a carry from the one below, which leaves its
// magnitude a hair above 2^47 at most. That is short enough, so no carry need go further.
class Carrier {
public:
    [[gnu::always_inline]] void write(double* limbs, const Columns& columns) {
        const Vector unit = broadcast(0x1p52);
        for (Index half = 0; half < 2; ++half, limbs += lanes) {
            const Integers raised = columns.low[half] + move_up(columns.high[half], high_) + (middle + sign);
            const Integers limb = (raised & (2 * middle - 1)) + move_up(raised >> limb_bits, carries_);
            _mm256_storeu_pd(limbs,
                             reinterpret_cast<Vector>(limb | bits_of(unit)) - (unit + double{middle + no_carry}));
        }
    }

private:
    static constexpr Digit middle = Digit{1} << (limb_bits - 1);
    static constexpr Digit sign = Digit{1} << (digit_bits - 1);  // Only natural lanes can be shifted.
    static constexpr Digit no_carry = sign >> limb_bits;

    Integers high_ = {};
    Integers carries_ = Integers{} + no_carry;
};

[[gnu::noinline]] void multiply_low(double* result, const double* a, const double* b, Index size) {
    Carrier carrier;
    for (Index first = 0; first < size; first += block) {
        Columns columns(first, size);
        columns.start_with(a, b);
        carrier.write(result + first, columns);
    }
}

}  // namespace

// Three half products stand for the usual rows, each of which would wait for the one before: the low half of a b, the
// multiplier that clears it, and the high half of the sum. The low half of that sum is known to be zero, so its top two
// columns are enough to round to what it carries.
void montgomery(double* result, const double* a, const double* b, const double* modulus, const double* inverse,
                std::size_t limbs) {
    const auto size = static_cast<Index>(limbs);
    for (double* const zeros : {result - block, result - lanes, result + size, result + size + lanes})
        _mm256_storeu_pd(zeros, Vector{});
    alignas(64) double low[FloatMontgomery::max_limbs], multiplier[FloatMontgomery::max_limbs];
    multiply_low(low, a, b, size);
    multiply_low(multiplier, low, inverse, size);
    // A block of the result overwrites only limbs that no later one reads.
    Carrier carrier;
    for (Index first = size - 2; first < 2 * size; first += block) {
        Columns columns(first, size);
        columns.start_with(a, b);
        columns.add_product(multiplier, modulus);
        carrier.write(result + first - size, columns);
        result[-2] = result[-1] = 0;
    }
}

}  // namespace longhand::bignum::avx2

#endif
