// Simple statements, branches and loops.
#include <algorithm>
#include <optional>

#include "objects/long/long.hpp"
#include "runtime/compiler/emitter.hpp"

namespace longhand::compiler {

using namespace objects;

void Emitter::statements(ast::Statements body) {
    for (ast::Statement* node : body) statement(node);
}

void Emitter::statement(ast::Statement* node) {
    const At at(*this, *node);
    switch (node->kind) {
    case ast::Kind::Expr:
        if (!unit_.is_interactive || host_->kind != Scope::Kind::Module) return discard(node->as<ast::Expr>()->value);
        return intrinsic(Intrinsic::Display, no_operand, push(node->as<ast::Expr>()->value));
    case ast::Kind::Assign: return assignment(node->as<ast::Assign>());
    case ast::Kind::AugAssign: return augmented_assignment(node->as<ast::AugAssign>());
    case ast::Kind::AnnAssign: return annotated_assignment(node->as<ast::AnnAssign>());
    case ast::Kind::Delete:
        for (Expression* target : node->as<ast::Delete>()->targets) delete_target(target);
        return;
    case ast::Kind::If: return if_statement(node->as<ast::If>());
    case ast::Kind::While: return while_statement(node->as<ast::While>());
    case ast::Kind::For:
    case ast::Kind::AsyncFor: return for_statement(node->as<ast::For>());
    case ast::Kind::Break:
    case ast::Kind::Continue: return loop_exit(node);
    case ast::Kind::Return: return return_statement(node->as<ast::Return>());
    case ast::Kind::Raise: {
        const auto* raised = node->as<ast::Raise>();
        const Operand exception = raised->exc != nullptr ? evaluate(raised->exc) : Operand();
        const Operand cause = raised->cause != nullptr ? evaluate(raised->cause) : Operand();
        emit(raised->exc != nullptr ? Opcode::Raise : Opcode::Reraise, {}, exception, cause);
        return;
    }
    case ast::Kind::Assert: return assert_statement(node->as<ast::Assert>());
    case ast::Kind::Try:
    case ast::Kind::TryStar: return try_statement(node->as<ast::Try>());
    case ast::Kind::With:
    case ast::Kind::AsyncWith: return with_statement(node->as<ast::With>(), 0);
    case ast::Kind::Match: return match_statement(node->as<ast::Match>());
    case ast::Kind::Import: return import_statement(node->as<ast::Import>());
    case ast::Kind::ImportFrom: return import_from(node->as<ast::ImportFrom>());
    case ast::Kind::FunctionDef:
    case ast::Kind::AsyncFunctionDef: {
        auto* function = node->as<ast::FunctionDef>();
        return define(function->name, function->decorator_list,
                      [&](int target) { function_definition(function, target); });
    }
    case ast::Kind::ClassDef: {
        auto* definition = node->as<ast::ClassDef>();
        return define(definition->name, definition->decorator_list,
                      [&](int target) { class_definition(definition, target); });
    }
    case ast::Kind::TypeAlias: return type_alias(node->as<ast::TypeAlias>());
    default:  // `pass`, `global` and `nonlocal` do nothing when they run.
        return;
    }
}

void Emitter::if_statement(ast::If* node) {
    const Label end = new_label();
    const std::size_t start = known_.size();
    // Afterwards a variable is surely bound if every branch that comes out at the end has bound it.
    std::optional<std::vector<Symbol*>> common;
    const auto arrive = [&] {
        if (!reachable) return;
        if (!common) common.emplace(known_.begin() + start, known_.end());
        std::erase_if(*common, [](const Symbol* variable) { return !variable->surely_bound; });
    };
    for (ast::If* next = node; next != nullptr; next = ast::next_branch(node)) {
        node = next;
        const Label otherwise = new_label();
        branch(node->test, false, otherwise);
        conditionally([&] {
            statements(node->body);
            arrive();
        });
        if (reachable && !node->orelse.empty()) jump(Opcode::Jump, end);
        place(otherwise);
    }
    statements(node->orelse);
    arrive();
    place(end);
    forget_since(start);
    for (Symbol* variable : common.value_or(std::vector<Symbol*>())) note_bound(variable);
}

// A loop's test stands after its body, so each round takes one jump rather than two.
void Emitter::while_statement(ast::While* node) {
    const Label body = new_label();
    const Label test = new_label();
    const Label end = new_label();
    const bool is_entered = reachable;
    jump(Opcode::Jump, test);
    place(body);
    reachable = is_entered;
    blocks_.push_back({Block::Kind::Loop, top, handler, nullptr, test, end, top});
    conditionally([&] { statements(node->body); });
    blocks_.pop_back();
    place(test);
    branch(node->test, true, body);
    conditionally([&] { statements(node->orelse); });
    place(end);
}

int Emitter::push_iterator(Expression* iterable, bool is_async) {
    const int iterator = take();
    const At at(*this, *iterable);
    if (is_async) {
        evaluate_into(iterable, iterator);
        intrinsic(Intrinsic::AsyncIterator, iterator, iterator);
    } else {
        emit(Opcode::GetIterator, iterator, evaluate_near(iterable, iterator));
    }
    return iterator;
}

void Emitter::loop(int iterator, Expression* target, bool is_async, const std::function<void(Label)>& body) {
    const Label start = new_label();
    const Label next_round = new_label();
    const int variable = variable_register(target);
    const int first_free = top;
    const bool is_entered = reachable;
    jump(Opcode::Jump, next_round);
    place(start);
    reachable = is_entered;
    conditionally([&] {
        assign(target, variable != no_operand ? Operand(variable) : consumed(take()));
        top = first_free;
        body(next_round);
    });
    place(next_round);
    const int item = variable != no_operand ? variable : first_free;
    if (!is_async) {
        jump(Opcode::ForNext, start, iterator, item);
        return;
    }
    const Label stopped = new_label();
    const Label end = new_label();
    const int outer_handler = std::exchange(handler, new_handler(stopped, first_free));
    push_copy(iterator);
    await_top(Intrinsic::AsyncNext);
    handler = outer_handler;
    move(item, consumed(first_free));
    jump(Opcode::Jump, start);
    place(stopped);
    jump(Opcode::JumpIfCaught, end, first_free, consumed(push_constant(exception_type(StopAsyncIteration))));
    emit(Opcode::Reraise, {}, consumed(first_free));
    place(end);
    clear_from(first_free);
    emit(Opcode::Clear, iterator, 1);
    top = first_free;
}

void Emitter::for_statement(ast::For* node) {
    const bool is_async = node->is<ast::AsyncFor>();
    if (is_async) require_async(node, "async for");
    const Label end = new_label();
    const int iterator = push_iterator(node->iter, is_async);
    range = *node->iter;
    loop(iterator, node->target, is_async, [&](Label next_round) {
        blocks_.push_back({Block::Kind::Loop, iterator, handler, nullptr, next_round, end, top});
        statements(node->body);
        blocks_.pop_back();
    });
    top = iterator;
    conditionally([&] { statements(node->orelse); });
    place(end);
}

void Emitter::leave_blocks(std::size_t depth, const ast::Node* node) {
    if (blocks_.size() == depth) return;
    const Block block = std::move(blocks_.back());
    if (block.kind == Block::Kind::GroupHandler) {
        reject(*node, "'break', 'continue' and 'return' cannot appear in an except* block");
    }
    blocks_.pop_back();
    handler = block.outer_handler;
    if (block.leave) block.leave();
    leave_blocks(depth, node);
    blocks_.push_back(block);
}

void Emitter::loop_exit(ast::Statement* node) {
    const bool breaks = node->is<ast::Break>();
    std::size_t depth = blocks_.size();
    while (depth > 0 && blocks_[depth - 1].kind != Block::Kind::Loop) --depth;
    const auto is_group_handler = [](const Block& block) { return block.kind == Block::Kind::GroupHandler; };
    if (depth == 0 && std::ranges::none_of(blocks_, is_group_handler))
        reject(*node, breaks ? "'break' outside loop" : "'continue' not properly in loop");
    const int inner_handler = handler;
    conditionally([&] { leave_blocks(depth, node); });
    const Block& target = blocks_[depth - 1];
    clear_from(breaks ? target.first_register : target.body_register);
    jump(Opcode::Jump, breaks ? target.end : target.next_round);
    handler = inner_handler;
}

void Emitter::emit_return(Operand value) {
    // The result's own register is emptied by taking it.
    const int in_use = value.is_temporary() && value.index == top - 1 ? top - 1 : top;
    const Opcode opcode = host_->yields || host_->is_async ? Opcode::FinishGenerator : Opcode::Return;
    if (value.form == Operand::Form::Constant) {
        emit(opcode, in_use, {}, value);
    } else {
        emit(opcode, in_use, value.index);
    }
}

void Emitter::return_statement(ast::Return* node) {
    if (host_->kind != Scope::Kind::Function) reject(*node, "'return' outside function");
    if (node->value != nullptr && host_->is_async && host_->yields) {
        reject(*node, "'return' with value in async generator");
    }
    return_value(node, node->value);
}

void Emitter::return_value(const ast::Node* node, Expression* expression) {
    const At at(*this, *node);
    const bool runs_more = std::ranges::any_of(blocks_, [](const Block& block) { return bool(block.leave); });
    if (expression != nullptr && expression->is<ast::IfExp>() && !runs_more) {
        const Label otherwise = new_label();
        branch(expression->as<ast::IfExp>()->test, false, otherwise);
        conditionally([&] { return_value(node, expression->as<ast::IfExp>()->body); });
        place(otherwise);
        return return_value(node, expression->as<ast::IfExp>()->orelse);
    }
    Operand value;
    // A `finally` may yet change a variable, but not what is returned.
    if (expression != nullptr) value = runs_more ? consumed(push(expression)) : evaluate_or_fold(expression);
    const int inner_handler = handler;
    conditionally([&] { leave_blocks(0, node); });
    emit_return(value);
    handler = inner_handler;
}

void Emitter::assert_statement(ast::Assert* node) {
    if (unit_.constants.optimization != 0) return;
    const Label holds = new_label();
    branch(node->test, true, holds);
    const int first = top;
    if (node->msg != nullptr) conditionally([&] { push(node->msg); });
    range = *node->test;
    intrinsic(Intrinsic::FailAssertion, no_operand, first);
    place(holds);
}

void Emitter::import_statement(ast::Import* node) {
    for (const ast::Alias* alias : node->names) {
        const int module = push_text(alias->name);
        push_constant(none());
        push_constant(LongObject::cached(0));
        intrinsic(Intrinsic::Import, module, module);
        // That gave the outermost package, which is what `import a.b` binds; `import a.b as c` goes on down.
        std::size_t dot = alias->name.find('.');
        const std::string_view outermost = alias->name.substr(0, dot);
        while (!alias->asname.empty() && dot != std::string_view::npos) {
            const std::size_t start = dot + 1;
            dot = alias->name.find('.', start);
            push_text(alias->name.substr(start, dot - start));
            intrinsic(Intrinsic::ImportFrom, module, module);
        }
        store_name(alias->asname.empty() ? outermost : alias->asname, consumed(module));
        top = module;
    }
}

void Emitter::import_from(ast::ImportFrom* node) {
    if (node->module == "__future__" && node->level == 0 && node->line > unit_.last_future_line) {
        reject(*node, "from __future__ imports must occur at the beginning of the file");
    }
    const Ref<Tuple> names = Tuple::allocate(node->names.size());
    for (std::size_t index = 0; index < names->size; ++index) names->item(index) = intern(node->names[index]->name);
    const int module = push_text(node->module);
    push_constant(names);
    push_constant(LongObject::make(node->level).get());
    intrinsic(Intrinsic::Import, module, module);
    if (node->names[0]->name == "*") return intrinsic(Intrinsic::ImportStar, no_operand, module);
    for (const ast::Alias* alias : node->names) {
        const int value = push_copy(module);
        push_text(mangle(alias->name));
        intrinsic(Intrinsic::ImportFrom, value, value);
        store_name(alias->asname.empty() ? alias->name : alias->asname, consumed(value));
        top = value;
    }
    clear_from(module);
}

}  // namespace longhand::compiler
