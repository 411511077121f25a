// The dispatch loop. Each handler ends by jumping straight to the next one's, so each has a branch of its own for the
// processor to predict. The handlers, in handlers/, deal with the common case and leave the rest to instructions.hpp.
//
// A computed jump runs no destructors, so no Ref may be alive at one. Nothing is changed before the last check that can
// send an instruction to its general form.
#include "objects/callables/absorber.hpp"
#include "objects/core/keys.hpp"
#include "objects/range/range.hpp"
#include "objects/sequences/iterators.hpp"
#include "objects/set/set.hpp"
#include "objects/slice/slice.hpp"
#include "objects/type/attributes.hpp"
#include "objects/type/descriptors.hpp"
#include "runtime/vm/instructions.hpp"
#include "runtime/vm/observer.hpp"
#include "runtime/vm/registers.hpp"
#include "runtime/vm/tracing.hpp"

#define HANDLER(name) name##_handler:
// The frame always knows its instruction, as anything may raise, or look at the stack.
#define DISPATCH() goto* handlers_[static_cast<int>((current->ip = ip)->opcode)]
// The empty asm stops GCC from keeping both the old and the new address. Clang 14 makes an endless loop of it.
#ifdef __clang__
#define FORGET_ORIGIN(pointer)
#else
#define FORGET_ORIGIN(pointer) asm("" : "+r"(pointer))
#endif
#define NEXT()         \
    ++ip;              \
    FORGET_ORIGIN(ip); \
    DISPATCH()
#define GO_TO(target) \
    ip = target;      \
    tick_before(ip);  \
    DISPATCH()
#define JUMP() GO_TO(ip + ip->a)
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
#define CHECK(step)           \
    if (!(step)) [[unlikely]] \
    goto raising
#define GENERAL(step) \
    CHECK(step);      \
    RELOAD()
// A special form's guess.
#define EXPECT(condition, general) \
    if (!(condition)) [[unlikely]] \
    goto general##_handler

#define CONSUME(operand) \
    if (ip->has(consumes_##operand)) clear(registers[ip->operand])
// Whether the arguments above `place` can serve, just as they are, as the function's first registers.
#define FITS(function, place, count)                                                                      \
    ((function)->code->simple_arity == static_cast<std::uint32_t>(count) && current->deeper != nullptr && \
     reinterpret_cast<Ref<>*>(place) + (function)->code->register_count < current->limit)
// Starts the call of a property or a special method, above all of this frame's registers. The arguments come next.
#define OPEN_CALL(method, count, general)               \
    callee = registers + current->code->register_count; \
    EXPECT(FITS(method, callee, count), general);       \
    share(callee[0], method)
#define PASS(position, operand) store(callee[position], acquire(registers[ip->operand], ip->has(consumes_##operand)))
#define ENTER(how)                                                                                                  \
    {                                                                                                               \
        Code* code = static_cast<Function*>(*callee)->code;                                                         \
        registers = callee + 1;                                                                                     \
        for (Object** end = registers + code->local_count, ** place = registers + code->simple_arity; place != end; \
             ++place) {                                                                                             \
            clear(*place);                                                                                          \
        }                                                                                                           \
        Frame* inner = current->deeper;                                                                             \
        inner->registers = reinterpret_cast<Ref<>*>(registers);                                                     \
        inner->code = code;                                                                                         \
        inner->limit = current->limit;                                                                              \
        inner->on_return = how;                                                                                     \
        frame = current = inner;                                                                                    \
        ip = static_cast<Instruction*>(code->entry);                                                                \
        DISPATCH();                                                                                                 \
    }

namespace longhand::vm {

void Machine::choose_dispatch_table() {
    const void* const* wanted = observer != nullptr || is_traced() ? observed_table_ : direct_table_;
    if (wanted != nullptr && handlers_[0] != wanted[0]) std::copy_n(wanted, compiler::opcode_count, handlers_);
}

// Runs until a frame returns to C++ code, and gives its result; or gives null, with an exception pending.
Object* Machine::dispatch() {
    static const void* const direct[] = {
#define OPCODE(name, a, b, c) &&name##_handler,
#define SPECIAL(name, general) &&name##_handler,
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
        choose_dispatch_table();
    }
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

observing:
    if (observer != nullptr) observer->step(*current);
    if (!is_traced()) goto* direct[static_cast<int>(ip->opcode)];
    CHECK(tracing::before_instruction(*current));
    // A special form may do the work of the next instructions too, which would then go unseen.
    goto* direct[static_cast<int>(ip->opcode = compiler::general_form(ip->opcode))];

raising:
    return nullptr;
}

}  // namespace longhand::vm
