#include "objects/unicode/utf8.hpp"

#include <cstdint>
#include <cstring>

namespace longhand::unicode {

std::size_t ascii_prefix(std::string_view text) {
    std::size_t position = 0;
    for (std::uint64_t word = 0; position + sizeof word <= text.size(); position += sizeof word) {
        std::memcpy(&word, text.data() + position, sizeof word);
        if ((word & 0x8080808080808080) != 0) break;
    }
    while (position < text.size() && static_cast<unsigned char>(text[position]) < 0x80) ++position;
    return position;
}

Utf8Fault find_utf8_fault(std::string_view text) {
    using Reason = Utf8Fault::Reason;
    std::size_t position = 0;
    while ((position += ascii_prefix(text.substr(position))) < text.size()) {
        const std::size_t start = position;
        const auto lead = static_cast<unsigned char>(text[position++]);
        if (lead < 0xC2 || lead > 0xF4) return {Reason::start_byte, start, position};
        // Narrowing the range of the second byte excludes overlong forms, surrogates and values past U+10FFFF.
        unsigned lowest = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
        unsigned highest = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
        for (int following = lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3; following > 0; --following, ++position) {
            if (position == text.size()) return {Reason::truncated, start, position};
            const auto byte = static_cast<unsigned char>(text[position]);
            if (byte < lowest || byte > highest) return {Reason::continuation_byte, start, position};
            lowest = 0x80;
            highest = 0xBF;
        }
    }
    return {Reason::none, text.size(), text.size()};
}

}  // namespace longhand::unicode
