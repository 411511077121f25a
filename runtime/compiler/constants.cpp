#include "runtime/compiler/constants.hpp"

#include "objects/bytes/bytes.hpp"
#include "objects/complex/complex.hpp"
#include "objects/core/native.hpp"
#include "objects/exceptions/exception.hpp"
#include "objects/slice/slice.hpp"

namespace longhand::compiler {

using namespace objects;

namespace {

// Folding must not do work that the program might never have asked for.
constexpr std::int64_t largest_folded_exponent = 128;

bool is_number(const Object* value) { return kinds::real_numbers.has(value->kind); }

bool is_cheap(Operator operation, Object* left, Object* right) {
    if (!is_number(left) || !is_number(right)) return false;
    if (operation != Operator::Power && operation != Operator::ShiftLeft) return true;
    return left->kind != Kind::BigInt && right->kind != Kind::BigInt &&
           (right->kind == Kind::Float || static_cast<LongObject*>(right)->word <= largest_folded_exponent);
}

std::string expand_tabs(std::string_view text) {
    std::string result;
    std::size_t column = 0;
    for (const char character : text) {
        const std::size_t count = character == '\t' ? 8 - column % 8 : 1;
        result.append(count, character == '\t' ? ' ' : character);
        if ((character & 0xc0) != 0x80) column = character == '\n' || character == '\r' ? 0 : column + count;
    }
    return result;
}

}  // namespace

Operator operator_of(ast::Operator operation) {
    using enum Operator;
    constexpr Operator in_order_of_tree[] = {Add,    Subtract, Multiply,   MatrixMultiply, TrueDivide,
                                             Modulo, Power,    ShiftLeft,  ShiftRight,     Or,
                                             Xor,    And,      FloorDivide};
    return in_order_of_tree[static_cast<int>(operation)];
}

Unary operator_of(ast::UnaryOperator operation) {
    if (operation == ast::UnaryOperator::Invert) return Unary::Invert;
    return operation == ast::UnaryOperator::USub ? Unary::Negative : Unary::Positive;
}

Ref<> Constants::share(Ref<> number) {
    // An operation that fails is left for the program to meet.
    if (!number && !catch_exception(Exception)) throw Abandoned{};
    if (!number || !is_number(number) || number->kind == Kind::Bool) return number;
    if (number->kind == Kind::Float && as<Float>(number)->value == 0) return number;  // 0.0 equals -0.0.
    Dict* known = number->kind == Kind::Float ? floats_ : integers_;
    if (Object* found = *known->find(number)) return found;
    return known->set(number, number) ? number : nullptr;
}

Ref<> Constants::of(const ast::Literal& literal, const ast::Range& range) {
    using enum ast::LiteralKind;
    switch (literal.kind) {
    case None: return none();
    case True:
    case False: return boolean(literal.kind == True);
    case Ellipsis: return ellipsis();
    case Int:
        if (Ref<> number = PyLong_FromString(literal.text.data(), nullptr, 0)) return share(std::move(number));
        reject(range, "{}", exception_text(take_exception().get())->view());
    case Float: return share(to_object(literal.number));
    case Imaginary: return Complex::make(0, literal.number);
    case Str: return intern(literal.text);
    case Bytes: return objects::Bytes::make(literal.text);
    }
    return nullptr;
}

Ref<> Constants::fold(const ast::Expression* expression) {
    check_depth();
    switch (expression->kind) {
    case ast::Kind::Constant: return of(expression->as<ast::Constant>()->value, *expression);
    case ast::Kind::Name: return expression->as<ast::Name>()->id == "__debug__" ? boolean(optimization == 0) : nullptr;
    case ast::Kind::Tuple: return fold_all(expression->as<ast::Tuple>()->elts);
    case ast::Kind::Slice: {
        const auto* node = expression->as<ast::Slice>();
        const auto part = [&](const ast::Expression* given) { return given != nullptr ? fold(given) : Ref(none()); };
        const Ref<> parts[] = {part(node->lower), part(node->upper), part(node->step)};
        return parts[0] && parts[1] && parts[2] ? make<Slice>(parts[0], parts[1], parts[2]) : nullptr;
    }
    case ast::Kind::UnaryOp: {
        const auto* node = expression->as<ast::UnaryOp>();
        const Ref<> operand = node->op != ast::UnaryOperator::Not ? fold(node->operand) : nullptr;
        if (!operand || !is_number(operand) || operand->kind == Kind::Bool) return nullptr;
        return share(unary_operation(operator_of(node->op), operand));
    }
    case ast::Kind::BinOp: {
        const auto* node = expression->as<ast::BinOp>();
        const Ref<> right = fold(node->right);
        const Ref<> left = right ? fold(node->left) : nullptr;
        if (!left || !is_cheap(operator_of(node->op), left, right)) return nullptr;
        return share(binary_operation(operator_of(node->op), left, right));
    }
    default: return nullptr;
    }
}

Ref<> Constants::fold_all(ast::Expressions expressions) {
    Ref<Tuple> result = Tuple::allocate(expressions.size());
    for (std::size_t index = 0; index < expressions.size(); ++index) {
        if (!(result->item(index) = fold(expressions[index]))) return nullptr;
    }
    return result;
}

Ref<> docstring_of(ast::Statements body) {
    if (body.empty() || !body[0]->is<ast::Expr>()) return nullptr;
    const ast::Expression* first = body[0]->as<ast::Expr>()->value;
    if (!first->is<ast::Constant>() || first->as<ast::Constant>()->value.kind != ast::LiteralKind::Str) return nullptr;
    const std::string text = expand_tabs(first->as<ast::Constant>()->value.text);
    const auto indentation = [&](std::size_t start) {
        return std::min(text.find_first_not_of(' ', start), text.size()) - start;
    };
    // Blank lines do not count, and the first line starts at the quotes.
    std::size_t margin = std::string::npos;
    for (std::size_t end = text.find('\n'); end != std::string::npos; end = text.find('\n', end + 1)) {
        if (text[end + 1 + indentation(end + 1)] != '\n') margin = std::min(margin, indentation(end + 1));
    }
    std::string result;
    for (std::size_t start = indentation(0); start < text.size();) {
        const std::size_t next = std::min(text.find('\n', start), text.size() - 1) + 1;
        result.append(text, start, next - start);
        start = next + std::min(margin != std::string::npos ? margin : 0, indentation(next));
    }
    return Str::make(result);
}

}  // namespace longhand::compiler
