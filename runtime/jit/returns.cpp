// Returning, and going on after a call that was not inlined.
//
// The callee empties its own registers, and jumps back with the result. The caller drops the function, since that keeps
// the callee's machine code alive.
#include "runtime/compiler/disassembly.hpp"
#include "runtime/jit/builder.hpp"
#include "runtime/vm/instructions.hpp"

namespace longhand::jit {

using helpers::run;
using vm::Frame;
using vm::OnReturn;

// Borrowers go first, so that none is given a reference of its own for nothing.
void Builder::empty_frame(int first, int end, int result) {
    for (const bool is_last : {false, true}) {
        for (int number = first; number < end; ++number) {
            if (number == result || (!is_last && slot(number).form == Form::owned)) continue;
            const bool may_hide_number = is_number(slot(number).form) && level_ == 0;
            vacate(number);
            if (may_hide_number) drop_stale_number(number);
        }
    }
}

void Builder::return_statement(const Instruction& instruction) {
    int result = slot_of(instruction.b);
    if (instruction.b == no_operand)
        put_constant(result = spare_slot_ = slot_of(static_cast<int>(code()->register_count)), instruction.object);
    if (level_ != 0) return return_inline(result);
    complete_tuple();
    const auto return_slowly = [&] {
        open_frames();
        emit(Op::ReturnSlowly);
    };
    side_path({Condition::unequal, load(frame_, &Frame::made_object), constant(0)}, return_slowly);
    empty_frame(0, static_cast<int>(state_.slots.size()), result);
    const Slot kept = slot(result);
    const bool is_constant = spare_slot_ >= 0;
    finish(index_);
    side_path({Condition::below, load(frame_, &Frame::on_return), constant(vm::to_compiled)}, return_slowly);
    if (is_constant) slot(result) = kept;
    const Value object = take(result, true);
    // The caller counts on finding nothing where its arguments were.
    for (int number = 0; number < static_cast<int>(code()->parameter_count()); ++number) drop_stale_number(number);
    emit(Op::Return, object);
}

// The block starts with the result.
void Builder::resume_after_call(const Place& place) {
    const Instruction& instruction = current();
    const Value result = 0;
    facts_[result].is_present = true;
    if (level_ != 0) emit({Op::Resurface, {constant(level().depth), no_value, no_value, no_value}, level().base});
    Value callee = frame_;
    for (int depth = 0; depth <= level().depth; ++depth) callee = load(callee, &Frame::deeper);
    const auto finish_slowly = [&](std::int32_t target) {
        store(address(&helpers::unusual_result()), 0, result);
        use_runtime(run<helpers::finish_call>, Course::stays, target);
    };
    const bool jumps = compiler::general_form(instruction.opcode) == Opcode::JumpIfCompare;
    Value value = result;
    close_frames();
    if (place.on_return == OnReturn::Construct) {
        value = load(callee, &Frame::instance);
        side_path({Condition::unequal, result, address(none())}, [&] { finish_slowly(no_operand); });
        facts_[value] = {Kind::Instance, true};
        facts_[result].kind = Kind::None;
        doomed_.push_back(result);
    } else if (jumps) {
        side_path({Condition::unequal, load(result, &Object::kind), constant(Kind::Bool)},
                  [&] { finish_slowly(index_ + instruction.a); });
        facts_[result].kind = Kind::Bool;
    } else if (place.on_return == OnReturn::Operation) {
        side_path({Condition::equal, result, address(not_implemented())}, [&] { finish_slowly(no_operand); });
    }
    if (is_in_generator()) {
        const Value registers = load(callee, &Frame::registers);
        doomed_.push_back(load(registers, -offset_of_slot(1)));
        facts_[doomed_.back()].is_present = true;
        store(registers, -offset_of_slot(1), constant(0));
    } else {
        vacate(place.window);
    }
    const bool is_dropped = jumps || instruction.has(discards) || place.on_return == OnReturn::Discard;
    if (is_dropped) doomed_.push_back(value);
    if (jumps) return conclude({Condition::equal, result, address(boolean(true))}, instruction);
    if (place.on_return == OnReturn::Operation) consume(instruction);
    if (!is_dropped) put_owned(slot_of(instruction.a), value);
    finish(index_ + 1);
}

}  // namespace longhand::jit
