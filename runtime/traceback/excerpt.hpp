// The lines of source that a traceback shows for one frame.
#pragma once

#include <string>

#include "objects/callables/function.hpp"

namespace longhand::traceback {

// Indented by four spaces, with marks under the range where they tell something. It is empty if there is no such line.
std::string excerpt(std::string_view source, const objects::SourceRange& range);

}  // namespace longhand::traceback
