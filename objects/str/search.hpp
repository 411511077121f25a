// Searching in bytes. UTF-8 never matches in the middle of a character, so these serve str too.
#pragma once

#include <cstring>

#include "objects/core/context.hpp"
#include "objects/platform/c_library.hpp"

namespace longhand::objects {

inline constexpr std::size_t not_found = std::string_view::npos;

// Limits are checked only every so many ticks, which is too seldom if each stands for a pass over a long text.
inline std::string_view about_to_scan(std::string_view text) {
    constexpr std::size_t long_text = 1 << 14;
    if (text.size() > long_text) [[unlikely]]
        context().poll_soon();
    return text;
}

inline std::size_t find_bytes(std::string_view text, std::string_view needle, std::size_t start = 0) {
    // The linear search first builds a table, which a short search cannot repay.
    constexpr std::size_t short_text = 128;
    if (needle.size() == 1) return text.find(needle[0], start);
    if (text.size() - start < short_text) return text.find(needle, start);
    const char* match = platform::find_in_linear_time({text.data() + start, text.size() - start}, needle);
    return match != nullptr ? match - text.data() : not_found;
}

std::size_t find_last_bytes(std::string_view text, std::string_view needle);

// Matches do not overlap. The needle must not be empty, here and below.
std::size_t count_matches(std::string_view text, std::string_view needle, std::size_t most);

// Writes the text with its first `count` matches replaced. It must have that many.
void write_replaced(std::string_view text, std::string_view needle, std::string_view replacement, std::size_t count,
                    char* output);

// Fills `size` bytes, a multiple of the pattern's size, with copies of it.
void write_repeated(std::string_view pattern, std::size_t size, char* output);

// Copies, and returns where the next piece goes.
inline char* write_piece(std::string_view piece, char* output) {
    if (piece.size() == 1) {
        *output = piece[0];
    } else if (!piece.empty()) {
        std::memcpy(output, piece.data(), piece.size());
    }
    return output + piece.size();
}

}  // namespace longhand::objects
