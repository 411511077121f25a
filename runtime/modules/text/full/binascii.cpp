// `binascii`: bytes written in ASCII, and checksums.
#include "objects/bignum/numerals.hpp"
#include "objects/bytes/buffer.hpp"
#include "objects/bytes/common.hpp"
#include "objects/core/pacer.hpp"
#include "objects/module/state.hpp"
#include "runtime/modules/data/full/checksum.hpp"
#include "runtime/modules/text/full/base64.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

constexpr ErrorClass error = {"binascii.Error", ValueError};
constexpr ErrorClass incomplete = {"binascii.Incomplete"};

// A parameter that is bytes-like, or a str of ASCII.
struct Ascii {
    Buffer buffer;
    std::string_view text;
};

bool convert(const binding::Source& source, std::size_t position, Ascii& value) {
    Object* given = source.bound[position];
    if (const Str* text = as<Str>(given)) {
        value.text = text->view();
        return text->is_ascii() || Status(raise(ValueError, "string argument should contain only ASCII characters"));
    }
    if (value.buffer.open(given)) return value.text = value.buffer.view(), true;
    return catch_exception(Exception) &&
           Status(raise(TypeError, "argument should be bytes, buffer or ASCII string, not '{}'", type_name(given)));
}

// Calls `put(digit)` four times for each three bytes, taking any that are missing as zeros.
template <class Put>
void split_into_digits(std::string_view bytes, Put put) {
    Pacer pace;
    for (std::size_t start = 0; start < bytes.size(); start += 3, pace()) {
        std::uint32_t bits = 0;
        for (std::size_t index = start; index < start + 3; ++index)
            bits = bits << 8 | (index < bytes.size() ? static_cast<unsigned char>(bytes[index]) : 0);
        for (const int shift : {18, 12, 6, 0}) put(bits >> shift & 63);
    }
}

Ref<Bytes> to_base64(Buffer bytes, Optional<bool> ends_line) {
    Ref<Bytes> result = Bytes::allocate((bytes.size() + 2) / 3 * 4 + (ends_line != false));
    char* output = result->data();
    split_into_digits(bytes.view(), [&](unsigned digit) { *output++ = base64_digits[digit]; });
    const std::size_t missing = (3 - bytes.size() % 3) % 3;
    std::fill_n(output - missing, missing, '=');
    if (ends_line != false) *output = '\n';
    return result;
}

Ref<Bytes> from_base64(Ascii given, Optional<bool> strict_mode) {
    const bool is_strict = strict_mode == true;
    if (is_strict && given.text.starts_with('=')) return error("Leading padding not allowed");
    Text output;
    output.reserve(given.text.size() / 4 * 3 + 2);
    std::size_t count = 0, padding = 0;
    std::uint32_t bits = 0;
    Pacer pace;
    for (const char& symbol : given.text) {
        pace();
        const int digit = base64_values[static_cast<unsigned char>(symbol)];
        if (digit >= 0) {
            if (is_strict && padding != 0) return error("Discontinuous padding not allowed");
            padding = 0;
            bits = bits << 6 | digit;
            if (const std::size_t place = count++ % 4; place != 0) output += static_cast<char>(bits >> (6 - 2 * place));
        } else if (symbol != '=') {
            if (is_strict) return error("Only base64 data is allowed");
        } else if (is_strict && count % 4 == 0) {
            return error("Excess padding not allowed");
        } else if (++padding + count % 4 >= 4 && count % 4 >= 2) {
            return is_strict && &symbol != &given.text.back() ? error("Excess data after padding")
                                                              : Bytes::make(output);
        }
    }
    if (count % 4 == 1) {
        return error(
            "Invalid base64-encoded string: number of data characters ({}) cannot be 1 more than a multiple of 4",
            count);
    }
    return count % 4 == 0 ? Bytes::make(output) : error("Incorrect padding");
}

Ref<Bytes> to_uuencoding(Buffer bytes, Optional<bool> backtick) {
    if (bytes.size() > 45) return error("At most 45 bytes at once");
    Text line;
    const auto put = [&](unsigned digit) {
        line += digit == 0 && backtick == true ? '`' : static_cast<char>(' ' + digit);
    };
    put(bytes.size());
    split_into_digits(bytes.view(), put);
    return Bytes::make(line += '\n');
}

// The first digit is the count of bytes. Digits that are missing at the end are zeros.
Ref<Bytes> from_uuencoding(Ascii given) {
    const std::string_view line = given.text;
    const std::size_t count = ((line.empty() ? 0 : line[0]) - ' ') & 63;
    Text output;
    std::size_t position = 1;
    for (std::uint32_t bits = 0; output.size() < count; ++position) {
        const char symbol =
            position >= line.size() || line[position] == '\n' || line[position] == '\r' ? ' ' : line[position];
        if (symbol < ' ' || symbol > '`') return error("Illegal char");
        bits = bits << 6 | ((symbol - ' ') & 63);
        if (const std::size_t place = (position - 1) % 4; place != 0)
            output += static_cast<char>(bits >> (6 - 2 * place));
    }
    return line.find_first_not_of(" `\n\r", position) == line.npos ? Bytes::make(output) : error("Trailing garbage");
}

Ref<Bytes> to_hexadecimal(Buffer bytes, Optional<Object*> separator, Optional<std::int64_t> group) {
    const Ref<Str> text = bytes_common::to_hex(bytes.view(), separator, group);
    return text ? Bytes::make(text->view()) : nullptr;
}

// -1 unless there are two digits at this place.
int hexadecimal_pair(std::string_view text, std::size_t position) {
    if (position + 2 > text.size()) return -1;
    const unsigned high = bignum::figure_value(text[position]), low = bignum::figure_value(text[position + 1]);
    return high < 16 && low < 16 ? static_cast<int>(high << 4 | low) : -1;
}

Ref<Bytes> from_hexadecimal(Ascii given) {
    if (given.text.size() % 2 != 0) return error("Odd-length string");
    Ref<Bytes> result = Bytes::allocate(given.text.size() / 2);
    Pacer pace;
    for (std::size_t index = 0; index < result->size; ++index, pace()) {
        const int byte = hexadecimal_pair(given.text, 2 * index);
        if (byte < 0) return error("Non-hexadecimal digit found");
        result->data()[index] = static_cast<char>(byte);
    }
    return result;
}

// ---- Quoted-printable, of RFC 1521 ----

Ref<Bytes> from_quoted(Ascii given, Optional<bool> is_header) {
    const std::string_view text = given.text;
    Text output;
    for (std::size_t position = 0; position < text.size(); context().tick()) {
        const char symbol = text[position++];
        if (symbol != '=') {
            output += symbol == '_' && is_header == true ? ' ' : symbol;
        } else if (position == text.size() || text[position] == '\n' || text[position] == '\r') {
            position = std::min(text.find('\n', position), text.size()) + 1;
        } else if (const int byte = hexadecimal_pair(text, position); byte >= 0) {
            output += static_cast<char>(byte);
            position += 2;
        } else {
            output += '=';
            position += text[position] == '=';
        }
    }
    return Bytes::make(output);
}

Ref<Bytes> to_quoted(Buffer bytes, Optional<bool> quotes_tabs, Optional<bool> is_text, Optional<bool> is_header) {
    constexpr std::size_t longest_line = 76;
    const std::string_view text = bytes.view();
    const std::size_t first_break = text.find('\n');
    const Text line_end = first_break != text.npos && first_break != 0 && text[first_break - 1] == '\r' ? "\r\n" : "\n";
    Text output;
    std::size_t column = 0;
    const auto quote = [&](unsigned char byte) {
        output.append({'=', "0123456789ABCDEF"[byte >> 4], "0123456789ABCDEF"[byte & 15]});
    };
    const auto is_blank = [](char symbol) { return symbol == ' ' || symbol == '\t'; };
    for (std::size_t position = 0; position < text.size(); ++position, context().tick()) {
        const unsigned char byte = text[position];
        const bool is_last = position + 1 == text.size();
        const char next = is_last ? '\0' : text[position + 1];
        const bool needs_quoting = byte > '~' || byte == '=' || (byte == '_' && is_header == true) ||
                                   (byte == '.' && column == 0 && (next == '\n' || next == '\r' || next == '\0')) ||
                                   (byte == '\r' || byte == '\n' ? is_text == false
                                    : is_blank(byte)             ? is_last || quotes_tabs == true
                                                                 : byte < ' ');
        if (!needs_quoting && (byte == '\n' || (byte == '\r' && next == '\n'))) {
            if (const char last = output.empty() ? '\0' : output.back(); is_blank(last)) output.pop_back(), quote(last);
            output += line_end;
            column = 0;
            position += byte == '\r';
            continue;
        }
        const std::size_t width = needs_quoting ? 3 : 1;
        if (column + width >= longest_line && (needs_quoting || (!is_last && next != '\n')))
            output += '=' + line_end, column = 0;
        column += width;
        needs_quoting ? quote(byte)
                      : output.push_back(byte == ' ' && is_header == true ? '_' : static_cast<char>(byte));
    }
    return Bytes::make(output);
}

// ---- Checksums ----

// Row n says what a byte adds to the remainder once n more bytes have followed it.
constexpr auto crc32_table = [] {
    std::array<std::array<std::uint32_t, 256>, 8> table{};
    for (std::uint32_t byte = 0; byte < 256; ++byte) {
        std::uint32_t remainder = byte;
        for (auto& row : table) {
            for (int bit = 0; bit < 8; ++bit) remainder = remainder >> 1 ^ (remainder % 2 != 0 ? 0xEDB88320 : 0);
            row[byte] = remainder;
        }
    }
    return table;
}();

Maybe<std::uint32_t> crc32(Buffer buffer, Optional<Object*> start) {
    const Maybe<std::uint32_t> first = start ? low_bits(*start) : 0;
    if (first.failed()) return failure;
    std::uint32_t remainder = ~*first;
    std::span bytes(reinterpret_cast<const unsigned char*>(buffer.data()), buffer.size());
    for (Pacer pace; bytes.size() >= 8; bytes = bytes.subspan(8), pace()) {
        const std::uint64_t earlier = std::exchange(remainder, 0);
#pragma GCC unroll 8
        for (int index = 0; index < 8; ++index)
            remainder ^= crc32_table[7 - index][bytes[index] ^ (earlier >> 8 * index & 255)];
    }
    for (const unsigned char byte : bytes) remainder = remainder >> 8 ^ crc32_table[0][byte ^ (remainder & 255)];
    return ~remainder;
}

Maybe<std::uint32_t> crc16(Buffer buffer, Object* start) {
    Maybe<std::uint32_t> remainder = low_bits(start);
    if (remainder.failed()) return failure;
    for (const unsigned char byte : buffer.view()) {
        context().tick();
        *remainder ^= byte << 8;
        for (int bit = 0; bit < 8; ++bit) *remainder = *remainder << 1 ^ ((*remainder & 0x8000) != 0 ? 0x1021 : 0);
    }
    return *remainder & 0xFFFF;
}

constexpr Native functions[] = {
    function<to_base64>("b2a_base64", "data / * newline"),
    function<from_base64>("a2b_base64", "data / * strict_mode"),
    function<to_uuencoding>("b2a_uu", "data / * backtick"),
    function<from_uuencoding>("a2b_uu"),
    function<to_hexadecimal>("b2a_hex", "data sep bytes_per_sep"),
    function<to_hexadecimal>("hexlify", "data sep bytes_per_sep"),
    function<from_hexadecimal>("a2b_hex"),
    function<from_hexadecimal>("unhexlify"),
    function<to_quoted>("b2a_qp", "data quotetabs istext header"),
    function<from_quoted>("a2b_qp", "data header"),
    function<crc32>("crc32"),
    function<crc16>("crc_hqx"),
};

Status populate(Module* module) { return error.add_to(module) ? incomplete.add_to(module) : failure; }

}  // namespace

extern constinit const ModuleSpec binascii_module = {"binascii", functions, populate};

}  // namespace longhand::modules
