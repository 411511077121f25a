// Colour for tracebacks.
#pragma once

#include "objects/context.hpp"

namespace longhand::vm {

// Adds colour to what format_exception() made, if sys.stderr is a terminal and the environment does not say no.
objects::Text with_colour_if_wanted(objects::Text report);

}  // namespace longhand::vm
