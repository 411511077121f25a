// Reading a row, by a machine that takes a character at a time. A quoted field may go on over several lines.
#include "objects/core/pacer.hpp"
#include "runtime/modules/data/iterator_spec.hpp"
#include "runtime/modules/text/full/csv.hpp"

namespace longhand::modules::csv {

namespace {

constexpr char32_t end_of_line = no_character + 1;

class RowParser {
public:
    explicit RowParser(const Dialect& dialect)
        : dialect_(dialect), quote_(dialect.quoting != Quoting::None ? dialect.quote : no_character) {}

    Status read_line(std::string_view line) {
        Pacer pace;
        for (std::size_t offset = 0; offset < line.size(); pace()) {
            if (!read(unicode::next_code_point(line, offset))) return failure;
        }
        return read(end_of_line);
    }

    bool is_complete() const { return state_ == State::StartOfRow; }

    // At the end of the file. Null with no exception if no row was begun.
    Ref<> finish() {
        if (field_.empty() && state_ != State::Quoted) return nullptr;
        if (dialect_.is_strict) return error("unexpected end of data");
        return end_field(State::StartOfRow) ? fields : nullptr;
    }

    Ref<List> fields = List::make();

private:
    enum class State : std::uint8_t {
        StartOfRow,
        StartOfField,
        Plain,
        Escaped,
        AfterEscapedBreak,
        Quoted,
        EscapedInQuotes,
        AfterQuote,
        AfterBreak,
    };

    [[gnu::always_inline]] Status add(char32_t code, State next) {
        if (length_++ >= limit_) return error("field larger than field limit ({})", limit_);
        unicode::append_utf8(field_, code == end_of_line ? '\n' : code);
        return move_to(next);
    }
    Status move_to(State next) { return state_ = next, success; }

    Status end_field(State next) {
        const Quoting quoting = dialect_.quoting;
        Ref<> value = Str::make(field_, length_);
        if (!was_quoted_ && field_.empty()) {
            if (quoting == Quoting::NotNull || quoting == Quoting::Strings) value = none();
        } else if (!was_quoted_ && (quoting == Quoting::NonNumeric || quoting == Quoting::Strings)) {
            if (!(value = call(type_for(Float::spec), {value}))) return failure;
        }
        fields->append(std::move(value));
        field_.clear();
        length_ = 0;
        was_quoted_ = false;
        return move_to(next);
    }

    [[gnu::always_inline]] Status read(char32_t code) {
        const bool is_break = code == '\n' || code == '\r' || code == end_of_line;
        const State after_break = code == end_of_line ? State::StartOfRow : State::AfterBreak;
        switch (state_) {
        case State::StartOfRow:
            if (is_break) return move_to(after_break);
            [[fallthrough]];
        case State::StartOfField:
            if (code == quote_) return was_quoted_ = true, move_to(State::Quoted);
            if (code == ' ' && dialect_.skips_spaces) return move_to(State::StartOfField);
            break;
        case State::AfterEscapedBreak:
            if (code == end_of_line) return success;
            break;
        case State::Plain: break;
        case State::Escaped:
            return add(code, is_break && code != end_of_line ? State::AfterEscapedBreak : State::Plain);
        case State::EscapedInQuotes: return add(code, State::Quoted);
        case State::Quoted:
            if (code == dialect_.escape) return move_to(State::EscapedInQuotes);
            if (code == quote_) return move_to(dialect_.doubles_quotes ? State::AfterQuote : State::Plain);
            return code == end_of_line ? success : add(code, State::Quoted);
        case State::AfterQuote:
            if (code == quote_) return add(code, State::Quoted);
            if (is_break || code == dialect_.delimiter) break;
            if (!dialect_.is_strict) return add(code, State::Plain);
            return error("'{}' expected after '{}'", Str::from_character(dialect_.delimiter),
                         Str::from_character(quote_));
        case State::AfterBreak:
            if (is_break) return move_to(after_break);
            return error("new-line character seen in unquoted field - do you need to open the file with newline=''?");
        }
        if (is_break) return end_field(after_break);
        if (code == dialect_.delimiter) return end_field(State::StartOfField);
        if (code == dialect_.escape) return move_to(State::Escaped);
        return add(code, state_ == State::AfterEscapedBreak ? state_ : State::Plain);
    }

    const Dialect& dialect_;
    const char32_t quote_;
    const std::int64_t limit_ = field_limit();
    State state_ = State::StartOfRow;
    Text field_;
    std::int64_t length_ = 0;
    bool was_quoted_ = false;
};

struct Reader : Object {
    Reader(Ref<> source, Ref<Dialect> used) : lines(std::move(source)), dialect(std::move(used)) {}
    void visit(Visitor& visitor) { visit_all(visitor, lines, dialect); }

    Ref<> advance() {
        RowParser row(*dialect);
        do {
            const Ref<> line = next(lines);
            if (!line) return exception_pending() ? nullptr : row.finish();
            if (!is<Str>(line)) {
                return error("iterator should return strings, not {} (the file should be opened in text mode)",
                             type_name(line));
            }
            ++line_count;
            if (!row.read_line(as<Str>(line)->view())) return failure;
        } while (!row.is_complete());
        return row.fields;
    }

    Ref<> lines;
    Ref<Dialect> dialect;
    std::int64_t line_count = 0;
};

constexpr NativeProperty properties[] = {property<&Reader::dialect>("dialect"),
                                         property<&Reader::line_count>("line_num")};

}  // namespace

constinit const TypeSpec reader_spec = {
    .name = "_csv.reader",
    .storage = storage_of<Reader>,
    .slots = {.iterate = iterate_self, .next = advance_iterator<Reader>},
    .properties = properties,
};

Ref<> make_reader(const Arguments& arguments) {
    const Ref<Dialect> dialect = make_dialect(arguments);
    const Ref<> lines = dialect ? iterate(arguments[0]) : nullptr;
    return lines ? make_instance<Reader>(type_for(reader_spec), 0, lines, dialect) : nullptr;
}

}  // namespace longhand::modules::csv
