// Colour for tracebacks.
#pragma once

#include "objects/core/context.hpp"

namespace longhand::traceback {

// Adds colour to what format_exception() made, if sys.stderr is a terminal and the environment does not say no.
objects::Text with_colour_if_wanted(objects::Text report);

}  // namespace longhand::traceback
