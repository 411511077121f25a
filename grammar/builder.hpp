// What the parser's actions call. It makes located nodes, and checks what the grammar lets through in order to stay
// LALR(1) or to give a better message. The parts are in build_{statements,expressions,literals,patterns}.cpp.
#pragma once

#include "grammar/token.hpp"

namespace longhand::grammar {

// What a message calls an expression: "function call", "literal".
std::string describe(const Expression* expression);

class Builder {
public:
    Builder(const Unicode& unicode, const TokenStream& stream, Arena& arena, std::vector<Warning>& warnings)
        : unicode_(unicode), stream_(stream), arena_(arena), warnings_(warnings) {}

    // ---- Tokens ----

    int next_token(Extent& extent);
    const Token& token(int index) const { return stream_.tokens[index]; }
    // The last token that the parser has read.
    int current() const { return next_ - 1; }
    // The token with which a node begins.
    int first_token(const Node* node) const;
    Range range(Extent extent) const;
    // The name that ends the extent, or nothing if it is empty.
    Identifier identifier(Extent extent);
    Identifier dotted_name(Extent extent);

    // ---- Errors ----

    [[noreturn]] void fail(Extent extent, std::string message) const;
    [[noreturn]] static void fail(const Node* node, std::string message);
    [[noreturn]] void fail_without_else(Extent extent) const;

    // The last whole expression, which the message for a misplaced token is often about.
    struct Recent {
        Expression* node = nullptr;
        Extent extent{};
    };
    const Recent& recent() const { return recent_; }
    Expression* remember(Extent extent, Expression* node) {
        recent_ = {node, extent};
        return node;
    }

    // ---- Nodes and lists ----

    void finish(Root* root) { root_ = root; }
    Root* root() const { return root_; }

    // The fields come in the order of nodes.def; those left out are empty.
    template <class T, class... Fields>
    T* make(Extent extent, const Fields&... fields) {
        return make_at<T>(range(extent), fields...);
    }
    template <class T, class... Fields>
    T* make_at(const Range& place, const Fields&... fields) {
        T* node = new (arena_.make<T>()) T{Node{place, T::node_kind}, fields...};
        measure(node);
        return node;
    }
    template <class First, class Second, class... Fields>
    Statement* make_either(bool first, Extent extent, const Fields&... fields) {
        if (first) return make<First>(extent, fields...);
        return make<Second>(extent, fields...);
    }

    template <class T>
    Sequence<T> list(T item) {
        return append(Sequence<T>{}, item);
    }
    template <class T>
    Sequence<T> append(Sequence<T> sequence, std::type_identity_t<T> item) {
        if (sequence.size == sequence.capacity) {
            sequence.capacity = std::max(2 * sequence.capacity, 1U);
            T* items = arena_.array<T>(sequence.capacity).data();
            std::copy(sequence.begin(), sequence.end(), items);
            sequence.items = items;
        }
        sequence.items[sequence.size++] = item;
        return sequence;
    }
    template <class T>
    Sequence<T> extend(Sequence<T> sequence, Sequence<T> more) {
        for (const T& item : more) sequence = append(sequence, item);
        return sequence;
    }

    // ---- Statements ----

    Expression* target(Expression* expression, Context context = Context::Store);
    Statement* assignment(Extent extent, Expressions targets, Expression* value);
    Statement* augmented_assignment(Extent extent, Expression* left, Extent sign, Expression* value);
    Statement* annotated_assignment(Extent extent, Expression* left, Expression* annotation, Expression* value);
    Statement* deletion(Extent extent, Expressions targets);
    Statement* if_chain(Extent extent, Statements branches, Statements otherwise);
    Statement* try_statement(Extent extent, Statements body, Span<ExceptHandler*> handlers, Statements otherwise,
                             Statements finally);
    Statement* class_definition(Extent extent, Identifier name, Span<TypeParam*> type_parameters, Span<Node*> bases,
                                Statements body);
    static Statement* decorate(Statement* definition, Expressions decorators);
    Arguments* parameters(Extent extent, Span<Parameter> items);
    void forbid_bound(const Expression* bound, const std::string& form) const;

    // ---- Expressions ----

    Expression* tuple_or_item(Extent extent, Expressions items, bool trailing_comma);
    Expression* parenthesized(Extent extent, Expressions items, bool trailing_comma);
    Expression* named_expression(Extent extent, Expression* name, Expression* value);
    Expression* comparison(Extent extent, Expression* left, Span<Comparison> rest);
    Expression* call(Extent extent, Expression* function, Extent brackets, Span<Node*> arguments);
    Node* keyword_argument(Extent extent, Expression* name, Extent equals, Expression* value);
    Expression* subscript(Extent extent, Expression* value, Extent inside, Expressions slices, bool trailing_comma);
    Expression* dict(Extent extent, Span<DictEntry> entries);
    Expression* dict_comprehension(Extent extent, DictEntry entry, Span<Comprehension*> clauses);
    // What stands before the `for` of a comprehension.
    static Expression* element(Expressions items);

    // ---- Literals ----

    Expression* number(Extent extent);
    Expression* string(Extent extent);
    Expression* fstring_text(Extent extent);
    Expression* field(Extent extent, Expression* value, Extent echo, Extent conversion, Expression* format_spec);
    Expression* joined_string(Extent extent, Expressions parts);
    Expression* concatenate(Extent extent, Expressions parts);

    // ---- Patterns ----

    Identifier capture_name(Extent extent);
    Pattern* name_pattern(Extent extent, Expression* name);
    Pattern* as_pattern(Extent extent, Pattern* pattern, Expression* name);
    Pattern* or_pattern(Extent extent, Span<Pattern*> alternatives);
    Pattern* sequence_or_pattern(Extent extent, Span<Pattern*> items, bool trailing_comma);
    Pattern* class_pattern(Extent extent, Expression* type, Span<KeyedPattern> items);
    Pattern* mapping_pattern(Extent extent, Span<KeyedPattern> items);
    Expression* complex_literal(Extent extent, Expression* real, Operator sign, Expression* imaginary);

private:
    struct SortedArguments {
        Sequence<Expression*> positional{};
        Sequence<Keyword*> keywords{};
    };

    static void measure(Node* node);
    SortedArguments sort_arguments(Span<Node*> arguments);
    Expression* text_constant(const Range& place, LiteralKind kind, std::string_view text, Identifier prefix = {});
    Expression* merge_constants(Expressions run);

    const Unicode& unicode_;
    const TokenStream& stream_;
    Arena& arena_;
    std::vector<Warning>& warnings_;
    int next_ = 0;
    Recent recent_;
    Root* root_ = nullptr;
};

// Whether `expression = value` in a place for an expression may be a slip for `==`.
bool may_be_compared(const Builder& builder, const Expression* expression);

}  // namespace longhand::grammar
