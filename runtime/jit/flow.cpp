#include "runtime/jit/flow.hpp"

#include <algorithm>
#include <bit>

#include "runtime/compiler/disassembly.hpp"

namespace longhand::jit {

using namespace compiler;
using Registers = Flow::Registers;

namespace {

constexpr std::int32_t longest_small_loop = 160;

void mark(Registers& set, std::int32_t first, std::int32_t count, bool is_in_use) {
    if (first < 0 || count <= 0 || first >= static_cast<std::int32_t>(Flow::most_registers)) return;
    if (count == 1) return static_cast<void>(set[first] = is_in_use);
    const Registers run = ~(Registers().set() << count) << first;
    is_in_use ? set |= run : set &= ~run;
}

}  // namespace

void note_emptied(const Instruction& instruction, Registers& set) {
    const auto [a, b, c] = std::tuple(instruction.a, instruction.b, instruction.c);
    mark(set, a, instruction.has(consumes_a) ? 1 : 0, false);
    mark(set, b, instruction.has(consumes_b) ? 1 : 0, false);
    mark(set, c, instruction.has(consumes_c) ? 1 : 0, false);
    using enum Opcode;
    switch (instruction.opcode) {
    case BuildTuple:
    case BuildList:
    case BuildSet:
    case BuildDict:
    case BuildSlice:
    case BuildString:
    case Intrinsic: return mark(set, b, c, false);
    case Call:
    case CallKeywords:
    case CallUnpacked: return mark(set, b, Flow::most_registers, false);
    case MakeFunction: return mark(set, b, std::popcount(instruction.operation), false);
    case GetSlice: return mark(set, c + 1, 1 + instruction.operation, false);
    case SetSlice: return mark(set, b + 1, 1, false);
    case Clear: return mark(set, a, b, false);
    case LeaveHandler: return mark(set, a, 2, false);
    default: return;
    }
}

void note_written(const Instruction& instruction, Registers& set) {
    const std::int32_t a = instruction.a;
    using enum Opcode;
    switch (instruction.opcode) {
    case Clear:
    case CheckBound:
    case StoreCell:
    case StoreFree:
    case StoreAttribute:
    case SetItem:
    case SetSlice:
    case ListAppend:
    case SetAdd:
    case LeaveHandler: return;
    case CopyPair:
    case EnterHandler: return mark(set, a, 2, true);
    case LoadContext: return mark(set, a, 1, true), mark(set, a + 2, 1, true);
    case Unpack: return mark(set, a, instruction.c, true);
    case UnpackPair: return mark(set, a, 1, true), mark(set, instruction.c, 1, true);
    default:
        if (instruction.has(for_call) || instruction.opcode == LoadSuperMethod) mark(set, a - 1, 1, true);
        if (a != no_operand && !instruction.has(discards)) mark(set, a, 1, true);
    }
}

namespace {

bool goes_no_further(Opcode opcode) {
    using enum Opcode;
    return opcode == Jump || opcode == Return || opcode == FinishGenerator || opcode == Raise || opcode == Reraise;
}

void find_registers_in_use(const objects::Code* code, std::vector<Flow::Point>& points) {
    const Bytecode& bytecode = bytecode_of(code);
    std::vector<std::int32_t> waiting;
    const auto reach = [&](std::int32_t index, const Registers& set) {
        Flow::Point& point = points[index];
        if (std::exchange(point.is_reached, true) && (point.in_use | set) == point.in_use) return;
        point.in_use |= set;
        waiting.push_back(index);
    };
    for (reach(0, {}); !waiting.empty();) {
        const std::int32_t index = waiting.back();
        waiting.pop_back();
        const Instruction instruction = as_compiled(bytecode.instructions[index]);
        const std::int32_t target = jump_target(code, bytecode.instructions[index]);
        Registers after = points[index].in_use;
        note_emptied(instruction, after);
        if (target == no_operand) note_written(instruction, after);
        if (const Handler* handler = bytecode.handler_of(&bytecode.instructions[index])) {
            Registers caught = after | points[index].in_use;
            mark(caught, handler->exception, Flow::most_registers, false);
            reach(handler->target, caught.set(handler->exception));
        }
        if (instruction.opcode == Opcode::Send) reach(index + 2, Registers(after).reset(instruction.b));
        if (instruction.opcode == Opcode::YieldDelegated) reach(index - 1, after);
        if (instruction.opcode == Opcode::ForNext) {
            reach(target, Registers(after).set(instruction.c));
            after.reset(instruction.b);
        } else if (target != no_operand) {
            reach(target, after);
        }
        if (!goes_no_further(instruction.opcode)) reach(index + 1, after);
    }
    // A variable counts as in use even when it is unbound, since a debugger may bind it.
    Registers variables;
    mark(variables, 0, static_cast<std::int32_t>(code->local_count), true);
    for (Flow::Point& point : points) point.in_use |= variables;
    for (const Variable& variable : bytecode.variables) {
        if (variables[variable.index]) continue;
        for (std::int32_t index = variable.start; index < std::min(variable.end, bytecode.size()); ++index)
            points[index].in_use.set(variable.index);
    }
}

// Whatever an instruction names and does not write, it may read.
Registers registers_read(const Instruction& instruction, const Registers& written) {
    enum Operand : std::uint8_t { Unused, Number, Constant, Target, Register, Value };
    static constexpr std::array<Operand, 3> operands[] = {
#define OPCODE(name, a, b, c) {a, b, c},
#define SPECIAL(name, general) {},
#include "runtime/compiler/opcodes.def"
    };
    const auto [a, b, c] = operands[static_cast<int>(instruction.opcode)];
    const bool writes_c = instruction.opcode == Opcode::ForNext || instruction.opcode == Opcode::UnpackPair;
    Registers read;
    if (a == Register && instruction.a >= 0 && (!written[instruction.a] || instruction.opcode == Opcode::MakeCell))
        read.set(instruction.a);
    mark(read, instruction.b, b == Register && instruction.b >= 0 ? 1 : 0, true);
    mark(read, instruction.c, c >= Register && instruction.c >= 0 && !instruction.has(constant_c) && !writes_c ? 1 : 0,
         true);
    return read;
}

std::vector<Registers> find_live_variables(const objects::Code* code) {
    const Bytecode& bytecode = bytecode_of(code);
    std::vector<Registers> live(bytecode.size() + 2);
    for (bool has_changed = true; std::exchange(has_changed, false);) {
        for (std::int32_t index = bytecode.size(); index-- > 0;) {
            const Instruction instruction = as_compiled(bytecode.instructions[index]);
            const std::int32_t target = jump_target(code, bytecode.instructions[index]);
            Registers written, wanted;
            if (target == no_operand) note_written(instruction, written);
            if (target != no_operand) wanted = live[target];
            if (instruction.opcode == Opcode::ForNext) wanted.reset(instruction.c);
            if (instruction.opcode == Opcode::Send) wanted = live[index + 2];
            if (!goes_no_further(instruction.opcode)) wanted |= live[index + 1] & ~written;
            if (const Handler* handler = bytecode.handler_of(&bytecode.instructions[index]))
                wanted |= live[handler->target];
            wanted |= registers_read(instruction, written);
            has_changed |= std::exchange(live[index], wanted) != wanted;
        }
    }
    return live;
}

}  // namespace

// A temporary is in use only while something has yet to read it.
bool Flow::is_live(std::int32_t index, std::int32_t number) const {
    if (number >= static_cast<std::int32_t>(code_->local_count)) return true;
    if (live_.empty()) live_ = find_live_variables(code_);
    return live_[index][number];
}

Flow::Flow(const objects::Code* code) : points(bytecode_of(code).size()), code_(code) {
    const Bytecode& bytecode = bytecode_of(code);
    std::vector<std::int32_t> loop_ends(points.size());
    for (std::int32_t index = 0; index < bytecode.size(); ++index) {
        const std::int32_t target = jump_target(code, bytecode.instructions[index]);
        if (target == no_operand) continue;
        points[target].is_target = true;
        if (bytecode.instructions[index].opcode == Opcode::ForNextPair) points[target + 1].is_target = true;
        if (target > index) continue;
        points[target].starts_loop = points[target].goes_round = true;
        if (bytecode.instructions[index].opcode == Opcode::ForNextPair) points[target + 1].goes_round = true;
        loop_ends[target] = index + 1;
    }
    for (std::int32_t start = 0; start < bytecode.size(); ++start) {
        if (!points[start].starts_loop || loop_ends[start] - start > longest_small_loop) continue;
        const std::span body = std::span(points).subspan(start, loop_ends[start] - start);
        if (std::ranges::count(body, true, &Point::starts_loop) != 1) continue;
        for (Point& point : body) point.small_loop = start;
    }
    find_registers_in_use(code, points);
}

}  // namespace longhand::jit
