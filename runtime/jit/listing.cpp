// The intermediate form as text, for --dump ir.
#include "grammar/syntax_error.hpp"
#include "objects/str/str.hpp"
#include "runtime/import/importer.hpp"
#include "runtime/jit/ir.hpp"

namespace longhand::jit {

namespace {

constexpr const char* operation_names[] = {
#define OP(name, effect) #name,
#include "runtime/jit/operations.def"
};
constexpr const char* condition_names[] = {
    "==", "!=", "<", ">=", ">", "<=", "ordered", "unordered", "below", "not-below", "above", "not-above"};
constexpr const char* form_names[] = {"dead", "owned", "unbound", "int", "float", "borrowed", "deferred"};

// Addresses differ from run to run, and say nothing to a reader.
std::string describe_value(const Block& block, Value value) {
    constexpr std::int64_t least_address = 1 << 20;
    const Node& node = block.nodes[value];
    if (node.op == Op::Registers || node.op == Op::Frame || node.op == Op::Machine)
        return operation_names[static_cast<int>(node.op)];
    if (node.op != Op::Constant) return "v" + std::to_string(value);
    if (node.is_real) return std::to_string(std::bit_cast<double>(node.number));
    return node.number >= least_address && node.number % 8 == 0 && node.number % 1000 != 0
               ? "<address>"
               : std::to_string(node.number);
}

std::string describe_exit(const Block& block, const Exit& exit) {
    std::string text = "  ; exit to " + std::to_string(exit.index);
    for (const Exit::Part& part : exit.parts) {
        text += ", r" + std::to_string(part.slot) + " " + form_names[static_cast<int>(part.form)];
        if (part.value != no_value) text += " " + describe_value(block, part.value);
    }
    if (const Deferred& tuple = exit.deferred; tuple.cell != no_value)
        text += ", r" + std::to_string(tuple.slot) + " tuple of " + std::to_string(tuple.count) + " from r" +
                std::to_string(tuple.first);
    return text;
}

std::string describe_node(const Block& block, Value position) {
    const Node& node = block.nodes[position];
    std::string text = (gives_value(node.op) ? "v" + std::to_string(position) + " = " : "") +
                       operation_names[static_cast<int>(node.op)];
    for (const Value& input : node.inputs) {
        if (&input == &node.inputs[1] && has_condition(node.op))
            (text += " ") += condition_names[static_cast<int>(node.condition)];
        if (input != no_value) text += " " + describe_value(block, input);
    }
    if (has_offset(node.op)) text += " at " + std::to_string(node.number);
    if (node.op == Op::Goto || node.op == Op::Call) text += " block " + std::to_string(node.number);
    for (const Value argument : node.list >= 0 ? block.lists[node.list] : std::vector<Value>())
        text += " " + describe_value(block, argument);
    if (node.is_folded) text += "  (folded)";
    if (node.location != nowhere)
        text += (node.location < first_spill ? "  in register " : "  on the stack at ") +
                std::to_string(node.location % first_spill);
    return node.exit >= 0 ? text + describe_exit(block, block.exits[node.exit]) : text;
}

}  // namespace

const char* name_of(Op op) { return operation_names[static_cast<int>(op)]; }
const char* name_of(Condition condition) { return condition_names[static_cast<int>(condition)]; }
const char* name_of(Form form) { return form_names[static_cast<int>(form)]; }

bool gives_value(Op op) {
    using enum Op;
    return effect_of(op) == Effect::none || op == Parameter || op == Box || op == BoxInto || op == Evict ||
           op == FindPlace || op == Allocate || op == CallQuietly || op == CallRuntime;
}

bool has_condition(Op op) { return op == Op::Guard || op == Op::If || op == Op::Choose; }

bool has_offset(Op op) {
    using enum Op;
    return op == Load || op == Store || op == Address || op == BoxInto || op == Evict || op == Sweep;
}

bool is_immediate(Op op) { return op == Op::Constant || op == Op::Registers || op == Op::Frame || op == Op::Machine; }

std::string describe_source(const Graph& graph, const Node& node) {
    const objects::Code* code = graph.levels[node.level].code;
    const int line = code->body->range_of(code->body->instruction_at(node.index)).line;
    const objects::Ref<objects::Str> source = importing::source_of(code);
    std::string_view text = grammar::source_line(source->view(), line);
    text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
    return "# " + std::string(code->simple_name->view()) + ", line " + std::to_string(line) + ": " +
           std::string(text.substr(0, text.find('\n')));
}

std::string list_graph(const Graph& graph) {
    std::string text;
    for (const std::int32_t number : graph.order) {
        const Block& block = graph.blocks[number];
        text += "  block " + std::to_string(number) +
                (block.entry_index >= 0 ? ", entered at instruction " + std::to_string(block.entry_index) : "") + ":\n";
        std::string indent = "    ", last_source;
        for (Value position = 0; position < std::ssize(block.nodes); ++position) {
            const Node& node = block.nodes[position];
            if (node.is_dead || is_immediate(node.op)) continue;
            if (node.op == Op::EndIf) indent.resize(indent.size() - 2);
            if (std::string source = describe_source(graph, node); source != last_source)
                text += indent + (last_source = std::move(source)) + "\n";
            text += indent + describe_node(block, position) + "\n";
            if (node.op == Op::If) indent += "  ";
        }
    }
    return text;
}

}  // namespace longhand::jit
