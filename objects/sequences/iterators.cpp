#include "objects/sequences/iterators.hpp"

#include "objects/core/native.hpp"
#include "objects/dict/dict.hpp"

namespace longhand::objects {

Ref<Tuple> reduce_to_items(Ref<> items) {
    return items ? tuple_of(import_name("builtins", "iter"), tuple_of(items)) : nullptr;
}

Ref<Tuple> reduce_to_place(const Ref<>& sequence, std::int64_t index, const char* maker) {
    const Ref<> items = sequence ? sequence : Ref<>(context().empty_tuple), function = import_name("builtins", maker);
    return items != context().empty_tuple ? tuple_of(function, tuple_of(items), index)
                                          : tuple_of(function, tuple_of(items));
}

namespace {

template <class Iterator>
Ref<> next_item(Iterator* self) {
    return self->advance();
}

template <class Iterator>
Objects remaining(Iterator* self) {
    return self->sequence && self->position < self->sequence->size ? self->sequence->items().subspan(self->position)
                                                                   : Objects();
}

template <class Iterator>
std::size_t length_hint(Iterator* self) {
    return remaining(self).size();
}

template <class Iterator>
Ref<Tuple> reduce(Iterator* self) {
    if (!self->sequence && Iterator::own_kind == Kind::ListIterator) return reduce_to_items(List::make());
    return reduce_to_place(self->sequence, self->position);
}

template <class Iterator>
void set_place(Iterator* self, std::int64_t index) {
    if (self->sequence) self->position = std::clamp<std::int64_t>(index, 0, self->sequence->size);
}

template <class Iterator>
constexpr Native sequence_methods[] = {method<length_hint<Iterator>>("__length_hint__"),
                                       method<reduce<Iterator>>("__reduce__"),
                                       method<set_place<Iterator>>("__setstate__")};

template <class Iterator>
constexpr TypeSpec describe(const char* name) {
    return {.name = name,
            .storage = storage_of<Iterator>,
            .slots = {.iterate = iterate_self, .next = slot<next_item<Iterator>>},
            .methods = sequence_methods<Iterator>};
}

Ref<> next_by_index(IndexIterator* self) {
    if (self->position == INT64_MAX) return raise(OverflowError, "iter index too large");
    if (const Ref<> sequence = self->position >= 0 ? self->sequence : nullptr) {
        const auto index = static_cast<std::size_t>(self->position);
        Ref<> item = sequence->kind == Kind::Str && index < as<Str>(sequence)->length
                         ? as<Str>(sequence)->character_at(index)
                     : sequence->kind == Kind::Tuple && index < as<Tuple>(sequence)->size
                         ? Ref(as<Tuple>(sequence)->at(index))
                         : get_item(sequence, LongObject::make(self->position).get());
        if (item) self->position += self->step;
        if (item || !(catch_exception(IndexError) || catch_exception(StopIteration))) return item;
    }
    self->sequence = nullptr;
    return nullptr;
}

Ref<> next_backwards(IndexIterator* self) {
    auto* list = static_cast<List*>(self->sequence.get());
    if (list != nullptr && static_cast<std::size_t>(self->position) < list->size) return list->at(self->position--);
    self->sequence = nullptr;
    return nullptr;
}

Ref<> index_length_hint(IndexIterator* self) {
    const Ref<> sequence = self->sequence;
    if (sequence && sequence->type()->slots.length == nullptr) return not_implemented();
    const Maybe<std::int64_t> size = sequence ? length(sequence) : 0;
    if (size.failed()) return failure;
    return to_object(self->position >= *size || !sequence ? 0
                     : self->step < 0                     ? self->position + 1
                                                          : *size - self->position);
}

Ref<> new_reversed(Type* type, Object* sequence) {
    Object* method = find_special(sequence, Name::reversed_);
    if (method != nullptr && !is_none(method)) return call_special(method, sequence);
    if (method != nullptr || sequence->type()->slots.get_item == nullptr)
        return raise(TypeError, "'{}' object is not reversible", type_name(sequence));
    const Maybe<std::int64_t> size = length(sequence);
    if (size.failed()) return failure;
    return make_instance<IndexIterator>(type, 0, sequence, *size - 1, -1);
}

Ref<Tuple> reduce_index(IndexIterator* self) {
    return reduce_to_place(self->sequence, self->position, self->step < 0 ? "reversed" : "iter");
}

Status set_index(IndexIterator* self, std::int64_t index) {
    const Ref<> sequence = self->sequence;
    const Maybe<std::int64_t> size = sequence && self->step < 0 ? length(sequence) : INT64_MAX;
    if (!size.failed()) self->position = std::clamp<std::int64_t>(index, self->step < 0 ? -1 : 0, *size - 1);
    return Status(!size.failed());
}

constexpr Native index_methods[] = {method<index_length_hint>("__length_hint__"), method<reduce_index>("__reduce__"),
                                    method<set_index>("__setstate__")};

constexpr TypeSpec index_iterator_spec = {.name = "iterator",
                                          .storage = storage_of<IndexIterator>,
                                          .slots = {.iterate = iterate_self, .next = slot<next_by_index>},
                                          .methods = index_methods};
struct CallIterator : Object {
    static const TypeSpec spec;

    CallIterator(Ref<> callable, Ref<> end) : function(std::move(callable)), sentinel(std::move(end)) {}
    void visit(Visitor& visitor) {
        visitor(function);
        visitor(sentinel);
    }

    Ref<> function, sentinel;
};

Ref<> next_by_call(CallIterator* self) {
    const Ref<> function = self->function;
    Ref<> item = function ? call(function, {}) : nullptr;
    const Maybe<bool> ended = item ? same_or_equal(self->sentinel, item) : !function || catch_exception(StopIteration);
    if (ended.failed()) return failure;
    if (*ended) self->function = nullptr;
    return self->function ? item : nullptr;
}

Ref<Tuple> reduce_calls(CallIterator* self) {
    const Ref<> function = import_name("builtins", "iter");
    return tuple_of(function,
                    self->function ? tuple_of(self->function, self->sentinel) : tuple_of(context().empty_tuple));
}

constexpr Native call_methods[] = {method<reduce_calls>("__reduce__")};
constinit const TypeSpec CallIterator::spec = {.name = "callable_iterator",
                                               .storage = storage_of<CallIterator>,
                                               .slots = {.iterate = iterate_self, .next = slot<next_by_call>},
                                               .methods = call_methods};

}  // namespace

template <>
constinit const TypeSpec ListIterator::spec = describe<ListIterator>("list_iterator");
template <>
constinit const TypeSpec TupleIterator::spec = describe<TupleIterator>("tuple_iterator");

constinit const TypeSpec backwards_spec = {.name = "list_reverseiterator",
                                           .storage = storage_of<IndexIterator>,
                                           .slots = {.iterate = iterate_self, .next = slot<next_backwards>},
                                           .methods = index_methods};

constinit const TypeSpec reversed_spec = {
    .name = "reversed",
    .storage = storage_of<IndexIterator>,
    .flags = subclassable,
    .slots = {.create = constructor<new_reversed, "reversed">, .iterate = iterate_self, .next = slot<next_by_index>},
    .methods = index_methods,
};

Ref<> iterate_by_index(Object* sequence) {
    return make_instance<IndexIterator>(type_for(index_iterator_spec), 0, sequence, 0, 1);
}

Ref<> iterate_backwards(List* list) {
    return make_instance<IndexIterator>(type_for(backwards_spec), 0, list, static_cast<std::int64_t>(list->size) - 1,
                                        -1);
}

Ref<> iterate_calls(Object* function, Object* sentinel) { return make<CallIterator>(function, sentinel); }

}  // namespace longhand::objects
