// How operators and constants are written in Python.
#pragma once

#include <string>

#include "grammar/ast.hpp"
#include "grammar/unicode.hpp"

namespace longhand::grammar {

std::string_view spelling(Operator op);
std::string_view spelling(UnaryOperator op);
std::string_view spelling(CompareOperator op);
// The text must be the spelling of one.
Operator operator_spelled(std::string_view text);

// The repr() of the constant's value.
std::string spelling(const Unicode& unicode, const Literal& literal);

}  // namespace longhand::grammar
