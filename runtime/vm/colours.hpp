// Colour for tracebacks.
#pragma once

#include <string>

namespace longhand::vm {

// Adds colour to what format_exception() made, if sys.stderr is a terminal and the environment does not say no.
std::string with_colour_if_wanted(const std::string& report);

}  // namespace longhand::vm
