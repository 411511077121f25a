// The format specification that format() and f-strings pass to __format__:
//
//   [[fill]align][sign][z][#][0][width][grouping][.precision][type]
#pragma once

#include "objects/str/str.hpp"

namespace longhand::objects {

struct FormatSpec {
    char32_t fill = ' ';
    char align = '>';            // One of < > ^ =.
    char sign = 0;               // One of + - and space, or 0 if not given.
    bool positive_zero = false;  // z
    bool alternate = false;      // #
    char grouping = 0;           // A comma, an underscore or 0.
    std::int64_t width = 0;
    std::int64_t precision = -1;  // -1 if not given.
    char32_t type = 0;            // 0 if not given.

    // What stands before a number of this sign.
    std::string_view sign_text(bool negative) const {
        return negative ? "-" : sign == '+' ? "+" : sign == ' ' ? " " : "";
    }
};

// `value` is named in messages. A `0` flag becomes the fill, and for all but a str the alignment `=`.
// Grouping is checked against the type; all else that depends on the type is left to the caller.
Maybe<FormatSpec> parse_format_spec(Str* specification, Object* value);

// Raises "Unknown format code 'q' for object of type 'int'".
Failure unknown_format_code(const FormatSpec& spec, Object* value);

// For the type `n`, setlocale() keeps a tuple under this key: the sizes of groups, their separator, and the point.
inline constexpr std::string_view numeric_locale_key = "locale.numeric";

// Lays out sign, prefix ("0x"), digits (in groups of three, or of four for b, o, x and X) and rest (".25e+10").
// The digits are empty for "inf" and "nan", which go in `rest`.
Ref<Str> format_number(const FormatSpec& spec, bool negative, std::string_view prefix, std::string_view digits,
                       std::string_view rest);

// Applies only the fill, alignment and width to UTF-8 text.
Ref<Str> format_padded(const FormatSpec& spec, std::string_view text);

}  // namespace longhand::objects
