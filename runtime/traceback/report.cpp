#include "runtime/traceback/report.hpp"

#include <unordered_set>

#include "objects/core/native.hpp"
#include "objects/list/list.hpp"
#include "objects/tuple/record.hpp"
#include "objects/type/classes.hpp"
#include "runtime/import/importer.hpp"
#include "runtime/traceback/excerpt.hpp"
#include "runtime/traceback/suggestions.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::traceback {

using namespace objects;
using vm::machine;

namespace {

// These are CPython's.
constexpr std::size_t most_repeats = 3;
constexpr std::size_t most_frames = 1000;
constexpr std::size_t widest_group = 15;
constexpr int deepest_group = 10;

Text decimal(std::size_t number) { return Text(std::to_string(number)); }

// Reporting must go on even if the object's own methods fail.
Text text_or(const Ref<Str>& text, std::string_view fallback) {
    static_cast<void>(take_exception());
    return Text(text ? text->view() : fallback);
}

// CPython has these parts in C, and a script that fails to open a file has no use for their lines.
bool stands_for_native_code(const Code* code) {
    const std::string_view path = importing::path_in_library(code->filename->view()).value_or("");
    return path.starts_with('_') &&
           importing::is_listed(path.substr(0, path.find_first_of("./")),
                                " _ast _builtins _course _full_sys _interactive _tokenize _typing _warnings ");
}

// How many of the innermost frames are shown.
std::size_t frame_limit() {
    Object* limit = machine().sys ? machine().sys->globals->get_name("tracebacklimit") : nullptr;
    if (limit == nullptr || !is<LongObject>(limit)) return most_frames;
    if (as<LongObject>(limit)->is_negative()) return 0;
    return limit->kind == Kind::Int ? as<LongObject>(limit)->word : most_frames;
}

Text format_traceback(const Traceback* traceback) {
    Vector<const Traceback*> entries;
    for (; traceback != nullptr; traceback = traceback->next) {
        if (!stands_for_native_code(traceback->frame->code)) entries.push_back(traceback);
    }
    Text output;
    for (std::size_t start = entries.size() - std::min(entries.size(), frame_limit()); start < entries.size();) {
        const Code* code = entries[start]->frame->code;
        const int line = entries[start]->range().line;
        std::size_t count = 0;
        for (; start < entries.size() && entries[start]->frame->code == code && entries[start]->range().line == line;
             ++start) {
            if (++count > most_repeats) continue;
            output += format_text("  File \"{}\", line {}, in {}\n", code->filename, line, code->simple_name)->view();
            output += excerpt(importing::source_of(code)->view(), entries[start]->range());
        }
        if (count <= most_repeats) continue;
        count -= most_repeats;
        output += format_text("  [Previous line repeated {} more time{}]\n", count, count > 1 ? "s" : "")->view();
    }
    return output;
}

std::int64_t number_in(const ExceptionObject* exception, Detail which) {
    Object* value = exception->detail_or_none(which);
    return value->kind == Kind::Int ? as<LongObject>(value)->word : 0;
}

// Where a SyntaxError is, with carets under the place.
Text format_syntax_error(const ExceptionObject* error) {
    const std::int64_t line = number_in(error, Detail::line);
    const auto* filename = as<Str>(error->detail_or_none(Detail::filename));
    Text output;
    if (line != 0) {
        output =
            format_text("  File \"{}\", line {}\n", filename != nullptr ? filename->view() : "<string>", line)->view();
    }
    const auto* source = as<Str>(error->detail_or_none(Detail::text));
    if (source == nullptr) return output;
    std::string_view text = source->view().substr(0, source->view().find_last_not_of('\n') + 1);
    const auto width = static_cast<std::int64_t>(count_code_points(text));
    const auto indentation = static_cast<std::int64_t>(std::min(text.find_first_not_of(" \t\n\f"), text.size()));
    text.remove_prefix(indentation);
    output.append("    ").append(text).append("\n");
    const std::int64_t start = std::min(number_in(error, Detail::offset), width + 1);
    const std::int64_t end_line = number_in(error, Detail::end_line);
    const std::int64_t end = end_line > line ? width + 1 : std::min(number_in(error, Detail::end_offset), width + 1);
    if (start <= indentation) return output;
    return output.append(4 + start - 1 - indentation, ' ')
        .append(std::max<std::int64_t>(end - start, 1), '^')
        .append("\n");
}

}  // namespace

Text format_conclusion(ExceptionObject* exception) {
    Text title(full_name_of(exception->type())->view());
    if (title.starts_with("__main__.")) title.erase(0, title.find('.') + 1);
    const bool is_syntax = exception->matches(SyntaxError) && !is_none(exception->detail_or_none(Detail::message));
    Text message = text_or(str(is_syntax ? exception->detail(Detail::message) : exception), "<exception str() failed>");
    message += suggestion_for(exception);
    Text output =
        (is_syntax ? format_syntax_error(exception) : "") + title + (message.empty() ? "" : ": ") + message + "\n";
    const Ref<> notes = find_attribute(exception, "__notes__");
    static_cast<void>(take_exception());
    if (!notes || is_none(notes)) return output;
    if (!is<List>(notes) && !is<Tuple>(notes)) return output + text_or(repr(notes), "<__notes__ repr() failed>") + "\n";
    const Ref<Tuple> items = Tuple::make(is<List>(notes) ? as<List>(notes)->items() : as<Tuple>(notes)->items());
    for (Object* note : items->items()) output += text_or(str(note), "<note str() failed>") + "\n";
    return output;
}

namespace {

class Reporter {
public:
    // Causes come before what they caused.
    void add_chain(ExceptionObject* last) {
        const std::size_t first = seen_->size;
        for (ExceptionObject* link = last; link != nullptr && (link == last || !has_seen(link));) {
            context().tick();
            seen_->append(link);
            known_.insert(link);
            link = link->cause ? link->cause.get() : link->suppresses_context ? nullptr : link->earlier.get();
        }
        for (std::size_t index = seen_->size; index-- > first;) {
            add_one(as<ExceptionObject>(seen_->at(index)));
            if (index == first) break;
            add(as<ExceptionObject>(seen_->at(index - 1))->cause
                    ? "\nThe above exception was the direct cause of the following exception:\n\n"
                    : "\nDuring handling of the above exception, another exception occurred:\n\n");
        }
    }

    Text output;

private:
    bool has_seen(Object* exception) const { return known_.contains(exception); }
    void add_indented(const Text& text) { output += Text(2 * depth_, ' ') + text; }

    // Inside a group, each line has a margin.
    void add(std::string_view text, const char* margin = "| ") {
        for (std::size_t start = 0; start < text.size();) {
            const std::size_t end = text.find('\n', start) + 1;
            add_indented((depth_ != 0 ? margin : "") + Text(text.substr(start, end - start)));
            start = end;
        }
    }

    void add_one(ExceptionObject* exception) {
        context().tick();
        const bool is_group = exception->matches(BaseExceptionGroup);
        if (is_group && depth_ > deepest_group) return add("... (max_group_depth is " + decimal(deepest_group) + ")\n");
        const bool is_outermost_group = is_group && depth_ == 0;
        if (is_outermost_group) ++depth_;
        if (exception->traceback && frame_limit() != 0) {
            add(is_group ? "Exception Group Traceback (most recent call last):\n"
                         : "Traceback (most recent call last):\n",
                is_outermost_group ? "+ " : "| ");
            add(format_traceback(exception->traceback));
        }
        add(format_conclusion(exception));
        if (is_group) add_members(as<Tuple>(exception->detail(Detail::members))->items());
        if (is_outermost_group) --depth_;
    }

    void add_members(Objects members) {
        const std::size_t count = std::min(members.size(), widest_group + 1);
        for (std::size_t index = 0; index < count; ++index) {
            const Text title = index < widest_group ? decimal(index + 1) : "...";
            add_indented((index == 0 ? "+-" : "  ") + ("+---------------- " + title) + " ----------------\n");
            ++depth_;
            is_open_ = true;
            if (index < widest_group) {
                add_chain(as<ExceptionObject>(members[index]));
            } else {
                const std::size_t rest = members.size() - widest_group;
                add("and " + decimal(rest) + " more exception" + (rest > 1 ? "s\n" : "\n"));
            }
            // A group that ends with a group shares its closing line.
            if (index + 1 == count && std::exchange(is_open_, false))
                add_indented("+------------------------------------\n");
            --depth_;
        }
    }

    Ref<List> seen_ = List::make();
    std::unordered_set<Object*, std::hash<Object*>, std::equal_to<>, HeapAllocator<Object*>> known_;
    int depth_ = 0;
    bool is_open_ = false;
};

}  // namespace

Text format_exception(ExceptionObject* exception) {
    Reporter reporter;
    reporter.add_chain(exception);
    return std::move(reporter.output);
}

void write_error(std::string_view text) {
    const Ref<> stream = machine().sys->globals->get_name("stderr");
    if (stream && (is_none(stream) || call_method(stream, "write", {Str::make(text).get()}))) return;
    if (machine().channels[2].write(text)) machine().channels[2].flush_quietly();
    static_cast<void>(take_exception());
}

void write_ignored(ExceptionObject* exception, Object* culprit, std::string_view heading) {
    Text text(heading);
    if (culprit != nullptr) text += ": " + text_or(repr(culprit), "<object repr() failed>");
    text = culprit != nullptr ? text + "\n" : heading == usual_heading ? "" : text + ":\n";
    if (exception->traceback && frame_limit() != 0)
        text += "Traceback (most recent call last):\n" + format_traceback(exception->traceback);
    write_error(text + format_conclusion(exception));
}

void report_ignored(ExceptionObject* exception, Object* culprit) {
    Dict* settings = machine().sys ? machine().sys->globals.get() : nullptr;
    const Ref<> hook = settings != nullptr ? settings->get_name("unraisablehook") : nullptr;
    if (!hook || is_none(hook) || hook == settings->get_name("__unraisablehook__"))
        return write_ignored(exception, culprit);
    const Ref<Tuple> event =
        make_record(record_spec<"builtins.UnraisableHookArgs", "exc_type exc_value exc_traceback err_msg object">,
                    exception->type(), exception, or_none(exception->traceback), none(), or_none(Ref(culprit)));
    if (!call(hook, {event})) write_ignored(take_exception().get(), hook, "Exception ignored in sys.unraisablehook");
}

}  // namespace longhand::traceback
