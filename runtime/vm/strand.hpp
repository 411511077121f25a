// A call with a stack of its own, which can be paused between any two steps and resumed later.
#pragma once

#include "runtime/vm/machine.hpp"

namespace longhand::vm {

struct Strand : Object {
    static const TypeSpec spec;

    Strand() { machine().open_stack(root); }
    ~Strand();

    static Ref<Strand> make(Object* callable, Objects arguments);
    // Runs about this many steps, and says whether the call has returned. It can pause only while no native function
    // is in the middle of calling Python code, so a slice may overrun.
    Maybe<bool> run(std::uint64_t steps);
    bool is_finished() const { return top == &root && !is_running; }

    Frame root = {};
    Frame* top = &root;
    Ref<ExceptionObject> handled_exception;
    Ref<> result;
    bool is_running = false;
};

}  // namespace longhand::vm
