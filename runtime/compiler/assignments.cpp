// Assignment and deletion.
#include <algorithm>

#include "objects/long/long.hpp"
#include "runtime/compiler/emitter.hpp"

namespace longhand::compiler {

using namespace objects;

namespace {

bool is_display(const ast::Expression* node) { return node->is<ast::Tuple>() || node->is<ast::List>(); }
bool is_starred(const ast::Expression* node) { return node->is<ast::Starred>(); }

ast::Expressions items_of(const ast::Expression* display) {
    return display->is<ast::Tuple>() ? display->as<ast::Tuple>()->elts : display->as<ast::List>()->elts;
}

}  // namespace

void Emitter::assign(Expression* target, Operand value) {
    const At at(*this, *target);
    if (target->is<ast::Name>()) {
        store_name(target->as<ast::Name>()->id, value);
    } else if (target->is<ast::Attribute>()) {
        const auto* node = target->as<ast::Attribute>();
        const Operand object = evaluate(node->value);
        emit(Opcode::StoreAttribute, object, value, name(mangle(node->attr)));
    } else if (target->is<ast::Subscript>()) {
        const Operand container = evaluate(target->as<ast::Subscript>()->value);
        Expression* key = target->as<ast::Subscript>()->slice;
        if (key->is<ast::Slice>() && key->as<ast::Slice>()->step == nullptr && value.index != no_operand) {
            const int first = push(key->as<ast::Slice>()->lower);
            push(key->as<ast::Slice>()->upper);
            emit(Opcode::SetSlice, container, consumed(first), value);
        } else {
            emit(Opcode::SetItem, container, value, evaluate_number(key, true));
        }
    } else if (is_display(target)) {
        assign_items(items_of(target), value);
    } else {
        reject(*target, "starred assignment target must be in a list or tuple");
    }
}

void Emitter::assign_items(ast::Expressions targets, Operand value) {
    const int count = static_cast<int>(targets.size());
    const auto star = std::ranges::find_if(targets, is_starred);
    if (star != targets.end()) {
        if (std::any_of(star + 1, targets.end(), is_starred))
            reject(range, "multiple starred expressions in assignment");
        const int items = take();
        move(items, value);
        push_constant(LongObject::make(star - targets.begin()).get());
        push_constant(LongObject::make(targets.end() - star - 1).get());
        intrinsic(Intrinsic::UnpackStarred, items, items);
        value = consumed(items);
    }
    // Plain variables can take the items directly.
    bool are_variables = count > 0;
    bool are_adjacent = true;
    for (int index = 0; index < count; ++index) {
        are_variables &= variable_register(targets[index]) != no_operand;
        are_adjacent &= variable_register(targets[index]) == variable_register(targets[0]) + index;
    }
    const bool is_direct = are_variables && (are_adjacent || count == 2);
    const int first = is_direct ? variable_register(targets[0]) : take(count);
    if (count == 2) {
        emit(Opcode::UnpackPair, first, value, is_direct ? variable_register(targets[1]) : first + 1);
    } else {
        emit(Opcode::Unpack, first, value, count);
    }
    for (int index = 0; index < count; ++index) {
        Expression* target = is_starred(targets[index]) ? targets[index]->as<ast::Starred>()->value : targets[index];
        assign(target, is_direct ? Operand(variable_register(target)) : consumed(first + index));
    }
}

void Emitter::assign_expression(Expression* target, Expression* value) {
    if (const int variable = variable_register(target); variable != no_operand) {
        evaluate_into(value, variable);
        return assign(target, variable);
    }
    // `a, b = b, a` needs no tuple.
    if (is_display(target) && is_display(value) && items_of(target).size() == items_of(value).size() &&
        std::ranges::none_of(items_of(target), is_starred) && std::ranges::none_of(items_of(value), is_starred)) {
        int next = top;
        for (Expression* item : items_of(value)) push(item);
        for (Expression* item : items_of(target)) assign(item, consumed(next++));
        return;
    }
    if (!value->is<ast::BinOp>()) return assign(target, evaluate(value));
    const int result = take_for_result();
    evaluate_into(value, result);
    assign(target, consumed(result));
}

void Emitter::assignment(ast::Assign* node) {
    if (node->targets.size() == 1) return assign_expression(node->targets[0], node->value);
    const int value = push(node->value);
    for (Expression* target : node->targets) assign(target, target == node->targets.back() ? consumed(value) : value);
}

void Emitter::augmented_assignment(ast::AugAssign* node) {
    const auto operate = [&](int target, Operand old_value) {
        const Operand change = evaluate_number(node->value, true);
        emit(Opcode::Binary, target, old_value, change, in_place).operation =
            static_cast<std::uint8_t>(operator_of(node->op));
    };
    if (node->target->is<ast::Name>()) {
        const int variable = variable_register(node->target);
        const int result = variable != no_operand ? variable : take_for_result();
        operate(result, evaluate_number(node->target, false));
        return assign(node->target, variable != no_operand ? Operand(variable) : consumed(result));
    }
    // The object and the key are evaluated once, and serve both the read and the write.
    const bool is_item = node->target->is<ast::Subscript>();
    const auto* item = is_item ? node->target->as<ast::Subscript>() : nullptr;
    const auto* attribute = is_item ? nullptr : node->target->as<ast::Attribute>();
    const Operand object = evaluate(is_item ? item->value : attribute->value);
    const Operand key = is_item ? evaluate_or_fold(item->slice) : Operand(name(mangle(attribute->attr)));
    const int value = take_for_result();
    const int old_value = take();
    range = *node->target;
    emit(is_item ? Opcode::GetItem : Opcode::LoadAttribute, old_value, object.index,
         key.is_temporary() ? key.index : key);
    range = *node;
    operate(value, consumed(old_value));
    range = *node->target;
    emit(is_item ? Opcode::SetItem : Opcode::StoreAttribute, object, consumed(value), key);
}

void Emitter::annotated_assignment(ast::AnnAssign* node) {
    if (node->value != nullptr) {
        assign_expression(node->target, node->value);
    } else if (node->target->is<ast::Attribute>()) {
        discard(node->target->as<ast::Attribute>()->value);
    } else if (node->target->is<ast::Subscript>()) {
        discard(node->target->as<ast::Subscript>()->value);
        discard(node->target->as<ast::Subscript>()->slice);
    }
    if (host_->kind == Scope::Kind::Function) return;
    const int annotation = top;
    push_annotation(node->annotation);
    if (node->simple == 0) return clear_from(annotation);
    const int annotations = take();
    emit(Opcode::LoadName, annotations, {}, name("__annotations__"));
    const int key = push_text(mangle(node->target->as<ast::Name>()->id));
    emit(Opcode::SetItem, consumed(annotations), consumed(annotation), consumed(key));
}

void Emitter::delete_target(Expression* target) {
    const At at(*this, *target);
    if (target->is<ast::Name>()) return delete_name(target->as<ast::Name>()->id);
    if (!is_display(target)) return assign(target, {});
    for (Expression* item : items_of(target)) delete_target(item);
}

}  // namespace longhand::compiler
