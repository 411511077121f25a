// One instruction at a time, for the stage dumps and the tracer. bytecode.hpp has the listing of a whole function.
#pragma once

#include "runtime/compiler/bytecode.hpp"

namespace longhand::compiler {

const char* name_of(Opcode opcode);

// Such as "Binary + r2 r0 1". It fails if the repr() of a constant does.
objects::Maybe<std::string> disassemble(objects::Code* code, const Instruction& instruction);

// Whether operand c is an index into the constants.
bool uses_constant(const Instruction& instruction);

// The index that the instruction may jump to, or no_operand.
std::int32_t jump_target(const objects::Code* code, const Instruction& instruction);

}  // namespace longhand::compiler
