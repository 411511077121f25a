// Python code can release a view and then resize its owner. So after anything that may run some, such as __index__,
// a method checks again that the view is usable.
#include "objects/bytes/memoryview.hpp"

#include "objects/bytes/common.hpp"
#include "objects/bytes/item_format.hpp"
#include "objects/core/pacer.hpp"
#include "objects/list/list.hpp"
#include "objects/slice/slice.hpp"

namespace longhand::objects {

using namespace bytes_common;
using Window = MemoryView::Window;

MemoryView::MemoryView(Object* viewed, const Window& seen) : owner(viewed), window(seen) {
    if (is_array(viewed)) ++static_cast<ByteArray*>(viewed)->exports;
}

void MemoryView::release() {
    if (owner && is_array(owner)) --static_cast<ByteArray*>(owner.get())->exports;
    owner = nullptr;
}

Status MemoryView::check_usable() const {
    if (!owner) return raise(ValueError, "operation forbidden on released memoryview object");
    return window.check != nullptr ? window.check(owner) : success;
}

Text MemoryView::copy_bytes() const {
    if (window.contiguous()) return {window.first, static_cast<std::size_t>(window.count * window.item_size)};
    Text bytes;
    Pacer pace;
    for (std::int64_t index = 0; index < window.count; ++index) {
        pace();
        bytes.append(window.item(index), window.item_size);
    }
    return bytes;
}

namespace {

bool is_byte_format(char format) { return format == 'B' || format == 'b' || format == 'c'; }
bool holds_bytes(Object* object) { return is_bytes(object) || is_array(object) || is<MemoryView>(object); }

Ref<MemoryView> view_of(Object* source) {
    if (MemoryView* view = as<MemoryView>(source)) {
        if (!view->check_usable()) return failure;
        Ref<MemoryView> copy = make<MemoryView>(view->owner.get(), view->window);
        copy->extents = view->extents;
        return copy;
    }
    const std::string_view bytes = contents(source);
    return make<MemoryView>(source, Window{.first = const_cast<char*>(bytes.data()),
                                           .count = static_cast<std::int64_t>(bytes.size()),
                                           .read_only = is_bytes(source)});
}

Ref<MemoryView> new_view(Type*, Object* source) {
    if (holds_bytes(source)) return view_of(source);
    if (Object* exporter = source->type()->lookup(intern("__buffer__").get())) {
        const Ref<> exported = call_special(exporter, source, {LongObject::cached(0)});
        if (!exported) return failure;
        return is<MemoryView>(exported) ? view_of(exported)
                                        : raise(TypeError, "__buffer__ returned non-memoryview object");
    }
    return raise(TypeError, "memoryview: a bytes-like object is required, not '{}'", type_name(source));
}

// ---- Items ----

std::size_t dimensions(MemoryView& view) { return view.extents ? view.extents->size : 1; }
std::int64_t extent(MemoryView& view, std::size_t axis) {
    return view.extents ? static_cast<LongObject*>(view.extents->at(axis))->word : view.window.count;
}
Failure reject_slice() { return raise(NotImplementedError, "multi-dimensional slicing is not implemented"); }

Maybe<Window> sliced(MemoryView* self, Slice* slice) {
    if (self->extents) return reject_slice();
    Maybe<SliceBounds> bounds = slice->bounds();
    if (bounds.failed() || !self->check_usable()) return failure;
    Window window = self->window;
    (*bounds).fit(window.count);
    window.count = bounds->count;
    if (window.count > 0) window.first = window.item(bounds->start);
    if (std::int64_t stride = 0; !__builtin_mul_overflow(window.stride, bounds->step, &stride)) window.stride = stride;
    return window;
}

Maybe<std::int64_t> position_of(MemoryView* self, Object* key) {
    const Objects indexes = is<Tuple>(key) ? as<Tuple>(key)->items() : Objects(&key, 1);
    if (!indexes.empty() && std::ranges::all_of(indexes, is<Slice>)) return reject_slice();
    if (!std::ranges::all_of(indexes, has_index)) return raise(TypeError, "memoryview: invalid slice key");
    if (indexes.size() < dimensions(*self)) return raise(NotImplementedError, "sub-views are not implemented");
    if (indexes.size() > dimensions(*self))
        return raise(TypeError, "cannot index {}-dimension view with {}-element tuple", dimensions(*self),
                     indexes.size());
    std::int64_t position = 0;
    for (std::size_t axis = 0; axis < indexes.size(); ++axis) {
        Maybe<std::int64_t> index = to_word(indexes[axis], IndexError);
        if (index.failed()) return failure;
        if (!resolve_index(*index, extent(*self, axis)))
            return raise(IndexError, "index out of bounds on dimension {}", axis + 1);
        position = position * extent(*self, axis) + *index;
    }
    return self->check_usable() ? Maybe<std::int64_t>(position) : failure;
}

Ref<> item_at(MemoryView* self, std::int64_t index) { return read_item(self->window.format, self->window.item(index)); }

Ref<> view_item(MemoryView* self, Object* key) {
    if (Slice* slice = as<Slice>(key)) {
        const Maybe<Window> window = sliced(self, slice);
        if (window.failed()) return failure;
        return make<MemoryView>(self->owner.get(), *window);
    }
    const Maybe<std::int64_t> index = position_of(self, key);
    return index.failed() ? failure : item_at(self, *index);
}

Status assign_slice(MemoryView* self, Slice* slice, Object* value) {
    const Ref<MemoryView> source = new_view(nullptr, value);
    const Maybe<Window> target = source ? sliced(self, slice) : failure;
    if (target.failed() || !source->check_usable()) return failure;
    if (source->window.format != target->format || source->window.count != target->count || source->extents) {
        return raise(ValueError, "memoryview assignment: lvalue and rvalue have different structures");
    }
    const Text bytes = source->copy_bytes();  // The two may overlap.
    const std::int64_t run = target->contiguous() ? target->count : 1;
    Pacer pace;
    for (std::int64_t index = 0; index < target->count; index += run) {
        pace();
        std::memcpy(target->item(index), &bytes[index * target->item_size], run * target->item_size);
    }
    return success;
}

Status set_view_item(MemoryView* self, Object* key, Object* value) {
    if (!self->check_usable()) return failure;
    if (self->window.read_only) return raise(TypeError, "cannot modify read-only memory");
    if (value == nullptr) return raise(TypeError, "cannot delete memory");
    if (Slice* slice = as<Slice>(key)) return assign_slice(self, slice, value);
    const Maybe<std::int64_t> index = position_of(self, key);
    char item[largest_item_size];
    if (index.failed() || !write_item(self->window.format, value, item) || !self->check_usable()) return failure;
    std::memcpy(self->window.item(*index), item, self->window.item_size);
    return success;
}

struct ViewIterator : Object {
    static const TypeSpec spec;

    explicit ViewIterator(MemoryView* source) : view(source) {}
    void visit(Visitor& visitor) { visitor(view); }

    Ref<MemoryView> view;  // Null once it is used up.
    std::int64_t index = 0;
};

Ref<> next_item(ViewIterator* self) {
    if (!self->view || self->index == self->view->window.count) return self->view = nullptr;
    return self->view->check_usable() ? item_at(self->view, self->index++) : failure;
}

constinit const TypeSpec ViewIterator::spec = {
    .name = "memory_iterator",
    .storage = storage_of<ViewIterator>,
    .slots = {.iterate = iterate_self, .next = slot<next_item>},
};

// ---- The other slots ----

Ref<> iterate_view(MemoryView* self) {
    if (self->extents) return raise(NotImplementedError, "multi-dimensional sub-views are not implemented");
    return self->check_usable() ? make<ViewIterator>(self) : failure;
}

Maybe<std::int64_t> view_length(MemoryView* self) {
    if (!self->check_usable()) return failure;
    return dimensions(*self) != 0 ? Maybe<std::int64_t>(extent(*self, 0))
                                  : raise(TypeError, "0-dim memory has no length");
}

Ref<Str> view_repr(MemoryView* self) {
    return format_text("<{}memory at {}>", self->owner ? "" : "released ", static_cast<const void*>(self));
}

Maybe<Hash> view_hash(MemoryView* self) {
    if (self->cached_hash != 0) return self->cached_hash;
    if (!self->check_usable()) return failure;
    if (!self->window.read_only) return raise(ValueError, "cannot hash writable memoryview object");
    if (!is_byte_format(self->window.format)) {
        return raise(ValueError, "memoryview: hashing is restricted to formats 'B', 'b' or 'c'");
    }
    if (is_array(self->owner)) return unhashable(self->owner);
    return self->cached_hash = hash_bytes(self->copy_bytes());
}

Maybe<bool> has_equal_items(MemoryView* self, Object* other) {
    if (!self->owner || (is<MemoryView>(other) && !static_cast<MemoryView*>(other)->owner)) return self == other;
    const Ref<MemoryView> right = new_view(nullptr, other);
    if (!right || !self->check_usable()) return failure;
    if (dimensions(*self) != dimensions(*right)) return false;
    for (std::size_t axis = 0; axis < dimensions(*self); ++axis) {
        if (extent(*self, axis) != extent(*right, axis)) return false;
    }
    if (self->window.format == 'B' && right->window.format == 'B') return self->copy_bytes() == right->copy_bytes();
    for (std::int64_t index = 0; index < self->window.count; ++index) {
        const Maybe<bool> equal =
            compare_truth(item_at(self, index).get(), item_at(right, index).get(), Compare::Equal);
        if (equal.failed() || !*equal) return equal;
    }
    return true;
}

Ref<> view_compare(MemoryView* self, Object* other, Compare comparison) {
    if (!is_equality(comparison) || !has_buffer(other)) return not_implemented();
    const Maybe<bool> equal = has_equal_items(self, other);
    if (equal.failed()) return failure;
    return boolean(*equal == (comparison == Compare::Equal));
}

// ---- Methods ----

Ref<Bytes> view_to_bytes(MemoryView* self, NoneOr<std::string_view> order) {
    if (!self->check_usable()) return failure;
    if (order && *order != "C" && *order != "F" && *order != "A") {
        return raise(ValueError, "order must be 'C', 'F' or 'A'");
    }
    if (order == "F" && dimensions(*self) > 1) return raise(NotImplementedError, "Fortran's order is not implemented");
    return Bytes::make(self->copy_bytes());
}

Ref<> items_from(MemoryView* self, std::size_t axis, std::int64_t& position) {
    context().tick();
    if (!self->check_usable()) return failure;
    if (axis == dimensions(*self)) return item_at(self, position++);
    Ref<List> items = List::with_room(extent(*self, axis));
    for (std::int64_t index = 0; index < extent(*self, axis); ++index) {
        Ref<> item = items_from(self, axis + 1, position);
        if (!item) return failure;
        items->append(std::move(item));
    }
    return items;
}

Ref<> view_to_list(MemoryView* self) {
    std::int64_t position = 0;
    return items_from(self, 0, position);
}

Ref<Str> hex(MemoryView* self, Optional<Object*> separator, Optional<std::int64_t> group) {
    return self->check_usable() ? to_hex(self->copy_bytes(), separator, group) : failure;
}

Ref<MemoryView> to_read_only(MemoryView* self) {
    Ref<MemoryView> view = view_of(self);
    if (view) view->window.read_only = true;
    return view;
}

Status reshape(MemoryView* self, Object* shape) {
    constexpr std::size_t most_dimensions = 64;
    if (!is<List>(shape) && !is<Tuple>(shape)) return raise(TypeError, "shape must be a list or a tuple");
    const Ref<Tuple> sizes = Tuple::make(is<List>(shape) ? as<List>(shape)->items() : as<Tuple>(shape)->items());
    if (sizes->size > most_dimensions) return raise(ValueError, "memoryview: number of dimensions must not exceed 64");
    std::int64_t product = 1;
    for (Object* given : sizes->items()) {
        const LongObject* size = as<LongObject>(given);
        if (size == nullptr) return raise(TypeError, "memoryview.cast(): elements of shape must be integers");
        if (size->word <= 0 || !size->fits_word() || __builtin_mul_overflow(product, size->word, &product))
            return raise(ValueError, "memoryview.cast(): elements of shape must be integers > 0");
    }
    if (product != self->window.count) return raise(TypeError, "memoryview: product(shape) * itemsize != buffer size");
    if (sizes->size != 1) self->extents = sizes;
    return success;
}

Ref<MemoryView> cast(MemoryView* self, std::string_view format, Optional<Object*> shape) {
    if (!self->check_usable()) return failure;
    Window window = self->window;
    if (!window.contiguous()) return raise(TypeError, "memoryview: casts are restricted to C-contiguous views");
    if (format.starts_with('@')) format.remove_prefix(1);
    if (format.size() != 1 || size_of_item(format[0]) == 0) {
        return raise(ValueError,
                     "memoryview: destination format must be a native single character format prefixed with an "
                     "optional '@'");
    }
    if (!is_byte_format(format[0]) && !is_byte_format(window.format)) {
        return raise(TypeError, "memoryview: cannot cast between two non-byte formats");
    }
    const std::int64_t size = window.count * window.item_size;
    window.format = format[0];
    window.stride = window.item_size = static_cast<std::int64_t>(size_of_item(format[0]));
    if (size % window.item_size != 0) return raise(TypeError, "memoryview: length is not a multiple of itemsize");
    window.count = size / window.item_size;
    if (shape && size == 0) return raise(TypeError, "memoryview: cannot cast view with zeros in shape or strides");
    Ref<MemoryView> view = make<MemoryView>(self->owner.get(), window);
    return !shape || reshape(view, *shape) ? view : nullptr;
}

void release_view(MemoryView* self) { self->release(); }
Ref<> enter(MemoryView* self) { return self->check_usable() ? self : nullptr; }
void leave(MemoryView* self, Objects) { self->release(); }

constexpr Native methods[] = {
    method<view_to_bytes>("tobytes", "order"),
    method<view_to_list>("tolist"),
    method<hex>("hex", "sep bytes_per_sep"),
    method<to_read_only>("toreadonly"),
    method<cast>("cast", "format shape"),
    method<release_view>("release"),
    method<export_buffer>("__buffer__"),
    method<enter>("__enter__"),
    method<leave>("__exit__"),
};

// ---- Attributes ----

template <auto read>
Ref<> if_usable(MemoryView* self) {
    return self->check_usable() ? to_object(read(*self)) : failure;
}

Object* viewed_object(MemoryView& view) { return view.owner; }
std::int64_t byte_count(MemoryView& view) { return view.window.count * view.window.item_size; }
bool is_read_only(MemoryView& view) { return view.window.read_only; }
std::int64_t item_size(MemoryView& view) { return view.window.item_size; }
std::string_view item_format(MemoryView& view) { return {&view.window.format, 1}; }
Ref<Tuple> shape_of(MemoryView& view) { return view.extents ? view.extents : tuple_of(view.window.count); }
bool is_fortran_contiguous(MemoryView& view) {
    std::size_t long_axes = 0;
    for (std::size_t axis = 0; axis < dimensions(view); ++axis) long_axes += extent(view, axis) > 1;
    return view.window.contiguous() && long_axes <= 1;
}
Ref<Tuple> strides(MemoryView& view) {
    Ref<Tuple> steps = Tuple::allocate(dimensions(view));
    std::int64_t stride = view.window.stride;
    for (std::size_t axis = steps->size; axis-- > 0;) {
        steps->item(axis) = to_object(stride);
        if (axis != 0) stride *= extent(view, axis);
    }
    return steps;
}
Ref<Tuple> suboffsets(MemoryView&) { return context().empty_tuple; }
bool is_contiguous(MemoryView& view) { return view.window.contiguous(); }

constexpr NativeProperty properties[] = {
    property<if_usable<viewed_object>>("obj"),
    property<if_usable<byte_count>>("nbytes"),
    property<if_usable<is_read_only>>("readonly"),
    property<if_usable<item_size>>("itemsize"),
    property<if_usable<item_format>>("format"),
    property<if_usable<dimensions>>("ndim"),
    property<if_usable<shape_of>>("shape"),
    property<if_usable<strides>>("strides"),
    property<if_usable<suboffsets>>("suboffsets"),
    property<if_usable<is_contiguous>>("contiguous"),
    property<if_usable<is_contiguous>>("c_contiguous"),
    property<if_usable<is_fortran_contiguous>>("f_contiguous"),
};

}  // namespace

bool has_buffer(Object* object) {
    return holds_bytes(object) || object->type()->lookup(intern("__buffer__").get()) != nullptr;
}

Ref<MemoryView> export_buffer(Object* self, std::int64_t flags) {
    Ref<MemoryView> view = view_of(self);
    const bool wants_writable = (flags & 1) != 0;
    return view && wants_writable && view->window.read_only ? raise(BufferError, "Object is not writable.") : view;
}

Ref<MemoryView> make_view(Object* source) { return new_view(nullptr, source); }

constinit const TypeSpec MemoryView::spec = {
    .name = "memoryview",
    .storage = storage_of<MemoryView>,
    .flags = weakly_referable | matches_sequence,
    .slots = {.create = constructor<new_view, "memoryview", "object">,
              .repr = slot<view_repr>,
              .hash = slot<view_hash>,
              .compare = slot<view_compare>,
              .length = slot<view_length>,
              .get_item = slot<view_item>,
              .set_item = slot<set_view_item>,
              .iterate = slot<iterate_view>},
    .methods = methods,
    .properties = properties,
    .doc = "A view of the bytes of another object, made without copying them.",
};

}  // namespace longhand::objects
