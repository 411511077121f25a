#include "objects/bignum/numeral_leaves.hpp"

#include <algorithm>

#include "objects/bignum/linear.hpp"
#include "objects/bignum/multiply.hpp"

namespace longhand::bignum {
namespace {

constexpr Chunk decimal = chunks[10];
// In chunks. `./dev bench printing` shows it.
constexpr std::size_t shortest_multiplied_leaf = 4;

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

// Each pass divides twice. The second division follows a step behind the first, so the two overlap.
void write_by_division(std::span<char> figures, ConstDigits number, unsigned base) {
    const Chunk chunk = chunks[base];
    Digit quotient[longest_written_leaf];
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

// For each count of chunks k, the k + 2 digits of B^(2k + 1) / 10^(19k).
constexpr std::size_t reciprocal_start(std::size_t count) { return (count - 1) * (count + 4) / 2; }

constexpr auto decimal_reciprocals = [] {
    std::array<Digit, reciprocal_start(longest_written_leaf + 1)> table{};
    std::array<Digit, 2 * longest_written_leaf + 2> quotient{};
    quotient.back() = 1;
    for (std::size_t count = 1; count <= longest_written_leaf; ++count) {
        DoubleDigit rest = 0;
        for (std::size_t i = quotient.size(); i-- > 0; rest %= decimal.scale) {
            rest = join(low_half(rest), quotient[i]);
            quotient[i] = low_half(rest / decimal.scale);
        }
        std::copy_n(&quotient[2 * (longest_written_leaf - count)], count + 2, &table[reciprocal_start(count)]);
    }
    return table;
}();

// Products are several times as fast as divisions. So this turns the number into the fraction number / 10^(19k), of
// k + 1 digits. Each product by 10^19 then pushes the next chunk out at the top, and makes a digit at the bottom
// needless. All that is dropped comes to less than (k + 2) / B of the last figure's unit. Adding (10^19 / B)^k of that
// unit at the start makes up for it, and is too little to change a figure.
void write_by_multiplication(Workspace& workspace, std::span<char> figures, ConstDigits number) {
    static_assert(longest_written_leaf <= 60, "(10^19 / B)^k must exceed (k + 2) / B");
    const std::size_t count = divide_rounding_up(figures.size(), decimal.figures);
    Digit scaled[2 * longest_written_leaf + 2];
    multiply(workspace, scaled, {&decimal_reciprocals[reciprocal_start(count)], count + 2}, number);
    clear({scaled + count + 2 + number.size(), count - number.size()});
    Digits fraction(scaled + count, count + 1);
    add_digit(&fraction[1], fraction.subspan(1), 1);
    for (std::size_t size = figures.size() - (count - 1) * decimal.figures; !figures.empty(); size = decimal.figures) {
        const Digit value =
            workspace.kernels().multiply_digit(fraction.data(), fraction.data(), fraction.size(), decimal.scale);
        write_chunk(figures.first(size), value, 10);
        figures = figures.subspan(size);
        fraction = fraction.subspan(1);
    }
}

}  // namespace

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

void write_leaf(Workspace& workspace, std::span<char> figures, ConstDigits number, unsigned base) {
    if (base == 10 && number.size() >= shortest_multiplied_leaf)
        return write_by_multiplication(workspace, figures, number);
    write_by_division(figures, number, base);
}

}  // namespace longhand::bignum
