// Writing text as a Python literal, for repr() and for tree dumps.
#pragma once

#include "objects/unicode/unicode.hpp"
#include "objects/unicode/utf8.hpp"

namespace longhand::unicode {

enum class Content : std::uint8_t { text, bytes };

// Appends \xNN, \uNNNN or \UNNNNNNNN, whichever is the shortest that fits.
template <class Text>
void append_hexadecimal_escape(Text& output, char32_t code) {
    const int digits = code < 0x100 ? 2 : code < 0x10000 ? 4 : 8;
    output += digits == 2 ? "\\x" : digits == 4 ? "\\u" : "\\U";
    for (int shift = 4 * (digits - 1); shift >= 0; shift -= 4) output += "0123456789abcdef"[code >> shift & 0xF];
}

template <class Text, class Pace>
void append_quoted(Text& output, std::string_view text, Content content, Pace pace) {
    constexpr std::size_t nowhere = std::string_view::npos;
    const char quote = text.find('\'') != nowhere && text.find('"') == nowhere ? '"' : '\'';
    output += quote;
    std::size_t copied = 0;
    for (std::size_t position = 0; position < text.size();) {
        pace();
        const std::size_t start = position;
        const char32_t code =
            content == Content::text ? next_code_point(text, position) : static_cast<unsigned char>(text[position++]);
        const bool special = text[start] == quote || code == '\\';
        if (code < 0x7F ? code >= ' ' && !special : content == Content::text && has(code, Property::printable))
            continue;
        output += text.substr(copied, start - copied);
        copied = position;
        if (special) {
            (output += '\\') += text[start];
        } else if (code == '\n' || code == '\r' || code == '\t') {
            output += code == '\n' ? "\\n" : code == '\r' ? "\\r" : "\\t";
        } else {
            append_hexadecimal_escape(output, code);
        }
    }
    (output += text.substr(copied)) += quote;
}

}  // namespace longhand::unicode
