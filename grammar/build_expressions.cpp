#include "grammar/builder.hpp"

namespace longhand::grammar {
namespace {

bool is_bare_generator(const Node* node) { return node->is<GeneratorExp>() && !node->parenthesized; }

}  // namespace

Expression* Builder::tuple_or_item(Extent extent, Expressions items, bool trailing_comma) {
    return items.size() == 1 && !trailing_comma ? items[0] : make<Tuple>(extent, items);
}

Expression* Builder::parenthesized(Extent extent, Expressions items, bool trailing_comma) {
    Expression* result = tuple_or_item(extent, items, trailing_comma);
    if (result->is<Starred>()) fail(result, "cannot use starred expression here");
    result->parenthesized = true;
    return result;
}

Expression* Builder::named_expression(Extent extent, Expression* name, Expression* value) {
    if (!name->is<Name>() || name->parenthesized) {
        fail(name, "cannot use assignment expressions with " + describe(name));
    }
    return make<NamedExpr>(extent, target(name), value);
}

Expression* Builder::comparison(Extent extent, Expression* left, Span<Comparison> rest) {
    const Span<CompareOperator> operators = arena_.array<CompareOperator>(rest.size());
    const Expressions operands = arena_.array<Expression*>(rest.size());
    for (std::size_t index = 0; index < rest.size(); ++index) {
        operators[index] = rest[index].op;
        operands[index] = rest[index].right;
    }
    return make<Compare>(extent, left, operators, operands);
}

Builder::SortedArguments Builder::sort_arguments(Span<Node*> arguments) {
    SortedArguments sorted;
    bool after_unpacking = false;
    for (Node* argument : arguments) {
        if (argument->is<Keyword>()) {
            sorted.keywords = append(sorted.keywords, argument->as<Keyword>());
            after_unpacking |= argument->as<Keyword>()->arg.empty();
            continue;
        }
        if (is_bare_generator(argument)) fail(argument, "Generator expression must be parenthesized");
        if (argument->is<Starred>()) {
            if (after_unpacking) fail(argument, "iterable argument unpacking follows keyword argument unpacking");
        } else if (sorted.keywords.size != 0) {
            fail(argument,
                 std::string("positional argument follows keyword argument") + (after_unpacking ? " unpacking" : ""));
        }
        sorted.positional = append(sorted.positional, argument->as<Expression>());
    }
    return sorted;
}

Expression* Builder::call(Extent extent, Expression* function, Extent brackets, Span<Node*> arguments) {
    // A generator that is the only argument borrows the call's brackets.
    if (arguments.size() == 1 && is_bare_generator(arguments[0]) && token(brackets.last - 1).kind != COMMA) {
        static_cast<Range&>(*arguments[0]) = range(brackets);
        arguments[0]->parenthesized = true;
    }
    const SortedArguments sorted = sort_arguments(arguments);
    return make<Call>(extent, function, sorted.positional, sorted.keywords);
}

Node* Builder::keyword_argument(Extent extent, Expression* name, Extent equals, Expression* value) {
    if (name->is<Name>() && !name->parenthesized) return make<Keyword>(extent, name->as<Name>()->id, value);
    const TokenKind first = token(extent.first).kind;
    if (name->is<Constant>() && (first == NONE || first == TRUE || first == FALSE)) {
        fail({extent.first, equals.last}, "cannot assign to " + describe(name));
    }
    fail({extent.first, equals.last}, "expression cannot contain assignment, perhaps you meant \"==\"?");
}

Expression* Builder::subscript(Extent extent, Expression* value, Extent inside, Expressions slices,
                               bool trailing_comma) {
    return make<Subscript>(extent, value, tuple_or_item(inside, slices, trailing_comma || slices[0]->is<Starred>()));
}

Expression* Builder::dict(Extent extent, Span<DictEntry> entries) {
    const Expressions keys = arena_.array<Expression*>(entries.size());
    const Expressions values = arena_.array<Expression*>(entries.size());
    for (std::size_t index = 0; index < entries.size(); ++index) {
        keys[index] = entries[index].key;
        values[index] = entries[index].value;
    }
    return make<Dict>(extent, keys, values);
}

Expression* Builder::dict_comprehension(Extent extent, DictEntry entry, Span<Comprehension*> clauses) {
    if (entry.key == nullptr) {
        fail({extent.first + 1, extent.first + 1}, "dict unpacking cannot be used in dict comprehension");
    }
    return make<DictComp>(extent, entry.key, entry.value, clauses);
}

Expression* Builder::element(Expressions items) {
    if (items.size() > 1) {
        grammar::fail(spanning(*items.front(), *items.back()),
                      "did you forget parentheses around the comprehension target?");
    }
    if (items[0]->is<Starred>()) fail(items[0], "iterable unpacking cannot be used in comprehension");
    return items[0];
}

}  // namespace longhand::grammar
