// Expressions. Only the last instruction of one may write its target, since that may be a variable which it reads.
#include "objects/type/type.hpp"
#include "runtime/compiler/emitter.hpp"

namespace longhand::compiler {

using namespace objects;

namespace {

bool is_commutative(Operator operation) {
    using enum Operator;
    return (operator_set(Add, Multiply, And, Or, Xor) & operator_set(operation)) != 0;
}

}  // namespace

// A variable is read where it is, with no instruction at all. Anything else goes to a new temporary.
Operand Emitter::evaluate(Expression* expression) {
    if (variable_register(expression) != no_operand) {
        Symbol* variable = symbol(expression->as<ast::Name>()->id)->variable;
        if (!variable->changes_inside_expressions) {
            const At at(*this, *expression);
            check_bound(variable);
            return variable->index;
        }
    }
    return consumed(push(expression));
}

Operand Emitter::evaluate_near(Expression* expression, int target) {
    if (target < variables_end_ || variable_register(expression) != no_operand) return evaluate(expression);
    evaluate_into(expression, target);
    return consumed(target);
}

Operand Emitter::evaluate_or_fold(Expression* expression) {
    const Ref<> value = unit_.constants.fold(expression);
    return value ? Operand(constant(value), Operand::Form::Constant) : evaluate(expression);
}

// An operand of arithmetic, a test or a subscript. Computed values go to even registers and fetched ones to odd, so
// that the number which a computation finds in its register is most often its own last result, and can be overwritten.
Operand Emitter::evaluate_number(Expression* expression, bool may_fold, int target) {
    const Ref<> value = unit_.constants.fold(expression);
    if (value && may_fold) return {constant(value), Operand::Form::Constant};
    if (variable_register(expression) != no_operand) return evaluate(expression);
    const bool is_computed = !value && expression->is<ast::BinOp>();
    if (!is_computed || target < variables_end_) {
        if ((top % 2 == 0) != is_computed) take();
        target = take();
    }
    evaluate_into(expression, target);
    if (is_computed) bytecode->instructions.back().flags |= transient;
    return consumed(target);
}

int Emitter::push(Expression* expression) {
    if (expression == nullptr) return push_constant(none());
    const int target = take();
    const int start = position();
    evaluate_into(expression, target);
    if (position() == start + 1 && expression->is<ast::Name>()) merge_copies();
    return target;
}

int Emitter::push_constant(Object* value) {
    load(take(), value);
    return top - 1;
}

int Emitter::push_copy(int source) {
    move(take(), source);
    return top - 1;
}

void Emitter::through_temporary(int target, const std::function<void(int)>& body) {
    const int result = target >= variables_end_ && target == top - 1 ? target : take();
    body(result);
    move(target, consumed(result));
}

void Emitter::discard(Expression* expression) {
    const At at(*this, *expression);
    if (expression->is<ast::Call>()) return call(expression->as<ast::Call>(), no_operand);
    if (expression->is<ast::Yield>()) return yield(expression->as<ast::Yield>(), no_operand);
    if (!expression->is<ast::Constant>()) clear_from(push(expression));
}

ast::Range Emitter::range_of_name(const ast::Node* whole, const ast::Attribute* attribute) {
    if (whole->line == attribute->end_line) return *whole;
    const int column = std::max(attribute->end_column - static_cast<int>(attribute->attr.size()), 0);
    return {attribute->end_line, column, whole->end_line, whole->end_column};
}

void Emitter::evaluate_into(Expression* expression, int target) {
    const At at(*this, *expression);
    if (const Ref<> value = unit_.constants.fold(expression)) return load(target, value);
    switch (expression->kind) {
    case ast::Kind::Name: return load_name(expression->as<ast::Name>()->id, target);
    case ast::Kind::NamedExpr:
        return through_temporary(target, [&](int result) {
            evaluate_into(expression->as<ast::NamedExpr>()->value, result);
            assign(expression->as<ast::NamedExpr>()->target, result);
        });
    case ast::Kind::BinOp: return binary(expression->as<ast::BinOp>(), target);
    case ast::Kind::UnaryOp: {
        const auto* node = expression->as<ast::UnaryOp>();
        const Opcode opcode = node->op == ast::UnaryOperator::Not ? Opcode::Not : Opcode::Unary;
        const Operand operand = evaluate_near(node->operand, target);
        emit(opcode, target, operand).operation = static_cast<std::uint8_t>(operator_of(node->op));
        return;
    }
    case ast::Kind::BoolOp:
        return through_temporary(target, [&](int result) { boolean_operation(expression->as<ast::BoolOp>(), result); });
    case ast::Kind::Compare: return comparison_chain(expression->as<ast::Compare>(), target);
    case ast::Kind::IfExp: return conditional_expression(expression->as<ast::IfExp>(), target);
    case ast::Kind::Attribute: {
        const auto* node = expression->as<ast::Attribute>();
        const Operand object = evaluate_near(node->value, target);
        range = range_of_name(node, node);
        emit(Opcode::LoadAttribute, target, object, name(mangle(node->attr)));
        return;
    }
    case ast::Kind::Subscript: return subscript(expression->as<ast::Subscript>(), target);
    case ast::Kind::Slice: {
        const auto* node = expression->as<ast::Slice>();
        const int first = top;
        for (Expression* part : {node->lower, node->upper, node->step}) push(part);
        emit(Opcode::BuildSlice, target, first, 3);
        return;
    }
    case ast::Kind::Call: return call(expression->as<ast::Call>(), target);
    case ast::Kind::Lambda: return lambda(expression->as<ast::Lambda>(), target);
    case ast::Kind::Tuple: return sequence(Opcode::BuildTuple, expression->as<ast::Tuple>()->elts, target);
    case ast::Kind::List: return sequence(Opcode::BuildList, expression->as<ast::List>()->elts, target);
    case ast::Kind::Set: return sequence(Opcode::BuildSet, expression->as<ast::Set>()->elts, target);
    case ast::Kind::Dict: return dictionary(expression->as<ast::Dict>(), target);
    case ast::Kind::ListComp:
    case ast::Kind::SetComp:
    case ast::Kind::DictComp: return comprehension(expression, target);
    case ast::Kind::GeneratorExp: return generator_expression(expression->as<ast::GeneratorExp>(), target);
    case ast::Kind::JoinedStr: return joined_string(expression->as<ast::JoinedStr>(), target);
    case ast::Kind::FormattedValue: return formatted_value(expression->as<ast::FormattedValue>(), target);
    case ast::Kind::Yield: return yield(expression->as<ast::Yield>(), target);
    case ast::Kind::YieldFrom: return yield_from(expression->as<ast::YieldFrom>(), target);
    case ast::Kind::Await: {
        require_async(expression, "await");
        const int result = push(expression->as<ast::Await>()->value);
        await_top();
        return move(target, consumed(result));
    }
    default: reject(*expression, "can't use starred expression here");
    }
}

void Emitter::binary(ast::BinOp* node, int target) {
    const Operator operation = operator_of(node->op);
    // Only the second operand can be a constant, so `2 * x` is written as `x * 2` and flagged.
    const bool swaps = is_commutative(operation) && unit_.constants.fold(node->left);
    const Operand first = evaluate_number(swaps ? node->right : node->left, false, target);
    const Operand second = evaluate_number(swaps ? node->left : node->right, true);
    emit(Opcode::Binary, target, first, second, swaps ? swapped : 0).operation = static_cast<std::uint8_t>(operation);
}

void Emitter::subscript(ast::Subscript* node, int target) {
    const Operand container = evaluate_near(node->value, target);
    if (node->slice->is<ast::Slice>() && !unit_.constants.fold(node->slice)) {
        const auto* slice = node->slice->as<ast::Slice>();
        const int first = push(slice->lower);
        push(slice->upper);
        if (slice->step != nullptr) push(slice->step);
        emit(Opcode::GetSlice, target, container, consumed(first)).operation = slice->step != nullptr ? 1 : 0;
    } else {
        emit(Opcode::GetItem, target, container, evaluate_number(node->slice, true));
    }
}

// The parser puts nothing else in an f-string, but a tree that a program has built may hold any expression there.
static bool is_surely_text(const ast::Node* part) {
    return part->is<ast::FormattedValue>() ||
           (part->is<ast::Constant>() && part->as<ast::Constant>()->value.kind == ast::LiteralKind::Str);
}

void Emitter::formatted_value(ast::FormattedValue* node, int target) {
    const Operand value = evaluate_near(node->value, target);
    Expression* specification = node->format_spec;
    if (specification != nullptr && specification->is<ast::JoinedStr>() &&
        specification->as<ast::JoinedStr>()->values.size() == 1 &&
        is_surely_text(specification->as<ast::JoinedStr>()->values[0])) {
        specification = specification->as<ast::JoinedStr>()->values[0];
    }
    const Operand second = specification != nullptr ? evaluate_or_fold(specification) : Operand();
    emit(Opcode::Format, target, value, second).operation = std::max(node->conversion, 0);
}

void Emitter::joined_string(ast::JoinedStr* node, int target) {
    if (node->values.size() == 1 && is_surely_text(node->values[0])) return evaluate_into(node->values[0], target);
    const int first = top;
    for (Expression* part : node->values) {
        ast::FormattedValue formatted{{part->range(), ast::Kind::FormattedValue}, part, -1, nullptr};
        push(is_surely_text(part) ? part : &formatted);
    }
    emit(Opcode::BuildString, target, first, top - first);
}

}  // namespace longhand::compiler
