// Ints as text.
#include <charconv>

#include "objects/bignum/numerals.hpp"
#include "objects/float/text.hpp"
#include "objects/long/operations.hpp"
#include "objects/str/text.hpp"

namespace longhand::objects {

namespace {

std::string_view prefix_of(int base) { return base == 2 ? "0b" : base == 8 ? "0o" : base == 16 ? "0x" : ""; }

Status check_limit(std::size_t count, int base) {
    const auto limit = static_cast<std::size_t>(context().max_int_digits);
    if (base != 10 || limit == 0 || count <= limit) return success;
    return raise(ValueError,
                 "Exceeds the limit ({} digits) for integer string conversion; use sys.set_int_max_str_digits() to "
                 "increase the limit",
                 limit);
}

// The figures of the magnitude.
Maybe<Text> figures_of(LongObject* value, int base) {
    if (value->fits_word()) {
        char buffer[bignum::digit_bits];
        return Text(buffer, std::to_chars(buffer, std::end(buffer), word_magnitude(value->word), base).ptr);
    }
    const Magnitude digits(value);
    const std::size_t bound = bignum::numeral_size_bound(digits, base);
    if (!check_limit(bound - 2, base)) return failure;
    Text figures(checked_size(bound), '0');
    bignum::write_numeral(context(), figures, digits, base);
    figures.erase(0, figures.find_first_not_of('0'));
    if (!check_limit(figures.size(), base)) return failure;
    return figures;
}

Ref<Str> format_character(LongObject* value, const FormatSpec& spec) {
    if (spec.sign != 0) return raise(ValueError, "Sign not allowed with integer format specifier 'c'");
    if (spec.alternate) return raise(ValueError, "Alternate form (#) not allowed with integer format specifier 'c'");
    if (!value->fits_word()) return raise(OverflowError, "Python int too large to convert to C long");
    if (value->word < 0 || value->word > 0x10ffff) return raise(OverflowError, "%c arg not in range(0x110000)");
    return format_padded(spec, Str::from_character(value->word)->view());
}

}  // namespace

Ref<Str> long_to_text(LongObject* value, int base) {
    if (value->fits_word() && base == 10) {
        char buffer[24];
        const std::size_t size = std::to_chars(buffer, std::end(buffer), value->word).ptr - buffer;
        return Str::make({buffer, size}, size);
    }
    Maybe<Text> figures = figures_of(value, base);
    if (figures.failed()) return failure;
    Text& text = (*figures).insert(0, prefix_of(base));
    if (value->is_negative()) text.insert(0, "-");
    return Str::make(text, text.size());
}

Ref<Str> long_format(LongObject* value, Str* specification) {
    const Maybe<FormatSpec> spec = parse_format_spec(specification, value);
    if (spec.failed()) return failure;
    const char32_t type = spec->type != 0 ? spec->type : 'd';
    if (std::u32string_view(U"eEfFgG%").find(type) != std::u32string_view::npos) {
        const Maybe<double> number = long_to_double(value);
        return number.failed() ? Ref<Str>() : format_double(*number, *spec);
    }
    if (std::u32string_view(U"bcdnoxX").find(type) == std::u32string_view::npos)
        return unknown_format_code(*spec, value);
    if (spec->precision >= 0) return raise(ValueError, "Precision not allowed in integer format specifier");
    if (spec->positive_zero)
        return raise(ValueError, "Negative zero coercion (z) not allowed in integer format specifier");
    if (type == 'c') return format_character(value, *spec);

    const int base = type == 'b' ? 2 : type == 'o' ? 8 : type == 'x' || type == 'X' ? 16 : 10;
    Maybe<Text> figures = figures_of(value, base);
    if (figures.failed()) return failure;
    if (type == 'X') to_upper_case(*figures);
    const std::string_view prefix = !spec->alternate ? "" : type == 'X' ? "0X" : prefix_of(base);
    return format_number(*spec, value->is_negative(), prefix, *figures, "");
}

}  // namespace longhand::objects
