// The intermediate form as JSON, for --dump ir --format json. Teachers store it, so docs/ir-format.md is a promise:
// a key may be added to version 1, but none may go or change its meaning.
#include <charconv>

#include "objects/str/str.hpp"
#include "objects/unicode/json_quoting.hpp"
#include "runtime/jit/ir.hpp"

namespace longhand::jit {

namespace {

using std::to_string;

constexpr auto quote = unicode::quote_for_json;

std::string field(std::string_view key, const std::string& value) { return ", " + quote(key) + ": " + value; }

template <class Items, class Describe>
std::string list_of(const Items& items, Describe describe) {
    std::string text;
    for (const auto& item : items) text += (text.empty() ? "" : ", ") + describe(item);
    return "[" + text + "]";
}

// A computed value is a number. Anything else is a string, which also keeps all 64 bits of a constant.
std::string operand(const Block& block, Value value) {
    if (value == no_value) return "null";
    const Node& node = block.nodes[value];
    if (!is_immediate(node.op)) return to_string(value);
    if (node.op != Op::Constant) return quote(name_of(node.op));
    if (!node.is_real) return quote(to_string(node.number));
    char digits[32];
    std::string text(digits, std::to_chars(digits, std::end(digits), std::bit_cast<double>(node.number)).ptr);
    return quote(text.find_first_of(".en") == std::string::npos ? text + ".0" : text);
}

std::string operands(const Block& block, std::span<const Value> values) {
    return list_of(values, [&](Value value) { return operand(block, value); });
}

std::string exit_as_json(const Block& block, const Exit& exit) {
    std::vector<Value> values;
    for (const Exit::Part& part : exit.parts) values.push_back(part.value);
    values.insert(values.end(), exit.releases.begin(), exit.releases.end());
    if (exit.deferred.cell != no_value) values.push_back(exit.deferred.cell);
    const auto slot = [](const Exit::Part& part) {
        return "{\"slot\": " + to_string(part.slot) + field("form", quote(name_of(part.form))) + "}";
    };
    return "{\"to\": " + to_string(exit.index) + field("values", operands(block, values)) +
           field("slots", list_of(exit.parts, slot)) + "}";
}

std::string node_as_json(const Graph& graph, const Block& block, Value position) {
    const Node& node = block.nodes[position];
    std::span<const Value> inputs = node.inputs;
    while (!inputs.empty() && inputs.back() == no_value) inputs = inputs.first(inputs.size() - 1);
    std::string text = "{\"id\": " + to_string(position) + field("op", quote(name_of(node.op))) +
                       field("inputs", operands(block, inputs));
    if (gives_value(node.op)) text += field("type", quote(node.is_real ? "real" : "word"));
    if (has_condition(node.op)) text += field("condition", quote(name_of(node.condition)));
    if (has_offset(node.op)) text += field("offset", to_string(node.number)) + field("width", to_string(node.width));
    if (node.op == Op::Goto || node.op == Op::Call) text += field("target", to_string(node.number));
    if (node.op == Op::Goto)
        text += field("arguments", node.list >= 0 ? operands(block, block.lists[node.list]) : "[]");
    if (node.exit >= 0) text += field("exit", exit_as_json(block, block.exits[node.exit]));
    if (node.is_folded) text += field("folded", "true");
    if (node.location >= first_spill)
        text += field("stack", to_string(node.location - first_spill));
    else if (node.location != nowhere)
        text += field("register", to_string(node.location % first_real_register));
    const auto& body = graph.levels[node.level].code->body;
    return text + field("line", to_string(body->range_of(body->instruction_at(node.index)).line)) + "}";
}

std::string block_as_json(const Graph& graph, std::int32_t number) {
    const Block& block = graph.blocks[number];
    std::vector<Value> shown;
    for (Value position = 0; position < std::ssize(block.nodes); ++position) {
        if (!block.nodes[position].is_dead && !is_immediate(block.nodes[position].op)) shown.push_back(position);
    }
    return "{\"number\": " + to_string(number) +
           (block.entry_index >= 0 ? field("entry", to_string(block.entry_index)) : "") +
           field("nodes", list_of(shown, [&](Value position) { return node_as_json(graph, block, position); })) + "}";
}

}  // namespace

std::string graph_as_json(const Graph& graph, std::string_view function, std::string_view pass) {
    return "{\"version\": 1" + field("stage", quote("ir")) + field("function", quote(function)) +
           field("pass", quote(pass)) +
           field("blocks", list_of(graph.order, [&](std::int32_t number) { return block_as_json(graph, number); })) +
           "}";
}

}  // namespace longhand::jit
