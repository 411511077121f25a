// `_json`: reading JSON text.
#include "runtime/modules/text/json.hpp"

#include <charconv>

#include "objects/core/native.hpp"
#include "objects/core/pacer.hpp"
#include "objects/list/list.hpp"
#include "objects/module/module.hpp"
#include "objects/platform/c_library.hpp"
#include "objects/str/text.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

// The text ends in a NUL, which no rule accepts, so only strings need to look for the end.
class Reader {
public:
    Reader(Str* document, std::size_t start, const JsonHooks& settings)
        : document_(document), cursor_(document->c_str() + document->offset_of(start)), settings_(settings) {}

    std::int64_t index_of(const char* place) const {
        if (place < document_->c_str()) return -1;
        const std::string_view before(document_->c_str(), place);
        return document_->is_ascii() ? before.size() : count_code_points(before);
    }
    std::int64_t index() const { return index_of(cursor_); }

    Ref<> value() {
        context().tick();
        if (accept("\"")) return string();
        if (accept("[")) return array();
        if (accept("{")) return object();
        if (is_digit(cursor_[*cursor_ == '-' ? 1 : 0])) return number();
        if (accept("null")) return none();
        if (accept("true")) return boolean(true);
        if (accept("false")) return boolean(false);
        for (const char* word : {"NaN", "Infinity", "-Infinity"}) {
            if (accept(word)) return call(settings_.parse_constant, {Str::make(word).get()});
        }
        if (settings_.stops_if_no_value) return raise_with(StopIteration, {to_object(index()).get()});
        return reject("Expecting value", cursor_);
    }

    Ref<Str> rest_of_string() { return string(); }

private:
    static bool is_digit(char symbol) { return symbol >= '0' && symbol <= '9'; }
    const char* end() const { return document_->c_str() + document_->size; }

    bool accept(std::string_view word) {
        if (!std::string_view(cursor_, end()).starts_with(word)) return false;
        cursor_ += word.size();
        return true;
    }

    void skip_blanks() {
        while (*cursor_ == ' ' || *cursor_ == '\n' || *cursor_ == '\r' || *cursor_ == '\t') ++cursor_;
    }

    Failure reject(std::string_view message, const char* place) const {
        const Ref<> type = import_name("json", "JSONDecodeError");
        const Ref<> error =
            type ? call(type, {Str::make(message).get(), document_, to_object(index_of(place)).get()}) : nullptr;
        return error ? raise_object(error) : failure;
    }

    Ref<> number() {
        const char* start = cursor_;
        const auto skip_digits = [&](std::size_t prefix) {
            if (!is_digit(cursor_[prefix])) return false;
            Pacer pace;
            for (cursor_ += prefix; is_digit(*cursor_); pace()) ++cursor_;
            return true;
        };
        accept("-");
        if (!accept("0")) skip_digits(0);
        bool is_float = *cursor_ == '.' && skip_digits(1);
        if ((*cursor_ | 0x20) == 'e') is_float |= skip_digits(cursor_[1] == '+' || cursor_[1] == '-' ? 2 : 1);
        Object* convert = is_float ? settings_.parse_float : settings_.parse_int;
        if (convert == type_for(is_float ? Float::spec : LongObject::spec)) {
            std::int64_t word = 0;
            if (const auto real = is_float ? platform::read_double({start, cursor_}) : std::nullopt)
                return Float::make(*real);
            if (!is_float && std::from_chars(start, cursor_, word).ec == std::errc()) return LongObject::make(word);
        }
        return call(convert, {Str::make({start, cursor_}).get()});
    }

    // The four digits after "\u", or -1.
    int code_unit(const char* digits) const {
        unsigned code = 0;
        return end() - digits > 4 && std::from_chars(digits, digits + 4, code, 16).ptr == digits + 4 ? code : -1;
    }

    Status escape(Text& text) {
        const char letter = *cursor_++;
        if (letter != 'u') {
            const std::size_t known = escape_letters.find(letter);
            if (known == escape_letters.npos) return reject("Invalid \\escape", cursor_ - 2);
            return text += escape_meanings[known], success;
        }
        int code = code_unit(cursor_);
        if (code < 0) return reject("Invalid \\uXXXX escape", cursor_ - 1);
        cursor_ += 4;
        if (unicode::is_high_surrogate(code) && cursor_[0] == '\\' && cursor_[1] == 'u' &&
            unicode::is_low_surrogate(code_unit(cursor_ + 2))) {
            code = unicode::join_surrogates(code, code_unit(cursor_ + 2));
            cursor_ += 6;
        }
        return unicode::append_utf8(text, code), success;
    }

    Ref<Str> string() {
        const char* opening = cursor_ - 1;
        Text text;
        for (const char* run = cursor_; cursor_ < end();) {
            context().tick();
            const char symbol = *cursor_++;
            if (symbol == '"')
                return Str::make(text.empty() ? std::string_view(run, cursor_ - 1) : text.append(run, cursor_ - 1));
            if (symbol == '\\' && cursor_ < end()) {
                if (!escape(text.append(run, cursor_ - 1))) return failure;
                run = cursor_;
            } else if (static_cast<unsigned char>(symbol) < ' ' && settings_.strict) {
                return reject("Invalid control character at", cursor_ - 1);
            }
        }
        return reject("Unterminated string starting at", opening);
    }

    // Reads the comma-separated members of an array or an object, and its closing bracket.
    template <class Member>
    Status members(std::string_view closer, Member member) {
        const bool is_array = closer == "]";
        if (!check_stack(is_array ? " while decoding a JSON array from a unicode string"
                                  : " while decoding a JSON object from a unicode string")) {
            return failure;
        }
        skip_blanks();
        if (accept(closer)) return success;
        while (member()) {
            skip_blanks();
            if (accept(closer)) return success;
            const char* comma = cursor_;
            if (!accept(",")) return reject("Expecting ',' delimiter", comma);
            skip_blanks();
            if (accept(closer)) {
                return reject(is_array ? "Illegal trailing comma before end of array"
                                       : "Illegal trailing comma before end of object",
                              comma);
            }
        }
        return failure;
    }

    Ref<> array() {
        Ref<List> items = List::make();
        const auto read_item = [&] {
            Ref<> item = value();
            return item ? (items->append(std::move(item)), success) : failure;
        };
        return members("]", read_item) ? items : nullptr;
    }

    Ref<> object() {
        const Ref<List> pairs = is_none(settings_.pairs_hook) ? nullptr : List::make();
        const Ref<Dict> entries = Dict::make();
        const auto read_pair = [&]() -> Status {
            if (!accept("\"")) return reject("Expecting property name enclosed in double quotes", cursor_);
            Ref<Str> key = string();
            if (!key) return failure;
            key = intern(key);
            skip_blanks();
            if (!accept(":")) return reject("Expecting ':' delimiter", cursor_);
            skip_blanks();
            const Ref<> item = value();
            if (!item) return failure;
            return pairs ? (pairs->append(Tuple::of({key, item})), success) : entries->set(key, item);
        };
        if (!members("}", read_pair)) return failure;
        if (pairs) return call(settings_.pairs_hook, {pairs});
        return is_none(settings_.object_hook) ? Ref<>(entries) : call(settings_.object_hook, {entries});
    }

    Str* document_;
    const char* cursor_;
    JsonHooks settings_;
};

Ref<Tuple> read(Str* document, std::int64_t start, bool strict, Object* object_hook, Object* pairs_hook,
                Object* parse_float, Object* parse_int, Object* parse_constant) {
    return read_json(document, start, {strict, object_hook, pairs_hook, parse_float, parse_int, parse_constant});
}

Ref<Str> write(Object* value, NoneOr<std::string_view> indent, std::string_view item_separator,
               std::string_view key_separator, Object* fallback, bool ascii_only, bool sorts_keys, bool skips_keys,
               bool allows_nan, bool checks_cycles) {
    return write_json(value, {indent, item_separator, key_separator, fallback, ascii_only, sorts_keys, skips_keys,
                              allows_nan, checks_cycles});
}

constexpr Native functions[] = {function<read>("read"), function<write>("write")};

}  // namespace

Ref<Tuple> read_json(Str* document, std::int64_t start, const JsonHooks& hooks) {
    if (start < 0) return raise(ValueError, "idx cannot be negative");
    Reader reader(document, std::min<std::size_t>(start, document->length), hooks);
    const Ref<> value = reader.value();
    return value ? tuple_of(value, reader.index()) : nullptr;
}

Ref<Tuple> read_json_string(Str* document, std::size_t start, bool strict) {
    Reader reader(document, start, {strict});
    const Ref<> value = reader.rest_of_string();
    return value ? tuple_of(value, reader.index()) : nullptr;
}

extern constinit const ModuleSpec json_module = {"_json", functions};

}  // namespace longhand::modules
