#pragma once

// Cyclic convolution modulo one prime.
//
// A forward level splits a polynomial modulo x^2n - w^2 into its remainders modulo x^n - w and x^n + w. The way back
// runs the transposed butterflies with the same twiddles, which is the same transform again: it leaves coefficient
// -i at place i, times the length. The recursion is depth-first, and goes forward, multiplies and comes back in one
// visit, so each block is finished while it is in cache.

#include "objects/bignum/kernels/transform_field.hpp"
#include "objects/bignum/workspace.hpp"

namespace longhand::bignum {

template <class Lanes>
class Convolution {
public:
    static void run(Workspace& workspace, const TransformPrime& prime, TransformJob job, double* a, double* b,
                    unsigned log_size, std::size_t index) {
        Convolution(workspace, prime, job).block(a, b, log_size, index);
    }

    static void run_two_levels(const TransformPrime& prime, bool forward, double* x, std::size_t quarter,
                               std::size_t columns, std::size_t index) {
        double twiddles[width + 3];
        find_twiddles(prime, twiddles, index);
        if (forward) return two_levels<true>(Arithmetic(prime), x, quarter, columns, twiddles[0], twiddles + 1);
        two_levels<false>(Arithmetic(prime), x, quarter, columns, twiddles[0], twiddles + 1);
    }

private:
    using Vector = typename Lanes::Vector;
    using Arithmetic = Field<Lanes>;
    using Twiddles = double[group_size][chunk_groups];

    static constexpr std::size_t width = Lanes::width;
    static constexpr unsigned log_group_size = 4;
    static constexpr unsigned log_chunk_size = 10;
    static constexpr unsigned log_polled_size = 14;
    static constexpr std::size_t polled_run = std::size_t{1} << 18;

    Convolution(Workspace& workspace, const TransformPrime& prime, TransformJob job)
        : field_(prime), workspace_(workspace), prime_(prime), job_(job) {}

    // scales[d] = w(index 2^d), the twiddle of the first block d levels further down.
    static void find_scales(const TransformPrime& prime, double* scales, std::size_t count, std::size_t index) {
        const Arithmetic field(prime);
        for (std::size_t d = 0; d < count; d += width) {
            Vector product = Lanes::broadcast(1);
            for (std::size_t rest = index; rest != 0; rest &= rest - 1) {
                const Vector root = Arithmetic::load(prime.roots + __builtin_ctzll(rest) + d);
                product = rest == index ? root : field.multiply(product, root);
            }
            Arithmetic::store(scales + d, product);
        }
    }

    // Those of a block, and of its two halves.
    static void find_twiddles(const TransformPrime& prime, double* twiddles, std::size_t index) {
        find_scales(prime, twiddles, 2, index);
        twiddles[2] = Arithmetic(prime).multiply(Lanes::broadcast(twiddles[1]), Lanes::broadcast(prime.roots[0]))[0];
    }

    template <bool forward>
    [[gnu::always_inline]] static void one_level(Arithmetic field, double* x, std::size_t half, std::size_t count,
                                                 double twiddle) {
        const Vector w = Lanes::broadcast(twiddle);
        for (double* const end = x + count; x != end; x += width) {
            const Vector x0 = Arithmetic::load(x);
            const Vector x1 = Arithmetic::load(x + half);
            if constexpr (forward) {
                const Vector base = field.reduce(x0);
                const Vector twisted = field.multiply(x1, w);
                Arithmetic::store(x, base + twisted);
                Arithmetic::store(x + half, base - twisted);
            } else {
                Arithmetic::store(x, field.reduce(x0 + x1));
                Arithmetic::store(x + half, field.multiply(x0 - x1, w));
            }
        }
    }

    template <bool forward>
    [[gnu::always_inline]] static void two_levels(Arithmetic field, double* x, std::size_t quarter, std::size_t count,
                                                  double outer_twiddle, const double* inner_twiddles) {
        const Vector outer = Lanes::broadcast(outer_twiddle);
        const Vector left = Lanes::broadcast(inner_twiddles[0]);
        const Vector right = Lanes::broadcast(inner_twiddles[1]);
        for (double* const end = x + count; x != end; x += width) {
            Vector v[4];
            for (std::size_t i = 0; i < 4; ++i) v[i] = Arithmetic::load(x + i * quarter);
            if constexpr (forward) {
                field.forward(v[0], v[1], v[2], v[3], outer, left, right);
            } else {
                field.backward(v[0], v[1], v[2], v[3], outer, left, right);
            }
            for (std::size_t i = 0; i < 4; ++i) Arithmetic::store(x + i * quarter, v[i]);
        }
    }

    template <bool forward>
    void pass(double* x, std::size_t part, unsigned levels, const double* twiddles) const {
        const std::size_t count = part < polled_run ? part : polled_run;
        for (std::size_t done = 0; done < part; done += count) {
            if (count == polled_run) workspace_.poll();
            if (levels == 1) {
                one_level<forward>(field_, x + done, part, count, twiddles[0]);
            } else {
                two_levels<forward>(field_, x + done, part, count, twiddles[0], twiddles + 1);
            }
        }
    }

    void block(double* a, double* b, unsigned log_size, std::size_t index) const {
        if (log_size <= log_chunk_size) return chunk(a, b, log_size, index);
        if (log_size == log_polled_size) workspace_.poll();
        double twiddles[width + 3];
        find_twiddles(prime_, twiddles, index);

        const unsigned levels = 2 - log_size % 2;
        const std::size_t part = std::size_t{1} << (log_size - levels);
        pass<true>(a, part, levels, twiddles);
        if (job_ == TransformJob::product) pass<true>(b, part, levels, twiddles);
        for (std::size_t i = 0; i < std::size_t{1} << levels; ++i) {
            block(a + i * part, b + i * part, log_size - levels, (index << levels) + i);
        }
        if (job_ != TransformJob::forward) pass<false>(a, part, levels, twiddles);
    }

    // A chunk's twiddles are those of chunk 0 times one scale for each level, so no table grows with the length.
    void scale_twiddles(Twiddles& twiddles, unsigned log_groups, std::size_t index) const {
        const Arithmetic field = field_;
        double scales[2 * group_size];
        find_scales(prime_, scales, log_groups + log_group_size, index);
        const auto scale = [&](std::size_t row, std::size_t begin, std::size_t end, double factor) {
            for (std::size_t i = begin; i < end; i += width) {
                const Vector twiddle = Arithmetic::load(&prime_.twiddles[row][i]);
                Arithmetic::store(&twiddles[row][i], field.multiply(twiddle, Lanes::broadcast(factor)));
            }
        };
        // A level shorter than a vector spills into the next, which then overwrites it.
        for (unsigned level = 0; level < log_groups; ++level) scale(0, 1U << level, 2U << level, scales[level]);
        for (unsigned level = 0; level < log_group_size; ++level) {
            for (unsigned row = 1U << level; row < 2U << level; ++row) {
                scale(row, 0, 1U << log_groups, scales[log_groups + level]);
            }
        }
    }

    // The levels from a chunk down to its groups, or back.
    template <bool forward>
    [[gnu::noinline]] void upper_levels(double* x, unsigned log_groups, const double* twiddles) const {
        const Arithmetic field = field_;
        const std::size_t size = group_size << log_groups;
        const unsigned odd = log_groups % 2;
        if (forward && odd != 0) one_level<true>(field, x, size / 2, size / 2, twiddles[1]);
        for (unsigned step = 0; step + 2 <= log_groups; step += 2) {
            const unsigned level = forward ? odd + step : log_groups - 2 - step;
            const std::size_t quarter = size >> (level + 2);
            double* start = x;
            for (std::size_t j = 1U << level; j < 2U << level; ++j, start += 4 * quarter) {
                two_levels<forward>(field, start, quarter, quarter, twiddles[j], twiddles + 2 * j);
            }
        }
        if (!forward && odd != 0) one_level<false>(field, x, size / 2, size / 2, twiddles[1]);
    }

    // The last four levels would pair lanes of one vector. So `width` groups are transposed, to give each a lane
    // of its own, and they stay that way until the way back.
    [[gnu::noinline]] void forward_groups(double* x, std::size_t groups, const Twiddles& twiddles) const {
        const Arithmetic field = field_;
        for (std::size_t g = 0; g < groups; g += width, x += width * group_size) {
            const auto w = [&](std::size_t row) { return Arithmetic::load(&twiddles[row][g]); };
            Vector v[group_size];
#pragma GCC unroll 16
            for (std::size_t i = 0; i < group_size; ++i) v[i] = Arithmetic::load(x + place_in_groups(i));
#pragma GCC unroll 16
            for (std::size_t i = 0; i < group_size; i += width) Lanes::transpose(v + i);
#pragma GCC unroll 4
            for (std::size_t i = 0; i < 4; ++i) field.forward(v[i], v[i + 4], v[i + 8], v[i + 12], w(1), w(2), w(3));
#pragma GCC unroll 4
            for (std::size_t m = 0; m < 4; ++m) {
                Vector* const u = v + 4 * m;
                field.forward(u[0], u[1], u[2], u[3], w(4 + m), w(8 + 2 * m), w(9 + 2 * m));
                for (std::size_t i = 0; i < 4; ++i) Arithmetic::store(x + (4 * m + i) * width, u[i]);
            }
        }
    }

    [[gnu::noinline]] void multiply_and_return_groups(double* x, const double* y, std::size_t groups,
                                                      const Twiddles& twiddles) const {
        const Arithmetic field = field_;
        for (std::size_t g = 0; g < groups; g += width, x += width * group_size, y += width * group_size) {
            const auto w = [&](std::size_t row) { return Arithmetic::load(&twiddles[row][g]); };
            Vector v[group_size];
#pragma GCC unroll 16
            for (std::size_t i = 0; i < group_size; ++i) {
                v[i] = field.multiply(Arithmetic::load(x + i * width), Arithmetic::load(y + i * width));
            }
#pragma GCC unroll 4
            for (std::size_t m = 0; m < 4; ++m) {
                Vector* const u = v + 4 * m;
                field.backward(u[0], u[1], u[2], u[3], w(4 + m), w(8 + 2 * m), w(9 + 2 * m));
            }
#pragma GCC unroll 4
            for (std::size_t i = 0; i < 4; ++i) field.backward(v[i], v[i + 4], v[i + 8], v[i + 12], w(1), w(2), w(3));
#pragma GCC unroll 16
            for (std::size_t i = 0; i < group_size; i += width) Lanes::transpose(v + i);
#pragma GCC unroll 16
            for (std::size_t i = 0; i < group_size; ++i) Arithmetic::store(x + place_in_groups(i), v[i]);
        }
    }

    static constexpr std::size_t place_in_groups(std::size_t i) { return i % width * group_size + i / width * width; }

    [[gnu::noinline]] void chunk(double* a, double* b, unsigned log_size, std::size_t index) const {
        const unsigned log_groups = log_size - log_group_size;
        const std::size_t groups = std::size_t{1} << log_groups;
        alignas(64) Twiddles scaled;
        if (index != 0) scale_twiddles(scaled, log_groups, index);
        const Twiddles& twiddles = index != 0 ? scaled : prime_.twiddles;

        upper_levels<true>(a, log_groups, twiddles[0]);
        if (job_ == TransformJob::product) upper_levels<true>(b, log_groups, twiddles[0]);
        forward_groups(a, groups, twiddles);
        if (job_ == TransformJob::product) forward_groups(b, groups, twiddles);
        if (job_ == TransformJob::forward) return;
        multiply_and_return_groups(a, b, groups, twiddles);
        upper_levels<false>(a, log_groups, twiddles[0]);
    }

    Arithmetic field_;
    Workspace& workspace_;
    const TransformPrime& prime_;
    TransformJob job_;
};

}  // namespace longhand::bignum
