#include "grammar/builder.hpp"
#include "grammar/spelling.hpp"

namespace longhand::grammar {
namespace {

// Gives a target and its parts their context. Returns the first part that cannot be a target, or null.
Expression* mark_target(Expression* target, Context context) {
    const auto mark_items = [&](auto* sequence) -> Expression* {
        sequence->ctx = context;
        for (Expression* item : sequence->elts) {
            if (Expression* invalid = mark_target(item, context)) return invalid;
        }
        return nullptr;
    };
    switch (target->kind) {
    case Kind::Name: target->as<Name>()->ctx = context; return nullptr;
    case Kind::Attribute: target->as<Attribute>()->ctx = context; return nullptr;
    case Kind::Subscript: target->as<Subscript>()->ctx = context; return nullptr;
    case Kind::List: return mark_items(target->as<List>());
    case Kind::Tuple: return mark_items(target->as<Tuple>());
    case Kind::Starred:
        if (context == Context::Del) return target;
        target->as<Starred>()->ctx = context;
        return mark_target(target->as<Starred>()->value, context);
    default: return target;
    }
}

bool is_single_target(const Expression* target) {
    return target->is<Name>() || target->is<Attribute>() || target->is<Subscript>();
}

}  // namespace

Expression* Builder::target(Expression* expression, Context context) {
    if (const Expression* invalid = mark_target(expression, context)) {
        fail(invalid, (context == Context::Del ? "cannot delete " : "cannot assign to ") + describe(invalid));
    }
    return expression;
}

Statement* Builder::assignment(Extent extent, Expressions targets, Expression* value) {
    for (Expression* left : targets) {
        const Expression* invalid = mark_target(left, Context::Store);
        if (invalid == nullptr) continue;
        if ((left->is<Yield>() || left->is<YieldFrom>()) && !left->parenthesized) {
            fail(left, "assignment to yield expression not possible");
        }
        const bool before_sign =
            invalid == left || (left->is<Tuple>() && !left->parenthesized && left->as<Tuple>()->elts.back() == invalid);
        const bool slip = targets.size() == 1 && before_sign && may_be_compared(*this, invalid);
        fail(invalid,
             "cannot assign to " + describe(invalid) + (slip ? " here. Maybe you meant '==' instead of '='?" : ""));
    }
    return make<Assign>(extent, targets, value);
}

Statement* Builder::augmented_assignment(Extent extent, Expression* left, Extent sign, Expression* value) {
    if (!is_single_target(left)) {
        fail(left, "'" + describe(left) + "' is an illegal expression for augmented assignment");
    }
    const std::string_view text = token(sign.first).text;
    return make<AugAssign>(extent, target(left), operator_spelled(text.substr(0, text.size() - 1)), value);
}

Statement* Builder::annotated_assignment(Extent extent, Expression* left, Expression* annotation, Expression* value) {
    if (left->is<Tuple>() || left->is<List>()) {
        fail(left, "only single target (not " + describe(left) + ") can be annotated");
    }
    if (!is_single_target(left)) fail(left, "illegal target for annotation");
    return make<AnnAssign>(extent, target(left), annotation, value, left->is<Name>() && !left->parenthesized ? 1 : 0);
}

Statement* Builder::deletion(Extent extent, Expressions targets) {
    for (Expression* item : targets) target(item, Context::Del);
    return make<Delete>(extent, targets);
}

// Each `elif` becomes the whole `else` part of the branch before it.
Statement* Builder::if_chain(Extent extent, Statements branches, Statements otherwise) {
    const Range whole = range(extent);
    branches.back()->as<If>()->orelse = otherwise;
    measure(branches.back());
    std::uint16_t height = 0;
    for (std::size_t index = branches.size(); index-- > 0;) {
        If* branch = branches[index]->as<If>();
        if (index + 1 < branches.size()) branch->orelse = branches.subspan(index + 1, 1);
        static_cast<Range&>(*branch) = spanning(*branch, whole);
        branch->height = height = std::max(height, branch->height);
    }
    return branches.front();
}

Statement* Builder::try_statement(Extent extent, Statements body, Span<ExceptHandler*> handlers, Statements otherwise,
                                  Statements finally) {
    const auto is_starred = [&](const Node* clause) { return token(first_token(clause) + 1).kind == STAR; };
    const bool starred = !handlers.empty() && is_starred(handlers.front());
    for (const ExceptHandler* clause : handlers) {
        if (is_starred(clause) == starred) continue;
        const int keyword = first_token(clause);
        fail({keyword, starred ? keyword : keyword + 1}, "cannot have both 'except' and 'except*' on the same 'try'");
    }
    return make_either<TryStar, Try>(starred, extent, body, handlers, otherwise, finally);
}

Statement* Builder::class_definition(Extent extent, Identifier name, Span<TypeParam*> type_parameters,
                                     Span<Node*> bases, Statements body) {
    const SortedArguments sorted = sort_arguments(bases);
    return make<ClassDef>(extent, name, sorted.positional, sorted.keywords, body, Expressions(), type_parameters);
}

Statement* Builder::decorate(Statement* definition, Expressions decorators) {
    if (definition->is<ClassDef>()) {
        definition->as<ClassDef>()->decorator_list = decorators;
    } else {
        definition->as<FunctionDef>()->decorator_list = decorators;
    }
    measure(definition);
    return definition;
}

Arguments* Builder::parameters(Extent extent, Span<Parameter> items) {
    Sequence<Arg*> positional_only{}, positional{}, keyword_only{};
    Sequence<Expression*> defaults{}, keyword_defaults{};
    const Parameter* star = nullptr;
    Arg* double_star = nullptr;
    for (const Parameter& item : items) {
        const Extent first{item.extent.first, item.extent.first};
        const auto forbid_default = [&](const std::string& form) {
            if (item.default_value == nullptr) return;
            const int equals = first_token(item.default_value) - 1;
            fail({equals, equals}, form + " argument cannot have default value");
        };
        if (double_star != nullptr) fail(item.extent, "arguments cannot follow var-keyword argument");
        switch (item.form) {
        case Parameter::Form::plain:
            if (star != nullptr) {
                keyword_only = append(keyword_only, item.arg);
                keyword_defaults = append(keyword_defaults, item.default_value);
                break;
            }
            positional = append(positional, item.arg);
            if (item.default_value != nullptr) {
                defaults = append(defaults, item.default_value);
            } else if (defaults.size != 0) {
                fail(item.arg, "parameter without a default follows parameter with a default");
            }
            break;
        case Parameter::Form::slash:
            if (star != nullptr) fail(first, "/ must be ahead of *");
            if (positional_only.size != 0) fail(first, "/ may appear only once");
            if (positional.size == 0) fail(first, "at least one argument must precede /");
            std::swap(positional_only, positional);
            break;
        case Parameter::Form::star:
            if (star != nullptr) fail(first, "* argument may appear only once");
            forbid_default("var-positional");
            star = &item;
            break;
        case Parameter::Form::double_star:
            forbid_default("var-keyword");
            double_star = item.arg;
            break;
        }
    }
    if (star != nullptr && star->arg == nullptr && keyword_only.size == 0) {
        fail(star->extent, "named arguments must follow bare *");
    }
    return make<Arguments>(extent, positional_only, positional, star != nullptr ? star->arg : nullptr, keyword_only,
                           keyword_defaults, double_star, defaults);
}

void Builder::forbid_bound(const Expression* bound, const std::string& form) const {
    if (bound == nullptr) return;
    grammar::fail(spanning(token(first_token(bound) - 1).range, *bound),
                  (bound->is<Tuple>() ? "cannot use constraints with " : "cannot use bound with ") + form);
}

}  // namespace longhand::grammar
