// Source text to a code object.
#pragma once

#include "grammar/parse.hpp"
#include "objects/callables/function.hpp"

namespace longhand::compiler {

using grammar::Mode;

// The flags are CodeFlags that the code inherits, as if it had imported them from __future__.
objects::Ref<objects::Code> compile(objects::Str* source, objects::Str* filename, Mode mode, std::uint32_t flags = 0);

// The same from a tree. The source is only for tracebacks, and may be empty.
objects::Ref<objects::Code> compile_tree(grammar::Root* root, objects::Str* source, objects::Str* filename,
                                         std::uint32_t flags = 0);

objects::Failure raise_syntax_error(const grammar::SyntaxError& error, objects::Str* filename);

// The text of a source file, whatever its encoding and line ends, or SyntaxError.
objects::Ref<objects::Str> source_text(std::string_view bytes, objects::Str* filename);

}  // namespace longhand::compiler
