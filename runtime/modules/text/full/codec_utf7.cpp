// UTF-7, of RFC 2152. Between "+" and "-" stands UTF-16 in Base64, and the "-" may go if no digit follows it.
#include "runtime/modules/text/full/base64.hpp"
#include "runtime/modules/text/full/codecs.hpp"

namespace longhand::modules::codecs {

namespace {

bool is_direct(char32_t code) {
    return code == '\t' || code == '\n' || code == '\r' || (code >= ' ' && code < '~' && code != '\\' && code != '+');
}

Ref<Tuple> encode_utf7(Str* text, Errors) {
    Text output;
    bool is_shifted = false;
    std::uint32_t bits = 0;
    int bit_count = 0;
    const auto put_unit = [&](char32_t unit) {
        bits = bits << 16 | unit;
        for (bit_count += 16; bit_count >= 6; bit_count -= 6) output += base64_digits[bits >> (bit_count - 6) & 63];
    };
    const auto end_shift = [&](char next) {
        if (!std::exchange(is_shifted, false)) return;
        if (bit_count != 0) output += base64_digits[bits << (6 - std::exchange(bit_count, 0)) & 63];
        if (next == '-' || base64_values[next] >= 0) output += '-';
    };
    for (std::size_t offset = 0; offset < text->size; context().tick()) {
        const char32_t code = unicode::next_code_point(text->view(), offset);
        if (is_direct(code)) {
            end_shift(static_cast<char>(code));
            output += static_cast<char>(code);
        } else if (code == '+' && !is_shifted) {
            output += "+-";
        } else {
            if (!std::exchange(is_shifted, true)) output += '+';
            if (code > 0xFFFF) put_unit(0xD800 + ((code - 0x10000) >> 10));
            put_unit(code > 0xFFFF ? 0xDC00 + (code & 0x3FF) : code);
        }
    }
    end_shift('-');
    return tuple_of(Bytes::make(output), text->length);
}

// Reads from after a "+" to the end of its digits and past any "-". Gives what is wrong, or null.
const char* read_shifted(std::string_view bytes, std::size_t& position, Text& output) {
    std::uint32_t bits = 0;
    int bit_count = 0;
    char32_t high = 0;
    const std::size_t start = position;
    for (; position < bytes.size() && base64_values[static_cast<unsigned char>(bytes[position])] >= 0; ++position) {
        context().tick();
        bits = bits << 6 | base64_values[bytes[position]];
        if ((bit_count += 6) < 16) continue;
        const char32_t unit = bits >> (bit_count -= 16);
        bits &= (1U << bit_count) - 1;
        if (high != 0 && unicode::is_low_surrogate(unit)) {
            unicode::append_utf8(output, unicode::join_surrogates(std::exchange(high, 0), unit));
            continue;
        }
        if (high != 0) unicode::append_utf8(output, high);
        high = unicode::is_high_surrogate(unit) ? unit : 0;
        if (high == 0) unicode::append_utf8(output, unit);
    }
    if (position == bytes.size())
        return high != 0 || bit_count >= 6 || bits != 0 ? "unterminated shift sequence" : nullptr;
    if (position == start) return bytes[position++] == '-' ? (output += '+', nullptr) : "ill-formed sequence";
    if (bit_count >= 6) return ++position, "partial character in shift sequence";
    if (bits != 0) return ++position, "non-zero padding bits in shift sequence";
    if (high != 0 && static_cast<unsigned char>(bytes[position]) < 0x80) unicode::append_utf8(output, high);
    if (bytes[position] == '-') ++position;
    return nullptr;
}

Ref<Tuple> decode_utf7(Buffer buffer, Errors errors, Optional<bool> is_final) {
    std::string_view bytes = buffer.view();
    DecodeRecovery recover("utf7", or_strict(errors));
    Text output;
    std::size_t start = 0;
    for (; start < bytes.size(); context().tick()) {
        std::size_t position = start + 1;
        const char* fault = nullptr;
        if (bytes[start] == '+') {
            if (is_final != true && bytes.find_first_not_of(base64_digits, position) == bytes.npos) break;
            fault = read_shifted(bytes, position, output);
        } else if (static_cast<unsigned char>(bytes[start]) < 0x80) {
            output += bytes[start];
        } else {
            fault = "unexpected special character";
        }
        if (fault == nullptr) {
            start = position;
        } else if (!recover(bytes, start, position, fault, output)) {
            return failure;
        }
    }
    return tuple_of(Str::make(output), start);
}

constexpr Native rows[] = {function<encode_utf7>("utf_7_encode"), function<decode_utf7>("utf_7_decode")};

}  // namespace

constinit const std::span<const Native> utf7_functions = rows;

}  // namespace longhand::modules::codecs
