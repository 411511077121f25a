#include "runtime/compiler/compile.hpp"

#include "objects/core/native.hpp"
#include "runtime/compiler/emitter.hpp"
#include "runtime/compiler/front_end.hpp"

namespace longhand::compiler {

using namespace objects;

namespace {

constexpr std::string_view future_features[] = {
    "nested_scopes",  "generators",       "division",       "absolute_import", "with_statement",
    "print_function", "unicode_literals", "barry_as_FLUFL", "generator_stop",  "annotations"};

// Reads the `from __future__` imports at the top, and returns the line of the last.
int read_futures(const ast::Root* root, std::uint32_t& flags) {
    if (root->is<ast::ExpressionRoot>()) return 0;
    ast::Statements body = root->is<ast::Module>() ? root->as<ast::Module>()->body : root->as<ast::Interactive>()->body;
    if (docstring_of(body)) body = body.subspan(1);
    int last_line = 0;
    for (const ast::Statement* statement : body) {
        const auto* node = statement->is<ast::ImportFrom>() ? statement->as<ast::ImportFrom>() : nullptr;
        if (node == nullptr || node->module != "__future__" || node->level != 0) break;
        for (const ast::Alias* alias : node->names) {
            if (alias->name == "braces") reject(*node, "not a chance");
            if (std::ranges::find(future_features, alias->name) == std::end(future_features)) {
                reject(*node, "future feature {} is not defined", alias->name);
            }
            if (alias->name == "annotations") flags |= postpones_annotations;
        }
        last_line = node->line;
    }
    return last_line;
}

}  // namespace

Status report_warnings(const std::vector<grammar::Warning>& warnings, Str* filename) {
    for (const grammar::Warning& warning : warnings) {
        const Ref<> function = import_name("warnings", "warn_explicit");
        if (!function || !call(function, {Str::make(warning.message).get(), exception_type(SyntaxWarning), filename,
                                          to_object(warning.range.line).get()})) {
            return failure;
        }
    }
    return success;
}

Failure raise_syntax_error(const grammar::SyntaxError& error, Str* filename) {
    constexpr ErrorKind kinds[] = {SyntaxError, IndentationError, TabError};
    const ast::Range& range = error.range;
    const int offset = grammar::character_offset(error.source_line, range.column);
    const int end_offset = range.end_line == range.line ? grammar::character_offset(error.source_line, range.end_column)
                                                        : range.end_column + 1;
    const Ref<Tuple> place =
        tuple_of(filename, range.line, offset, std::string_view(error.source_line), range.end_line, end_offset);
    return raise_with(kinds[static_cast<int>(error.kind)], {Str::make(error.message).get(), place});
}

void reject(const ast::Range& range, std::string_view pattern, std::string_view piece) {
    throw Rejection{std::string(format_text(pattern, piece)->view()), range};
}

Ref<Str> source_text(std::string_view bytes, Str* filename) {
    const DecodedSource decoded = compiler::decode_source(bytes);
    return decoded.error ? raise_syntax_error(*decoded.error, filename) : Str::make(decoded.text);
}

Ref<Code> compile(Str* source, Str* filename, Mode mode, std::uint32_t flags, std::optional<int> optimization) {
    CountedMemory memory;
    const grammar::ParseResult tree = compiler::parse(source->view(), mode, &memory);
    if (tree.error) return raise_syntax_error(*tree.error, filename);
    if (!report_warnings(tree.warnings, filename)) return failure;
    return compile_tree(tree.root, source, filename, flags, optimization);
}

Ref<Code> compile_tree(grammar::Root* root, Str* source, Str* filename, std::uint32_t flags,
                       std::optional<int> optimization) {
    try {
        const int last_future_line = read_futures(root, flags);
        const bool postpones = (flags & postpones_annotations) != 0;
        Scopes scopes(root, postpones);
        scopes.module()->is_async = scopes.module()->awaits && (flags & allows_top_level_await) != 0;
        Unit unit = {scopes, filename, source, postpones, root->is<ast::Interactive>(), last_future_line};
        unit.constants.optimization = optimization.value_or(context().optimization);
        return Emitter::compile_module(unit, root);
    } catch (const Rejection& rejection) {
        const std::string line(grammar::source_line(source->view(), rejection.range.line));
        return raise_syntax_error({grammar::ErrorKind::syntax, rejection.message, rejection.range, line}, filename);
    } catch (const Abandoned&) {
        return failure;
    }
}

}  // namespace longhand::compiler
