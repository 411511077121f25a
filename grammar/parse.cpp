#include "grammar/parse.hpp"

#include "grammar/builder.hpp"
#include "grammar/source.hpp"

namespace longhand::grammar {
namespace {

// Chooses between the parser's error and the one that ended the token stream.
SyntaxError most_telling(SyntaxError error, const TokenStream& stream, int current) {
    const Token* token = &stream.tokens[current];
    if (token->kind == INVALID) return *stream.error;
    if (stream.error && error.kind == ErrorKind::syntax) {
        using Priority = TokenStream::Priority;
        const bool later = token->range.line > stream.error->range.line;
        if (stream.priority == Priority::always || (stream.priority == Priority::on_later_lines && later)) {
            SyntaxError lexical = *stream.error;
            lexical.incomplete = false;
            return lexical;
        }
    }
    const bool at_token = error.range == token->range;
    while (token->kind == DEDENT) ++token;
    error.incomplete = at_token && token->kind == END;
    return error;
}

}  // namespace

ParseResult parse(const Unicode& unicode, std::string_view source, Mode mode, std::pmr::memory_resource* memory) {
    ParseResult result;
    std::pmr::string text(source, memory);
    unify_line_ends(text);
    if (!text.ends_with('\n')) text += '\n';
    result.error = check_text(unicode, text);
    if (result.error) return result;

    result.arena = std::make_unique<Arena>(memory);
    const TokenStream stream = filter(scan(unicode, text, result.warnings, memory), mode);
    Builder builder(unicode, stream, *result.arena, result.warnings);
    try {
        Parser(builder).parse();
        result.root = builder.root();
    } catch (const SyntaxError& error) {
        result.error = most_telling(error, stream, builder.current());
        result.error->source_line = source_line(text, result.error->range.line);
    }
    return result;
}

}  // namespace longhand::grammar
