// longint.explain(): the classical algorithms as they are written out on paper.
#include <string>

#include "runtime/modules/numbers/longint.hpp"

namespace longhand::modules {

using namespace objects;
namespace classical = bignum::classical;

namespace {

// Rows of digits in columns, most significant first, each with a sign on its left and a remark on its right.
class Paper {
public:
    Paper(const LessonRadix& radix, std::size_t columns)
        : width_(std::to_string(bignum::low_half(radix.base() - 1)).size()),
          columns_(std::max<std::size_t>(columns, 1)) {}

    // The digits stand `place` columns from the right.
    void number(char sign, ConstDigits digits, std::size_t place = 0, const std::string& remark = "") {
        constexpr Digit zero[] = {0};
        digits = bignum::trimmed(digits);
        row(sign, digits.empty() ? zero : digits, place, remark, [&](std::size_t index, Digit digit) {
            const std::string text = std::to_string(digit);
            return index + 1 < digits.size() ? std::string(width_ - text.size(), '0') + text : text;
        });
    }

    // A small figure over each column that has one.
    void marks(ConstDigits marks, const std::string& remark) {
        if (bignum::trimmed(marks).empty()) return;
        row(' ', bignum::trimmed(marks), 0, remark, [](std::size_t, Digit mark) { return std::string(mark, '1'); });
    }

    void rule() { line(std::string(1 + columns_ * (width_ + 1), '-')); }
    void line(std::string_view words) { (text_ += text_.empty() ? "" : "\n") += words; }
    Text finish() { return std::move(text_); }

private:
    template <class Spell>
    void row(char sign, ConstDigits digits, std::size_t place, const std::string& remark, Spell spell) {
        line({&sign, 1});
        for (std::size_t column = columns_; column-- > 0;) {
            context().tick();
            const bool filled = column >= place && column - place < digits.size();
            const std::string cell = filled ? spell(column - place, digits[column - place]) : "";
            text_.append(width_ + 1 - cell.size(), ' ') += cell;
        }
        if (!remark.empty()) text_ += "   " + remark;
        text_.resize(text_.find_last_not_of(' ') + 1);
    }

    std::size_t width_;
    std::size_t columns_;
    Text text_;
};

Digit digit_at(ConstDigits digits, std::size_t index) { return index < digits.size() ? digits[index] : 0; }

// A column took a carry or gave a borrow exactly when its digits alone do not make the result's.
DigitList find_carries(const LessonRadix& radix, ConstDigits a, ConstDigits b, ConstDigits sum) {
    DigitList carries(sum.size());
    for (std::size_t i = 0; i < sum.size(); ++i) {
        carries[i] = radix.split(bignum::DoubleDigit{digit_at(a, i)} + digit_at(b, i)).digit != sum[i];
    }
    return carries;
}

std::string describe(const classical::DivisionStep& step) {
    std::string words = "guess " + std::to_string(step.first_guess);
    if (step.refined_guess != step.first_guess)
        words += ", lowered to " + std::to_string(step.refined_guess) + " by the next digits";
    if (step.added_back) words += ", one too many: add back, leaving " + std::to_string(step.digit());
    return words;
}

}  // namespace

Text show_sum(const LessonRadix& radix, ConstDigits a, ConstDigits b) {
    const DigitList sum = add_digits(radix, a, b);
    Paper paper(radix, sum.size());
    paper.marks(find_carries(radix, a, b, sum), "carries");
    paper.number(' ', a);
    paper.number('+', b);
    paper.rule();
    paper.number(' ', sum);
    return paper.finish();
}

Text show_difference(const LessonRadix& radix, ConstDigits a, ConstDigits no_larger) {
    const DigitList difference = subtract_digits(radix, a, no_larger);
    Paper paper(radix, a.size());
    paper.marks(find_carries(radix, difference, no_larger, a), "borrows");
    paper.number(' ', a);
    paper.number('-', no_larger);
    paper.rule();
    paper.number(' ', difference);
    return paper.finish();
}

Text show_product(const LessonRadix& radix, ConstDigits a, ConstDigits b) {
    const DigitList product = multiply_digits(radix, a, b);
    Paper paper(radix, std::max({product.size(), a.size(), b.size()}));
    paper.number(' ', a);
    paper.number('*', b);
    paper.rule();
    if (b.size() > 1) {
        for (std::size_t place = 0; place < b.size(); ++place) {
            paper.number(place == 0 ? ' ' : '+', multiply_digits(radix, a, b.subspan(place, 1)), place,
                         "times " + std::to_string(b[place]));
        }
        paper.rule();
    }
    paper.number(' ', product);
    return paper.finish();
}

Text show_karatsuba(const LessonRadix& radix, ConstDigits a, ConstDigits b) {
    const std::size_t longer = std::max(a.size(), b.size());
    if (longer < 2) return show_product(radix, a, b);
    const std::size_t half = classical::karatsuba_half(longer);
    Paper paper(radix, 2 * std::max(longer, half + 1));
    paper.line("Split each number " + std::to_string(half) + (half == 1 ? " digit" : " digits") + " from the right:");
    struct Halves {
        ConstDigits high, low;
        DigitList gap;
        bool rises;
    };
    const auto split = [&](ConstDigits digits, const std::string& letter) {
        Halves parts{bignum::high_digits(digits, half), bignum::trimmed(bignum::low_digits(digits, half))};
        parts.rises = bignum::compare(parts.low, parts.high) < 0;
        parts.gap =
            parts.rises ? subtract_digits(radix, parts.high, parts.low) : subtract_digits(radix, parts.low, parts.high);
        paper.number(' ', parts.high, half, letter + "1");
        paper.number(' ', parts.low, 0, letter + "0");
        paper.number(parts.rises ? '-' : ' ', parts.gap, 0, letter + "0 - " + letter + "1");
        return parts;
    };
    const Halves x = split(a, "a");
    const Halves y = split(b, "b");
    const DigitList high = multiply_digits(radix, x.high, y.high);
    const DigitList low = multiply_digits(radix, x.low, y.low);
    const DigitList cross = multiply_digits(radix, x.gap, y.gap);
    const bool negative = x.rises != y.rises && !cross.empty();
    const DigitList middle = (negative ? add_digits : subtract_digits)(radix, add_digits(radix, high, low), cross);
    paper.line("Three products, not four:");
    paper.number(' ', high, 0, "high = a1 * b1");
    paper.number(' ', low, 0, "low = a0 * b0");
    paper.number(negative ? '-' : ' ', cross, 0, "cross = (a0 - a1) * (b0 - b1)");
    paper.line("Add them in their places:");
    paper.number(' ', high, 2 * half, "high");
    paper.number('+', middle, half, "high + low - cross");
    paper.number('+', low, 0, "low");
    paper.rule();
    paper.number(' ', multiply_digits(radix, a, b, 1));
    return paper.finish();
}

Text show_division(const LessonRadix& radix, ConstDigits a, ConstDigits nonzero) {
    const std::size_t size = nonzero.size();
    Paper paper(radix, std::max(a.size(), size) + 1);
    paper.number(' ', a, 0, "dividend");
    paper.number('/', nonzero, 0, "divisor");
    DigitList quotient;
    DigitList remainder(a.begin(), a.end());
    if (a.size() >= size) {
        const Digit factor = classical::normalising_factor(radix, nonzero.back());
        DigitList scaled = multiply_digits(radix, a, {&factor, 1});
        const DigitList divisor = multiply_digits(radix, nonzero, {&factor, 1});
        if (factor != 1) {
            paper.line("Scale both by " + std::to_string(factor) +
                       ", so that the divisor's top digit is at least half the base:");
            paper.number(' ', scaled, 0, "dividend");
            paper.number('/', divisor, 0, "divisor");
        }
        paper.line("Guess each digit of the quotient from the top two of what is left:");
        scaled.resize(a.size() + 1);
        quotient.resize(a.size() - size + 1);
        remainder.resize(size);
        std::size_t place = quotient.size() - 1;
        paper.number(' ', ConstDigits(scaled).subspan(place), place);
        classical::divide(radix, quotient.data(), remainder.data(), a, nonzero, [&](auto step, ConstDigits left) {
            const Digit digit = step.digit();
            paper.number('-', multiply_digits(radix, divisor, {&digit, 1}), place, describe(step));
            paper.rule();
            DigitList window(left.begin(), left.end());
            if (place > 0) window.insert(window.begin(), scaled[--place]);
            paper.number(' ', window, place);
        });
        if (factor != 1) paper.line("Divide what is left by " + std::to_string(factor) + " to undo the scaling:");
    }
    paper.number(' ', remainder, 0, "remainder");
    paper.number(' ', quotient, 0, "quotient");
    return paper.finish();
}

}  // namespace longhand::modules
