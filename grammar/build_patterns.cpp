#include "grammar/builder.hpp"

namespace longhand::grammar {

// The wildcard captures nothing.
Identifier Builder::capture_name(Extent extent) {
    return token(extent.last).text == "_" ? Identifier() : identifier(extent);
}

Pattern* Builder::name_pattern(Extent extent, Expression* name) {
    if (name->is<Name>()) return make<MatchAs>(extent, nullptr, capture_name(extent));
    return make<MatchValue>(extent, name);
}

Pattern* Builder::as_pattern(Extent extent, Pattern* pattern, Expression* name) {
    if (!name->is<Name>() || name->parenthesized) fail(name, "invalid pattern target");
    if (name->as<Name>()->id == "_") fail(name, "cannot use '_' as a target");
    return make<MatchAs>(extent, pattern, name->as<Name>()->id);
}

Pattern* Builder::or_pattern(Extent extent, Span<Pattern*> alternatives) {
    return alternatives.size() == 1 ? alternatives[0] : make<MatchOr>(extent, alternatives);
}

Pattern* Builder::sequence_or_pattern(Extent extent, Span<Pattern*> items, bool trailing_comma) {
    if (items.size() > 1 || trailing_comma) return make<MatchSequence>(extent, items);
    if (items[0]->is<MatchStar>()) fail(items[0], "invalid syntax: a starred pattern must be part of a sequence");
    return items[0];
}

Pattern* Builder::class_pattern(Extent extent, Expression* type, Span<KeyedPattern> items) {
    Sequence<Pattern*> positional{}, named{};
    Sequence<Identifier> names{};
    for (const KeyedPattern& item : items) {
        if (item.key != nullptr) {
            names = append(names, item.key->as<Name>()->id);
            named = append(named, item.pattern);
        } else if (named.size == 0) {
            positional = append(positional, item.pattern);
        } else {
            fail(item.pattern, "positional patterns follow keyword patterns");
        }
    }
    return make<MatchClass>(extent, type, positional, names, named);
}

Pattern* Builder::mapping_pattern(Extent extent, Span<KeyedPattern> items) {
    Sequence<Expression*> keys{};
    Sequence<Pattern*> patterns{};
    Identifier rest;
    for (const KeyedPattern& item : items) {
        if (item.key == nullptr) {
            if (&item != &items.back()) fail(item.pattern, "invalid syntax: '**' must come last in a mapping pattern");
            rest = item.pattern->as<MatchAs>()->name;
            continue;
        }
        if (item.key->is<Name>()) fail(item.key, "invalid syntax: a pattern's key must be a literal or a dotted name");
        keys = append(keys, item.key);
        patterns = append(patterns, item.pattern);
    }
    return make<MatchMapping>(extent, keys, patterns, rest);
}

Expression* Builder::complex_literal(Extent extent, Expression* real, Operator sign, Expression* imaginary) {
    const auto is_imaginary = [](const Node* part) {
        return part->as<Constant>()->value.kind == LiteralKind::Imaginary;
    };
    const Expression* magnitude = real->is<UnaryOp>() ? real->as<UnaryOp>()->operand : real;
    if (is_imaginary(magnitude)) fail(magnitude, "real number required in complex literal");
    if (!is_imaginary(imaginary)) fail(imaginary, "imaginary number required in complex literal");
    return make<BinOp>(extent, real, sign, imaginary);
}

}  // namespace longhand::grammar
