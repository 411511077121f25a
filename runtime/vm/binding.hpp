// Matching a call's arguments to a Python function's parameters.
#pragma once

#include "objects/callables/function.hpp"

namespace longhand::vm {

// Fills the parameters' registers and empties the other variables. On failure it leaves them all empty.
// `self`, unless null, goes before the arguments.
objects::Status bind_arguments(objects::Function* function, objects::Object* self, const objects::Arguments& arguments,
                               objects::Ref<>* registers);

}  // namespace longhand::vm
