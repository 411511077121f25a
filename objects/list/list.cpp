#include "objects/list/list.hpp"

#include "objects/bytes/bytes.hpp"
#include "objects/callables/absorber.hpp"
#include "objects/core/pacer.hpp"
#include "objects/dict/views.hpp"
#include "objects/range/range.hpp"
#include "objects/sequences/iterators.hpp"
#include "objects/sequences/sequences.hpp"

namespace longhand::objects {

namespace {

// A Ref is only a pointer, so a run of them moves as bytes.
void move_items(Ref<>* to, const Ref<>* from, std::size_t count) {
    if (count != 0) std::memmove(static_cast<void*>(to), from, count * sizeof(Ref<>));
}

}  // namespace

List::~List() {
    for (Ref<>*first = storage, *item = first + size; item != first;) (--item)->~Ref();
    if (storage != nullptr) context().heap.release(storage, capacity * sizeof(Ref<>));
}

Ref<List> List::make(Objects items) {
    Ref<List> list = with_room(items.size());
    auto** target = reinterpret_cast<Object**>(list->storage);
    for (Object* item : items) retain_many(*target++ = item, 1);
    list->size = items.size();
    return list;
}

void List::reserve(std::size_t count) {
    if (count <= capacity) return;
    if (count > Heap::largest_limit) throw std::bad_alloc();
    Heap& heap = context().heap;
    const std::size_t bytes = count * sizeof(Ref<>);
    if (bytes > Heap::largest_small) {
        storage = static_cast<Ref<>*>(heap.reallocate(storage, capacity * sizeof(Ref<>), bytes));
    } else if (Ref<>* old = std::exchange(storage, static_cast<Ref<>*>(heap.allocate(bytes)))) {
        for (std::size_t index = 0; index < size; ++index) new (storage + index) Ref<>(std::move(old[index]));
        heap.release(old, capacity * sizeof(Ref<>));
    }
    capacity = count;
}

// A short list doubles. A long one grows by an eighth, as realloc() can mostly do that without copying.
void List::grow(std::size_t needed) {
    constexpr std::size_t largest_step = 256;
    reserve(std::max(needed, capacity + std::max(std::clamp<std::size_t>(capacity, 4, largest_step), capacity / 8)));
}

void List::append_all(Objects values) {
    if (values.size() > capacity - size) grow(size + values.size());
    copy_references(values, storage + size);
    size += values.size();
}

Status List::extend(Object* iterable) {
    if (iterable->kind == Kind::Tuple) return append_all(static_cast<Tuple*>(iterable)->items()), success;
    if (iterable == this) reserve(2 * size);  // So that the items stay where they are.
    if (iterable->kind == Kind::List || iterable == this)
        return append_all(static_cast<List*>(iterable)->items()), success;
    if (const Type* type = iterable->type(); !type->has(defined_in_python) && type->slots.length != nullptr) {
        const Maybe<std::int64_t> count = type->slots.length(iterable);
        if (count.failed() && !catch_exception(TypeError)) return failure;  // A proxy may turn out to have no length.
        if (size == 0 && !count.failed()) reserve(*count);
    }
    if (iterable->type()->native == &Bytes::spec && !iterable->type()->has(defined_in_python)) {
        Pacer pace;
        for (const char byte : static_cast<Bytes*>(iterable)->view())
            pace(), append(LongObject::cached(static_cast<unsigned char>(byte)));
        return success;
    }
    if (iterable->kind == Kind::Str && static_cast<Str*>(iterable)->is_ascii()) {
        Pacer pace;
        for (const unsigned char byte : static_cast<Str*>(iterable)->view())
            pace(), append(context().ascii_characters[byte]);
        return success;
    }
    const Ref<> iterator = iterate(iterable);
    if (!iterator) return failure;
    Pacer pace;
    if (auto* range = static_cast<RangeIterator*>(iterator.get()); iterator->kind == Kind::RangeIterator) {
        while (range->remaining != 0) pace(), append(LongObject::make(range->advance()));
    } else if (iterator->kind == Kind::DictIterator) {
        while (Object* part = static_cast<DictIterator*>(iterator.get())->advance_plainly()) pace(), append(part);
    }
    // Growing would move the items that an iterator over this very list is reading.
    const auto append_if_possible = [this, may_grow = iterator->kind == Kind::Generator](Object* value) {
        if (size == capacity && !may_grow) return false;
        try {
            return append(value), true;
        } catch (const std::bad_alloc&) {
            return false;
        }
    };
    while (Ref<> value = next_unabsorbed(iterator, append_if_possible)) append(std::move(value));
    return Status(!exception_pending());
}

void List::insert(std::size_t index, Ref<> value) {
    if (size == capacity) grow(size + 1);
    move_items(storage + index + 1, storage + index, size++ - index);
    new (&storage[index]) Ref<>(std::move(value));
}

Ref<> List::take(std::size_t index) {
    Ref<> value = std::move(storage[index]);
    move_items(storage + index, storage + index + 1, --size - index);
    return value;
}

void List::swap_contents(List& other) {
    std::swap(size, other.size);
    std::swap(storage, other.storage);
    std::swap(capacity, other.capacity);
}

void List::clear() {
    List dying;
    swap_contents(dying);
}

void List::reverse() { std::reverse(reinterpret_cast<Object**>(storage), reinterpret_cast<Object**>(storage) + size); }

Ref<List> list_slice(List* self, const SliceBounds& unfitted) {
    SliceBounds bounds = {unfitted.start, unfitted.stop, unfitted.step};
    bounds.fit(self->size);
    if (bounds.step == 1) return List::make(self->items().subspan(bounds.start, bounds.count));
    Ref<List> part = List::with_room(bounds.count);
    Ref<>* target = part->storage;
    Ref<>* source = self->storage;
    const std::int64_t count = bounds.count, step = bounds.step;
    for (std::int64_t index = 0, from = bounds.start; index < count; ++index) {
        Object* item = source[from + index * step];
        retain_many(item, 1);
        new (target + index) Ref<>(Ref<>::adopt(item));
    }
    part->size = bounds.count;
    return part;
}

// Here and below, the old items die only when the list is whole again.
void replace_run(List* self, std::size_t start, std::size_t count, Objects values) {
    const auto is_leaf = [](const Object* item) { return kinds::scalars.has(item->kind); };
    if (count == values.size() && std::ranges::all_of(self->items().subspan(start, count), is_leaf)) {
        std::ranges::copy(values, self->storage + start);  // Freeing these runs no code.
        return;
    }
    List dying;
    dying.reserve(count);
    if (values.size() > count && self->size + values.size() - count > self->capacity) {
        self->reserve(self->size + values.size() - count + self->size / 8);
    }
    move_items(dying.storage, self->storage + start, dying.size = count);
    if (count != values.size())
        move_items(self->storage + start + values.size(), self->storage + start + count, self->size - start - count);
    for (Object* value : values) new (&self->storage[start++]) Ref<>(value);
    self->size += values.size() - count;
}

namespace {

Status initialize(List* self, Optional<Object*> iterable, Keywords keywords) {
    if (keywords.size() != 0 && self->type()->slots.create == List::spec.slots.create)
        return raise(TypeError, "list() takes no keyword arguments");
    if (self->capacity != 0) self->clear();
    return iterable ? self->extend(*iterable) : success;
}

Ref<> list_get_item(List* self, Object* key) {
    if (is<Slice>(key)) {
        const Maybe<SliceBounds> bounds = static_cast<Slice*>(key)->bounds();
        return bounds.failed() ? nullptr : list_slice(self, *bounds);
    }
    const Maybe<std::int64_t> position = sequences::position_of(self, key);
    return position.failed() ? nullptr : self->at(*position);
}

void delete_spaced(List* self, const SliceBounds& bounds) {
    List dying;
    dying.reserve(bounds.count);
    for (std::int64_t index = 0; index < bounds.count; ++index) dying.append(std::move(self->item(bounds[index])));
    auto** items = reinterpret_cast<Object**>(self->storage);
    self->size = std::remove(items, items + self->size, nullptr) - items;
}

Status assign_slice(List* self, Slice* slice, Object* value) {
    Maybe<SliceBounds> found = slice->bounds();
    if (found.failed()) return failure;
    SliceBounds& bounds = *found;
    if (value != nullptr && !is_iterable(value)) {
        return raise(TypeError,
                     bounds.step == 1 ? "can only assign an iterable" : "must assign iterable to extended slice");
    }
    const Ref<List> values = value == nullptr                             ? nullptr
                             : value->kind == Kind::List && value != self ? Ref(static_cast<List*>(value))
                                                                          : to_list(value);
    if (value != nullptr && !values) return failure;
    bounds.fit(self->size);
    if (bounds.step == 1)
        return replace_run(self, bounds.start, bounds.count, values ? values->items() : Objects()), success;
    if (!values) return delete_spaced(self, bounds), success;
    if (values->size != static_cast<std::size_t>(bounds.count)) {
        return raise(ValueError, "attempt to assign sequence of size {} to extended slice of size {}", values->size,
                     bounds.count);
    }
    List dying;
    for (std::int64_t index = 0; index < bounds.count; ++index) {
        Ref<>& item = self->item(bounds[index]);
        if (item->references == 1) dying.append(item);
        item = values->at(index);
    }
    return success;
}

Status list_set_item(List* self, Object* key, Object* value) {
    if (is<Slice>(key)) return assign_slice(self, static_cast<Slice*>(key), value);
    const Maybe<std::int64_t> position = sequences::position_of(self, key, "assignment ");
    if (position.failed()) return failure;
    if (value == nullptr) return static_cast<void>(self->take(*position)), success;
    self->item(*position) = value;
    return success;
}

// The counts are raised all at once, since adding to one count again and again is slow.
void repeat_in_place(List* self, std::int64_t times) {
    const std::size_t size = self->size;
    const std::size_t total = sequences::repeated_size(size, times);
    if (total == 0) return self->clear();
    self->reserve(total);
    auto** items = reinterpret_cast<Object**>(self->storage);
    for (std::size_t index = 0; index < size; ++index) retain_many(items[index], times - 1);
    const std::size_t short_run = size == 1 ? std::min<std::size_t>(total, 32) : size;
    std::fill(items + size, items + short_run, static_cast<Object*>(self->item(0)));
    for (std::size_t filled = short_run; filled < total; filled *= 2)
        std::copy_n(items, std::min(filled, total - filled), items + filled);
    self->size = total;
}

Ref<> list_in_place(List* self, Object* other, Operator operation) {
    if (operation == Operator::Add) return self->extend(other) ? self : nullptr;
    if (!has_index(other)) return not_implemented();
    const Maybe<std::int64_t> times = to_word(other);
    if (times.failed()) return failure;
    repeat_in_place(self, *times);
    return self;
}

Ref<> list_binary(Operator operation, Object* left, Object* right) {
    if (operation == Operator::Multiply) {
        if (!is<List>(left)) std::swap(left, right);
        if (!has_index(right)) return not_implemented();
        const Maybe<std::int64_t> times = to_word(right);
        if (times.failed()) return failure;
        const Objects items = static_cast<List*>(left)->items();
        Ref<List> product = List::with_room(sequences::repeated_size(items.size(), *times));
        if (product->capacity == 0) return product;
        product->append_all(items);
        repeat_in_place(product, *times);
        return product;
    }
    if (!is<List>(left) || !is<List>(right)) return not_implemented();
    const Objects first = static_cast<List*>(left)->items(), second = static_cast<List*>(right)->items();
    Ref<List> sum = List::with_room(first.size() + second.size());
    copy_references(second, copy_references(first, sum->storage));
    sum->size = sum->capacity;
    return sum;
}

void append(List* self, Object* value) { self->append(value); }
Status extend(List* self, Object* iterable) { return self->extend(iterable); }
void clear(List* self) { self->clear(); }
void reverse(List* self) { self->reverse(); }
Ref<List> copy(List* self) { return List::make(self->items()); }
Ref<> list_iterate(List* self) { return make<ListIterator>(self); }
std::size_t list_bytes(List* self) { return cell_size(self) + self->capacity * sizeof(Ref<>); }
Status sort(List* self, NoneOr<Object*> key, Optional<bool> descending) {
    return self->sort(key.value_or(nullptr), descending.value_or(false));
}

void insert(List* self, std::int64_t index, Object* value) {
    const auto size = static_cast<std::int64_t>(self->size);
    self->insert(std::clamp<std::int64_t>(index < 0 ? index + size : index, 0, size), value);
}

Ref<> pop(List* self, Optional<std::int64_t> index) {
    if (self->size == 0) return raise(IndexError, "pop from empty list");
    if (!index) return std::move(self->item(--self->size));
    return resolve_index(*index, self->size) ? self->take(*index) : raise(IndexError, "pop index out of range");
}

Status remove(List* self, Object* value) {
    const Maybe<std::int64_t> position = sequences::find(self, value);
    if (position.failed()) return failure;
    if (*position < 0) return raise(ValueError, "list.remove(x): x not in list");
    if (static_cast<std::size_t>(*position) < self->size) static_cast<void>(self->take(*position));
    return success;
}

constexpr Native methods[] = {
    method<append>("append").with(Shortcut::ListAppend),
    method<extend>("extend"),
    method<insert>("insert"),
    method<pop>("pop"),
    method<remove>("remove"),
    method<clear>("clear"),
    method<copy>("copy"),
    method<reverse>("reverse"),
    method<sort>("sort", "* key reverse"),
    method<sequences::index<List>>("index"),
    method<sequences::count<List>>("count"),
    method<iterate_backwards>("__reversed__"),
    method<list_bytes>("__sizeof__"),
};

}  // namespace

constinit const TypeSpec List::spec = {
    .name = "list",
    .storage = storage_of<List>,
    .flags = subclassable | subscriptable_class | matches_sequence | matches_self,
    .slots = {.create = create_blank<List>,
              .initialize = initializer<initialize, "list">,
              .repr = slot<sequences::represent<List>>,
              .hash = unhashable,
              .compare = slot<sequences::compare_items<List>>,
              .binary = list_binary,
              .in_place = slot<list_in_place>,
              .binary_operators = operator_set(Operator::Add, Operator::Multiply),
              .in_place_operators = operator_set(Operator::Add, Operator::Multiply),
              .length = slot<sequences::size_of<List>>,
              .get_item = slot<list_get_item>,
              .set_item = slot<list_set_item>,
              .contains = slot<sequences::holds<List>>,
              .iterate = slot<list_iterate>},
    .methods = methods,
};

}  // namespace longhand::objects
