// Matching a call's arguments to a Python function's parameters.
#pragma once

#include "objects/callables/function.hpp"

namespace longhand::vm {

// Fills the parameters' registers and empties the other variables. On failure it leaves them all empty.
// `self`, unless null, goes before the arguments.
objects::Status bind_arguments(objects::Function* function, objects::Object* self, const objects::Arguments& arguments,
                               objects::Ref<>* registers);

// The same for arguments that are already in the function's first registers, with room for the rest. It changes
// nothing, and gives false, if the call would fail or is unusual in any way. It fills in the parameters alone.
bool bind_in_place(objects::Function* function, objects::Ref<>* registers, std::size_t count, objects::Tuple* keywords);

}  // namespace longhand::vm
