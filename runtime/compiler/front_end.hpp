// The front end, joined to the Unicode tables of `str`. Neither layer knows the other.
#pragma once

#include "grammar/parse.hpp"

namespace longhand::compiler {

const grammar::Unicode& unicode_tables();

struct DecodedSource {
    std::string text;  // UTF-8 with "\n" line ends.
    std::optional<grammar::SyntaxError> error;
};

// Reads a source file's bytes: honours a UTF-8 or UTF-16 byte-order mark and a coding line, and unifies line ends.
DecodedSource decode_source(std::string_view bytes);

// grammar/parse.hpp describes these three.
inline grammar::ParseResult parse(std::string_view source, grammar::Mode mode = grammar::Mode::file,
                                  std::pmr::memory_resource* memory = std::pmr::new_delete_resource()) {
    return grammar::parse(unicode_tables(), source, mode, memory);
}
inline std::string unparse(const grammar::Expression* expression) {
    return grammar::unparse(unicode_tables(), expression);
}
inline std::string dump(const grammar::Node* node, bool with_ranges = false) {
    return grammar::dump(unicode_tables(), node, with_ranges);
}

}  // namespace longhand::compiler
