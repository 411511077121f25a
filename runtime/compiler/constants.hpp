// Literals as objects, and the folding of expressions that hold nothing else.
#pragma once

#include "objects/dict/dict.hpp"
#include "runtime/compiler/rejection.hpp"

namespace longhand::compiler {

objects::Operator operator_of(ast::Operator operation);
objects::Unary operator_of(ast::UnaryOperator operation);  // Not for `not`.

// Equal literals in one source text become one object.
class Constants {
public:
    objects::Ref<> of(const ast::Literal& literal, const ast::Range& range);
    // The expression's value if it is known now and is cheap to make, or else null.
    objects::Ref<> fold(const ast::Expression* expression);
    // A tuple of them all, or null.
    objects::Ref<> fold_all(ast::Expressions expressions);

    int optimization = 0;  // As Context::optimization.

private:
    objects::Ref<> share(objects::Ref<> number);

    objects::Ref<objects::Dict> integers_ = objects::Dict::make(), floats_ = objects::Dict::make();
};

// The docstring that a body starts with, less its indentation, or null.
objects::Ref<> docstring_of(ast::Statements body);

}  // namespace longhand::compiler
