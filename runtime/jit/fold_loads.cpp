// Lets a comparison read memory itself, where that is the only use of a load just before it. Most guards are such.
//
//     v5 = Load v4 4                 cmp byte [rsi+4], 7
//     Guard equal v5 7               jne exit
#include "runtime/jit/ir.hpp"

namespace longhand::jit {

void fold_loads(Graph& graph) {
    for (const std::int32_t number : graph.order) {
        Block& block = graph.blocks[number];
        std::vector<int> uses(block.nodes.size());
        for (const Node& node : block.nodes) {
            if (!node.is_dead) block.for_each_use(node, [&](Value value) { ++uses[value]; });
        }
        Value previous = no_value;
        for (Value position = 0; position < std::ssize(block.nodes); ++position) {
            const Node& node = block.nodes[position];
            if (node.is_dead || node.op == Op::Constant) continue;
            if ((node.op == Op::Guard || node.op == Op::If) && previous == node.inputs[0] && uses[previous] == 1) {
                Node& load = block.nodes[previous];
                // A narrow field is compared only with a constant, which is sure to fit it.
                const bool suits = load.width == 8 || block.nodes[node.inputs[1]].op == Op::Constant;
                const bool is_signed = node.condition >= Condition::less && node.condition <= Condition::at_most;
                load.is_folded = load.op == Op::Load && !load.is_real && suits && (load.width == 8 || !is_signed);
            }
            previous = position;
        }
    }
}

}  // namespace longhand::jit
