// Comparisons and boolean operators, as values and as jumps. A condition that only steers control makes no bool.
#include "objects/core/protocol.hpp"
#include "objects/set/set.hpp"
#include "runtime/compiler/emitter.hpp"

namespace longhand::compiler {

using namespace objects;
using Comparison = ast::CompareOperator;

namespace {

bool is_identity(Comparison comparison) { return comparison == Comparison::Is || comparison == Comparison::IsNot; }
bool is_membership(Comparison comparison) { return comparison == Comparison::In || comparison == Comparison::NotIn; }
bool is_negative(Comparison comparison) { return comparison == Comparison::IsNot || comparison == Comparison::NotIn; }

std::uint8_t operation_of(Comparison comparison) {
    using enum Compare;
    constexpr Compare in_order_of_tree[] = {Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual};
    return static_cast<std::uint8_t>(in_order_of_tree[static_cast<int>(comparison)]);
}

}  // namespace

void Emitter::branch(Expression* condition, bool when, Label target) {
    const At at(*this, *condition);
    if (const Ref<> value = unit_.constants.fold(condition)) {
        if (*is_true(value) == when) jump(Opcode::Jump, target);
    } else if (condition->is<ast::UnaryOp>() && condition->as<ast::UnaryOp>()->op == ast::UnaryOperator::Not) {
        branch(condition->as<ast::UnaryOp>()->operand, !when, target);
    } else if (condition->is<ast::BoolOp>()) {
        const ast::Expressions values = condition->as<ast::BoolOp>()->values;
        const bool decisive = condition->as<ast::BoolOp>()->op == ast::BoolOperator::Or;
        const Label after = new_label();
        const auto test = [&](std::size_t index) {
            if (index + 1 == values.size()) return branch(values[index], when, target);
            branch(values[index], decisive, decisive == when ? target : after);
        };
        test(0);
        conditionally([&] {
            for (std::size_t index = 1; index < values.size(); ++index) test(index);
        });
        place(after);
    } else if (condition->is<ast::Compare>()) {
        branch_on_chain(condition->as<ast::Compare>(), when, target);
    } else {
        jump(Opcode::JumpIfTrue, target, evaluate_number(condition, false), {}, when);
    }
}

Operand Emitter::right_operand(Comparison comparison, Expression* expression) {
    if (is_identity(comparison)) return evaluate_or_fold(expression);
    // Nothing can change a display that is only searched, so it need not be built each time.
    if (is_membership(comparison) && (expression->is<ast::List>() || expression->is<ast::Set>())) {
        const bool is_set = expression->is<ast::Set>();
        Ref<> items =
            unit_.constants.fold_all(is_set ? expression->as<ast::Set>()->elts : expression->as<ast::List>()->elts);
        if (items && is_set) items = objects::call(type_for(FrozenSet::spec), {items});
        if (exception_pending()) throw Abandoned{};
        if (items) return {constant(items), Operand::Form::Constant};
    }
    return is_membership(comparison) ? evaluate_or_fold(expression) : evaluate_number(expression, true);
}

void Emitter::branch_on_operands(Comparison comparison, Operand left, Operand right, bool when, Label target) {
    if (is_identity(comparison) || is_membership(comparison)) {
        const Opcode opcode = is_identity(comparison) ? Opcode::JumpIfIs : Opcode::JumpIfContains;
        jump(opcode, target, left, right, when != is_negative(comparison));
    } else if (left.form == Operand::Form::Constant) {
        Instruction& test = jump(Opcode::JumpIfCompare, target, right, left, when);
        test.operation = static_cast<std::uint8_t>(mirrored(static_cast<Compare>(operation_of(comparison))));
        test.flags |= swapped;
    } else {
        jump(Opcode::JumpIfCompare, target, left, right, when).operation = operation_of(comparison);
    }
}

void Emitter::branch_on_comparison(Comparison comparison, Operand left, Expression* right, bool when, Label target) {
    if (is_identity(comparison) && unit_.constants.fold(right).get() == none()) {
        jump(Opcode::JumpIfNone, target, left, {}, when != is_negative(comparison));
    } else {
        branch_on_operands(comparison, left, right_operand(comparison, right), when, target);
    }
}

// In `a < b < c`, b is evaluated once and outlives the first test, so leaving early must let go of it.
void Emitter::branch_on_chain(ast::Compare* node, bool when, Label target) {
    const int first = top;
    const bool is_plain = !is_identity(node->ops[0]) && !is_membership(node->ops[0]);
    // Only the second operand can be a constant, so `0 <= x` is written as `x >= 0` and flagged.
    const Ref<> bound = is_plain ? unit_.constants.fold(node->left) : nullptr;
    Operand left = bound      ? Operand(constant(bound), Operand::Form::Constant)
                   : is_plain ? evaluate_number(node->left, false)
                              : evaluate(node->left);
    if (node->ops.size() == 1 && bound) {
        return branch_on_operands(node->ops[0], left, evaluate_number(node->comparators[0], false), when, target);
    }
    if (node->ops.size() == 1) return branch_on_comparison(node->ops[0], left, node->comparators[0], when, target);
    const Label after = new_label();
    const Label failed = when ? after : target;
    const Label tidy_up = new_label();
    bool needs_tidying = false;
    conditionally([&] {
        for (std::size_t index = 0; index + 1 < node->ops.size(); ++index) {
            const Operand middle = evaluate(node->comparators[index]);
            branch_on_operands(node->ops[index], left, middle.index, false, middle.is_temporary() ? tidy_up : failed);
            needs_tidying |= middle.is_temporary();
            left = middle;
        }
        branch_on_comparison(node->ops.back(), left, node->comparators.back(), when, target);
    });
    if (needs_tidying) {
        jump(Opcode::Jump, after);
        place(tidy_up);
        clear_from(first);
        if (!when) jump(Opcode::Jump, target);
    }
    place(after);
}

void Emitter::compare(Comparison comparison, int target, Operand left, Operand right) {
    if (is_identity(comparison) || is_membership(comparison)) {
        const Opcode opcode = is_identity(comparison) ? Opcode::Is : Opcode::Contains;
        emit(opcode, target, left, right, is_negative(comparison) ? negated : 0);
    } else {
        emit(Opcode::Compare, target, left, right).operation = operation_of(comparison);
    }
}

void Emitter::comparison_chain(ast::Compare* node, int target) {
    if (node->ops.size() == 1) {
        const Operand left = evaluate_near(node->left, target);
        return compare(node->ops[0], target, left, right_operand(node->ops[0], node->comparators[0]));
    }
    through_temporary(target, [&](int result) {
        const Label end = new_label();
        Operand left = evaluate(node->left);
        conditionally([&] {
            for (std::size_t index = 0; index < node->ops.size(); ++index) {
                const Operand right = evaluate(node->comparators[index]);
                compare(node->ops[index], result, left, right.index);
                if (index + 1 < node->ops.size()) jump(Opcode::JumpIfTrue, end, result, {}, false);
                left = right;
            }
        });
        place(end);
        clear_from(result + 1);
    });
}

void Emitter::boolean_operation(ast::BoolOp* node, int result) {
    const Label end = new_label();
    evaluate_into(node->values[0], result);
    conditionally([&] {
        for (Expression* value : node->values.subspan(1)) {
            jump(Opcode::JumpIfTrue, end, result, {}, node->op == ast::BoolOperator::Or);
            // The value that did not decide must go before the next is evaluated.
            emit(Opcode::Clear, result, 1);
            evaluate_into(value, result);
        }
    });
    place(end);
}

void Emitter::conditional_expression(ast::IfExp* node, int target) {
    const Label otherwise = new_label();
    const Label end = new_label();
    branch(node->test, false, otherwise);
    conditionally([&] { evaluate_into(node->body, target); });
    jump(Opcode::Jump, end);
    place(otherwise);
    conditionally([&] { evaluate_into(node->orelse, target); });
    place(end);
}

}  // namespace longhand::compiler
