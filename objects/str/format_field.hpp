// Reading the fields of a format string. Each `take` removes what it reads from the front of the text. A field is
//
//   {[name or number][.attribute or [key]]...[!conversion][:spec]}
#pragma once

#include "objects/str/str.hpp"

namespace longhand::objects::format_fields {

// Everything before the first of the `stops`.
std::string_view take_until(std::string_view& text, std::string_view stops);
char take_symbol(std::string_view& text);

struct Field {
    std::string_view name;
    char32_t conversion = 0;
    std::string_view spec;
};

// From after the opening brace up to and including the closing one.
Maybe<Field> take_field(std::string_view& text);
Failure reject_lone_brace(char brace);

struct Step {
    bool is_attribute;
    std::string_view key;
};

// One `.attribute` or `[key]`.
Maybe<Step> take_step(std::string_view& path);
// -1 unless the text is all digits.
Maybe<std::int64_t> as_number(std::string_view text);
// An int if the text is all digits, or else a str.
Ref<> as_key(std::string_view text);

}  // namespace longhand::objects::format_fields
