#pragma once

#include <gtest/gtest.h>

#include "runtime/compiler/front_end.hpp"

namespace longhand::grammar {

// The dump on one line, or the error's message.
inline std::string tree_of(std::string_view source, Mode mode = Mode::file) {
    const ParseResult result = compiler::parse(source, mode);
    if (result.error) return "error: " + result.error->message;
    const std::string dump = compiler::dump(result.root);
    std::string line;
    for (std::size_t index = 0; index < dump.size(); ++index) {
        if (dump[index] != '\n') {
            line += dump[index];
            continue;
        }
        if (line.ends_with(',')) line += ' ';
        index = dump.find_first_not_of(' ', index + 1) - 1;
    }
    return line;
}

}  // namespace longhand::grammar
