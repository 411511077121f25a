// Tokens, and the two stages that make them. The kinds are declared in parser.y.
#pragma once

#include <memory_resource>
#include <vector>

#include "grammar/parse.hpp"
#include "grammar/parser.hpp"

namespace longhand::grammar {

using TokenKind = Parser::token::token_kind_type;
using enum Parser::token::token_kind_type;

struct Token {
    TokenKind kind;
    bool raw = false;  // the text of an f-string with the prefix r
    std::string_view text;
    Range range;
};

// Ends with END, or with INVALID where the text stopped making sense. That error waits until the parser gets there,
// since an earlier line may hold a better one.
struct TokenStream {
    // When the stream's error is reported in place of one that the parser finds before it.
    enum class Priority : std::uint8_t { never, always, on_later_lines };

    explicit TokenStream(std::pmr::memory_resource* memory) : tokens(memory) {}

    std::pmr::vector<Token> tokens;
    std::optional<SyntaxError> error;
    Priority priority = Priority::never;
};

inline bool opens_bracket(TokenKind kind) {
    return kind == LEFT_PARENTHESIS || kind == LEFT_BRACKET || kind == LEFT_BRACE || kind == FIELD_OPEN ||
           kind == WITH_OPEN;
}

inline bool closes_bracket(TokenKind kind) {
    return kind == RIGHT_PARENTHESIS || kind == RIGHT_BRACKET || kind == RIGHT_BRACE || kind == FIELD_CLOSE;
}

inline bool is_layout(TokenKind kind) { return kind == NEWLINE || kind == INDENT || kind == DEDENT; }
inline bool ends_line(TokenKind kind) { return kind == NEWLINE || kind == END || kind == INVALID; }

// Whether the token begins an expression and cannot continue one.
inline bool begins_operand(TokenKind kind) {
    return kind == NAME || kind == NUMBER || kind == STRING || kind == FSTRING_START || kind == NONE || kind == TRUE ||
           kind == FALSE || kind == LEFT_BRACE || kind == TILDE || kind == LAMBDA || kind == AWAIT || kind == ELLIPSIS;
}

// Inside the front end an error is thrown, and parse() catches it.
[[noreturn]] inline void fail(const Range& range, std::string message, ErrorKind kind = ErrorKind::syntax) {
    throw SyntaxError{kind, std::move(message), range};
}

// The text is valid UTF-8 that ends in "\n", and the only NUL is the one after it. A lenient scan, for tools that
// read fragments, makes tokens of stray brackets, stray symbols and ill-formed numbers.
TokenStream scan(const Unicode& unicode, std::string_view text, std::vector<Warning>& warnings,
                 std::pmr::memory_resource* memory, bool is_lenient = false);

// Settles what an LALR(1) parser cannot: indentation, soft keywords and the bracket around `with` items.
TokenStream filter(const TokenStream& scanned, Mode mode);

}  // namespace longhand::grammar
