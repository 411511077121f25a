// How the compiler gives up. A compilation ends at its first error, so unwinding costs nothing that matters.
#pragma once

#include <string>

#include "grammar/ast.hpp"
#include "objects/exceptions/errors.hpp"

namespace longhand::compiler {

namespace ast = grammar;

// Becomes a SyntaxError.
struct Rejection {
    std::string message;
    ast::Range range;
};

// A Python exception is pending.
struct Abandoned {};

[[noreturn, gnu::cold]] void reject(const ast::Range& range, std::string_view pattern, std::string_view piece = {});

inline void check_depth() {
    if (!objects::check_stack(" during compilation")) throw Abandoned{};
}

}  // namespace longhand::compiler
