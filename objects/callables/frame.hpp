// Frames as Python code sees them.
//
// The VM's own frames are not objects, and a call makes none. One of these is made when something first asks: a
// traceback, sys._getframe() or a trace function. While the call runs it is a window on the live registers. If it
// outlasts the call, it takes the variables into the room that follows it.
//
//     running                                     finished
//     vm::Frame <--> | FrameObject | (empty) |    | FrameObject | variable | variable |
//     registers <------'                               '------------^
#pragma once

#include "objects/callables/function.hpp"
#include "objects/list/list.hpp"

namespace longhand::objects {

struct Generator;

struct FrameObject : Object {
    static const TypeSpec spec;

    FrameObject(Code* its_code, Ref<>* live) : code(its_code), function(as<Function>(live[-1])), registers(live) {
        for (Ref<>& value : kept()) new (&value) Ref<>();
    }
    ~FrameObject() {
        for (Ref<>& value : kept()) value.~Ref();
    }
    void visit(Visitor& visitor);

    // `registers` are those of a call, with the function just below them.
    static Ref<FrameObject> make(Code* code, Ref<>* registers);

    std::span<Ref<>> kept() { return {reinterpret_cast<Ref<>*>(this + 1), code->local_count}; }
    bool is_finished() { return registers == kept().data(); }
    // The call is ending at this instruction.
    void finish(const void* instruction, bool keeps_variables) noexcept;
    const void* instruction();
    int line();

    Ref<Code> code;
    Ref<Function> function;
    Ref<>* registers;
    void* call = nullptr;            // The VM's frame, unless it is a generator's or has finished.
    Generator* generator = nullptr;  // Which owns this, until it finishes.
    const void* last_instruction = nullptr;
    Ref<FrameObject> caller;  // Only once it has finished.

    // What only debuggers and profilers use. It is made when first needed.
    struct Extras : Object {
        static const TypeSpec spec;
        void visit(Visitor& visitor);

        Ref<> trace_function;
        Ref<> native_callee;     // Whose return the profile function has yet to hear of.
        Ref<Dict> other_locals;  // What was stored in f_locals under names that are not variables.
        Ref<List> overwritten;   // The running instruction may still be using a value that f_locals has replaced.
        std::uint32_t announced_in = 0;  // The round of tracing in which the call was reported: see vm/tracing.cpp.
        int traced_index = -1, traced_line = -1;
        int shown_line = -1;  // If not negative, what f_lineno is during an event.
        bool traces_lines = true, traces_opcodes = false;
    };
    Extras& extras();
    Ref<Extras> made_extras;
};

// frame.f_locals: the namespace of a module or class, or a mapping that reads and writes a function's variables.
Ref<> frame_locals(FrameObject* frame);
// What locals() gives: that same namespace, or a new dict of the variables.
Ref<> snapshot_of_locals(Code* code, const void* instruction, Ref<>* registers, FrameObject* object);

}  // namespace longhand::objects
