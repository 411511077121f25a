// What the grammar guarantees of a tree beyond the types of its fields, and so what the compiler takes for granted.
#include <algorithm>

#include "runtime/modules/introspection/stages.hpp"

namespace longhand::modules {

using namespace grammar;

namespace {

Context context_of(Node* node) {
    Context context = Context::Load;
    visit(node, [&](auto& typed) {
        if constexpr (requires { typed.ctx; }) context = typed.ctx;
    });
    return context;
}

// The context that a child must have, by the name of the field that holds it.
Context context_for(Node* parent, std::string_view field) {
    if (field == "elts" || parent->is<Starred>()) return context_of(parent);
    if (parent->is<Delete>()) return Context::Del;
    const bool stores =
        field.starts_with("target") || field == "optional_vars" || (parent->is<TypeAlias>() && field == "name");
    return stores ? Context::Store : Context::Load;
}

bool must_have_items(const Node* parent, std::string_view field) {
    constexpr std::string_view lists[] = {"body", "targets", "items", "cases", "names", "generators", "ops"};
    return !parent->is<Module>() && std::ranges::count(lists, field) != 0;
}

const char* broken_by_child(Node* parent, std::string_view field, Node* child) {
    if (child == nullptr) return nullptr;
    constexpr const char* complaints[] = {"has a child whose ctx should be Load",
                                          "needs a target that can be assigned to, with the ctx Store",
                                          "needs a target that can be deleted, with the ctx Del"};
    if (const Context wanted = context_for(parent, field); context_of(child) != wanted)
        return complaints[static_cast<int>(wanted)];
    if (child->is<Slice>() && field != "slice" && !parent->is<Tuple>()) return "cannot hold a Slice there";
    if (child->is<MatchStar>() && !parent->is<MatchSequence>()) return "cannot hold a MatchStar";
    return nullptr;
}

bool is_single_target(const Node* node) { return node->is<Name>() || node->is<Attribute>() || node->is<Subscript>(); }
bool is_text(const Node* node) { return node->is<Constant>() && node->as<Constant>()->value.kind == LiteralKind::Str; }

bool is_dotted_name(const Node* node) {
    while (node->is<Attribute>()) node = node->as<Attribute>()->value;
    return node->is<Name>();
}

bool is_number(const Node* node) {
    if (node->is<UnaryOp>() && node->as<UnaryOp>()->op == UnaryOperator::USub) node = node->as<UnaryOp>()->operand;
    if (!node->is<Constant>()) return false;
    const LiteralKind kind = node->as<Constant>()->value.kind;
    return kind == LiteralKind::Int || kind == LiteralKind::Float || kind == LiteralKind::Imaginary;
}

bool is_pattern_value(const Node* node) {
    if (!node->is<BinOp>())
        return node->is<Constant>() || is_number(node) || (!node->is<Name>() && is_dotted_name(node));
    const auto* sum = node->as<BinOp>();
    return (sum->op == Operator::Add || sum->op == Operator::Sub) && is_number(sum->left) && is_number(sum->right);
}

const char* unless(bool holds, const char* complaint) { return holds ? nullptr : complaint; }

const char* check(const Node&) { return nullptr; }
const char* check(const AugAssign& node) { return unless(is_single_target(node.target), "needs a single target"); }
const char* check(const NamedExpr& node) { return unless(node.target->is<Name>(), "needs a Name as its target"); }
const char* check(const TypeAlias& node) { return unless(node.name->is<Name>(), "needs a Name as its name"); }
const char* check(const Raise& node) {
    return unless(node.exc != nullptr || node.cause == nullptr, "has a cause but no exc");
}
const char* check(const BoolOp& node) { return unless(node.values.size() > 1, "needs two values or more"); }
const char* check(const MatchOr& node) { return unless(node.patterns.size() > 1, "needs two patterns or more"); }
const char* check(const Dict& node) {
    return unless(node.keys.size() == node.values.size(), "needs a key for each value");
}
const char* check(const Starred& node) { return unless(node.ctx != Context::Del, "cannot be deleted"); }
const char* check(const MatchValue& node) {
    return unless(is_pattern_value(node.value), "needs a literal or a dotted name");
}
const char* check(const MatchAs& node) { return unless(node.pattern == nullptr || !node.name.empty(), "needs a name"); }
const char* check(const ExceptHandler& node) {
    return unless(node.type != nullptr || node.name.empty(), "has a name but no type");
}
const char* check(const Compare& node) {
    return unless(node.ops.size() == node.comparators.size(), "needs an operator for each comparator");
}
const char* check(const MatchSingleton& node) {
    return unless(node.value.kind <= LiteralKind::False, "needs None, True or False");
}

const char* check(const AnnAssign& node) {
    return unless(node.simple != 0 ? node.target->is<Name>() : is_single_target(node.target),
                  "needs a single target, and a Name if it is simple");
}

const char* check(const Try& node) {
    if (node.is<TryStar>() &&
        (node.handlers.empty() || std::ranges::count(node.handlers, nullptr, &ExceptHandler::type) != 0)) {
        return "needs handlers, each with a type";
    }
    return unless(!node.handlers.empty() || (node.orelse.empty() && !node.finalbody.empty()),
                  "needs handlers, or else a finalbody and no orelse");
}

const char* check(const Import& node) {
    return unless(std::ranges::count(node.names, "*", &Alias::name) == 0, "cannot import *");
}

const char* check(const ImportFrom& node) {
    if (node.level < 0 || (node.level == 0 && node.module.empty())) return "needs a module or a level above zero";
    const auto is_plain = [&](const Alias* alias) {
        return alias->name == "*" ? node.names.size() == 1 && alias->asname.empty()
                                  : alias->name.find('.') == Identifier::npos;
    };
    return unless(std::ranges::all_of(node.names, is_plain), "needs plain names, or * alone");
}

const char* check(const FormattedValue& node) {
    if (node.format_spec != nullptr && !node.format_spec->is<JoinedStr>() && !is_text(node.format_spec))
        return "needs a JoinedStr as its format_spec";
    return unless(node.conversion == -1 || node.conversion == 's' || node.conversion == 'r' || node.conversion == 'a',
                  "needs the conversion -1, 115 (s), 114 (r) or 97 (a)");
}

const char* check(const Arguments& node) {
    if (node.defaults.size() > node.posonlyargs.size() + node.args.size()) return "has more defaults than parameters";
    return unless(node.kw_defaults.size() == node.kwonlyargs.size(),
                  "needs a default, or null, for each of kwonlyargs");
}

const char* check(const MatchMapping& node) {
    return unless(node.keys.size() == node.patterns.size() && std::ranges::all_of(node.keys, is_pattern_value),
                  "needs a literal or a dotted name as the key of each pattern");
}

const char* check(const MatchClass& node) {
    if (!is_dotted_name(node.cls)) return "needs a dotted name as its cls";
    return unless(node.kwd_attrs.size() == node.kwd_patterns.size(), "needs a pattern for each of kwd_attrs");
}

}  // namespace

const char* broken_rule(Node* node) {
    const char* rule = nullptr;
    const auto note = [&](const char* found) { rule = rule != nullptr ? rule : found; };
    visit(node, [&](auto& typed) {
        for_each_field(typed, [&](FieldInfo field, auto& value) {
            if constexpr (requires { typename std::remove_reference_t<decltype(value)>::element_type; }) {
                note(unless(!value.empty() || !must_have_items(node, field.name),
                            "has an empty list that needs an item"));
            }
            if constexpr (requires { broken_by_child(node, "", value); }) {
                note(broken_by_child(node, field.name, value));
            } else if constexpr (requires { broken_by_child(node, "", value[0]); }) {
                for (Node* child : value) note(broken_by_child(node, field.name, child));
            }
        });
        note(check(typed));
    });
    return rule;
}

}  // namespace longhand::modules
