// The functions behind the Intrinsic instruction. The compiler vouches for the number and the types of the arguments.
#pragma once

#include "runtime/vm/frame.hpp"

namespace longhand::vm::intrinsics {

#define LONGHAND_INTRINSIC(enumerator, function) Ref<> function(Frame& frame, Objects arguments);
LONGHAND_INTRINSICS(LONGHAND_INTRINSIC)
#undef LONGHAND_INTRINSIC

}  // namespace longhand::vm::intrinsics
