// The kinds of node as values, for code that builds a tree from data.
#pragma once

#include "grammar/arena.hpp"
#include "grammar/ast.hpp"

namespace longhand::modules {

constexpr auto last_of(grammar::Context) { return grammar::Context::Del; }
constexpr auto last_of(grammar::BoolOperator) { return grammar::BoolOperator::Or; }
constexpr auto last_of(grammar::UnaryOperator) { return grammar::UnaryOperator::USub; }
constexpr auto last_of(grammar::CompareOperator) { return grammar::CompareOperator::NotIn; }
constexpr auto last_of(grammar::Operator) { return grammar::Operator::FloorDiv; }

inline constexpr grammar::Kind all_kinds[] = {
#define NODE(Struct, python_name, Base, fields) grammar::Kind::Struct,
#define VARIANT(Struct, Original) grammar::Kind::Struct,
#include "grammar/nodes.def"
};

template <class Base>
bool derives_from(grammar::Kind kind) {
    static constexpr bool answers[] = {
#define NODE(Struct, python_name, Original, fields) std::is_base_of_v<Base, grammar::Struct>,
#define VARIANT(Struct, Original) std::is_base_of_v<Base, grammar::Struct>,
#include "grammar/nodes.def"
    };
    return answers[static_cast<int>(kind)];
}

inline grammar::Node* make_node(grammar::Kind kind, grammar::Arena& arena) {
    grammar::Node* node = nullptr;
    switch (kind) {
#define NODE(Struct, python_name, Base, fields) \
    case grammar::Kind::Struct:                 \
        node = arena.make<grammar::Struct>();   \
        break;
#define VARIANT(Struct, Original) NODE(Struct, , , )
#include "grammar/nodes.def"
    }
    node->kind = kind;
    return node;
}

}  // namespace longhand::modules
