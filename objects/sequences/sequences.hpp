// What lists and tuples do alike. Every loop reads the size anew, since Python code may change a list under it.
#pragma once

#include "objects/core/keys.hpp"
#include "objects/core/native.hpp"
#include "objects/slice/slice.hpp"

namespace longhand::objects::sequences {

template <class Sequence>
Maybe<std::int64_t> size_of(Sequence* self) {
    return static_cast<std::int64_t>(self->size);
}

// The first position in [start, stop) whose item equals the value, or -1.
template <class Sequence>
Maybe<std::int64_t> find(Sequence* self, Object* value, std::size_t start = 0, std::size_t stop = SIZE_MAX) {
    for (std::size_t index = start; index < stop && index < self->size; ++index) {
        const Maybe<bool> equal = equal_items(self->at(index), value);
        if (equal.failed()) return failure;
        if (*equal) return static_cast<std::int64_t>(index);
    }
    return -1;
}

template <class Sequence>
Maybe<bool> holds(Sequence* self, Object* value) {
    const Maybe<std::int64_t> position = find(self, value);
    return position.failed() ? Maybe<bool>(failure) : *position >= 0;
}

template <class Sequence>
Maybe<std::int64_t> count(Sequence* self, Object* value) {
    std::int64_t total = 0;
    for (std::size_t index = 0; index < self->size; ++index) {
        const Maybe<bool> equal = equal_items(self->at(index), value);
        if (equal.failed()) return failure;
        total += *equal ? 1 : 0;
    }
    return total;
}

template <class Sequence>
Maybe<std::int64_t> index(Sequence* self, Object* value, Optional<Object*> start, Optional<Object*> stop) {
    std::int64_t ends[] = {0, INT64_MAX};
    for (const int which : {0, 1}) {
        const Optional<Object*>& given = which == 0 ? start : stop;
        if (!given) continue;
        if (!has_index(*given)) return raise(TypeError, "slice indices must be integers or have an __index__ method");
        const Maybe<std::int64_t> end = to_clamped_word(*given);
        if (end.failed()) return failure;
        ends[which] = *end >= 0 ? *end : std::max<std::int64_t>(*end + self->size, 0);
    }
    const Maybe<std::int64_t> position = find(self, value, ends[0], ends[1]);
    if (position.failed() || *position >= 0) return position;
    return raise(ValueError, is<Tuple>(self) ? "tuple.index(x): x not in tuple" : "{} is not in list", Repr{value});
}

template <class Sequence>
Ref<> compare_items(Sequence* self, Object* operand, Compare comparison) {
    auto* other = as<Sequence>(operand);
    if (other == nullptr) return not_implemented();
    if (is_equality(comparison) && self->size != other->size) return boolean(comparison == Compare::NotEqual);
    for (std::size_t index = 0; index < self->size && index < other->size; ++index) {
        if (self->at(index) == other->at(index)) [[likely]]
            continue;
        const Maybe<bool> equal = equal_items(self->at(index), other->at(index));
        if (equal.failed()) return failure;
        if (*equal || index >= self->size || index >= other->size) continue;
        if (is_equality(comparison)) return boolean(comparison == Compare::NotEqual);
        Object *ours = self->at(index), *theirs = other->at(index);
        if (ours->kind == theirs->kind && (ours->kind == Kind::Int || ours->kind == Kind::Str))
            return boolean(*compare_truth(ours, theirs, comparison));
        return compare(Ref(ours).get(), Ref(theirs).get(), comparison);
    }
    return boolean(satisfies(comparison, self->size, other->size));
}

template <class Sequence>
Ref<Str> represent(Sequence* self) {
    const bool is_tuple = is<Tuple>(self);
    const ReprGuard guard(self);
    if (guard.nested()) return Str::make(is_tuple ? "(...)" : "[...]");
    Text text = is_tuple ? "(" : "[";
    for (std::size_t index = 0; index < self->size; ++index) {
        context().tick();
        if (!Piece(Repr{self->at(index)}).append_to(text += index != 0 ? ", " : "")) return failure;
    }
    return Str::make(text += !is_tuple ? "]" : self->size == 1 ? ",)" : ")");
}

// A subscript that is not a slice, as a position that is in range.
template <class Sequence>
Maybe<std::int64_t> position_of(Sequence* self, Object* key, const char* action = "") {
    if (std::int64_t index = key->kind == Kind::Int ? static_cast<LongObject*>(key)->word : INT64_MAX;
        resolve_index(index, self->size))
        return index;
    if (!has_index(key))
        return raise(TypeError, "{} indices must be integers or slices, not {}", Sequence::spec.name, type_name(key));
    Maybe<std::int64_t> position = to_word(key, IndexError);
    if (position.failed() || resolve_index(*position, self->size)) return position;
    return raise(IndexError, "{} {}index out of range", Sequence::spec.name, action);
}

// The size of `size` items repeated, which must be possible to allocate.
inline std::size_t repeated_size(std::size_t size, std::int64_t times) {
    std::size_t total = 0;
    if (__builtin_mul_overflow(size, std::max<std::int64_t>(times, 0), &total) || total > Heap::largest_limit)
        throw std::bad_alloc();
    return total;
}

}  // namespace longhand::objects::sequences
