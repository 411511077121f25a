#include "objects/tuple/tuple.hpp"

#include <bit>

#include "objects/list/list.hpp"
#include "objects/sequences/iterators.hpp"
#include "objects/sequences/sequences.hpp"

namespace longhand::objects {

Ref<Tuple> Tuple::make(Objects items) {
    if (items.empty()) return context().empty_tuple;
    // It starts with no items, which saves clearing them first.
    Ref<Tuple> tuple = make_sized<Tuple>(items.size_bytes(), 0);
    copy_references(items, &tuple->item(0));
    tuple->size = items.size();
    return tuple;
}

// The rounds of xxHash64, as in CPython: a set of tuples of ints must iterate in the same order.
// The items are hashed by `Hash hash_item(Object*)`, which gives -1 to stop.
template <class HashItem>
static Hash combine_hashes(const Tuple* tuple, HashItem hash_item) {
    constexpr std::uint64_t first_prime = 11400714785074694791U;
    constexpr std::uint64_t second_prime = 14029467366897019727U;
    constexpr std::uint64_t fifth_prime = 2870177450012600261U;
    std::uint64_t state = fifth_prime;
    for (Object* item : tuple->items()) {
        const Hash lane = hash_item(item);
        if (lane == -1) return -1;
        state = std::rotl(state + lane * second_prime, 31) * first_prime;
    }
    state += tuple->size ^ (fifth_prime ^ 3527539);
    return state == UINT64_MAX ? 1546275796 : static_cast<Hash>(state);
}

[[gnu::always_inline]] static inline Hash hash_simple(Object* key) {
    if (key->kind == Kind::Int) return hash_word(static_cast<LongObject*>(key)->word);
    if (key->kind == Kind::Str) return static_cast<Str*>(key)->hash();
    if (key->kind == Kind::Bool) return static_cast<LongObject*>(key)->word;
    if (key->kind == Kind::Float) return hash_double(static_cast<Float*>(key)->value, key);
    if (key->type()->slots.hash == Object::spec.slots.hash) return hash_address(key);
    return is_none(key) || is_short_int(key) ? *hash(key) : -1;
}

template <int depth>
static Hash hash_of_items(const Tuple* tuple) {
    constexpr std::size_t longest = 32;
    if (tuple->size > longest) return -1;
    return combine_hashes(tuple, [](Object* item) {
        if constexpr (depth != 0) {
            if (item->kind == Kind::Tuple) return hash_of_items<depth - 1>(static_cast<Tuple*>(item));
        }
        return hash_simple(item);
    });
}

Hash hash_plainly(Object* key) {
    return key->kind == Kind::Tuple ? hash_of_items<1>(static_cast<Tuple*>(key)) : hash_simple(key);
}

Maybe<Hash> tuple_hash(Tuple* tuple) {
    if (const Hash plain = tuple->kind == Kind::Tuple ? hash_plainly(tuple) : -1; plain != -1) return plain;
    context().tick();
    if (!check_stack()) return failure;
    const Hash hash = combine_hashes(tuple, [](Object* item) {
        const Maybe<Hash> lane = hash_key(item);
        return lane.failed() ? -1 : *lane;
    });
    return hash != -1 ? Maybe<Hash>(hash) : failure;
}

namespace {

Ref<Tuple> new_tuple(Type* type, Optional<Object*> iterable, Keywords keywords) {
    if (keywords.size() != 0 && type->slots.initialize == type_for(Tuple::spec)->slots.initialize) {
        return raise(TypeError, "tuple() takes no keyword arguments");
    }
    Ref<Tuple> items = iterable ? to_tuple(*iterable) : context().empty_tuple;
    if (!items || &type->root_shape == items->shape) return items;
    Ref<Tuple> self = make_instance<Tuple>(type, items->size * sizeof(Ref<>), items->size);
    copy_references(items->items(), &self->item(0));
    return self;
}

Ref<> tuple_get_item(Tuple* self, Object* key) {
    if (!is<Slice>(key)) {
        const Maybe<std::int64_t> position = sequences::position_of(self, key);
        return position.failed() ? nullptr : self->at(*position);
    }
    Maybe<SliceBounds> bounds = static_cast<Slice*>(key)->bounds();
    if (bounds.failed()) return failure;
    (*bounds).fit(self->size);
    if (self->kind == Kind::Tuple && bounds->step == 1 && static_cast<std::size_t>(bounds->count) == self->size)
        return self;
    Ref<Tuple> part = Tuple::allocate(bounds->count);
    for (std::int64_t index = 0; index < bounds->count; ++index) part->item(index) = self->at((*bounds)[index]);
    return part;
}

Ref<> tuple_binary(Operator operation, Object* left, Object* right) {
    if (operation == Operator::Add) {
        if (!is<Tuple>(left) || !is<Tuple>(right)) return not_implemented();
        const Objects first = static_cast<Tuple*>(left)->items();
        const Objects second = static_cast<Tuple*>(right)->items();
        Ref<Tuple> sum = Tuple::allocate(first.size() + second.size());
        copy_references(second, copy_references(first, &sum->item(0)));
        return sum;
    }
    if (!is<Tuple>(left)) std::swap(left, right);
    if (!has_index(right)) return not_implemented();
    const Maybe<std::int64_t> times = to_word(right);
    if (times.failed()) return failure;
    if (*times == 1 && left->kind == Kind::Tuple) return left;
    const Objects items = static_cast<Tuple*>(left)->items();
    Ref<Tuple> product = Tuple::allocate(sequences::repeated_size(items.size(), *times));
    for (std::size_t start = 0; start < product->size; start += items.size())
        copy_references(items, &product->item(start));
    return product;
}

Ref<> tuple_iterate(Tuple* self) { return make<TupleIterator>(self); }
Ref<Tuple> new_arguments(Tuple* self) { return tuple_of(Tuple::make(self->items())); }

constexpr Native methods[] = {method<sequences::index<Tuple>>("index"), method<sequences::count<Tuple>>("count"),
                              method<new_arguments>("__getnewargs__")};

}  // namespace

constinit const TypeSpec Tuple::spec = {
    .name = "tuple",
    .storage = storage_of<Tuple>,
    .flags = subclassable | subscriptable_class | matches_sequence | matches_self,
    .slots = {.create = constructor<new_tuple, "tuple">,
              .repr = slot<sequences::represent<Tuple>>,
              .hash = slot<tuple_hash>,
              .compare = slot<sequences::compare_items<Tuple>>,
              .binary = tuple_binary,
              .binary_operators = operator_set(Operator::Add, Operator::Multiply),
              .length = slot<sequences::size_of<Tuple>>,
              .get_item = slot<tuple_get_item>,
              .contains = slot<sequences::holds<Tuple>>,
              .iterate = slot<tuple_iterate>},
    .methods = methods,
};

}  // namespace longhand::objects
