// What a code object can ask of its instructions.
#include "runtime/compiler/bytecode.hpp"

#include <algorithm>

#include "objects/list/list.hpp"
#include "runtime/compiler/disassembly.hpp"

namespace longhand::compiler {

using namespace objects;

Instruction as_compiled(const Instruction& instruction) {
    Instruction plain = {general_form(instruction.opcode),
                         instruction.operation,
                         static_cast<std::uint16_t>(instruction.flags & ~(has_run | enters_tier)),
                         instruction.a,
                         instruction.b,
                         instruction.c};
    // These keep part of their caches in fields that they have no other use for.
    if (plain.opcode == Opcode::LoadAttribute || plain.opcode == Opcode::StoreAttribute) plain.operation = 0;
    if (plain.opcode == Opcode::StoreGlobal || plain.opcode == Opcode::StoreName) plain.operation = 0;
    if (plain.opcode == Opcode::LoadGlobal || plain.opcode == Opcode::LoadName) plain.b = no_operand;
    return plain;
}

void link_constant(Instruction& instruction, const Tuple* constants) {
    const Opcode opcode = instruction.opcode;
    if (opcode != Opcode::LoadConstant && opcode != Opcode::Return && opcode != Opcode::FinishGenerator) return;
    instruction.object = instruction.c != no_operand ? constants->at(instruction.c) : none();
}

Text Bytecode::opcodes() const {
    Text bytes;
    for (const Instruction& instruction : instructions) {
        const Instruction plain = as_compiled(instruction);
        bytes += {static_cast<char>(plain.opcode), static_cast<char>(plain.operation)};
    }
    return bytes;
}

Ref<Tuple> Bytecode::names_used(const Tuple* constants) const {
    using enum Opcode;
    constexpr Opcode users[] = {LoadGlobal,    StoreGlobal,     LoadName,      StoreName,
                                LoadAttribute, LoadSuperMethod, StoreAttribute};
    const Ref<List> found = List::make();
    Vector<bool> is_listed(constants->size);
    for (const Instruction& instruction : instructions) {
        if (std::ranges::count(users, general_form(instruction.opcode)) == 0 || is_listed[instruction.c]) continue;
        is_listed[instruction.c] = true;
        found->append(constants->at(instruction.c));
    }
    return Tuple::make(found->items());
}

// A loaded constant may be on its way to an instruction that takes its type for granted.
bool Bytecode::is_plain_value(std::int32_t constant) const {
    using enum Opcode;
    constexpr Opcode trusting[] = {Intrinsic, MakeFunction, BuildString, Format, CallUnpacked};
    constexpr Opcode accepting[] = {Return, FinishGenerator, GetItem,  SetItem,        Binary,       Compare,
                                    Is,     Contains,        JumpIfIs, JumpIfContains, JumpIfCompare};
    const auto is_among = [](const auto& set, const Instruction& instruction) {
        return std::ranges::count(set, general_form(instruction.opcode)) != 0;
    };
    const bool trusts_loads =
        std::ranges::any_of(instructions, [&](const Instruction& each) { return is_among(trusting, each); });
    return std::ranges::all_of(instructions, [&](const Instruction& each) {
        if (each.c != constant || !uses_constant(each)) return true;
        return each.opcode == LoadConstant ? !trusts_loads : is_among(accepting, each) && !each.has(swapped);
    });
}

bool Bytecode::is_same_as(const CodeBody& other) const {
    const auto fields = [](const Instruction& instruction) {
        const Instruction plain = as_compiled(instruction);
        return std::tuple(plain.opcode, plain.operation, plain.flags, plain.a, plain.b, plain.c);
    };
    const auto& theirs = static_cast<const Bytecode&>(other);
    return std::ranges::equal(instructions, theirs.instructions, {}, fields, fields) &&
           annotations == theirs.annotations;
}

std::shared_ptr<CodeBody> Bytecode::copy(const Tuple* constants, int line_shift) const {
    auto result = std::allocate_shared<Bytecode>(HeapAllocator<Bytecode>(), *this);
    for (Instruction& instruction : result->instructions)
        link_constant(instruction = as_compiled(instruction), constants);
    for (Annotation& annotation : result->annotations) {
        annotation.range.line += line_shift;
        annotation.range.end_line += line_shift;
    }
    return result;
}

}  // namespace longhand::compiler
