// The tree as text, in the layout of Python's ast.dump.
#include "grammar/parse.hpp"
#include "grammar/spelling.hpp"

namespace longhand::grammar {
namespace {

// A value to print: plain text, a node with labelled parts, or a list. A node's parts are listed only when its turn
// comes, and the printer keeps its own stack, because `elif` chains nest without limit.
struct Item {
    enum class Form : std::uint8_t { text, literal, node, list };
    Form form = Form::text;
    std::string text;
    Literal literal;
    const Node* node = nullptr;
    std::vector<Item> items;
    std::string_view label;
};

Item item_of(const Node* node) {
    return node == nullptr ? Item{.text = "None"} : Item{.form = Item::Form::node, .node = node};
}
Item item_of(int number) { return {.text = std::to_string(number)}; }
Item item_of(const Literal& literal) { return {.form = Item::Form::literal, .literal = literal}; }
Item item_of(Identifier name) { return item_of(Literal{LiteralKind::Str, name}); }

template <class Enumeration, class = std::enable_if_t<std::is_enum_v<Enumeration>>>
Item item_of(Enumeration value) {
    return {.text = std::string(name_of(value)) + "()"};
}

template <class T>
Item item_of(Span<T> values) {
    Item list{.form = Item::Form::list};
    for (const T& value : values) list.items.push_back(item_of(value));
    return list;
}

bool has_range(Kind kind) {
    return kind != Kind::Module && kind != Kind::Interactive && kind != Kind::ExpressionRoot &&
           kind != Kind::Comprehension && kind != Kind::Arguments && kind != Kind::WithItem && kind != Kind::MatchCase;
}

// Empty lists and absent fields are left out.
template <class T>
void add_field(std::vector<Item>& parts, std::string_view label, const T& value) {
    if constexpr (std::is_pointer_v<T>) {
        if (value == nullptr) return;
    } else if constexpr (requires { value.empty(); }) {
        if (value.empty()) return;
    }
    parts.push_back(item_of(value));
    parts.back().label = label == "kind_" ? "kind" : label;
}

std::vector<Item> parts_of(const Node* node, bool with_ranges) {
    std::vector<Item> parts;
    visit(const_cast<Node*>(node), [&](auto& typed) {
        for_each_field(typed, [&](FieldInfo field, const auto& value) { add_field(parts, field.name, value); });
    });
    if (with_ranges && has_range(node->kind)) {
        add_field(parts, "lineno", node->line);
        add_field(parts, "col_offset", node->column);
        add_field(parts, "end_lineno", node->end_line);
        add_field(parts, "end_col_offset", node->end_column);
    }
    return parts;
}

// Up to three parts share a line if none has parts of its own.
bool fits_one_line(const std::vector<Item>& parts, bool with_ranges) {
    return parts.size() <= 3 && std::all_of(parts.begin(), parts.end(), [&](const Item& part) {
               if (part.form == Item::Form::node) return parts_of(part.node, with_ranges).empty();
               return part.form != Item::Form::list;
           });
}

}  // namespace

std::string dump(const Unicode& unicode, const Node* node, bool with_ranges) {
    struct Open {
        std::vector<Item> parts;
        char closer;
        bool one_line;
        std::size_t next = 0;
    };
    std::string output;
    std::vector<Open> stack;
    const auto begin = [&](Item item) {
        if (!item.label.empty()) (output += item.label) += '=';
        if (item.form == Item::Form::text) {
            output += item.text;
        } else if (item.form == Item::Form::literal) {
            output += spelling(unicode, item.literal);
        } else if (item.form == Item::Form::list) {
            output += '[';
            stack.push_back({std::move(item.items), ']', false});
        } else {
            (output += name_of(item.node->kind)) += '(';
            std::vector<Item> parts = parts_of(item.node, with_ranges);
            const bool one_line = fits_one_line(parts, with_ranges);
            stack.push_back({std::move(parts), ')', one_line});
        }
    };
    begin(item_of(node));
    while (!stack.empty()) {
        Open& open = stack.back();
        if (open.next == open.parts.size()) {
            output += open.closer;
            stack.pop_back();
            continue;
        }
        if (open.next > 0) output += open.one_line ? ", " : ",";
        if (!open.one_line) (output += '\n').append(3 * stack.size(), ' ');
        begin(std::move(open.parts[open.next++]));
    }
    return output;
}

}  // namespace longhand::grammar
