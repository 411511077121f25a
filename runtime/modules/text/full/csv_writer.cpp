// Writing a row.
#include <bitset>

#include "objects/core/pacer.hpp"
#include "runtime/modules/data/iterator_spec.hpp"
#include "runtime/modules/text/full/csv.hpp"

namespace longhand::modules::csv {

namespace {

struct Writer : Object {
    Writer(Ref<> writing, Ref<Dialect> used) : write(std::move(writing)), dialect(std::move(used)) {
        Text specials(dialect->line_end->view());
        for (const char32_t code : {U'\r', U'\n', dialect->delimiter, dialect->quote, dialect->escape}) {
            if (code != no_character) unicode::append_utf8(specials, code);
        }
        for (const unsigned char byte : specials) may_be_special.set(byte);
    }
    void visit(Visitor& visitor) { visit_all(visitor, write, dialect); }

    Ref<> write;
    Ref<Dialect> dialect;
    std::bitset<256> may_be_special;
};

bool is_number(Object* value) {
    return has_index(value) || find_special(value, Name::float_) != nullptr ||
           find_special(value, Name::int_) != nullptr || value->layout == Kind::Complex;
}

bool always_quotes(Quoting quoting, Object* value) {
    return quoting == Quoting::All || (quoting == Quoting::NonNumeric && !is_number(value)) ||
           (quoting == Quoting::Strings && is<Str>(value)) || (quoting == Quoting::NotNull && !is_none(value));
}

// An empty field must be quoted where it would vanish, unless quotes would change its meaning.
Status check_quotable(const Dialect& dialect, bool is_null, const char* complaint) {
    const bool shows_null = dialect.quoting == Quoting::Strings || dialect.quoting == Quoting::NotNull;
    return dialect.quoting == Quoting::None || (is_null && shows_null) ? error(complaint) : success;
}

// Appends the text with its escapes, and sets `is_quoted` if it needs quotes round it.
Status append_escaped(Writer* self, std::string_view text, Text& row, bool& is_quoted) {
    const Dialect& dialect = *self->dialect;
    Pacer pace;
    const auto is_suspect = [&](unsigned char byte) { return pace(), self->may_be_special[byte]; };
    if (std::ranges::none_of(text, is_suspect)) return row += text, success;
    for (std::size_t offset = 0; offset < text.size(); pace()) {
        const std::size_t start = offset;
        const char32_t code = unicode::next_code_point(text, offset);
        const std::string_view character = text.substr(start, offset - start);
        if (is_suspect(character[0]) &&
            (code == dialect.delimiter || code == dialect.escape || code == dialect.quote || code == '\n' ||
             code == '\r' || dialect.line_end->view().find(character) != Text::npos)) {
            if (dialect.quoting == Quoting::None || code == dialect.escape ||
                (code == dialect.quote && !dialect.doubles_quotes)) {
                if (dialect.escape == no_character) return error("need to escape, but no escapechar set");
                unicode::append_utf8(row, dialect.escape);
            } else {
                is_quoted = true;
                if (code == dialect.quote) row += character;
            }
        }
        row += character;
    }
    return success;
}

void enclose(Text& row, std::size_t start, char32_t quote) {
    Text mark;
    unicode::append_utf8(mark, quote);
    row.insert(start, mark) += mark;
}

Ref<> write_row(Writer* self, Object* values) {
    if (!is_iterable(values)) return error("iterable expected, not {}", type_name(values));
    const Dialect& dialect = *self->dialect;
    Text row;
    std::size_t count = 0;
    bool is_null = false;
    const Status outcome = for_each(values, [&](Object* value) -> Status {
        is_null = is_none(value);
        const Ref<Str> text = is_null ? context().empty_string : is<Str>(value) ? Ref<Str>(as<Str>(value)) : str(value);
        if (!text) return failure;
        bool is_quoted = always_quotes(dialect.quoting, value);
        if (text->size == 0 && dialect.delimiter == ' ' && dialect.skips_spaces) {
            if (!check_quotable(dialect, is_null,
                                "empty field must be quoted if delimiter is a space and skipinitialspace is true"))
                return failure;
            is_quoted = true;
        }
        if (count++ != 0) unicode::append_utf8(row, dialect.delimiter);
        const std::size_t start = row.size();
        if (!append_escaped(self, text->view(), row, is_quoted)) return failure;
        if (is_quoted) enclose(row, start, dialect.quote);
        return success;
    });
    if (!outcome) return failure;
    if (count != 0 && row.empty()) {
        if (!check_quotable(dialect, is_null, "single empty field record must be quoted")) return failure;
        enclose(row, 0, dialect.quote);
    }
    return call(self->write, {Str::make(row += dialect.line_end->view()).get()});
}

Status write_rows(Writer* self, Object* rows) {
    return for_each(rows, [&](Object* row) { return write_row(self, row) ? success : failure; });
}

constexpr Native methods[] = {method<write_row>("writerow"), method<write_rows>("writerows")};
constexpr NativeProperty properties[] = {property<&Writer::dialect>("dialect")};

}  // namespace

constinit const TypeSpec writer_spec = {
    .name = "_csv.writer",
    .storage = storage_of<Writer>,
    .methods = methods,
    .properties = properties,
};

Ref<> make_writer(const Arguments& arguments) {
    const Ref<Dialect> dialect = make_dialect(arguments);
    const Ref<> write = dialect ? find_attribute(arguments[0], "write") : nullptr;
    if (exception_pending()) return failure;
    if (!write || !is_callable(write)) return raise(TypeError, "argument 1 must have a \"write\" method");
    return make_instance<Writer>(type_for(writer_spec), 0, write, dialect);
}

}  // namespace longhand::modules::csv
