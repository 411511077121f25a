// `yield`, `yield from` and `await`.
#include "runtime/compiler/emitter.hpp"

namespace longhand::compiler {

int Emitter::outermost_saved_exception() const {
    for (const Block& block : blocks_) {
        if (block.kind >= Block::Kind::Handler) return block.first_register + 1;
    }
    return no_operand;
}

void Emitter::require_async(const ast::Node* node, const char* what) const {
    if (host_->is_async) return;
    if (!node->is<ast::Await>()) reject(*node, "'{}' outside async function", what);
    if (scope_->kind == Scope::Kind::Comprehension) {
        reject(*node, "asynchronous comprehension outside of an asynchronous function");
    }
    reject(*node, host_->kind == Scope::Kind::Function ? "'await' outside async function" : "'await' outside function");
}

void Emitter::yield(ast::Yield* node, int target) {
    if (host_->kind != Scope::Kind::Function) reject(*node, "'yield' outside function");
    const Operand value = node->value != nullptr ? evaluate(node->value) : consumed(push(nullptr));
    emit(Opcode::Yield, target, value, outermost_saved_exception(), target == no_operand ? discards : 0);
}

void Emitter::yield_from(ast::YieldFrom* node, int target) {
    if (host_->kind != Scope::Kind::Function) reject(*node, "'yield from' outside function");
    if (host_->is_async) reject(*node, "'yield from' inside async function");
    const int result = push(node->value);
    await_top(Intrinsic::YieldFromIterator);
    move(target, consumed(result));
}

void Emitter::await_top(Intrinsic prepare) {
    const int result = top - 1;
    const int iterator = take();
    move(iterator, consumed(result));
    intrinsic(prepare, iterator, iterator);
    load(result, objects::none());
    emit(Opcode::Send, result, iterator);
    emit(Opcode::YieldDelegated, result, iterator, outermost_saved_exception());
    top = iterator;
}

}  // namespace longhand::compiler
