// Functions, classes, type aliases and modules: everything that makes a Code object.
#include <algorithm>

#include "objects/long/long.hpp"
#include "runtime/compiler/emitter.hpp"
#include "runtime/compiler/front_end.hpp"

namespace longhand::compiler {

using namespace objects;

namespace {

// A decorated definition starts at its first decorator.
ast::Range with_decorators(const ast::Node& node, ast::Expressions decorators) {
    return decorators.empty() ? node.range() : ast::spanning(*decorators[0], node);
}

template <class Items, class Function>
Ref<Tuple> map_to_tuple(const Items& items, Function function) {
    Ref<Tuple> result = Tuple::allocate(items.size());
    for (std::size_t index = 0; index < items.size(); ++index) result->item(index) = function(items[index]);
    return result;
}

}  // namespace

Emitter::Emitter(Unit& unit, Scope* scope, std::string_view title, std::string qualified_name, const ast::Range& where)
    : unit_(unit),
      host_(scope),
      scope_(scope),
      title_(title),
      qualified_name_(std::move(qualified_name)),
      first_line_(where.line) {
    range = {where.line, 0, where.line, 0};
    if (scope->kind != Scope::Kind::Function) take();  // The namespace.
    if (scope->class_cell != nullptr && scope->class_cell->captured) {
        emit(Opcode::MakeCell, scope->class_cell->index = take());
    }
    if (scope->is_async || (scope->kind == Scope::Kind::Function && scope->yields)) {
        emit(Opcode::MakeGenerator, {}, {}, {}, discards);
    }
    declare_variables();
    local_count_ = top;
}

Emitter Emitter::nested(const void* key, std::string_view title, const ast::Range& where) {
    const Symbol* named = host_->find(mangle(title));
    std::string qualified;
    if (host_->kind != Scope::Kind::Module && (named == nullptr || !named->declared_global)) {
        const bool is_function = host_->kind == Scope::Kind::Function && host_->expression_kind == nullptr;
        qualified = qualified_name_ + (is_function ? ".<locals>." : ".");
    }
    return {unit_, unit_.scopes.opened_by(key), title, qualified.append(title), where};
}

Ref<Code> Emitter::finish_code(const ast::Arguments* arguments) {
    emit_return({});
    Ref<Code> code = make<Code>();
    const std::span variables =
        std::span(bytecode->variables).first(host_->kind == Scope::Kind::Function ? local_count_ : 0);
    code->local_names = map_to_tuple(variables, [](const Variable& variable) { return variable.name; });
    code->free_names = map_to_tuple(host_->closure, [](const Symbol* variable) { return intern(variable->name); });
    bytecode->first_is_cell = !variables.empty() && variables[0].is_cell;
    for (const Symbol* variable : host_->closure) {
        if (variable->name == "__class__") bytecode->class_cell = closure_index(variable);
    }
    std::uint32_t flags = unit_.postpones_annotations ? postpones_annotations : CodeFlag();
    if (arguments != nullptr) {
        code->positional_only_count = arguments->posonlyargs.size();
        code->positional_count = code->positional_only_count + arguments->args.size();
        code->keyword_only_count = arguments->kwonlyargs.size();
        if (arguments->vararg != nullptr) flags |= collects_positional;
        if (arguments->kwarg != nullptr) flags |= collects_keywords;
    } else {
        code->positional_count = std::ranges::count(host_->ordered, true, &Symbol::is_parameter);
    }
    if (host_->kind == Scope::Kind::Function) flags |= has_fast_locals;
    for (const Scope* outer = host_->parent; outer != nullptr; outer = outer->parent) {
        if (outer->kind == Scope::Kind::Function) flags |= is_nested;
    }
    if (host_->is_async) flags |= host_->yields ? makes_async_generator : makes_coroutine;
    if (host_->yields && !host_->is_async) flags |= makes_generator;
    code->code_flags = flags;
    if (code->has(has_fast_locals) && code->parameter_count() == code->positional_count) {
        code->simple_arity = code->positional_count;
    }
    code->local_count = local_count_;
    code->first_line = first_line_;
    code->simple_name = intern(title_);
    code->qualified_name = Str::make(qualified_name_);
    code->filename = unit_.filename;
    code->source = unit_.source;
    finish(code);
    return code;
}

void Emitter::make_function(Emitter& inner, Code* code, int target, int first, std::uint8_t parts) {
    if (!inner.host_->closure.empty()) {
        const int cells = top;
        for (const Symbol* variable : inner.host_->closure) load_cell_itself(variable, take());
        emit(Opcode::BuildTuple, cells, cells, top - cells);
        parts |= with_closure;
    }
    emit(Opcode::MakeFunction, target, first, constant(code)).operation = parts;
    top = std::max(first, target + 1);
}

std::uint8_t Emitter::push_defaults(const ast::Arguments* arguments) {
    if (!arguments->defaults.empty()) {
        const int defaults = take();
        sequence(Opcode::BuildTuple, arguments->defaults, defaults);
        top = defaults + 1;
    }
    const int first = top;
    for (std::size_t index = 0; index < arguments->kwonlyargs.size(); ++index) {
        if (arguments->kw_defaults[index] == nullptr) continue;
        push_text(mangle(arguments->kwonlyargs[index]->arg));
        push(arguments->kw_defaults[index]);
    }
    const bool has_keyword_defaults = top != first;
    if (has_keyword_defaults) {
        emit(Opcode::BuildDict, first, first, top - first);
        top = first + 1;
    }
    return (arguments->defaults.empty() ? 0 : with_defaults) | (has_keyword_defaults ? with_keyword_defaults : 0);
}

void Emitter::push_annotation(Expression* annotation) {
    if (unit_.postpones_annotations) {
        push_text(unparse(annotation));
    } else if (annotation->is<ast::Starred>()) {
        const int value = push(annotation->as<ast::Starred>()->value);
        emit(Opcode::Unpack, value, consumed(value), 1);
    } else {
        push(annotation);
    }
}

std::uint8_t Emitter::push_annotations(ast::FunctionDef* node) {
    std::vector<std::pair<std::string_view, Expression*>> annotations;
    const ast::Arguments* arguments = node->args;
    const auto add = [&](const ast::Arg* parameter) {
        if (parameter != nullptr && parameter->annotation != nullptr) {
            annotations.emplace_back(mangle(parameter->arg), parameter->annotation);
        }
    };
    std::ranges::for_each(arguments->args, add);
    std::ranges::for_each(arguments->posonlyargs, add);
    add(arguments->vararg);
    std::ranges::for_each(arguments->kwonlyargs, add);
    add(arguments->kwarg);
    if (node->returns != nullptr) annotations.emplace_back("return", node->returns);
    if (annotations.empty()) return 0;
    const int first = top;
    if (unit_.postpones_annotations) {
        const Ref<List> texts = List::make();
        for (const auto& [key, annotation] : annotations) {
            texts->append(intern(key));
            texts->append(intern(unparse(annotation)));
        }
        push_constant(Tuple::make(texts->items()).get());
        return with_annotations;
    }
    for (const auto& [key, annotation] : annotations) {
        push_text(key);
        push_annotation(annotation);
    }
    emit(Opcode::BuildTuple, first, first, top - first);
    top = first + 1;
    return with_annotations;
}

// The decorators are evaluated first and applied last. Their call windows nest, each the argument of the one before.
void Emitter::define(std::string_view title, ast::Expressions decorators, const std::function<void(int)>& make) {
    const int result = top;
    for (Expression* decorator : decorators) evaluate_into(decorator, take(2) + 1);
    const int innermost = take();
    make(innermost);
    top = innermost + 1;
    for (std::size_t index = decorators.size(); index-- > 0;) {
        range = *decorators[index];
        emit_call(top - 3, top - 3);
    }
    store_name(title, consumed(result));
}

void Emitter::function_definition(ast::FunctionDef* node, int target) {
    const int first = top;
    std::uint8_t parts = push_defaults(node->args);
    const int default_count = top - first;
    with_type_parameters(node->type_params, [&](int parameters) {
        // The parts must stand together, and type parameters have come between.
        const int start = parameters != no_operand ? top : first;
        for (int index = 0; start != first && index < default_count; ++index) move(take(), consumed(first + index));
        parts |= push_annotations(node);
        Emitter inner = nested(node, node->name, with_decorators(*node, node->decorator_list));
        inner.statements(node->body);
        const Ref<Code> code = inner.finish_code(node->args);
        if (unit_.constants.optimization < 2) code->doc = docstring_of(node->body);
        make_function(inner, code, target, start, parts);
        if (parameters != no_operand)
            emit(Opcode::StoreAttribute, target, consumed(parameters), name("__type_params__"));
    });
}

void Emitter::lambda(ast::Lambda* node, int target) {
    const int first = top;
    const std::uint8_t parts = push_defaults(node->args);
    Emitter inner = nested(node, "<lambda>", *node);
    inner.return_value(node->body, node->body);
    make_function(inner, inner.finish_code(node->args).get(), target, first, parts);
}

void Emitter::store_in_namespace(std::string_view key, Object* value) {
    emit(Opcode::StoreName, {}, consumed(push_constant(value)), name(key));
    --top;
}

void Emitter::class_body(ast::ClassDef* node) {
    const int value = take();
    emit(Opcode::LoadName, value, {}, name("__name__"));
    emit(Opcode::StoreName, {}, consumed(value), name("__module__"));
    store_in_namespace("__qualname__", Str::make(qualified_name_).get());
    store_in_namespace("__firstlineno__", LongObject::make(first_line_).get());
    if (!node->type_params.empty()) {
        load_name(".type_parameters", value);
        emit(Opcode::StoreName, {}, consumed(value), name("__type_params__"));
    }
    top = value;
    if (host_->has_annotations) intrinsic(Intrinsic::SetUpAnnotations, no_operand, top);
    if (const Ref<> doc = unit_.constants.optimization < 2 ? docstring_of(node->body) : nullptr)
        store_in_namespace("__doc__", doc);
    statements(node->body);
    Vector<std::string_view> attributes = host_->self_attributes;
    std::ranges::sort(attributes);
    attributes.erase(std::unique(attributes.begin(), attributes.end()), attributes.end());
    store_in_namespace("__static_attributes__",
                       map_to_tuple(attributes, [](std::string_view text) { return intern(text); }).get());
    if (!host_->class_cell->captured) return;
    emit(Opcode::StoreName, {}, host_->class_cell->index, name("__classcell__"));
    emit_return(host_->class_cell->index);
}

void Emitter::class_definition(ast::ClassDef* node, int target) {
    with_type_parameters(node->type_params, [&](int parameters) {
        if (parameters != no_operand) store_name(".type_parameters", parameters);
        Emitter inner = nested(node, node->name, with_decorators(*node, node->decorator_list));
        inner.class_body(node);
        const int function = take();
        make_function(inner, inner.finish_code().get(), function, top, 0);
        const int bases = take();
        sequence(Opcode::BuildTuple, node->bases, bases);
        top = bases + 1;
        if (parameters != no_operand) {
            const int generic = push_text("_generic_base");
            move(take(), consumed(parameters));
            intrinsic(Intrinsic::CallTyping, generic, generic);
            emit(Opcode::BuildTuple, generic, generic, 1);
            emit(Opcode::Binary, bases, consumed(bases), consumed(generic)).operation = static_cast<int>(Operator::Add);
            top = generic;
        }
        push_keywords(node->keywords, function);
        intrinsic(Intrinsic::BuildClass, target, function);
    });
}

void Emitter::push_lazy(Expression* const& field, std::string_view title) {
    const int target = push_constant(none());
    if (field == nullptr) return;
    Emitter inner = nested(&field, title, *field);
    const int value = inner.top;
    if (field->is<ast::Starred>()) {
        inner.emit(Opcode::Unpack, value, consumed(inner.push(field->as<ast::Starred>()->value)), 1);
    } else {
        inner.push(field);
    }
    inner.emit_return(value);
    if (inner.host_->sees_class) emit(Opcode::BuildTuple, target + 1, push_copy(0), 1);
    make_function(inner, inner.finish_code().get(), target, target + 1, inner.host_->sees_class ? with_defaults : 0);
}

void Emitter::with_type_parameters(ast::Span<ast::TypeParam*> parameters, const std::function<void(int)>& body) {
    if (parameters.empty()) return body(no_operand);
    with_inline_scope(parameters[0], [&] {
        const int first = top;
        bool has_default = false;
        const auto add = [&](auto* node, Expression* const& bound) {
            if (has_default && node->default_value == nullptr) {
                reject(*node, "non-default type parameter '{}' follows default type parameter", node->name);
            }
            has_default = node->default_value != nullptr;
            const int value = push_text("_type_parameter");
            push_text(ast::name_of(node->kind));
            push_text(node->name);
            push_lazy(bound, node->name);
            push_lazy(node->default_value, node->name);
            intrinsic(Intrinsic::CallTyping, value, value);
            store_name(node->name, value);
        };
        for (ast::TypeParam* node : parameters) {
            if (node->is<ast::TypeVar>()) add(node->as<ast::TypeVar>(), node->as<ast::TypeVar>()->bound);
            if (node->is<ast::ParamSpec>()) add(node->as<ast::ParamSpec>(), nullptr);
            if (node->is<ast::TypeVarTuple>()) add(node->as<ast::TypeVarTuple>(), nullptr);
        }
        emit(Opcode::BuildTuple, first, first, top - first);
        top = first + 1;
        body(first);
    });
}

void Emitter::type_alias(ast::TypeAlias* node) {
    const std::string_view title = node->name->as<ast::Name>()->id;
    const int alias = take();
    with_type_parameters(node->type_params, [&](int parameters) {
        const int first = push_text("_type_alias");
        push_text(title);
        parameters != no_operand ? move(take(), consumed(parameters)) : load(take(), context().empty_tuple);
        push_lazy(node->value, title);
        intrinsic(Intrinsic::CallTyping, alias, first);
    });
    store_name(title, consumed(alias));
}

Ref<Code> Emitter::compile_module(Unit& unit, ast::Root* root) {
    Emitter emitter(unit, unit.scopes.module(), "<module>", "<module>", {1, 0, 1, 0});
    if (root->is<ast::ExpressionRoot>()) {
        emitter.emit_return(emitter.evaluate(root->as<ast::ExpressionRoot>()->body));
        return emitter.finish_code();
    }
    const ast::Statements body =
        unit.is_interactive ? root->as<ast::Interactive>()->body : root->as<ast::Module>()->body;
    if (emitter.host_->has_annotations) emitter.intrinsic(Intrinsic::SetUpAnnotations, no_operand, emitter.top);
    if (const Ref<> doc = unit.is_interactive || unit.constants.optimization >= 2 ? nullptr : docstring_of(body))
        emitter.store_in_namespace("__doc__", doc);
    emitter.statements(body);
    return emitter.finish_code();
}

}  // namespace longhand::compiler
