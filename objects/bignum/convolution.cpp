#include "objects/bignum/convolution.hpp"

#include "objects/bignum/linear.hpp"
#include "objects/bignum/scratch.hpp"

namespace longhand::bignum {
namespace {

// From here an array does not fit the second-level cache beside its partner.
constexpr unsigned log_uncached_length = 15;
// Four runs of so many residues stay in the first-level cache.
constexpr std::size_t cached_columns = 1024;
constexpr std::size_t widest_strip = std::size_t{1} << 15;
constexpr std::size_t tasks_per_thread = 4;

}  // namespace

Convolver::Convolver(Workspace& workspace, const TransformPlan& plan)
    : workspace_(workspace),
      kernels_(*workspace.kernels().transform),
      plan_(plan),
      threads_(threads_for(workspace, plan.digits())),
      unshared_primes_(threads_ == 1 ? 0 : plan.primes - shared_primes(plan, threads_)) {
    if (plan.log_length >= log_uncached_length) levels_in_strips_ = 2;
    // Equal blocks must go round evenly, or be many.
    const std::size_t blocks = std::has_single_bit(threads_) ? threads_ : tasks_per_thread * threads_;
    while (std::size_t{1} << levels_in_strips_ < blocks &&
           plan.log_length >= levels_in_strips_ + 2 + shortest_log_length)
        levels_in_strips_ += 2;
}

// Calls work(first residue, columns, quarter, block) for this level and the next.
template <class Work>
void Convolver::for_each_strip(unsigned level, Work work) const {
    const std::size_t quarter = plan_.length() >> (level + 2);
    const std::size_t even_share = plan_.length() / 4 / std::bit_ceil(tasks_per_thread * threads_);
    const std::size_t width = std::min({std::max<std::size_t>(even_share, digit_bits), widest_strip, quarter});
    run_tasks(workspace_, threads_, plan_.length() / 4 / width, [&](Workspace& own, std::size_t strip) {
        if (width == widest_strip) own.poll();
        const std::size_t block = strip * width / quarter;
        work(3 * block * quarter + strip * width, width, quarter, block);
    });
}

// A run of `digit_bits` coefficients fills whole digits.
void Convolver::split(const TransformPrime& prime, Operand operand, std::size_t first, std::size_t count) const {
    const ConstDigits rest = high_digits(operand.digits, first / digit_bits * plan_.bits());
    kernels_.split(plan_, prime, {operand.residues + first, count},
                   low_digits(rest, count / digit_bits * plan_.bits()));
}

void Convolver::run(TransformJob job, Operand a, Operand b) const {
    if (unshared_primes_ != 0) {
        run_tasks(workspace_, threads_, threads_, [&](Workspace& own, std::size_t first) {
            const Convolver alone(own, plan_);
            for (std::size_t index = first; index < unshared_primes_; index += threads_)
                alone.run_prime(index, job, a, b, first);
        });
    }
    for (unsigned index = unshared_primes_; index < plan_.primes; ++index) run_prime(index, job, a, b, 0);
}

void Convolver::run_prime(unsigned index, TransformJob job, Operand a, Operand b, std::size_t spare) const {
    workspace_.poll();
    const TransformPrime& prime = transform_prime(index);
    a.residues += index * plan_.stride();
    if (job == TransformJob::forward || job == TransformJob::square) {
        b = a;
    } else {
        b.residues += (job == TransformJob::product ? spare : index) * plan_.stride();
    }
    const Operand both[] = {a, b};
    const std::span<const Operand> fresh(both, job == TransformJob::product ? 2 : 1);
    if (levels_in_strips_ == 0) {
        for (const Operand& operand : fresh) split(prime, operand, 0, plan_.length());
        return kernels_.run(workspace_, prime, job, a.residues, b.residues, plan_.log_length, 0);
    }

    for (unsigned level = 0; level < levels_in_strips_; level += 2) {
        for_each_strip(level, [&](std::size_t first, std::size_t width, std::size_t quarter, std::size_t block) {
            const std::size_t columns = std::min(width, cached_columns);
            for (const Operand& operand : fresh) {
                for (std::size_t start = first; start < first + width; start += columns) {
                    for (std::size_t i = 0; level == 0 && i < 4; ++i)
                        split(prime, operand, start + i * quarter, columns);
                    kernels_.two_levels(prime, true, operand.residues + start, quarter, columns, block);
                }
            }
        });
    }
    const unsigned log_size = plan_.log_length - levels_in_strips_;
    run_tasks(workspace_, threads_, std::size_t{1} << levels_in_strips_, [&](Workspace& own, std::size_t block) {
        const std::size_t first = block << log_size;
        kernels_.run(own, prime, job, a.residues + first, b.residues + first, log_size, block);
    });
    for (unsigned level = levels_in_strips_; level > 0 && job != TransformJob::forward; level -= 2) {
        for_each_strip(level - 2, [&](std::size_t first, std::size_t width, std::size_t quarter, std::size_t block) {
            kernels_.two_levels(prime, false, a.residues + first, quarter, width, block);
        });
    }
}

// Each part of the result is written as if no carry came into it, and the carries are added afterwards.
void Convolver::recombine(Digits result, double* residues, std::size_t unwanted) const {
    for (unsigned i = 0; i < plan_.primes; ++i)
        residues[i * plan_.stride() + plan_.length()] = residues[i * plan_.stride()];
    const std::size_t skipped_runs = unwanted == 0 ? 0 : (unwanted - 1) / plan_.bits();
    result = result.subspan(skipped_runs * plan_.bits());
    const bool is_coarse = threads_ == 1 || plan_.log_length < log_uncached_length;
    const std::size_t runs =
        divide_rounding_up(result.size(), plan_.bits() * threads_ * (is_coarse ? 1 : tasks_per_thread));
    const std::size_t part = runs * plan_.bits();
    const Scratch carries(workspace_, divide_rounding_up(result.size(), part));
    run_tasks(workspace_, threads_, carries.size(), [&](Workspace& own, std::size_t i) {
        const Digits digits = result.subspan(i * part, std::min(part, result.size() - i * part));
        carries[i] = kernels_.recombine(own, plan_, digits, residues, (skipped_runs + i * runs) * digit_bits);
    });
    // This is more than the skipped digits would have carried, and far less than a digit.
    constexpr Digit carry_bound = Digit{1} << 32;
    if (skipped_runs != 0) add_digit(result.data(), result, carry_bound);
    for (std::size_t i = 1; i < carries.size(); ++i) {
        const Digits above = result.subspan(i * part);
        if (static_cast<std::int64_t>(carries[i - 1]) < 0) {
            subtract_digit(above.data(), above, 0 - carries[i - 1]);
        } else {
            add_digit(above.data(), above, carries[i - 1]);
        }
    }
}

}  // namespace longhand::bignum
