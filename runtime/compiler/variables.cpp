// Reading and writing names, and knowing when a variable is surely bound.
#include <algorithm>

#include "runtime/compiler/emitter.hpp"

namespace longhand::compiler {

using namespace objects;

int Emitter::closure_index(const Symbol* variable) const { return host_->closure_positions.at(variable); }

void Emitter::declare_variables() {
    const int first = top;
    const std::size_t first_variable = bytecode->variables.size();
    for (Symbol* variable : scope_->ordered) {
        if (variable->variable != variable) continue;
        variable->index = take();
        variable->surely_bound = variable->is_parameter && !variable->may_be_deleted;
        bytecode->variables.push_back({intern(variable->name), variable->index, variable->captured, 0, INT32_MAX});
    }
    variables_end_ = top;
    if (scope_->is_inline()) clear_from(first);  // A call empties the other variables.
    for (std::size_t index = first_variable; index < bytecode->variables.size(); ++index) {
        Variable& variable = bytecode->variables[index];
        if (variable.is_cell) emit(Opcode::MakeCell, variable.index);
        if (variable.is_cell || scope_->is_inline()) variable.start = position();
    }
}

void Emitter::with_inline_scope(const void* key, const Action& body) {
    const int first = top;
    const int outer_end = variables_end_;
    const std::size_t first_variable = bytecode->variables.size();
    scope_ = unit_.scopes.opened_by(key);
    declare_variables();
    const std::size_t last_variable = bytecode->variables.size();
    conditionally(body);
    for (std::size_t index = first_variable; index < last_variable; ++index)
        bytecode->variables[index].end = position();
    top = variables_end_;
    clear_from(first);
    top = first;
    variables_end_ = outer_end;
    scope_ = scope_->parent;
}

int Emitter::variable_register(const Expression* expression) {
    if (!expression->is<ast::Name>()) return no_operand;
    const Symbol* named = symbol(expression->as<ast::Name>()->id);
    return named->home == Home::Register ? named->variable->index : no_operand;
}

void Emitter::note_bound(Symbol* variable) {
    if (variable->surely_bound || variable->may_be_deleted) return;
    variable->surely_bound = true;
    known_.push_back(variable);
}

std::vector<Symbol*> Emitter::forget_since(std::size_t mark) {
    std::vector<Symbol*> forgotten(known_.begin() + mark, known_.end());
    for (Symbol* variable : forgotten) variable->surely_bound = false;
    known_.resize(mark);
    return forgotten;
}

void Emitter::conditionally(const Action& body) {
    const std::size_t mark = known_.size();
    body();
    forget_since(mark);
}

void Emitter::check_bound(Symbol* variable) {
    if (!variable->surely_bound) emit(Opcode::CheckBound, variable->index, {}, name(variable->name));
    note_bound(variable);
}

void Emitter::load_name(std::string_view text, int target) {
    const Symbol* named = symbol(text);
    switch (named->home) {
    case Home::Register: check_bound(named->variable); return move(target, named->variable->index);
    case Home::Cell: emit(Opcode::LoadCell, target, named->variable->index, name(named->name)); return;
    case Home::Free:
        if (scope_->kind == Scope::Kind::Class) {
            const int first = push_text(named->name);
            load_cell_itself(named->variable, take());
            return intrinsic(Intrinsic::LoadFreeInClass, target, first);
        }
        emit(Opcode::LoadFree, target, closure_index(named->variable), name(named->name));
        return;
    case Home::Global:
    case Home::Namespace:
        emit(named->home == Home::Global ? Opcode::LoadGlobal : Opcode::LoadName, target, {}, name(named->name));
    }
}

void Emitter::store_name(std::string_view text, Operand value) {
    const Symbol* named = symbol(text);
    switch (named->home) {
    case Home::Register: move(named->variable->index, value); return note_bound(named->variable);
    case Home::Cell: emit(Opcode::StoreCell, named->variable->index, value, name(named->name)); return;
    case Home::Free: emit(Opcode::StoreFree, closure_index(named->variable), value, name(named->name)); return;
    case Home::Global:
    case Home::Namespace:
        emit(named->home == Home::Global ? Opcode::StoreGlobal : Opcode::StoreName, {}, value, name(named->name));
    }
}

void Emitter::delete_name(std::string_view text) {
    const Symbol* named = symbol(text);
    if (named->home != Home::Register) return store_name(text, {});
    check_bound(named->variable);
    emit(Opcode::Clear, named->variable->index, 1);
}

void Emitter::load_cell_itself(const Symbol* variable, int target) {
    if (variable->scope->host == host_) return move(target, variable->index);
    emit(Opcode::LoadClosure, target, closure_index(variable));
}

}  // namespace longhand::compiler
