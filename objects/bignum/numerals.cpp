// A numeral is cut in half, and in half again, down to leaves of a few digits. Reading joins two halves with a
// product by a power of the base, and writing parts them with a division. Each level has one power, prepared once.
//
// A huge numeral's top few levels go one at a time, with all threads sharing each product. That leaves several pieces
// for each thread, and keeps only one of the longest powers prepared at once.

#include "objects/bignum/numerals.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "objects/bignum/divisor.hpp"
#include "objects/bignum/linear.hpp"
#include "objects/bignum/multiply.hpp"
#include "objects/bignum/numeral_leaves.hpp"
#include "objects/bignum/parallel.hpp"
#include "objects/bignum/power.hpp"
#include "objects/bignum/scratch.hpp"

namespace longhand::bignum {
namespace {

constexpr std::size_t longest_read_leaf = 32;  // In chunks.
constexpr std::size_t most_levels = 40;

// base^figures = digits * B^zeros. In base 10, three digits in ten are those zeros, and need no arithmetic.
struct Power {
    std::size_t figures;
    std::size_t zeros;
    Natural digits;
};

// The powers at which to cut a numeral, smallest first.
std::vector<Power> find_powers(Workspace& workspace, std::size_t figures, unsigned base, std::size_t leaf_digits) {
    std::size_t levels = 0;
    for (; figures > leaf_digits * chunks[base].figures; ++levels) figures = divide_rounding_up(figures, 2);
    std::vector<Power> powers;
    powers.reserve(levels);
    for (const Digit radix = base; powers.size() < levels; figures *= 2) {
        const bool first = powers.empty();
        Natural value = first ? power(workspace, {&radix, 1}, figures)
                              : product(workspace, powers.back().digits, powers.back().digits);
        const std::size_t zeros = trailing_zero_bits(value) / digit_bits;
        if (zeros != 0) value = Natural(workspace, value.digits().subspan(zeros));
        powers.push_back({figures, zeros + (first ? 0 : 2 * powers.back().zeros), std::move(value)});
    }
    return powers;
}

// How many levels lie below those that go one at a time.
std::size_t levels_in_pieces(const Workspace& workspace, std::size_t digits, std::size_t threads, std::size_t levels) {
    if (digits < workspace.kernels().thresholds.parallel) return levels;
    return levels - std::min<std::size_t>(depth_to_share(threads), levels);
}

class Reader {
public:
    Reader(Workspace& workspace, std::size_t figures, unsigned base)
        : base_(base), powers_(find_powers(workspace, figures, base, longest_read_leaf)) {}

    Natural read(Workspace& workspace, std::string_view figures) {
        const std::size_t threads = threads_for(workspace, size_bound(figures));
        const std::size_t levels = levels_in_pieces(workspace, size_bound(figures), threads, powers_.size());
        for (std::size_t level = 0; level < levels; ++level) prepare(workspace, level);
        if (levels == powers_.size()) return read(workspace, figures, levels);

        // The pieces are counted from the end.
        const std::size_t length = powers_[levels].figures;
        const auto piece = [&](std::size_t i) {
            const std::size_t end = figures.size() - i * length;
            return figures.substr(end - std::min(end, length), std::min(end, length));
        };
        std::vector<Natural> pieces = compute_naturals(
            workspace, threads, divide_rounding_up(figures.size(), length),
            [&](std::size_t i) { return size_bound(piece(i)); },
            [&](Workspace& own, std::size_t i) { return read(own, piece(i), levels); });
        for (std::size_t level = levels, step = 1; step < pieces.size(); ++level, step *= 2) {
            for (std::optional<Factor>& factor : factors_) factor.reset();
            prepare(workspace, level);
            for (std::size_t i = 0; i + step < pieces.size(); i += 2 * step)
                pieces[i] = join_halves(workspace, std::move(pieces[i + step]), std::move(pieces[i]), level);
        }
        return std::move(pieces[0]);
    }

private:
    [[nodiscard]] std::size_t size_bound(std::string_view figures) const {
        return divide_rounding_up(figures.size(), chunks[base_].figures);
    }

    // The top level has one product, and gains nothing.
    void prepare(Workspace& workspace, std::size_t level) {
        const Power& scale = powers_[level];
        if (level + 1 < powers_.size())
            factors_[level].emplace(workspace, scale.digits, 2 * scale.digits.size() + scale.zeros);
    }

    Natural read(Workspace& workspace, std::string_view figures, std::size_t levels) const {
        if (levels == 0) return read_leaf(workspace, figures, base_);
        const std::size_t level = levels - 1;
        if (figures.size() <= powers_[level].figures) return read(workspace, figures, level);
        const std::size_t cut = figures.size() - powers_[level].figures;
        return join_halves(workspace, read(workspace, figures.substr(0, cut), level),
                           read(workspace, figures.substr(cut), level), level);
    }

    Natural join_halves(Workspace& workspace, Natural high, Natural low, std::size_t level) const {
        if (high.is_zero()) return low;
        const Power& scale = powers_[level];
        Natural result = Natural::with_size(workspace, scale.zeros + scale.digits.size() + high.size());
        clear(result.digits().first(scale.zeros));
        if (factors_[level]) {
            factors_[level]->multiply(workspace, result.digits().subspan(scale.zeros), high);
        } else {
            multiply(workspace, result.data() + scale.zeros, high, scale.digits);
        }
        add(workspace, result.data(), result, low);
        result.trim();
        return result;
    }

    unsigned base_;
    std::vector<Power> powers_;
    std::optional<Factor> factors_[most_levels];
};

class Writer {
public:
    Writer(Workspace& workspace, std::size_t figures, unsigned base)
        : base_(base), powers_(find_powers(workspace, figures, base, longest_written_leaf)) {}

    void write(Workspace& workspace, std::span<char> figures, ConstDigits number) {
        const std::size_t threads = threads_for(workspace, number.size());
        const std::size_t levels = levels_in_pieces(workspace, number.size(), threads, powers_.size());
        std::vector<Piece> pieces = {{figures, number}};
        Natural storage(workspace);
        for (std::size_t level = powers_.size(); level-- > levels; divisors_[level].reset()) {
            prepare(workspace, level);
            Natural halves =
                Natural::with_size(workspace, (storage.is_zero() ? number.size() : storage.size()) + pieces.size());
            Digit* room = halves.data();
            for (const Piece& piece : std::exchange(pieces, {})) {
                const auto [high, low] = halve(workspace, piece, level, room);
                pieces.insert(pieces.end(), {high, low});
                room += piece.number.size() + 1;
            }
            storage = std::move(halves);
        }
        for (std::size_t level = levels; level-- > 0;) prepare(workspace, level);
        run_tasks(workspace, threads, pieces.size(),
                  [&](Workspace& own, std::size_t i) { write(own, pieces[i], levels); });
    }

private:
    struct Piece {
        std::span<char> figures;
        ConstDigits number;  // Trimmed.
    };

    void prepare(Workspace& workspace, std::size_t level) {
        const Power& scale = powers_[level];
        divisors_[level].emplace(workspace, scale.digits, scale.zeros + scale.digits.size() + 1,
                                 std::size_t{1} << (powers_.size() - 1 - level));
    }

    // The halves go to `room`, and need one digit more than the whole.
    std::pair<Piece, Piece> halve(Workspace& workspace, Piece piece, std::size_t level, Digit* room) const {
        const Power& scale = powers_[level];
        const std::size_t size = std::min(scale.zeros + scale.digits.size(), piece.number.size() + 1);
        const Digits halves(room, piece.number.size() + 1);
        if (size == halves.size()) {
            copy_padded(halves, piece.number);
        } else {
            copy(room, piece.number.first(scale.zeros));
            divisors_[level]->divide(workspace, room + size, room + scale.zeros, piece.number.subspan(scale.zeros));
        }
        const std::size_t cut = piece.figures.size() - std::min(scale.figures, piece.figures.size());
        return {{piece.figures.first(cut), trimmed(halves.subspan(size))},
                {piece.figures.subspan(cut), trimmed(halves.first(size))}};
    }

    void write(Workspace& workspace, Piece piece, std::size_t levels) const {
        if (piece.number.empty()) return std::fill(piece.figures.begin(), piece.figures.end(), '0');
        if (levels == 0) return write_leaf(workspace, piece.figures, piece.number, base_);
        const Scratch room(workspace, piece.number.size() + 1);
        const auto [high, low] = halve(workspace, piece, levels - 1, room.data());
        write(workspace, high, levels - 1);
        write(workspace, low, levels - 1);
    }

    unsigned base_;
    std::vector<Power> powers_;
    std::optional<Divisor> divisors_[most_levels];
};

// In a base that is a power of two, a figure is a run of bits.
Natural read_bits(Workspace& workspace, std::string_view figures, unsigned bits) {
    Natural result = Natural::with_size(workspace, figures.size() * bits / digit_bits + 1);
    Digit* next = result.data();
    Digit pending = 0;
    unsigned filled = 0;
    for (std::size_t index = figures.size(); index-- > 0;) {
        const Digit value = figure_value(figures[index]);
        pending |= value << filled;
        if ((filled += bits) < digit_bits) continue;
        filled -= digit_bits;
        *next++ = std::exchange(pending, value >> (bits - filled));
        if ((next - result.data()) % longest_unpolled == 0) workspace.poll();
    }
    *next = pending;
    result.trim();
    return result;
}

void write_bits(Workspace& workspace, std::span<char> figures, ConstDigits number, unsigned bits) {
    std::size_t position = 0;
    for (std::size_t left = figures.size(), runs = 1; left > 0; ++runs) {
        if (runs % longest_unpolled == 0) workspace.poll();
        Digit run = bits_at(number, position);
        for (std::size_t count = std::min<std::size_t>(digit_bits / bits, left); count > 0;
             --count, run >>= bits, position += bits) {
            figures[--left] = figure_characters[run & ((1U << bits) - 1)];
        }
    }
}

}  // namespace

Natural read_numeral(Workspace& workspace, std::string_view figures, unsigned base) {
    figures.remove_prefix(std::min(figures.find_first_not_of('0'), figures.size()));
    if (std::has_single_bit(base)) return read_bits(workspace, figures, std::countr_zero(base));
    if (figures.size() <= 2 * longest_read_leaf * chunks[base].figures) return read_leaf(workspace, figures, base);
    return Reader(workspace, figures.size(), base).read(workspace, figures);
}

std::size_t numeral_size_bound(ConstDigits number, unsigned base) {
    constexpr double rounding_margin = 1.001;
    return static_cast<std::size_t>(static_cast<double>(bit_length(number)) / std::log2(base) + rounding_margin);
}

void write_numeral(Workspace& workspace, std::span<char> figures, ConstDigits number, unsigned base) {
    if (std::has_single_bit(base)) return write_bits(workspace, figures, number, std::countr_zero(base));
    if (figures.size() <= longest_written_leaf * chunks[base].figures)
        return write_leaf(workspace, figures, number, base);
    Writer(workspace, figures.size(), base).write(workspace, figures, number);
}

}  // namespace longhand::bignum
