#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "grammar/range.hpp"

namespace longhand::grammar {

// Stands for Python's SyntaxError, IndentationError and TabError.
enum class ErrorKind : std::uint8_t { syntax, indentation, tab };

struct SyntaxError {
    ErrorKind kind = ErrorKind::syntax;
    std::string message;
    Range range;
    std::string source_line;  // the text of range.line, valid UTF-8, with its newline
    bool incomplete = false;  // more lines could still make the input valid
};

// Stands for Python's SyntaxWarning.
struct Warning {
    std::string message;
    Range range;
};

// The given line (from 1) with its newline, or nothing if there is no such line.
std::string_view source_line(std::string_view source, int line);

// Turns a byte column of a Range into the `offset` of Python's SyntaxError, which counts characters from 1.
int character_offset(std::string_view line, int column);

}  // namespace longhand::grammar
