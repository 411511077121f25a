// `itertools`: the iterators that generate, filter or join streams.
#include "runtime/modules/data/itertools.hpp"

#include "objects/list/list.hpp"
#include "runtime/modules/data/iterator_spec.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

// An iterator that reads one other, perhaps with the help of a function.
struct Reader : Object {
    void visit(Visitor& visitor) { visit_all(visitor, source, function, held); }

    // Holds the source while it runs, since it may call back into this iterator and end it.
    Ref<> read() { return source ? next(Ref<>(source).get()) : nullptr; }
    Ref<> read_or_end() {
        Ref<> item = read();
        if (!item) source = nullptr;
        return item;
    }

    Ref<> source, function, held;
};

template <class T>
Ref<T> make_reader(Type* type, Object* iterable, Object* function = nullptr) {
    Ref<> source = iterate(iterable);
    if (!source) return failure;
    Ref<T> self = make_instance<T>(type, 0);
    self->source = std::move(source);
    self->function = function;
    return self;
}

template <class T>
Ref<T> with_function(Type* type, Object* function, Object* iterable) {
    return make_reader<T>(type, iterable, function);
}

template <class T>
Ref<T> with_iterable(Type* type, Object* iterable) {
    return make_reader<T>(type, iterable);
}

Maybe<bool> passes(Object* predicate, Object* item) {
    const Ref<> verdict = call(predicate, {item});
    return verdict ? is_true(verdict) : failure;
}

struct Count : Object {
    void visit(Visitor& visitor) { visit_all(visitor, current, step); }

    static Ref<> create(Type* type, Optional<Object*> start, Optional<Object*> step) {
        Ref<Count> self = make_instance<Count>(type, 0);
        self->current = start.value_or(LongObject::cached(0));
        self->step = step.value_or(LongObject::cached(1));
        for (Object* number : {self->current.get(), self->step.get()}) {
            if (!has_index(number) && find_special(number, Name::float_) == nullptr &&
                find_special(number, Name::complex_) == nullptr && find_special(number, Name::int_) == nullptr) {
                return raise(TypeError, "a number is required");
            }
        }
        return self;
    }

    Ref<> advance() {
        std::int64_t sum = 0;
        Ref<> following;
        if (current->kind == Kind::Int && step->kind == Kind::Int &&
            !__builtin_add_overflow(as<LongObject>(current)->word, as<LongObject>(step)->word, &sum)) {
            following = LongObject::make(sum);
        } else {
            following = binary_operation(Operator::Add, Ref<>(current).get(), step);
        }
        return following ? std::exchange(current, std::move(following)) : nullptr;
    }

    static Ref<Str> represent(Count* self) {
        const bool by_one = self->step->layout == Kind::Int && as<LongObject>(self->step)->word == 1;
        return format_text(by_one ? "{}({})" : "{}({}, {})", type_name(self), Repr{self->current}, Repr{self->step});
    }

    Ref<> current, step;
};

struct Repeat : Object {
    void visit(Visitor& visitor) { visitor(value); }

    static Ref<> create(Type* type, Object* value, Optional<std::int64_t> times) {
        Ref<Repeat> self = make_instance<Repeat>(type, 0);
        self->value = value;
        if (times) self->left = std::max<std::int64_t>(*times, 0);
        return self;
    }

    Ref<> advance() {
        if (left == 0) return nullptr;
        if (left > 0) --left;
        return value;
    }

    static Ref<Str> represent(Repeat* self) {
        return format_text(self->left < 0 ? "{}({})" : "{}({}, {})", type_name(self), Repr{self->value}, self->left);
    }

    static Maybe<std::int64_t> length_hint(Repeat* self) {
        if (self->left < 0) return raise(TypeError, "len() of unsized object");
        return self->left;
    }

    Ref<> value;
    std::int64_t left = -1;  // Negative for ever.
};

struct Cycle : Reader {
    Ref<> advance() {
        if (!held) held = List::make();
        Ref<> item = read();
        List* seen = as<List>(held);
        if (item && !has_seen_all) seen->append(item);
        if (item || exception_pending()) return item;
        source = nullptr;
        if (position >= seen->size) position = 0;
        return seen->size != 0 ? seen->at(position++) : nullptr;
    }

    std::size_t position = 0;
    bool has_seen_all = false;  // A copy's source may give what is already held.
};

struct Accumulate : Reader {
    static Ref<> create(Type* type, Object* iterable, NoneOr<Object*> function, NoneOr<Object*> initial) {
        Ref<Accumulate> self = make_reader<Accumulate>(type, iterable, function.value_or(nullptr));
        if (self && initial) self->held = *initial, self->initial_due = true;
        return self;
    }

    Ref<> advance() {
        if (std::exchange(initial_due, false)) return held;
        Ref<> item = read();
        if (const Ref<> total = item ? held : nullptr) {
            item = function ? call(function, {total, item}) : binary_operation(Operator::Add, total, item);
        }
        if (item) held = item;
        return item;
    }

    bool initial_due = false;
};

struct Batched : Reader {
    static Ref<> create(Type* type, Object* iterable, std::int64_t size, Optional<bool> strict) {
        if (size < 1) return raise(ValueError, "n must be at least one");
        Ref<Batched> self = make_reader<Batched>(type, iterable);
        if (self) self->size = size, self->strict = strict.value_or(false);
        return self;
    }

    Ref<> advance() {
        const Ref<List> batch = List::make();
        while (batch->size < size) {
            Ref<> item = read_or_end();
            if (!item) break;
            batch->append(std::move(item));
        }
        if (exception_pending() || batch->size == 0) return nullptr;
        if (strict && batch->size < size) return raise(ValueError, "batched(): incomplete batch");
        return Tuple::make(batch->items());
    }

    std::size_t size = 1;
    bool strict = false;
};

// `held` is the iterator that is being drained.
struct Chain : Reader {
    static Ref<> create(Type* type, Objects iterables) {
        return make_reader<Chain>(type, Tuple::make(iterables).get());
    }

    Ref<> advance() {
        while (source) {
            if (!held) {
                const Ref<> iterable = read();
                held = iterable ? iterate(iterable) : nullptr;
                if (!held) break;
            }
            if (Ref<> item = next(Ref<>(held).get()); item || exception_pending()) return item;
            held = nullptr;
        }
        return source = nullptr;
    }
};

// `held` gives the selectors.
struct Compress : Reader {
    static Ref<> create(Type* type, Object* data, Object* selectors) {
        Ref<Compress> self = make_reader<Compress>(type, data);
        return self && (self->held = iterate(selectors)) ? self : nullptr;
    }

    Ref<> advance() {
        while (Ref<> item = read()) {
            const Ref<> selector = next(held);
            const Maybe<bool> chosen = selector ? is_true(selector) : failure;
            if (chosen.failed()) break;
            if (*chosen) return item;
        }
        return nullptr;
    }
};

struct DropWhile : Reader {
    Ref<> advance() {
        while (Ref<> item = read()) {
            const Maybe<bool> dropped = dropping ? passes(function, item) : false;
            if (dropped.failed()) break;
            if (!*dropped) return dropping = false, item;
        }
        return nullptr;
    }

    bool dropping = true;
};

struct TakeWhile : Reader {
    Ref<> advance() {
        Ref<> item = read();
        const Maybe<bool> taken = item ? passes(function, item) : failure;
        if (taken.failed()) return nullptr;
        return *taken ? item : source = nullptr;
    }
};

struct FilterFalse : Reader {
    Ref<> advance() {
        while (Ref<> item = read()) {
            const Maybe<bool> dropped = is_none(function) ? is_true(item) : passes(function, item);
            if (dropped.failed()) break;
            if (!*dropped) return item;
        }
        return nullptr;
    }
};

struct StarMap : Reader {
    Ref<> advance() {
        const Ref<> item = read();
        const Ref<Tuple> arguments = item ? to_tuple(item) : nullptr;
        return arguments ? call(function, Arguments{arguments->items().data(), arguments->size}) : nullptr;
    }
};

struct Pairwise : Reader {
    Ref<> advance() {
        const Ref<> first = held ? held : read_or_end();
        held = first ? read_or_end() : nullptr;
        return held ? Tuple::of({first, held}) : nullptr;
    }
};

struct IteratorSlice : Reader {
    // Negative for anything but None or a word that is not negative.
    static std::int64_t bound(Object* given, std::int64_t if_none) {
        if (is_none(given)) return if_none;
        const Maybe<std::int64_t> value = to_word(given);
        return value.failed() ? (static_cast<void>(catch_exception(Exception)), -1) : *value;
    }

    static Ref<> create(Type* type, Object* iterable, Object* first, Optional<Object*> second,
                        Optional<Object*> third) {
        const std::int64_t stop = bound(second.value_or(first), INT64_MAX);
        const std::int64_t start = second ? bound(first, 0) : 0;
        const std::int64_t step = bound(third.value_or(none()), 1);
        if (exception_pending()) return failure;
        if (stop < 0 || start < 0) {
            return raise(ValueError, "{} for islice() must be None or an integer: 0 <= x <= sys.maxsize.",
                         stop < 0 ? "Stop argument" : "Indices");
        }
        if (step < 1) return raise(ValueError, "Step for islice() must be a positive integer or None.");
        Ref<IteratorSlice> self = make_reader<IteratorSlice>(type, iterable);
        if (self) self->wanted = start, self->stop = stop, self->step = step;
        return self;
    }

    Ref<> advance() {
        for (; position < wanted; ++position) {
            if (!read_or_end()) return nullptr;
        }
        if (position >= stop) return source = nullptr;
        ++position;
        wanted = std::min(wanted + step, stop);
        return read_or_end();
    }

    std::uint64_t position = 0, wanted = 0, stop = 0, step = 1;
};

struct ZipLongest : Object {
    void visit(Visitor& visitor) { visit_all(visitor, sources, filler); }

    static Ref<> create(Type* type, Optional<Object*> filler, Objects iterables) {
        Ref<ZipLongest> self = make_instance<ZipLongest>(type, 0);
        self->filler = filler.value_or(none());
        self->sources = List::make();
        for (Object* iterable : iterables) {
            Ref<> source = iterate(iterable);
            if (!source) return failure;
            self->sources->append(std::move(source));
        }
        self->active = iterables.size();
        return self;
    }

    Ref<> advance() {
        if (active <= 0) return nullptr;
        Ref<Tuple> result = Tuple::allocate(sources->size);
        for (std::size_t index = 0; index < result->size; ++index) {
            const Ref<> source = sources->at(index);
            Ref<> item = is_none(source) ? filler : next(source);
            if (!item) {
                if (exception_pending() || --active <= 0) return active = 0, nullptr;
                sources->item(index) = none();
            }
            result->item(index) = item ? std::move(item) : filler;
        }
        return result;
    }

    Ref<List> sources;  // None for each that has ended.
    Ref<> filler;
    std::int64_t active = 0;
};

// Copying and pickling, in CPython's forms. Python 3.14 drops them, so only the iterators with a simple state have
// them.
Status warn_of_pickling() {
    return warn(DeprecationWarning,
                "Pickle, copy, and deepcopy support will be removed from itertools in Python 3.14.");
}

Ref<> recipe(Object* self, const Ref<>& arguments, const Ref<>& state = nullptr) {
    if (!warn_of_pickling()) return failure;
    return state ? tuple_of(self->type(), arguments, state) : tuple_of(self->type(), arguments);
}

Ref<> or_nothing(const Ref<>& source) { return source ? source : iterate(context().empty_tuple); }
Ref<> reduce_count(Count* self) { return recipe(self, tuple_of(self->current, self->step)); }
Ref<> reduce_repeat(Repeat* self) {
    return recipe(self, self->left < 0 ? tuple_of(self->value) : tuple_of(self->value, self->left));
}
Ref<> reduce_compress(Compress* self) { return recipe(self, tuple_of(self->source, self->held)); }
Ref<> reduce_filter(Reader* self) { return recipe(self, tuple_of(self->function, or_nothing(self->source))); }
Ref<> reduce_dropping(DropWhile* self) {
    return recipe(self, tuple_of(self->function, self->source), to_object(!self->dropping));
}

Ref<> reduce_chain(Chain* self) {
    return recipe(self, context().empty_tuple,
                  !self->source ? nullptr
                  : self->held  ? tuple_of(self->source, self->held)
                                : tuple_of(self->source));
}

Ref<> reduce_cycle(Cycle* self) {
    const Ref<List> seen = self->held ? static_ref_cast<List>(self->held) : List::make();
    if (self->source)
        return recipe(self, tuple_of(self->source), tuple_of(List::make(seen->items()), self->has_seen_all));
    const Ref<ListIterator> rest = make<ListIterator>(seen);
    rest->position = self->position;
    return recipe(self, tuple_of(rest), tuple_of(seen, true));
}

Ref<> reduce_slice(IteratorSlice* self) {
    const Ref<> stop = self->stop == INT64_MAX ? Ref<>(none()) : to_object(self->stop);
    return recipe(self, tuple_of(or_nothing(self->source), self->wanted, stop, self->step), to_object(self->position));
}

Ref<> reduce_zip(ZipLongest* self) {
    const Ref<Tuple> sources = Tuple::make(self->sources->items());
    for (std::size_t index = 0; index < sources->size; ++index) {
        if (is_none(sources->at(index))) sources->item(index) = context().empty_tuple;
    }
    return recipe(self, sources, self->filler);
}

Status restore_chain(Chain* self, Tuple* state) {
    const auto is_iterator = [](Object* item) { return item->type()->slots.next != nullptr; };
    if (state->size < 1 || state->size > 2 || !std::ranges::all_of(state->items(), is_iterator))
        return raise(TypeError, "Arguments must be iterators.");
    self->source = state->at(0);
    self->held = state->size == 2 ? state->at(1) : nullptr;
    return warn_of_pickling();
}

Status restore_cycle(Cycle* self, Tuple* state) {
    if (state->size != 2 || !is<List>(state->at(0)) || !is<LongObject>(state->at(1)))
        return raise(TypeError, "state is not a list and a flag");
    self->held = state->at(0);
    self->has_seen_all = !as<LongObject>(state->at(1))->is_zero();
    return warn_of_pickling();
}

Status restore_dropping(DropWhile* self, bool has_started) { return self->dropping = !has_started, warn_of_pickling(); }
Status restore_slice(IteratorSlice* self, std::int64_t position) {
    return self->position = position, warn_of_pickling();
}
Status restore_zip(ZipLongest* self, Object* filler) { return self->filler = filler, warn_of_pickling(); }
Status restore_taking(TakeWhile* self, bool has_stopped) {
    if (has_stopped) self->source = nullptr;
    return warn_of_pickling();
}

template <auto reduce>
constexpr Native reduced[] = {method<reduce>("__reduce__")};
template <auto reduce, auto restore>
constexpr Native restored[] = {method<reduce>("__reduce__"), method<restore>("__setstate__")};
constexpr Native repeat_methods[] = {method<Repeat::length_hint>("__length_hint__"),
                                     method<reduce_repeat>("__reduce__")};
constexpr Native chain_methods[] = {class_method<with_iterable<Chain>>("from_iterable"),
                                    method<reduce_chain>("__reduce__"), method<restore_chain>("__setstate__")};

constexpr TypeSpec types[] = {
    iterator_spec<Count>("itertools.count", constructor<Count::create, "count", "start step">, reduced<reduce_count>),
    iterator_spec<Repeat>("itertools.repeat", constructor<Repeat::create, "repeat", "object times">, repeat_methods),
    iterator_spec<Cycle>("itertools.cycle", constructor<with_iterable<Cycle>, "cycle">,
                         restored<reduce_cycle, restore_cycle>),
    iterator_spec<Accumulate>("itertools.accumulate",
                              constructor<Accumulate::create, "accumulate", "iterable func * initial">),
    iterator_spec<Batched>("itertools.batched", constructor<Batched::create, "batched", "iterable n * strict">),
    iterator_spec<Chain>("itertools.chain", constructor<Chain::create, "chain">, chain_methods, subscriptable_class),
    iterator_spec<Compress>("itertools.compress", constructor<Compress::create, "compress", "data selectors">,
                            reduced<reduce_compress>),
    iterator_spec<DropWhile>("itertools.dropwhile", constructor<with_function<DropWhile>, "dropwhile">,
                             restored<reduce_dropping, restore_dropping>),
    iterator_spec<TakeWhile>("itertools.takewhile", constructor<with_function<TakeWhile>, "takewhile">,
                             restored<reduce_filter, restore_taking>),
    iterator_spec<FilterFalse>("itertools.filterfalse", constructor<with_function<FilterFalse>, "filterfalse">,
                               reduced<reduce_filter>),
    iterator_spec<StarMap>("itertools.starmap", constructor<with_function<StarMap>, "starmap">, reduced<reduce_filter>),
    iterator_spec<Pairwise>("itertools.pairwise", constructor<with_iterable<Pairwise>, "pairwise">),
    iterator_spec<IteratorSlice>("itertools.islice", constructor<IteratorSlice::create, "islice">,
                                 restored<reduce_slice, restore_slice>),
    iterator_spec<ZipLongest>("itertools.zip_longest", constructor<ZipLongest::create, "zip_longest", "* fillvalue">,
                              restored<reduce_zip, restore_zip>),
};

Status populate(Module* module) {
    for (const TypeSpec& type : types) module->add_type(type);
    add_combinatoric_iterators(module);
    add_shared_iterators(module);
    return success;
}

}  // namespace

extern constinit const ModuleSpec itertools_module = {"itertools", {}, populate};

}  // namespace longhand::modules
