// Subscripts, membership and iteration.
#include "objects/core/keys.hpp"
#include "objects/core/native.hpp"
#include "objects/dict/views.hpp"
#include "objects/range/range.hpp"
#include "objects/sequences/iterators.hpp"
#include "objects/type/generic_alias.hpp"
#include "objects/type/native_types.hpp"

namespace longhand::objects {

Maybe<std::int64_t> length(Object* object) {
    if (const auto measure = object->type()->slots.length) return measure(object);
    return raise(TypeError, "object of type '{}' has no len()", display_name(object->type()));
}

Ref<> get_item(Object* container, Object* key) {
    if (const auto get = container->type()->slots.get_item) return get(container, key);
    Type* type = as<Type>(container);
    if (type == nullptr) return raise(TypeError, "'{}' object is not subscriptable", display_name(container->type()));
    if (type->native == &Type::spec && !type->has(defined_in_python)) return make_generic_alias(type, key);
    const Ref<> method = find_attribute(type, name(Name::class_getitem_));
    if (method && !is_none(method)) return call(method, {key});
    return exception_pending() ? failure : raise(TypeError, "type '{}' is not subscriptable", display_name(type));
}

Status set_item(Object* container, Object* key, Object* value) {
    const Slots& slots = container->type()->slots;
    if (slots.set_item != nullptr) return slots.set_item(container, key, value);
    const char* complaint = value != nullptr                            ? "does not support item assignment"
                            : slots.length != nullptr && has_index(key) ? "doesn't support item deletion"
                                                                        : "does not support item deletion";
    return raise(TypeError, "'{}' object {}", display_name(container->type()), complaint);
}

Maybe<bool> contains(Object* container, Object* item) {
    if (const auto test = container->type()->slots.contains) return test(container, item);
    if (!is_iterable(container))
        return raise(TypeError, "argument of type '{}' is not iterable", display_name(container->type()));
    const Ref<> iterator = iterate(container);
    if (!iterator) return failure;
    while (const Ref<> candidate = next(iterator)) {
        const Maybe<bool> found = equal_items(candidate, item);
        if (found.failed() || *found) return found;
    }
    return exception_pending() ? Maybe<bool>(failure) : false;
}

bool is_iterable(Object* object) {
    return object->type()->slots.iterate != nullptr || object->type()->slots.get_item != nullptr;
}

Ref<> iterate(Object* iterable) {
    if (iterable->kind == Kind::List) return make<ListIterator>(static_cast<List*>(iterable));
    if (iterable->kind == Kind::Tuple) return make<TupleIterator>(static_cast<Tuple*>(iterable));
    if (iterable->kind == Kind::Generator) return iterable;
    if (!is_iterable(iterable)) return raise(TypeError, "'{}' object is not iterable", display_name(iterable->type()));
    const auto start = iterable->type()->slots.iterate;
    if (start == nullptr) return iterate_by_index(iterable);
    Ref<> iterator = start(iterable);
    if (!iterator || iterator->type()->slots.next != nullptr) return iterator;
    return raise(TypeError, "iter() returned non-iterator of type '{}'", display_name(iterator->type()));
}

Ref<> next(Object* iterator) { return next_inline(iterator); }

[[gnu::noinline]] static Ref<> next_of_range(RangeIterator* range) {
    return range->remaining != 0 ? LongObject::make(range->advance()) : nullptr;
}

Ref<> next_by_slot(Object* iterator) {
    if (iterator->kind == Kind::RangeIterator) return next_of_range(static_cast<RangeIterator*>(iterator));
    if (Object* part =
            iterator->kind == Kind::DictIterator ? static_cast<DictIterator*>(iterator)->advance_plainly() : nullptr)
        return part;
    const auto advance = iterator->type()->slots.next;
    if (advance == nullptr) return raise(TypeError, "'{}' object is not an iterator", display_name(iterator->type()));
    if (!check_stack()) return failure;  // Iterators such as map() may be wrapped round each other without end.
    Ref<> item = advance(iterator);
    if (!item && exception_pending()) catch_exception(StopIteration);
    return item;
}

Ref<List> to_list(Object* iterable) {
    Ref<List> list = List::make();
    return list->extend(iterable) ? list : nullptr;
}

Ref<Tuple> to_tuple(Object* iterable) {
    if (iterable->kind == Kind::Tuple) return static_cast<Tuple*>(iterable);
    if (iterable->kind == Kind::List) return Tuple::make(static_cast<List*>(iterable)->items());
    const Ref<List> list = to_list(iterable);
    return list ? Tuple::make(list->items()) : nullptr;
}

}  // namespace longhand::objects
