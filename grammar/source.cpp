// Checking text, and going from a position back to its line.
#include "grammar/source.hpp"

#include <algorithm>
#include <climits>
#include <cstdio>

#include "grammar/parse.hpp"

namespace longhand::grammar {

constexpr std::size_t nowhere = std::string_view::npos;

SyntaxError error_at(const Unicode& unicode, std::string_view text, std::size_t offset, std::string message) {
    const std::string_view before = text.substr(0, offset);
    const int line = 1 + static_cast<int>(std::count(before.begin(), before.end(), '\n'));
    const int column = static_cast<int>(offset - (before.rfind('\n') + 1));
    SyntaxError error{.message = std::move(message), .range = {line, column, line, column + 1}};
    for (std::string_view rest = source_line(text, line); !rest.empty();) {
        const Unicode::Fault fault = unicode.find_fault(rest);
        for (const char byte : rest.substr(0, fault.start)) {
            error.source_line += byte == '\0' ? "\uFFFD" : std::string_view(&byte, 1);
        }
        if (fault.start != rest.size()) error.source_line += "\uFFFD";
        rest.remove_prefix(fault.end);
    }
    return error;
}

std::string hexadecimal(char byte) {
    char text[3];
    std::snprintf(text, sizeof text, "%02x", static_cast<unsigned char>(byte));
    return text;
}

std::optional<SyntaxError> check_text(const Unicode& unicode, std::string_view text) {
    if (text.size() >= INT_MAX / 2) return error_at(unicode, "", 0, "source code is too long: the limit is 1 GiB");
    const Unicode::Fault fault = unicode.find_fault(text);
    if (const std::size_t null = text.find('\0'); null < fault.start) {
        return error_at(unicode, text, null, "source code cannot contain null bytes");
    }
    if (fault.start == text.size()) return std::nullopt;
    SyntaxError error = error_at(unicode, text, fault.start, "");
    error.message = "Non-UTF-8 code starting with '\\x" + hexadecimal(text[fault.start]) + "' on line " +
                    std::to_string(error.range.line) +
                    "; save the file as UTF-8, or name its encoding on the first line, as in '# coding: cp1252'";
    return error;
}

std::string_view source_line(std::string_view source, int line) {
    if (line < 1) return {};
    for (; line > 1; --line) {
        const std::size_t end = source.find('\n');
        if (end == nowhere) return {};
        source.remove_prefix(end + 1);
    }
    const std::size_t end = source.find('\n');
    return end == nowhere ? source : source.substr(0, end + 1);
}

int character_offset(std::string_view line, int column) {
    const std::string_view before = line.substr(0, std::max(column, 0));
    return column + 1 - static_cast<int>(std::count_if(before.begin(), before.end(), [](char byte) {
               return (byte & 0xC0) == 0x80;
           }));
}

}  // namespace longhand::grammar
