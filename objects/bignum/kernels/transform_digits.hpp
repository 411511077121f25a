#pragma once

// The two ends of a transform: from digits to residues, and from residues back to digits.

#include "objects/bignum/kernels/transform_levels.hpp"

namespace longhand::bignum {

// Fetches one bit field into the bottom of each lane. The fields start at `first_bit` and lie `stride` bits apart.
template <class Lanes>
class ScalarGather {
public:
    ScalarGather() = default;
    ScalarGather(unsigned first_bit, unsigned stride) {
        for (unsigned i = 0; i < Lanes::width; ++i) {
            offsets_[i] = (first_bit + i * stride) / 8;
            shifts_[i] = (first_bit + i * stride) % 8;
        }
    }

    [[gnu::always_inline]] auto operator()(const unsigned char* source) const {
        Digit words[Lanes::width];
        for (unsigned i = 0; i < Lanes::width; ++i) std::memcpy(&words[i], source + offsets_[i], sizeof(Digit));
        using Integers = typename Lanes::Integers;
        Integers shifts;
        std::memcpy(&shifts, shifts_, sizeof shifts);
        if constexpr (Lanes::width == 2) {
            return Integers{words[0], words[1]} >> shifts;
        } else {
            return Integers{words[0], words[1], words[2], words[3]} >> shifts;
        }
    }

private:
    std::size_t offsets_[Lanes::width];
    Digit shifts_[Lanes::width];
};

// Eight coefficients fill a whole number of bytes, so the same gathers serve every run of eight.
template <class Lanes, unsigned pieces>
void split_into_residues(const TransformPlan& plan, const TransformPrime& prime, std::span<double> target,
                         ConstDigits digits) {
    using Vector = typename Lanes::Vector;
    using Integers = typename Lanes::Integers;
    constexpr unsigned run = 8;
    constexpr unsigned vectors = run / Lanes::width;
    constexpr std::size_t reach = 192;  // No gather reads this many bytes past the start of its run.

    const Field<Lanes> field(prime);
    const unsigned piece_bits = plan.piece_bits();
    const unsigned bits = plan.bits();
    const Digit mask = (Digit{1} << piece_bits) - 1;
    const Vector offset = Lanes::broadcast(0x1p52);
    const Vector weight = Lanes::broadcast(static_cast<double>(mask + 1));
    const Vector weights[] = {Vector{}, weight, field.multiply(weight, weight)};
    typename Lanes::Gather gathers[vectors][pieces];
    for (unsigned v = 0; v < vectors; ++v) {
        for (unsigned j = 0; j < pieces; ++j)
            gathers[v][j] = {unsigned{Lanes::width} * v * bits + j * piece_bits, bits};
    }

    double* residues = target.data();
    const auto* source = reinterpret_cast<const unsigned char*>(digits.data());
    auto left = static_cast<std::ptrdiff_t>(digits.size_bytes());
    const auto convert_until = [&](std::ptrdiff_t margin) __attribute__((always_inline)) {
        for (; left > margin; left -= bits, source += bits, residues += run) {
            for (unsigned v = 0; v < vectors; ++v) {
                Vector sum{};
                for (unsigned j = 0; j < pieces; ++j) {
                    const Integers field_bits = (gathers[v][j](source) & mask) | reinterpret_cast<Integers>(offset);
                    const Vector piece = reinterpret_cast<Vector>(field_bits) - offset;
                    sum = j == 0 ? piece : sum + field.multiply(piece, weights[j]);
                }
                Field<Lanes>::store(residues + v * Lanes::width, sum);
            }
        }
    };
    convert_until(reach);
    unsigned char tail[2 * reach] = {};
    if (left > 0) std::memcpy(tail, source, left);
    source = tail;
    convert_until(0);
    std::memset(residues, 0, (target.data() + target.size() - residues) * sizeof(double));
}

// With y = residue / (M / p) modulo p for each prime, a coefficient is the sum of y M / p, less t M for the small t
// that the sum of y / p reveals. That is worked out in columns of `piece_bits` bits, a lane for each coefficient.
// A coefficient starts every `pieces` columns, so neighbours add up without shifts, and one scalar pass carries.
template <class Lanes, unsigned primes>
class Recombination {
public:
    Recombination(const TransformPlan& plan, const double* residues)
        : residues_(residues), length_(plan.length()), stride_(plan.stride()), piece_bits_(plan.piece_bits()) {
        const RemainderBasis& basis = remainder_basis(primes);
        for (unsigned i = 0; i < primes; ++i) {
            primes_[i] = &transform_prime(i);
            const double inverse_length = (1 - primes_[i]->value) / static_cast<double>(length_);
            const Field<Lanes> field(*primes_[i]);
            scales_[i] = field.multiply(Lanes::broadcast(basis.inverse_cofactors[i]), Lanes::broadcast(inverse_length));
            for (unsigned j = 0; j + 1 < columns; ++j) cofactors_[j][i] = piece(basis.cofactors[i], j);
        }
        for (unsigned j = 0; j + 1 < columns; ++j) product_[j] = piece(basis.product, j);
        const Digit top = bits_at(basis.product, std::size_t{columns - 1} * piece_bits_);
        product_[columns - 1] = Lanes::broadcast(static_cast<double>(top));
        for (unsigned k = 0; k < run * pieces; ++k) shifts_[k % pieces][k / pieces] = k * piece_bits_ % 8;
        for (auto& column : columns_) column[margin + batch - 2] = column[margin + batch - 1] = 0;
    }

    std::int64_t write(Workspace& workspace, Digits result, std::size_t first) {
        const std::size_t batch_digits = std::size_t{pieces} * piece_bits_;
        if (first != 0 && first <= length_) find_columns(first - batch);  // Its last two reach into this part.
        for (std::size_t done = 0; done < result.size(); first += batch, done += batch_digits) {
            if (first % polled_coefficients == polled_coefficients - batch) workspace.poll();
            for (auto& column : columns_)
                std::memcpy(column + margin - 2, column + margin + batch - 2, 2 * sizeof(Digit));
            if (first < length_) {
                find_columns(first);
            } else {
                for (auto& column : columns_) std::memset(column + margin, 0, batch * sizeof(Digit));
            }
            add_neighbours();
            Digit last[pieces * prime_bits];
            const bool is_last = result.size() - done <= batch_digits;
            pack(is_last ? last : result.data() + done);
            if (is_last) std::memcpy(result.data() + done, last, (result.size() - done) * sizeof(Digit));
        }
        return carry_;
    }

private:
    using Vector = typename Lanes::Vector;
    using Integers = typename Lanes::Integers;

    static constexpr std::size_t width = Lanes::width;
    static constexpr unsigned pieces = pieces_for(primes);
    static constexpr unsigned columns = 2 * pieces + 1;
    static constexpr std::size_t batch = digit_bits;  // So many coefficients fill whole digits.
    static constexpr std::size_t margin = 8;          // Holds the last two coefficients of the batch before.
    static constexpr std::size_t run = 8;             // And so many fill whole bytes.
    static constexpr std::size_t polled_coefficients = std::size_t{1} << 16;

    [[nodiscard]] Vector piece(ConstDigits number, std::size_t index) const {
        const Digit bits = bits_at(number, index * piece_bits_) & ((Digit{1} << piece_bits_) - 1);
        return Lanes::broadcast(static_cast<double>(static_cast<std::int64_t>(bits)));
    }

    static Integers integer_above(Vector value, Vector offset) {
        return reinterpret_cast<Integers>(value) - reinterpret_cast<Integers>(offset);
    }

    [[gnu::always_inline]] static Integers load(const Digit* source) {
        Integers value;
        std::memcpy(&value, source, sizeof value);
        return value;
    }

    [[gnu::noinline]] void find_columns(std::size_t first) {
        const Vector low_offset = Lanes::broadcast(rounding_offset);
        const Vector high_offset = low_offset * static_cast<double>(Digit{1} << piece_bits_);
        Vector y[batch / width][primes];
        Vector excess[batch / width];
        // A coefficient is between 0 and 0.51 M, so the fractions less a quarter round to t with room to spare.
        for (Vector& fraction : excess) fraction = Lanes::broadcast(-0.25);
        for (unsigned i = 0; i < primes; ++i) {
            const Field<Lanes> field(*primes_[i]);
            const double* const source = residues_ + i * stride_ + length_ - first - (width - 1);
            for (std::size_t v = 0; v < batch / width; ++v) {
                y[v][i] = field.multiply(Lanes::reverse(Field<Lanes>::load(source - v * width)), scales_[i]);
                excess[v] = Lanes::multiply_add(y[v][i], Lanes::broadcast(primes_[i]->reciprocal), excess[v]);
            }
        }
        for (std::size_t v = 0; v < batch / width; ++v) {
            const Vector negated_multiple = low_offset - (excess[v] + low_offset);
            Integers from_below{};
#pragma GCC unroll 8
            for (unsigned j = 0; j < columns; ++j) {
                // The offset makes `high` drop what is below the next column, and `low` picks up exactly that.
                Vector low = Lanes::multiply_add(negated_multiple, product_[j], low_offset);
                Vector high = high_offset;
#pragma GCC unroll 8
                for (unsigned i = 0; i < primes; ++i) {
                    if (j + 1 == columns) break;
                    const Vector& cofactor = cofactors_[j][i];
                    const Vector next = Lanes::multiply_add(y[v][i], cofactor, high);
                    low += Lanes::multiply_add(y[v][i], cofactor, high - next);
                    high = next;
                }
                const Integers column = integer_above(low, low_offset) + from_below;
                std::memcpy(&columns_[j][margin + v * width], &column, sizeof column);
                from_below = integer_above(high, high_offset);
            }
        }
    }

    // Columns are signed and below 2^54, so one shifted by less than a byte still fits the carry.
    void add_neighbours() {
#pragma GCC unroll 1
        for (std::size_t start = margin; start < margin + batch; start += run) {
            for (unsigned j = 0; j < pieces; ++j) {
                for (std::size_t i = 0; i < run; i += width) {
                    Integers sum = load(&columns_[j][start + i]) + load(&columns_[j + pieces][start + i - 1]);
                    if (j == 0) sum += load(&columns_[2 * pieces][start + i - 2]);
                    sum <<= load(&shifts_[j][i]);
                    std::memcpy(&columns_[j][start + i], &sum, sizeof sum);
                }
            }
        }
    }

    // Each store writes eight bytes, and the next overwrites those that were not final.
    void pack(Digit* digits) {
        auto* const target = reinterpret_cast<unsigned char*>(digits);
        const unsigned piece_bits = piece_bits_;
        std::int64_t carry = carry_;
        for (std::size_t start = 0; start < batch; start += run) {
            unsigned char* const bytes = target + start / run * pieces * piece_bits;
#pragma GCC unroll 24
            for (unsigned k = 0; k < run * pieces; ++k) {
                const unsigned position = k * piece_bits;
                carry += static_cast<std::int64_t>(columns_[k % pieces][margin + start + k / pieces]);
                std::memcpy(bytes + position / 8, &carry, sizeof carry);
                carry >>= (position % 8 + piece_bits) & ~7U;
            }
        }
        carry_ = carry;
    }

    alignas(64) Digit columns_[columns][margin + batch];
    Vector scales_[primes];
    Vector cofactors_[columns - 1][primes];
    Vector product_[columns];
    Digit shifts_[pieces][run];  // Where in its first byte a column starts.
    const TransformPrime* primes_[primes];
    const double* residues_;
    std::size_t length_;
    std::size_t stride_;
    unsigned piece_bits_;
    std::int64_t carry_ = 0;
};

template <class Lanes>
constexpr TransformKernels transform_kernels() {
    return {
        .split =
            [](const TransformPlan& plan, const TransformPrime& prime, std::span<double> residues, ConstDigits digits) {
                if (pieces_for(plan.primes) == 2) return split_into_residues<Lanes, 2>(plan, prime, residues, digits);
                split_into_residues<Lanes, 3>(plan, prime, residues, digits);
            },
        .two_levels = Convolution<Lanes>::run_two_levels,
        .run = Convolution<Lanes>::run,
        .recombine =
            [](Workspace& workspace, const TransformPlan& plan, Digits result, const double* residues,
               std::size_t first) {
                switch (plan.primes) {
                case 3: return Recombination<Lanes, 3>(plan, residues).write(workspace, result, first);
                case 4: return Recombination<Lanes, 4>(plan, residues).write(workspace, result, first);
                case 5: return Recombination<Lanes, 5>(plan, residues).write(workspace, result, first);
                default: return Recombination<Lanes, most_primes>(plan, residues).write(workspace, result, first);
                }
            },
    };
}

}  // namespace longhand::bignum
