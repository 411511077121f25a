// `try` and `with`. Entering either costs nothing: a side table says where an exception goes from each instruction.
#include "runtime/compiler/emitter.hpp"

namespace longhand::compiler {

using namespace objects;

// Each `finally` inside another at least doubles the code.
constexpr int deepest_finally = 12;

void Emitter::protect(Label on_exception, const Action& leave, const Action& body) {
    blocks_.push_back({Block::Kind::Protected, top, handler, leave});
    handler = new_handler(on_exception, top);
    body();
    handler = blocks_.back().outer_handler;
    blocks_.pop_back();
}

void Emitter::handle(Label entry, Block::Kind kind, const std::function<void(int)>& body) {
    place(entry);
    const int exception = take(2);
    const Label restore = new_label();
    emit(Opcode::EnterHandler, exception);
    blocks_.push_back({kind, exception, handler, [this, exception] { emit(Opcode::LeaveHandler, exception); }});
    handler = new_handler(restore, top);
    conditionally([&] { body(exception); });
    handler = blocks_.back().outer_handler;
    blocks_.pop_back();
    const int raised = push_copy(exception);
    place(restore);
    emit(Opcode::LeaveHandler, exception);
    emit(Opcode::Reraise, {}, consumed(raised));
    top = exception;
}

// Ends the innermost handler, with the exception dealt with.
void Emitter::leave_handler(int exception, Label next) {
    const int inner_handler = std::exchange(handler, blocks_.back().outer_handler);
    emit(Opcode::LeaveHandler, exception);
    jump(Opcode::Jump, next);
    handler = inner_handler;
}

// The `finally` part is emitted once for each way out.
void Emitter::try_statement(ast::Try* node) {
    if (node->finalbody.empty()) return try_except(node);
    const Label on_exception = new_label();
    const Label end = new_label();
    const Action final_part = [&] {
        if (++unit_.finally_depth > deepest_finally) reject(*node, "too many statically nested blocks");
        statements(node->finalbody);
        --unit_.finally_depth;
    };
    const std::size_t mark = known_.size();
    protect(on_exception, final_part, [&] { node->handlers.empty() ? statements(node->body) : try_except(node); });
    final_part();
    jump(Opcode::Jump, end);
    const std::vector<Symbol*> bound = forget_since(mark);
    handle(on_exception, Block::Kind::Handler, [&](int) { final_part(); });
    place(end);
    for (Symbol* variable : bound) note_bound(variable);
}

void Emitter::try_except(ast::Try* node) {
    const Label on_exception = new_label();
    const Label end = new_label();
    conditionally([&] {
        protect(on_exception, nullptr, [&] { statements(node->body); });
        statements(node->orelse);
    });
    jump(Opcode::Jump, end);
    if (node->is<ast::TryStar>()) {
        handle(on_exception, Block::Kind::GroupHandler,
               [&](int exception) { except_star_clauses(node, exception, end); });
    } else {
        handle(on_exception, Block::Kind::Handler, [&](int exception) {
            for (ast::ExceptHandler* clause : node->handlers) {
                if (clause->type == nullptr && clause != node->handlers.back()) {
                    reject(*clause, "default 'except:' must be last");
                }
                except_clause(clause, exception, end);
            }
        });
    }
    place(end);
}

void Emitter::unbind(std::string_view text) {
    if (text.empty()) return;
    if (const Symbol* named = symbol(text); named->home == Home::Register) {
        emit(Opcode::Clear, named->variable->index, 1);
        return;
    }
    store_name(text, consumed(push_constant(none())));
    --top;
    delete_name(text);
}

void Emitter::except_clause(ast::ExceptHandler* clause, int exception, Label end) {
    const At at(*this, *clause);
    const Label next = new_label();
    if (clause->type != nullptr) {
        const At test(*this, *clause->type);
        jump(Opcode::JumpIfCaught, next, exception, evaluate(clause->type), false);
    }
    const Action body = [&] { conditionally([&] { statements(clause->body); }); };
    if (clause->name.empty()) {
        body();
        leave_handler(exception, end);
    } else {
        const Label on_exception = new_label();
        store_name(clause->name, exception);
        protect(
            on_exception, [&] { unbind(clause->name); }, body);
        unbind(clause->name);
        leave_handler(exception, end);
        place(on_exception);
        const int raised = take();
        unbind(clause->name);
        emit(Opcode::Reraise, {}, consumed(raised));
    }
    place(next);
}

// Each clause takes its part of the group. What the clauses raise, and what none took, is raised at the end.
void Emitter::except_star_clauses(ast::Try* node, int exception, Label end) {
    const int raised = take();
    emit(Opcode::BuildList, raised, raised, 0);
    const int rest = push_copy(exception);
    for (ast::ExceptHandler* clause : node->handlers) {
        const At at(*this, *clause);
        const Label next = new_label();
        const Label on_exception = new_label();
        const Label done = new_label();
        const int part = push_copy(rest);
        push(clause->type);
        intrinsic(Intrinsic::SplitGroup, part, part);
        emit(Opcode::UnpackPair, take(), consumed(part), rest);
        move(part, consumed(part + 1));
        jump(Opcode::JumpIfNone, next, part);
        emit(Opcode::EnterHandler, part);
        if (!clause->name.empty()) store_name(clause->name, part);
        protect(on_exception, nullptr, [&] { conditionally([&] { statements(clause->body); }); });
        jump(Opcode::Jump, done);
        place(on_exception);
        emit(Opcode::ListAppend, raised, consumed(top));
        place(done);
        unbind(clause->name);
        emit(Opcode::LeaveHandler, part);
        place(next);
        clear_from(part);
    }
    emit(Opcode::ListAppend, raised, consumed(rest));
    move(rest, exception);
    intrinsic(Intrinsic::CombineUnhandled, raised, raised);
    const Label handled = new_label();
    jump(Opcode::JumpIfNone, handled, raised);
    emit(Opcode::Reraise, {}, consumed(raised));
    place(handled);
    clear_from(raised);
    top = raised;
    leave_handler(exception, end);
}

void Emitter::with_statement(ast::With* node, std::size_t first_item) {
    if (first_item == node->items.size()) return statements(node->body);
    const bool is_async = node->is<ast::AsyncWith>();
    if (is_async) require_async(node, "async with");
    const ast::WithItem* item = node->items[first_item];
    const At at(*this, *item->context_expr);
    const Label on_exception = new_label();
    const Label end = new_label();
    const int exit = push(item->context_expr);
    emit(Opcode::LoadContext, exit, {}, {}, is_async ? asynchronous : 0);
    const int entered = take(2);
    emit_call(entered, entered);
    if (is_async) await_top();
    top = entered;
    const Action leave = [&] {
        const At outside(*this, *item->context_expr);
        const int window = take(2);
        move(window + 1, consumed(exit));
        for (int count = 0; count < 3; ++count) push_constant(none());
        emit_call(is_async ? window : no_operand, window);
        if (is_async) await_top();
        clear_from(window);
    };
    conditionally([&] {
        protect(on_exception, leave, [&] {
            take();
            item->optional_vars != nullptr ? assign(item->optional_vars, consumed(entered)) : clear_from(entered);
            top = entered;
            with_statement(node, first_item + 1);
        });
    });
    leave();
    jump(Opcode::Jump, end);
    handle(on_exception, Block::Kind::Handler, [&](int exception) {
        const Label propagate = new_label();
        const int answer = take();
        move(answer, consumed(exit));
        push_copy(exception);
        intrinsic(Intrinsic::ExitContext, answer, answer);
        if (is_async) await_top();
        jump(Opcode::JumpIfTrue, propagate, consumed(answer), {}, false);
        top = answer;
        leave_handler(exception, end);
        place(propagate);
    });
    place(end);
}

}  // namespace longhand::compiler
