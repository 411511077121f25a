// The hash table of a dict.
//
// A cell of the index is 0 if empty, 1 if deleted, and otherwise holds two things:
//
//   | the hash's bits above the mask | entry number + 2 |
//
// So a probe passes most wrong cells without touching their entries.
#include <algorithm>
#include <bit>
#include <memory>

#include "objects/core/keys.hpp"
#include "objects/dict/dict.hpp"

namespace longhand::objects {

namespace {

constexpr std::uint32_t empty_cell = 0;
constexpr std::uint32_t deleted_cell = 1;
constexpr std::uint32_t first_entry = 2;
constexpr std::size_t smallest_index = 8;

// Visits every cell in the end. The hash's high bits take part, so ints can be their own hashes.
class ProbeSequence {
public:
    ProbeSequence(Hash hash, std::uint32_t mask) : perturbation_(hash), cell_(hash & mask), mask_(mask) {}
    std::size_t cell() const { return cell_; }
    void advance() {
        perturbation_ >>= 5;
        cell_ = (cell_ * 5 + perturbation_ + 1) & mask_;
    }

private:
    std::uint64_t perturbation_;
    std::size_t cell_;
    std::uint32_t mask_;
};

bool is_word_equal_to(const Object* object, std::int64_t word) {
    return object->kind == Kind::Int && static_cast<const LongObject*>(object)->word == word;
}

}  // namespace

template <class Predicate>
[[gnu::always_inline]] inline Dict::Entry* Dict::probe(Hash hash, Predicate matches) const {
    if (size == 0) return nullptr;
    const std::uint32_t tag = static_cast<std::uint32_t>(hash) & ~mask;
    for (ProbeSequence sequence(hash, mask);; sequence.advance()) {
        const std::uint32_t cell = index()[sequence.cell()];
        if (cell == empty_cell) return nullptr;
        const std::uint32_t number = (cell ^ tag) - first_entry;
        if (number >= used) continue;
        if (Entry* entry = &entries[number]; entry->hash == hash && matches(*entry)) return entry;
    }
}

[[gnu::always_inline]] inline void Dict::link(Hash hash, std::uint32_t entry) {
    ProbeSequence sequence(hash, mask);
    while (index()[sequence.cell()] >= first_entry) sequence.advance();
    index()[sequence.cell()] = (static_cast<std::uint32_t>(hash) & ~mask) | (entry + first_entry);
}

Dict::~Dict() {
    if (entries == nullptr) return;
    std::destroy_n(entries, used);
    context().heap.release(entries, table_bytes());
}

void Dict::visit(Visitor& visitor) {
    visitor.each_item(used, [&](std::size_t index) {
        visitor(entries[index].key);
        visitor(entries[index].value);
    });
}

std::size_t Dict::table_bytes() const {
    return entries == nullptr ? 0 : capacity * sizeof(Entry) + (std::size_t{mask} + 1) * sizeof(std::uint32_t);
}

void Dict::rebuild(std::size_t least_capacity, std::uint32_t leading_gap) {
    const std::size_t cells = std::max(smallest_index, std::bit_ceil((least_capacity * 3 + 1) / 2));
    if (cells > INT32_MAX) throw std::bad_alloc();
    const std::size_t new_capacity = cells * 2 / 3;
    Heap& heap = context().heap;
    auto* fresh = static_cast<Entry*>(heap.allocate(new_capacity * sizeof(Entry) + cells * sizeof(std::uint32_t)));
    Entry* end = std::uninitialized_value_construct_n(fresh, leading_gap);
    for (const Entry& entry : std::span(entries, used)) {
        if (entry.key) std::memcpy(static_cast<void*>(end++), &entry, sizeof entry);
    }
    if (entries != nullptr) heap.release(entries, table_bytes());
    entries = fresh;
    capacity = new_capacity;
    mask = cells - 1;
    used = size + leading_gap;
    room = capacity - used;
    first_live = leading_gap;
    note_new_keys();
    std::fill_n(index(), cells, empty_cell);
    for (std::uint32_t entry = first_live; entry < used; ++entry) link(entries[entry].hash, entry);
}

void Dict::reserve(std::size_t count) {
    if (count > size + room) rebuild(count);
}

[[gnu::noinline]] void Dict::add(Object* key, Hash hash, Ref<> value) {
    if (room == 0) [[unlikely]]
        rebuild(2 * std::size_t{size});
    link(hash, used);
    new (&entries[used++]) Entry{hash, key, std::move(value)};
    ++size;
    --room;
    note_new_keys();
}

// A gap before the first entry makes a run of these take linear time.
void Dict::add_first(Object* key, Hash hash, Ref<> value) {
    if (room == 0 || first_live == 0) rebuild(2 * std::size_t{size} + 2, size / 2 + 1);
    link(hash, --first_live);
    entries[first_live] = {hash, key, std::move(value)};
    ++size;
    --room;
    note_new_keys();
}

[[gnu::noinline]] Maybe<Dict::Entry*> Dict::find_by_equality(Object* key, Hash hash) {
    for (;;) {
        bool changed = false;
        bool failed = false;
        Entry* found = probe(hash, [&](Entry& entry) {
            const Ref<> candidate = entry.key;
            const Entry* table = entries;
            const std::uint32_t cells = mask;
            const std::size_t number = &entry - entries;
            const Maybe<bool> equal = same_or_equal(candidate, key);
            failed = equal.failed();
            changed = table != entries || cells != mask || number >= used || entry.key != candidate;
            return failed || changed || *equal;
        });
        if (failed) return failure;
        if (!changed) return found;
    }
}

[[gnu::noinline]] Maybe<Dict::Entry*> Dict::find_by_likeness(Object* key, Hash hash, Entry* likeliest) {
    Likeness last = likeness(likeliest->key, key);
    if (last == Likeness::Equal) return likeliest;
    Entry* found = probe(hash, [&](Entry& entry) { return (last = likeness(entry.key, key)) != Likeness::Different; });
    return last != Likeness::Unknown ? Maybe(found) : failure;
}

// The first entry with the same hash nearly always decides, and finding it needs no saved registers.
Maybe<Dict::Entry*> Dict::find_plainly(Object* key, Hash hash) {
    Entry* found = probe(hash, [](Entry&) { return true; });
    if (found == nullptr || found->key == key) return found;
    if (key->kind == Kind::Int && is_word_equal_to(found->key, static_cast<LongObject*>(key)->word)) return found;
    return find_by_likeness(key, hash, found);
}

Maybe<Dict::Entry*> Dict::find_word(std::int64_t key) {
    Entry* found = probe(
        hash_word(key), [&](Entry& entry) { return entry.key->kind != Kind::Int || is_word_equal_to(entry.key, key); });
    return found == nullptr || found->key->kind == Kind::Int ? Maybe(found) : failure;
}

[[gnu::always_inline]] inline Maybe<Dict::Entry*> Dict::search(Object* key, Hash hash) {
    const Maybe<Entry*> found = find_plainly(key, hash);
    return found.failed() ? find_by_equality(key, hash) : found;
}

Maybe<Dict::Entry*> Dict::find_entry(Object* key, Hash hash) { return search(key, hash); }

// Most often the first cell holds this very key, or none. Settling that needs no saved registers.
Maybe<Object*> Dict::find(Object* key) {
    const bool is_small = key->kind == Kind::Int && static_cast<std::uint64_t>(as<LongObject>(key)->word) <= UINT32_MAX;
    const Hash hash = is_small                 ? static_cast<LongObject*>(key)->word
                      : key->kind == Kind::Str ? static_cast<Str*>(key)->cached_hash
                                               : 0;
    if (size != 0 && (is_small || hash != 0)) {
        const std::uint32_t cell = index()[hash & mask];
        if (cell == empty_cell) return nullptr;
        const std::uint32_t number = (cell & mask) - first_entry;
        if (number < used && entries[number].key == key) return entries[number].value.get();
    }
    return find_by_search(key);
}

[[gnu::noinline]] Maybe<Object*> Dict::find_by_search(Object* key) {
    const Maybe<Hash> hash = hash_key(key);
    const Maybe<Entry*> entry = hash.failed() ? failure : search(key, *hash);
    if (entry.failed()) return failure;
    return *entry != nullptr ? (*entry)->value.get() : nullptr;
}

[[gnu::flatten]] Status Dict::set(Object* key, Ref<> value) {
    const Maybe<Hash> hash = hash_key(key);
    return hash.failed() ? failure : set(key, *hash, std::move(value));
}

Status Dict::set(Object* key, Hash hash, Ref<> value) {
    const Maybe<Entry*> entry = search(key, hash);
    if (entry.failed()) return failure;
    if (*entry == nullptr) return add(key, hash, std::move(value)), success;
    note_overwrite(*entry);
    (*entry)->value = std::move(value);
    return success;
}

Ref<> Dict::take(Object* key) {
    const Maybe<Hash> hash = hash_key(key);
    const Maybe<Entry*> entry = hash.failed() ? failure : find_entry(key, *hash);
    return entry.failed() || *entry == nullptr ? nullptr : take_entry(*entry);
}

Ref<> Dict::take_entry(Entry* entry) {
    note_overwrite(entry);
    ProbeSequence sequence(entry->hash, mask);
    while ((index()[sequence.cell()] & mask) != entry - entries + first_entry) sequence.advance();
    index()[sequence.cell()] = deleted_cell;
    const Ref<> key = std::move(entry->key);
    Ref<> value = std::move(entry->value);
    --size;
    note_new_keys();
    while (first_live < used && !entries[first_live].key) ++first_live;
    return value;
}

Dict::Entry* Dict::last_entry() {
    while (!entries[used - 1].key) --used;
    return &entries[used - 1];
}

void Dict::clear() {
    for (std::size_t position = 0; Entry* entry = (flags & assumed) != 0 ? next_entry(position) : nullptr;)
        mark_rebound(entry);
    Dict dying;
    dying.entries = std::exchange(entries, nullptr);
    dying.used = std::exchange(used, 0);
    dying.capacity = std::exchange(capacity, 0);
    dying.mask = std::exchange(mask, 0);
    size = first_live = room = 0;
    note_new_keys();
}

Ref<Dict> Dict::copy() {
    Ref<Dict> result = make();
    result->copy_from(*this);
    return result;
}

void Dict::copy_from(const Dict& source) {
    reserve(source.size);
    if (source.size != 0 && source.size == source.used && source.mask == mask && source.room == room - source.size) {
        // With no gaps, the index is right as it is.
        std::uninitialized_copy_n(source.entries, source.used, entries);
        std::copy_n(source.index(), mask + 1, index());
        size = used = source.size;
        room = source.room;
        note_new_keys();
        return;
    }
    for (const Entry& entry : std::span(source.entries, source.used)) {
        if (entry.key) add(entry.key, entry.hash, entry.value);
    }
}

Dict::Entry* Dict::find_name_entry(Str* key) {
    return probe(key->hash(), [key](Entry& entry) {
        return entry.key == key || (is<Str>(entry.key) && same_text(as<Str>(entry.key), key));
    });
}

Object* Dict::get_name(std::string_view key) {
    Entry* found =
        probe(hash_bytes(key), [key](Entry& entry) { return is<Str>(entry.key) && as<Str>(entry.key)->view() == key; });
    return found != nullptr ? found->value.get() : nullptr;
}

void Dict::mark_rebound(Entry* entry) {
    if (!is<Str>(entry->key) || (entry->key->flags & rebound) != 0) return;
    entry->key->flags |= rebound;
    outdate(nullptr);
}

void Dict::set_name(Str* key, Ref<> value) {
    Entry* entry = find_name_entry(key);
    if (entry == nullptr) return add(key, key->hash(), std::move(value));
    note_overwrite(entry);
    entry->value = std::move(value);
}

void Dict::set_name(std::string_view key, Ref<> value) { set_name(intern(key).get(), std::move(value)); }

Ref<> Dict::take_name(Str* key) {
    Entry* entry = find_name_entry(key);
    return entry != nullptr ? take_entry(entry) : nullptr;
}

}  // namespace longhand::objects
