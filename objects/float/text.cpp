#include "objects/float/text.hpp"

#include <bit>
#include <cfloat>
#include <charconv>
#include <climits>
#include <cmath>

#include "objects/bignum/numerals.hpp"
#include "objects/core/numeric_text.hpp"
#include "objects/platform/c_library.hpp"
#include "objects/str/text.hpp"

namespace longhand::objects {

namespace {

constexpr std::size_t none_found = std::string_view::npos;

// For a modest number and few decimals, the exact product with a power of ten fits 128 bits, and can be rounded as it
// is.
Text write_modest(double magnitude, int precision) {
    const auto bits = std::bit_cast<std::uint64_t>(magnitude);
    const int shift = 1075 - static_cast<int>(bits >> 52);
    unsigned __int128 scaled = (bits & ((std::uint64_t{1} << 52) - 1)) | std::uint64_t{1} << 52;
    for (int place = 0; place < precision; ++place) scaled *= 10;
    const unsigned __int128 below_half = (static_cast<unsigned __int128>(1) << (shift - 1)) - 1;
    auto units = static_cast<std::uint64_t>((scaled + below_half + (scaled >> shift & 1)) >> shift);
    char buffer[24];
    char* start = std::end(buffer);
    for (int place = 0; place <= precision || units != 0; ++place, units /= 10) {
        if (place == precision && place != 0) *--start = '.';
        *--start = static_cast<char>('0' + units % 10);
    }
    return {start, std::end(buffer)};
}

// A negative precision asks for the shortest form.
Text write(double magnitude, std::chars_format form, int precision) {
    constexpr int longest_without_fraction = DBL_MAX_10_EXP + 8;
    constexpr int common_precision = 64;
    if (form == std::chars_format::fixed && precision >= 0 && precision <= 9 && magnitude >= 1e-10 && magnitude < 1e10)
        return write_modest(magnitude, precision);
    char buffer[longest_without_fraction + common_precision];
    if (precision < 0) return {buffer, std::to_chars(buffer, std::end(buffer), magnitude, form).ptr};
    if (precision < common_precision)
        return {buffer, std::to_chars(buffer, std::end(buffer), magnitude, form, precision).ptr};
    Text text(checked_size(std::size_t{longest_without_fraction} + precision), '\0');
    text.resize(std::to_chars(text.data(), text.data() + text.size(), magnitude, form, precision).ptr - text.data());
    return text;
}

// The `g` and `r` styles, which choose between positional and scientific notation by the exponent.
Text write_general(double magnitude, const FloatStyle& style) {
    constexpr int longest_shortest = 16;
    const bool shortest = style.type == 'r';
    const int precision = std::max(style.precision, 1);
    const Text scientific = write(magnitude, std::chars_format::scientific, shortest ? -1 : precision - 1);
    const std::size_t mark = scientific.rfind('e');
    const int exponent = std::atoi(scientific.c_str() + mark + 1);
    Text text(scientific, 0, mark);
    if (text.size() > 1) text.erase(1, 1);
    if (!style.alternate) text.resize(std::max<std::size_t>(text.find_last_not_of('0') + 1, 1));

    if (exponent < -4 || exponent >= (shortest ? longest_shortest : precision - style.shows_point)) {
        if (text.size() > 1 || style.alternate) text.insert(1, ".");
        return text.append(scientific, mark);
    }
    if (exponent < 0) return text.insert(0, -exponent, '0').insert(1, ".");
    const std::size_t whole = exponent + 1;
    if (text.size() > whole) return text.insert(whole, ".");
    text.resize(whole, '0');
    return text += style.shows_point ? ".0" : style.alternate ? "." : "";
}

bool take_word(std::string_view& text, std::string_view word) {
    const auto same = [](char lower, char given) { return (given | ('a' - 'A')) == lower; };
    if (text.size() < word.size() || !std::equal(word.begin(), word.end(), text.begin(), same)) return false;
    text.remove_prefix(word.size());
    return true;
}

double take_sign(std::string_view& text) {
    const bool negative = text.starts_with('-');
    if (negative || text.starts_with('+')) text.remove_prefix(1);
    return negative ? -1 : 1;
}

std::optional<double> take_special(std::string_view& text) {
    if (take_word(text, "infinity") || take_word(text, "inf")) return HUGE_VAL;
    if (take_word(text, "nan")) return NAN;
    return std::nullopt;
}

// An unsigned literal, taken apart.
struct Literal {
    std::string_view text;
    std::string_view whole;
    std::string_view fraction;
    std::int64_t exponent = 0;  // It saturates far beyond where it matters.
};

std::string_view take_figures(std::string_view& text, unsigned base) {
    std::size_t count = 0;
    while (count < text.size() && bignum::figure_value(text[count]) < base) ++count;
    return std::exchange(text, text.substr(count)).substr(0, count);
}

std::optional<Literal> take_literal(std::string_view& text, unsigned base, std::string_view mark) {
    std::string_view rest = text;
    Literal literal{.whole = take_figures(rest, base)};
    if (rest.starts_with('.')) literal.fraction = take_figures(rest = rest.substr(1), base);
    if (literal.whole.empty() && literal.fraction.empty()) return std::nullopt;
    if (std::string_view ahead = rest; take_word(ahead, mark)) {
        const bool negative = take_sign(ahead) < 0;
        for (const char figure : take_figures(ahead, 10)) {
            literal.exponent = std::min<std::int64_t>(literal.exponent * 10 + (figure - '0'), INT64_MAX / 16);
            rest = ahead;
        }
        if (negative) literal.exponent = -literal.exponent;
    }
    literal.text = text.substr(0, text.size() - rest.size());
    text = rest;
    return literal;
}

double value_of(const Literal& literal, std::chars_format form) {
    if (const std::optional<double> value = platform::read_double(literal.text, form)) return *value;
    // It is out of range, and the place of its first significant figure tells on which side.
    const std::size_t first = literal.whole.find_first_not_of('0');
    const auto place = static_cast<std::int64_t>(first != none_found ? literal.whole.size() - first
                                                                     : 0 - literal.fraction.find_first_not_of('0'));
    return place * (form == std::chars_format::hex ? 4 : 1) + literal.exponent > 0 ? HUGE_VAL : 0;
}

}  // namespace

Text magnitude_text(double value, const FloatStyle& style) {
    const char type = static_cast<char>(style.type | ('a' - 'A'));
    Text text;
    if (!std::isfinite(value)) {
        text = std::isnan(value) ? "nan" : "inf";
    } else if (type == 'e' || type == 'f') {
        text = write(std::fabs(value), type == 'e' ? std::chars_format::scientific : std::chars_format::fixed,
                     style.precision);
        if (style.alternate && style.precision == 0) text.insert(type == 'e' ? 1 : text.size(), ".");
    } else {
        text = write_general(std::fabs(value), style);
    }
    if (type != style.type) to_upper_case(text);
    return text;
}

Maybe<FloatStyle> float_style(const FormatSpec& spec) {
    if (spec.precision > INT_MAX) return raise(ValueError, "precision too big");
    FloatStyle style{static_cast<char>(spec.type), spec.precision < 0 ? 6 : static_cast<int>(spec.precision),
                     spec.alternate};
    if (spec.type == 0) style.type = spec.precision < 0 ? 'r' : 'g';
    if (spec.type == 'n') style.type = 'g';
    if (spec.type == '%') style.type = 'f';
    return style;
}

bool shows_minus(double value, std::string_view text, const FormatSpec& spec) {
    if (!std::signbit(value) || std::isnan(value)) return false;
    return !spec.positive_zero || text.substr(0, text.find_first_of("eE")).find_first_not_of("0.") != none_found;
}

Ref<Str> double_repr(double value) {
    Text text = magnitude_text(value, {.shows_point = true});
    if (shows_minus(value, text, {})) text.insert(0, "-");
    return Str::make(text, text.size());
}

Ref<Str> format_double(double value, const FormatSpec& spec) {
    Maybe<FloatStyle> style = float_style(spec);
    if (style.failed()) return failure;
    (*style).shows_point = spec.type == 0;
    Text text = magnitude_text(spec.type == '%' ? value * 100 : value, *style);
    const bool negative = shows_minus(value, text, spec);
    if (spec.type == '%') text += '%';
    std::string_view rest = text;
    const std::string_view whole = take_figures(rest, 10);
    return format_number(spec, negative, "", whole, rest);
}

std::optional<double> take_double(std::string_view& text) {
    std::string_view rest = text;
    const double sign = take_sign(rest);
    std::optional<double> magnitude = take_special(rest);
    if (!magnitude) {
        const std::optional<Literal> literal = take_literal(rest, 10, "e");
        if (!literal) return std::nullopt;
        magnitude = value_of(*literal, std::chars_format::general);
    }
    text = rest;
    return std::copysign(*magnitude, sign);
}

Ref<Str> double_to_hexadecimal(double value) {
    if (!std::isfinite(value)) return double_repr(value);
    const Text text = write(std::fabs(value), std::chars_format::hex, value == 0 ? 1 : (DBL_MANT_DIG - 1) / 4);
    return format_text("{}0x{}", std::signbit(value) ? "-" : "", text);
}

Maybe<double> double_from_hexadecimal(std::string_view text) {
    text = without_spaces(text);
    const double sign = take_sign(text);
    std::optional<double> magnitude = take_special(text);
    if (!magnitude) {
        if (text.starts_with("0x") || text.starts_with("0X")) text.remove_prefix(2);
        if (const std::optional<Literal> literal = take_literal(text, 16, "p"); literal && text.empty()) {
            magnitude = value_of(*literal, std::chars_format::hex);
            if (std::isinf(*magnitude))
                return raise(OverflowError, "hexadecimal value too large to represent as a float");
        }
    }
    if (!magnitude || !text.empty()) return raise(ValueError, "invalid hexadecimal floating-point string");
    return std::copysign(*magnitude, sign);
}

}  // namespace longhand::objects
