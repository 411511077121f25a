#include "runtime/traceback/excerpt.hpp"

#include <algorithm>
#include <vector>

#include "runtime/compiler/front_end.hpp"

namespace longhand::traceback {

namespace {

constexpr std::string_view blanks = " \t\f\n";
constexpr std::size_t nowhere = std::string_view::npos;

// A stretch of the excerpt, in bytes.
struct Span {
    std::size_t start = 0, end = 0;

    bool holds(std::size_t offset) const { return offset >= start && offset < end; }
    bool operator==(const Span&) const = default;
};

std::size_t offset_of(std::string_view text, int line, int column) {
    std::size_t start = 0;
    while (--line > 0) start = text.find('\n', start) + 1;
    return start + column;
}

// The operator or the brackets of the expression, which get `^` while the rest gets `~`. It is empty if there are none.
Span find_focus(std::string_view text, Span marked) {
    const std::string wrapped = "(\n" + std::string(text.substr(marked.start, marked.end - marked.start)) + "\n)";
    const grammar::ParseResult tree = compiler::parse(wrapped, grammar::Mode::eval);
    if (tree.error) return {};
    const grammar::Expression* whole = tree.root->as<grammar::ExpressionRoot>()->body;
    const grammar::Expression* first = whole->is<grammar::BinOp>()       ? whole->as<grammar::BinOp>()->left
                                       : whole->is<grammar::Call>()      ? whole->as<grammar::Call>()->func
                                       : whole->is<grammar::Subscript>() ? whole->as<grammar::Subscript>()->value
                                                                         : nullptr;
    if (first == nullptr) return {};
    std::size_t start = marked.start + offset_of(wrapped, first->end_line, first->end_column) - 2;
    while (text[start = text.find_first_not_of(" \t\f\n\\)", start)] == '#') start = text.find('\n', start);
    if (!whole->is<grammar::BinOp>()) return {start, marked.end};
    return {start, start + (text[start + 1] == text[start] && text[start] != '-' && text[start] != '+' ? 2 : 1)};
}

// In `return f(x)` and `y = f(x)`, marks under the call would say nothing.
bool is_whole_call(std::string_view text, Span marked) {
    const grammar::ParseResult tree = compiler::parse(text);
    if (tree.error || tree.root->as<grammar::Module>()->body.empty()) return false;
    const grammar::Statement* statement = tree.root->as<grammar::Module>()->body[0];
    const grammar::Expression* value = nullptr;
    if (statement->is<grammar::Return>()) {
        value = statement->as<grammar::Return>()->value;
        if (value != nullptr && value->is<grammar::Call>() && !value->as<grammar::Call>()->func->is<grammar::Name>()) {
            return false;
        }
    } else if (statement->is<grammar::Assign>()) {
        const grammar::Expressions targets = statement->as<grammar::Assign>()->targets;
        if (targets.size() == 1 && targets[0]->is<grammar::Name>()) value = statement->as<grammar::Assign>()->value;
    }
    return value != nullptr && value->is<grammar::Call>() &&
           marked ==
               Span{offset_of(text, value->line, value->column), offset_of(text, value->end_line, value->end_column)};
}

// The lines of the range, less their common indentation, and where the range lies in them.
std::string cut_out(std::string_view source, const objects::SourceRange& range, Span& marked) {
    std::vector<std::string_view> lines;
    const std::string_view first = grammar::source_line(source, range.line);
    if (first.find_first_not_of(blanks) == nowhere) return "";
    std::string_view rest = source.substr(first.data() - source.data());
    std::size_t margin = nowhere;
    for (int number = range.line; number <= std::max(range.line, range.end_line); ++number) {
        const std::string_view line = rest.substr(0, rest.find('\n'));
        rest.remove_prefix(std::min(line.size() + 1, rest.size()));
        lines.push_back(line.substr(0, line.find_last_not_of(blanks) + 1));
        margin = std::min(margin, line.find_first_not_of(blanks));
    }
    std::string text;
    for (const std::string_view line : lines) {
        marked.end =
            text.size() + std::max<std::size_t>(std::min<std::size_t>(range.end_column, line.size()), margin) - margin;
        text.append(line.substr(std::min(margin, line.size()))).append("\n");
    }
    marked.start = std::min(std::max<std::size_t>(range.column, margin) - margin, marked.end);
    return text;
}

}  // namespace

std::string excerpt(std::string_view source, const objects::SourceRange& range) {
    Span marked;
    const std::string text = cut_out(source, range, marked);
    if (text.empty()) return "";
    const Span focus = find_focus(text, marked);
    const bool is_partial = text.find_first_not_of(blanks) < marked.start || marked.end + 1 < text.size();
    const bool shows_marks =
        marked.start != marked.end && (focus.end != 0 || is_partial) && !is_whole_call(text, marked);

    std::vector<Span> lines;
    for (std::size_t start = 0; start < text.size(); start = lines.back().end + 1) {
        lines.push_back({start, text.find('\n', start)});
    }
    // A long range shows its ends, and the lines round the ends of the focus.
    const auto is_shown = [&](std::size_t index) {
        if (index == 0 || index + 1 == lines.size()) return true;
        const Span near = {lines[index - 1].start, lines[index + 1].end + 1};
        return focus.end != 0 && (near.holds(focus.start) || near.holds(focus.end));
    };
    std::string output;
    for (std::size_t index = 0; index < lines.size(); ++index) {
        std::size_t hidden = 0;
        while (!is_shown(index + hidden)) ++hidden;
        if (hidden > 1) {
            output += "    ...<" + std::to_string(hidden) + " lines>...\n";
            index += hidden;
        }
        const Span line = lines[index];
        output += "    " + text.substr(line.start, line.end - line.start) + "\n";
        if (!shows_marks) continue;
        output += "    ";
        const std::size_t first_mark = std::max(marked.start, text.find_first_not_of(blanks, line.start));
        for (std::size_t offset = line.start; offset < std::min(line.end, marked.end); ++offset) {
            if ((text[offset] & 0xc0) == 0x80) continue;
            output += offset < first_mark ? ' ' : focus.end == 0 || focus.holds(offset) ? '^' : '~';
        }
        output += "\n";
    }
    return output;
}

}  // namespace longhand::traceback
