// Iterators over sequences. Each lets go of its sequence at the end, and then stays ended.
#pragma once

#include "objects/list/list.hpp"
#include "objects/tuple/tuple.hpp"

namespace longhand::objects {

template <class Sequence, Kind iterator_kind>
struct SequenceIterator : Object {
    static constexpr Kind own_kind = iterator_kind;
    static const TypeSpec spec;

    explicit SequenceIterator(Ref<Sequence> items) : sequence(std::move(items)) {}
    void visit(Visitor& visitor) { visitor(sequence); }

    // Borrowed, or null at the end.
    Object* advance() {
        if (sequence && position < sequence->size) [[likely]]
            return sequence->at(position++);
        sequence = nullptr;
        return nullptr;
    }

    Ref<Sequence> sequence;
    std::size_t position = 0;
};

using ListIterator = SequenceIterator<List, Kind::ListIterator>;
using TupleIterator = SequenceIterator<Tuple, Kind::TupleIterator>;
template <>
const TypeSpec ListIterator::spec;
template <>
const TypeSpec TupleIterator::spec;

// Counts up or down through any object with __getitem__.
struct IndexIterator : Object {
    IndexIterator(Ref<> items, std::int64_t first, std::int64_t stride)
        : sequence(std::move(items)), position(first), step(stride) {}
    void visit(Visitor& visitor) { visitor(sequence); }

    Ref<> sequence;
    std::int64_t position, step;
};

// For an object with __getitem__ but no __iter__.
Ref<> iterate_by_index(Object* sequence);
Ref<> iterate_backwards(List* list);
// iter(function, sentinel)
Ref<> iterate_calls(Object* function, Object* sentinel);
// A __reduce__ result that copies an iterator as one over the items that it has left.
Ref<Tuple> reduce_to_items(Ref<> items);
// Or as one that is at an index of the sequence, which its __setstate__ is given. A null sequence is used up.
Ref<Tuple> reduce_to_place(const Ref<>& sequence, std::int64_t index, const char* maker = "iter");

extern const TypeSpec reversed_spec, backwards_spec;  // The second is for lists.

}  // namespace longhand::objects
