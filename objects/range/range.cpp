#include "objects/range/range.hpp"

#include "objects/core/native.hpp"
#include "objects/sequences/iterators.hpp"
#include "objects/slice/slice.hpp"

namespace longhand::objects {

namespace {

// Arithmetic on ints of any size, which cannot fail here as no divisor is zero.
struct Number {
    Number(Ref<LongObject> held) : value(std::move(held)) {}
    Number(std::int64_t word) : value(LongObject::make(word)) {}
    Ref<LongObject> value;
};

template <Operator operation>
Number apply(const Number& left, const Number& right) {
    return static_ref_cast<LongObject>(long_binary(operation, left.value, right.value));
}
Number operator+(const Number& left, const Number& right) { return apply<Operator::Add>(left, right); }
Number operator-(const Number& left, const Number& right) { return apply<Operator::Subtract>(left, right); }
Number operator*(const Number& left, const Number& right) { return apply<Operator::Multiply>(left, right); }
Number operator/(const Number& left, const Number& right) { return apply<Operator::FloorDivide>(left, right); }
bool operator<(const Number& left, const Number& right) { return long_compare(left.value, right.value) < 0; }
bool operator==(const Number& left, const Number& right) { return long_compare(left.value, right.value) == 0; }

bool fits_words(const Range* self) {
    return self->start->fits_word() && self->stop->fits_word() && self->step->fits_word();
}

Number size_of(Range* self) {
    if (fits_words(self))
        return LongObject::from_unsigned(
            RangeIterator(self->start->word, self->stop->word, self->step->word).remaining);
    const Number size = 0 - (Number(self->start) - self->stop) / self->step;
    return size < 0 ? 0 : size;
}

Number item_at(Range* self, const Number& index) { return index * self->step + self->start; }

Ref<LongObject> exact_index(Object* object) {
    Ref<LongObject> number = to_index(object);
    return !number || is_exactly<LongObject>(number) ? number : (Number(number) + 0).value;
}

Ref<> new_range(Type*, const Arguments& arguments) {
    if (arguments.keyword_names != nullptr) return raise(TypeError, "range() takes no keyword arguments");
    if (arguments.count == 0) return raise(TypeError, "range expected at least 1 argument, got 0");
    if (arguments.count > 3) return raise(TypeError, "range expected at most 3 arguments, got {}", arguments.count);
    Ref<LongObject> parts[] = {LongObject::cached(0), nullptr, LongObject::cached(1)};
    for (std::size_t index = 0; index < arguments.count; ++index) {
        Ref<LongObject>& part = parts[arguments.count == 1 ? 1 : index];
        part = arguments[index]->kind == Kind::Int ? Ref(static_cast<LongObject*>(arguments[index]))
                                                   : exact_index(arguments[index]);
        if (!part) return failure;
    }
    if (parts[2]->is_zero()) return raise(ValueError, "range() arg 3 must not be zero");
    return make<Range>(std::move(parts[0]), std::move(parts[1]), std::move(parts[2]));
}

Ref<Str> range_repr(Range* self) {
    return format_text(Number(self->step) == 1 ? "range({}, {})" : "range({}, {}, {})", Repr{self->start},
                       Repr{self->stop}, Repr{self->step});
}

// Ranges are equal if they give the same numbers.
Ref<Tuple> identity(Range* self) {
    const Number size = size_of(self);
    return Tuple::of({size.value, size < 1 ? none() : self->start.get(), size < 2 ? none() : self->step.get()});
}

Maybe<Hash> range_hash(Range* self) { return tuple_hash(identity(self).get()); }

Ref<> range_compare(Range* self, Object* other, Compare comparison) {
    if (!is<Range>(other) || !is_equality(comparison)) return not_implemented();
    return compare(identity(self).get(), identity(static_cast<Range*>(other)).get(), comparison);
}

Maybe<bool> range_truth(Range* self) { return 0 < size_of(self); }

Maybe<std::int64_t> range_length(Range* self) {
    const Number size = size_of(self);
    return size.value->fits_word() ? Maybe(size.value->word)
                                   : raise(OverflowError, "Python int too large to convert to C ssize_t");
}

Ref<> range_get_item(Range* self, Object* key) {
    const Number size = size_of(self);
    if (is<Slice>(key)) {
        const Ref<> indices = call_method(key, "indices", {size.value});
        if (!indices) return failure;
        const auto part = [&](int index) { return Number(as<LongObject>(as<Tuple>(indices)->at(index))); };
        return make<Range>(item_at(self, part(0)).value, item_at(self, part(1)).value, (part(2) * self->step).value);
    }
    if (!has_index(key)) return raise(TypeError, "range indices must be integers or slices, not {}", type_name(key));
    Number index = to_index(key);
    if (!index.value) return failure;
    if (index < 0) index = index + size;
    if (index < 0 || !(index < size)) return raise(IndexError, "range object index out of range");
    return item_at(self, index).value;
}

// Where a value stands: an int, None if it is absent, or a failure.
Ref<> position_of(Range* self, Object* value) {
    if (kinds::ints_and_bools.has(value->kind)) {
        const Number number(static_cast<LongObject*>(value));
        const Number index = (number - self->start) / self->step;
        return !(index < 0) && index < size_of(self) && item_at(self, index) == number ? index.value.get() : none();
    }
    const Number size = size_of(self);
    for (std::int64_t index = 0; index < size; ++index) {
        context().tick();
        const Maybe<bool> equal = same_or_equal(item_at(self, index).value.get(), value);
        if (equal.failed() || *equal) return equal.failed() ? nullptr : to_object(index);
    }
    return none();
}

Maybe<bool> range_contains(Range* self, Object* value) {
    if (value->kind == Kind::Int && self->start->fits_word() && self->stop->fits_word() &&
        self->step == LongObject::cached(1)) {
        const std::int64_t word = static_cast<LongObject*>(value)->word;
        return self->start->word <= word && word < self->stop->word;
    }
    const Ref<> position = position_of(self, value);
    return position ? Maybe<bool>(!is_none(position)) : failure;
}

Maybe<std::int64_t> count(Range* self, Object* value) {
    std::int64_t total = 0;
    const auto tally = [&](Maybe<bool> found) { return total += *found ? 1 : 0, Status(!found.failed()); };
    const Status outcome = kinds::ints_and_bools.has(value->kind)
                               ? tally(range_contains(self, value))
                               : for_each(self, [&](Object* item) { return tally(same_or_equal(item, value)); });
    return outcome ? Maybe(total) : failure;
}

Ref<> index(Range* self, Object* value) {
    Ref<> position = position_of(self, value);
    if (position != none()) return position;
    return raise(ValueError,
                 kinds::ints_and_bools.has(value->kind) ? "{} is not in range" : "sequence.index(x): x not in sequence",
                 Repr{value});
}

struct LongRangeIterator : Object {
    static const TypeSpec spec;

    explicit LongRangeIterator(Range* range) : upcoming(range->start), step(range->step), remaining(size_of(range)) {}

    Number upcoming, step, remaining;
};

Ref<> range_iterate(Range* self) {
    if (!fits_words(self)) return make<LongRangeIterator>(self);
    return make<RangeIterator>(self->start->word, self->stop->word, self->step->word);
}

Ref<> range_reversed(Range* self) {
    if (fits_words(self) && self->step->word == 1 && self->start->word != INT64_MIN && self->stop->word != INT64_MIN)
        return make<RangeIterator>(self->stop->word - 1, self->start->word - 1, -1);
    return range_iterate(
        make<Range>(item_at(self, size_of(self) - 1).value, item_at(self, -1).value, (0 - Number(self->step)).value)
            .get());
}

Ref<Tuple> range_reduce(Range* self) { return tuple_of(self->type(), tuple_of(self->start, self->stop, self->step)); }

Ref<> next_word(RangeIterator* self) { return self->remaining != 0 ? LongObject::make(self->advance()) : nullptr; }
Ref<LongObject> words_left(RangeIterator* self) { return LongObject::from_unsigned(self->remaining); }
Ref<LongObject> numbers_left(LongRangeIterator* self) { return self->remaining.value; }

Ref<> next_number(LongRangeIterator* self) {
    if (self->remaining == 0) return nullptr;
    self->remaining = self->remaining - 1;
    return std::exchange(self->upcoming, self->upcoming + self->step).value;
}

template <class Iterator, auto left>
Ref<Tuple> iterator_reduce(Iterator* self) {
    const Number start = self->upcoming;
    return reduce_to_items(
        make<Range>(start.value, (start + Number(left(self)) * self->step).value, Number(self->step).value));
}

// Before 3.12, Python pickled the whole range and how many numbers to skip.
void skip(RangeIterator* self, LongObject* count) {
    const std::uint64_t skipped =
        count->is_negative() ? 0
                             : std::min<std::uint64_t>(count->fits_word() ? count->word : UINT64_MAX, self->remaining);
    self->upcoming = static_cast<std::int64_t>(self->upcoming + skipped * self->step);
    self->remaining -= skipped;
}
void skip_numbers(LongRangeIterator* self, LongObject* count) {
    const Number skipped = count->is_negative()                             ? Number(0)
                           : long_compare(count, self->remaining.value) > 0 ? self->remaining
                                                                            : Number(Ref(count));
    self->upcoming = self->upcoming + skipped * self->step;
    self->remaining = self->remaining - skipped;
}

template <class Iterator, auto left>
constexpr Native iterator_methods[] = {
    std::is_same_v<Iterator, RangeIterator> ? method<skip>("__setstate__") : method<skip_numbers>("__setstate__"),
    method<left>("__length_hint__"), method<iterator_reduce<Iterator, left>>("__reduce__")};

constinit const TypeSpec LongRangeIterator::spec = {.name = "longrange_iterator",
                                                    .storage = storage_of<LongRangeIterator>,
                                                    .slots = {.iterate = iterate_self, .next = slot<next_number>},
                                                    .methods = iterator_methods<LongRangeIterator, numbers_left>};

constexpr Native methods[] = {method<count>("count"), method<index>("index"), method<range_reversed>("__reversed__"),
                              method<range_reduce>("__reduce__")};
constexpr NativeProperty properties[] = {property<&Range::start>("start"), property<&Range::stop>("stop"),
                                         property<&Range::step>("step")};

}  // namespace

constinit const TypeSpec RangeIterator::spec = {.name = "range_iterator",
                                                .storage = storage_of<RangeIterator>,
                                                .slots = {.iterate = iterate_self, .next = slot<next_word>},
                                                .methods = iterator_methods<RangeIterator, words_left>};

constinit const TypeSpec Range::spec = {
    .name = "range",
    .storage = storage_of<Range>,
    .flags = matches_sequence,
    .slots = {.create = new_range,
              .repr = slot<range_repr>,
              .hash = slot<range_hash>,
              .compare = slot<range_compare>,
              .truth = slot<range_truth>,
              .length = slot<range_length>,
              .get_item = slot<range_get_item>,
              .contains = slot<range_contains>,
              .iterate = slot<range_iterate>},
    .methods = methods,
    .properties = properties,
};

}  // namespace longhand::objects
