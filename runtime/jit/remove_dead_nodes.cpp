// Removes the nodes whose values nothing uses. The builder makes many, such as the load of a function that it inlines.
//
//     v1 = Load v0 16          nothing uses v2, and then nothing uses v1
//     v2 = Choose v1 ...
//
// A node that may exit stays, since its exit may be what raises an exception.
#include "runtime/jit/ir.hpp"

namespace longhand::jit {

void remove_dead_nodes(Graph& graph) {
    for (const std::int32_t number : graph.order) {
        Block& block = graph.blocks[number];
        std::vector<bool> is_used(block.nodes.size());
        for (std::size_t position = block.nodes.size(); position-- > 0;) {
            Node& node = block.nodes[position];
            node.is_dead = effect_of(node.op) == Effect::none && node.exit < 0 && !is_used[position];
            if (!node.is_dead) block.for_each_use(node, [&](Value value) { is_used[value] = true; });
        }
    }
}

}  // namespace longhand::jit
