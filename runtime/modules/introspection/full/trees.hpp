// Between the parser's tree and the objects of Python's `ast`.
#pragma once

#include "grammar/parse.hpp"
#include "runtime/modules/introspection/stages.hpp"
#include "runtime/modules/introspection/tree_kinds.hpp"

namespace longhand::modules {

inline constexpr const char* position_keys[] = {"lineno", "col_offset", "end_lineno", "end_col_offset"};

inline bool has_position(grammar::Kind kind) {
    using enum grammar::Kind;
    return !derives_from<grammar::Root>(kind) && kind != Comprehension && kind != Arguments && kind != WithItem &&
           kind != MatchCase;
}

// A tree that the compiler can trust as it trusts the parser's, or null with an exception. `classes` is _ast's dict.
grammar::Root* tree_from_nodes(objects::Object* node, grammar::Mode mode, objects::Dict* classes,
                               grammar::Arena& arena);

}  // namespace longhand::modules
