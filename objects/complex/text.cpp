// Complex numbers to and from text.
#include "objects/float/text.hpp"

#include "objects/complex/complex.hpp"
#include "objects/core/numeric_text.hpp"
#include "objects/core/protocol.hpp"

namespace longhand::objects {

namespace {

bool is_signed(std::string_view text) { return text.starts_with('+') || text.starts_with('-'); }

// The whole text as an imaginary number. A bare "j" stands for "1j".
std::optional<double> read_imaginary(std::string_view text) {
    if (!text.ends_with('j') && !text.ends_with('J')) return std::nullopt;
    text.remove_suffix(1);
    if (text.size() == (is_signed(text) ? 1 : 0)) return text == "-" ? -1 : 1;
    const std::optional<double> value = take_double(text);
    return text.empty() ? value : std::nullopt;
}

Ref<Str> write(ComplexValue value, const FormatSpec& spec) {
    const Maybe<FloatStyle> style = float_style(spec);
    if (style.failed()) return failure;
    FormatSpec part_spec = spec;
    part_spec.width = 0;
    const auto part = [&](double number) {
        const Text text = magnitude_text(number, *style);
        const std::string_view view = text;
        const std::size_t whole = std::min(view.find_first_not_of("0123456789"), view.size());
        return format_number(part_spec, shows_minus(number, view, spec), "", view.substr(0, whole), view.substr(whole));
    };
    const bool only_imaginary = spec.type == 0 && value.real() == 0 && !std::signbit(value.real());
    const Ref<Str> real = only_imaginary ? Str::make("") : part(value.real());
    if (!only_imaginary) part_spec.sign = '+';
    const Ref<Str> text =
        format_text(spec.type == 0 && !only_imaginary ? "({}{}j)" : "{}{}j", real, part(value.imag()));
    return format_padded(spec, text->view());
}

}  // namespace

Maybe<ComplexValue> complex_from_text(Str* text) {
    const Text compacted = NumericText(text).compacted();
    std::string_view rest = compacted;
    if (rest.find('_') != std::string_view::npos) {
        return raise(ValueError, "could not convert string to complex: {}", Repr{text});
    }
    if (rest.starts_with('(') && rest.ends_with(')')) rest = without_spaces(rest.substr(1, rest.size() - 2));
    if (const std::optional<double> imaginary = read_imaginary(rest)) return ComplexValue(0, *imaginary);
    if (const std::optional<double> real = take_double(rest)) {
        if (rest.empty()) return ComplexValue(*real);
        const std::optional<double> imaginary = read_imaginary(rest);
        if (imaginary && is_signed(rest)) return ComplexValue(*real, *imaginary);
    }
    return raise(ValueError, "complex() arg is a malformed string");
}

Ref<Str> complex_repr(Complex* self) { return write(self->value, {}); }

Ref<Str> complex_format(Complex* self, Str* specification) {
    if (specification->size == 0) return str(self);
    const Maybe<FormatSpec> spec = parse_format_spec(specification, self);
    if (spec.failed()) return failure;
    if (spec->type != 0 && std::u32string_view(U"eEfFgGn").find(spec->type) == std::u32string_view::npos) {
        return unknown_format_code(*spec, self);
    }
    if (spec->fill == '0') return raise(ValueError, "Zero padding is not allowed in complex format specifier");
    if (spec->align == '=') return raise(ValueError, "'=' alignment flag is not allowed in complex format specifier");
    return write(self->value, *spec);
}

}  // namespace longhand::objects
