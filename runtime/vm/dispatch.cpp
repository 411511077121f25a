// The dispatch loop. Each handler ends by jumping straight to the next one's, so each has a branch of its own for the
// processor to predict. The handlers, in handlers/, deal with the common case and leave the rest to instructions.hpp.
//
// A computed jump runs no destructors, so no Ref may be alive at one. Nothing is changed before the last check that can
// send an instruction to its general form.
#include "objects/iterators.hpp"
#include "objects/keys.hpp"
#include "objects/range.hpp"
#include "objects/set.hpp"
#include "objects/slice.hpp"
#include "objects/type/attributes.hpp"
#include "objects/type/descriptors.hpp"
#include "runtime/vm/instructions.hpp"
#include "runtime/vm/registers.hpp"

#define HANDLER(name) name##_handler:
// The frame always knows its instruction, as anything may raise, or look at the stack.
#define DISPATCH() goto* handlers[static_cast<int>((current->ip = ip)->opcode)]
#define NEXT() \
    ++ip;      \
    DISPATCH()
#define JUMP()   \
    tick();      \
    ip += ip->a; \
    DISPATCH()
#define JUMP_IF(condition) \
    if (condition) {       \
        JUMP();            \
    }                      \
    NEXT()
// Goes on in whichever frame is now the current one.
#define RELOAD()                                                \
    current = frame;                                            \
    ip = current->ip;                                           \
    registers = reinterpret_cast<Object**>(current->registers); \
    DISPATCH()
// Leaves for Machine::run(), which unwinds, unless the step has succeeded.
#define CHECK(step)            \
    if (!(step)) [[unlikely]] \
        goto raising
#define GENERAL(step) \
    CHECK(step);      \
    RELOAD()
// A special form's guess.
#define EXPECT(condition, general)  \
    if (!(condition)) [[unlikely]] \
        goto general##_handler

namespace longhand::vm {

// Runs until a frame returns to C++ code, and gives its result; or gives null, with an exception pending.
Object* Machine::dispatch() {
    static const void* const handlers[] = {
#define OPCODE(name, a, b, c) &&name##_handler,
#define SPECIAL(name, general) &&name##_handler,
#include "runtime/compiler/opcodes.def"
    };
    Frame* current = nullptr;
    Instruction* ip = nullptr;
    Object** registers = nullptr;
    Object* result = nullptr;  // Owned, on its way from one frame to another.
    Object** callee = nullptr;
    OnReturn on_return = {};
    RELOAD();

#include "runtime/vm/handlers/arithmetic.inc"
#include "runtime/vm/handlers/attributes.inc"
#include "runtime/vm/handlers/calls.inc"
#include "runtime/vm/handlers/containers.inc"
#include "runtime/vm/handlers/jumps.inc"
#include "runtime/vm/handlers/variables.inc"

raising:
    return nullptr;
}

}  // namespace longhand::vm
