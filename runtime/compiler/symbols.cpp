// The first pass of scope analysis: one walk that opens the scopes and notes how each uses its names.
#include <algorithm>

#include "runtime/compiler/scopes.hpp"

namespace longhand::compiler {

class Collector {
public:
    Collector(Scopes& scopes, bool postpones_annotations)
        : scopes_(scopes), scope_(scopes.module()), postpones_annotations_(postpones_annotations) {}

    void walk(ast::Node* node) {
        if (node == nullptr) return;
        check_depth();
        objects::context().tick();
        ast::visit(node, [this](auto& typed) { note(typed); });
    }

private:
    using Kind = Scope::Kind;

    template <class T>
    void walk(ast::Span<T*> nodes) {
        for (T* node : nodes) walk(node);
    }

    Symbol* symbol(std::string_view name) { return scopes_.add_symbol(scope_, scopes_.mangle(scope_, name)); }
    void open(Kind kind, const void* key) { scope_ = scopes_.add_scope(kind, scope_, key); }
    void close() { scope_ = scope_->parent; }

    Symbol* bind(std::string_view name, const ast::Node& node) {
        if (name == "__debug__") reject(node, "cannot assign to __debug__");
        Symbol* bound = symbol(name);
        bound->bound = true;
        return bound;
    }

    void bind_if_named(std::string_view name, const ast::Node& node) {
        if (!name.empty()) bind(name, node);
    }

    // Most nodes only have children.
    [[gnu::noinline]] void note(ast::Node& node) {
        ast::for_each_child(&node, [this](ast::Node* child) { walk(child); });
    }
    void note_children(ast::Node& node) { note(node); }

    void note(ast::Name& node) {
        if (node.ctx == ast::Context::Load) {
            symbol(node.id)->used = true;
            if (node.id == "super" && scope_->host->kind == Kind::Function) symbol("__class__")->used = true;
            return;
        }
        if (node.ctx == ast::Context::Del && node.id == "__debug__") reject(node, "cannot delete __debug__");
        Symbol* bound = bind(node.id, node);
        bound->may_be_deleted |= node.ctx == ast::Context::Del;
        if (!in_loop_target_) return;
        if (bound->changes_inside_expressions) {
            reject(node, "comprehension inner loop cannot rebind assignment expression target '{}'", node.id);
        }
        bound->is_loop_target = true;
    }

    void note(ast::Attribute& node) {
        walk(node.value);
        if (node.ctx != ast::Context::Store) return;
        if (node.attr == "__debug__") reject(node, "cannot assign to __debug__");
        if (!node.value->is<ast::Name>() || node.value->as<ast::Name>()->id != "self") return;
        for (Scope* outer = scope_->parent; outer != nullptr; outer = outer->parent) {
            if (outer->kind == Kind::Class) return outer->self_attributes.push_back(node.attr);
        }
    }

    void note(ast::If& node) {
        for (ast::If* branch = &node; branch != nullptr; branch = ast::next_branch(branch)) {
            walk(branch->test);
            walk(branch->body);
            if (ast::next_branch(branch) == nullptr) walk(branch->orelse);
        }
    }

    void declare(const ast::Node& node, std::string_view name, bool is_global) {
        const std::string word = is_global ? "global" : "nonlocal";
        Symbol* declared = symbol(name);
        if (declared->is_parameter) reject(node, "name '{}' is parameter and " + word, name);
        if (declared->used) reject(node, "name '{}' is used prior to " + word + " declaration", name);
        if (declared->annotated) reject(node, "annotated name '{}' can't be " + word, name);
        if (declared->bound) reject(node, "name '{}' is assigned to before " + word + " declaration", name);
        if (!declared->declared_global && !declared->declared_nonlocal) declared->declaration = node;
        (is_global ? declared->declared_global : declared->declared_nonlocal) = true;
        if (declared->declared_global && declared->declared_nonlocal) {
            reject(declared->declaration, "name '{}' is nonlocal and global", name);
        }
    }

    void note(ast::Global& node) {
        for (const std::string_view name : node.names) declare(node, name, true);
    }

    void note(ast::Nonlocal& node) {
        if (scope_->kind == Kind::Module) reject(node, "nonlocal declaration not allowed at module level");
        for (const std::string_view name : node.names) declare(node, name, false);
    }

    void note(ast::Alias& node) {
        if (node.name != "*") {
            bind(node.asname.empty() ? node.name.substr(0, node.name.find('.')) : node.asname, node);
        } else if (scope_->kind != Kind::Module) {
            reject(node, "import * only allowed at module level");
        }
    }

    void note(ast::ExceptHandler& node) {
        if (!node.name.empty()) bind(node.name, node)->may_be_deleted = true;
        note_children(node);
    }

    void note(ast::MatchAs& node) {
        walk(node.pattern);
        bind_if_named(node.name, node);
    }
    void note(ast::MatchStar& node) { bind_if_named(node.name, node); }
    void note(ast::MatchMapping& node) {
        note_children(node);
        bind_if_named(node.rest, node);
    }

    void walk_annotation(ast::Expression* annotation) {
        if (!postpones_annotations_) walk(annotation);
    }

    void note(ast::AnnAssign& node) {
        scope_->has_annotations = true;
        if (!node.target->is<ast::Name>()) {
            walk(node.target);
        } else if (node.simple != 0 || node.value != nullptr) {
            Symbol* bound = bind(node.target->as<ast::Name>()->id, node);
            if (node.simple != 0 && scope_->kind != Kind::Module &&
                (bound->declared_global || bound->declared_nonlocal)) {
                reject(node,
                       bound->declared_global ? "annotated name '{}' can't be global"
                                              : "annotated name '{}' can't be nonlocal",
                       bound->name);
            }
            bound->annotated |= node.simple != 0;
        }
        walk_annotation(node.annotation);
        walk(node.value);
    }

    void forbid_in_annotation(const ast::Node& node, const std::string& what) const {
        if (scope_->lazy_kind != nullptr) reject(node, what + " cannot be used within {}", scope_->lazy_kind);
    }

    void note_yield(ast::Node& node) {
        forbid_in_annotation(node, "yield expression");
        if (scope_->expression_kind != nullptr) reject(node, "'yield' inside {}", scope_->expression_kind);
        scope_->yields = true;
        note_children(node);
    }
    void note(ast::Yield& node) { note_yield(node); }
    void note(ast::YieldFrom& node) { note_yield(node); }

    // An `await` makes a generator expression asynchronous.
    void note_suspension() {
        scope_->host->awaits = true;
        if (scope_->host->expression_kind != nullptr) scope_->host->is_async = true;
    }

    void note(ast::For& node) {
        if (node.is<ast::AsyncFor>()) note_suspension();
        note_children(node);
    }
    void note(ast::With& node) {
        if (node.is<ast::AsyncWith>()) note_suspension();
        note_children(node);
    }

    void note(ast::Await& node) {
        forbid_in_annotation(node, "await expression");
        note_suspension();
        walk(node.value);
    }

    // The target belongs to the nearest scope that is not a comprehension.
    void note(ast::NamedExpr& node) {
        forbid_in_annotation(node, "named expression");
        if (iterable_depth_ > 0) {
            reject(node, "assignment expression cannot be used in a comprehension iterable expression");
        }
        walk(node.value);
        const std::string_view name = node.target->as<ast::Name>()->id;
        Scope* const inner = scope_;
        for (; scope_->expression_kind != nullptr; close()) {
            Symbol* seen = symbol(name);
            if (seen->is_loop_target) {
                reject(*node.target, "assignment expression cannot rebind comprehension iteration variable '{}'", name);
            }
            seen->changes_inside_expressions = true;
        }
        if (scope_ != inner && scope_->kind == Kind::Class) {
            reject(*node.target, "assignment expression within a comprehension cannot be used in a class body");
        }
        forbid_in_annotation(node, "assignment expression within a comprehension");
        bind(name, *node.target)->changes_inside_expressions = true;
        scope_ = inner;
    }

    void walk_iterable(ast::Expression* iterable) {
        ++iterable_depth_;
        walk(iterable);
        --iterable_depth_;
    }

    void comprehension(ast::Node& node, ast::Span<ast::Comprehension*> clauses, const char* title,
                       std::initializer_list<ast::Expression*> results) {
        walk_iterable(clauses[0]->iter);
        const bool is_generator = node.is<ast::GeneratorExp>();
        const bool outer_in_target = std::exchange(in_loop_target_, false);
        open(is_generator ? Kind::Function : Kind::Comprehension, &node);
        scope_->expression_kind = title;
        scope_->yields = is_generator;
        if (is_generator) bind(".0", node)->is_parameter = true;
        for (ast::Comprehension* clause : clauses) {
            if (clause != clauses[0]) walk_iterable(clause->iter);
            if (clause->is_async != 0) note_suspension();
            in_loop_target_ = true;
            walk(clause->target);
            in_loop_target_ = false;
            walk(clause->ifs);
        }
        for (ast::Expression* result : results) walk(result);
        close();
        in_loop_target_ = outer_in_target;
    }
    void note(ast::ListComp& node) { comprehension(node, node.generators, "list comprehension", {node.elt}); }
    void note(ast::SetComp& node) { comprehension(node, node.generators, "set comprehension", {node.elt}); }
    void note(ast::GeneratorExp& node) { comprehension(node, node.generators, "generator expression", {node.elt}); }
    void note(ast::DictComp& node) {
        comprehension(node, node.generators, "dict comprehension", {node.key, node.value});
    }

    void open_function(const ast::Node& node, const ast::Arguments* arguments) {
        open(Kind::Function, &node);
        for (const ast::Arg* parameter : parameters_of(arguments)) {
            if (std::exchange(bind(parameter->arg, *parameter)->is_parameter, true)) {
                reject(*parameter, "duplicate argument '{}' in function definition", parameter->arg);
            }
        }
    }

    void note(ast::Lambda& node) {
        walk(node.args->defaults);
        walk(node.args->kw_defaults);
        open_function(node, node.args);
        walk(node.body);
        close();
    }

    void open_annotation_scope(Kind kind, const void* key, const char* title) {
        const bool sees_class = scope_->kind == Kind::Class || scope_->sees_class;
        open(kind, key);
        scope_->sees_class = sees_class;
        scope_->lazy_kind = title;
    }

    // It becomes a function. In a class, that gets the class's namespace as its one parameter.
    void walk_lazily(ast::Expression* const& field, const char* title) {
        if (field == nullptr) return;
        open_annotation_scope(Kind::Function, &field, title);
        if (scope_->sees_class) bind(".namespace", *field)->is_parameter = true;
        walk(field);
        close();
    }

    template <class Parameter>
    void note_type_parameter(Parameter& node, const char* default_title) {
        if (symbol(node.name)->bound) reject(node, "duplicate type parameter '{}'", node.name);
        bind(node.name, node);
        walk_lazily(node.default_value, default_title);
    }
    void note(ast::TypeVar& node) {
        note_type_parameter(node, "a TypeVar default");
        walk_lazily(node.bound, "a TypeVar bound");
    }
    void note(ast::ParamSpec& node) { note_type_parameter(node, "a ParamSpec default"); }
    void note(ast::TypeVarTuple& node) { note_type_parameter(node, "a TypeVarTuple default"); }

    template <class Body>
    void with_type_parameters(ast::Span<ast::TypeParam*> parameters, Body body) {
        if (parameters.empty()) return body();
        open_annotation_scope(Kind::TypeParameters, parameters[0], "the definition of a generic");
        walk(parameters);
        body();
        close();
    }

    void note(ast::FunctionDef& node) {
        bind(node.name, node);
        walk(node.decorator_list);
        walk(node.args->defaults);
        walk(node.args->kw_defaults);
        with_type_parameters(node.type_params, [&] {
            for (const ast::Arg* parameter : parameters_of(node.args)) walk_annotation(parameter->annotation);
            walk_annotation(node.returns);
            open_function(node, node.args);
            scope_->is_async = node.is<ast::AsyncFunctionDef>();
            walk(node.body);
            close();
        });
    }

    void note(ast::ClassDef& node) {
        bind(node.name, node);
        walk(node.decorator_list);
        with_type_parameters(node.type_params, [&] {
            walk(node.bases);
            walk(node.keywords);
            open(Kind::Class, &node);
            scope_->class_name = node.name;
            if (!node.type_params.empty()) symbol(".type_parameters")->used = true;
            walk(node.body);
            close();
            if (!node.type_params.empty()) bind(".type_parameters", node);
        });
    }

    void note(ast::TypeAlias& node) {
        walk(node.name);
        with_type_parameters(node.type_params, [&] { walk_lazily(node.value, "a type alias"); });
    }

    Scopes& scopes_;
    Scope* scope_;
    bool postpones_annotations_;
    bool in_loop_target_ = false;
    int iterable_depth_ = 0;
};

void collect_symbols(Scopes& scopes, ast::Root* root, bool postpones_annotations) {
    Collector(scopes, postpones_annotations).walk(root);
}

}  // namespace longhand::compiler
