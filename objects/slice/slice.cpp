#include "objects/slice/slice.hpp"

#include "objects/core/native.hpp"

namespace longhand::objects {

Maybe<std::int64_t> slice_index(Object* value, std::int64_t if_none) {
    if (value->kind == Kind::Int) return static_cast<LongObject*>(value)->word;
    if (is_none(value)) return if_none;
    if (!has_index(value))
        return raise(TypeError, "slice indices must be integers or None or have an __index__ method");
    return to_clamped_word(value);
}

Maybe<SliceBounds> Slice::bounds() {
    const Maybe<std::int64_t> stride = slice_index(step, 1);
    if (stride.failed()) return failure;
    if (*stride == 0) return raise(ValueError, "slice step cannot be zero");
    const Maybe<std::int64_t> first = slice_index(start, *stride < 0 ? INT64_MAX : 0);
    if (first.failed()) return failure;
    const Maybe<std::int64_t> last = slice_index(stop, *stride < 0 ? INT64_MIN : INT64_MAX);
    if (last.failed()) return failure;
    return SliceBounds{*first, *last, std::max<std::int64_t>(*stride, -INT64_MAX)};
}

namespace {

Ref<Slice> new_slice(Type*, Object* first, Optional<Object*> second, Optional<Object*> step) {
    if (!second) return make<Slice>(none(), first, none());
    return make<Slice>(first, *second, step.value_or(none()));
}

Ref<Tuple> parts(Slice* self) { return Tuple::of({self->start, self->stop, self->step}); }

Ref<Str> slice_repr(Slice* self) {
    return format_text("slice({}, {}, {})", Repr{self->start}, Repr{self->stop}, Repr{self->step});
}

Maybe<Hash> slice_hash(Slice* self) { return tuple_hash(parts(self).get()); }

Ref<> slice_compare(Slice* self, Object* other, Compare comparison) {
    if (!is<Slice>(other)) return not_implemented();
    return compare(parts(self).get(), parts(static_cast<Slice*>(other)).get(), comparison);
}

// slice.indices() works on ints of any size, since a range may be that long.
Ref<Tuple> indices(Slice* self, Object* length_argument) {
    const auto exact = [](Object* value) -> Ref<LongObject> {
        if (has_index(value)) return to_index(value);
        return raise(TypeError, "slice indices must be integers or None or have an __index__ method");
    };
    const auto add = [](LongObject* left, LongObject* right) {
        return static_ref_cast<LongObject>(long_binary(Operator::Add, left, right));
    };
    Ref<LongObject> size = to_index(length_argument);
    if (!size) return failure;
    if (size->is_negative()) return raise(ValueError, "length should not be negative");
    Ref<LongObject> step = is_none(self->step) ? LongObject::make(1) : exact(self->step);
    if (!step) return failure;
    if (step->is_zero()) return raise(ValueError, "slice step cannot be zero");
    Ref<LongObject> lowest = LongObject::make(step->is_negative() ? -1 : 0);
    Ref<LongObject> highest = add(size, lowest);
    const auto fit = [&](Object* end, bool high_by_default) -> Ref<LongObject> {
        if (is_none(end)) return high_by_default ? highest : lowest;
        Ref<LongObject> value = exact(end);
        if (!value) return failure;
        if (value->is_negative()) value = add(value, size);
        return long_compare(value, lowest) < 0 ? lowest : long_compare(value, highest) > 0 ? highest : value;
    };
    Ref<LongObject> start = fit(self->start, step->is_negative());
    if (!start) return failure;
    return tuple_of(start, fit(self->stop, !step->is_negative()), step);
}

Ref<Tuple> reduce(Slice* self) { return tuple_of(self->type(), parts(self)); }

constexpr Native methods[] = {method<indices>("indices"), method<reduce>("__reduce__")};
constexpr NativeProperty properties[] = {property<&Slice::start>("start"), property<&Slice::stop>("stop"),
                                         property<&Slice::step>("step")};

}  // namespace

constinit const TypeSpec Slice::spec = {
    .name = "slice",
    .storage = storage_of<Slice>,
    .slots = {.create = constructor<new_slice, "slice">,
              .repr = slot<slice_repr>,
              .hash = slot<slice_hash>,
              .compare = slot<slice_compare>},
    .methods = methods,
    .properties = properties,
};

}  // namespace longhand::objects
