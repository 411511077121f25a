// The front end: text to a tree, and a tree back to text. It knows nothing of objects or of the VM.
//
//     text --scanner.re--> tokens --filter.cpp--> tokens --parser.y--> Builder --> tree (nodes.def)
//
// The scanner cuts up the whole text first. The filter may then look ahead freely, and settles what one token of
// look-ahead cannot: indentation, and whether `match`, `case` and `type` are keywords here. That leaves a grammar with
// no conflicts, whose actions only call the Builder. docs/grammar.md has the details.
//
// Every node has the range of its text, and lives in the result's Arena. Parsing stops at the first error, which
// diagnosis.cpp turns into a message that says what was expected.
#pragma once

#include <cstdint>
#include <memory>
#include <memory_resource>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "grammar/arena.hpp"
#include "grammar/ast.hpp"
#include "grammar/syntax_error.hpp"
#include "grammar/unicode.hpp"

namespace longhand::grammar {

// No tree is higher than this, except along `elif` chains (see next_branch).
inline constexpr int max_tree_height = 1000;
inline constexpr int max_bracket_depth = 200;
inline constexpr int max_indentation_depth = 100;

// The three modes of Python's compile(). They give a Module, an ExpressionRoot and an Interactive.
enum class Mode : std::uint8_t { file, eval, single };

struct ParseResult {
    Root* root = nullptr;  // null exactly when there is an error
    std::optional<SyntaxError> error;
    std::vector<Warning> warnings;
    std::unique_ptr<Arena> arena;  // owns the tree and all its text; the source need not outlive the call
};

// Parses UTF-8 text with any line ends. The tree's storage comes from `memory`.
ParseResult parse(const Unicode& unicode, std::string_view source, Mode mode = Mode::file,
                  std::pmr::memory_resource* memory = std::pmr::new_delete_resource());

// The text that `from __future__ import annotations` stores for an expression.
std::string unparse(const Unicode& unicode, const Expression* expression);

// Equals ast.dump(node, indent=3) in CPython 3.13; `with_ranges` is its include_attributes.
std::string dump(const Unicode& unicode, const Node* node, bool with_ranges = false);

}  // namespace longhand::grammar
