// Collects one function's instructions, constants and handlers, and hands out its registers.
#pragma once

#include "objects/list/list.hpp"
#include "runtime/compiler/bytecode.hpp"
#include "runtime/compiler/counted_containers.hpp"
#include "runtime/compiler/rejection.hpp"

namespace longhand::compiler {

// A register or a constant, as an instruction reads it. A plain number converts to a register that is kept.
struct Operand {
    enum class Form : std::uint8_t { Kept, Consumed, Constant };

    Operand(int position = no_operand, Form how = Form::Kept) : index(position), form(how) {}
    bool is_temporary() const { return form == Form::Consumed; }

    int index;
    Form form;
};

inline Operand consumed(int index) { return {index, Operand::Form::Consumed}; }

struct Label {
    int number = -1;
};

class Assembler {
public:
    // The reference is good until the next instruction is added.
    Instruction& emit(Opcode opcode, Operand a = {}, Operand b = {}, Operand c = {}, std::uint16_t flags = 0);
    Instruction& jump(Opcode opcode, Label target, Operand b = {}, Operand c = {}, bool when = true);
    void move(int target, Operand source);
    // Makes one instruction of the last two, if they copy variables to neighbouring registers.
    void merge_copies();
    void load(int target, objects::Object* constant);
    // Empties the registers from `first` up to the top.
    void clear_from(int first);
    // Applies it to the temporaries from `first` up, and gives those back. With no target the result is dropped.
    void intrinsic(Intrinsic which, int target, int first);

    Label new_label();
    void place(Label label);
    int new_handler(Label target, int exception_register);
    int constant(objects::Object* value);
    objects::Object* constant_at(int index) const { return constants_->at(index); }
    int name(std::string_view text) { return constant(objects::intern(text).get()); }
    int position() const { return static_cast<int>(bytecode->instructions.size()); }

    // Registers are taken and given back like a stack: set `top` to give them back.
    int take(int count = 1);
    // An even one, as arithmetic likes: see Emitter::evaluate_number().
    int take_for_result() {
        take(top % 2);
        return take();
    }

    // Resolves the labels and fills in the code's instructions, constants and register count.
    void finish(objects::Code* code);

    std::shared_ptr<Bytecode> bytecode = std::allocate_shared<Bytecode>(objects::HeapAllocator<Bytecode>());
    int top = 0;
    int handler = no_operand;  // These two apply to the instructions that follow.
    ast::Range range;
    bool reachable = true;  // Whether control can arrive at the next instruction.

private:
    struct LabelState {
        int position = -1;
        bool used = false;
    };

    objects::Vector<LabelState> labels_;
    objects::Vector<int> jumps_;
    objects::Ref<objects::List> constants_ = objects::List::make();
    Map<objects::Object*, int> constant_positions_;
    int register_count_ = 0;
    int last_label_position_ = 0;
};

}  // namespace longhand::compiler
