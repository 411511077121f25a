// `dict`: a compact, ordered hash table.
//
//   one allocation:  | entries, in order of insertion: hash, key, value | index: 2^n entry numbers |
//
// A deleted entry keeps its place with a null key until the table is next rebuilt.
#pragma once

#include <optional>

#include "objects/core/make.hpp"

namespace longhand::objects {

struct Dict : Object {
    static constexpr Kind own_kind = Kind::Dict;
    static const TypeSpec spec;

    struct Entry {
        Hash hash;
        Ref<> key;
        Ref<> value;
    };

    Dict() = default;
    ~Dict();
    void visit(Visitor& visitor);

    static Ref<Dict> make() { return objects::make<Dict>(); }
    Ref<Dict> copy();

    // The entry or value for a key, or null if there is none. Good only until Python code next runs.
    Maybe<Entry*> find_entry(Object* key, Hash hash);
    Maybe<Object*> find(Object* key);
    // The same as find_entry(), but it runs no Python code, and fails with no exception if only that could tell.
    Maybe<Entry*> find_plainly(Object* key, Hash hash);
    Maybe<Entry*> find_word(std::int64_t key);
    Status set(Object* key, Ref<> value);
    Status set(Object* key, Hash hash, Ref<> value);
    void add(Object* key, Hash hash, Ref<> value);  // The key must be new.
    void add_first(Object* key, Hash hash, Ref<> value);
    // Removes a key and returns its value: null with no exception pending if there was none.
    Ref<> take(Object* key);
    Ref<> take_entry(Entry* entry);
    // As dict.update() with one argument: a mapping or an iterable of pairs.
    Status update(Object* source);
    void clear();

    // For namespaces. These match string keys alone, so they run no Python code and cannot fail.
    Entry* find_name_entry(Str* key);
    Object* get_name(Str* key) {
        Entry* entry = find_name_entry(key);
        return entry != nullptr ? entry->value.get() : nullptr;
    }
    Object* get_name(std::string_view key);
    void set_name(Str* key, Ref<> value);
    void set_name(std::string_view key, Ref<> value);
    Ref<> take_name(Str* key);

    // The first live entry at or after `position`, which it advances; null at the end. Safe if the dict changes.
    Entry* next_entry(std::size_t& position) {
        while (position < used) {
            Entry* entry = &entries[position++];
            if (entry->key) return entry;
        }
        return nullptr;
    }

    // The version, which a dict gets when it is first asked for.
    std::uint64_t watch() { return version != 0 ? version : version = context().new_version(); }

    // To be called before a value is replaced or removed.
    void note_overwrite(Entry* entry) {
        if ((flags & assumed) != 0) [[unlikely]]
            mark_rebound(entry);
    }
    static void mark_rebound(Entry* entry);

    Entry* last_entry();  // The dict must not be empty.
    void reserve(std::size_t count);
    std::size_t table_bytes() const;

    Entry* entries = nullptr;
    std::uint32_t size = 0;  // Live entries.
    std::uint32_t used = 0;  // Entries, deleted ones included.
    std::uint32_t capacity = 0;
    std::uint32_t mask = 0;
    std::uint32_t first_live = 0;  // No entry before this one is live, so draining from the front is linear.
    std::uint32_t room = 0;        // Insertions left before the index is too full.
    // Zero, or a number that stays until a key is added or removed. It lets the VM cache where a global is.
    std::uint64_t version = 0;

private:
    template <class Predicate>
    Entry* probe(Hash hash, Predicate matches) const;
    void copy_from(const Dict& source);  // This one must never have had an entry.
    Maybe<Entry*> search(Object* key, Hash hash);
    Maybe<Object*> find_by_search(Object* key);
    Maybe<Entry*> find_by_likeness(Object* key, Hash hash, Entry* likeliest);
    Maybe<Entry*> find_by_equality(Object* key, Hash hash);
    void note_new_keys() {
        if (std::exchange(version, 0) != 0) note_change(this);
    }
    void link(Hash hash, std::uint32_t entry);
    std::uint32_t* index() const { return reinterpret_cast<std::uint32_t*>(entries + capacity); }
    void rebuild(std::size_t least_capacity, std::uint32_t leading_gap = 0);
};

// dict[key], with __missing__ for a subclass.
Ref<> dict_get_item(Dict* self, Object* key);
Failure raise_key_error(Object* key);
// Shows a mapping read-only: types.MappingProxyType.
Ref<> make_mapping_proxy(Object* mapping);
extern const TypeSpec mapping_proxy_spec;

}  // namespace longhand::objects
