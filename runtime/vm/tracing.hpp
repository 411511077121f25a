// sys.settrace and sys.setprofile, which cost nothing while unused.
//
// No instruction tests for a trace function. While there is one, every entry of the dispatch table points at one label
// instead, which calls before_instruction() and then the instruction's own code. The events are worked out from there:
//
//   call        the frame has not been seen since tracing began, or since it last yielded
//   line        the line differs from that of the last instruction seen in this frame, or control has gone backwards
//   return      the instruction returns or yields, or an exception leaves the frame
//   c_call      the instruction calls a native function; c_return follows at the frame's next instruction
#pragma once

#include "runtime/vm/frame.hpp"

namespace longhand::vm::tracing {

// Sets the running thread's two functions. Either may be null.
void set_functions(Ref<> trace, Ref<> profile);

Status before_instruction(Frame& frame);
// An exception is pending. If a trace function fails, its own exception takes that one's place.
void on_exception(Frame& frame);
void on_failed_return(Frame& frame);

}  // namespace longhand::vm::tracing
