// Leaving an instruction to the runtime, which may run any Python code, and so needs the frames to be whole.
//
// An inlined call has a frame only for that moment. If anything has taken notice of it meanwhile, the helper does not
// come back, and the frame goes on as an ordinary one.
#include "runtime/jit/builder.hpp"

namespace longhand::jit {

using vm::Frame;
using vm::OnReturn;

Value Builder::open_frames() {
    flush();
    std::vector<std::int32_t> chain;
    for (std::int32_t number = level_; number != 0; number = graph_.levels[number].parent) chain.push_back(number);
    const auto store_place = [&](Value frame, const Code* own, std::int32_t index) {
        store(frame, offset_of(&Frame::ip), address(&compiler::bytecode_of(own).instructions[index]));
    };
    Value frame = frame_;
    for (; !chain.empty(); chain.pop_back()) {
        const Level& inner = graph_.levels[chain.back()];
        const Value caller = std::exchange(frame, load(frame, &Frame::deeper));
        if (inner.on_return == OnReturn::Construct) store(frame, offset_of(&Frame::instance), take(inner.base, false));
        if (inner.depth <= state_.filled_frames) continue;
        store_place(caller, graph_.levels[inner.parent].code, inner.call_index);
        store(frame, offset_of(&Frame::registers), address_at(registers_, offset_of_slot(inner.base)));
        store(frame, offset_of(&Frame::code), address(inner.code));
        store(frame, offset_of(&Frame::limit), load(frame_, &Frame::limit));
        store(frame, offset_of(&Frame::on_return), constant(static_cast<int>(inner.on_return) | vm::inlined), 1);
    }
    state_.filled_frames = level().depth;
    store_place(frame, code(), index_);
    return frame;
}

void Builder::close_frames() {
    if (level_ != 0) store(emit(Op::Machine), helpers::offset_in_machine(&vm::machine().frame), frame_);
    for (const Level* inner = &level(); inner->parent >= 0; inner = &graph_.levels[inner->parent]) {
        if (inner->on_return == OnReturn::Construct)
            emit({.op = Op::Release, .inputs = {object_in(inner->base), no_value, no_value, no_value}, .width = 0});
    }
}

// Frames that have come and gone above this one may have left numbers there.
void Builder::forget_heap() {
    const int end = slot_of(static_cast<int>(code()->register_count));
    for (int number = 0; number < std::ssize(state_.slots); ++number) {
        Slot& each = slot(number);
        const Facts known = facts_of(number);
        if (each.form == Form::owned)
            each = {.form = Form::owned,
                    .facts = {known.kind, known.is_present, 0, known.hint, no_value, known.is_certain}};
        if (number >= end && each.form != Form::owned) each.is_empty = false;
    }
    state_.has_checked_assumptions = false;
    state_.checked_depth = level().depth;
}

// Changes the slots as the helper has changed the registers.
void Builder::note_completion(bool has_jumped, std::int32_t target) {
    const Instruction instruction = compiler::as_compiled(current());
    Flow::Registers kept, written;
    note_emptied(instruction, kept.set());
    if (instruction.opcode != Opcode::ForNext) {
        if (target == no_operand) note_written(instruction, written);
    } else if (!has_jumped) {
        kept.reset(instruction.b);
    } else if (target == index_ + instruction.a) {
        written.set(instruction.c);
    } else {
        note_written((&current())[instruction.a], written);
    }
    const bool may_find_method = instruction.has(for_call) || instruction.opcode == Opcode::LoadSuperMethod;
    for (int own = 0; own < static_cast<int>(code()->register_count); ++own) {
        Slot& each = slot(slot_of(own));
        if (written[own]) {
            each = {.form = Form::owned, .facts = {.is_present = !may_find_method || own == instruction.a}};
        } else if (!kept[own] && each.form == Form::owned) {
            // What may have been only a stale number may be there still.
            each = {.is_empty = each.facts.is_present};
        }
    }
    if (const Kind made = helpers::kind_made_by(instruction.opcode); made != Kind::Other)
        slot(slot_of(instruction.a)).facts.kind = made;
    for (int number = slot_of(static_cast<int>(code()->register_count)); number < std::ssize(state_.slots); ++number)
        slot(number) = {};
}

void Builder::use_runtime(helpers::Runtime helper, Course course, std::int32_t target) {
    call_runtime(std::bit_cast<std::int64_t>(helper), {no_value, no_value}, course, target);
}

void Builder::call_runtime(std::int64_t helper, std::array<Value, 2> extras, Course course, std::int32_t target) {
    if (course == Course::may_call && level_ != 0) refuse_to_inline();
    const Value frame = open_frames();
    if (level_ != 0) store(emit(Op::Machine), helpers::offset_in_machine(&vm::machine().frame), frame);
    const Value has_jumped = emit({Op::CallRuntime, {frame, extras[0], extras[1], no_value}, helper});
    const std::int32_t next = index_ + 1;
    // An instruction that always raises may be the last.
    if (next == std::ssize(flow().points) || !flow().points[next].is_reached || current().opcode == Opcode::Raise ||
        current().opcode == Opcode::Reraise)
        return static_cast<void>(emit(Op::Interpret));
    forget_heap();
    close_frames();
    const auto go_on = [&](bool jumps) {
        if (course == Course::may_call)
            return static_cast<void>(emit({.op = Op::Goto, .number = entry_at(jumps ? target : next)}));
        note_completion(jumps, target);
        jumps ? go_to(target, target <= index_) : finish(next);
    };
    const bool loops = target != no_operand && target <= index_;
    if (target != no_operand)
        side_path({loops ? Condition::equal : Condition::unequal, has_jumped, constant(0)}, [&] { go_on(!loops); });
    go_on(loops);
}

void Builder::use_interpreter() {
    if (level_ != 0) refuse_to_inline();
    open_frames();
    emit(Op::Interpret);
}

}  // namespace longhand::jit
