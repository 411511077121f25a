// One running call.
#pragma once

#include "objects/callables/generator.hpp"
#include "objects/long/long.hpp"
#include "runtime/compiler/bytecode.hpp"

namespace longhand::vm {

using namespace objects;
using compiler::Instruction;
using compiler::no_operand;
using compiler::Opcode;
using enum compiler::InstructionFlag;

// What becomes of a frame's result. Except for ToNative, the caller is waiting at the instruction that pushed it.
enum class OnReturn : std::uint8_t {
    Store,       // A call, or a getter that has taken over its operands.
    Discard,     // A setter that has done the same.
    Construct,   // A call of a class: the frame ran __init__, and the result is the new instance.
    Operation,   // The frame ran a property or a special method, whose operands are still in their registers.
    ForNext,     // A generator, in a `for` loop.
    Delegation,  // A generator, in `yield from` or `await`.
    ToNative,    // C++ code, inside Machine::run().
};

// Compiled code adds one of these to the OnReturn of a frame that it pushes.
inline constexpr std::uint8_t inlined = 8;       // The caller's code is running this call, and will pop the frame.
inline constexpr std::uint8_t to_compiled = 16;  // The result is to go to `return_address`.
inline constexpr int most_inlined_frames = 3;    // Inside one another.
inline OnReturn plain(OnReturn on_return) { return static_cast<OnReturn>(static_cast<int>(on_return) % inlined); }

// The registers lie on the value stack, just above the function; a generator's lie inside the generator.
//
//          caller's registers ... | function | argument | argument |
//                                     callee's: | parameter| parameter| variable | temporary ...
struct Frame {
    Instruction* ip;  // The running instruction.
    Ref<>* registers;
    Code* code;
    Ref<>* limit;  // The end of the stack segment that holds the registers, or null in a generator.
    OnReturn on_return;
    std::uint32_t depth;
    Frame* caller;  // Frames are kept for reuse, so these two links never change.
    Frame* deeper;
    FrameObject* made_object;  // Owned, or null. A generator keeps its own.
    Object* instance;          // For Construct: an owned reference.
    const void* return_address;
    Generator* generator;  // These two are valid only in a generator.
    Frame* stack_frame;    // The nearest caller that has its registers on the value stack.

    bool is_generator() const { return limit == nullptr; }
    bool is_marked(std::uint8_t mark) const { return (static_cast<int>(on_return) & mark) != 0; }
    Function* function() const { return static_cast<Function*>(registers[-1].get()); }
    int line() const { return code->body->range_of(ip).line; }

    // What Python code sees of it, made if need be.
    FrameObject* object();
    // Compiled code that is waiting in this frame, or for it, must not go on with what it knew.
    void disturb();
    [[gnu::noinline]] void part_from_object(bool keeps_variables = true) noexcept;

    // The operands of the running instruction. One that is absent is null.
    Object* operand(std::int32_t index) const { return index != no_operand ? registers[index].get() : nullptr; }
    Object* a() const { return operand(ip->a); }
    Object* b() const { return operand(ip->b); }
    Object* c() const { return ip->has(constant_c) ? constant() : operand(ip->c); }
    Object* constant() const { return code->constants->at(ip->c); }
    Str* name() const { return static_cast<Str*>(constant()); }
    Objects run_of(std::int32_t first, std::size_t count) const {
        return {reinterpret_cast<Object* const*>(registers + first), count};
    }

    void clear(std::int32_t first, std::size_t count) const {
        for (Ref<>& value : std::span(registers + first, count)) value = nullptr;
    }
    [[gnu::always_inline]] void consume_operands() const {
        if (ip->has(consumes_a)) registers[ip->a] = nullptr;
        if (ip->has(consumes_b)) registers[ip->b] = nullptr;
        if (ip->has(consumes_c)) registers[ip->c] = nullptr;
    }

    // A transient int skips the cache of small ints, as arithmetic cannot tell. Anything else must get the cached one.
    void settle(std::int32_t index) const {
        const auto* number = static_cast<LongObject*>(registers[index].get());
        if (number->kind == Kind::Int && LongObject::is_cached(number->word) &&
            number != LongObject::cached(number->word)) {
            registers[index] = LongObject::cached(number->word);
        }
    }
    [[gnu::always_inline]] void settle_operands() const {
        if (ip->has(consumes_b)) settle(ip->b);
        if (ip->has(consumes_c)) settle(ip->c);
    }

    // The three ways to complete an instruction. Each passes a failure on.
    Status proceed(Status outcome = success) {
        if (!outcome) return failure;
        consume_operands();
        ++ip;
        return success;
    }
    [[gnu::always_inline]] Status produce(Ref<> result) {
        if (!result) return failure;
        consume_operands();
        if (!ip->has(discards)) registers[ip->a] = std::move(result);
        ++ip;
        return success;
    }
    Status branch(Maybe<bool> condition) {
        if (condition.failed()) return failure;
        consume_operands();
        if (*condition == ip->has(negated)) {
            ++ip;
        } else {
            take_jump();
        }
        return success;
    }
    void take_jump();
};

}  // namespace longhand::vm
