// Inlining. A short function's instructions are translated in the caller's place, on the slots where its registers
// would be:
//
//     def gap(a, b): return abs(a - b)         v2 = Subtract v0 v1      no frame, no counting, and no object for the
//     total += gap(x, y)                       v5 = Choose ...          difference or the result
//
// It gets a frame only if it exits, or for as long as it waits for the runtime or for a call of its own.
#include "runtime/compiler/disassembly.hpp"
#include "runtime/jit/builder.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::jit {

using compiler::bytecode_of;
using vm::OnReturn;

namespace {

// In instructions. With more, `./dev bench programs` gains nothing, and compiling takes longer.
constexpr std::int32_t longest_inlined = 70, most_inlined = 400;
constexpr std::int32_t cost_of_a_call = 12;  // Each needs the frames that inlining was to save.

// A first look, which saves most attempts that would fail.
bool is_worth_inlining(const Code* code) {
    const compiler::Bytecode& bytecode = bytecode_of(code);
    if (bytecode.size() > longest_inlined || !bytecode.handlers.empty() || code->has_many_homes ||
        bytecode.instructions[0].opcode == Opcode::MakeGenerator)
        return false;
    std::int32_t cost = bytecode.size();
    for (const Instruction& instruction : bytecode.instructions) {
        const Opcode opcode = instruction.opcode;
        const std::int32_t target = compiler::jump_target(code, instruction);
        if ((target != no_operand && target <= bytecode.index_of(&instruction)) || opcode == Opcode::MakeCell ||
            opcode == Opcode::CallUnpacked)
            return false;
        if (compiler::is_call(compiler::general_form(opcode)) && instruction.has(has_run)) cost += cost_of_a_call;
    }
    return cost <= longest_inlined + cost_of_a_call;
}

}  // namespace

bool writes_first_register(const Code* code) {
    return std::ranges::any_of(bytecode_of(code).instructions, [&](const Instruction& instruction) {
        Flow::Registers written;
        if (compiler::jump_target(code, instruction) == no_operand)
            note_written(compiler::as_compiled(instruction), written);
        const Opcode general = compiler::general_form(instruction.opcode);
        return (written[0] && general != Opcode::Return) || (general == Opcode::Clear && instruction.a == 0) ||
               (general == Opcode::ForNext && instruction.c == 0);
    });
}

// A generator's registers are not on the stack, so there is no room above them for a callee's.
bool Builder::can_inline(Function* function, int window) const {
    const Code* callee = function->code;
    if (failures() != 0 || level().depth == vm::most_inlined_frames || is_in_generator() ||
        history_.not_inlined.contains(serial_of(callee)) || window + callee->register_count >= Flow::most_registers)
        return false;
    // One level of recursion saves the calls that end at once. More only makes the code longer.
    int copies = 0;
    for (std::int32_t outer = level_; outer >= 0; outer = graph_.levels[outer].parent)
        copies += graph_.levels[outer].code == callee ? 1 : 0;
    if (copies > 1) return false;
    const auto is_this_call = [&](const Level& known) {
        return known.parent == level_ && known.call_index == index_ && known.code == callee;
    };
    return std::ranges::any_of(graph_.levels, is_this_call) ||
           (inlined_size_ + bytecode_of(callee).size() <= most_inlined && is_worth_inlining(callee));
}

void Builder::enter_inline(Function* function, int window, OnReturn on_return) {
    Code* callee = function->code;
    const Level wanted = {level_, index_, window + 1, level().depth + 1, on_return, serial_of(callee),
                          callee, false,  function};
    const auto known = std::ranges::find_if(graph_.levels, [&](const Level& each) {
        return std::tie(each.parent, each.call_index, each.base, each.code, each.on_return) ==
               std::tie(wanted.parent, wanted.call_index, wanted.base, wanted.code, wanted.on_return);
    });
    const auto number = static_cast<std::int32_t>(known - graph_.levels.begin());
    if (known == graph_.levels.end()) {
        graph_.levels.push_back(wanted);
        graph_.levels.back().flow = &flows_.try_emplace(wanted.serial, callee).first->second;
        inlined_size_ += bytecode_of(callee).size();
    }
    // A method is kept alive by its first argument, through the class.
    if (slot(window).form == Form::borrowed && slot(window).lender == always_alive && writes_first_register(callee))
        slot(window).lender = on_the_heap;
    move_to(number, 0);
    for (int index = static_cast<int>(callee->parameter_count()); index < static_cast<int>(callee->register_count);
         ++index) {
        const bool is_variable = index < static_cast<int>(callee->local_count);
        slot(slot_of(index)) = {is_variable ? Form::unbound : Form::dead, slot(slot_of(index)).is_empty};
    }
    finish(0);
}

// The interpreter's table of plans has the methods of this name that sites with many shapes have met.
void Builder::inline_likely_methods(const Instruction& instruction, Value callee, int window, int count) {
    constexpr std::size_t most_rivals = 3;
    const Instruction* load_method = &instruction;
    const Instruction* const first = bytecode_of(code()).instructions.data();
    while (load_method != first && !(load_method->has(for_call) && load_method->a == instruction.b + 1)) --load_method;
    if (!load_method->has(for_call) || !options_.may_assume || is_in_generator()) return;
    std::vector<Function*> methods;
    for (const vm::AttributePlan& plan : vm::machine().load_plans.all()) {
        if (plan.key != code()->constants->at(load_method->c) || plan.opcode != Opcode::LoadMethod ||
            shapes_.find(plan.version) == nullptr)
            continue;
        if (auto* method = as<Function>(std::bit_cast<Object*>(plan.cache));
            method != nullptr && std::ranges::count(methods, method) == 0)
            methods.push_back(method);
    }
    if (methods.size() > most_rivals) return;
    // The table's order depends on the hash of the name, and must not decide what is inlined.
    std::ranges::sort(methods, {}, [](const Function* method) { return method->code->first_line; });
    for (Function* method : methods) {
        if (method->code->simple_arity != static_cast<std::uint32_t>(count) || !can_inline(method, window) ||
            bytecode_of(method->code).size() > longest_inlined / 2)
            continue;
        side_path({Condition::equal, callee, address(method)}, [&] {
            facts_[callee] = facts_[object_constant(method)];
            guard_code(callee, method);
            guard_room_for(address(method->code), window);
            count_call();
            enter_inline(method, window, OnReturn::Store);
            graph_.levels[level_].has_rivals = true;
        });
    }
}

void Builder::refuse_to_inline() {
    history_.not_inlined.insert(level().serial);
    throw StartAgain();
}

void Builder::return_inline(int result) {
    const Level callee = level();
    const Instruction& call = bytecode_of(graph_.levels[callee.parent].code).instructions[callee.call_index];
    const bool jumps = compiler::general_form(call.opcode) == Opcode::JumpIfCompare;
    if (callee.on_return == OnReturn::Construct) {
        guard_kind(object_in(result), Kind::None);
        result = callee.base;
    } else if (jumps) {
        guard_kind(object_in(result), Kind::Bool);
    } else if (callee.on_return == OnReturn::Operation &&
               (kind_in(result) == unknown || kind_in(result) == Kind::Other)) {
        guard(Condition::unequal, object_in(result), address(not_implemented()));
    }
    const Comparison truth = jumps ? truth_of(result) : Comparison{};
    // The function goes last, as in the interpreter.
    empty_frame(callee.base, callee.base + static_cast<int>(code()->register_count) + 1, result);
    vacate(callee.base - 1);
    spare_slot_ = -1;
    state_.filled_frames = std::min(state_.filled_frames, callee.depth - 1);
    move_to(callee.parent, callee.call_index);
    if (callee.on_return == OnReturn::Operation && !jumps) consume(call);
    if (jumps || call.has(discards) || callee.on_return == OnReturn::Discard) {
        vacate(result);
    } else {
        move(slot_of(call.a), result, true);
    }
    if (jumps) return conclude(truth, call);
    finish(index_ + 1);
    // Several returns go on from here together.
    const compiler::Bytecode& body = bytecode_of(callee.code);
    if (std::ranges::count_if(body.instructions,
                              [&](const Instruction& each) {
                                  return each.opcode == Opcode::Return &&
                                         callee.flow->points[body.index_of(&each)].is_reached;
                              }) > 1 ||
        callee.has_rivals)
        go_to(index_);
}

}  // namespace longhand::jit
