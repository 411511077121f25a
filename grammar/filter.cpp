// The stage between scanner and parser. It may look ahead as far as it likes, which the parser may not.
#include <utility>

#include "grammar/token.hpp"

namespace longhand::grammar {
namespace {

class Filter {
public:
    Filter(const TokenStream& input, TokenStream& output, Mode mode) : input_(input), output_(output), mode_(mode) {}

    void run() {
        add(mode_ == Mode::file ? FILE_INPUT : mode_ == Mode::eval ? EVAL_INPUT : SINGLE_INPUT, {1, 0, 1, 0});
        for (const Token& token : input_.tokens) {
            if (token.kind == LINE_START) {
                indent(token);
                continue;
            }
            if (token.kind == END) {
                for (; blocks_.size() > 1; blocks_.pop_back()) add(DEDENT, token.range);
            }
            const TokenKind kind = classify(&token);
            output_.tokens.emplace_back(token).kind = kind;
        }
    }

private:
    // Indentation is measured twice, with tabs as eight columns and as one. If the two disagree about the order of
    // two lines, the program's meaning would depend on the editor.
    struct Block {
        int width = 0;
        int characters = 0;
        bool holds_cases = false;
    };

    void add(TokenKind kind, const Range& range) { output_.tokens.push_back({.kind = kind, .range = range}); }

    static Block measure(std::string_view blanks) {
        constexpr int tab_size = 8;
        Block block;
        for (const char blank : blanks) {
            block.width = blank == '\f' ? 0 : blank == '\t' ? (block.width / tab_size + 1) * tab_size : block.width + 1;
            block.characters = blank == '\f' ? 0 : block.characters + 1;
        }
        return block;
    }

    void indent(const Token& token) {
        // eval() ignores leading blanks.
        if (mode_ == Mode::eval && token.range.line == 1) return;
        Block line = measure(token.text);
        line.holds_cases = std::exchange(after_match_, false);
        const auto require_consistent = [&](bool consistent) {
            if (!consistent) fail(token.range, "inconsistent use of tabs and spaces in indentation", ErrorKind::tab);
        };
        if (line.width > blocks_.back().width) {
            require_consistent(line.characters > blocks_.back().characters);
            if (blocks_.size() == max_indentation_depth) {
                fail(token.range, "too many levels of indentation", ErrorKind::indentation);
            }
            blocks_.push_back(line);
            return add(INDENT, token.range);
        }
        std::size_t closed = 0;
        for (; line.width < blocks_.back().width; blocks_.pop_back()) ++closed;
        if (line.width != blocks_.back().width) {
            fail(token.range, "unindent does not match any outer indentation level", ErrorKind::indentation);
        }
        require_consistent(line.characters == blocks_.back().characters);
        for (; closed > 0; --closed) add(DEDENT, token.range);
    }

    TokenKind classify(const Token* token) {
        if (token->kind == LEFT_PARENTHESIS && token[-1].kind == WITH && encloses_with_items(token)) return WITH_OPEN;
        if (token->kind != NAME || mode_ == Mode::eval) return token->kind;
        const TokenKind before = token[-1].kind;
        if (before == LINE_START) {
            if (token->text == "case" && blocks_.back().holds_cases) return CASE;
            if (token->text == "match" && begins_match(token)) {
                after_match_ = true;
                return MATCH;
            }
        }
        const bool may_begin_statement = before == LINE_START || before == SEMICOLON || before == COLON;
        return may_begin_statement && token->text == "type" && token[1].kind == NAME ? TYPE : NAME;
    }

    // No statement that begins with a name ends in a colon, or has an operand straight after the name.
    static bool begins_match(const Token* token) {
        if (begins_operand(token[1].kind)) return true;
        const Token* end = token;
        while (!ends_line(end->kind)) ++end;
        return end[-1].kind == COLON && end - token > 2;
    }

    // Tells `with (a as b, c):` from `with (a, b) as c:` and `with (a).b:`.
    static bool encloses_with_items(const Token* opener) {
        int depth = 1;
        bool only_expression = opener[1].kind == RIGHT_PARENTHESIS;
        const Token* token = opener + 1;
        for (; depth > 0 && !ends_line(token->kind); ++token) {
            const TokenKind kind = token->kind;
            if (depth == 1) {
                if (kind == AS) return true;
                const bool begins_item = token[-1].kind == COMMA || token - 1 == opener;
                only_expression |= kind == FOR || kind == YIELD || kind == WALRUS || (kind == STAR && begins_item);
            }
            depth += opens_bracket(kind) ? 1 : closes_bracket(kind) ? -1 : 0;
        }
        return token->kind == COLON && !only_expression;
    }

    const TokenStream& input_;
    TokenStream& output_;
    Mode mode_;
    std::vector<Block> blocks_{Block{}};
    bool after_match_ = false;
};

}  // namespace

TokenStream filter(const TokenStream& scanned, Mode mode) {
    TokenStream output(scanned.tokens.get_allocator().resource());
    output.tokens.reserve(scanned.tokens.size() + 1);
    try {
        Filter(scanned, output, mode).run();
        output.error = scanned.error;
        output.priority = scanned.priority;
    } catch (const SyntaxError& error) {
        output.tokens.push_back({.kind = INVALID, .range = error.range});
        output.error = error;
    }
    return output;
}

}  // namespace longhand::grammar
