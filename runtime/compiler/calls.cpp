// Calls. The arguments are left at the top of the caller's registers, where they become the callee's first ones.
#include <algorithm>
#include <unordered_set>

#include "runtime/compiler/emitter.hpp"

namespace longhand::compiler {

using namespace objects;

namespace {

void check_keywords(ast::Span<ast::Keyword*> keywords) {
    std::unordered_set<std::string_view> seen;
    for (const ast::Keyword* keyword : keywords) {
        if (keyword->arg == "__debug__") reject(*keyword, "cannot assign to __debug__");
        if (!keyword->arg.empty() && !seen.insert(keyword->arg).second) {
            reject(*keyword, "keyword argument repeated: {}", keyword->arg);
        }
    }
}

bool is_bare_super(const ast::Expression* expression) {
    if (!expression->is<ast::Call>()) return false;
    const auto* node = expression->as<ast::Call>();
    return node->args.empty() && node->keywords.empty() && node->func->is<ast::Name>() &&
           node->func->as<ast::Name>()->id == "super";
}

}  // namespace

void Emitter::emit_call(int target, int window) {
    emit(Opcode::Call, target, window, top - window - 2, target == no_operand ? discards : 0);
    top = std::max(window, target + 1);
}

void Emitter::prepare_callee(Expression* callee, int window) {
    if (!callee->is<ast::Attribute>()) return evaluate_into(callee, window + 1);
    const auto* attribute = callee->as<ast::Attribute>();
    const At at(*this, range_of_name(attribute, attribute));
    const int key = name(mangle(attribute->attr));
    if (is_bare_super(attribute->value)) {
        evaluate_into(attribute->value->as<ast::Call>()->func, window + 1);
        emit(Opcode::LoadSuperMethod, window + 1, {}, key);
        return;
    }
    Operand object = evaluate_near(attribute->value, window + 1);
    if (object.is_temporary()) {
        move(window + 1, object);
        object = consumed(window + 1);
    }
    emit(Opcode::LoadAttribute, window + 1, object, key, for_call);
}

void Emitter::push_keywords(ast::Span<ast::Keyword*> keywords, int callee) {
    check_keywords(keywords);
    const int result = take();
    emit(Opcode::BuildDict, result, result, 0);
    for (std::size_t index = 0; index < keywords.size();) {
        const int arguments = push_copy(result);
        if (keywords[index]->arg.empty()) {
            push(keywords[index++]->value);
        } else {
            const int first = top;
            for (; index < keywords.size() && !keywords[index]->arg.empty(); ++index) {
                push_text(keywords[index]->arg);
                push(keywords[index]->value);
            }
            emit(Opcode::BuildDict, first, first, top - first);
            top = first + 1;
        }
        push_copy(callee);
        intrinsic(Intrinsic::MergeKeywords, no_operand, arguments);
    }
}

void Emitter::call(ast::Call* node, int target) {
    if (target >= variables_end_ && target == top - 1) --top;  // The result may as well replace the window.
    const int window = take(2);
    const std::uint16_t flags = target == no_operand ? discards : 0;
    if (node->func->is<ast::Attribute>()) range = range_of_name(node, node->func->as<ast::Attribute>());
    const bool unpacks = std::ranges::any_of(node->args, [](Expression* item) { return item->is<ast::Starred>(); }) ||
                         std::ranges::any_of(node->keywords, [](ast::Keyword* item) { return item->arg.empty(); });
    if (unpacks || (!node->keywords.empty() && node->args.size() > UINT8_MAX)) {
        evaluate_into(node->func, window + 1);
        if (node->args.size() == 1 && node->args[0]->is<ast::Starred>()) {
            push(node->args[0]->as<ast::Starred>()->value);
        } else {
            sequence(Opcode::BuildTuple, node->args, take());
            top = window + 3;
        }
        if (!node->keywords.empty()) push_keywords(node->keywords, window + 1);
        emit(Opcode::CallUnpacked, target, window, top - window - 2, flags);
        return;
    }
    prepare_callee(node->func, window);
    for (Expression* argument : node->args) push(argument);
    if (node->keywords.empty()) return emit_call(target, window);
    check_keywords(node->keywords);
    const Ref<Tuple> names = Tuple::allocate(node->keywords.size());
    for (std::size_t index = 0; index < names->size; ++index) {
        names->item(index) = intern(node->keywords[index]->arg);
        push(node->keywords[index]->value);
    }
    emit(Opcode::CallKeywords, target, window, constant(names), flags).operation = node->args.size();
}

}  // namespace longhand::compiler
