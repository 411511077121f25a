// The `match` statement. A pattern that fails may leave temporaries behind: whoever placed the label empties them.
#include <algorithm>

#include "objects/core/native.hpp"
#include "runtime/compiler/emitter.hpp"

namespace longhand::compiler {

using namespace objects;

namespace {

// Finds the names that a pattern binds, and returns no fewer than the temporaries that a failure may leave behind.
int survey(const ast::Node* node, std::vector<std::string_view>& names) {
    check_depth();
    std::string_view name;
    if (node->is<ast::MatchAs>()) name = node->as<ast::MatchAs>()->name;
    if (node->is<ast::MatchStar>()) name = node->as<ast::MatchStar>()->name;
    if (node->is<ast::MatchMapping>()) name = node->as<ast::MatchMapping>()->rest;
    if (!name.empty() && std::ranges::find(names, name) == names.end()) names.push_back(name);
    int count = 0;
    int deepest = 0;
    ast::for_each_child(node, [&](ast::Node* child) {
        ++count;
        deepest = std::max(deepest, survey(child, names));
    });
    const bool has_parts =
        node->is<ast::MatchSequence>() || node->is<ast::MatchMapping>() || node->is<ast::MatchClass>();
    return deepest + (has_parts ? count + 2 : 0);
}

}  // namespace

void Emitter::match_statement(ast::Match* node) {
    const Label end = new_label();
    const int subject = push(node->subject);
    for (const ast::MatchCase* clause : node->cases) {
        const At at(*this, *clause->pattern);
        const Label mismatch = new_label();
        Captures captures;
        const int scratch = survey(clause->pattern, captures.names);
        captures.first_register = take(static_cast<int>(captures.names.size()));
        conditionally([&] {
            pattern(clause->pattern, subject, captures, mismatch,
                    clause->guard != nullptr || clause == node->cases.back());
            int source = captures.first_register;
            for (const std::string_view text : captures.names) store_name(text, consumed(source++));
            if (clause->guard != nullptr) branch(clause->guard, false, mismatch);
            emit(Opcode::Clear, subject, 1);
            top = subject;
            statements(clause->body);
        });
        jump(Opcode::Jump, end);
        place(mismatch);
        top = captures.first_register;
        take(static_cast<int>(captures.names.size()) + scratch);
        clear_from(captures.first_register);
    }
    clear_from(subject);
    place(end);
}

void Emitter::capture(const ast::Node* node, std::string_view text, int subject, Captures& captures) {
    if (text.empty()) return;
    if (std::ranges::find(captures.seen, text) != captures.seen.end()) {
        reject(*node, "multiple assignments to name '{}' in pattern", text);
    }
    captures.seen.push_back(text);
    move(captures.first_register + static_cast<int>(std::ranges::find(captures.names, text) - captures.names.begin()),
         subject);
}

void Emitter::pattern(ast::Pattern* node, int subject, Captures& captures, Label mismatch, bool may_be_irrefutable) {
    const At at(*this, *node);
    switch (node->kind) {
    case ast::Kind::MatchValue: {
        Expression* value = node->as<ast::MatchValue>()->value;
        if (value->is<ast::JoinedStr>()) reject(*node, "patterns may only match literals and attribute lookups");
        return branch_on_comparison(ast::CompareOperator::Eq, subject, value, false, mismatch);
    }
    case ast::Kind::MatchSingleton: {
        const int value = push_constant(unit_.constants.of(node->as<ast::MatchSingleton>()->value, *node).get());
        return branch_on_operands(ast::CompareOperator::Is, subject, consumed(value), false, mismatch);
    }
    case ast::Kind::MatchSequence: return sequence_pattern(node->as<ast::MatchSequence>(), subject, captures, mismatch);
    case ast::Kind::MatchMapping: return mapping_pattern(node->as<ast::MatchMapping>(), subject, captures, mismatch);
    case ast::Kind::MatchClass: return class_pattern(node->as<ast::MatchClass>(), subject, captures, mismatch);
    case ast::Kind::MatchOr:
        return alternatives(node->as<ast::MatchOr>(), subject, captures, mismatch, may_be_irrefutable);
    case ast::Kind::MatchStar: return capture(node, node->as<ast::MatchStar>()->name, subject, captures);
    default: {
        const auto* named = node->as<ast::MatchAs>();
        if (named->pattern != nullptr) {
            pattern(named->pattern, subject, captures, mismatch, may_be_irrefutable);
        } else if (!may_be_irrefutable) {
            reject(*node,
                   named->name.empty() ? "wildcard makes remaining patterns unreachable"
                                       : "name capture '{}' makes remaining patterns unreachable",
                   named->name);
        }
        capture(node, named->name, subject, captures);
    }
    }
}

// `values` is the top register, and holds None for a mismatch or else a tuple with an item for each pattern.
void Emitter::subpatterns(const std::vector<ast::Pattern*>& patterns, int values, Captures& captures, Label mismatch) {
    jump(Opcode::JumpIfNone, mismatch, values);
    const int count = static_cast<int>(patterns.size());
    int item = take(count);
    emit(Opcode::Unpack, item, consumed(values), count);
    for (ast::Pattern* inner : patterns) pattern(inner, item++, captures, mismatch, true);
    clear_from(values + 1);
}

void Emitter::sequence_pattern(ast::MatchSequence* node, int subject, Captures& captures, Label mismatch) {
    const auto is_star = [](const ast::Pattern* inner) { return inner->is<ast::MatchStar>(); };
    if (std::ranges::count_if(node->patterns, is_star) > 1) reject(*node, "multiple starred names in sequence pattern");
    const auto star = std::ranges::find_if(node->patterns, is_star);
    const bool has_star = star != node->patterns.end();
    const int values = push_copy(subject);
    push_constant(to_object(star - node->patterns.begin()).get());
    push_constant(to_object(has_star ? node->patterns.end() - star - 1 : -1).get());
    push_constant(boolean(has_star && !(*star)->as<ast::MatchStar>()->name.empty()));
    intrinsic(Intrinsic::MatchSequence, values, values);
    subpatterns({node->patterns.begin(), node->patterns.end()}, values, captures, mismatch);
}

void Emitter::mapping_pattern(ast::MatchMapping* node, int subject, Captures& captures, Label mismatch) {
    const Ref<Dict> literals = Dict::make();
    const int values = push_copy(subject);
    push_constant(boolean(!node->rest.empty()));
    for (Expression* key : node->keys) {
        if (const Ref<> literal = unit_.constants.fold(key)) {
            if (*literals->find(literal) != nullptr) {
                reject(*node, "mapping pattern checks duplicate key ({})", repr(literal)->view());
            }
            if (!literals->set(literal, none())) throw Abandoned{};
        } else if (key->is<ast::JoinedStr>()) {
            reject(*node, "mapping pattern keys may only match literals and attribute lookups");
        }
        push(key);
    }
    intrinsic(Intrinsic::MatchMapping, values, values);
    std::vector<ast::Pattern*> patterns(node->patterns.begin(), node->patterns.end());
    ast::MatchStar rest = {{*node}, node->rest};
    rest.kind = ast::Kind::MatchStar;
    if (!node->rest.empty()) patterns.push_back(&rest);
    subpatterns(patterns, values, captures, mismatch);
}

void Emitter::class_pattern(ast::MatchClass* node, int subject, Captures& captures, Label mismatch) {
    const int values = push_copy(subject);
    push(node->cls);
    push_constant(to_object(node->patterns.size()).get());
    for (std::size_t index = 0; index < node->kwd_attrs.size(); ++index) {
        const auto earlier = node->kwd_attrs.first(index);
        if (std::ranges::find(earlier, node->kwd_attrs[index]) != earlier.end()) {
            reject(*node->kwd_patterns[index], "attribute name repeated in class pattern: {}", node->kwd_attrs[index]);
        }
        push_text(node->kwd_attrs[index]);
    }
    intrinsic(Intrinsic::MatchClass, values, values);
    std::vector<ast::Pattern*> patterns(node->patterns.begin(), node->patterns.end());
    patterns.insert(patterns.end(), node->kwd_patterns.begin(), node->kwd_patterns.end());
    subpatterns(patterns, values, captures, mismatch);
}

void Emitter::alternatives(ast::MatchOr* node, int subject, Captures& captures, Label mismatch,
                           bool may_be_irrefutable) {
    const Label matched = new_label();
    const std::vector<std::string_view> before = captures.seen;
    std::vector<std::string_view> expected;
    for (ast::Pattern* alternative : node->patterns) {
        const bool is_last = alternative == node->patterns.back();
        const Label next = is_last ? mismatch : new_label();
        captures.seen = before;
        conditionally([&] { pattern(alternative, subject, captures, next, is_last && may_be_irrefutable); });
        if (alternative == node->patterns[0]) expected = captures.seen;
        if (!std::ranges::is_permutation(expected, captures.seen)) {
            reject(*node, "alternative patterns bind different names");
        }
        if (is_last) break;
        jump(Opcode::Jump, matched);
        place(next);
        std::vector<std::string_view> names;
        const int first = take(survey(alternative, names));
        clear_from(first);
        top = first;
    }
    place(matched);
}

}  // namespace longhand::compiler
