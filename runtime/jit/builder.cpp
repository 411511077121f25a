// Blocks, the edges between them, and which method translates each instruction.
#include "runtime/jit/builder.hpp"

#include "runtime/compiler/disassembly.hpp"
#include "runtime/vm/instructions.hpp"

namespace longhand::jit {

using compiler::bytecode_of;
using compiler::general_form;
using helpers::run;

namespace {

constexpr std::int32_t steady_round = 2;
constexpr int most_translations = 20'000;
constexpr int most_restarts = 32;

bool is_number(Form form) { return form == Form::word || form == Form::real; }

bool has_special_forms(Opcode general) {
    using enum Opcode;
    constexpr Opcode adaptive[] = {LoadGlobal,     LoadName, StoreGlobal, StoreName, LoadAttribute,
                                   StoreAttribute, GetItem,  SetItem,     Binary,    ForNext,
                                   JumpIfCompare,  Call,     CallKeywords};
    return std::ranges::count(adaptive, general) != 0;
}

}  // namespace

Graph build_graph(Function* function, History& history, BuildOptions options) {
    const Code* code = function->code;
    if (code->register_count >= Flow::most_registers || bytecode_of(code).size() > Flow::most_instructions)
        throw Refusal{"it is too long"};
    LiveShapes shapes;
    for (int restarts = 0; restarts < most_restarts; ++restarts) {
        try {
            return Builder(function, history, shapes, options).build();
        } catch (const Builder::NeedsFrame& callee) {
            history.not_inlined.insert(callee.serial);
        }
    }
    throw Refusal{"it makes too many calls"};
}

Builder::Builder(Function* function, History& history, LiveShapes& shapes, BuildOptions options)
    : history_(history), shapes_(shapes), options_(options) {
    graph_.levels.push_back({.serial = serial_of(function->code), .function = function});
    graph_.links.emplace_back();
    flows_.try_emplace(level().serial, function->code);
}

Graph Builder::build() {
    const compiler::Bytecode& bytecode = bytecode_of(code());
    entry_at(0);
    for (std::int32_t index = 1; index < bytecode.size(); ++index) {
        if (flow().points[index].starts_loop && flow().points[index].is_reached) entry_at(index);
    }
    for (const compiler::Handler& handler : bytecode.handlers) {
        if (flow().points[handler.target].is_reached) entry_at(handler.target);
    }
    for (int count = 0; !outdated_.empty(); ++count) {
        if (count == most_translations) throw Refusal{"it has too many paths"};
        translate_block(outdated_.extract(outdated_.begin()).value());
    }
    return std::move(graph_);
}

void Builder::move_to(std::int32_t level, std::int32_t index) { std::tie(level_, index_) = std::tuple(level, index); }

void Builder::translate_block(std::int32_t number) {
    const Place place = starts_[number].place;
    block_ = number;
    block() = {.entry_index = place.door == Place::Door::from_interpreter ? place.index : -1};
    move_to(place.level, place.index);
    round_ = place.round;
    has_ended_ = false;
    state_ = starts_[number].state;
    facts_.clear();
    for (Slot& each : state_.slots) {
        if (each.twin >= 0) {
            each.value = state_.slots[each.twin].value;
        } else if (!each.constant && (is_number(each.form) || (each.form == Form::borrowed && each.lender < 0))) {
            each.value = emit({.op = Op::Parameter, .is_real = each.form == Form::real});
        }
    }
    if (place.door == Place::Door::from_return) emit(Op::Result);
    for (Slot& each : state_.slots) {
        if (each.constant)
            each.value = emit({.op = Op::Constant, .number = *each.constant, .is_real = each.form == Form::real});
        if (each.form == Form::borrowed && each.value != no_value) facts_[each.value] = each.facts;
        each = {each.form, each.is_empty, each.lender, each.value, each.facts};
    }
    registers_ = emit(Op::Registers);
    frame_ = emit(Op::Frame);
    if (place.door == Place::Door::from_return) return resume_after_call();
    // Only the block inside may take in what other paths bring.
    for (bool is_first = place.door == Place::Door::inside; !has_ended_; is_first = false) {
        if (!is_first && flow().points[index_].is_target) return go_to(index_);
        const std::int32_t level = level_;
        const std::int32_t index = index_;
        translate(bytecode_of(code()).instructions[index]);
        if (!has_ended_ && level == level_ && index == index_) finish(index + 1);
    }
}

std::int32_t Builder::block_at(const Place& place, const State& state) {
    const auto [entry, is_new] = numbers_.try_emplace(place, starts_.size());
    if (is_new) {
        starts_.push_back({place, state});
        graph_.blocks.emplace_back();
        outdated_.insert(entry->second);
    }
    return entry->second;
}

// Nothing is known there but which registers are in use.
std::int32_t Builder::entry_at(std::int32_t index) {
    const Flow::Point& point = flow().points[index];
    const std::int32_t round = point.small_loop == Flow::no_loop ? 0 : index <= point.small_loop + 1 ? 1 : steady_round;
    const Place place = {0, index, round, Place::Door::from_interpreter};
    if (const auto known = numbers_.find(place); known != numbers_.end()) return known->second;
    State state = {std::vector<Slot>(code()->register_count)};
    const std::size_t given = code()->has(has_fast_locals) ? code()->parameter_count() : 1;
    for (std::size_t number = 0; number < state.slots.size(); ++number) {
        if (point.in_use[number])
            state.slots[number].form = index == 0 && number >= given ? Form::unbound : Form::owned;
    }
    return block_at(place, state);
}

// The state with no mention of this block's values.
Builder::State Builder::exported(std::int32_t index) const {
    State result = state_;
    result.slots.resize(std::max<std::size_t>(level().base + code()->register_count, 0));
    for (const Level* outer = &level(); outer->parent >= 0;) {
        outer = &graph_.levels[outer->parent];
        result.slots.resize(
            std::max<std::size_t>(result.slots.size(), outer->base + outer->function->code->register_count));
    }
    for (int number = 0; number < std::ssize(result.slots); ++number) {
        Slot& each = result.slots[number];
        const int own = number - level().base;
        const bool is_unused =
            own >= 0 && (own >= static_cast<int>(code()->register_count) || !flow().points[index].in_use[own]);
        if (each.form == Form::dead || (each.form == Form::unbound && is_unused)) {
            each = {.is_empty = each.is_empty};
            continue;
        }
        each.facts = facts_of(number);
        each.facts.number = no_value;
        if (each.form != Form::owned && each.value != no_value) each.constant = constant_in(each.value);
        for (int other = 0; is_number(each.form) && !each.constant && other < number && each.twin < 0; ++other) {
            if (is_number(state_.slots[other].form) && state_.slots[other].value == each.value) each.twin = other;
        }
        each.value = no_value;
    }
    return result;
}

// A number that one path has unboxed stays so if the others may well bring the same kind: they will have a guard.
bool Builder::merge(State& into, const State& incoming, bool may_guess) const {
    const State before = into;
    for (std::size_t number = 0; number < into.slots.size(); ++number) {
        Slot& ours = into.slots[number];
        const Slot& theirs = incoming.slots[number];
        const auto agreed = [](auto& mine, const auto& other, auto otherwise) {
            mine = mine == other ? mine : otherwise;
        };
        const auto could_be = [&](const Slot& side, Kind kind) {
            const bool is_object = side.form == Form::owned || side.form == Form::borrowed;
            return side.facts.kind == kind || (may_guess && is_object && side.facts.kind == unknown);
        };
        const Slot& unboxed = is_number(ours.form) ? ours : theirs;
        if (const Kind kind = unboxed.facts.kind; is_number(unboxed.form) && !ours.is_mixed) {
            if (could_be(ours, kind) && could_be(theirs, kind)) {
                const bool is_same_form = ours.form == theirs.form;
                ours = {.form = unboxed.form,
                        .is_empty = ours.is_empty && theirs.is_empty,
                        .facts = {kind, true},
                        .constant = is_same_form && ours.constant == theirs.constant ? ours.constant : std::nullopt,
                        .twin = ours.twin == theirs.twin ? ours.twin : -1};
                continue;
            }
            ours.is_mixed = true;
        }
        if (ours.form == Form::borrowed && ours.lender < 0 && theirs.lender == on_the_heap) ours.lender = on_the_heap;
        const bool has_other_lender =
            ours.form == Form::borrowed && ours.lender != theirs.lender && (ours.lender >= 0 || theirs.lender >= 0);
        if (ours.form != theirs.form || has_other_lender || is_number(ours.form)) {
            ours = {.form = Form::owned, .facts = ours.facts, .is_mixed = ours.is_mixed};
        }
        ours.is_empty &= theirs.is_empty;
        ours.facts.is_present &= theirs.facts.is_present;
        agreed(ours.constant, theirs.constant, std::optional<std::int64_t>());
        agreed(ours.facts.kind, theirs.facts.kind, unknown);
        agreed(ours.facts.shape, theirs.facts.shape, std::uint64_t{0});
        agreed(ours.facts.hint, theirs.facts.hint, static_cast<Object*>(nullptr));
    }
    for (Slot& each : into.slots) {
        if (each.form == Form::borrowed && each.lender >= 0 && into.slots[each.lender].form != Form::owned)
            each = {.form = Form::owned, .facts = each.facts, .is_mixed = each.is_mixed};
        if (each.twin >= 0 && (into.slots[each.twin].form != each.form || into.slots[each.twin].constant))
            each.twin = -1;
    }
    into.linked_levels &= incoming.linked_levels;
    into.checked_slots = std::min(into.checked_slots, incoming.checked_slots);
    into.checked_depth = std::min(into.checked_depth, incoming.checked_depth);
    return into != before;
}

void Builder::go_to(std::int32_t index, bool is_backward) {
    if (level_ == 0) {
        const std::int32_t loop = flow().points[index].small_loop;
        const bool stays = loop != Flow::no_loop && loop == flow().points[index_].small_loop;
        round_ = stays ? std::min(round_ + (is_backward ? 1 : 0), steady_round) : 0;
    }
    index_ = index;
    const State incoming = exported(index);
    const std::int32_t target = block_at({level_, index, round_}, incoming);
    Start& start = starts_[target];
    if (merge(start.state, incoming, !history_.wrong_merges.contains({level().serial, index}))) {
        outdated_.insert(target);
        outdated_.insert(start.predecessors.begin(), start.predecessors.end());
    }
    start.predecessors.insert(block_);
    const std::vector<Slot>& wanted = start.state.slots;
    std::vector<Value> arguments;
    for (int number = 0; number < std::ssize(wanted); ++number) {
        const Slot& each = wanted[number];
        if (each.constant || each.twin >= 0) continue;
        if (each.form == Form::word) arguments.push_back(word_in(number, Exit::Reason::wrong_merge));
        if (each.form == Form::real) arguments.push_back(real_in(number, Exit::Reason::wrong_merge));
        if (each.form == Form::borrowed && each.lender < 0) arguments.push_back(object_in(number));
    }
    for (int number = 0; number < std::ssize(wanted); ++number) {
        if (wanted[number].form == Form::owned) write_back(number);
    }
    block().lists.push_back(std::move(arguments));
    emit({.op = Op::Goto, .number = target, .list = static_cast<std::int32_t>(block().lists.size() - 1)});
}

void Builder::finish(std::int32_t index, std::int32_t steps_owed) {
    if (spare_slot_ >= 0) vacate(std::exchange(spare_slot_, -1));
    const std::int32_t own_index = std::exchange(index_, index);
    if (!doomed_.empty()) secure_borrowed();
    while (!doomed_.empty()) {
        const Value object = doomed_.front();
        doomed_.erase(doomed_.begin());
        emit({.op = Op::Release,
              .inputs = {object, no_value, no_value, no_value},
              .may_be_null = !facts_[object].is_present,
              .exit = exit(Exit::Reason::routine, steps_owed)});
    }
    if (level_ == 0 && flow().points[index].small_loop != flow().points[own_index].small_loop) round_ = 0;
}

void Builder::jump(std::int32_t target) {
    const bool is_backward = target <= index_;
    finish(target, 1);
    emit({.op = Op::Step, .exit = exit(Exit::Reason::step)});
    go_to(target, is_backward);
}

// The likelier way is the main path, and a loop is likely to go round again.
void Builder::branch(Comparison comparison, const Instruction& instruction) {
    const std::int32_t target = index_ + instruction.a;
    consume(instruction);
    if (const auto left = constant_in(comparison.left), right = constant_in(comparison.right);
        left && right && comparison.condition <= Condition::unequal && !block().nodes[comparison.left].is_real) {
        return (*left == *right) == (comparison.condition == Condition::equal) ? jump(target) : finish(index_ + 1);
    }
    if (target > index_) {
        side_path(comparison, [&] { jump(target); });
        return finish(index_ + 1);
    }
    side_path({opposite(comparison.condition), comparison.left, comparison.right}, [&] {
        finish(index_ + 1);
        go_to(index_);
    });
    jump(target);
}

void Builder::use_runtime(helpers::Runtime helper, std::int32_t target) {
    flush();
    const Value has_jumped = emit({.op = Op::CallRuntime, .number = std::bit_cast<std::int64_t>(helper)});
    if (target != no_operand) {
        side_path({Condition::unequal, has_jumped, constant(0)},
                  [&] { emit({.op = Op::Goto, .number = entry_at(target)}); });
    }
    // An instruction that always raises may be the last.
    if (index_ + 1 == std::ssize(flow().points) || !flow().points[index_ + 1].is_reached)
        return static_cast<void>(emit(Op::Interpret));
    emit({.op = Op::Goto, .number = entry_at(index_ + 1)});
}

void Builder::use_interpreter() {
    flush();
    emit(Op::Interpret);
}

void Builder::translate(const Instruction& instruction) {
    const Opcode general = general_form(instruction.opcode);
    if (has_special_forms(general) && !instruction.has(has_run) && !options_.is_last_attempt)
        return static_cast<void>(emit({.op = Op::Exit, .exit = exit(Exit::Reason::never_run)}));
    if (options_.exits_at_random)
        guard(Condition::equal, call_quietly(helpers::toss_coin, {}), constant(0), Exit::Reason::routine);
    const int a = slot_of(instruction.a);
    const int b = slot_of(instruction.b);
    using enum Opcode;
    switch (general) {
    case Move: return move(a, b, instruction.has(consumes_b));
    case CopyPair: return move(a, b, false), move(a + 1, slot_of(instruction.c), false);
    case LoadConstant: return put_constant(a, instruction.object);
    case Clear:
        for (int number = a; number < a + instruction.b; ++number) {
            vacate(number);
            slot(number).form = Form::unbound;
        }
        return;
    case CheckBound:
        if (slot(a).form == Form::unbound)
            return static_cast<void>(emit({.op = Op::Exit, .exit = exit(Exit::Reason::routine)}));
        if (slot(a).form == Form::owned && !facts_of(a).is_present) guard_present(object_in(a));
        return;
    case LoadCell:
    case StoreCell:
    case LoadFree:
    case StoreFree:
    case LoadClosure: return access_cell(instruction);
    case LoadGlobal:
    case LoadName: return load_global(instruction);
    case StoreGlobal:
    case StoreName: return store_global(instruction);
    case LoadAttribute: return load_attribute(instruction);
    case LoadSuperMethod: return load_super_method(instruction);
    case StoreAttribute: return store_attribute(instruction);
    case GetItem: return get_item(instruction);
    case SetItem: return set_item(instruction);
    case Binary: return binary(instruction);
    case Opcode::Unary: return unary(instruction);
    case Opcode::Compare:
    case JumpIfCompare: return compare(instruction);
    case Is:
    case JumpIfIs: return conclude(identity_of(b, right_operand(instruction)), instruction);
    case JumpIfNone:
        put_constant(spare_slot_ = slot_of(static_cast<int>(code()->register_count)), none());
        return conclude(identity_of(b, spare_slot_), instruction);
    case Contains:
    case JumpIfContains: return contains(instruction);
    case Not:
    case JumpIfTrue:
        if (failures() == 0) return conclude(truth_of(b), instruction);
        return use_runtime(run<helpers::test_truth>, general == Not ? no_operand : index_ + instruction.a);
    case Jump: return jump(index_ + instruction.a);
    case GetIterator: return get_iterator(instruction);
    case ForNext: return for_next(instruction);
    case BuildTuple:
    case BuildList: return build_sequence(instruction);
    case ListAppend: return append(object_in(a), b, instruction.has(consumes_b));
    case Unpack:
    case UnpackPair: return unpack(instruction);
    case Call:
    case CallKeywords: return call(instruction);
    case Return: return return_statement(instruction);
    case Yield: return yield(instruction);
    case JumpIfCaught: return use_runtime(run<vm::jump_if_caught>, index_ + instruction.a);
    case MakeGenerator: return use_interpreter(), static_cast<void>(entry_at(index_ + 1));
    case Send: return use_interpreter(), static_cast<void>(entry_at(index_ + 2));
    default:
        const helpers::Runtime helper = helpers::runtime_for(general);
        return helper != nullptr ? use_runtime(helper) : use_interpreter();
    }
}

}  // namespace longhand::jit
