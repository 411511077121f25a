// The fields of a few more iterators, for compiled code, which takes their next items without calling them.
#pragma once

#include "objects/long/long.hpp"
#include "objects/set/set.hpp"
#include "objects/str/str.hpp"
#include "objects/tuple/tuple.hpp"

namespace longhand::objects {

struct StrIterator : Object {
    static const TypeSpec spec;

    explicit StrIterator(Str* source) : text(source) {}
    void visit(Visitor& visitor) { visitor(text); }

    Ref<Str> text;  // Null once it is used up.
    std::size_t offset = 0;
};

// CPython has a type of its own for this case, and scripts can see its name.
struct AsciiIterator : StrIterator {
    static const TypeSpec spec;
    using StrIterator::StrIterator;
};

struct SetIterator : Object {
    static const TypeSpec spec;

    explicit SetIterator(SetBase* source) : set(source), expected_size(source->size), remaining(source->size) {}
    void visit(Visitor& visitor) { visitor(set); }

    Ref<SetBase> set;
    std::size_t expected_size, remaining, position = 0;
};

// The built-ins `enumerate` and `zip` derive from these.
struct EnumerateFields : Object {
    Ref<> source;
    std::int64_t count = 0;
    Ref<LongObject> large_count;  // Takes over if the count has no room in a word.
};

struct ZipFields : Object {
    Ref<Tuple> sources;
    bool strict = false;
};

}  // namespace longhand::objects
