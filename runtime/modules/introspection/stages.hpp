// The syntax tree as the dicts and lists of its JSON form, which docs/course.md describes.
#pragma once

#include "grammar/arena.hpp"
#include "grammar/ast.hpp"
#include "grammar/token.hpp"
#include "objects/core/object.hpp"

namespace longhand::modules {

// The struct calls this field `kind_`, since `kind` is taken.
constexpr std::string_view field_key(std::string_view name) { return name == "kind_" ? "kind" : name; }

// The names are those of Python's `tokenize`. Null for what only this parser needs.
const char* token_class(const grammar::Token& token);

objects::Ref<> tree_to_data(const grammar::Node* node);

// A tree that the compiler can trust as it trusts the parser's. Or null, with a ValueError that names the bad node.
grammar::Root* tree_from_data(objects::Object* data, grammar::Arena& arena);

// The first rule that the node breaks, beyond the types of its fields, or null. Its children have passed.
const char* broken_rule(grammar::Node* node);

}  // namespace longhand::modules
