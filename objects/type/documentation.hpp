// Docstrings and signatures of what is written in C++. They cost nothing until one is asked for: the text is in the
// full library's module `_documentation`, and a signature that is not there follows from the function's table row.
#pragma once

#include "objects/type/type.hpp"

namespace longhand::objects {

// Each gives a str or None. The key is a qualified name, such as "len", "str.split" or "math.sqrt".
Ref<> documentation_for(std::string_view key);
// `receiver` is the first parameter, such as "$self", or is empty. The row may be null.
Ref<> signature_for(std::string_view key, const Native* row, std::string_view receiver);

}  // namespace longhand::objects
