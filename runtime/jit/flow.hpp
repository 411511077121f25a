// What the shape of a function's bytecode says, before any guess about types: where paths meet, where the loops are,
// and which registers may be in use at each instruction.
#pragma once

#include <bitset>
#include <vector>

#include "runtime/compiler/bytecode.hpp"

namespace longhand::jit {

struct Flow {
    // These two bound the time that compiling takes.
    static constexpr std::size_t most_registers = 256;
    static constexpr std::int32_t most_instructions = 4000;
    static constexpr std::int32_t no_loop = -1;

    using Registers = std::bitset<most_registers>;

    struct Point {
        Registers in_use;  // Any other holds a stale number at most.
        bool is_reached = false;
        bool is_target = false;
        bool starts_loop = false;
        bool goes_round =
            false;  // The interpreter jumps back to here. It may skip the unpacking that a loop starts with.
        std::int32_t small_loop = no_loop;  // The start of the loop round it, if that is short and has none inside.
    };

    explicit Flow(const objects::Code* code);

    // Whether the code may read a register, from this instruction on, before it next writes it.
    bool is_live(std::int32_t index, std::int32_t number) const;

    std::vector<Point> points;  // One for each instruction.

private:
    const objects::Code* code_;
    mutable std::vector<Registers> live_;  // Found when first needed.
};

// Each changes the set as an instruction in its general form changes the registers that are in use.
void note_emptied(const compiler::Instruction& instruction, Flow::Registers& set);
void note_written(const compiler::Instruction& instruction, Flow::Registers& set);

}  // namespace longhand::jit
