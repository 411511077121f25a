#include "grammar/ast.hpp"

#include <array>
#include <concepts>

namespace longhand::grammar {

void detail::for_each_child(const Node* node, void* context, void (*callback)(void*, Node*)) {
    const auto report = [&](Node* child) {
        if (child != nullptr) callback(context, child);
    };
    visit(const_cast<Node*>(node), [&](auto& typed) {
        for_each_field(typed, [&](FieldInfo, auto& field) {
            if constexpr (requires { report(field); }) {
                report(field);
            } else if constexpr (requires { report(field[0]); }) {
                for (Node* child : field) report(child);
            }
        });
    });
}

std::string_view name_of(Kind kind) {
    static constexpr std::array names{
#define NODE(Struct, python_name, Base, fields) Struct::node_name,
#define VARIANT(Struct, Original) Struct::node_name,
#include "grammar/nodes.def"
    };
    return names[static_cast<std::size_t>(kind)];
}

std::string_view name_of(Context context) {
    static constexpr std::array names{"Load", "Store", "Del"};
    return names[static_cast<std::size_t>(context)];
}

std::string_view name_of(BoolOperator op) { return op == BoolOperator::And ? "And" : "Or"; }

std::string_view name_of(UnaryOperator op) {
    static constexpr std::array names{"Invert", "Not", "UAdd", "USub"};
    return names[static_cast<std::size_t>(op)];
}

std::string_view name_of(CompareOperator op) {
    static constexpr std::array names{"Eq", "NotEq", "Lt", "LtE", "Gt", "GtE", "Is", "IsNot", "In", "NotIn"};
    return names[static_cast<std::size_t>(op)];
}

std::string_view name_of(Operator op) {
    static constexpr std::array names{"Add",    "Sub",    "Mult",  "MatMult", "Div",    "Mod",     "Pow",
                                      "LShift", "RShift", "BitOr", "BitXor",  "BitAnd", "FloorDiv"};
    return names[static_cast<std::size_t>(op)];
}

}  // namespace longhand::grammar
