// The core library's `sys`, which the full library's builds on.
#pragma once

#include "objects/module/module.hpp"

namespace longhand::modules {

extern const objects::ModuleSpec sys_module;
// sys.__getattr__
objects::Ref<> lazy_sys_attribute(objects::Str* key);

}  // namespace longhand::modules
