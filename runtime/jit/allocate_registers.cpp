// Gives each value a register or a place on the native stack, by linear scan.
//
// A value lives from its node to its last use, all in one block, and keeps one location for all that time. The scan
// takes the values in order. When no register is free, whichever value will live longest goes to the stack:
//
//     v0  |-----------------------|    stack      with two registers
//     v1      |------|                 first
//     v2         |-------|             second
//     v3             |-------|         first      a node reads its inputs before it writes its result
//
// A block's parameters are put where the first Goto to it has its arguments, so that Goto moves nothing.
#include <bitset>

#include "runtime/jit/target.hpp"

namespace longhand::jit {

namespace {

using Taken = std::bitset<location_count>;

// Some registers must be left for the work inside a block.
constexpr std::size_t reserved_registers = 3;

std::span<const Location> registers_for(const Node& node) {
    return node.is_real ? real_registers() : general_registers();
}

Location first_free(std::span<const Location> choices, const Taken& taken) {
    const auto found = std::ranges::find_if(choices, [&](Location location) { return !taken[location]; });
    return found != choices.end() ? *found : nowhere;
}

Location free_spill(const Taken& taken) {
    for (Location location = first_spill; location < location_count; ++location) {
        if (!taken[location]) return location;
    }
    throw Refusal{"it has too many values at once"};
}

bool needs_location(const Node& node) {
    using enum Op;
    return !node.is_folded && node.op != Constant && node.op != Registers && node.op != Frame && node.op != Machine;
}

std::vector<Value> find_last_uses(const Block& block) {
    std::vector<Value> last(block.nodes.size(), no_value);
    for (Value position = 0; position < std::ssize(block.nodes); ++position) {
        if (block.nodes[position].is_dead) continue;
        block.for_each_use(block.nodes[position], [&](Value value) {
            last[value] = position;
            if (block.nodes[value].is_folded)
                block.for_each_use(block.nodes[value], [&](Value part) { last[part] = position; });
        });
    }
    return last;
}

void scan(Block& block) {
    const std::vector<Value> last_use = find_last_uses(block);
    std::vector<Value> living;
    // A place on the stack is free only for a value that starts after its last tenant has ended.
    std::array<Value, location_count> vacated_at = {};
    const auto spill_for = [&](Value value) {
        Taken taken;
        for (Location location = first_spill; location < location_count; ++location)
            taken[location] = vacated_at[location] > value;
        const Location location = free_spill(taken);
        vacated_at[location] = last_use[value];
        return location;
    };
    for (Value position = 0; position < std::ssize(block.nodes); ++position) {
        Node& node = block.nodes[position];
        if (node.is_dead) continue;
        Taken taken;
        for (const Value value : living)
            node.registers_kept |= last_use[value] >= position && block.nodes[value].location < first_spill
                                       ? 1U << block.nodes[value].location
                                       : 0;
        std::erase_if(living, [&](Value value) { return last_use[value] <= position; });
        for (const Value value : living) taken.set(block.nodes[value].location);
        if (last_use[position] == no_value || !needs_location(node)) continue;
        living.push_back(position);
        if (node.op == Op::Parameter) {
            vacated_at[node.location] = last_use[position];
            continue;
        }
        const Location wanted = node.inputs[0] != no_value ? block.nodes[node.inputs[0]].location : nowhere;
        const bool is_wanted_free = std::ranges::count(registers_for(node), wanted) != 0 && !taken[wanted];
        node.location = is_wanted_free ? wanted : first_free(registers_for(node), taken);
        if (node.location != nowhere) continue;
        Value loser = position;
        for (const Value value : living) {
            const Node& rival = block.nodes[value];
            if (rival.op != Op::Parameter && rival.is_real == node.is_real && rival.location < first_spill &&
                last_use[value] > last_use[loser])
                loser = value;
        }
        node.location = block.nodes[loser].location;
        block.nodes[loser].location = spill_for(loser);
    }
}

void place_parameters(const Block& source, const std::vector<Value>& arguments, Block& target) {
    Taken taken;
    std::size_t counts[2] = {};
    for (const bool keeps_place : {true, false}) {
        for (std::size_t index = 0; index < arguments.size(); ++index) {
            Node& parameter = target.nodes[index];
            std::size_t& count = counts[parameter.is_real ? 1 : 0];
            if (parameter.location != nowhere) continue;
            const Location given = source.nodes[arguments[index]].location;
            const bool has_room = count + reserved_registers < registers_for(parameter).size();
            if (keeps_place && (given == nowhere || given >= first_spill || taken[given] || !has_room)) continue;
            parameter.location = keeps_place ? given
                                 : has_room  ? first_free(registers_for(parameter), taken)
                                             : free_spill(taken);
            count += has_room ? 1 : 0;
            taken.set(parameter.location);
        }
    }
}

}  // namespace

// Every block that has parameters comes after one that goes to it.
void allocate_registers(Graph& graph) {
    for (const std::int32_t number : graph.order) {
        Block& block = graph.blocks[number];
        scan(block);
        for (const Node& node : block.nodes) {
            if (node.op == Op::Goto && node.list >= 0)
                place_parameters(block, block.lists[node.list], graph.blocks[node.number]);
        }
    }
}

}  // namespace longhand::jit
