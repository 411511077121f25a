// What is behind a longhand::Task: a call with a stack of its own, which can be paused between any two steps and
// resumed later.
#pragma once

#include "runtime/vm/machine.hpp"

namespace longhand::vm {

struct TaskState : Object {
    static const TypeSpec spec;

    TaskState() { machine().open_stack(root); }
    ~TaskState();

    static Ref<TaskState> make(Object* callable, Objects arguments);
    // Runs about this many steps, and says whether the call has returned. It can pause only while no native function
    // is in the middle of calling Python code, so it may take more.
    Maybe<bool> run(std::uint64_t steps);
    bool is_finished() const { return top == &root && !is_running; }

    Frame root = {};
    Frame* top = &root;
    Ref<ExceptionObject> handled_exception;
    Ref<> result;
    bool is_running = false;
};

}  // namespace longhand::vm
