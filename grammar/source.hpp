// What must hold for text before it is scanned.
#pragma once

#include <optional>

#include "grammar/syntax_error.hpp"
#include "grammar/unicode.hpp"

namespace longhand::grammar {

// Turns "\r\n" and "\r" into "\n".
template <class String>
void unify_line_ends(String& text) {
    std::size_t written = text.find('\r');
    if (written == String::npos) return;
    for (std::size_t read = written; read < text.size(); ++read) {
        const bool is_return = text[read] == '\r';
        text[written++] = is_return ? '\n' : text[read];
        if (is_return && text[read + 1] == '\n') ++read;
    }
    text.resize(written);
}

// An error if the text holds a NUL, is not UTF-8, or is too long for a Range.
std::optional<SyntaxError> check_text(const Unicode& unicode, std::string_view text);

// An error at one byte. Its line is shown with U+FFFD in place of whatever is not text.
SyntaxError error_at(const Unicode& unicode, std::string_view text, std::size_t offset, std::string message);

// Two digits.
std::string hexadecimal(char byte);

}  // namespace longhand::grammar
