// The codecs that write characters as Python's literals do.
#include <charconv>

#include "objects/unicode/unicode.hpp"
#include "runtime/modules/text/full/codecs.hpp"

namespace longhand::modules::codecs {

namespace {

constexpr std::string_view letters = "\\'\"abfnrtv";
constexpr std::string_view meanings = "\\'\"\a\b\f\n\r\t\v";

// A str stands for its UTF-8.
Status open_text_or_bytes(Buffer& buffer, Object* given) {
    const Ref<> bytes = is<Str>(given) ? Ref<>(encode(as<Str>(given))) : Ref<>(given);
    return bytes ? buffer.open(bytes) : failure;
}

void append_escaped(Text& output, char32_t code) {
    context().tick();
    if (code == '\\' || code == '\n' || code == '\r' || code == '\t') {
        (output += '\\') += letters[meanings.find(static_cast<char>(code))];
    } else if (code < ' ' || code >= 0x7F) {
        append_escape(output, code);
    } else {
        output += static_cast<char>(code);
    }
}

// Takes up to `most` digits, and says how many.
std::size_t take_number(std::string_view bytes, std::size_t& position, std::size_t most, int base, char32_t& code) {
    const std::string_view digits = bytes.substr(position, most);
    std::uint32_t number = 0;
    const std::size_t count = std::from_chars(digits.begin(), digits.end(), number, base).ptr - digits.begin();
    code = number;
    position += count;
    return count;
}

// Reads what follows a backslash, for the escapes that str and bytes share. It keeps the first that is deprecated.
class PlainEscapes {
public:
    template <class Put>
    void read(std::string_view bytes, std::size_t& position, Put put) {
        const std::size_t start = position;
        char32_t code = 0;
        if (take_number(bytes, position, 3, 8, code) != 0) {
            if (code > 0xFF) note("octal ", bytes.substr(start, 3));
            put(code);
        } else if (const std::size_t known = letters.find(bytes[position++]); known != letters.npos) {
            put(meanings[known]);
        } else if (bytes[start] != '\n') {
            note("", bytes.substr(start, 1));
            put('\\');
            put(static_cast<unsigned char>(bytes[start]));
        }
    }

    Status finish() const { return warning_.empty() ? success : warn(DeprecationWarning, warning_); }

private:
    void note(const char* kind, std::string_view escape) {
        if (!warning_.empty()) return;
        warning_.append("invalid ").append(kind).append("escape sequence '\\");
        for (const unsigned char byte : escape) unicode::append_utf8(warning_, byte);
        warning_ += '\'';
    }

    Text warning_;
};

Ref<Tuple> encode_bytes(Bytes* bytes, Errors) {
    Text output;
    for (const unsigned char byte : bytes->view()) append_escaped(output += byte == '\'' ? "\\" : "", byte);
    return tuple_of(Bytes::make(output), bytes->size);
}

Ref<Tuple> decode_bytes(Object* given, Errors errors) {
    Buffer buffer;
    if (!open_text_or_bytes(buffer, given)) return failure;
    const std::string_view bytes = buffer.view();
    Text output;
    PlainEscapes escapes;
    const auto put = [&](char32_t code) { output += static_cast<char>(code); };
    for (std::size_t position = 0; position < bytes.size(); context().tick()) {
        const std::size_t start = position++;
        char32_t code = 0;
        if (bytes[start] != '\\') {
            output += bytes[start];
        } else if (position == bytes.size()) {
            return raise(ValueError, "Trailing \\ in string");
        } else if (bytes[position] != 'x') {
            escapes.read(bytes, position, put);
        } else if (take_number(bytes, ++position, 2, 16, code) == 2) {
            put(code);
        } else if (or_strict(errors) == "strict") {
            return raise(ValueError, "invalid \\x escape at position {}", start);
        } else if (errors == "replace") {
            put('?');
        } else if (errors != "ignore") {
            return raise(ValueError, "decoding error; unknown error handling code: {}", *errors);
        }
    }
    return escapes.finish() ? tuple_of(Bytes::make(output), bytes.size()) : nullptr;
}

template <bool is_raw>
Ref<Tuple> encode_text(Str* text, Errors) {
    Text output;
    for (std::size_t offset = 0; offset < text->size;) {
        const char32_t code = unicode::next_code_point(text->view(), offset);
        is_raw&& code <= 0xFF ? output.push_back(static_cast<char>(code)) : append_escaped(output, code);
    }
    return tuple_of(Bytes::make(output), text->length);
}

struct EscapeFault {
    const char* reason = nullptr;
    bool may_be_cut_off = false;  // It is, if it reaches the end.
};

EscapeFault read_name(std::string_view bytes, std::size_t& position, Text& output) {
    constexpr const char* malformed = "malformed \\N character escape";
    if (position == bytes.size() || bytes[position] != '{') return {malformed, true};
    const std::size_t start = position + 1;
    position = std::min(bytes.find('}', start), bytes.size());
    if (position == bytes.size() || position == start) return {malformed, true};
    const std::optional<char32_t> code = unicode::find_by_name(bytes.substr(start, position++ - start));
    return code ? (unicode::append_utf8(output, *code), EscapeFault{}) : EscapeFault{"unknown Unicode character name"};
}

EscapeFault read_hexadecimal(std::string_view bytes, std::size_t& position, bool is_raw, Text& output) {
    const char letter = bytes[position++];
    const std::size_t count = letter == 'x' ? 2 : letter == 'u' ? 4 : 8;
    char32_t code = 0;
    if (take_number(bytes, position, count, 16, code) != count) {
        return {count == 2   ? "truncated \\xXX escape"
                : count == 4 ? "truncated \\uXXXX escape"
                             : "truncated \\UXXXXXXXX escape",
                true};
    }
    if (code > unicode::max_code_point) return {is_raw ? "\\Uxxxxxxxx out of range" : "illegal Unicode character"};
    return unicode::append_utf8(output, code), EscapeFault{};
}

template <bool is_raw>
Ref<Tuple> decode_text(Object* given, Errors errors, Optional<bool> is_final) {
    Buffer buffer;
    if (!open_text_or_bytes(buffer, given)) return failure;
    std::string_view bytes = buffer.view();
    DecodeRecovery recover(is_raw ? "rawunicodeescape" : "unicodeescape", or_strict(errors));
    Text output;
    PlainEscapes escapes;
    const auto put = [&](char32_t code) { unicode::append_utf8(output, code); };
    std::size_t start = 0;
    for (; start < bytes.size(); context().tick()) {
        std::size_t position = start + 1;
        EscapeFault fault;
        if (bytes[start] != '\\' || (is_raw && position == bytes.size() && is_final != false)) {
            put(static_cast<unsigned char>(bytes[start]));
        } else if (position == bytes.size()) {
            fault = {"\\ at end of string", true};
        } else if ((bytes[position] | 0x20) == 'u' || (!is_raw && bytes[position] == 'x')) {
            fault = read_hexadecimal(bytes, position, is_raw, output);
        } else if (is_raw) {
            put('\\');
            put(static_cast<unsigned char>(bytes[position++]));
        } else if (bytes[position] == 'N') {
            fault = read_name(bytes, ++position, output);
        } else {
            escapes.read(bytes, position, put);
        }
        if (fault.may_be_cut_off && position == bytes.size() && is_final == false) break;
        if (fault.reason == nullptr) {
            start = position;
        } else if (!recover(bytes, start, position, fault.reason, output)) {
            return failure;
        }
    }
    return escapes.finish() ? tuple_of(Str::make(output), start) : nullptr;
}

Ref<Tuple> copy_buffer(Object* given, Errors) {
    Buffer buffer;
    return open_text_or_bytes(buffer, given) ? tuple_of(Bytes::make(buffer.view()), buffer.size()) : nullptr;
}

constexpr Native rows[] = {
    function<encode_bytes>("escape_encode"),
    function<decode_bytes>("escape_decode"),
    function<encode_text<false>>("unicode_escape_encode"),
    function<decode_text<false>>("unicode_escape_decode"),
    function<encode_text<true>>("raw_unicode_escape_encode"),
    function<decode_text<true>>("raw_unicode_escape_decode"),
    function<copy_buffer>("readbuffer_encode"),
};

}  // namespace

constinit const std::span<const Native> escape_functions = rows;

}  // namespace longhand::modules::codecs
