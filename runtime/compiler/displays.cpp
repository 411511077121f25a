// Tuple, list, set and dict displays, and comprehensions.
#include <algorithm>

#include "objects/core/protocol.hpp"
#include "objects/set/set.hpp"
#include "runtime/compiler/emitter.hpp"

namespace longhand::compiler {

using namespace objects;

namespace {

// A longer display adds the rest of its items one by one, so that frames stay small.
constexpr std::size_t most_items_at_once = 32;
// From here on a display of constants is copied from one. CPython does the same, and a set's order shows it.
constexpr std::size_t fewest_copied_items = 3;

bool is_starred(const ast::Expression* item) { return item->is<ast::Starred>(); }

}  // namespace

void Emitter::sequence(Opcode build, ast::Expressions items, int target) {
    const bool is_set = build == Opcode::BuildSet;
    Ref<> folded = items.size() >= fewest_copied_items ? unit_.constants.fold_all(items) : nullptr;
    if (folded && is_set && !(folded = objects::call(type_for(FrozenSet::spec), {folded}))) throw Abandoned{};
    const std::size_t plain = std::ranges::find_if(items, is_starred) - items.begin();
    const std::size_t at_once = folded ? 0 : std::min(plain, most_items_at_once);
    const int first = top;
    for (Expression* item : items.first(at_once)) push(item);
    if (at_once == items.size()) {
        emit(build, target, first, top - first);
        return;
    }
    emit(is_set ? build : Opcode::BuildList, first, first, top - first);
    top = first;
    const int result = take();
    const auto extend = [&](auto push_items) {
        const int arguments = push_copy(result);
        push_items();
        intrinsic(is_set ? Intrinsic::SetUpdate : Intrinsic::ListExtend, no_operand, arguments);
    };
    if (folded) extend([&] { push_constant(folded); });
    for (Expression* item : items.subspan(folded ? items.size() : at_once)) {
        if (is_starred(item)) {
            extend([&] { push(item->as<ast::Starred>()->value); });
        } else {
            emit(is_set ? Opcode::SetAdd : Opcode::ListAppend, result, evaluate(item));
        }
        top = result + 1;
    }
    if (build == Opcode::BuildTuple) return intrinsic(Intrinsic::ListToTuple, target, result);
    move(target, consumed(result));
}

void Emitter::dictionary(ast::Dict* node, int target) {
    const int first = top;
    std::size_t index = 0;
    for (; index < std::min(node->keys.size(), most_items_at_once) && node->keys[index] != nullptr; ++index) {
        push(node->keys[index]);
        push(node->values[index]);
    }
    const bool is_complete = index == node->keys.size();
    emit(Opcode::BuildDict, is_complete ? target : first, first, top - first);
    if (is_complete) return;
    top = first;
    const int result = take();
    for (; index < node->keys.size(); ++index) {
        if (node->keys[index] == nullptr) {
            const int arguments = push_copy(result);
            push(node->values[index]);
            intrinsic(Intrinsic::DictUpdate, no_operand, arguments);
        } else {
            const Operand key = evaluate(node->keys[index]);
            emit(Opcode::SetItem, result, evaluate(node->values[index]), key);
        }
        top = result + 1;
    }
    move(target, consumed(result));
}

void Emitter::comprehension_loops(ast::Span<ast::Comprehension*> clauses, int iterator, const Action& innermost) {
    const ast::Comprehension* clause = clauses[0];
    if (clause->is_async != 0 && !host_->is_async) {
        reject(range, "asynchronous comprehension outside of an asynchronous function");
    }
    const At at(*this, *clause->iter);
    if (iterator == no_operand) iterator = push_iterator(clause->iter, clause->is_async != 0);
    loop(iterator, clause->target, clause->is_async != 0, [&](Label next_round) {
        for (Expression* condition : clause->ifs) branch(condition, false, next_round);
        if (clauses.size() == 1) return innermost();
        comprehension_loops(clauses.subspan(1), no_operand, innermost);
    });
}

void Emitter::comprehension(Expression* node, int target) {
    const bool is_dict = node->is<ast::DictComp>();
    const bool is_list = node->is<ast::ListComp>();
    const auto clauses = is_dict ? node->as<ast::DictComp>()->generators : node->as<ast::ListComp>()->generators;
    through_temporary(target, [&](int result) {
        const int iterator = push_iterator(clauses[0]->iter, clauses[0]->is_async != 0);
        emit(is_dict ? Opcode::BuildDict : is_list ? Opcode::BuildList : Opcode::BuildSet, result, result, 0);
        with_inline_scope(node, [&] {
            comprehension_loops(clauses, iterator, [&] {
                const At at(*this, *node);
                if (is_dict) {
                    const Operand key = evaluate(node->as<ast::DictComp>()->key);
                    emit(Opcode::SetItem, result, evaluate(node->as<ast::DictComp>()->value), key);
                } else {
                    emit(is_list ? Opcode::ListAppend : Opcode::SetAdd, result,
                         evaluate(node->as<ast::ListComp>()->elt));
                }
            });
        });
    });
}

// It is a generator function, called at once with the first iterator.
void Emitter::generator_expression(ast::GeneratorExp* node, int target) {
    Emitter inner = nested(node, "<genexpr>", *node);
    inner.comprehension_loops(node->generators, 0, [&] {
        const At at(inner, *node->elt);
        inner.emit(Opcode::Yield, {}, inner.evaluate(node->elt), {}, discards);
    });
    const int window = take(2);
    make_function(inner, inner.finish_code().get(), window + 1, top, 0);
    push_iterator(node->generators[0]->iter, node->generators[0]->is_async != 0);
    emit_call(target, window);
}

}  // namespace longhand::compiler
