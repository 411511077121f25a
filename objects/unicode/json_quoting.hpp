// Writing text as a JSON string, for the tools that write JSON without making a Python object.
#pragma once

#include <string>
#include <string_view>

namespace longhand::unicode {

// The text is UTF-8. JSON in UTF-8 cannot hold a surrogate, so each becomes U+FFFD.
inline std::string quote_for_json(std::string_view text) {
    constexpr std::string_view hexadecimal = "0123456789abcdef";
    std::string result = "\"";
    for (std::size_t index = 0; index < text.size(); ++index) {
        const auto byte = static_cast<unsigned char>(text[index]);
        if (byte < ' ' || byte == '"' || byte == '\\') {
            result += {'\\', 'u', '0', '0', hexadecimal[byte / 16], hexadecimal[byte % 16]};
        } else if (byte == 0xed && index + 2 < text.size() && static_cast<unsigned char>(text[index + 1]) >= 0xa0) {
            result += "\\ufffd";
            index += 2;
        } else {
            result += text[index];
        }
    }
    return result += '"';
}

}  // namespace longhand::unicode
