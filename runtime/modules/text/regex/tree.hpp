// Regular expressions: the module `_sre`, on which both libraries' `re` stand.
//
//   pattern -- re, in Python --> code -- reader.cpp --> tree --+-- program.cpp --> program, for matcher.cpp
//                                                              +-- accelerator.cpp --> PCRE2's machine code
//
// The code is a list of numbers in the format of CPython's `re._compiler`. A script can hand over any list, so nothing
// runs it: the reader either finds a well-nested tree in it or refuses it. The matcher defines every answer and obeys
// the limits. PCRE2 takes over only a pattern that is in heavy use and that means the same to both, and whenever it
// gives up the matcher runs the search again.
//
// Subjects are searched as they are stored, a str as UTF-8. So inside C++ a position counts bytes.
#pragma once

#include <bitset>

#include "objects/core/context.hpp"

namespace longhand::modules::regex {

using namespace objects;

using Word = std::uint32_t;
inline constexpr Word unbounded = UINT32_MAX;
inline constexpr Word most_groups = INT32_MAX / 2;

// How a character is lowered before it is compared.
enum class Folding : std::uint8_t { None, Ascii, Unicode };
char32_t fold(char32_t code, Folding folding);
char32_t raise_case(char32_t code);

enum class Category : std::uint8_t { Digit, Space, Word, LineBreak, WideDigit, WideSpace, WideWord, WideLineBreak };
bool is_in(Category category, char32_t code);

struct CharacterSet {
    struct Range {
        char32_t first, last;
    };
    struct Class {
        Category category;
        bool negated;
    };

    // Adds the characters that a range's members are lowered to, and those that share an upper case with them.
    void add_folded(Range range);
    // To be called once the members are known.
    void finish();
    // Whether it is a member as it stands, before folding and negation.
    bool lists(char32_t code) const;
    bool contains(char32_t code) const { return code < table.size() ? table[code] : compute(code); }
    bool compute(char32_t code) const { return lists(fold(code, folding)) != negated; }

    Vector<Range> ranges;
    Vector<Range> upper_ranges;  // These hold a character if they hold its upper case.
    Vector<Class> classes;
    Folding folding = Folding::None;
    bool negated = false;
    std::bitset<256> table;
};

enum class Anchor : std::uint8_t { Start, LineStart, End, LineEnd, VeryEnd, Edge, NoEdge, WideEdge, NoWideEdge };
enum class Greed : std::uint8_t { Greedy, Lazy, Possessive };

struct Node {
    enum class Form : std::uint8_t {
        Character,  // `value` is its code point.
        Set,        // `value` indexes Tree::sets.
        Sequence,
        Choice,
        Repeat,     // One child, from `value` to `most` times.
        Mark,       // `value` is 2n - 2 where group n opens, and 2n - 1 where it closes.
        At,         // `value` is an Anchor.
        Reference,  // To the group whose opening mark is `value`.
        Condition,  // The first child if that group has matched, or else the second.
        Atomic,
        Look,  // The child must match, or must not, from `value` characters back.
        Fail,
    };

    // Whether it might match no characters.
    bool may_be_empty() const;

    Form form;
    Word value = 0;
    Word most = 0;
    Greed greed = Greed::Greedy;
    Folding folding = Folding::None;
    bool negated = false;
    Vector<Node> children = {};
};

struct Tree {
    Node root = {Node::Form::Sequence};
    Vector<CharacterSet> sets;
};

// RuntimeError if the code is not well formed.
Status read_code(std::span<const Word> code, std::size_t group_count, Tree& tree);

}  // namespace longhand::modules::regex
