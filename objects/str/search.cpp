#include "objects/str/search.hpp"

#include "objects/core/pacer.hpp"

#include <algorithm>

namespace longhand::objects {

std::size_t find_last_bytes(std::string_view text, std::string_view needle) {
    if (needle.size() > text.size()) return not_found;
    if (needle.empty()) return text.size();
    Pacer pace;
    for (std::size_t start = text.size() - needle.size() + 1; start-- > 0;) {
        pace();
        if (text[start] != needle[0] || text[start + needle.size() - 1] != needle.back()) continue;
        if (text.substr(start, needle.size()) == needle) return start;
        about_to_scan(needle);
        context().tick();
    }
    return not_found;
}

std::size_t count_matches(std::string_view text, std::string_view needle, std::size_t most) {
    std::size_t count = 0;
    if (needle.size() == 1) {
        // A count as narrow as the bytes lets the compiler compare a whole vector of them at once.
        constexpr std::size_t block_size = 240;
        for (std::size_t start = 0; start < text.size() && count < most; start += block_size) {
            std::uint8_t in_block = 0;
            for (const char byte : text.substr(start, block_size)) in_block += byte == needle[0] ? 1 : 0;
            count += in_block;
        }
        return std::min(count, most);
    }
    for (std::size_t start = 0; count < most && (start = find_bytes(text, needle, start)) != not_found; ++count) {
        context().tick();
        start += needle.size();
    }
    return count;
}

void write_replaced(std::string_view text, std::string_view needle, std::string_view replacement, std::size_t count,
                    char* output) {
    for (; count > 0; --count) {
        context().tick();
        const std::size_t match = find_bytes(text, needle);
        output = write_piece(replacement, write_piece(text.substr(0, match), output));
        text.remove_prefix(match + needle.size());
    }
    write_piece(text, output);
}

void write_repeated(std::string_view pattern, std::size_t size, char* output) {
    if (size == 0) return;
    if (pattern.size() == 1) {
        std::memset(output, pattern[0], size);
        return;
    }
    write_piece(pattern, output);
    for (std::size_t done = pattern.size(); done < size; done *= 2) {
        std::memcpy(output + done, output, std::min(done, size - done));
    }
}

}  // namespace longhand::objects
