// Tuples that are never filled in. Most die at once, having been a key or the result of an inlined call:
//
//     if (x, y + 1) in seen:           the items wait in slots above the frame, as bare words; the look-up sees a
//     stand-in low, high = bounds(row)          they move from there to `low` and `high`
//
// Only an empty cell is taken, so that making the tuple after all, for an exit or for any other use, cannot fail. There
// is one such tuple at a time, and none crosses from one block to another.
#include "runtime/jit/builder.hpp"

namespace longhand::jit {

bool Builder::defer_tuple(const Instruction& instruction) {
    const int count = instruction.c;
    const int first = end_of_frames() + 1;  // The one before is for a constant.
    if (count < 2 || count > helpers::StandIn::most_items || instruction.a < static_cast<int>(code()->local_count) ||
        is_in_generator() || !may_die_at_once(instruction))
        return false;
    complete_tuple();
    guard_room(first + count);
    const Value cell = allocate<Tuple>(count * sizeof(Ref<>));
    store(cell, offset_of(&Tuple::size), constant(0));
    for (int index = 0; index < count; ++index) move(first + index, slot_of(instruction.b + index), true);
    vacate(slot_of(instruction.a));
    slot(slot_of(instruction.a)).form = Form::deferred;
    state_.deferred = {slot_of(instruction.a), first, count, cell};
    return true;
}

// By the first instruction that names it.
bool Builder::may_die_at_once(const Instruction& making) const {
    constexpr int farthest = 4;
    const compiler::Bytecode& bytecode = compiler::bytecode_of(code());
    for (std::int32_t index = index_ + 1; index <= index_ + farthest && index < bytecode.size(); ++index) {
        using enum Opcode;
        const Instruction& next = bytecode.instructions[index];
        if (next.opcode == GetItemDict && next.c == making.a) return true;
        if (next.opcode == CallDictGet) return next.b + 2 == making.a;
        if (next.b == making.a)
            return next.opcode == Contains || next.opcode == JumpIfContains || (next.opcode == Return && level_ != 0);
    }
    return false;
}

void Builder::complete_tuple() {
    const Deferred tuple = std::exchange(state_.deferred, {});
    if (tuple.cell == no_value) return;
    store(tuple.cell, offset_of(&Tuple::size), constant(tuple.count));
    for (int index = 0; index < tuple.count; ++index)
        store(tuple.cell, sizeof(Tuple) + index * sizeof(Ref<>), take(tuple.first + index, true));
    slot(tuple.slot).form = Form::dead;
    put_owned(tuple.slot, tuple.cell);
}

// Gives the cell, which has yet to be freed.
Value Builder::abandon_tuple() {
    const Deferred tuple = std::exchange(state_.deferred, {});
    if (tuple.cell == no_value) return no_value;
    for (int index = 0; index < tuple.count; ++index) vacate(tuple.first + index);
    slot(tuple.slot).form = Form::dead;
    return tuple.cell;
}

void Builder::free_cell(Value cell) {
    if (cell != no_value)
        emit({.op = Op::Release, .inputs = {cell, no_value, no_value, no_value}, .width = block().nodes[cell].width});
}

// An object that is as good as the slot's for hashing and comparing, but must not be kept.
Value Builder::key_in(int number) {
    const Deferred tuple = state_.deferred;
    const auto is_real = [](const Slot& item) { return item.form == Form::real; };
    if (slot(number).form != Form::deferred ||
        std::ranges::any_of(std::span(state_.slots).subspan(tuple.first, tuple.count), is_real))
        return object_in(number);
    helpers::StandIn& stand_in = helpers::stand_in();
    const Value key = address(&stand_in);
    store(key, offset_of(&Tuple::size), constant(tuple.count));
    for (int index = 0; index < tuple.count; ++index) {
        const bool is_word = slot(tuple.first + index).form == Form::word;
        const Value item = is_word ? address(&stand_in.words[index]) : object_in(tuple.first + index);
        if (is_word) store(item, offset_of(&LongObject::word), word_in(tuple.first + index));
        store(key, sizeof(Tuple) + index * sizeof(Ref<>), item);
    }
    return key;
}

}  // namespace longhand::jit
