// What the parser keeps on its stack besides nodes. Bison stores these in a union, so they are all trivial.
#pragma once

#include <cstdint>

#include "grammar/ast.hpp"

namespace longhand::grammar {

// The location of a grammar symbol: the indexes of its first and last token. An empty one has last == first - 1.
struct Extent {
    int first;
    int last;

    bool empty() const { return last < first; }
};

// A list that grows in the arena.
template <class T>
struct Sequence {
    T* items;
    std::uint32_t size;
    std::uint32_t capacity;

    T* begin() const { return items; }
    T* end() const { return items + size; }
    T& back() const { return items[size - 1]; }
    operator Span<T>() const { return {items, size}; }
};

// One item between the commas of a parameter list. Their order is checked once the list is complete.
struct Parameter {
    enum class Form : std::uint8_t { plain, slash, star, double_star };
    Form form;
    Arg* arg;  // null for `/` and a bare `*`
    Expression* default_value;
    Extent extent;
};

struct DictEntry {
    Expression* key;  // null for `**value`
    Expression* value;
};

struct Comparison {
    CompareOperator op;
    Expression* right;
};

// An item of a class pattern or a mapping pattern.
struct KeyedPattern {
    Expression* key;  // null for a positional pattern and for `**rest`
    Pattern* pattern;
};

}  // namespace longhand::grammar
