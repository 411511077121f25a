// The one parser behind integer literals, int(text, base) and PyLong_FromString.
#include "objects/bignum/numerals.hpp"
#include "objects/bytes/bytes.hpp"
#include "objects/core/numeric_text.hpp"
#include "objects/core/protocol.hpp"
#include "objects/long/operations.hpp"
#include "objects/str/text.hpp"

namespace longhand::objects {

namespace {

constexpr std::size_t longest_quotation = 200;

class IntegerParser {
public:
    IntegerParser(std::string_view text, int base) : text_(text), base_(base) {}

    // Null with no exception pending if the text is malformed.
    Ref<LongObject> parse() {
        skip_spaces();
        const bool negative = peek() == '-';
        if (negative || peek() == '+') ++position_;
        const bool must_be_zero = read_prefix();
        const std::size_t start = position_;
        if (!skip_figures()) return nullptr;
        const std::string_view figures = text_.substr(start, position_ - start);
        skip_spaces();
        if (position_ != text_.size() || !check_limit(figures.size() - underscores_)) return nullptr;
        if (must_be_zero && figures.find_first_not_of("0_") != std::string_view::npos) {
            base_ = 0;
            return nullptr;
        }
        return convert(figures, negative);
    }

    std::size_t position() const { return position_; }
    int base() const { return base_; }

private:
    char peek(std::size_t ahead = 0) const {
        return position_ + ahead < text_.size() ? text_[position_ + ahead] : '\0';
    }

    void skip_spaces() {
        while (is_ascii_space(peek())) ++position_;
    }

    // Settles the base. Returns true for a leading zero in base 0, which C would read as octal.
    bool read_prefix() {
        const bool leading_zero = peek() == '0';
        const int letter = leading_zero ? peek(1) | ('a' - 'A') : 0;
        const int named = letter == 'x' ? 16 : letter == 'o' ? 8 : letter == 'b' ? 2 : 0;
        if (named != 0 && (base_ == 0 || base_ == named)) {
            base_ = named;
            position_ += peek(2) == '_' ? 3 : 2;
        }
        if (base_ != 0) return false;
        base_ = 10;
        return leading_zero;
    }

    // Stops at an underscore that does not stand between two figures.
    bool skip_figures() {
        const auto is_figure = [&](char character) {
            return static_cast<int>(bignum::figure_value(character)) < base_;
        };
        if (!is_figure(peek())) return false;
        for (;; ++position_, ++underscores_) {
            while (is_figure(peek())) ++position_;
            if (peek() != '_') return true;
            if (!is_figure(peek(1))) return false;
        }
    }

    Status check_limit(std::size_t count) const {
        const auto limit = static_cast<std::size_t>(context().max_int_digits);
        if (limit == 0 || count <= limit || std::has_single_bit(static_cast<unsigned>(base_))) return success;
        return raise(ValueError,
                     "Exceeds the limit ({} digits) for integer string conversion: value has {} digits; use "
                     "sys.set_int_max_str_digits() to increase the limit",
                     limit, count);
    }

    Ref<LongObject> convert(std::string_view figures, bool negative) const {
        Text joined;
        if (underscores_ != 0) {
            std::erase(joined = figures, '_');
            figures = joined;
        }
        std::int64_t word = 0;
        for (const char figure : figures) {
            if (__builtin_mul_overflow(word, base_, &word) ||
                __builtin_add_overflow(word, bignum::figure_value(figure), &word)) {
                return make_long(bignum::read_numeral(context(), figures, base_), negative);
            }
        }
        return LongObject::make(negative ? -word : word);
    }

    std::string_view text_;
    int base_;
    std::size_t position_ = 0;
    std::size_t underscores_ = 0;
};

Failure invalid_literal(Object* text, int base) {
    const Ref<Str> quoted = repr(text);
    if (!quoted) return failure;
    return raise(ValueError, "invalid literal for int() with base {}: {}", base,
                 leading_characters(quoted->view(), longest_quotation));
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming)
Ref<LongObject> PyLong_FromString(const char* text, char** end, int base) {
    if (base < 0 || base == 1 || base > static_cast<int>(bignum::largest_base)) {
        return raise(ValueError, "int() arg 2 must be >= 2 and <= 36");
    }
    const std::string_view view = text;
    IntegerParser parser(view, base);
    Ref<LongObject> result = parser.parse();
    if (!result && exception_pending()) return failure;
    if (end != nullptr) *end = const_cast<char*>(text) + parser.position();
    if (result) return result;
    const Ref<> decoded = call_method(Bytes::make(view.substr(0, longest_quotation)).get(), "decode");
    return decoded ? invalid_literal(decoded, parser.base()) : failure;
}

Ref<LongObject> long_from_text(Object* text, int base) {
    const NumericText ascii(text);
    Ref<LongObject> result = IntegerParser(ascii.view(), base).parse();
    if (result || exception_pending()) return result;
    if (is<Str>(text)) return invalid_literal(text, base);
    return invalid_literal(Bytes::make(ascii.view().substr(0, longest_quotation)).get(), base);
}

}  // namespace longhand::objects
