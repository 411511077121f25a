#pragma once

#include <cstddef>
#include <string_view>

namespace longhand::unicode {

inline constexpr char32_t max_code_point = 0x10FFFF;

constexpr bool is_surrogate(char32_t code) { return code >= 0xD800 && code <= 0xDFFF; }
constexpr bool is_high_surrogate(char32_t code) { return code >= 0xD800 && code <= 0xDBFF; }
constexpr bool is_low_surrogate(char32_t code) { return code >= 0xDC00 && code <= 0xDFFF; }
constexpr char32_t join_surrogates(char32_t high, char32_t low) {
    return 0x10000 + ((high - 0xD800) << 10) + (low - 0xDC00);
}
constexpr bool is_continuation(char byte) { return (byte & 0xC0) == 0x80; }

// A surrogate is written like any other three-byte character.
template <class Text>
void append_utf8(Text& text, char32_t code) {
    if (code < 0x80) {
        text.push_back(static_cast<char>(code));
        return;
    }
    const int following = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    text.push_back(static_cast<char>((0xFF80 >> following) | (code >> (6 * following))));
    for (int shift = 6 * (following - 1); shift >= 0; shift -= 6) {
        text.push_back(static_cast<char>(0x80 | ((code >> shift) & 0x3F)));
    }
}

// Reads the character at `position` of well-formed text and steps over it.
inline char32_t next_code_point(std::string_view text, std::size_t& position) {
    const auto lead = static_cast<unsigned char>(text[position++]);
    if (lead < 0x80) return lead;
    const int following = lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;
    char32_t code = lead & (0x3F >> following);
    for (int count = 0; count < following; ++count) code = code << 6 | (text[position++] & 0x3F);
    return code;
}

// Steps back over the character that ends at `position`, and reads it.
inline char32_t previous_code_point(std::string_view text, std::size_t& position) {
    while (is_continuation(text[--position])) {
    }
    std::size_t start = position;
    return next_code_point(text, start);
}

struct Utf8Fault {
    enum class Reason { none, start_byte, continuation_byte, truncated };
    Reason reason = Reason::none;
    std::size_t start = 0;  // the size of the text if there is no fault
    std::size_t end = 0;

    explicit operator bool() const { return reason != Reason::none; }
};

// The first ill-formed sequence. Surrogates and overlong forms are ill-formed.
Utf8Fault find_utf8_fault(std::string_view text);

// The length of the leading run of ASCII bytes.
std::size_t ascii_prefix(std::string_view text);

}  // namespace longhand::unicode
