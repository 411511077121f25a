// enumerate, filter, map and zip.
#include "objects/sequences/iterators.hpp"
#include "objects/sequences/cursors.hpp"
#include "runtime/modules/builtins/parts.hpp"
#include "runtime/modules/data/iterator_spec.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

Ref<Tuple> iterate_each(Objects iterables) {
    Ref<Tuple> iterators = Tuple::allocate(iterables.size());
    for (std::size_t index = 0; index < iterables.size(); ++index) {
        if (!(iterators->item(index) = iterate(iterables[index]))) return failure;
    }
    return iterators;
}

struct Enumerate : EnumerateFields {
    static const TypeSpec spec;

    Enumerate(Ref<> iterator, Ref<LongObject> start) {
        source = std::move(iterator);
        count = start->word;
        if (!start->fits_word()) large_count = std::move(start);
    }
    void visit(Visitor& visitor) { visitor(source); }

    static Ref<> create(Type* type, Object* iterable, Optional<Object*> start) {
        Ref<> first = start ? to_index(*start) : Ref(LongObject::cached(0));
        if (first && !is_exactly<LongObject>(first))
            first = long_binary(Operator::Add, as<LongObject>(first), LongObject::cached(0));
        const Ref<> iterator = first ? iterate(iterable) : nullptr;
        return iterator ? make_instance<Enumerate>(type, 0, iterator, as<LongObject>(first)) : nullptr;
    }

    static Pairing next_pair(Enumerate* self, Ref<>& index, Ref<>& item) {
        if (!(item = next_inline(self->source))) return Pairing::Ended;
        if (self->count == INT64_MAX && !self->large_count) self->large_count = LongObject::make(INT64_MAX);
        if (!self->large_count) return index = LongObject::make(self->count++), Pairing::Given;
        index = std::exchange(self->large_count, static_ref_cast<LongObject>(long_binary(
                                                     Operator::Add, self->large_count, LongObject::cached(1))));
        return Pairing::Given;
    }

    Ref<> advance() {
        Ref<Tuple> pair = Tuple::allocate(2);
        return next_pair(this, pair->item(0), pair->item(1)) == Pairing::Given ? std::move(pair) : nullptr;
    }

    static Ref<Tuple> reduce(Enumerate* self) {
        return tuple_of(self->type(),
                        tuple_of(self->source, self->large_count ? self->large_count : LongObject::make(self->count)));
    }
};

struct Filter : Object {
    static const TypeSpec spec;

    Filter(Ref<> test, Ref<> iterator) : predicate(std::move(test)), source(std::move(iterator)) {}
    void visit(Visitor& visitor) { visit_all(visitor, predicate, source); }

    static Ref<> create(Type* type, Object* predicate, Object* iterable) {
        const Ref<> iterator = iterate(iterable);
        return iterator ? make_instance<Filter>(type, 0, predicate, iterator) : nullptr;
    }

    Ref<> advance() {
        while (Ref<> item = next_inline(source)) {
            if (is_none(predicate) && kinds::ints_and_bools.has(item->kind)) {
                if (static_cast<LongObject*>(item.get())->is_zero()) continue;
                return item;
            }
            const Ref<> verdict = is_none(predicate) ? item : call(predicate, {item});
            const Maybe<bool> keeps = verdict ? is_true(verdict) : failure;
            if (keeps.failed()) return failure;
            if (*keeps) return item;
        }
        return nullptr;
    }

    static Ref<Tuple> reduce(Filter* self) { return tuple_of(self->type(), tuple_of(self->predicate, self->source)); }

    Ref<> predicate, source;
};

// The next item of each. If one has none, the result is null and `ended` is that one's position.
Ref<Tuple> next_of_each(Tuple* iterators, std::size_t& ended) {
    Ref<Tuple> items = Tuple::allocate(iterators->size);
    for (ended = 0; ended < iterators->size; ++ended) {
        if (!(items->item(ended) = next_inline(iterators->at(ended)))) return nullptr;
    }
    return items;
}

struct Map : Object {
    static const TypeSpec spec;

    Map(Ref<> callable, Ref<Tuple> iterators) : function(std::move(callable)), sources(std::move(iterators)) {}
    void visit(Visitor& visitor) { visit_all(visitor, function, sources); }

    static Ref<> create(Type* type, Objects arguments) {
        if (arguments.size() < 2) return raise(TypeError, "map() must have at least two arguments.");
        const Ref<Tuple> iterators = iterate_each(arguments.subspan(1));
        return iterators ? make_instance<Map>(type, 0, arguments[0], iterators) : nullptr;
    }

    Ref<> advance() {
        if (sources->size == 1) {
            const Ref<> item = next_inline(sources->at(0));
            return item ? call(function, {item}) : nullptr;
        }
        std::size_t ended = 0;
        const Ref<Tuple> items = next_of_each(sources, ended);
        return items ? call_unpacked(function, items->items(), nullptr) : nullptr;
    }

    static Ref<Tuple> reduce(Map* self) {
        return tuple_of(self->type(),
                        binary_operation(Operator::Add, Tuple::of({self->function}).get(), self->sources));
    }

    Ref<> function;
    Ref<Tuple> sources;
};

struct Zip : ZipFields {
    static const TypeSpec spec;

    Zip(Ref<Tuple> iterators, bool checks) : ZipFields{{}, std::move(iterators), checks} {}
    void visit(Visitor& visitor) { visitor(sources); }

    static Ref<> create(Type* type, Optional<bool> strict, Objects iterables) {
        const Ref<Tuple> iterators = iterate_each(iterables);
        return iterators ? make_instance<Zip>(type, 0, iterators, strict.value_or(false)) : nullptr;
    }

    static Failure mismatch(std::size_t position, const char* how) {
        if (position == 1) return raise(ValueError, "zip() argument 2 is {} than argument 1", how);
        return raise(ValueError, "zip() argument {} is {} than arguments 1-{}", position + 1, how, position);
    }

    Ref<> advance() {
        std::size_t ended = 0;
        Ref<Tuple> items = sources->size != 0 ? next_of_each(sources, ended) : nullptr;
        if (items || !strict || exception_pending()) return items;
        if (ended != 0) return mismatch(ended, "shorter");
        for (std::size_t index = 1; index < sources->size && !exception_pending(); ++index) {
            if (next(sources->at(index))) return mismatch(index, "longer");
        }
        return nullptr;
    }

    static Pairing next_pair(Zip* self, Ref<>& first, Ref<>& second) {
        if (self->sources->size != 2 || self->strict) return Pairing::Unsuitable;
        const bool has_both =
            (first = next_inline(self->sources->at(0))) && (second = next_inline(self->sources->at(1)));
        return has_both ? Pairing::Given : Pairing::Ended;
    }

    static Ref<Tuple> reduce(Zip* self) { return tuple_of(self->type(), self->sources, self->strict); }
    static void set_state(Zip* self, bool strict) { self->strict = strict; }
};

template <class Iterator>
constexpr Native reduce_row[] = {method<Iterator::reduce>("__reduce__")};
constexpr Native zip_methods[] = {reduce_row<Zip>[0], method<Zip::set_state>("__setstate__")};

constinit const TypeSpec Enumerate::spec =
    iterator_spec<Enumerate>("enumerate", constructor<Enumerate::create, "enumerate", "iterable start">,
                             reduce_row<Enumerate>, subscriptable_class);
constinit const TypeSpec Filter::spec =
    iterator_spec<Filter>("filter", constructor<Filter::create, "filter">, reduce_row<Filter>);
constinit const TypeSpec Map::spec = iterator_spec<Map>("map", constructor<Map::create, "map">, reduce_row<Map>);
constinit const TypeSpec Zip::spec =
    iterator_spec<Zip>("zip", constructor<Zip::create, "zip", "* strict">, zip_methods);

}  // namespace

std::span<const TypeSpec* const> iterator_types() {
    static constexpr const TypeSpec* types[] = {&Enumerate::spec, &Filter::spec, &Map::spec, &Zip::spec};
    return types;
}

}  // namespace longhand::modules
