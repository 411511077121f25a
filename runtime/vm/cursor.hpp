// Where the dispatch loop is: its frame, its instruction and its registers. The loop has one Cursor as a local
// variable, and every method is inlined, so these three stay in the processor's registers.
//
// A method that moves the cursor gives the address of the next instruction's case, for `goto*`.
#pragma once

#include "objects/type/attributes.hpp"
#include "objects/type/descriptors.hpp"
#include "runtime/vm/instructions.hpp"
#include "runtime/vm/registers.hpp"

namespace longhand::vm {

// Where an operator finds its right operand: in register c, or copied from a constant into its cache.
enum class Right : std::uint8_t { InRegister, InCache };

struct Cursor {
    using Case = const void*;

    // ---- Going on ----

    // The frame always knows its instruction, as anything may raise, or look at the stack.
    ALWAYS_INLINE Case here() const { return machine.case_for((frame->ip = ip)->opcode); }
    // The same, at the places where compiled code may take over.
    ALWAYS_INLINE Case arrive() const {
        frame->ip = ip;
        return ip->has(enters_tier) ? machine.tier_case : machine.case_for(ip->opcode);
    }
    ALWAYS_INLINE Case arrive_at_next() {
        ++ip;
        return arrive();
    }
    // Each general form that has special ones starts with this.
    ALWAYS_INLINE Frame& general() const {
        ip->flags |= has_run;
        return *frame;
    }
    ALWAYS_INLINE Case next() {
        ++ip;
#ifndef __clang__
        // This stops GCC from keeping both the old and the new address. Clang 14 makes an endless loop of it.
        asm("" : "+r"(ip));
#endif
        return here();
    }
    // A jump is a step, and so may be where the periodic check falls.
    ALWAYS_INLINE Case go_to(Instruction* target) {
        ip = target;
        machine.tick_before(ip);
        return arrive();
    }
    ALWAYS_INLINE Case jump() { return go_to(ip + ip->a); }
    ALWAYS_INLINE Case jump_if(bool condition) { return condition ? jump() : next(); }
    // After a general form, which has moved the frame on, or pushed another.
    ALWAYS_INLINE Case reload() {
        move_to(machine.frame);
        return arrive();
    }
    ALWAYS_INLINE void move_to(Frame* other) {
        frame = other;
        ip = frame->ip;
        registers = reinterpret_cast<Object**>(frame->registers);
    }

    // ---- Operands and results ----

    ALWAYS_INLINE Object*& a() const { return registers[ip->a]; }
    ALWAYS_INLINE Object*& b() const { return registers[ip->b]; }
    ALWAYS_INLINE Object*& c() const { return registers[ip->c]; }
    ALWAYS_INLINE Function* function() const { return static_cast<Function*>(registers[-1]); }

    // Each empties its operand, if nothing will read that again.
    ALWAYS_INLINE void consume_a() const {
        if (ip->has(consumes_a)) clear(a());
    }
    ALWAYS_INLINE void consume_b() const {
        if (ip->has(consumes_b)) clear(b());
    }
    ALWAYS_INLINE void consume_c() const {
        if (ip->has(consumes_c)) clear(c());
    }
    ALWAYS_INLINE void consume_b_and_c() const {
        consume_b();
        consume_c();
    }
    // Each gives an owned reference, which is the register's own if nothing will read that again.
    ALWAYS_INLINE Object* take_a() const { return acquire(a(), ip->has(consumes_a)); }
    ALWAYS_INLINE Object* take_b() const { return acquire(b(), ip->has(consumes_b)); }
    ALWAYS_INLINE Object* take_c() const {
        settle_c();
        return ip->has(consumes_c) ? std::exchange(c(), nullptr) : retain(frame->c());
    }
    ALWAYS_INLINE void settle_c() const {
        if (ip->has(consumes_c)) frame->settle(ip->c);
    }
    ALWAYS_INLINE void move_b_to(Object*& place) const { transfer(place, b(), ip->has(consumes_b)); }

    // The result is something that operand b holds.
    ALWAYS_INLINE void produce_part_of_b(Object* borrowed) const { produce(a(), borrowed, b(), ip->has(consumes_b)); }
    ALWAYS_INLINE void produce_truth(bool truth) const { share(a(), machine.state.booleans[truth]); }
    ALWAYS_INLINE void deliver(Object* owned) const { ip->has(discards) ? release(owned) : store(a(), owned); }

    // For the compiled tier, where no special form says what the operands have been.
    ALWAYS_INLINE void note_b() const { ip->seen[0].add(b()->kind); }
    ALWAYS_INLINE void note_b_and_c() const {
        note_b();
        ip->seen[1].add(frame->c()->kind);
    }

    // ---- Special forms that differ only in an operator or a type. Each gives false if its guess fails. ----

    template <Operator operation, Right where>
    ALWAYS_INLINE bool combine_ints() const {
        Object* left = b();
        Object* right = where == Right::InRegister ? c() : nullptr;
        std::int64_t value = 0;
        if (!is_word_for(operation, left) || (where == Right::InRegister && !is_word_for(operation, right)) ||
            !calculate<operation>(word_of(left), where == Right::InRegister ? word_of(right) : ip->integer, value))
            [[unlikely]] {
            return false;
        }
        store_word(machine.state, a(), value, ip->shared_int_count);
        return true;
    }

    // An int may stand for either operand, but for both only if the result would be a float even so.
    template <Operator operation, Right where>
    ALWAYS_INLINE bool combine_floats() const {
        Object* first = b();
        Object* second = where == Right::InRegister ? c() : first;
        double left = 0;
        double right = ip->real;
        double value = 0;
        if (!read_real(first, left) || (where == Right::InRegister && !read_real(second, right)) ||
            !(is_real(first) || is_real(second) || ip->accepts_ints) || !calculate<operation>(left, right, value))
            [[unlikely]] {
            return false;
        }
        store_real(machine.state, a(), value);
        return true;
    }

    template <class Sequence, Right where>
    ALWAYS_INLINE bool get_item() const {
        auto* sequence = static_cast<Sequence*>(b());
        if (sequence->kind != Sequence::own_kind || (where == Right::InRegister && !is_word(c()))) [[unlikely]]
            return false;
        std::int64_t index = where == Right::InRegister ? word_of(c()) : ip->integer;
        if (!resolve_index(index, sequence->size)) [[unlikely]]
            return false;
        produce_part_of_b(sequence->at(index));
        return true;
    }

    ALWAYS_INLINE bool set_list_item(std::int64_t index) const {
        auto* list = static_cast<List*>(a());
        if (list->kind != Kind::List || !resolve_index(index, list->size)) [[unlikely]]
            return false;
        move_b_to(reinterpret_cast<Object*&>(list->item(index)));
        consume_a();
        return true;
    }

    // These two give false if the variable is unbound.
    ALWAYS_INLINE bool load_cell(Object* cell) const {
        Object* value = static_cast<Cell*>(cell)->value;
        if (value == nullptr) [[unlikely]]
            return false;
        share(a(), value);
        return true;
    }
    ALWAYS_INLINE bool store_cell(Object* cell) const {
        auto& contents = reinterpret_cast<Object*&>(static_cast<Cell*>(cell)->value);
        if (ip->b != no_operand) [[likely]] {
            move_b_to(contents);
            return true;
        }
        if (contents == nullptr) return false;
        clear(contents);
        return true;
    }

    // ---- Guesses ----

    // A shape's version stands for an instance's own names and for everything in its class.
    ALWAYS_INLINE bool has_known_shape(const Object* object) const { return object->shape->version == ip->version; }
    ALWAYS_INLINE bool is_known_class(const Object* object) const {
        return static_cast<const Type*>(object)->root_shape.version == ip->version;
    }
    // A dict's version is unique to it, and lasts until a key comes or goes. So while it holds, a name that was found
    // is still in the same place, and a name that was missing still is.
    ALWAYS_INLINE bool globals_are_unchanged() const { return function()->globals->version == ip->version; }
    ALWAYS_INLINE bool namespace_is_unchanged() const {
        return registers[0]->kind == Kind::Dict && static_cast<Dict*>(registers[0])->version == ip->version;
    }
    // The index of a built-in's entry is cached in b.
    ALWAYS_INLINE Dict::Entry& builtin() const { return function()->builtins->entries[ip->b]; }
    ALWAYS_INLINE bool builtin_is_in_place() const {
        return globals_are_unchanged() && static_cast<std::uint32_t>(ip->b) < function()->builtins->used &&
               builtin().key == ip->object;
    }

    // ---- Calls. A window is the registers that start with a callee and go on with its arguments. ----

    // Whether the arguments can serve, just where they are, as the function's first registers.
    ALWAYS_INLINE bool fits(Object** window, const Object* callee, std::int32_t count) const {
        const Code* code = static_cast<const Function*>(callee)->code;
        return code->simple_arity == static_cast<std::uint32_t>(count) && frame->deeper != nullptr &&
               reinterpret_cast<Ref<>*>(window) + code->register_count < frame->limit;
    }
    // For a property or a special method: a window above all of this frame's registers.
    ALWAYS_INLINE Object** spare_window() const { return registers + frame->code->register_count; }

    ALWAYS_INLINE Case enter(Object** window, OnReturn on_return) {
        Code* code = static_cast<Function*>(*window)->code;
        registers = window + 1;
        for (Object **end = registers + code->local_count, **place = registers + code->simple_arity; place != end;
             ++place)
            clear(*place);
        Frame* inner = frame->deeper;
        inner->registers = reinterpret_cast<Ref<>*>(registers);
        inner->code = code;
        inner->limit = frame->limit;
        inner->on_return = on_return;
        machine.frame = frame = inner;
        ip = static_cast<Instruction*>(code->entry);
        return arrive();
    }
    // Goes back to the caller, and says what that is waiting for.
    ALWAYS_INLINE OnReturn leave() {
        const OnReturn on_return = plain(frame->on_return);
        move_to(machine.frame = frame->caller);
        return on_return;
    }

    // The same for a generator that is to be resumed at this instruction.
    ALWAYS_INLINE OnReturn suspend() {
        frame->generator->suspended_at = ip;
        frame->generator->state = Generator::State::Suspended;
        if (ip->c != no_operand) [[unlikely]]
            machine.swap_handled_exception(frame->registers[ip->c]);
        return leave();
    }

    // The class of `self` has the operator's method in Python, and that of `other` has no claim to go first. Both stay
    // in their registers, in case the method declines. Gives the window, or null.
    template <bool is_reflected = false>
    ALWAYS_INLINE Object** prepare_operator_call() const {
        machine.tick_before(ip);
        is_reflected ? frame->settle_operands() : settle_c();
        const bool exchanges = is_reflected && !ip->has(swapped);
        Object* self = exchanges ? frame->c() : b();
        Object* other = exchanges ? b() : frame->c();
        Object** window = spare_window();
        const bool goes_first =
            kinds::real_numbers.has(other->kind) ||
            (!is_reflected && (other->type() == self->type() || !is_subtype(other->type(), self->type())));
        if (!has_known_shape(self) || !goes_first || !fits(window, ip->object, 2)) [[unlikely]] {
            machine.refund_step();
            return nullptr;
        }
        share(window[0], ip->object);
        share(window[1], self);
        share(window[2], other);
        return window;
    }
    // Leaves the method and `self` for the Call that follows, so that no bound method is made.
    ALWAYS_INLINE void prepare_method_call(Object* method) const {
        share(registers[ip->a - 1], method);
        if (ip->a != ip->b) share(a(), b());
    }

    // A call instruction's registers: a method or a spare one, then `self` or the callee, then the arguments.
    ALWAYS_INLINE Object** call_registers() const { return registers + ip->b; }
    ALWAYS_INLINE Arguments arguments(Object** call) const { return {call + 2, static_cast<std::size_t>(ip->c)}; }
    ALWAYS_INLINE void finish_native_call(Object** call, Object* result) const {
        clear(call[0]);
        for (Object **end = call + ip->c + 2, **place = call + 1; place != end; ++place) retire(*place);
        deliver(result);
    }
    // For min() and max(). Gives false unless the arguments are all ints or all floats.
    template <class Beats>
    ALWAYS_INLINE bool choose_number(Object** call, Beats beats) const {
        Object** best = extreme_number(call + 2, ip->c, beats);
        if (best == nullptr) return false;
        Object* result = std::exchange(*best, nullptr);
        clear(call[1]);
        store(a(), result);
        return true;
    }

    Machine& machine;
    Frame* frame = nullptr;
    Instruction* ip = nullptr;
    Object** registers = nullptr;
};

// Only for an instance of a class with no built-in base, whose shape vouches for the room.
ALWAYS_INLINE Object*& attribute_at(Object* object, std::int64_t index) {
    return reinterpret_cast<Object*&>(static_cast<Instance*>(object)->attributes.values[index]);
}

ALWAYS_INLINE bool calls_shortcut(Object** call, Shortcut which) {
    return call[1]->kind == Kind::NativeFunction && !holds_method(call[0]) &&
           static_cast<NativeFunction*>(call[1])->native->shortcut == which;
}

}  // namespace longhand::vm
