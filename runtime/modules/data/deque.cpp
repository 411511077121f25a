// `collections.deque`: a ring whose size is a power of two, so both ends and indexing take constant time.
#include "runtime/modules/data/deque.hpp"

#include "objects/sequences/iterators.hpp"
#include "objects/sequences/sequences.hpp"
#include "runtime/modules/data/iterator_spec.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

enum class End : std::uint8_t { Left, Right };

struct Deque : Object {
    static constexpr const TypeSpec& spec = deque_spec;
    static constexpr std::size_t unbounded = SIZE_MAX;

    void visit(Visitor& visitor) {
        visitor.each_item(size, [&](std::size_t index) { visitor(item(index)); });
    }

    Ref<>& item(std::size_t index) { return ring[(first + index) & (ring.size() - 1)]; }
    Object* at(std::size_t index) { return item(index); }

    void resize_ring(std::size_t capacity) {
        Vector<Ref<>> resized(capacity);
        for (std::size_t index = 0; index < size; ++index) resized[index] = std::move(item(index));
        ring.swap(resized);
        first = 0;
    }

    template <End end>
    void put(Ref<> value) {
        if (size == ring.size()) resize_ring(std::max<std::size_t>(2 * size, 8));
        if (end == End::Left) --first;
        item(end == End::Left ? 0 : size) = std::move(value);
        ++size;
        ++changes;
    }

    template <End end>
    Ref<> take() {
        Ref<> value = std::move(item(end == End::Left ? 0 : size - 1));
        if (end == End::Left) ++first;
        --size;
        ++changes;
        return value;
    }

    Vector<Ref<>> ring;
    std::size_t first = 0, size = 0, most = unbounded;
    std::uint64_t changes = 0;  // Lets iterators notice that items have moved.
};

template <End end>
void append(Deque* self, Object* value) {
    self->put<end>(value);
    if (self->size > self->most) static_cast<void>(self->take < end == End::Left ? End::Right : End::Left > ());
}

template <End end>
Ref<> pop(Deque* self) {
    return self->size != 0 ? self->take<end>() : raise(IndexError, "pop from an empty deque");
}

Ref<List> items_of(Deque* self) {
    Ref<List> items = List::make();
    items->reserve(self->size);
    for (std::size_t index = 0; index < self->size; ++index) items->append(self->item(index));
    return items;
}

template <End end>
Status extend(Deque* self, Object* iterable) {
    const Ref<> source = iterable == self ? items_of(self) : Ref<>(iterable);
    return for_each(source, [&](Object* item) { return append<end>(self, item), success; });
}

void clear(Deque* self) {
    const Vector<Ref<>> dying = std::exchange(self->ring, {});
    self->size = 0;
    ++self->changes;
}

Status initialize(Deque* self, Optional<Object*> iterable, NoneOr<std::int64_t> most) {
    if (most && *most < 0) return raise(ValueError, "maxlen must be non-negative");
    self->most = most ? *most : Deque::unbounded;
    clear(self);
    return iterable ? extend<End::Right>(self, *iterable) : success;
}

Ref<> most_of(Deque* self) { return self->most == Deque::unbounded ? Ref<>(none()) : to_object(self->most); }

void rotate(Deque* self, Optional<std::int64_t> given_steps) {
    const auto size = static_cast<std::int64_t>(self->size);
    if (size < 2) return;
    std::int64_t steps = given_steps.value_or(1) % size;
    if (std::abs(steps) > size / 2) steps += steps < 0 ? size : -size;
    for (; steps > 0; --steps) self->put<End::Left>(self->take<End::Right>());
    for (; steps < 0; ++steps) self->put<End::Right>(self->take<End::Left>());
}

// Carries one item to another place, shifting those between.
void carry(Deque* self, std::size_t from, std::size_t to) {
    Ref<> carried = std::move(self->item(from));
    for (const std::size_t step = from < to ? 1 : -1; from != to; from += step) {
        self->item(from) = std::move(self->item(from + step));
    }
    self->item(to) = std::move(carried);
}

void erase(Deque* self, std::size_t index) {
    const bool near_left = index < self->size / 2;
    carry(self, index, near_left ? 0 : self->size - 1);
    static_cast<void>(near_left ? self->take<End::Left>() : self->take<End::Right>());
}

Status insert(Deque* self, std::int64_t index, Object* value) {
    if (self->size == self->most) return raise(IndexError, "deque already at its maximum size");
    const auto size = static_cast<std::int64_t>(self->size);
    index = std::clamp<std::int64_t>(index < 0 ? index + size : index, 0, size);
    index < size / 2 ? self->put<End::Left>(value) : self->put<End::Right>(value);
    carry(self, index < size / 2 ? 0 : size, index);
    return success;
}

void reverse(Deque* self) {
    for (std::size_t index = 0; index < self->size / 2; ++index) {
        std::swap(self->item(index), self->item(self->size - 1 - index));
    }
    ++self->changes;
}

// The first position in [start, stop) that holds the value, or -1.
Maybe<std::int64_t> find(Deque* self, Object* value, std::size_t start = 0, std::size_t stop = SIZE_MAX,
                         ErrorKind if_changed = RuntimeError) {
    const std::uint64_t changes = self->changes;
    for (std::size_t index = start; index < std::min(stop, self->size); ++index) {
        context().tick();
        const Maybe<bool> equal = equal_items(Ref<>(self->item(index)).get(), value);
        if (equal.failed()) return failure;
        if (self->changes != changes) return raise(if_changed, "deque mutated during iteration");
        if (*equal) return static_cast<std::int64_t>(index);
    }
    return -1;
}

Maybe<bool> holds(Deque* self, Object* value) {
    const Maybe<std::int64_t> position = find(self, value);
    if (position.failed()) return failure;
    return *position >= 0;
}

Maybe<std::int64_t> count(Deque* self, Object* value) {
    for (std::int64_t total = 0, start = 0;; ++total) {
        const Maybe<std::int64_t> position = find(self, value, start);
        if (position.failed()) return failure;
        if (*position < 0) return total;
        start = *position + 1;
    }
}

Maybe<std::int64_t> must_find(Maybe<std::int64_t> position, Object* value) {
    return position.failed() || *position >= 0 ? position : raise(ValueError, "{} is not in deque", Repr{value});
}

Maybe<std::int64_t> index_of(Deque* self, Object* value, Optional<Object*> start, Optional<Object*> stop) {
    Maybe<SliceBounds> bounds = make<Slice>(start.value_or(none()), stop.value_or(none()), none())->bounds();
    if (bounds.failed()) return failure;
    (*bounds).fit(self->size);
    return must_find(find(self, value, bounds->start, bounds->stop), value);
}

Status remove(Deque* self, Object* value) {
    const Maybe<std::int64_t> position = must_find(find(self, value, 0, SIZE_MAX, IndexError), value);
    if (position.failed()) return failure;
    erase(self, *position);
    return success;
}

Maybe<std::int64_t> position_of(Deque* self, Object* key) {
    if (!has_index(key)) return raise(TypeError, "sequence index must be integer, not '{}'", type_name(key));
    Maybe<std::int64_t> position = to_word(key, IndexError);
    if (position.failed() || resolve_index(*position, self->size)) return position;
    return raise(IndexError, "deque index out of range");
}

Ref<> deque_get_item(Deque* self, Object* key) {
    const Maybe<std::int64_t> position = position_of(self, key);
    return position.failed() ? nullptr : self->item(*position);
}

Status deque_set_item(Deque* self, Object* key, Object* value) {
    const Maybe<std::int64_t> position = position_of(self, key);
    if (position.failed()) return failure;
    if (value == nullptr) return erase(self, *position), success;
    self->item(*position) = value;
    return success;
}

Ref<> copy(Deque* self) {
    Ref<> result =
        self->most == Deque::unbounded ? call(self->type(), {self}) : call(self->type(), {self, most_of(self).get()});
    if (!result || is<Deque>(result)) return result;
    return raise(TypeError, "{}() must return a deque, not {}", type_name(self), type_name(result));
}

Ref<> in_place(Deque* self, Object* other, Operator operation) {
    if (operation == Operator::Add) return extend<End::Right>(self, other) ? self : nullptr;
    if (!has_index(other)) return not_implemented();
    Maybe<std::int64_t> times = to_word(other);
    if (times.failed()) return failure;
    if (*times <= 0) clear(self);
    if (self->size == 0) return self;
    if (self->most != Deque::unbounded) times = std::min<std::size_t>(*times, self->most / self->size + 1);
    context().heap.require(sequences::repeated_size(self->size, *times) * sizeof(Ref<>));
    const Ref<List> items = items_of(self);
    for (std::int64_t round = 1; round < *times; ++round) {
        if (!extend<End::Right>(self, items)) return failure;
    }
    return self;
}

Ref<> binary(Operator operation, Object* left, Object* right) {
    if (operation == Operator::Multiply && !is<Deque>(left)) std::swap(left, right);
    if (!is<Deque>(left) || !(operation == Operator::Add ? is<Deque>(right) : has_index(right)))
        return not_implemented();
    const Ref<> result = copy(static_cast<Deque*>(left));
    return result ? in_place(as<Deque>(result), right, operation) : nullptr;
}

Ref<> deque_compare(Deque* self, Object* other, Compare comparison) {
    if (!is<Deque>(other)) return not_implemented();
    return compare(items_of(self).get(), items_of(static_cast<Deque*>(other)).get(), comparison);
}

Ref<Str> deque_repr(Deque* self) {
    const ReprGuard guard(self);
    if (guard.nested()) return Str::make("[...]");
    return format_text(self->most == Deque::unbounded ? "{}({})" : "{}({}, maxlen={})", type_name(self),
                       Repr{items_of(self).get()}, self->most);
}

Ref<Tuple> reduce(Deque* self) {
    const Ref<Tuple> nothing = context().empty_tuple;
    const Ref<> state = call_method(self, "__getstate__");
    if (!state) return failure;
    return tuple_of(self->type(), self->most == Deque::unbounded ? nothing : tuple_of(nothing, self->most), state,
                    iterate(self));
}

struct DequeIterator : Object {
    DequeIterator(Deque* source, End start)
        : deque(source), left(source->size), changes(source->changes), from(start) {}
    void visit(Visitor& visitor) { visitor(deque); }

    Ref<> advance() {
        if (changes != deque->changes) return left = 0, raise(RuntimeError, "deque mutated during iteration");
        if (left == 0) return nullptr;
        --left;
        return deque->item(from == End::Left ? deque->size - 1 - left : left);
    }
    static std::size_t length_hint(DequeIterator* self) { return self->left; }

    template <End start>
    static Ref<> create(Type* type, Object* source, Optional<std::int64_t> skipped) {
        if (!is_subtype(source->type(), type_for(deque_spec))) return raise(TypeError, "expected a deque");
        Ref<DequeIterator> self = make_instance<DequeIterator>(type, 0, static_cast<Deque*>(source), start);
        self->left -= std::clamp<std::int64_t>(skipped.value_or(0), 0, self->left);
        return self;
    }
    static Ref<> reduce(DequeIterator* self) {
        return tuple_of(self->type(), tuple_of(self->deque, self->deque->size -
                                                                std::min<std::size_t>(self->left, self->deque->size)));
    }

    Ref<Deque> deque;
    std::size_t left;
    std::uint64_t changes;
    End from;
};

constexpr Native iterator_methods[] = {method<DequeIterator::length_hint>("__length_hint__"),
                                       method<DequeIterator::reduce>("__reduce__")};
constexpr TypeSpec reverse_iterator_spec = iterator_spec<DequeIterator>(
    "collections._deque_reverse_iterator", constructor<DequeIterator::create<End::Right>, "_deque_reverse_iterator">,
    iterator_methods);

template <End from>
Ref<> iterate_from(Deque* self) {
    return make_instance<DequeIterator>(type_for(from == End::Left ? deque_iterator_spec : reverse_iterator_spec), 0,
                                        self, from);
}

constexpr Native methods[] = {
    method<append<End::Right>>("append"),
    method<append<End::Left>>("appendleft"),
    method<pop<End::Right>>("pop"),
    method<pop<End::Left>>("popleft"),
    method<extend<End::Right>>("extend"),
    method<extend<End::Left>>("extendleft"),
    method<clear>("clear"),
    method<copy>("copy"),
    method<count>("count"),
    method<index_of>("index"),
    method<insert>("insert"),
    method<remove>("remove"),
    method<reverse>("reverse"),
    method<rotate>("rotate"),
    method<copy>("__copy__"),
    method<reduce>("__reduce__"),
    method<iterate_from<End::Right>>("__reversed__"),
};
constexpr NativeProperty properties[] = {property<most_of>("maxlen")};

}  // namespace

constinit const TypeSpec deque_iterator_spec = iterator_spec<DequeIterator>(
    "collections._deque_iterator", constructor<DequeIterator::create<End::Left>, "_deque_iterator">, iterator_methods);

constinit const TypeSpec deque_spec = {
    .name = "collections.deque",
    .storage = storage_of<Deque>,
    .flags = subclassable | weakly_referable | subscriptable_class | matches_sequence,
    .slots = {.create = create_blank<Deque>,
              .initialize = initializer<initialize, "deque", "iterable maxlen">,
              .repr = slot<deque_repr>,
              .hash = unhashable,
              .compare = slot<deque_compare>,
              .binary = binary,
              .in_place = slot<in_place>,
              .binary_operators = operator_set(Operator::Add, Operator::Multiply),
              .in_place_operators = operator_set(Operator::Add, Operator::Multiply),
              .length = slot<sequences::size_of<Deque>>,
              .get_item = slot<deque_get_item>,
              .set_item = slot<deque_set_item>,
              .contains = slot<holds>,
              .iterate = slot<iterate_from<End::Left>>},
    .methods = methods,
    .properties = properties,
};

}  // namespace longhand::modules
