// Finds words for a token that the parser cannot take. The grammar has no rules for mistakes; instead each check here
// knows one family of them by the tokens around it, and the first that recognises the case throws its error.
#include <array>

#include "grammar/builder.hpp"

namespace longhand::grammar {
namespace {

class Diagnosis {
public:
    Diagnosis(const Builder& builder, const Parser::context& context)
        : builder_(builder), at_(context.location().first) {
        std::array<Parser::symbol_kind_type, Parser::YYNTOKENS> kinds{};
        const int count = context.expected_tokens(kinds.data(), kinds.size());
        for (int index = 0; index < count; ++index) expected_.push_back(static_cast<TokenKind>(kinds[index]));
        bracket_ = enclosing_bracket(at_);
        line_ = line_start(at_);
        if (builder.recent().node != nullptr && builder.recent().extent.last == at_ - 1) before_ = builder.recent();
    }

    [[noreturn]] void report() const {
        check_blocks();
        check_field();
        check_imports();
        check_definition();
        check_header();
        check_equals();
        check_dictionary();
        check_operand();
        check_adjacent_expressions();
        describe_expectation();
    }

private:
    // ---- The surroundings ----

    TokenKind kind(int index) const { return builder_.token(index).kind; }
    TokenKind found() const { return kind(at_); }
    TokenKind previous() const { return kind(at_ - 1); }
    bool expects(TokenKind token) const { return std::ranges::count(expected_, token) != 0; }
    bool expects_expression() const { return expects(TILDE); }
    bool inside(TokenKind opener) const { return bracket_ != 0 && kind(bracket_) == opener; }
    bool inside_call() const {
        if (!inside(LEFT_PARENTHESIS)) return false;
        return kind(bracket_ - 1) == NAME || closes_bracket(kind(bracket_ - 1));
    }
    // The keyword that begins the line.
    TokenKind keyword(int line) const { return kind(kind(line) == ASYNC && line < at_ ? line + 1 : line); }
    [[noreturn]] void fail_here(std::string message) const { builder_.fail({at_, at_}, std::move(message)); }

    int line_start(int index) const {
        while (index > 1 && !is_layout(kind(index - 1))) --index;
        return index;
    }

    // Zero if there is none.
    int enclosing_bracket(int index) const {
        for (int depth = 0; --index > 0 && kind(index) != NEWLINE;) {
            if (closes_bracket(kind(index))) ++depth;
            if (opens_bracket(kind(index)) && depth-- == 0) return index;
        }
        return 0;
    }

    // The last token of a kind between the enclosing bracket, or the start of the line, and the error. Zero if none.
    int last_at_this_level(TokenKind wanted) const {
        int depth = 0;
        for (int index = at_ - 1; index > bracket_ && index >= line_; --index) {
            depth += closes_bracket(kind(index)) ? 1 : opens_bracket(kind(index)) ? -1 : 0;
            if (depth == 0 && kind(index) == wanted) return index;
        }
        return 0;
    }

    // The last token of what seems to be an expression that begins at `index`.
    int expression_end(int index) const {
        for (int depth = 0;; ++index) {
            const TokenKind next = kind(index);
            const bool separates = next == COMMA || next == COLON || next == SEMICOLON || next == FOR || next == EQUALS;
            if (ends_line(next) || (depth == 0 && (separates || closes_bracket(next)))) return index - 1;
            depth += opens_bracket(next) ? 1 : closes_bracket(next) ? -1 : 0;
        }
    }

    // ---- The checks ----

    void check_blocks() const {
        const Range& place = builder_.token(at_).range;
        if (expects(INDENT)) {
            const int header = line_start(at_ - 1);
            const int word = kind(header) == ASYNC ? header + 1 : header;
            const std::string star = kind(word) == EXCEPT && kind(word + 1) == STAR ? "*" : "";
            const std::string owner = kind(word) == DEF ? "function definition"
                                      : kind(word) == CLASS
                                          ? "class definition"
                                          : "'" + std::string(builder_.token(word).text) + star + "' statement";
            fail(place,
                 "expected an indented block after " + owner + " on line " +
                     std::to_string(builder_.token(word).range.line),
                 ErrorKind::indentation);
        }
        if (found() == INDENT) fail(place, "unexpected indent", ErrorKind::indentation);
        if (expects(EXCEPT) && expects(FINALLY)) fail_here("expected 'except' or 'finally' block");
        if (found() == DEDENT) fail(place, "unexpected unindent", ErrorKind::indentation);
        if (at_ != line_) return;
        if (expects(CASE)) fail_here("invalid syntax: expected 'case'");
        if (found() == ELSE || found() == ELIF || found() == EXCEPT || found() == FINALLY) {
            fail_here("invalid syntax: this " + spelling(at_) + " continues no statement; check its indentation");
        }
    }

    void check_field() const {
        if (found() == FSTRING_TEXT || found() == FIELD_OPEN || (inside(FIELD_OPEN) && previous() == COLON)) {
            if (const int lambda = last_at_this_level(LAMBDA)) {
                builder_.fail({lambda, at_ - 1}, "f-string: lambda expressions are not allowed without parentheses");
            }
        }
        if (!inside(FIELD_OPEN)) return;
        const bool ends_expression =
            found() == EQUALS || found() == EXCLAMATION || found() == COLON || found() == FIELD_CLOSE;
        if (previous() == FIELD_OPEN) {
            fail_here(ends_expression ? "f-string: valid expression required before " + spelling(at_)
                                      : "f-string: expecting a valid expression after '{'");
        }
        if (previous() == EXCLAMATION) {
            fail_here(found() == COLON || found() == FIELD_CLOSE ? "f-string: missing conversion character"
                                                                 : "f-string: invalid conversion character");
        }
        if (last_at_this_level(COLON) != 0) fail_here("f-string: expecting '}', or format specs");
        if (last_at_this_level(EXCLAMATION) != 0) fail_here("f-string: expecting ':' or '}'");
        if (previous() == EQUALS) fail_here("f-string: expecting '!', or ':', or '}'");
        check_adjacent_expressions();
        fail_here("f-string: expecting '=', or '!', or ':', or '}'");
    }

    void check_imports() const {
        if (last_at_this_level(IMPORT) == 0 || last_at_this_level(SEMICOLON) > last_at_this_level(IMPORT)) return;
        const bool has_from = last_at_this_level(FROM) != 0;
        if (found() == NEWLINE && previous() == IMPORT) fail_here("Expected one or more names after 'import'");
        if (found() == NEWLINE && previous() == COMMA && has_from) {
            fail_here("trailing comma not allowed without surrounding parentheses");
        }
        if (found() == FROM && !has_from) {
            builder_.fail({last_at_this_level(IMPORT), expression_end(at_)},
                          "Did you mean to use 'from ... import ...' instead?");
        }
    }

    void check_definition() const {
        if (found() == RIGHT_BRACKET && previous() == LEFT_BRACKET && expects(DOUBLE_STAR) && !expects_expression()) {
            fail_here("Type parameter list cannot be empty");
        }
        const bool in_function = keyword(line_) == DEF && inside(LEFT_PARENTHESIS) &&
                                 enclosing_bracket(bracket_) == 0 && !has_colon_before(bracket_);
        const bool in_lambda = last_at_this_level(LAMBDA) > last_at_this_level(COLON);
        const bool begins_item = previous() == COMMA || previous() == LAMBDA || at_ - 1 == bracket_;
        if (found() == LEFT_PARENTHESIS && begins_item && (in_function || in_lambda)) {
            builder_.fail({at_, std::max(at_, expression_end(at_))},
                          in_function ? "Function parameters cannot be parenthesized"
                                      : "Lambda expression parameters cannot be parenthesized");
        }
        if (previous() == SLASH && found() == STAR && !expects_expression())
            fail_here("expected comma between / and *");
        if (previous() == EQUALS && (found() == COMMA || found() == RIGHT_PARENTHESIS)) {
            if (in_function || in_lambda) builder_.fail({at_ - 1, at_ - 1}, "expected default value expression");
            if (inside_call()) builder_.fail({at_ - 2, at_ - 1}, "expected argument value expression");
        }
        if (keyword(line_) == DEF && bracket_ == 0 && expected_ == std::vector{LEFT_PARENTHESIS}) {
            fail_here("expected '('");
        }
    }

    bool has_colon_before(int end) const {
        for (int index = line_; index < end; ++index) {
            if (kind(index) == COLON && enclosing_bracket(index) == 0) return true;
        }
        return false;
    }

    void check_header() const {
        const int loop = last_at_this_level(FOR);
        if (bracket_ != 0 && loop > last_at_this_level(IN) && expects(IN)) {
            fail_here("'in' expected after for-loop variables");
        }
        if (bracket_ != 0 || at_ == line_ || last_at_this_level(COLON) != 0) return;
        const TokenKind word = keyword(line_);
        if (word == EXCEPT && found() == COMMA && before_.node != nullptr) {
            builder_.fail({before_.extent.first, expression_end(at_ + 1)},
                          "multiple exception types must be parenthesized");
        }
        if (word == EXCEPT && previous() == STAR && (found() == COLON || found() == NEWLINE)) {
            fail_here("expected one or more exception types");
        }
        const bool nothing_else_fits = word == ELSE || word == TRY || word == FINALLY || word == DEF;
        if (expects(COLON) && (found() == NEWLINE || nothing_else_fits)) fail_here("expected ':'");
    }

    void check_equals() const {
        constexpr const char* slip = "invalid syntax. Maybe you meant '==' or ':=' instead of '='?";
        if (found() == FOR && inside_call() && before_.node != nullptr && kind(before_.extent.first - 1) == EQUALS) {
            builder_.fail({before_.extent.first - 2, before_.extent.first - 1}, slip);
        }
        if (found() != EQUALS || before_.node == nullptr) return;
        const int first = before_.extent.first;
        const int end = std::max(at_, expression_end(at_ + 1));
        if (inside_call() && (kind(first - 1) == STAR || kind(first - 1) == DOUBLE_STAR)) {
            builder_.fail({first - 1, end}, kind(first - 1) == STAR ? "cannot assign to iterable argument unpacking"
                                                                    : "cannot assign to keyword argument unpacking");
        }
        if (end == at_) return;
        if (before_.node->is<Name>()) builder_.fail({first, end}, slip);
        if (may_be_compared(builder_, before_.node)) {
            Builder::fail(before_.node,
                          "cannot assign to " + describe(before_.node) + " here. Maybe you meant '==' instead of '='?");
        }
        fail_here(slip);
    }

    void check_dictionary() const {
        if (!inside(LEFT_BRACE)) return;
        const bool ends_item = found() == COMMA || found() == RIGHT_BRACE;
        if (previous() == COLON && expects_expression()) {
            if (ends_item) builder_.fail({at_ - 1, at_ - 1}, "expression expected after dictionary key and ':'");
            if (found() == STAR) {
                builder_.fail({at_, expression_end(at_)}, "cannot use a starred expression in a dictionary value");
            }
        }
        if (ends_item && before_.node != nullptr && expects(COLON)) {
            Builder::fail(before_.node, "':' expected after dictionary key");
        }
    }

    void check_operand() const {
        if (found() == NOT && expects_expression()) {
            builder_.fail({at_, expression_end(at_)}, "'not' after an operator must be parenthesized");
        }
        if (found() == DOUBLE_STAR && previous() == LEFT_PARENTHESIS && expects_expression()) {
            fail_here("cannot use double starred expression here");
        }
        if (found() == FOR && before_.node != nullptr && inside_call() && kind(before_.extent.first - 1) == STAR) {
            builder_.fail({before_.extent.first - 1, at_ - 1}, "iterable unpacking cannot be used in comprehension");
        }
        if (previous() == STAR && expects(LAMBDA) && bracket_ != 0) fail_here("Invalid star expression");
        if (previous() == LESS && found() == GREATER)
            builder_.fail({at_ - 1, at_}, "invalid syntax: write '!=' for '<>'");
    }

    void check_adjacent_expressions() const {
        if (before_.node == nullptr || !begins_operand(found())) return;
        const Extent both{before_.extent.first, std::max(at_, expression_end(at_))};
        const bool lone_name = before_.extent.first == at_ - 1 && previous() == NAME;
        const std::string name(builder_.token(at_ - 1).text);
        if (lone_name && (name == "print" || name == "exec")) {
            builder_.fail(both, "Missing parentheses in call to '" + name + "'. Did you mean " + name + "(...)?");
        }
        // A name before a string is more likely a wrong prefix.
        if (bracket_ != 0 && !(lone_name && found() == STRING)) {
            builder_.fail(both, "invalid syntax. Perhaps you forgot a comma?");
        }
    }

    // ---- When no check applies ----

    std::string spelling(int index) const {
        const Token& token = builder_.token(index);
        const bool has_short_text = !token.text.empty() && token.kind != NEWLINE && token.kind != STRING &&
                                    token.kind != FSTRING_START && token.kind != FSTRING_TEXT;
        if (has_short_text) return "'" + std::string(token.text) + "'";
        return Parser::symbol_name(static_cast<Parser::symbol_kind_type>(token.kind));
    }

    [[noreturn]] void describe_expectation() const {
        std::string wanted;
        if (expects_expression()) {
            wanted = expects(PASS) ? "a statement" : "an expression";
        } else if (expects(NAME)) {
            wanted = expects(NUMBER) ? (expects(AWAIT) || previous() == AWAIT ? "an operand" : "a pattern") : "a name";
        } else if (expected_.size() == 1 && expected_[0] >= FALSE) {
            wanted = std::string("'") + Parser::symbol_name(static_cast<Parser::symbol_kind_type>(expected_[0])) + "'";
        }
        // The parser has already closed what it could, so its list lacks the operators that might have come here.
        if (wanted.empty() || before_.node != nullptr) fail_here("invalid syntax: unexpected " + spelling(at_));
        fail_here("invalid syntax: expected " + wanted + " but found " + spelling(at_));
    }

    const Builder& builder_;
    int at_;  // the offending token
    int bracket_ = 0;
    int line_ = 0;
    Builder::Recent before_;  // the expression that ends just before it, if any
    std::vector<TokenKind> expected_;
};

}  // namespace

void Parser::report_syntax_error(const context& yyctx) const { Diagnosis(b, yyctx).report(); }

void Parser::error(const Extent& loc, const std::string& msg) { b.fail(loc, msg); }

}  // namespace longhand::grammar
