// The quiet helpers that look in containers, and go through them.
#include "objects/bytes/bytes.hpp"
#include "objects/dict/views.hpp"
#include "objects/sequences/cursors.hpp"
#include "runtime/jit/quiet.hpp"

namespace longhand::jit::helpers {

namespace {

// An int to look for, which is never kept.
struct PassingWord : LongObject {
    explicit PassingWord(std::int64_t value) : LongObject(value) {
        kind = layout = Kind::Int;
        shape = context().shapes[static_cast<int>(Kind::Int)];
    }
};

[[gnu::always_inline]] inline Hash hash_of(Object* key) {
    if (key->kind == Kind::Int) return hash_word(vm::word_of(key));
    return key->kind == Kind::Str ? static_cast<Str*>(key)->hash() : hash_plainly(key);
}

[[gnu::always_inline]] inline std::intptr_t value_of(Maybe<Dict::Entry*> entry) {
    return entry.failed() ? unsure : *entry != nullptr ? std::bit_cast<std::intptr_t>((*entry)->value.get()) : 0;
}

[[gnu::always_inline]] inline std::intptr_t find_with_hash(Dict* dict, Object* key, Hash hash) {
    return value_of(dict->find_plainly(key, hash));
}

template <class MakeKey>
Ref<>* place_with_hash(Dict* dict, Object* key, Hash hash, MakeKey make_key) {
    const Maybe<Dict::Entry*> entry =
        hash != unsure && (dict->flags & assumed) == 0 ? dict->find_plainly(key, hash) : failure;
    if (entry.failed() || *entry != nullptr) return entry.failed() ? nullptr : &(*entry)->value;
    return if_possible([&] {
        dict->add(make_key().get(), hash, nullptr);
        return &dict->entries[dict->used - 1].value;
    });
}

std::int64_t holds_with_hash(Object* container, Object* item, Hash hash) {
    if (hash == unsure) return unsure;
    if (container->kind == Kind::Dict)
        return std::min<std::intptr_t>(find_with_hash(as<Dict>(container), item, hash), 1);
    if (container->kind != Kind::Set && container->kind != Kind::FrozenSet) return unsure;
    const Maybe<bool> is_there = static_cast<SetBase*>(container)->holds_plainly(item, hash);
    return is_there.failed() ? unsure : *is_there;
}

std::int64_t find_in_sequence(Objects items, Object* wanted) {
    for (Object* item : items) {
        const Likeness known = likeness(item, wanted);
        if (known != Likeness::Different) return known == Likeness::Equal ? 1 : unsure;
    }
    return 0;
}

// The next item, if there is one and it is there to be borrowed. Taking it cannot fail.
[[gnu::always_inline]] inline Object* peek(Object* iterator) {
    const auto item_of = [](auto* own) {
        return own->sequence && own->position < own->sequence->size ? own->sequence->at(own->position) : nullptr;
    };
    if (iterator->kind == Kind::ListIterator) return item_of(static_cast<ListIterator*>(iterator));
    if (iterator->kind == Kind::TupleIterator) return item_of(static_cast<TupleIterator*>(iterator));
    const auto* own = static_cast<StrIterator*>(iterator);
    if (iterator->type()->native != &AsciiIterator::spec || !own->text || own->offset == own->text->size)
        return nullptr;
    return context().ascii_characters[static_cast<unsigned char>(own->text->c_str()[own->offset])];
}

[[gnu::always_inline]] inline void pass_over(Object* iterator) {
    const bool is_text = iterator->kind != Kind::ListIterator && iterator->kind != Kind::TupleIterator;
    ++(is_text ? static_cast<StrIterator*>(iterator)->offset : static_cast<ListIterator*>(iterator)->position);
}

Object* next_backwards(IndexIterator& own) {
    const auto* list = static_cast<List*>(own.sequence.get());
    return list != nullptr && static_cast<std::size_t>(own.position) < list->size ? list->at(own.position--) : nullptr;
}

Object* next_byte(BytesIterator& own) {
    const char* place = own.source ? place_of_byte(own.source, static_cast<std::int64_t>(own.index)) : nullptr;
    return place != nullptr ? (++own.index, LongObject::cached(static_cast<unsigned char>(*place))) : nullptr;
}

bool is_dict_view(const Object* object) {
    const Type* type = object->type();
    return !type->has(defined_in_python) && std::strncmp(type->native->name, "dict_", 5) == 0 &&
           type->slots.length != nullptr;
}

// Calls `action` with a reference to the item, if there is one and it is an int that fits a word.
template <class Action>
[[gnu::always_inline]] inline void with_item_of(PackedItems* array, std::int64_t index, Action action) {
    const auto as_items = [&]<class Item>(Item) {
        if (resolve_index(index, array->bytes->view().size() / sizeof(Item)))
            action(reinterpret_cast<Item*>(array->bytes->data())[index]);
    };
    switch (array->code) {
    case 'b': return as_items(std::int8_t{});
    case 'B': return as_items(std::uint8_t{});
    case 'h': return as_items(short{});
    case 'H': return as_items(std::uint16_t{});
    case 'i': return as_items(int{});
    case 'I': return as_items(unsigned{});
    case 'l': return as_items(long{});
    case 'q': return as_items(std::int64_t{});
    default: return;
    }
}

}  // namespace

StandIn::StandIn() : header{1, Kind::Tuple, Kind::Tuple, 0, 0, context().shapes[static_cast<int>(Kind::Tuple)]} {
    for (auto& word : words) word = {PassingWord(0), 0};
}

StandIn& stand_in() { return tier().stand_in; }

Object* next_plainly(Object* iterator) noexcept {
    if (Object* item = peek(iterator)) return pass_over(iterator), item;
    if (iterator->kind == Kind::DictIterator) return static_cast<DictIterator*>(iterator)->advance_plainly();
    const TypeSpec* spec = iterator->type()->native;
    if (spec == &backwards_spec) return next_backwards(*static_cast<IndexIterator*>(iterator));
    if (spec == &BytesIterator::spec || spec == &ByteArrayIterator::spec)
        return next_byte(*static_cast<BytesIterator*>(iterator));
    auto* own = static_cast<SetIterator*>(iterator);
    if (spec != &SetIterator::spec || !own->set || own->set->size != own->expected_size) return nullptr;
    const SetBase::Entry* entry = own->set->next_entry(own->position);
    return entry != nullptr ? (--own->remaining, entry->key.get()) : nullptr;
}

// These two count a step for each item, as the iterators themselves do.
Object* next_of_enumerate(Object* iterator) noexcept {
    auto* own = static_cast<EnumerateFields*>(iterator);
    Object* item = peek(own->source);
    if (item == nullptr || own->large_count || own->count == INT64_MAX || context().ticks < 1) return nullptr;
    pass_over(own->source);
    ++own->count;
    --context().ticks;
    return item;
}

Object* const* next_of_zip(Object* iterator) noexcept {
    const auto* own = static_cast<ZipFields*>(iterator);
    const Objects sources = own->sources->items();
    Object** pair = tier().pair;
    if (sources.size() != 2 || own->strict || sources[0] == sources[1] || context().ticks < 2) return nullptr;
    if ((pair[0] = peek(sources[0])) == nullptr || (pair[1] = peek(sources[1])) == nullptr) return nullptr;
    for (Object* source : sources) pass_over(source);
    context().ticks -= 2;
    return pair;
}

Object* const* next_of_items(Object* iterator) noexcept {
    auto* own = static_cast<DictIterator*>(iterator);
    const Dict::Entry* entry = own->part == DictPart::Items ? own->usual_step() : nullptr;
    return entry != nullptr ? reinterpret_cast<Object* const*>(&entry->key) : nullptr;
}

std::int64_t length_plainly(Object* object) noexcept {
    if (const std::int64_t size = vm::known_length(object); size >= 0) return size;
    // A built-in sequence's length is only ever a field.
    const Type* type = object->type();
    const bool is_plain =
        !type->has(defined_in_python) && type->slots.length != nullptr &&
        (type->has(subscriptable_class) || type->native == &Bytes::spec || type->native == &ByteArray::spec) &&
        type->has(subclassable);
    return is_plain ? *type->slots.length(object) : unsure;
}

std::intptr_t find_key(Dict* dict, Object* key) noexcept {
    const Hash hash = hash_of(key);
    return hash != unsure ? find_with_hash(dict, key, hash) : unsure;
}

std::intptr_t find_word(Dict* dict, std::int64_t key) noexcept { return value_of(dict->find_word(key)); }

std::int64_t holds_plainly(Object* container, Object* item) noexcept {
    constexpr std::size_t longest_text = 256;
    if (container->kind == Kind::Str && item->kind == Kind::Str && as<Str>(container)->size <= longest_text) {
        const std::string_view text = as<Str>(container)->view(), part = as<Str>(item)->view();
        return (part.size() == 1 ? text.find(part[0]) : text.find(part)) != std::string_view::npos ? 1 : 0;
    }
    if (container->kind == Kind::List || container->kind == Kind::Tuple)
        return find_in_sequence(vm::sequence_items(container), item);
    return holds_with_hash(container, item, hash_of(item));
}

std::int64_t holds_word(Object* container, std::int64_t item) noexcept {
    PassingWord word(item);
    if (container->kind == Kind::List || container->kind == Kind::Tuple)
        return find_in_sequence(vm::sequence_items(container), &word);
    return holds_with_hash(container, &word, hash_word(item));
}

std::int64_t add_plainly(Set* set, Object* key) noexcept {
    const Hash hash = hash_of(key);
    const Maybe<bool> is_there = hash != unsure ? set->holds_plainly(key, hash) : failure;
    if (is_there.failed() || *is_there) return is_there.failed() ? unsure : 0;
    return if_possible([&] { return set->add(key, hash) ? 0 : unsure; }, unsure);
}

Ref<>* place_of_key(Dict* dict, Object* key) noexcept {
    // The interpreter may have left an int that should be the cached one.
    if (key->kind == Kind::Int && LongObject::is_cached(vm::word_of(key))) key = LongObject::cached(vm::word_of(key));
    return place_with_hash(dict, key, hash_of(key), [&] { return Ref(key); });
}

Ref<>* place_of_word(Dict* dict, std::int64_t key) noexcept {
    PassingWord word(key);
    return place_with_hash(dict, &word, hash_word(key), [&] { return LongObject::make(key); });
}

const char* place_of_byte(Object* bytes, std::int64_t index) noexcept {
    const std::string_view contents = bytes->type()->native == &Bytes::spec ? static_cast<Bytes*>(bytes)->view()
                                                                            : static_cast<ByteArray*>(bytes)->view();
    return resolve_index(index, contents.size()) ? &contents[index] : nullptr;
}

std::int64_t read_array(PackedItems* array, std::int64_t index) noexcept {
    std::int64_t value = INT64_MIN;
    with_item_of(array, index, [&](auto& item) { value = item; });  // NOLINT(bugprone-signed-char-misuse)
    return value;
}

std::int64_t write_array(PackedItems* array, std::int64_t index, std::int64_t value) noexcept {
    bool fits = false;
    with_item_of(array, index, [&]<class Item>(Item& item) {
        if ((fits = std::in_range<Item>(value))) item = static_cast<Item>(value);
    });
    return fits ? 1 : 0;
}

const char* place_of_real(Object* array, std::int64_t index) noexcept {
    PassingWord word(index);
    return vm::place_in_float_array(array, &word);
}

Object* iterate_plainly(Object* iterable) noexcept {
    if (iterable->type()->slots.iterate == iterate_self) return vm::retain(iterable);
    return if_possible([&]() -> Object* {
        if (iterable->kind == Kind::List) return make<ListIterator>(as<List>(iterable)).release();
        if (iterable->kind == Kind::Tuple) return make<TupleIterator>(as<Tuple>(iterable)).release();
        const bool is_plain = (kinds::containers.has(iterable->kind) && !is_none(iterable)) ||
                              iterable->kind == Kind::Range || is_dict_view(iterable);
        return is_plain ? iterable->type()->slots.iterate(iterable).release() : nullptr;
    });
}

Object* slice_plainly(Object* sequence, std::int64_t start, std::int64_t stop, std::int64_t step) noexcept {
    return attempt([&] { return vm::slice_plainly(sequence, start, stop, step); });
}

}  // namespace longhand::jit::helpers
