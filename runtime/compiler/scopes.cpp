// The second pass of scope analysis: ties each name to its variable.
#include "runtime/compiler/scopes.hpp"

#include <algorithm>

namespace longhand::compiler {

Scopes::Scopes(ast::Root* root, bool postpones_annotations) {
    add_scope(Scope::Kind::Module, nullptr, root);
    collect_symbols(*this, root, postpones_annotations);
    for (Scope& scope : scopes_) {
        for (Symbol* symbol : scope.ordered) resolve(symbol);
    }
    // Programs that make a closure by hand count on CPython's order, which is that of the names.
    for (Scope& scope : scopes_) {
        std::ranges::stable_sort(scope.closure, {}, &Symbol::name);
        int position = 0;
        for (const Symbol* variable : scope.closure) scope.closure_positions[variable] = position++;
    }
    for (Symbol& symbol : symbols_) {
        // A name that any function declares global is so at the top level too, where exec() may have other locals.
        Symbol* at_top = symbol.declared_global ? scopes_.front().find(symbol.name) : nullptr;
        if (at_top != nullptr) at_top->home = Home::Global;
        if (symbol.home == Home::Register && symbol.variable->captured) symbol.home = Home::Cell;
    }
}

Scope* Scopes::add_scope(Scope::Kind kind, Scope* parent, const void* key) {
    Scope* scope = &scopes_.emplace_back(Scope{kind, parent});
    scope->host = scope->is_inline() ? parent->host : scope;
    if (parent != nullptr) scope->class_name = parent->class_name;
    if (kind == Scope::Kind::Class) {
        Symbol* cell = scope->class_cell = &symbols_.emplace_back(Symbol{"__class__", scope});
        cell->variable = cell;
        cell->home = Home::Cell;
    }
    return by_key_[key] = scope;
}

Symbol* Scopes::add_symbol(Scope* scope, std::string_view name) {
    Symbol*& symbol = scope->symbols[name];
    if (symbol == nullptr) scope->ordered.push_back(symbol = &symbols_.emplace_back(Symbol{name, scope}));
    return symbol;
}

std::string_view Scopes::mangle(const Scope* scope, std::string_view name) {
    if (!name.starts_with("__") || name.ends_with("__") || name.find('.') != std::string_view::npos) return name;
    const std::size_t start = scope->class_name.find_first_not_of('_');
    if (start == std::string_view::npos) return name;
    return mangled_.emplace_back("_").append(scope->class_name.substr(start)).append(name);
}

// Null if the name is not a variable of any function round it, in which case this sets its home.
Symbol* Scopes::find_outer_variable(Symbol* symbol) {
    const Scope* scope = symbol->scope;
    const bool has_namespace =
        scope->host->kind == Scope::Kind::Module || scope->kind == Scope::Kind::Class || scope->sees_class;
    symbol->home = has_namespace ? Home::Namespace : Home::Global;
    bool sees_class = scope->sees_class;
    for (Scope* outer = scope->parent; outer != nullptr && outer->parent != nullptr; outer = outer->parent) {
        Symbol* found = outer->find(symbol->name);
        if (outer->kind == Scope::Kind::Class) {
            if (symbol->name == "__class__" && outer != scope->host) return outer->class_cell;
            if (std::exchange(sees_class, false) && found != nullptr && !found->declared_nonlocal &&
                (found->bound || found->declared_global))
                return nullptr;
        } else if (found != nullptr && found->declared_global) {
            return nullptr;
        } else if (found != nullptr && found->bound && !found->declared_nonlocal) {
            return found;
        }
    }
    return nullptr;
}

void Scopes::resolve(Symbol* symbol) {
    Scope* scope = symbol->scope;
    if (symbol->declared_global) return;
    if (symbol->bound && !symbol->declared_nonlocal) {
        const bool has_variables = scope->kind >= Scope::Kind::Function;
        symbol->home = has_variables ? Home::Register : Home::Namespace;
        symbol->variable = has_variables ? symbol : nullptr;
        return;
    }
    Symbol* variable = symbol->variable = find_outer_variable(symbol);
    if (variable == nullptr) {
        if (symbol->declared_nonlocal) reject(symbol->declaration, "no binding for nonlocal '{}' found", symbol->name);
        return;
    }
    if (symbol->declared_nonlocal && variable->scope->kind == Scope::Kind::TypeParameters)
        reject(symbol->declaration, "nonlocal binding not allowed for type parameter '{}'", symbol->name);
    symbol->home = variable->scope->host == scope->host ? Home::Register : Home::Free;
    // Every frame in between must hand the cell on.
    for (Scope* host = scope->host; host != variable->scope->host; host = host->parent->host) {
        variable->captured = true;
        if (host->closure_positions.try_emplace(variable, host->closure.size()).second)
            host->closure.push_back(variable);
    }
}

std::vector<ast::Arg*> parameters_of(const ast::Arguments* arguments) {
    std::vector<ast::Arg*> result;
    for (const auto group : {arguments->posonlyargs, arguments->args, arguments->kwonlyargs}) {
        result.insert(result.end(), group.begin(), group.end());
    }
    for (ast::Arg* collector : {arguments->vararg, arguments->kwarg}) {
        if (collector != nullptr) result.push_back(collector);
    }
    return result;
}

}  // namespace longhand::compiler
