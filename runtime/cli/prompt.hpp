// The interactive prompt.
#pragma once

#include "objects/module/module.hpp"

namespace longhand::cli {

// Reads and runs statements in the module until the input ends. It fails only with SystemExit.
objects::Status run_prompt(objects::Module* main, bool greets);

}  // namespace longhand::cli
