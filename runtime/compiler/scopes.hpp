// Scope analysis: which variable each name means, and where that variable lives.
//
//     def outer(a, b):             a: Cell, since inner() uses it      b: Register
//         def inner():
//             return a + len(c)    a: Free, the cell from the closure    len, c: Global
//
// Python decides this for a whole scope at once: a name that is bound anywhere in a function is its variable
// everywhere in it. So collect_symbols() reads all the tree first, and only then is each Symbol resolved, by looking
// outwards through the enclosing functions. Class bodies are passed over on the way.
#pragma once

#include "runtime/compiler/counted_containers.hpp"
#include "runtime/compiler/rejection.hpp"

namespace longhand::compiler {

struct Scope;

enum class Home : std::uint8_t {
    Register,
    Cell,       // A register holds a cell, which inner functions share.
    Free,       // A cell of the closure.
    Global,     // The module's globals, then the built-ins.
    Namespace,  // The mapping that a module or class body runs in, then as Global.
};

// One name, as one scope sees it.
struct Symbol {
    std::string_view name;
    Scope* scope;
    ast::Range declaration = {};  // Of its `global` or `nonlocal` statement.
    bool bound = false, used = false, is_parameter = false, annotated = false;
    bool declared_global = false, declared_nonlocal = false;
    bool is_loop_target = false;  // Of a comprehension.

    Symbol* variable = nullptr;  // The symbol that owns the register or cell, which may be this one.
    Home home = Home::Global;
    // The rest describes a variable.
    bool captured = false;
    bool may_be_deleted = false;
    bool changes_inside_expressions = false;  // It is the target of a `:=`.
    // The code generator's notes.
    int index = -1;
    bool surely_bound = false;
};

struct Scope {
    // The last two have variables of their own but no frame: they borrow registers from their host.
    enum class Kind : std::uint8_t { Module, Class, Function, Comprehension, TypeParameters };

    bool is_inline() const { return kind >= Kind::Comprehension; }
    Symbol* find(std::string_view name) const {
        const auto found = symbols.find(name);
        return found != symbols.end() ? found->second : nullptr;
    }

    Kind kind;
    Scope* parent;
    Scope* host;                  // The nearest scope that has a frame: this one, unless it is inline.
    std::string_view class_name;  // For private names.
    Map<std::string_view, Symbol*> symbols;
    objects::Vector<Symbol*> ordered;  // Parameters first.
    objects::Vector<Symbol*> closure;  // The variables of outer frames that it, or a scope inside it, uses.
    Map<const Symbol*, int> closure_positions;
    Symbol* class_cell = nullptr;  // A class's __class__.
    objects::Vector<std::string_view> self_attributes;
    const char* expression_kind = nullptr;  // "list comprehension" and the like, if it is one.
    const char* lazy_kind = nullptr;        // "a type alias" and the like, if it is one.
    bool sees_class = false;                // It belongs to an annotation, directly in a class.
    bool is_async = false, awaits = false, yields = false, has_annotations = false;
};

class Scopes {
public:
    Scopes(ast::Root* root, bool postpones_annotations);

    Scope* module() { return &scopes_.front(); }
    // The scope that a node opens. A definition's type parameters are found by the first of them, and a lazily
    // evaluated bound, default or alias value by the address of the field that holds it.
    Scope* opened_by(const void* key) const { return by_key_.at(key); }
    Scope* find_opened_by(const void* key) const { return by_key_.contains(key) ? opened_by(key) : nullptr; }
    // Each comes after its parent.
    const Pool<Scope>& all() const { return scopes_; }
    // `__name` inside `class C` means `_C__name`.
    std::string_view mangle(const Scope* scope, std::string_view name);

private:
    friend class Collector;

    Scope* add_scope(Scope::Kind kind, Scope* parent, const void* key);
    Symbol* add_symbol(Scope* scope, std::string_view name);
    void resolve(Symbol* symbol);
    Symbol* find_outer_variable(Symbol* symbol);

    Pool<Scope> scopes_;
    Pool<Symbol> symbols_;
    Pool<objects::Text> mangled_;
    Map<const void*, Scope*> by_key_;
};

// The first pass: opens the scopes and notes how each uses its names.
void collect_symbols(Scopes& scopes, ast::Root* root, bool postpones_annotations);

// The parameters in the order of their registers: positional, keyword-only, *args, **kwargs.
std::vector<ast::Arg*> parameters_of(const ast::Arguments* arguments);

}  // namespace longhand::compiler
