// The dispatch loop: one function with a label for each opcode, named as in opcodes.def. The code after a label is that
// opcode's *case*. The cases are in cases/, by subject, and all have one form:
//
//     LoadAttributeOwn: {
//         if (!at.has_known_shape(at.b())) goto LoadAttribute;   // The guess has failed: use the general form.
//         ...                                                    // The work, for the common case only.
//         goto* at.next();                                       // Straight to the next instruction's case.
//     }
//
// There is no loop statement and no switch. Each case ends in a jump of its own, so the processor can learn which
// instruction tends to follow which. `at` is the Cursor (cursor.hpp), and a general form's case only calls a function
// of instructions.hpp.
//
// A case must keep three rules:
//   - It changes nothing before its last `goto` to the general form, which starts the instruction again.
//   - No Ref is alive at a `goto*`, which runs no destructors. Counts are kept by hand, with registers.hpp.
//   - On failure it goes to `raising`, with an exception pending. Machine::run() then unwinds.
#include "objects/callables/absorber.hpp"
#include "objects/range/range.hpp"
#include "objects/sequences/iterators.hpp"
#include "runtime/vm/cursor.hpp"
#include "runtime/vm/observer.hpp"
#include "runtime/vm/tracing.hpp"

namespace longhand::vm {

void Machine::choose_dispatch_table() {
    const void* const* wanted = observer != nullptr || is_traced() ? observed_table_ : direct_table_;
    if (wanted == nullptr || cases_[0] == wanted[0]) return;
    std::copy_n(wanted, compiler::opcode_count, cases_);
    ++disturbances;
}

// Runs until a frame returns to C++ code, and gives its result; or gives null, with an exception pending.
Object* Machine::dispatch() {
    static const void* const direct[] = {
#define OPCODE(name, a, b, c) &&name,   // NOLINT(bugprone-macro-parentheses)
#define SPECIAL(name, general) &&name,  // NOLINT(bugprone-macro-parentheses)
#include "runtime/compiler/opcodes.def"
    };
    static const void* const observed[] = {
#define OPCODE(name, a, b, c) &&observing,
#define SPECIAL(name, general) &&observing,
#include "runtime/compiler/opcodes.def"
    };
    if (direct_table_ == nullptr || observer != nullptr) [[unlikely]] {
        direct_table_ = direct;
        observed_table_ = observed;
        tier_case = &&compiled;
        choose_dispatch_table();
    }
    Cursor at = {*this};
    Instruction*& ip = at.ip;
    Object**& registers = at.registers;
    Object* result = nullptr;  // Owned, on its way from one frame to another.
    Maybe<Object*> ending = nullptr;
    goto* at.reload();

#include "runtime/vm/cases/arithmetic.inc"
#include "runtime/vm/cases/attributes.inc"
#include "runtime/vm/cases/calls.inc"
#include "runtime/vm/cases/containers.inc"
#include "runtime/vm/cases/jumps.inc"
#include "runtime/vm/cases/variables.inc"

// While something watches, every opcode comes here first.
observing:
    if (observer != nullptr) observer->step(*at.frame);
    if (!is_traced()) goto* direct[static_cast<int>(ip->opcode)];
    if (!tracing::before_instruction(*at.frame)) goto raising;
    // A special form may do the work of the next instructions too, which would then go unseen.
    goto* direct[static_cast<int>(ip->opcode = compiler::general_form(ip->opcode))];

compiled:
    if (is_traced() || observer != nullptr) goto* at.here();
    ending = tier->run();
left_compiled:
    if (ending.failed() || *ending != nullptr) return *ending;
    at.move_to(frame);
    goto* at.here();

// A special form that has counted its call as a step has guessed wrong after all.
miscounted:
    refund_step();
    goto* direct[static_cast<int>(compiler::general_form(ip->opcode))];

raising:
    return nullptr;
}

}  // namespace longhand::vm
