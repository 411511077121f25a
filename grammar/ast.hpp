// The syntax tree. The nodes are listed in nodes.def; this file turns that list into structs and traversals.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <type_traits>

#include "grammar/range.hpp"

namespace longhand::grammar {

// The enumerators that Python's `ast` has as classes keep its spelling.
enum class Context : std::uint8_t { Load, Store, Del };
enum class BoolOperator : std::uint8_t { And, Or };
enum class UnaryOperator : std::uint8_t { Invert, Not, UAdd, USub };
enum class CompareOperator : std::uint8_t { Eq, NotEq, Lt, LtE, Gt, GtE, Is, IsNot, In, NotIn };
enum class Operator : std::uint8_t {
    Add,
    Sub,
    Mult,
    MatMult,
    Div,
    Mod,
    Pow,
    LShift,
    RShift,
    BitOr,
    BitXor,
    BitAnd,
    FloorDiv
};
enum class LiteralKind : std::uint8_t { None, True, False, Ellipsis, Int, Float, Imaginary, Str, Bytes };

struct Literal {
    LiteralKind kind = LiteralKind::None;
    // Int: as written, with prefix and underscores, and followed by a NUL. Bytes: the value.
    // Str: the value in UTF-8, where a lone surrogate takes three bytes.
    std::string_view text;
    double number = 0;  // Float and Imaginary
};

enum class Kind : std::uint8_t {
#define NODE(Struct, python_name, Base, fields) Struct,
#define VARIANT(Struct, Original) Struct,
#include "grammar/nodes.def"
};

struct Node : Range {
    Kind kind{};
    bool parenthesized = false;  // written inside brackets of its own
    std::uint16_t height = 0;    // of the subtree, not counting `elif` links; the parser bounds it

    const Range& range() const { return *this; }

    // Whether the node is exactly a T: an AsyncFor is not a For.
    template <class T>
    bool is() const {
        return kind == T::node_kind;
    }

    // Unchecked. A variant may be viewed as its original: an AsyncFor as a For.
    template <class T>
    T* as() {
        return static_cast<T*>(this);
    }
    template <class T>
    const T* as() const {
        return static_cast<const T*>(this);
    }
};

struct Root : Node {};
struct Statement : Node {};
struct Expression : Node {};
struct Pattern : Node {};
struct TypeParam : Node {};

template <class T>
using Span = std::span<T>;
using Identifier = std::string_view;  // UTF-8, normalised to NFKC
using Statements = Span<Statement*>;
using Expressions = Span<Expression*>;

#define NODE(Struct, python_name, Base, fields) struct Struct;
#define VARIANT(Struct, Original)
#include "grammar/nodes.def"

struct FieldInfo {
    std::string_view name;
    bool optional;
};

#define NODE(Struct, python_name, Base, fields)                    \
    struct Struct : Base {                                         \
        static constexpr Kind node_kind = Kind::Struct;            \
        static constexpr std::string_view node_name = python_name; \
        fields                                                     \
    };
#define VARIANT(Struct, Original)                              \
    struct Struct : Original {                                 \
        static constexpr Kind node_kind = Kind::Struct;        \
        static constexpr std::string_view node_name = #Struct; \
    };
#define FIELD(Type, name) Type name{};
#define OPTIONAL(Type, name) Type name{};
#include "grammar/nodes.def"

// for_each_field(node, callback) calls callback(FieldInfo, field) on each field of a node whose type is known.
#define NODE(Struct, python_name, Base, fields)                                                \
    template <class Callback>                                                                  \
    void for_each_field([[maybe_unused]] Struct& node, [[maybe_unused]] Callback&& callback) { \
        fields                                                                                 \
    }
#define VARIANT(Struct, Original)
#define FIELD(Type, name) callback(FieldInfo{#name, false}, node.name);
#define OPTIONAL(Type, name) callback(FieldInfo{#name, true}, node.name);
#include "grammar/nodes.def"

// Calls callback(T&) with the node as the struct that it really is.
template <class Callback>
void visit(Node* node, Callback&& callback) {
    switch (node->kind) {
#define NODE(Struct, python_name, Base, fields) \
    case Kind::Struct:                          \
        callback(*node->as<Struct>());          \
        break;
#define VARIANT(Struct, Original) NODE(Struct, , , )
#include "grammar/nodes.def"
    }
}

namespace detail {
void for_each_child(const Node* node, void* context, void (*callback)(void*, Node*));
}

// Calls callback(Node*) on each direct child, in the order of the fields. Absent children are skipped.
template <class Callback>
void for_each_child(const Node* node, Callback callback) {
    detail::for_each_child(node, &callback,
                           [](void* context, Node* child) { (*static_cast<Callback*>(context))(child); });
}

// The `If` that is the whole `else` part of `node`, or null. Such chains have no length limit: walk them with a loop.
inline If* next_branch(const If* node) {
    return node->orelse.size() == 1 && node->orelse[0]->is<If>() ? node->orelse[0]->as<If>() : nullptr;
}

// The names that Python's `ast` uses, such as "BinOp" and "Add".
std::string_view name_of(Kind kind);
std::string_view name_of(Context context);
std::string_view name_of(BoolOperator op);
std::string_view name_of(UnaryOperator op);
std::string_view name_of(CompareOperator op);
std::string_view name_of(Operator op);

}  // namespace longhand::grammar
