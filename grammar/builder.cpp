#include "grammar/builder.hpp"

namespace longhand::grammar {

int Builder::next_token(Extent& extent) {
    extent = {next_, next_};
    return token(next_++).kind;
}

int Builder::first_token(const Node* node) const {
    const auto first = stream_.tokens.begin();
    const auto found = std::partition_point(first, first + next_, [&](const Token& candidate) {
        return std::pair(candidate.range.end_line, candidate.range.end_column) <= std::pair(node->line, node->column);
    });
    return static_cast<int>(found - first);
}

// A block ends with its last statement, not with the line ends and unindents that follow.
Range Builder::range(Extent extent) const {
    if (extent.empty()) return token(extent.last).range;
    while (extent.last > extent.first && is_layout(token(extent.last).kind)) --extent.last;
    return spanning(token(extent.first).range, token(extent.last).range);
}

Identifier Builder::identifier(Extent extent) {
    if (extent.empty()) return {};
    const std::string_view text = token(extent.last).text;
    if (is_ascii(text)) return arena_.copy(text);
    return arena_.copy(unicode_.normalize_identifier(text));
}

Identifier Builder::dotted_name(Extent extent) {
    std::string name;
    for (int index = extent.first; index <= extent.last; ++index) name += identifier({index, index});
    return arena_.copy(name);
}

void Builder::fail(Extent extent, std::string message) const { grammar::fail(range(extent), std::move(message)); }

void Builder::fail(const Node* node, std::string message) { grammar::fail(node->range(), std::move(message)); }

void Builder::fail_without_else(Extent extent) const { fail(extent, "expected 'else' after 'if' expression"); }

// Later stages walk the tree recursively, and rely on this bound.
void Builder::measure(Node* node) {
    int highest = 0;
    for_each_child(node, [&](const Node* child) { highest = std::max<int>(highest, child->height); });
    if (highest >= max_tree_height) {
        fail(node, "code is nested too deeply: the limit is " + std::to_string(max_tree_height) + " levels");
    }
    node->height = highest + 1;
}

std::string describe(const Expression* expression) {
    switch (expression->kind) {
    case Kind::Attribute: return "attribute";
    case Kind::Subscript: return "subscript";
    case Kind::Starred: return "starred";
    case Kind::Name: return "name";
    case Kind::List: return "list";
    case Kind::Tuple: return "tuple";
    case Kind::Lambda: return "lambda";
    case Kind::Call: return "function call";
    case Kind::GeneratorExp: return "generator expression";
    case Kind::Yield:
    case Kind::YieldFrom: return "yield expression";
    case Kind::Await: return "await expression";
    case Kind::ListComp: return "list comprehension";
    case Kind::SetComp: return "set comprehension";
    case Kind::DictComp: return "dict comprehension";
    case Kind::Dict: return "dict literal";
    case Kind::Set: return "set display";
    case Kind::JoinedStr: return "f-string expression";
    case Kind::Compare: return "comparison";
    case Kind::IfExp: return "conditional expression";
    case Kind::NamedExpr: return "named expression";
    case Kind::Constant:
        switch (expression->as<Constant>()->value.kind) {
        case LiteralKind::None: return "None";
        case LiteralKind::True: return "True";
        case LiteralKind::False: return "False";
        case LiteralKind::Ellipsis: return "ellipsis";
        default: return "literal";
        }
    default: return "expression";
    }
}

bool may_be_compared(const Builder& builder, const Expression* expression) {
    if (expression->is<Tuple>() || expression->is<GeneratorExp>() || expression->is<List>()) return false;
    if (expression->parenthesized) return true;
    const TokenKind first = builder.token(builder.first_token(expression)).kind;
    if (first == NONE || first == TRUE || first == FALSE || first == NOT || first == YIELD) return false;
    return !expression->is<Compare>() && !expression->is<BoolOp>() && !expression->is<IfExp>() &&
           !expression->is<Lambda>() && !expression->is<Starred>();
}

}  // namespace longhand::grammar
