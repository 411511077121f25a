// What the parts of `_codecs` share. Each function of a codec gives its result and how much of its input it used.
#pragma once

#include "objects/bytes/buffer.hpp"
#include "objects/codecs/recovery.hpp"
#include "objects/module/state.hpp"
#include "objects/str/text.hpp"

namespace longhand::modules::codecs {

using namespace objects;

// The name of an error handler.
using Errors = NoneOr<std::string_view>;
inline std::string_view or_strict(Errors errors) { return errors.value_or("strict"); }

// The handlers that every registry starts with, each under its own name.
extern const std::span<const Native> standard_handlers;
extern const std::span<const Native> escape_functions, utf7_functions, charmap_functions;

}  // namespace longhand::modules::codecs
