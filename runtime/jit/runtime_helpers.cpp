// The helpers that do a whole instruction. Most try what a special form would, and then call the general one.
#include "objects/long/double_word.hpp"
#include "objects/range/range.hpp"
#include "runtime/jit/helpers.hpp"
#include "runtime/jit/tier.hpp"
#include "runtime/vm/cursor.hpp"

namespace longhand::jit::helpers {

using compiler::Instruction;
using compiler::Opcode;
using enum compiler::InstructionFlag;
using vm::Cursor;
using vm::machine;
using vm::OnReturn;

namespace {

[[gnu::always_inline]] inline Cursor cursor_at(Frame& frame) {
    Cursor at = {machine()};
    at.move_to(&frame);
    return at;
}

Status make_cell(Frame& frame) { return frame.produce(make<Cell>(frame.a())); }
Status add_to_set(Frame& frame) { return frame.proceed(static_cast<Set*>(frame.a())->add(frame.b())); }

// Serves an instruction that either jumps on a condition or gives it as a bool.
Status conclude(Frame& frame, Maybe<bool> condition, bool jumps) {
    if (jumps || condition.failed()) return frame.branch(condition);
    return frame.produce(boolean(*condition != (frame.ip->has(negated) || frame.ip->opcode == Opcode::Not)));
}

// It leaves no number behind, so that compiled code knows the window to be empty.
[[gnu::always_inline]] inline Status finish_native_call(Frame& frame, const Cursor& at, Ref<> result) {
    if (!result) return failure;
    Object** window = at.call_registers();
    vm::clear(window[0]);
    vm::clear(window[1]);
    for (Object*& argument : std::span(window + 2, at.ip->c)) vm::release(std::exchange(argument, nullptr));
    at.deliver(result.release());
    ++frame.ip;
    return success;
}

Status end_loop(Frame& frame) {
    if (exception_pending() && !catch_exception(StopIteration)) return failure;
    frame.registers[frame.ip++->b] = nullptr;
    return success;
}

Status take_pair(Frame& frame) {
    Instruction* unpacking = frame.ip + frame.ip->a;
    Ref<> first, second;
    const auto advance = frame.b()->type()->slots.next_pair;
    const Pairing outcome = advance != nullptr ? advance(frame.b(), first, second) : Pairing::Unsuitable;
    if (outcome != Pairing::Given) return outcome == Pairing::Ended ? end_loop(frame) : helpers::for_next(frame);
    frame.registers[unpacking->a] = std::move(first);
    frame.registers[unpacking->c] = std::move(second);
    machine().tick_before(unpacking + 1);
    frame.ip = unpacking + 1;
    return success;
}

// The frame that a loop is waiting in gets the value, and its jump is taken.
Status yield_to_loop(Frame& frame) {
    Cursor at = cursor_at(frame);
    Object* value = at.take_b();
    at.suspend();
    vm::store(at.c(), value);
    at.jump();
    return success;
}

// Ends a call as Return or MakeGenerator does, and gives its result. Compiled code has emptied the other registers,
// unless the frame has an object.
Ref<> end_call(Frame& frame) {
    const Instruction* ip = frame.ip;
    if (ip->opcode == Opcode::MakeGenerator) return vm::make_generator(frame);
    const bool has_object = frame.made_object != nullptr;
    if (has_object) frame.part_from_object();
    Ref<> result = ip->b != compiler::no_operand ? std::move(frame.registers[ip->b]) : Ref(ip->object);
    frame.clear(0, has_object ? ip->a : frame.code->parameter_count());
    return result;
}

// The frame's callee has returned this.
Status accept_result(Frame& frame, Ref<> result) {
    const Frame& callee = *frame.deeper;
    const OnReturn on_return = vm::plain(callee.on_return);
    Ref<> instance = Ref<>::adopt(on_return == OnReturn::Construct ? callee.instance : nullptr);
    callee.registers[-1] = nullptr;
    if (on_return == OnReturn::Construct) return vm::finish_construction(frame, std::move(instance), std::move(result));
    if (on_return == OnReturn::Operation) return vm::finish_operation(frame, std::move(result));
    if (on_return != OnReturn::Discard) cursor_at(frame).deliver(result.release());
    ++frame.ip;
    return success;
}

Destination hand_over(Object* result) { return {std::bit_cast<std::uintptr_t>(tier().stubs.hand_over), result}; }

// As Yield, YieldDelegated or FinishGenerator does.
Destination leave_generator(Frame& frame) {
    Cursor at = cursor_at(frame);
    Generator* generator = frame.generator;
    if (at.ip->opcode == Opcode::FinishGenerator) {
        Ref<> result = at.ip->b != compiler::no_operand ? at.b() : at.ip->object;
        generator->suspended_at = at.ip;
        const OnReturn on_return = at.leave();
        generator->finish();
        if (on_return == OnReturn::ToNative) return hand_over(result.release());
        return {vm::finish_iteration(*at.frame, on_return, std::move(result)) ? transfer() : leave_raising()};
    }
    const bool delegates = at.ip->opcode == Opcode::YieldDelegated;
    if (delegates) generator->delegate = at.b();
    Object* value = delegates ? std::exchange(at.a(), nullptr) : at.take_b();
    const OnReturn on_return = at.suspend();
    if (on_return == OnReturn::ToNative) return hand_over(value);
    if (on_return == OnReturn::Delegation) {
        at.deliver(value);
        at.next();
    } else {
        vm::store(at.c(), value);
        at.jump();
    }
    return {transfer()};
}

// Code that has no loop takes no steps of its own, so it is by its calls that it grows hot.
constexpr std::uint64_t steps_for_a_call = 32;

}  // namespace

std::uintptr_t transfer() noexcept {
    Frame& frame = *machine().frame;
    if (compiler::bytecode_of(frame.code).tier.entries == nullptr)
        compiler::bytecode_of(frame.code).tier.heat += steps_for_a_call;
    const void* const* entries = compiler::bytecode_of(frame.code).tier.entries;
    const void* entry = entries != nullptr && !machine().is_traced()
                            ? entries[frame.ip - static_cast<Instruction*>(frame.code->entry)]
                            : nullptr;
    return std::bit_cast<std::uintptr_t>(entry != nullptr ? entry : tier().stubs.leave);
}

std::uintptr_t leave_raising() noexcept { return std::bit_cast<std::uintptr_t>(tier().stubs.leave_raising); }

std::uintptr_t leave_throwing() noexcept {
    tier().thrown = std::current_exception();
    return leave_raising();
}

Runtime runtime_for(Opcode general) {
    using enum Opcode;
    switch (general) {
    case MakeCell: return run<make_cell>;
    case GetSlice: return run<vm::get_slice>;
    case SetSlice: return run<vm::set_slice>;
    case BuildSet: return run<vm::build_set>;
    case BuildDict: return run<vm::build_dict>;
    case BuildSlice: return run<vm::build_slice>;
    case BuildString: return run<vm::build_string>;
    case Format: return run<vm::format_value>;
    case SetAdd: return run<add_to_set>;
    case Intrinsic: return run<vm::intrinsic>;
    case MakeFunction: return run<vm::make_function>;
    case Reraise: return run<vm::reraise>;
    case LoadContext: return run<vm::load_context>;
    default: return nullptr;
    }
}

Kind kind_made_by(Opcode general) {
    using enum Opcode;
    switch (general) {
    case MakeCell: return Kind::Cell;
    case BuildTuple: return Kind::Tuple;
    case BuildList: return Kind::List;
    case BuildSet: return Kind::Set;
    case BuildDict: return Kind::Dict;
    case MakeFunction: return Kind::Function;
    case Not:
    case Contains: return Kind::Bool;
    default: return Kind::Other;
    }
}

Object*& unusual_result() { return tier().pair[0]; }

Status finish_call(Frame& frame) { return accept_result(frame, Ref<>::adopt(unusual_result())); }

Status load_global(Frame& frame) {
    const Cursor at = cursor_at(frame);
    if (at.ip->opcode == Opcode::LoadGlobalCached && at.globals_are_unchanged()) return frame.produce(*at.ip->place);
    if (at.ip->opcode == Opcode::LoadBuiltinCached && at.builtin_is_in_place())
        return frame.produce(at.builtin().value);
    return vm::load_global(frame);
}

// For a site whose ints only sometimes fit a word, which is not worth a new special form each time.
Status binary(Frame& frame) {
    auto* left = static_cast<LongObject*>(frame.registers[frame.ip->b].get());
    auto* right = static_cast<LongObject*>(frame.c());
    const auto operation = static_cast<Operator>(frame.ip->operation);
    if (!kinds::ints.has(left->kind) || !kinds::ints.has(right->kind)) return vm::binary(frame);
    if (Ref<> result = combine_double_words(operation, left, right)) return frame.produce(std::move(result));
    return vm::binary_long(frame);
}

Status build_sequence(Frame& frame) {
    const Objects items = frame.run_of(frame.ip->b, frame.ip->c);
    Ref<> made = frame.ip->opcode == Opcode::BuildList ? Ref<>(List::make(items)) : Ref<>(Tuple::make(items));
    frame.clear(frame.ip->b, frame.ip->c);
    return frame.produce(std::move(made));
}

Status call(Frame& frame) {
    Cursor at = cursor_at(frame);
    Object** window = at.call_registers();
    const Instruction* ip = at.ip;
    if (!vm::holds_method(window[0])) vm::clear(window[0]);
    if (ip->opcode == Opcode::CallKeywords) return vm::call(frame);
    if (window[0] != nullptr) {
        if (window[0]->kind != Kind::NativeMethod) return vm::call(frame);
        const Native& native = *static_cast<NativeMethod*>(window[0])->native;
        return finish_native_call(frame, at, native.function(native, window[1], at.arguments(window)));
    }
    if (auto* function = static_cast<NativeFunction*>(window[1]); function->kind == Kind::NativeFunction)
        return finish_native_call(frame, at,
                                  function->native->function(*function->native, function->self, at.arguments(window)));
    if (vm::is_native_class(window[1]))
        return finish_native_call(frame, at, machine().call_of_plain_class(window[1], at.arguments(window)));
    return vm::call(frame);
}

[[gnu::flatten]] std::uintptr_t call_native(Frame* frame, const Native* native, Object* self) noexcept {
    return run_work(frame, [=](Frame& own) {
        const Cursor at = cursor_at(own);
        Object** window = at.call_registers();
        const Arguments arguments = at.arguments(window);
        return finish_native_call(own, at,
                                  native != nullptr
                                      ? native->function(*native, self != nullptr ? self : window[1], arguments)
                                      : at.machine.call_of_plain_class(self, arguments));
    });
}

Status load_attribute(Frame& frame) {
    const Instruction* ip = frame.ip;
    Object* object = frame.b();
    if (ip->opcode == Opcode::LoadAttributeComputed && object->shape->version == ip->version)
        return frame.produce(bind_descriptor(ip->object, object, object->type()));
    if (Object* value = ip->opcode != Opcode::LoadAttribute && !ip->has(for_call)
                            ? find_value(object, frame.name(), nullptr)
                            : nullptr)
        return frame.produce(value);
    return vm::load_attribute(frame);
}

Status get_item(Frame& frame) {
    Object* container = frame.b();
    if (frame.ip->opcode != Opcode::GetItemBySlot || container->shape->version != frame.ip->version)
        return vm::get_item(frame);
    frame.settle_operands();
    return frame.produce(container->type()->slots.get_item(container, frame.c()));
}

Status set_item(Frame& frame) {
    Object* container = frame.a();
    if (frame.ip->opcode != Opcode::SetItemBySlot || container->shape->version != frame.ip->version)
        return vm::set_item(frame);
    frame.settle_operands();
    return frame.proceed(container->type()->slots.set_item(container, frame.c(), frame.b()));
}

Status test_truth(Frame& frame) { return conclude(frame, vm::test_truth(frame), frame.ip->opcode != Opcode::Not); }

Status test_membership(Frame& frame) {
    return conclude(frame, vm::holds_item(frame.c(), frame.b()), frame.ip->opcode != Opcode::Contains);
}

Status get_iterator(Frame& frame) { return frame.produce(iterate(frame.b())); }

Status for_next(Frame& frame) {
    Object* iterator = frame.b();
    if (auto* generator = static_cast<Generator*>(iterator); iterator->kind == Kind::Generator) {
        if (generator->state > Generator::State::Suspended || frame.deeper == nullptr) return vm::for_next(frame);
        machine().push_generator(*frame.deeper, generator, OnReturn::ForNext, Resumption::Send, none());
        return success;
    }
    const auto advance = iterator->type()->slots.next;
    if (advance == nullptr) return vm::for_next(frame);
    Ref<> item = advance(iterator);
    if (!item) return end_loop(frame);
    frame.registers[frame.ip->c] = std::move(item);
    frame.take_jump();
    return success;
}

// It jumps past the unpacking that the loop starts with, unless the items turn out not to be pairs.
std::uintptr_t next_pair(Frame* frame) noexcept {
    const Instruction* start = frame->ip + frame->ip->a;
    const std::uintptr_t outcome = run<take_pair>(frame);
    return outcome == jumped && frame->ip == start ? transfer() : outcome;
}

std::uintptr_t yield(Frame* frame) noexcept {
    if (frame->on_return == OnReturn::ForNext) return run<yield_to_loop>(frame);
    return std::bit_cast<std::uintptr_t>(tier().stubs.return_slowly);
}

Destination return_to_caller(Frame* frame) noexcept {
    try {
        if (frame->is_generator()) return leave_generator(*frame);
        Ref<> result = end_call(*frame);
        machine().frame = frame->caller;
        if (frame->on_return == OnReturn::ToNative) return frame->registers[-1] = nullptr, hand_over(result.release());
        if (frame->is_marked(vm::to_compiled) && !machine().is_traced())
            return {std::bit_cast<std::uintptr_t>(frame->return_address), result.release()};
        return {accept_result(*frame->caller, std::move(result)) ? transfer() : leave_raising()};
    } catch (...) {
        return {leave_throwing()};
    }
}

// If no frame of this run has a handler, that is for the dispatch loop to find.
Destination catch_or_leave() noexcept {
    vm::Machine& self = machine();
    const Frame* frame = self.frame;
    const auto catches = [&] { return compiler::bytecode_of(frame->code).handler_of(frame->ip) != nullptr; };
    while (!catches() && frame->on_return != OnReturn::ToNative) frame = frame->caller;
    if (tier().thrown || self.is_traced() || !catches()) return {std::bit_cast<std::uintptr_t>(tier().stubs.give_up)};
    try {
        self.unwind();
    } catch (...) {
        return {leave_throwing()};
    }
    return {transfer()};
}

void begin_interpreting(Frame* frame) noexcept {
    const Code* code = frame->code;
    frame->clear(static_cast<std::int32_t>(code->parameter_count()), code->local_count - code->parameter_count());
    frame->ip = static_cast<Instruction*>(code->entry);
    compiler::bytecode_of(code).tier.heat += steps_for_a_call;
}

template std::uintptr_t run<call>(Frame*) noexcept;
template std::uintptr_t run<binary>(Frame*) noexcept;
template std::uintptr_t run<get_item>(Frame*) noexcept;
template std::uintptr_t run<for_next>(Frame*) noexcept;

}  // namespace longhand::jit::helpers
