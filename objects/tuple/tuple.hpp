// `tuple`.
#pragma once

#include <initializer_list>

#include "objects/core/make.hpp"

namespace longhand::objects {

struct Tuple : Object {
    static constexpr Kind own_kind = Kind::Tuple;
    static const TypeSpec spec;

    explicit Tuple(std::size_t count) : size(count) {
        for (std::size_t index = 0; index < count; ++index) new (&item(index)) Ref<>();
    }
    ~Tuple() {
        for (Ref<>& value : std::span(&item(0), size)) value.~Ref();
    }
    void visit(Visitor& visitor) {
        visitor.each_item(size, [&](std::size_t index) { visitor(item(index)); });
    }

    // A tuple whose items the caller sets before any Python code sees it.
    static Ref<Tuple> allocate(std::size_t count) {
        return count == 0 ? context().empty_tuple : make_sized<Tuple>(count * sizeof(Ref<>), count);
    }
    static Ref<Tuple> make(Objects items);
    static Ref<Tuple> of(std::initializer_list<Object*> items) { return make({items.begin(), items.size()}); }

    Ref<>& item(std::size_t index) { return reinterpret_cast<Ref<>*>(this + 1)[index]; }
    Object* at(std::size_t index) const { return items()[index]; }
    Objects items() const { return {reinterpret_cast<Object* const*>(this + 1), size}; }

    std::size_t size;
};

Maybe<Hash> tuple_hash(Tuple* tuple);

}  // namespace longhand::objects
