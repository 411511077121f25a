// The hash table of a set.
#include <bit>

#include "objects/callables/absorber.hpp"
#include "objects/core/keys.hpp"
#include "objects/dict/dict.hpp"
#include "objects/set/set.hpp"

namespace longhand::objects {

namespace {

constexpr Hash deleted = -1;

// Looks at up to ten neighbouring cells, which share cache lines, before each jump. Stops where `stop` says.
template <class Stop>
[[gnu::always_inline]] inline SetBase::Entry* probe(SetBase::Entry* table, std::size_t mask, Hash hash, Stop stop) {
    constexpr std::size_t neighbours = 9;
    std::uint64_t perturbation = hash;
    for (std::size_t start = hash & mask;; start = (start * 5 + 1 + (perturbation >>= 5)) & mask) {
        SetBase::Entry* last = table + (start + neighbours <= mask ? start + neighbours : start);
        for (SetBase::Entry* entry = table + start; entry <= last; ++entry) {
            if (stop(*entry)) return entry;
        }
    }
}

std::size_t size_to_grow_past(std::size_t size) { return size > 50000 ? size * 2 : size * 4; }

}  // namespace

SetBase::~SetBase() {
    if (table == nullptr) return;
    std::destroy_n(table, mask + 1);
    context().heap.release(table, (mask + 1) * sizeof(Entry));
}

// The key's cell, or if it is absent, the cell that it should take.
[[gnu::always_inline]] inline Maybe<SetBase::Entry*> SetBase::locate(Object* key, Hash hash) {
    for (;;) {
        if (table == nullptr) resize(0);
        Entry* vacancy = nullptr;
        bool failed = false;
        bool changed = false;
        Entry* found = probe(table, mask, hash, [&](Entry& entry) {
            if (!entry.key) {
                if (entry.hash == deleted) vacancy = &entry;
                return entry.hash != deleted;
            }
            if (entry.hash != hash) return false;
            const Likeness known = likeness(entry.key, key);
            if (known != Likeness::Unknown) return known == Likeness::Equal;
            const Ref<> candidate = entry.key;
            const std::span<Entry> before = cells();
            const Maybe<bool> equal = same_or_equal(candidate, key);
            failed = equal.failed();
            changed = before.data() != table || before.size() != mask + 1 || entry.key != candidate ||
                      (vacancy != nullptr && vacancy->key);
            return failed || changed || *equal;
        });
        if (failed) return failure;
        if (!changed) return found->key || vacancy == nullptr ? found : vacancy;
    }
}

void SetBase::place(Ref<> key, Hash hash) {
    new (probe(table, mask, hash, [](Entry& entry) { return !entry.key; })) Entry{std::move(key), hash};
}

void SetBase::resize(std::size_t more_than) {
    const std::size_t count = std::max(smallest_table, std::bit_ceil(more_than + 1));
    const std::span<Entry> old = cells();
    table = static_cast<Entry*>(context().heap.allocate(count * sizeof(Entry)));
    std::memset(static_cast<void*>(table), 0, count * sizeof(Entry));
    mask = count - 1;
    filled = size;
    for (Entry& entry : old) {
        if (entry.key) place(std::move(entry.key), entry.hash);
    }
    if (!old.empty()) context().heap.release(old.data(), old.size_bytes());
}

void SetBase::make_room(std::size_t count) {
    if ((filled + count) * 5 >= mask * 3) resize((size + count) * 2);
    if (table == nullptr) resize(0);
}

void SetBase::purge_deleted() {
    if (filled - size > mask / 4) resize(size_to_grow_past(size));
}

Status SetBase::add(Object* key) {
    const Maybe<Hash> hash = hash_key(key);
    return hash.failed() ? failure : add(key, *hash);
}

// This and holds() are most often settled by the first cell, for which they need to save no registers.
Status SetBase::add(Object* key, Hash hash) {
    if (table == nullptr) return add_by_search(key, hash);
    Entry& first = table[hash & mask];
    if (first.key == key && first.hash == hash) return success;
    if (first.key || first.hash == deleted || (filled + 1) * 5 >= mask * 3) return add_by_search(key, hash);
    new (&first) Entry{key, hash};
    ++size;
    ++filled;
    return success;
}

[[gnu::noinline]] Status SetBase::add_by_search(Object* key, Hash hash) {
    // Reached only if growth has failed before: one cell must stay empty, or probing would not end.
    if (filled >= mask) [[unlikely]]
        resize(size_to_grow_past(size));
    const Maybe<Entry*> found = locate(key, hash);
    if (found.failed()) return failure;
    if ((*found)->key) return success;
    const bool was_empty = (*found)->hash != deleted;
    new (*found) Entry{key, hash};
    ++size;
    if (was_empty && ++filled * 5 >= mask * 3) resize(size_to_grow_past(size));
    return success;
}

Maybe<bool> SetBase::holds_plainly(Object* key, Hash hash) {
    if (size == 0) return false;
    Likeness last = Likeness::Different;
    probe(table, mask, hash, [&](Entry& entry) {
        if (!entry.key) return entry.hash != deleted;
        return entry.hash == hash && (last = likeness(entry.key, key)) != Likeness::Different;
    });
    return last != Likeness::Unknown ? Maybe(last == Likeness::Equal) : failure;
}

Maybe<bool> SetBase::holds(Object* key) {
    const Maybe<Hash> hash = hash_key(key);
    return hash.failed() ? failure : holds(key, *hash);
}

Maybe<bool> SetBase::holds(Object* key, Hash hash) {
    if (size == 0) return false;
    const Entry& first = table[hash & mask];
    if (first.key == key && first.hash == hash) return true;
    return !first.key && first.hash != deleted ? false : holds_by_search(key, hash);
}

[[gnu::noinline]] Maybe<bool> SetBase::holds_by_search(Object* key, Hash hash) {
    const Maybe<Entry*> found = locate(key, hash);
    return found.failed() ? Maybe<bool>(failure) : static_cast<bool>((*found)->key);
}

Maybe<bool> SetBase::discard(Object* key, Hash hash) {
    if (size == 0) return false;
    const Maybe<Entry*> found = locate(key, hash);
    if (found.failed()) return failure;
    if (!(*found)->key) return false;
    (*found)->hash = deleted;
    --size;
    (*found)->key = nullptr;
    return true;
}

Ref<> SetBase::pop() {
    while (!table[finger &= mask].key) ++finger;
    --size;
    table[finger].hash = deleted;
    return std::move(table[finger++].key);
}

void SetBase::swap_contents(SetBase& other) {
    std::swap(table, other.table);
    std::swap(mask, other.mask);
    std::swap(size, other.size);
    std::swap(filled, other.filled);
}

void SetBase::clear() {
    SetBase dying;
    swap_contents(dying);
}

Status SetBase::merge(SetBase* other) {
    if (other == this || other->size == 0) return success;
    make_room(other->size);
    if (filled == 0) {
        if (mask == other->mask && other->filled == other->size) {
            std::uninitialized_copy_n(other->table, mask + 1, table);
        } else {
            for (const Entry& entry : other->cells()) {
                if (entry.key) place(entry.key, entry.hash);
            }
        }
        size = filled = other->size;
        return success;
    }
    std::size_t position = 0;
    while (Entry* entry = other->next_entry(position)) {
        if (!add(Ref<>(entry->key).get(), entry->hash)) return failure;
    }
    return success;
}

Status SetBase::update(Object* iterable) {
    if (is_any_set(iterable)) return merge(static_cast<SetBase*>(iterable));
    if (iterable->kind == Kind::Generator) {
        // Without growing, adding such a key can neither fail nor run Python code.
        const auto add_if_plain = [this](Object* key) {
            const Hash hash = table != nullptr && (filled + 1) * 5 < mask * 3 ? hash_plainly(key) : -1;
            return hash != -1 && !holds_plainly(key, hash).failed() && add(key, hash);
        };
        while (const Ref<> key = next_unabsorbed(iterable, add_if_plain)) {
            if (!add(key)) return failure;
        }
        return Status(!exception_pending());
    }
    if (iterable->kind != Kind::Dict) return for_each(iterable, [this](Object* key) { return add(key); });
    auto* dict = static_cast<Dict*>(iterable);
    make_room(dict->size);
    std::size_t position = 0;
    while (Dict::Entry* entry = dict->next_entry(position)) {
        if (!add(Ref<>(entry->key).get(), entry->hash)) return failure;
    }
    return success;
}

}  // namespace longhand::objects
