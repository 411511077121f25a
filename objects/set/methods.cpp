// `set` and `frozenset` as Python code sees them.
#include "objects/core/keys.hpp"
#include "objects/core/native.hpp"
#include "objects/dict/dict.hpp"
#include "objects/sequences/cursors.hpp"
#include "objects/sequences/iterators.hpp"
#include "objects/set/set.hpp"

namespace longhand::objects {

namespace {

SetBase* as_set(Object* object) { return is_any_set(object) ? static_cast<SetBase*>(object) : nullptr; }

// A subclass's operations give the built-in type.
Ref<SetBase> empty_like(const SetBase* model) {
    return is<Set>(model) ? Ref<SetBase>(make<Set>()) : Ref<SetBase>(make<FrozenSet>());
}

Ref<SetBase> make_like(const SetBase* model, Object* iterable) {
    Ref<SetBase> result = empty_like(model);
    return result->update(iterable) ? result : nullptr;
}

Ref<SetBase> to_set(Object* iterable) {
    if (SetBase* set = as_set(iterable)) return set;
    Ref<Set> result = make<Set>();
    return result->update(iterable) ? result : nullptr;
}

// Calls `Status body(Object* key, Hash hash)` on each item, using the hashes that a set has stored.
template <class Body>
Status for_each_key(Object* iterable, Body body) {
    SetBase* set = as_set(iterable);
    if (set == nullptr) {
        return for_each(iterable, [&](Object* key) {
            const Maybe<Hash> hash = hash_key(key);
            return hash.failed() ? Status(failure) : body(key, *hash);
        });
    }
    std::size_t position = 0;
    while (SetBase::Entry* entry = set->next_entry(position)) {
        if (!body(Ref<>(entry->key).get(), entry->hash)) return failure;
    }
    return success;
}

// Whether some item of `source` is in `target`, or with `wanted` false, is missing from it.
Maybe<bool> any_key(Object* source, SetBase* target, bool wanted) {
    const Status went_through = for_each_key(source, [&](Object* key, Hash hash) {
        const Maybe<bool> found = target->holds(key, hash);
        return Status(!found.failed() && *found != wanted);
    });
    return exception_pending() ? Maybe<bool>(failure) : !went_through;
}

Ref<SetBase> select(SetBase* model, Object* source, SetBase* target, bool wanted) {
    Ref<SetBase> result = empty_like(model);
    const Status outcome = for_each_key(source, [&](Object* key, Hash hash) {
        context().tick();
        const Maybe<bool> found = target->holds(key, hash);
        return found.failed() ? Status(failure) : *found == wanted ? result->add(key, hash) : success;
    });
    return outcome ? result : nullptr;
}

Ref<SetBase> intersect(SetBase* self, Object* other) {
    if (self == other) return make_like(self, self);
    SetBase* set = as_set(other);
    return set != nullptr && set->size > self->size ? select(self, self, set, true) : select(self, other, self, true);
}

Status remove_all(SetBase* self, Object* other) {
    if (self == other) return self->clear(), success;
    if (!for_each_key(other, [&](Object* key, Hash hash) { return Status(!self->discard(key, hash).failed()); }))
        return failure;
    self->purge_deleted();
    return success;
}

Ref<SetBase> subtract(SetBase* self, Object* other) {
    if (is_any_set(other) || other->kind == Kind::Dict) {
        const Ref<SetBase> set = to_set(other);
        if (!set) return failure;
        if (self->size / 4 <= set->size) return select(self, self, set, false);
    }
    Ref<SetBase> result = make_like(self, self);
    return result && remove_all(result, other) ? result : nullptr;
}

Status toggle_all(SetBase* self, Object* other) {
    if (self == other) return self->clear(), success;
    const Ref<SetBase> set = to_set(other);
    if (!set) return failure;
    return for_each_key(set, [&](Object* key, Hash hash) {
        const Maybe<bool> removed = self->discard(key, hash);
        return removed.failed() ? Status(failure) : *removed ? success : self->add(key, hash);
    });
}

Status update(SetBase* self, Objects others) {
    return Status(std::ranges::all_of(others, [&](Object* other) { return static_cast<bool>(self->update(other)); }));
}

Status difference_update(SetBase* self, Objects others) {
    return Status(
        std::ranges::all_of(others, [&](Object* other) { return static_cast<bool>(remove_all(self, other)); }));
}

Ref<SetBase> copy(SetBase* self) { return self->kind == Kind::FrozenSet ? Ref(self) : make_like(self, self); }

Ref<SetBase> unite(SetBase* self, Objects others) {
    Ref<SetBase> result = make_like(self, self);
    return result && update(result, others) ? result : nullptr;
}

Ref<SetBase> intersection(SetBase* self, Objects others) {
    Ref<SetBase> result = others.empty() ? make_like(self, self) : Ref(self);
    for (Object* other : others) {
        if (result) result = intersect(result, other);
    }
    return result;
}

Ref<SetBase> difference(SetBase* self, Objects others) {
    if (others.empty()) return make_like(self, self);
    Ref<SetBase> result = subtract(self, others[0]);
    return result && difference_update(result, others.subspan(1)) ? result : nullptr;
}

Ref<SetBase> symmetric_difference(SetBase* self, Object* other) {
    Ref<SetBase> result = make_like(self, other);
    return result && toggle_all(result, self) ? result : nullptr;
}

Status intersection_update(SetBase* self, Objects others) {
    const Ref<SetBase> result = intersection(self, others);
    if (result) self->swap_contents(*result);
    return Status(static_cast<bool>(result));
}

Maybe<bool> negated(Maybe<bool> answer) { return answer.failed() ? answer : !*answer; }

Maybe<bool> is_subset(SetBase* self, Object* other) {
    const Ref<SetBase> set = to_set(other);
    if (!set) return failure;
    return self->size <= set->size ? negated(any_key(self, set, false)) : false;
}

Maybe<bool> is_superset(SetBase* self, Object* other) { return negated(any_key(other, self, false)); }

Maybe<bool> is_disjoint(SetBase* self, Object* other) {
    SetBase* set = as_set(other);
    return negated(set != nullptr && set->size > self->size ? any_key(self, set, true) : any_key(other, self, true));
}

Ref<> set_compare(SetBase* self, Object* operand, Compare comparison) {
    SetBase* other = as_set(operand);
    if (other == nullptr) return not_implemented();
    const bool differs = comparison == Compare::NotEqual;
    if (!satisfies(differs ? Compare::Equal : comparison, self->size, other->size)) return boolean(differs);
    const bool is_larger = comparison == Compare::Greater || comparison == Compare::GreaterEqual;
    const Maybe<bool> stray = is_larger ? any_key(other, self, false) : any_key(self, other, false);
    return stray.failed() ? nullptr : boolean(*stray == differs);
}

Ref<> set_binary(Operator operation, Object* left, Object* right) {
    SetBase* self = as_set(left);
    if (self == nullptr || !is_any_set(right)) return not_implemented();
    switch (operation) {
    case Operator::And: return intersect(self, right);
    case Operator::Or: return unite(self, {&right, 1});
    case Operator::Subtract: return subtract(self, right);
    default: return symmetric_difference(self, right);
    }
}

Ref<> set_in_place(SetBase* self, Object* other, Operator operation) {
    if (!is_any_set(other)) return not_implemented();
    const Status outcome = operation == Operator::And   ? intersection_update(self, {&other, 1})
                           : operation == Operator::Or  ? self->update(other)
                           : operation == Operator::Xor ? toggle_all(self, other)
                                                        : remove_all(self, other);
    return outcome ? self : nullptr;
}

// Order must not matter, and the bits are stirred so that sets of nearby numbers do not collide. CPython's constants.
Hash hash_of_keys(SetBase* self) {
    std::uint64_t state = (self->size + 1) * 1927868237;
    for (const SetBase::Entry& entry : self->cells()) {
        const std::uint64_t hash = entry.hash;
        if (entry.key) state ^= (hash ^ 89869747 ^ (hash << 16)) * 3644798167U;
    }
    state = (state ^ (state >> 11) ^ (state >> 25)) * 69069 + 907133923;
    return state == UINT64_MAX ? 590923713 : static_cast<Hash>(state);
}

Maybe<Hash> frozen_hash(SetBase* self) {
    if (self->cached_hash == -1) self->cached_hash = hash_of_keys(self);
    return self->cached_hash;
}

// A set may be looked for in a set, where it stands for the equal frozenset.
Maybe<Hash> search_hash(Object* key) {
    return is<Set>(key) && find_special(key, Name::hash_) == none() ? hash_of_keys(static_cast<Set*>(key))
                                                                    : hash_key(key);
}

Maybe<bool> set_contains(SetBase* self, Object* key) {
    const Maybe<Hash> hash = search_hash(key);
    return hash.failed() ? failure : self->holds(key, *hash);
}

template <bool must_exist>
Status remove(SetBase* self, Object* key) {
    const Maybe<Hash> hash = search_hash(key);
    const Maybe<bool> removed = hash.failed() ? failure : self->discard(key, *hash);
    return removed.failed() ? failure : *removed || !must_exist ? success : raise_key_error(key);
}

Status add(SetBase* self, Object* key) { return self->add(key); }
void clear(SetBase* self) { self->clear(); }
Ref<> pop(SetBase* self) { return self->size != 0 ? self->pop() : raise(KeyError, "pop from an empty set"); }
Maybe<std::int64_t> set_length(SetBase* self) { return static_cast<std::int64_t>(self->size); }
std::size_t set_bytes(SetBase* self) { return cell_size(self) + self->cells().size_bytes(); }

Ref<List> keys_from(SetBase* self, std::size_t position) {
    Ref<List> keys = List::make();
    while (SetBase::Entry* entry = self != nullptr ? self->next_entry(position) : nullptr) keys->append(entry->key);
    return keys;
}

Ref<Tuple> set_reduce(SetBase* self) {
    return tuple_of(self->type(), tuple_of(keys_from(self, 0)), call_method(self, "__getstate__"));
}

Ref<Str> set_repr(SetBase* self) {
    const ReprGuard guard(self);
    if (guard.nested() || self->size == 0) return format_text(guard.nested() ? "{}(...)" : "{}()", type_name(self));
    const Ref<Str> listed = repr(keys_from(self, 0).get());
    if (!listed) return failure;
    const std::string_view inside = listed->view().substr(1, listed->size - 2);
    return self->kind == Kind::Set ? format_text("{{}}", inside) : format_text("{}({{}})", type_name(self), inside);
}

Status initialize(SetBase* self, Optional<Object*> iterable) {
    if (self->table != nullptr) self->clear();
    return iterable ? self->update(*iterable) : success;
}

Ref<> new_frozen(Type* type, Optional<Object*> iterable, Keywords keywords) {
    if (keywords.size() != 0 && type->slots.initialize == type_for(FrozenSet::spec)->slots.initialize) {
        return raise(TypeError, "frozenset() takes no keyword arguments");
    }
    if (iterable && (*iterable)->kind == Kind::FrozenSet && (*iterable)->type() == type) return *iterable;
    Ref<FrozenSet> self = make_instance<FrozenSet>(type, 0);
    return !iterable || self->update(*iterable) ? self : nullptr;
}

Ref<> next_key(SetIterator* self) {
    if (!self->set) return nullptr;
    if (self->set->size != self->expected_size) {
        self->expected_size = SIZE_MAX;
        return raise(RuntimeError, "Set changed size during iteration");
    }
    if (SetBase::Entry* entry = self->set->next_entry(self->position)) return --self->remaining, entry->key;
    self->set = nullptr;
    return nullptr;
}

std::size_t length_hint(SetIterator* self) {
    return self->set && self->set->size == self->expected_size ? self->remaining : 0;
}
Ref<Tuple> iterator_reduce(SetIterator* self) { return reduce_to_items(keys_from(self->set, self->position)); }
Ref<> set_iterate(SetBase* self) { return make<SetIterator>(self); }

constexpr Native iterator_methods[] = {method<length_hint>("__length_hint__"), method<iterator_reduce>("__reduce__")};

// Those that change nothing come first, and are all that a frozenset has.
constexpr std::size_t frozen_method_count = 10;
constexpr Native methods[] = {
    method<copy>("copy"),
    method<unite>("union"),
    method<intersection>("intersection"),
    method<difference>("difference"),
    method<symmetric_difference>("symmetric_difference"),
    method<is_subset>("issubset"),
    method<is_superset>("issuperset"),
    method<is_disjoint>("isdisjoint"),
    method<set_reduce>("__reduce__"),
    method<set_bytes>("__sizeof__"),
    method<add>("add"),
    method<remove<true>>("remove"),
    method<remove<false>>("discard"),
    method<pop>("pop"),
    method<clear>("clear"),
    method<update>("update"),
    method<intersection_update>("intersection_update"),
    method<difference_update>("difference_update"),
    method<toggle_all>("symmetric_difference_update"),
};

template <class T>
constexpr TypeSpec describe(const char* name, Slots slots, std::span<const Native> rows) {
    slots.repr = slot<set_repr>;
    slots.compare = slot<set_compare>;
    slots.binary = set_binary;
    slots.binary_operators = set_operators;
    slots.length = slot<set_length>;
    slots.contains = slot<set_contains>;
    slots.iterate = slot<set_iterate>;
    return {name,  nullptr, storage_of<T>, subclassable | subscriptable_class | weakly_referable | matches_self,
            slots, rows};
}

}  // namespace

constinit const TypeSpec SetIterator::spec = {.name = "set_iterator",
                                              .storage = storage_of<SetIterator>,
                                              .slots = {.iterate = iterate_self, .next = slot<next_key>},
                                              .methods = iterator_methods};

constinit const TypeSpec Set::spec = describe<Set>("set",
                                                   {.create = create_blank<Set>,
                                                    .initialize = initializer<initialize, "set">,
                                                    .hash = unhashable,
                                                    .in_place = slot<set_in_place>,
                                                    .in_place_operators = set_operators},
                                                   methods);

constinit const TypeSpec FrozenSet::spec =
    describe<FrozenSet>("frozenset", {.create = constructor<new_frozen, "frozenset">, .hash = slot<frozen_hash>},
                        std::span(methods).first(frozen_method_count));

}  // namespace longhand::objects
