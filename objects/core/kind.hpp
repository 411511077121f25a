// An object's kind, and the groups of kinds that hot code asks about.
#pragma once

#include <cstdint>

namespace longhand::objects {

// The layouts that hot code tells apart with one comparison. Every other layout is Other.
enum class Kind : std::uint8_t {
    Int,     // An int that fits a machine word.
    BigInt,  // Any other int.
    Bool,
    Float,
    Str,
    None,
    Tuple,
    List,
    Dict,
    Set,
    FrozenSet,
    Slice,
    Range,
    Complex,
    RangeIterator,
    ListIterator,
    TupleIterator,
    DictIterator,
    Cell,
    Function,
    Method,
    NativeFunction,
    NativeMethod,
    Generator,
    Module,
    Type,
    Traceback,
    Exception,
    Instance,  // An instance of a class that has no built-in base but `object`.
    Other,
};

// The order above is chosen so that each group below is one run, and so takes one comparison to test. Nothing else may
// depend on the order.
bool operator<(Kind, Kind) = delete;
bool operator<=(Kind, Kind) = delete;
bool operator>(Kind, Kind) = delete;
bool operator>=(Kind, Kind) = delete;

// Any set of kinds. One more member stands for objects whose operations may run Python code.
struct KindSet {
    static constexpr std::uint32_t bit(Kind kind) { return std::uint32_t{1} << static_cast<int>(kind); }
    static constexpr std::uint32_t scripted = std::uint32_t{1} << 31;
    static_assert(static_cast<int>(Kind::Other) < 31);

    void add(Kind kind) { bits |= bit(kind); }
    template <class... Kinds>
    constexpr bool is_within(Kinds... kinds) const {
        return bits != 0 && (bits & ~(bit(kinds) | ...)) == 0;
    }

    std::uint32_t bits;
};

template <Kind first, Kind... others>
struct KindRun {
    static constexpr bool has(Kind kind) {
        return static_cast<unsigned>(kind) - static_cast<unsigned>(first) <= sizeof...(others);
    }
    template <Kind... more>
    using And = KindRun<first, others..., more...>;

    static_assert(
        [] {
            unsigned expected = static_cast<unsigned>(first);
            return ((static_cast<unsigned>(others) == ++expected) && ...);
        }(),
        "the members of a group must be listed as they follow each other in Kind");
};

namespace kinds {

using enum Kind;

inline constexpr KindRun<Int, BigInt> ints;
// They are LongObjects, and are true unless their `word` is zero.
inline constexpr decltype(ints)::And<Bool> ints_and_bools;
// They own no other memory and run no code when they die, so a register may keep one after its last use.
inline constexpr decltype(ints_and_bools)::And<Float> real_numbers;
// Comparing two of them runs no Python code.
inline constexpr decltype(real_numbers)::And<Str> scalars;
// They refer to nothing, so the collector need not follow them.
inline constexpr decltype(scalars)::And<None> leaves;
// The usual keys, none of which is a set that would have to be looked up as a frozenset.
inline constexpr decltype(leaves)::And<Tuple> usual_keys;
// Subscripting one by an int has a special form of its own, or is an error.
inline constexpr decltype(usual_keys)::And<List> indexed_in_line;
// What a literal or a display makes. No script can add an attribute or a method to one.
inline constexpr decltype(indexed_in_line)::And<Dict, Set, FrozenSet> plain_data;
// The plain data that are not numbers. Between two of them, the left one's slot is always the first to ask.
inline constexpr KindRun<Str, None, Tuple, List, Dict, Set, FrozenSet> containers;
// Values that are neither callable nor descriptors.
inline constexpr decltype(plain_data)::And<Slice, Range, Complex> inert;
// A script can reach all that one of these refers to.
inline constexpr decltype(inert)::And<RangeIterator, ListIterator, TupleIterator, DictIterator, Cell, Function, Method>
    transparent;
// Their types are built in, so they have no __format__, __class__ or __get__ that a script has written.
inline constexpr decltype(transparent)::And<NativeFunction, NativeMethod, Generator, Module, Type, Traceback, Exception>
    built_in;

}  // namespace kinds

}  // namespace longhand::objects
