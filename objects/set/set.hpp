// `set` and `frozenset`: an open-addressed table of keys.
//
// Scripts print sets, so the probing, the growth and the order in which operations insert are all CPython's.
#pragma once

#include <optional>

#include "objects/core/make.hpp"

namespace longhand::objects {

struct SetBase : Object {
    // A cell with no key is empty if its hash is 0, and deleted if that is -1.
    struct Entry {
        Ref<> key;
        Hash hash = 0;
    };

    SetBase() = default;
    ~SetBase();
    void visit(Visitor& visitor) {
        visitor.each_item(cells().size(), [&](std::size_t index) { visitor(cells()[index].key); });
    }

    Status add(Object* key);
    Status add(Object* key, Hash hash);
    Status update(Object* iterable);
    Maybe<bool> holds(Object* key);
    Maybe<bool> holds(Object* key, Hash hash);
    // The same, but it runs no Python code, and fails with no exception if only that could tell.
    Maybe<bool> holds_plainly(Object* key, Hash hash);
    Maybe<bool> discard(Object* key, Hash hash);  // Whether it was there.
    Ref<> pop();                                  // The set must not be empty.
    void clear();
    void swap_contents(SetBase& other);
    void purge_deleted();

    // The first key at or after `position`, which it advances; null at the end. Safe if the set changes.
    Entry* next_entry(std::size_t& position) {
        const std::span<Entry> all = cells();
        for (std::size_t index = position; index < all.size(); ++index) {
            if (!all[index].key) continue;
            position = index + 1;
            return &all[index];
        }
        return nullptr;
    }
    std::span<Entry> cells() const { return {table, table != nullptr ? mask + 1 : 0}; }

    static constexpr std::size_t smallest_table = 8;

    Entry* table = nullptr;  // Made on first use.
    std::size_t mask = smallest_table - 1;
    std::size_t size = 0;
    std::size_t filled = 0;  // Deleted cells included.
    std::size_t finger = 0;  // Where pop() looks next.
    Hash cached_hash = -1;

private:
    Maybe<Entry*> locate(Object* key, Hash hash);
    Status add_by_search(Object* key, Hash hash);
    Maybe<bool> holds_by_search(Object* key, Hash hash);
    void place(Ref<> key, Hash hash);
    void resize(std::size_t more_than);
    void make_room(std::size_t count);
    Status merge(SetBase* other);
};

struct Set : SetBase {
    static constexpr Kind own_kind = Kind::Set;
    static const TypeSpec spec;
};

struct FrozenSet : SetBase {
    static constexpr Kind own_kind = Kind::FrozenSet;
    static const TypeSpec spec;
};

inline bool is_any_set(const Object* object) { return is<Set>(object) || is<FrozenSet>(object); }

inline constexpr std::uint16_t set_operators =
    operator_set(Operator::And, Operator::Or, Operator::Xor, Operator::Subtract);

}  // namespace longhand::objects
