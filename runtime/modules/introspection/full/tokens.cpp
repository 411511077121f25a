// `_tokens`: the scanner's output, from which runtime/lib/full/_tokenize.py makes the tokens of `tokenize`.
#include "grammar/token.hpp"
#include "objects/core/native.hpp"
#include "objects/list/list.hpp"
#include "objects/module/module.hpp"
#include "runtime/compiler/compile.hpp"
#include "runtime/compiler/front_end.hpp"
#include "runtime/modules/introspection/stages.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

// Counts the characters before a byte of the text, for places that come in order.
class Columns {
public:
    explicit Columns(std::string_view text) : rest_(text) {}

    std::size_t of(int line, int column) {
        for (; line_ < line; ++line_, bytes_ = characters_ = 0) rest_.remove_prefix(rest_.find('\n') + 1);
        const auto end = std::min<std::size_t>(column, rest_.size());
        if (end < bytes_) bytes_ = characters_ = 0;
        characters_ += count_code_points(rest_.substr(bytes_, end - bytes_));
        bytes_ = end;
        return characters_;
    }

private:
    std::string_view rest_;
    int line_ = 1;
    std::size_t bytes_ = 0, characters_ = 0;
};

// Gives the tokens, each as its class and its two ends; and the first error as its message, its place and whether more
// lines could mend it, or None. Lines count from 0.
Ref<Tuple> scan(Str* text, bool is_lenient) {
    if (!text->view().ends_with('\n') || text->view().find('\0') != std::string_view::npos)
        return raise(SyntaxError, "source code cannot contain null bytes");
    compiler::CountedMemory memory;
    std::vector<grammar::Warning> warnings;
    const grammar::TokenStream stream =
        grammar::scan(compiler::unicode_tables(), text->view(), warnings, &memory, is_lenient);
    const Ref<List> rows = List::make();
    Columns columns(text->view());
    for (const grammar::Token& token : stream.tokens) {
        if (token.kind == grammar::INVALID || token.kind == grammar::END) break;
        const grammar::Range& range = token.range;
        const std::size_t column = columns.of(range.line, range.column);
        rows->append(tuple_of(intern(token.kind == grammar::LINE_START ? "INDENT" : token_class(token)), range.line - 1,
                              column, range.end_line - 1, columns.of(range.end_line, range.end_column)));
    }
    if (!stream.error) return tuple_of(rows, none());
    const grammar::Range& place = stream.error->range;
    return tuple_of(rows, tuple_of(std::string_view(stream.error->message), place.line - 1,
                                   Columns(text->view()).of(place.line, place.column), stream.error->incomplete));
}

constexpr Native functions[] = {function<scan>("scan")};

}  // namespace

extern constinit const ModuleSpec tokens_module = {"_tokens", functions};

}  // namespace longhand::modules
