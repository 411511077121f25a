#pragma once

#include <vector>

#include "grammar/syntax_error.hpp"
#include "grammar/unicode.hpp"

namespace longhand::grammar {

struct StringForm {
    bool raw = false;
    bool bytes = false;
    bool doubled_braces = false;
};

// The value of the text between a literal's quotes. Errors and warnings point at `place`.
std::string unescape(const Unicode& unicode, std::string_view body, StringForm form, const Range& place,
                     std::vector<Warning>& warnings);

}  // namespace longhand::grammar
