#pragma once

namespace longhand::grammar {

// A stretch of source text. As in CPython's tree, lines count from 1, columns count UTF-8 bytes from 0, and the end is
// exclusive.
struct Range {
    int line = 0;
    int column = 0;
    int end_line = 0;
    int end_column = 0;

    bool operator==(const Range&) const = default;
};

// From the start of `first` to the end of `last`.
inline Range spanning(const Range& first, const Range& last) {
    return {first.line, first.column, last.end_line, last.end_column};
}

}  // namespace longhand::grammar
