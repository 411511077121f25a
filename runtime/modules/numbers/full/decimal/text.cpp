// Decimals to and from text.
#include <charconv>

#include "objects/bignum/numerals.hpp"
#include "objects/core/numeric_text.hpp"
#include "objects/long/digits.hpp"
#include "objects/str/format_spec.hpp"
#include "objects/str/text.hpp"
#include "runtime/modules/numbers/full/decimal/decimal.hpp"

namespace longhand::modules::decimals {

namespace {

std::string_view take_figures(std::string_view& text) {
    const std::string_view figures = text.substr(0, std::ranges::find_if_not(text, is_ascii_digit) - text.begin());
    text.remove_prefix(figures.size());
    return figures;
}

// In either case.
bool take(std::string_view& text, std::string_view word) {
    const auto is_alike = [](char given, char wanted) {
        return given == wanted || (wanted >= 'a' && given == wanted - 'a' + 'A');
    };
    if (!std::ranges::equal(text.substr(0, word.size()), word, is_alike)) return false;
    text.remove_prefix(word.size());
    return true;
}

bool take_minus(std::string_view& text) { return !take(text, "+") && take(text, "-"); }

// Puts a point after that many figures, with zeros where they run out.
void append_with_point(Text& output, std::string_view figures, std::int64_t point) {
    const auto size = static_cast<std::int64_t>(figures.size());
    if (point <= 0) {
        output.append("0.").append(checked_size(-point), '0').append(figures);
    } else if (point >= size) {
        output.append(figures).append(checked_size(point - size), '0');
    } else {
        output.append(figures.substr(0, point)).append(1, '.').append(figures.substr(point));
    }
}

void append_exponent(Text& output, std::int64_t exponent, bool capitals) {
    output += capitals ? 'E' : 'e';
    output += exponent < 0 ? '-' : '+';
    output += figures_of(LongObject::make(std::abs(exponent)).get());
}

// Plain notation serves when it needs no zeros after the figures, and few before them.
bool is_written_plainly(const Number& number, std::int64_t whole_figures) {
    return number.exponent <= 0 && whole_figures > -6;
}

void round_to_digits(Number& number, std::int64_t digits, Rounding rounding) {
    if (number.is_zero()) return;
    rescale(number, number.adjusted() + 1 - digits, rounding);
    if (number.digits() > digits) rescale(number, number.exponent + 1, rounding);
}

}  // namespace

Text figures_of(LongObject* magnitude) {
    if (magnitude->fits_word()) {
        char figures[20];
        return {figures, std::to_chars(figures, std::end(figures), magnitude->word).ptr};
    }
    const Magnitude digits(magnitude);
    Text figures(bignum::numeral_size_bound(digits, 10), '0');
    bignum::write_numeral(context(), figures, digits, 10);
    figures.erase(0, figures.find_first_not_of('0'));
    return figures;
}

Ref<LongObject> read_figures(std::string_view figures) {
    std::int64_t word = 0;
    if (figures.empty() ||
        (figures.size() < 19 && std::from_chars(figures.begin(), figures.end(), word).ec == std::errc()))
        return LongObject::make(word);
    return make_long(bignum::read_numeral(context(), figures, 10));
}

std::optional<Number> parse(std::string_view ascii) {
    Number number = Number::special(Form::finite, take_minus(ascii));
    const std::string_view whole = take_figures(ascii);
    const bool has_point = take(ascii, ".");
    const std::string_view fraction = has_point ? take_figures(ascii) : "";
    if (!whole.empty() || !fraction.empty()) {
        number.coefficient = read_figures(Text(whole).append(fraction));
        if (take(ascii, "e")) {
            const bool is_negative = take_minus(ascii);
            const std::string_view figures = take_figures(ascii);
            if (figures.empty()) return {};
            // Any exponent this far out overflows or underflows.
            constexpr std::int64_t far_out = 4 * largest_setting;
            number.exponent = far_out;
            std::from_chars(figures.begin(), figures.end(), number.exponent);
            number.exponent = std::min(number.exponent, far_out) * (is_negative ? -1 : 1);
        }
        number.exponent -= static_cast<std::int64_t>(fraction.size());
    } else if (has_point) {
        return {};
    } else if (take(ascii, "inf")) {
        take(ascii, "inity");
        number.form = Form::infinite;
    } else {
        number.form = take(ascii, "s") ? Form::signalling_nan : Form::quiet_nan;
        if (!take(ascii, "nan")) return {};
        number.coefficient = read_figures(take_figures(ascii));
    }
    if (!ascii.empty()) return {};
    return number;
}

Text to_text(const Number& number, bool capitals, bool for_engineers) {
    Text output = number.negative ? "-" : "";
    if (number.is_infinite()) return output += "Infinity";
    const Text figures = figures_of(number.coefficient);
    if (number.is_nan())
        return output.append(number.is_quiet() ? "NaN" : "sNaN")
            .append(number.coefficient->is_zero() ? "" : figures.c_str());
    const std::int64_t whole_figures = number.exponent + static_cast<std::int64_t>(figures.size());
    std::int64_t point = 1;
    if (is_written_plainly(number, whole_figures)) {
        point = whole_figures;
    } else if (for_engineers) {
        const std::int64_t least = number.is_zero() ? -1 : 1;
        point = least + ((whole_figures - least) % 3 + 3) % 3;
    }
    append_with_point(output, figures, point);
    if (point != whole_figures) append_exponent(output, whole_figures - point, capitals);
    return output;
}

Ref<> format_decimal(Decimal* self, Str* specification, Optional<Object*> locale) {
    const Ref<DecimalContext> current = current_context();
    const Maybe<FormatSpec> spec = current ? parse_format_spec(specification, self) : failure;
    if (spec.failed()) return failure;
    if (spec->width > largest_setting || spec->precision > largest_setting || spec->grouping == '_')
        return raise(ValueError, "invalid format string");
    const char32_t type = spec->type != 0 ? spec->type : current->rules.capitals != 0 ? 'G' : 'g';
    const bool is_usual = type < 0x80 &&
                          std::string_view("eEfFgG%").find(static_cast<char>(type)) != std::string_view::npos &&
                          !spec->alternate &&
                          (spec->fill != '0' || specification->view().find_first_of("<>=^") == std::string_view::npos);
    if (!is_usual || locale || !self->value.is_finite())
        return format_unusually(self->value, specification, locale.value_or(none()), current->rules);

    Number number = self->value;
    const bool is_scientific = type == 'e' || type == 'E', is_general = type == 'g' || type == 'G',
               is_fixed = !is_scientific && !is_general;
    if (type == '%') number.exponent += 2;
    if (spec->precision >= 0) {
        const std::int64_t digits = is_scientific ? spec->precision + 1 : std::max<std::int64_t>(spec->precision, 1);
        if (is_fixed) {
            rescale(number, -spec->precision, current->rules.rounding);
        } else if (is_scientific || number.digits() > digits) {
            round_to_digits(number, digits, current->rules.rounding);
        }
    }
    if (is_fixed && number.is_zero()) number.exponent = std::min<std::int64_t>(number.exponent, 0);
    const Text figures = figures_of(number.coefficient);
    const std::int64_t whole_figures = number.exponent + static_cast<std::int64_t>(figures.size());
    std::int64_t point = is_fixed || (is_general && is_written_plainly(number, whole_figures)) ? whole_figures : 1;
    if (is_scientific && number.is_zero() && spec->precision >= 0) point = 1 - spec->precision;
    Text body;
    append_with_point(body, figures, point);
    if (is_scientific || point != whole_figures) append_exponent(body, whole_figures - point, type < 'a');
    if (type == '%') body += '%';
    std::string_view rest = body;
    const std::string_view whole = take_figures(rest);
    return format_number(*spec, number.negative && !(spec->positive_zero && number.is_zero()), "", whole, rest);
}

}  // namespace longhand::modules::decimals
