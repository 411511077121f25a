// Hashing and equality with the common types answered in line, for the inner loops of containers.
#pragma once

#include <bit>
#include <cstdlib>

#include "objects/core/protocol.hpp"
#include "objects/float/float.hpp"
#include "objects/long/long.hpp"
#include "objects/str/str.hpp"
#include "objects/tuple/tuple.hpp"

namespace longhand::objects {

[[gnu::always_inline]] inline Maybe<Hash> hash_key(Object* key) {
    if (key->kind == Kind::Int) return hash_word(static_cast<LongObject*>(key)->word);
    if (key->kind == Kind::Str) return static_cast<Str*>(key)->hash();
    return hash(key);
}

[[gnu::always_inline]] inline bool same_text(const Str* left, const Str* right) {
    if (left == right) return true;
    const std::size_t size = left->size;
    if (size != right->size) return false;
    const auto differences = [&](std::size_t offset) {
        std::uint64_t ours = 0;
        std::uint64_t theirs = 0;
        std::memcpy(&ours, left->c_str() + offset, sizeof ours);
        std::memcpy(&theirs, right->c_str() + offset, sizeof theirs);
        return ours ^ theirs;
    };
    // A cell ends at a whole word, so a short text can be read as one, and what follows its NUL is shifted out.
    if (size < 8 && std::endian::native == std::endian::little) return differences(0) << (56 - 8 * size) == 0;
    if (size >= 8 && size <= 16) return (differences(0) | differences(size - 8)) == 0;
    return std::memcmp(left->c_str(), right->c_str(), size) == 0;
}

// A float, or an int or a bool that a float holds exactly.
[[gnu::always_inline]] inline bool read_real(const Object* object, double& value) {
    constexpr std::uint64_t exact_limit = std::uint64_t{1} << 53;
    if (object->kind == Kind::Float) [[likely]] {
        value = static_cast<const Float*>(object)->value;
        return true;
    }
    if (object->kind != Kind::Int && object->kind != Kind::Bool) return false;
    const std::int64_t word = static_cast<const LongObject*>(object)->word;
    if (word + exact_limit > 2 * exact_limit) return false;
    value = static_cast<double>(word);
    return true;
}

// An int or a bool that takes no time to hash or compare.
inline bool is_short_int(const Object* object) {
    constexpr std::int64_t most_digits = 32;
    return object->kind == Kind::BigInt ? std::abs(static_cast<const LongObject*>(object)->word) <= most_digits
                                        : kinds::ints_and_bools.has(object->kind);
}

// The hash of a key that can have no Python code behind it, and takes no time; or else -1.
Hash hash_plainly(Object* key);

enum class Likeness : std::uint8_t { Different, Equal, Unknown };

// For two distinct objects, in the cases that likeness() leaves.
Likeness likeness_of_others(Object* left, Object* right);

// Equality as far as it can be told without running Python code.
[[gnu::always_inline]] inline Likeness likeness(Object* left, Object* right) {
    if (left == right) return Likeness::Equal;
    if (left->kind != right->kind) return likeness_of_others(left, right);
    if (left->kind == Kind::Int) {
        return static_cast<Likeness>(static_cast<LongObject*>(left)->word == static_cast<LongObject*>(right)->word);
    }
    if (left->kind == Kind::Str)
        return static_cast<Likeness>(same_text(static_cast<Str*>(left), static_cast<Str*>(right)));
    if (left->kind == Kind::Float)
        return static_cast<Likeness>(static_cast<Float*>(left)->value == static_cast<Float*>(right)->value);
    return likeness_of_others(left, right);
}

[[gnu::always_inline]] inline Maybe<bool> equal_items(Object* left, Object* right) {
    const Likeness known = likeness(left, right);
    return known != Likeness::Unknown ? known == Likeness::Equal : same_or_equal(left, right);
}

// `left < right`, as sorting and heaps ask it. Tuples are often decided by a number or a string near their front.
[[gnu::always_inline]] inline Maybe<bool> is_less(Object* left, Object* right) {
    Object* first = left;
    Object* second = right;
    if (left->kind == Kind::Tuple && right->kind == Kind::Tuple) {
        const Objects ours = static_cast<Tuple*>(left)->items();
        const Objects theirs = static_cast<Tuple*>(right)->items();
        for (std::size_t index = 0; index < ours.size() && index < theirs.size(); ++index) {
            first = ours[index];
            second = theirs[index];
            if (likeness(first, second) != Likeness::Equal) break;
        }
    }
    if (first->kind == second->kind) {
        if (first->kind == Kind::Int) {
            const std::int64_t ours = static_cast<LongObject*>(first)->word;
            const std::int64_t theirs = static_cast<LongObject*>(second)->word;
            if (ours != theirs || first == left) return ours < theirs;
        } else if (first->kind == Kind::Float) {
            const double ours = static_cast<Float*>(first)->value;
            const double theirs = static_cast<Float*>(second)->value;
            if (ours < theirs || ours > theirs) return ours < theirs;
        } else if (first->kind == Kind::Str) {
            const int order = static_cast<Str*>(first)->view().compare(static_cast<Str*>(second)->view());
            if (order != 0 || first == left) return order < 0;
        }
    }
    return compare_truth(left, right, Compare::Less);
}

}  // namespace longhand::objects
