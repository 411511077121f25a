// What the VM knows of the compiled tier (runtime/jit), which a build may leave out.
//
// The tier flags each instruction at which it has machine code ready as `enters_tier`. The dispatch loop looks for that
// flag after a jump, a call or a return, and hands the frame over. Compiled code works on the interpreter's own frames,
// so whenever it comes back, the loop has only to go on from the machine's current frame.
#pragma once

#include "runtime/vm/frame.hpp"

namespace longhand::vm {

class Tier {
public:
    virtual ~Tier() = default;

    // Runs the current frame from its flagged instruction. If a frame returns to C++ code, this gives its owned result.
    // Null leaves some frame at an instruction that the interpreter must run itself. It may fail, or throw what any
    // instruction may.
    virtual Maybe<Object*> run() = 0;
    // The same for a frame that compiled code is waiting in, at this address, for this owned result.
    virtual Maybe<Object*> resume(const void* address, Object* result) = 0;
    // A periodic check has fallen in this frame. Counting those is how the tier learns what is hot, at no cost.
    virtual void sample(Frame& frame) = 0;
    // The same, where C++ code is about to call this code.
    virtual void sample_call(Code* code) = 0;
    // The code is about to be run, or made into a function.
    virtual void introduce(Code* code) = 0;
    // As Executor::outdate().
    virtual void outdate(Object* object) noexcept = 0;
};

}  // namespace longhand::vm
