// Chooses the order of the blocks in memory, and drops those that nothing leads to any more.
//
// A block is followed by the one that its main path goes to, if that has no place yet, so most Gotos cost nothing:
//
//     block 0 ... Goto 4        block 4 ... Goto 2        block 2 ... Return         become 0, 4, 2
#include "runtime/jit/ir.hpp"

namespace longhand::jit {

void order_blocks(Graph& graph) {
    std::vector<bool> is_placed(graph.blocks.size());
    std::vector<std::int32_t> waiting;
    for (auto number = static_cast<std::int32_t>(graph.blocks.size()); number-- > 0;) {
        if (graph.blocks[number].entry_index >= 0 || graph.blocks[number].takes_calls) waiting.push_back(number);
    }
    while (!waiting.empty()) {
        const std::int32_t number = waiting.back();
        waiting.pop_back();
        if (is_placed[number]) continue;
        is_placed[number] = true;
        graph.order.push_back(number);
        // The main path ends last, so its block is taken first.
        for (const Node& node : graph.blocks[number].nodes) {
            if (node.op == Op::Goto || node.op == Op::Call) waiting.push_back(static_cast<std::int32_t>(node.number));
        }
    }
}

}  // namespace longhand::jit
