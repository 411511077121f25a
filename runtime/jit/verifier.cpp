// Checks the rules of the intermediate form, between the passes, so that a fault shows where it was made.
#include "runtime/jit/ir.hpp"

namespace longhand::jit {

namespace {

const char* check_edge(const Graph& graph, const Block& block, const Node& node) {
    const std::vector<Node>& target = graph.blocks[node.number].nodes;
    const std::span<const Value> arguments = node.list >= 0 ? block.lists[node.list] : std::span<const Value>();
    if (std::ranges::count(target, Op::Parameter, &Node::op) != std::ssize(arguments))
        return "a Goto has the wrong number of arguments";
    for (std::size_t index = 0; index < arguments.size(); ++index) {
        if (target[index].op != Op::Parameter) return "a parameter is not at its block's start";
        if (target[index].is_real != block.nodes[arguments[index]].is_real) return "an argument is of the wrong type";
    }
    return nullptr;
}

const char* check_block(const Graph& graph, const Block& block) {
    std::vector<bool> is_visible(block.nodes.size());
    std::vector<Value> open_paths;
    bool has_ended = false;
    for (Value position = 0; position < std::ssize(block.nodes); ++position) {
        const Node& node = block.nodes[position];
        if (has_ended != (node.op == Op::EndIf))
            return has_ended ? "a node follows the end of its path" : "a side path does not end";
        has_ended = effect_of(node.op) == Effect::ends;
        if (node.is_dead) continue;
        bool is_sound = true;
        block.for_each_use(node, [&](Value value) { is_sound &= value < position && is_visible[value]; });
        if (!is_sound) return "a value is used where it has not been computed";
        if ((node.op == Op::Guard || node.op == Op::Step || node.op == Op::Exit) && node.exit < 0)
            return "a guard has no exit";
        const bool compares = node.op == Op::Guard || node.op == Op::If || node.op == Op::Choose;
        if (compares && block.nodes[node.inputs[0]].is_real != block.nodes[node.inputs[1]].is_real)
            return "a word is compared with a double";
        if (const char* fault = node.op == Op::Goto ? check_edge(graph, block, node) : nullptr) return fault;
        is_visible[position] = true;
        if (node.op == Op::If) open_paths.push_back(position);
        if (node.op != Op::EndIf) continue;
        if (open_paths.empty()) return "an EndIf has no If";
        std::fill(is_visible.begin() + open_paths.back(), is_visible.begin() + position, false);
        open_paths.pop_back();
    }
    return has_ended && open_paths.empty() ? nullptr : "a block does not end";
}

}  // namespace

const char* find_fault(const Graph& graph) {
    for (const std::int32_t number : graph.order) {
        if (const char* fault = check_block(graph, graph.blocks[number])) return fault;
    }
    return nullptr;
}

}  // namespace longhand::jit
