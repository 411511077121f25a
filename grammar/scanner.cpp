#include "grammar/scanner.hpp"

#include <cstdio>

namespace longhand::grammar {
namespace {

// A field may have a field in its format spec, and so may that one.
constexpr int max_open_fields = 3;

bool is_digit(char symbol) { return symbol >= '0' && symbol <= '9'; }
bool is_name_character(char symbol) {
    return is_digit(symbol) || symbol == '_' || ((symbol | 0x20) >= 'a' && (symbol | 0x20) <= 'z');
}

std::string quoted(char symbol) { return {'\'', symbol, '\''}; }

// Python still accepts `1if x else 2`, with a warning.
bool begins_with_keyword(std::string_view text) {
    for (const std::string_view word : {"and", "else", "for", "if", "in", "is", "not", "or"}) {
        if (text.starts_with(word) && (word[0] == 'i' || !is_name_character(text[word.size()]))) return true;
    }
    return false;
}

}  // namespace

TokenStream scan(const Unicode& unicode, std::string_view text, std::vector<Warning>& warnings,
                 std::pmr::memory_resource* memory, bool is_lenient) {
    TokenStream output(memory);
    output.priority = TokenStream::Priority::always;
    try {
        Scanner scanner(unicode, text, output, warnings);
        scanner.is_lenient = is_lenient;
        while (scanner.step()) {
        }
    } catch (const SyntaxError& error) {
        output.tokens.push_back({.kind = INVALID, .range = error.range});
        output.error = error;
    }
    return output;
}

Scanner::Scanner(const Unicode& unicode, std::string_view text, TokenStream& output, std::vector<Warning>& warnings)
    : unicode_(unicode),
      text_(text),
      output_(output),
      warnings_(warnings),
      start_(text.data()),
      cursor_(text.data()),
      line_begin_(text.data()),
      line_end_(text.data() + text.find('\n')) {}

Range Scanner::range(const char* begin, const char* end) {
    const auto advance_to = [&](const char* position) {
        while (position > line_end_ && line_end_ != &text_.back()) {
            ++line_;
            line_begin_ = line_end_ + 1;
            line_end_ = text_.data() + text_.find('\n', line_begin_ - text_.data());
        }
        return static_cast<int>(std::min(position, line_end_) - line_begin_);
    };
    const int column = advance_to(begin);
    const int line = line_;
    const int end_column = advance_to(end);
    return {line, column, line_, end_column};
}

bool Scanner::emit(TokenKind kind) {
    output_.tokens.push_back({.kind = kind, .text = lexeme(), .range = range()});
    return true;
}

// ---- Lines and brackets ----

bool Scanner::begin_line() {
    --cursor_;
    condition_ = Condition::code;
    return emit(LINE_START);
}

bool Scanner::end_line() {
    if (!brackets_.empty()) return true;
    condition_ = Condition::line_start;
    if (output_.tokens.back().kind == LINE_START) {  // A lone backslash led to a blank line.
        output_.tokens.pop_back();
        return true;
    }
    Range place = range(start_, start_);
    ++place.end_column;
    output_.tokens.push_back({.kind = NEWLINE, .text = lexeme(), .range = place});
    return true;
}

bool Scanner::continue_line() {
    if (*cursor_ != '\0' || !brackets_.empty()) return true;
    throw SyntaxError{.message = "unexpected EOF while parsing", .range = range(), .incomplete = true};
}

bool Scanner::finish() {
    if (!brackets_.empty()) {
        output_.priority = TokenStream::Priority::on_later_lines;
        const Bracket& bracket = brackets_.back();
        throw SyntaxError{
            .message = quoted(bracket.symbol) + " was never closed", .range = bracket.range, .incomplete = true};
    }
    cursor_ = start_;
    return !emit(END);
}

bool Scanner::open_bracket(TokenKind kind) {
    if (brackets_.size() == max_bracket_depth) fail(range(), "too many nested parentheses");
    brackets_.push_back({kind, *start_, range()});
    return emit(kind);
}

bool Scanner::close_bracket(TokenKind kind, TokenKind opener) {
    if (brackets_.empty() && is_lenient) return emit(kind);
    if (brackets_.empty()) fail(range(), "unmatched " + quoted(*start_));
    const Bracket bracket = brackets_.back();
    if (bracket.kind == FIELD_OPEN) {
        if (kind != RIGHT_BRACE) fail(range(), "f-string: unmatched " + quoted(*start_));
        return close_field();
    }
    if (bracket.kind != opener && !is_lenient) {
        const Range place = range();
        fail(place, "closing parenthesis " + quoted(*start_) + " does not match opening parenthesis " +
                        quoted(bracket.symbol) +
                        (bracket.range.line == place.line ? "" : " on line " + std::to_string(bracket.range.line)));
    }
    brackets_.pop_back();
    return emit(kind);
}

// ---- Names, numbers and strings ----

bool Scanner::unicode_name() {
    for (const char* position = start_; position < cursor_ && !is_lenient;) {
        const Unicode::Character character = unicode_.first_character({position, cursor_});
        if (!(position == start_ ? character.starts_identifier : character.continues_identifier)) {
            invalid_character(position);
        }
        position += character.size;
    }
    return emit(NAME);
}

void Scanner::invalid_character(const char* position) {
    const auto [code, size, starts, continues, printable] = unicode_.first_character(position);
    const std::string character(position, size);
    const Range place = range(position, position + size);
    char number[16];
    std::snprintf(number, sizeof number, "U+%04X", static_cast<unsigned>(code));
    if (!printable) {
        fail(place, std::string("invalid non-printable character ") + number);
    }
    if (code < 0x80) fail(place, "invalid syntax: '" + character + "' has no meaning in Python");
    fail(place, "invalid character '" + character + "' (" + number + ")");
}

bool Scanner::stray_symbol() {
    if (!is_lenient || *start_ < ' ') invalid_character(start_);
    return emit(EXCLAMATION);
}

bool Scanner::leading_zeros() {
    if (is_lenient) return emit(NUMBER);
    fail(range(), "leading zeros in decimal integer literals are not permitted; use an 0o prefix for octal integers");
}

bool Scanner::number(std::string_view form) {
    if (is_name_character(*cursor_) && !is_lenient) {
        if (!begins_with_keyword(text_.substr(cursor_ - text_.data()))) invalid_number(form);
        warnings_.push_back({"invalid " + std::string(form) + " literal", range()});
    }
    return emit(NUMBER);
}

void Scanner::invalid_number(std::string_view form) {
    const std::string noun = std::string(form) + " literal";
    if (*cursor_ == '_') ++cursor_;
    if (is_digit(*cursor_) && (form == "octal" || form == "binary")) {
        fail(range(cursor_, cursor_ + 1), "invalid digit " + quoted(*cursor_) + " in " + noun);
    }
    fail(range(cursor_ - 1, cursor_), "invalid " + noun);
}

void Scanner::unterminated_string() {
    const std::string_view quote = lexeme().substr(lexeme().find_first_of("'\""));
    if (!fstrings_.empty() && fstrings_.back().quote == quote) fail(range(), "f-string: expecting '}'");
    const bool triple = quote.size() == 3;
    bool has_escaped_quote = false;
    const char* end = cursor_;
    for (; *end != '\0' && (triple || *end != '\n'); ++end) {
        if (*end == '\\') has_escaped_quote |= *++end == quote[0];
    }
    const Range start = range();
    // At the end of the text, a backslash has continued the string and more lines may yet end it.
    if (has_escaped_quote && !triple && *end != '\0') {
        fail(start, "unterminated string literal (detected at line " + std::to_string(range(end, end).line) +
                        "); perhaps you escaped the end quote?");
    }
    unterminated("string", triple, start, end);
}

void Scanner::unterminated(std::string_view noun, bool triple, const Range& start, const char* noticed) {
    throw SyntaxError{.message = (triple ? "unterminated triple-quoted " : "unterminated ") + std::string(noun) +
                                 " literal (detected at line " + std::to_string(range(noticed, noticed).line) + ")",
                      .range = start,
                      .incomplete = *noticed == '\0'};
}

// ---- F-strings ----

bool Scanner::begin_fstring() {
    const std::size_t prefix_size = lexeme().find_first_of("'\"");
    fstrings_.push_back({lexeme().substr(prefix_size), range(), prefix_size == 2});
    condition_ = Condition::fstring_text;
    pending_text_ = cursor_;
    return emit(FSTRING_START);
}

void Scanner::flush_text() {
    if (pending_text_ == start_) return;
    output_.tokens.push_back(
        {FSTRING_TEXT, fstrings_.back().raw, {pending_text_, start_}, range(pending_text_, start_)});
}

// The braces of \N{...} are no field, unless the string is raw.
bool Scanner::named_escape() {
    if (fstrings_.back().raw) cursor_ = start_ + 2;
    return true;
}

bool Scanner::quote_in_fstring() {
    const std::string_view quote = fstrings_.back().quote;
    if (!text_.substr(start_ - text_.data()).starts_with(quote)) return true;
    flush_text();
    cursor_ = start_ + quote.size();
    if (condition_ == Condition::format_spec) fail(range(), "f-string: expecting '}', or format specs");
    fstrings_.pop_back();
    condition_ = Condition::code;
    return emit(FSTRING_END);
}

bool Scanner::newline_in_fstring() {
    if (fstrings_.back().quote.size() == 3) return true;
    if (condition_ == Condition::fstring_text) unterminated_fstring();
    flush_text();
    condition_ = Condition::code;
    return true;
}

void Scanner::unterminated_fstring() {
    unterminated("f-string", fstrings_.back().quote.size() == 3, fstrings_.back().range, start_);
}

bool Scanner::open_field() {
    flush_text();
    if (++fstrings_.back().open_fields > max_open_fields) fail(range(), "f-string: expressions nested too deeply");
    condition_ = Condition::code;
    return open_bracket(FIELD_OPEN);
}

// Directly inside a field a colon begins the format spec, even that of ":=".
bool Scanner::colon(TokenKind kind) {
    if (brackets_.empty() || brackets_.back().kind != FIELD_OPEN) return emit(kind);
    pending_text_ = cursor_ = start_ + 1;
    condition_ = Condition::format_spec;
    return emit(COLON);
}

bool Scanner::close_field() {
    brackets_.pop_back();
    condition_ = --fstrings_.back().open_fields > 0 ? Condition::format_spec : Condition::fstring_text;
    pending_text_ = cursor_;
    return emit(FIELD_CLOSE);
}

}  // namespace longhand::grammar
