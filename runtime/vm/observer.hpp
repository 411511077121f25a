// A way to watch every instruction, which costs nothing while nobody does.
#pragma once

#include "runtime/vm/frame.hpp"

namespace longhand::vm {

class Observer {
public:
    // The frame is about to run its instruction. This must not run Python code.
    virtual void step(const Frame& frame) = 0;

protected:
    ~Observer() = default;
};

// The dispatch loop reads this when it is entered, and if it is set, sends every opcode through one extra label.
inline thread_local constinit Observer* observer = nullptr;

}  // namespace longhand::vm
