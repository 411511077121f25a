#include "runtime/compiler/assembler.hpp"

namespace longhand::compiler {

using namespace objects;

Instruction& Assembler::emit(Opcode opcode, Operand a, Operand b, Operand c, std::uint16_t flags) {
    context().tick();
    if (a.is_temporary()) flags |= consumes_a;
    if (b.is_temporary()) flags |= consumes_b;
    if (c.is_temporary()) flags |= consumes_c;
    if (c.form == Operand::Form::Constant) flags |= constant_c;
    for (const Opcode final : {Opcode::Jump, Opcode::Return, Opcode::FinishGenerator, Opcode::Raise, Opcode::Reraise}) {
        if (opcode == final) reachable = false;
    }
    bytecode->annotations.push_back({{range.line, range.column, range.end_line, range.end_column}, handler});
    return bytecode->instructions.emplace_back(Instruction{opcode, 0, flags, a.index, b.index, c.index});
}

Instruction& Assembler::jump(Opcode opcode, Label target, Operand b, Operand c, bool when) {
    labels_[target.number].used |= reachable;
    jumps_.push_back(position());
    return emit(opcode, target.number, b, c, when ? 0 : negated);
}

void Assembler::move(int target, Operand source) {
    if (source.index != target) emit(Opcode::Move, target, source);
}

void Assembler::merge_copies() {
    if (last_label_position_ > position() - 2) return;
    const Instruction& second = bytecode->instructions.back();
    Instruction& first = bytecode->instructions[position() - 2];
    if (first.opcode != Opcode::Move || second.opcode != Opcode::Move || first.flags != 0 || second.a != first.a + 1 ||
        bytecode->annotations[position() - 2].range.line != bytecode->annotations.back().range.line ||
        bytecode->annotations[position() - 2].handler != handler) {
        return;
    }
    first.opcode = Opcode::CopyPair;
    first.c = second.b;
    bytecode->instructions.pop_back();
    bytecode->annotations.pop_back();
}

void Assembler::load(int target, Object* value) { emit(Opcode::LoadConstant, target, {}, constant(value)); }

void Assembler::clear_from(int first) {
    if (first < top) emit(Opcode::Clear, first, top - first);
}

void Assembler::intrinsic(Intrinsic which, int target, int first) {
    emit(Opcode::Intrinsic, target, first, top - first, target == no_operand ? discards : 0).operation =
        static_cast<std::uint8_t>(which);
    top = std::max(first, target + 1);
}

Label Assembler::new_label() {
    labels_.emplace_back();
    return {static_cast<int>(labels_.size()) - 1};
}

void Assembler::place(Label label) {
    labels_[label.number].position = last_label_position_ = position();
    reachable |= labels_[label.number].used;
}

int Assembler::new_handler(Label target, int exception_register) {
    labels_[target.number].used = true;
    register_count_ = std::max(register_count_, exception_register + 1);
    bytecode->handlers.push_back({target.number, exception_register});
    return static_cast<int>(bytecode->handlers.size()) - 1;
}

int Assembler::constant(Object* value) {
    const auto [entry, is_new] = constant_positions_.try_emplace(value, constants_->size);
    if (is_new) constants_->append(value);
    return entry->second;
}

int Assembler::take(int count) {
    top += count;
    register_count_ = std::max(register_count_, top);
    return top - count;
}

void Assembler::finish(Code* code) {
    for (const int index : jumps_) {
        Instruction& instruction = bytecode->instructions[index];
        instruction.a = labels_[instruction.a].position - index;
    }
    for (Handler& entry : bytecode->handlers) entry.target = labels_[entry.target].position;
    bytecode->instructions.shrink_to_fit();
    bytecode->annotations.shrink_to_fit();
    code->entry = bytecode->instructions.data();
    code->register_count = register_count_;
    code->constants = Tuple::make(constants_->items());
    for (Instruction& instruction : bytecode->instructions) link_constant(instruction, code->constants);
    code->body = std::move(bytecode);
}

}  // namespace longhand::compiler
