// Blocks, and which method translates each instruction.
#include "runtime/jit/builder.hpp"

#include "objects/range/range.hpp"
#include "runtime/compiler/disassembly.hpp"
#include "runtime/vm/instructions.hpp"

namespace longhand::jit {

using compiler::bytecode_of;
using compiler::general_form;
using helpers::run;

namespace {

constexpr int most_translations = 20'000, translations_per_poll = 256;
constexpr int most_restarts = 32;
constexpr std::size_t usual_node_count = 48;

bool has_special_forms(Opcode general) {
    using enum Opcode;
    constexpr Opcode adaptive[] = {LoadGlobal,     LoadName, StoreGlobal, StoreName, LoadAttribute,
                                   StoreAttribute, GetItem,  SetItem,     Binary,    ForNext,
                                   JumpIfCompare,  Call,     CallKeywords};
    return std::ranges::count(adaptive, general) != 0;
}

}  // namespace

Graph build_graph(Function* function, History& history, LiveShapes& shapes, BuildOptions options) {
    const Code* code = function->code;
    if (code->register_count >= Flow::most_registers || bytecode_of(code).size() > Flow::most_instructions)
        throw Refusal{"it is too long"};
    for (int restarts = 0; restarts < most_restarts; ++restarts) {
        try {
            return Builder(function, history, shapes, options).build();
        } catch (const Builder::StartAgain&) {
            // It will not try that again.
        }
    }
    throw Refusal{"it makes too many calls"};
}

Builder::Builder(Function* function, History& history, LiveShapes& shapes, BuildOptions options)
    : history_(history), shapes_(shapes), options_(options) {
    graph_.levels.push_back({.serial = serial_of(function->code), .code = function->code, .function = function});
    graph_.levels[0].flow = &flows_.try_emplace(level().serial, function->code).first->second;
}

Graph Builder::build() {
    const compiler::Bytecode& bytecode = bytecode_of(code());
    State state = {std::vector<Slot>(code()->register_count)};
    for (std::uint32_t number = 0; number < code()->local_count; ++number) {
        const bool is_given = number < (code()->has(has_fast_locals) ? code()->parameter_count() : 1);
        state.slots[number] = {.form = is_given ? Form::owned : Form::unbound, .facts = {.is_present = is_given}};
    }
    block_at({0, 0, 0, Place::Door::from_call}, state);
    for (std::int32_t index = 0; index < bytecode.size(); ++index) {
        if (flow().points[index].goes_round && flow().points[index].is_reached) entry_at(index);
    }
    for (const compiler::Handler& handler : bytecode.handlers) {
        if (flow().points[handler.target].is_reached && bytecode.instructions[handler.target].has(has_run))
            entry_at(handler.target);
    }
    for (int count = 0; !outdated_.empty(); ++count) {
        if (count == most_translations) throw Refusal{"it has too many paths"};
        if (count % translations_per_poll == translations_per_poll - 1) context().poll();
        translate_block(outdated_.extract(outdated_.begin()).value().second);
    }
    return std::move(graph_);
}

void Builder::move_to(std::int32_t level, std::int32_t index) { std::tie(level_, index_) = std::tuple(level, index); }

void Builder::translate_block(std::int32_t number) {
    const Place place = starts_[number].place;
    block_ = number;
    block().nodes.clear();
    block().nodes.reserve(usual_node_count);
    block().exits.clear();
    block().lists.clear();
    block().takes_calls = place.door == Place::Door::from_call;
    if (place.door == Place::Door::from_interpreter || (block().takes_calls && !root_flow().points[0].is_target))
        block().entry_index = place.index;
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
    if (place.door == Place::Door::from_return) resume_after_call(place);
    if (const int given = code()->has(has_fast_locals) ? static_cast<int>(code()->parameter_count()) : 1;
        place.door == Place::Door::from_call)
        sweep(given, static_cast<int>(code()->register_count) - given);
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
        std::int32_t rank = place.index;
        for (const Level* own = &graph_.levels[place.level]; own->parent >= 0; own = &graph_.levels[own->parent])
            rank = own->call_index;
        // A way into a running loop waits to see what the loop knows.
        if (place.door == Place::Door::from_interpreter && root_flow().points[place.index].goes_round)
            rank += Flow::most_instructions;
        starts_.push_back({place, state, rank});
        graph_.blocks.emplace_back();
        outdate(entry->second);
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
    for (std::size_t number = 0; number < state.slots.size(); ++number) {
        if (point.in_use[number]) state.slots[number].form = Form::owned;
    }
    return block_at(place, state);
}

// What refers to nothing can free nothing else, and has no finalizer.
void Builder::finish(std::int32_t index, std::int32_t steps_owed) {
    if (spare_slot_ >= 0) vacate(std::exchange(spare_slot_, -1));
    const std::int32_t own_index = std::exchange(index_, index);
    std::erase_if(doomed_, [&](Value object) {
        const Kind kind = facts_[object].kind;
        const bool is_bare = kind == Kind::Float || kind == Kind::RangeIterator;
        if (!kinds::leaves.has(kind) && !is_bare && (!facts_[object].is_certain || kind != Kind::NativeMethod))
            return false;
        emit({.op = Op::Release,
              .inputs = {object, no_value, no_value, no_value},
              .width = is_bare ? Heap::size_class(kind == Kind::Float ? sizeof(Float) : sizeof(RangeIterator))
                               : std::uint8_t{0},
              .may_be_null = !facts_[object].is_present});
        return true;
    });
    if (!doomed_.empty()) secure_borrowed();
    while (!doomed_.empty()) {
        const Value object = doomed_.front();
        doomed_.erase(doomed_.begin());
        emit({.op = Op::Release,
              .inputs = {object, no_value, no_value, no_value},
              .width = 0,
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
    case Move:
        if (options_.frame != nullptr && level_ == 0 && b < static_cast<int>(code()->local_count) &&
            slot(b).form == Form::owned && facts_of(b).hint == nullptr)
            (slot(b).value != no_value ? facts_[slot(b).value] : slot(b).facts).hint = options_.frame->registers[b];
        return move(a, b, instruction.has(consumes_b));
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
    case MakeCell: return make_cell(instruction);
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
        if (failures() < 2 && (instruction.seen[0].bits & KindSet::scripted) == 0)
            return conclude(truth_of(b, instruction.seen[0]), instruction);
        return use_runtime(run<helpers::test_truth>, Course::stays,
                           general == Not ? no_operand : index_ + instruction.a);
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
    case GetSlice: return get_slice(instruction);
    case EnterHandler: return enter_handler(instruction);
    case LeaveHandler: return leave_handler(instruction);
    case JumpIfCaught: return jump_if_caught(instruction);
    case Raise: return raise_statement(instruction);
    case CallUnpacked: return use_runtime(run<vm::call_unpacked>, Course::may_call);
    case MakeGenerator: return open_frames(), emit(Op::ReturnSlowly), static_cast<void>(entry_at(index_ + 1));
    case YieldDelegated: return open_frames(), emit(Op::ReturnSlowly), static_cast<void>(entry_at(index_ - 1));
    case FinishGenerator: return open_frames(), static_cast<void>(emit(Op::ReturnSlowly));
    case Send: return use_runtime(run<vm::send>, Course::may_call, index_ + 2);
    default:
        const helpers::Runtime helper = helpers::runtime_for(general);
        return helper != nullptr ? use_runtime(helper) : use_interpreter();
    }
}

}  // namespace longhand::jit
