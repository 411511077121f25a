// A numeral is cut in half, and in half again, down to leaves of a few digits. Reading joins two halves with a
// product by a power of the base, and writing parts them with a division. Each level has one power, prepared once.

#include "objects/bignum/numerals.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "objects/bignum/divisor.hpp"
#include "objects/bignum/linear.hpp"
#include "objects/bignum/multiply.hpp"
#include "objects/bignum/power.hpp"
#include "objects/bignum/scratch.hpp"

namespace longhand::bignum {
namespace {

// In digits. A leaf is converted by the quadratic method.
constexpr std::size_t longest_read_leaf = 32;
constexpr std::size_t longest_written_leaf = 18;
constexpr std::size_t most_levels = 40;

// As many figures as fit a digit, and the base to that power.
struct Chunk {
    std::size_t figures;
    Digit scale;
};

constexpr std::array<Chunk, largest_base + 1> chunks = [] {
    std::array<Chunk, largest_base + 1> table{};
    for (unsigned base = 2; base <= largest_base; ++base) {
        Chunk chunk{0, 1};
        for (; chunk.scale <= digit_max / base; chunk.scale *= base) ++chunk.figures;
        table[base] = chunk;
    }
    return table;
}();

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

// Three products join eight decimal figures: into pairs, into fours, and into one.
Digit read_eight_decimals(const char* figures) {
    Digit word = 0;
    std::memcpy(&word, figures, sizeof word);
    word = ((word & 0x0f0f0f0f0f0f0f0f) * (10 << 8 | 1)) >> 8;
    word = ((word & 0x00ff00ff00ff00ff) * (100 << 16 | 1)) >> 16;
    return ((word & 0x0000ffff0000ffff) * (Digit{10000} << 32 | 1)) >> 32;
}

Digit read_chunk(std::string_view figures, unsigned base) {
    Digit value = 0;
    for (; base == 10 && figures.size() >= 8; figures.remove_prefix(8))
        value = value * 100000000 + read_eight_decimals(figures.data());
    for (const char figure : figures) value = value * base + figure_value(figure);
    return value;
}

// The reverse: each step divides every lane of the word at once.
void write_eight_decimals(char* figures, Digit value) {
    Digit word = value / 10000 | value % 10000 << 32;
    const Digit hundreds = (word * 10486 >> 20) & 0x0000007f0000007f;
    word = hundreds | (word - 100 * hundreds) << 16;
    const Digit tens = (word * 103 >> 10) & 0x000f000f000f000f;
    word = tens | (word - 10 * tens) << 8 | 0x3030303030303030;
    std::memcpy(figures, &word, sizeof word);
}

void write_chunk(std::span<char> figures, Digit value, unsigned base) {
    std::size_t left = figures.size();
    if (base == 10) {
        for (; left >= 8; value /= 100000000) write_eight_decimals(&figures[left -= 8], value % 100000000);
        for (; left > 0; value /= 10) figures[--left] = static_cast<char>('0' + value % 10);
    }
    for (; left > 0; value /= base) figures[--left] = figure_characters[value % base];
}

Natural read_leaf(Workspace& workspace, std::string_view figures, unsigned base) {
    const Chunk chunk = chunks[base];
    Natural result = Natural::with_size(workspace, divide_rounding_up(figures.size(), chunk.figures));
    Digit* const digits = result.data();
    std::size_t count = figures.size() - (result.size() - 1) * chunk.figures;
    for (std::size_t size = 0; size < result.size();
         ++size, figures.remove_prefix(std::exchange(count, chunk.figures))) {
        digits[size] = workspace.kernels().multiply_digit(digits, digits, size, chunk.scale);
        add_digit(digits, {digits, size + 1}, read_chunk(figures.substr(0, count), base));
    }
    result.trim();
    return result;
}

// Each pass divides twice. The second division follows a step behind the first, so the two overlap.
void write_leaf(std::span<char> figures, ConstDigits number, unsigned base) {
    const Chunk chunk = chunks[base];
    Digit quotient[2 * longest_written_leaf];
    while (!figures.empty()) {
        DigitDivision first{0, 0};
        DigitDivision second{0, 0};
        for (std::size_t i = number.size(); i-- > 0;) {
            first = divide_wide(first.remainder, number[i], chunk.scale);
            second = divide_wide(second.remainder, first.quotient, chunk.scale);
            quotient[i] = second.quotient;
        }
        number = trimmed({quotient, number.size()});
        for (const Digit value : {first.remainder, second.remainder}) {
            const std::size_t count = std::min(chunk.figures, figures.size());
            write_chunk(figures.last(count), value, base);
            figures = figures.first(figures.size() - count);
        }
    }
}

class Reader {
public:
    Reader(Workspace& workspace, std::size_t figures, unsigned base)
        : workspace_(workspace), base_(base), powers_(find_powers(workspace, figures, base, longest_read_leaf)) {
        for (std::size_t level = 0; level + 1 < powers_.size(); ++level) {
            const Power& scale = powers_[level];
            factors_[level].emplace(workspace, scale.digits, 2 * scale.digits.size() + scale.zeros);
        }
    }

    [[nodiscard]] Natural read(std::string_view figures) const { return read(figures, powers_.size()); }

private:
    [[nodiscard]] Natural read(std::string_view figures, std::size_t levels) const {
        if (levels == 0) return read_leaf(workspace_, figures, base_);
        const std::size_t level = levels - 1;
        const Power& scale = powers_[level];
        if (figures.size() <= scale.figures) return read(figures, level);
        const Natural high = read(figures.substr(0, figures.size() - scale.figures), level);
        Natural low = read(figures.substr(figures.size() - scale.figures), level);
        if (high.is_zero()) return low;
        Natural result = Natural::with_size(workspace_, scale.zeros + scale.digits.size() + high.size());
        clear(result.digits().first(scale.zeros));
        if (factors_[level]) {
            factors_[level]->multiply(result.digits().subspan(scale.zeros), high);
        } else {
            multiply(workspace_, result.data() + scale.zeros, high, scale.digits);
        }
        add(workspace_, result.data(), result, low);
        result.trim();
        return result;
    }

    Workspace& workspace_;
    unsigned base_;
    std::vector<Power> powers_;
    std::optional<Factor> factors_[most_levels];  // The top level has one product, and needs none.
};

class Writer {
public:
    Writer(Workspace& workspace, std::size_t figures, unsigned base)
        : workspace_(workspace), base_(base), powers_(find_powers(workspace, figures, base, longest_written_leaf)) {}

    void write(std::span<char> figures, ConstDigits number) { write(figures, number, powers_.size()); }

private:
    void write(std::span<char> figures, ConstDigits number, std::size_t levels) {
        number = trimmed(number);
        if (levels == 0) return write_leaf(figures, number, base_);
        const std::size_t level = levels - 1;
        const Power& scale = powers_[level];
        const std::size_t size = scale.zeros + scale.digits.size();
        if (figures.size() <= scale.figures) return write(figures, number, level);
        const std::span<char> upper = figures.first(figures.size() - scale.figures);
        if (number.size() < size) {
            std::fill(upper.begin(), upper.end(), '0');
            return write(figures.last(scale.figures), number, level);
        }
        const Scratch halves(workspace_, number.size() + 1);
        copy(halves.data(), number.first(scale.zeros));
        std::optional<Divisor>& divisor = divisors_[level];
        if (!divisor) divisor.emplace(workspace_, scale.digits, size + 1, std::size_t{1} << (powers_.size() - levels));
        divisor->divide(halves.data() + size, halves.data() + scale.zeros, number.subspan(scale.zeros));
        if (levels == powers_.size()) divisor.reset();
        write(upper, halves.digits().subspan(size), level);
        write(figures.last(scale.figures), halves.digits().first(size), level);
    }

    Workspace& workspace_;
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
    return Reader(workspace, figures.size(), base).read(figures);
}

std::size_t numeral_size_bound(ConstDigits number, unsigned base) {
    constexpr double rounding_margin = 1.001;
    return static_cast<std::size_t>(static_cast<double>(bit_length(number)) / std::log2(base) + rounding_margin);
}

void write_numeral(Workspace& workspace, std::span<char> figures, ConstDigits number, unsigned base) {
    if (std::has_single_bit(base)) return write_bits(workspace, figures, number, std::countr_zero(base));
    if (number.size() <= 2 * longest_written_leaf) return write_leaf(figures, number, base);
    Writer(workspace, figures.size(), base).write(figures, number);
}

}  // namespace longhand::bignum
