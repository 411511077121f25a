// The core library's `gc`, which the full library's builds on.
#pragma once

#include "objects/module/module.hpp"

namespace longhand::modules {

extern const objects::ModuleSpec gc_module;

}  // namespace longhand::modules
