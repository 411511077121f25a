// Raising and catching. A real exception finds its handler in helpers::catch_or_leave().
//
// One that nothing could ever see is not made at all:
//
//     try: total += prices[item]           v7 = CallQuietly find_key ...
//     except KeyError: missing += 1        If v7 == 0
//                                            v9 = Add v2 1
//                                            Goto ...
//
// That needs a handler which only computes and assigns. Until it has ended nothing has changed but the abstract frame,
// so any exit in it goes back to the instruction that raised, and the interpreter does all of it the long way.
#include "objects/exceptions/exception.hpp"
#include "runtime/jit/builder.hpp"
#include "runtime/vm/instructions.hpp"

namespace longhand::jit {

using compiler::general_form;

namespace {

// Whether making one, with any arguments, and dropping it would run no Python code.
bool is_plain_exception_class(const Type* type) {
    const Slots& usual = ExceptionObject::spec.slots;
    return type->kind == Kind::Type && type->slots.create == usual.create &&
           type->slots.initialize == usual.initialize && !type->has(finalizable);
}

bool only_assigns(const Instruction& instruction) {
    const Opcode opcode = instruction.opcode;
    return opcode == Opcode::Move || opcode == Opcode::LoadConstant ||
           (general_form(opcode) == Opcode::Binary && opcode != Opcode::Binary && opcode != Opcode::BinaryComplex &&
            opcode != Opcode::BinaryLong && opcode != Opcode::BinaryMethod);
}

}  // namespace

// It follows the `except` clauses, whose classes must be constants, as the interpreter would.
std::optional<Builder::Skip> Builder::plan_skip(Type* type) {
    std::int32_t index = index_;
    for (const Level* own = &level(); own->parent >= 0; own = &graph_.levels[own->parent]) index = own->call_index;
    const Function* root = graph_.levels[0].function;
    const compiler::Bytecode& bytecode = compiler::bytecode_of(root->code);
    const compiler::Handler* handler = bytecode.handler_of(&bytecode.instructions[index]);
    if (handler == nullptr || !options_.may_assume || root->code->has_many_homes || root->globals->kind != Kind::Dict ||
        failures() >= 2 || !is_plain_exception_class(type) || history_.not_skipped.contains({level().serial, index_}))
        return std::nullopt;
    const Instruction* next = &bytecode.instructions[handler->target];
    if (!next->has(has_run) || next++->opcode != Opcode::EnterHandler) return std::nullopt;
    Skip skip = {type, 0, 0, {}};
    for (bool is_caught = false; !is_caught && general_form(next->opcode) == Opcode::LoadGlobal;) {
        for (; general_form(next->opcode) == Opcode::LoadGlobal; ++next) {
            Str* key = as<Str>(root->code->constants->at(next->c));
            Dict* home = root->globals->find_name_entry(key) != nullptr ? root->globals : root->builtins;
            Dict::Entry* entry = home->find_name_entry(key);
            if (entry == nullptr || entry->key != key || (key->flags & rebound) != 0 ||
                !is_exception_class(entry->value))
                return std::nullopt;
            is_caught |= is_subtype(type, as<Type>(entry->value));
            skip.classes.emplace_back(home, entry);
        }
        if (next->opcode == Opcode::BuildTuple) ++next;
        if (next->opcode != Opcode::JumpIfCaught || !next->has(negated)) return std::nullopt;
        next += is_caught ? 1 : next->a;
        skip.steps += is_caught ? 0 : 1;
    }
    skip.body = bytecode.index_of(next);
    for (; only_assigns(*next); ++next) {
        if (next->b == handler->exception) return std::nullopt;
    }
    if (next->opcode != Opcode::LeaveHandler || next->a != handler->exception) return std::nullopt;
    for (int number = handler->exception; number < std::ssize(state_.slots); ++number) {
        if (slot(number).form == Form::owned) return std::nullopt;
    }
    return skip;
}

void Builder::skip_exception(const Skip& skip) {
    const History::Site site = {level().serial, index_};
    const Function* root = graph_.levels[0].function;
    assume(root->code);
    for (const auto& [home, entry] : skip.classes)
        assume_binding(home, entry, home != root->globals ? root->globals.get() : nullptr);
    if (skip.type->has(defined_in_python)) guard_class(address(skip.type), skip.type->root_shape.version);
    for (std::int32_t step = 1; step <= skip.steps; ++step)
        emit({.op = Op::Step, .exit = exit(Exit::Reason::routine, -step)});
    pinned_exit_ = block().exits[exit(Exit::Reason::wrong_guess, -skip.steps)];
    const std::size_t first_node = block().nodes.size();
    const Instruction* leaving = &compiler::bytecode_of(root->code).instructions[skip.body];
    while (only_assigns(*leaving)) ++leaving;
    const Value cell = abandon_tuple();
    for (int number = leaving->a; number < std::ssize(state_.slots); ++number) vacate(number);
    std::tie(spare_slot_, state_.filled_frames) = std::tuple(-1, 0);
    for (move_to(0, skip.body); &current() != leaving && !has_ended_ && doomed_.empty();) {
        const std::int32_t index = index_;
        translate(current());
        if (index_ == index && !has_ended_ && doomed_.empty()) finish(index + 1);
    }
    // The only helpers that arithmetic calls are for powers.
    const auto changes_something = [](const Node& node) {
        return effect_of(node.op) != Effect::none && node.op != Op::Guard && node.op != Op::CallQuietly;
    };
    pinned_exit_.reset();
    if (!doomed_.empty() || std::ranges::any_of(std::span(block().nodes).subspan(first_node), changes_something)) {
        history_.not_skipped.insert(site);
        throw StartAgain();
    }
    free_cell(cell);
    finish(index_ + 1);
    go_to(index_);
}

void Builder::raise_statement(const Instruction& instruction) {
    const Facts raised = facts_of(slot_of(instruction.b));
    const bool is_class = raised.is_certain && instruction.c == no_operand && is_exception_class(raised.hint);
    const std::optional<Skip> skip = is_class ? plan_skip(as<Type>(raised.hint)) : std::nullopt;
    skip ? skip_exception(*skip) : use_runtime(helpers::run<vm::raise_statement>);
}

// For the call in `raise Class(...)`.
bool Builder::raise_new_exception(const Instruction& instruction) {
    const Instruction& next = (&instruction)[1];
    const Facts callee = facts_of(slot_of(instruction.b + 1));
    if (general_form(instruction.opcode) != Opcode::Call || next.opcode != Opcode::Raise || next.b != instruction.a ||
        next.c != no_operand || !callee.is_certain || !is_exception_class(callee.hint))
        return false;
    const std::optional<Skip> skip = plan_skip(as<Type>(callee.hint));
    if (skip) skip_exception(*skip);
    return skip.has_value();
}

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
