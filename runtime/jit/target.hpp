// What the rest of the tier needs of a back end. There is one for each kind of processor, in a folder of its own.
#pragma once

#include <span>

#include "runtime/jit/executable_memory.hpp"
#include "runtime/jit/ir.hpp"

namespace longhand::jit {

// The registers that may hold values, best first.
std::span<const Location> general_registers();
std::span<const Location> real_registers();

// The pieces of machine code that all of one interpreter's functions share.
struct Stubs {
    enum class Outcome : std::uint8_t { interpret, raising, exited, returned };
    struct Ending {
        Outcome outcome;
        objects::Object* result;  // If it has returned to C++ code.
    };

    // Runs compiled code from an address, on the machine's current frame, and with a call's result if it wants one.
    Ending (*enter)(const void* address, objects::Object* result) = nullptr;
    // Compiled code jumps to these. The first three end that run: plainly, with an exception, and with a result.
    const void *leave = nullptr, *give_up = nullptr, *hand_over = nullptr, *leave_raising = nullptr, *exit = nullptr,
               *return_slowly = nullptr, *interpret_call = nullptr;
    // It calls these, which keep every value's register. The last two keep only the general ones, and those that any
    // call does.
    const void *box_word = nullptr, *box_real = nullptr, *sweep = nullptr, *allocate = nullptr, *destroy = nullptr,
               *destroy_sooner = nullptr, *destroy_soonest = nullptr;
    ExecutableMemory::Piece code;
};

Stubs make_stubs(ExecutableMemory& memory);

struct MachineCode {
    ExecutableMemory::Piece code;
    std::vector<const void*> entries;  // One for each instruction of the bytecode, or null.
    std::string listing;
    const void* call_entry = nullptr;
};

// The code points at the unit's assumptions, and at the exits that this adds to it.
MachineCode generate_code(const Graph& graph, struct Unit& unit, bool makes_listing);

}  // namespace longhand::jit
