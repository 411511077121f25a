// The scanner's state. Its patterns are in scanner.re, and the actions that they call are in scanner.cpp.
#pragma once

#include "grammar/token.hpp"

namespace longhand::grammar {

class Scanner {
public:
    Scanner(const Unicode& unicode, std::string_view text, TokenStream& output, std::vector<Warning>& warnings);

    // Matches one pattern. Returns false at the end of the text.
    bool step();

    bool is_lenient = false;

private:
    enum class Condition : std::uint8_t { line_start, code, fstring_text, format_spec };

    struct Bracket {
        TokenKind kind;
        char symbol;
        Range range;
    };

    struct FormatString {
        std::string_view quote;
        Range range;
        bool raw;
        int open_fields = 0;  // more than one inside a format spec
    };

    std::string_view lexeme() const { return {start_, cursor_}; }
    Range range(const char* begin, const char* end);
    Range range() { return range(start_, cursor_); }

    // Each action returns what step() does.
    bool emit(TokenKind kind);
    bool begin_line();
    bool end_line();
    bool continue_line();
    bool finish();
    bool open_bracket(TokenKind kind);
    bool close_bracket(TokenKind kind, TokenKind opener);
    bool colon(TokenKind kind);
    bool unicode_name();
    bool stray_symbol();
    bool leading_zeros();
    bool number(std::string_view form);
    [[noreturn]] void invalid_character(const char* position);
    [[noreturn]] void invalid_number(std::string_view form);
    [[noreturn]] void unterminated_string();
    [[noreturn]] void unterminated(std::string_view noun, bool triple, const Range& start, const char* noticed);

    bool begin_fstring();
    void flush_text();
    bool named_escape();
    bool quote_in_fstring();
    bool newline_in_fstring();
    bool open_field();
    bool close_field();
    [[noreturn]] void unterminated_fstring();

    const Unicode& unicode_;
    std::string_view text_;
    TokenStream& output_;
    std::vector<Warning>& warnings_;
    Condition condition_ = Condition::line_start;
    const char* start_;
    const char* cursor_;
    const char* marker_ = nullptr;
    const char* pending_text_ = nullptr;  // where the literal text of an f-string began
    std::vector<Bracket> brackets_;
    std::vector<FormatString> fstrings_;

    // Lines are counted lazily, up to the last position that was asked about.
    int line_ = 1;
    const char* line_begin_;
    const char* line_end_;
};

}  // namespace longhand::grammar
