// The instructions of `except` and `finally`. An exception finds its handler in helpers::catch_or_leave().
#include "runtime/jit/builder.hpp"
#include "runtime/vm/instructions.hpp"

namespace longhand::jit {

void Builder::enter_handler(const Instruction& instruction) {
    const Value handled = in_machine(&context().handled_exception);
    const Value former = load(handled, 0);
    store(handled, 0, take(slot_of(instruction.a), false));
    put_owned(slot_of(instruction.a + 1), former);
    facts_[former].is_present = false;
}

void Builder::leave_handler(const Instruction& instruction) {
    const Value handled = in_machine(&context().handled_exception);
    doomed_.push_back(load(handled, 0));
    store(handled, 0, take(slot_of(instruction.a + 1), true));
    vacate(slot_of(instruction.a));
}

void Builder::jump_if_caught(const Instruction& instruction) {
    if (failures() != 0) return use_runtime(helpers::run<vm::jump_if_caught>, Course::stays, index_ + instruction.a);
    const Value exception = object_in(slot_of(instruction.b));
    const Value answer = call_quietly(helpers::is_caught, {exception, object_in(slot_of(instruction.c))});
    conclude({Condition::unequal, guard_answer(answer), constant(0)}, instruction);
}

}  // namespace longhand::jit
