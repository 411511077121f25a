// Doubles to and from text. Every conversion is correctly rounded, and none depends on the locale.
#pragma once

#include <optional>

#include "objects/str/format_spec.hpp"

namespace longhand::objects {

// How to write a magnitude.
struct FloatStyle {
    char type = 'r';  // One of e E f F g G, or r for the fewest digits that read back as the same value.
    int precision = 6;
    bool alternate = false;    // Keep the point, and for `g` the trailing zeros.
    bool shows_point = false;  // Write "1.0", not "1".
};

Text magnitude_text(double value, const FloatStyle& style);
// The style that a specification asks for. It fails if the precision is too large.
Maybe<FloatStyle> float_style(const FormatSpec& spec);
// Whether the value takes a minus sign once it is written as `text`.
bool shows_minus(double value, std::string_view text, const FormatSpec& spec);

Ref<Str> double_repr(double value);
// For a specification whose type is one of e E f F g G n % or none.
Ref<Str> format_double(double value, const FormatSpec& spec);

// Removes the longest signed float literal, "inf", "infinity" or "nan" from the front of the text.
std::optional<double> take_double(std::string_view& text);

Ref<Str> double_to_hexadecimal(double value);
Maybe<double> double_from_hexadecimal(std::string_view text);

inline void to_upper_case(Text& ascii) {
    for (char& character : ascii) {
        if (character >= 'a' && character <= 'z') character -= 'a' - 'A';
    }
}

}  // namespace longhand::objects
