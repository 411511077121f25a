// Context variables, for native modules that keep a setting in one.
#pragma once

#include "objects/core/object.hpp"

namespace longhand::modules {

// What a ContextVar has been set to in the running context. Borrowed, or null with no exception.
objects::Object* value_in_context(objects::Object* variable);

}  // namespace longhand::modules
