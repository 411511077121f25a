// Reading bytes out of objects, and the sequence slots of bytes and bytearray.
#include "objects/bytes/common.hpp"

#include "objects/bytes/memoryview.hpp"
#include "objects/codecs/codecs.hpp"
#include "objects/exceptions/exception.hpp"
#include "objects/list/list.hpp"
#include "objects/sequences/iterators.hpp"
#include "objects/slice/slice.hpp"
#include "objects/str/search.hpp"
#include "objects/str/text.hpp"

namespace longhand::objects {

using namespace bytes_common;

constinit const TypeSpec PackedItems::spec = {.name = "packed_items", .storage = storage_of<PackedItems>};

std::optional<std::string_view> try_bytes_like(Object* object) {
    if (is_bytes(object) || is_array(object)) return contents(object);
    if (const PackedItems* items = as<PackedItems>(object)) return items->bytes->view();
    const MemoryView* view = as<MemoryView>(object);
    if (view == nullptr || !view->owner || !view->window.contiguous()) return std::nullopt;
    if (!view->check_usable()) return static_cast<void>(take_exception()), std::nullopt;
    return std::string_view(view->window.first, view->window.count * view->window.item_size);
}

Maybe<std::string_view> bytes_like(Object* object) {
    if (const std::optional<std::string_view> bytes = try_bytes_like(object)) return *bytes;
    if (const MemoryView* view = as<MemoryView>(object)) {
        if (!view->check_usable()) return failure;
        return raise(BufferError, "memoryview: underlying buffer is not C-contiguous");
    }
    return raise(TypeError, "a bytes-like object is required, not '{}'", type_name(object));
}

Maybe<Text> bytes_common::collect_as(std::string_view type, Object* source) {
    if (const std::optional<std::string_view> bytes = try_bytes_like(source)) return Text(*bytes);
    if (const MemoryView* view = as<MemoryView>(source)) {
        if (!view->check_usable()) return failure;
        return view->copy_bytes();
    }
    if (source->type()->has(defined_in_python) && source->type()->lookup(intern("__buffer__").get()) != nullptr) {
        const Ref<> view = call(type_for(MemoryView::spec), {source});
        return view ? collect_as(type, view) : failure;
    }
    if (is<Str>(source) || !is_iterable(source)) {
        return raise(TypeError, "cannot convert '{}' object to {}", type_name(source), type);
    }
    Text bytes;
    const auto is_byte = [](Object* item) {
        return item->kind == Kind::Int && static_cast<std::uint64_t>(as<LongObject>(item)->word) <= UINT8_MAX;
    };
    if (const List* list = as<List>(source);
        source->kind == Kind::List && std::ranges::all_of(list->items(), is_byte)) {
        bytes.resize(list->size);
        std::ranges::transform(list->items(), bytes.begin(),
                               [](Object* item) { return static_cast<LongObject*>(item)->word; });
        return about_to_scan(bytes), bytes;
    }
    const char* noun = type == "bytes" ? "bytes" : "byte";
    const Status done = for_each(source, [&](Object* item) {
        const Maybe<char> byte = to_byte(item, noun);
        bytes += *byte;
        return Status(!byte.failed());
    });
    if (!done) return failure;
    return bytes;
}

namespace {

Ref<> byte_object(char byte) { return LongObject::cached(static_cast<unsigned char>(byte)); }

Ref<> next_byte(BytesIterator* self) {
    const std::string_view bytes = self->source ? contents(self->source) : std::string_view();
    if (self->index >= bytes.size()) return self->source = nullptr;
    return byte_object(bytes[self->index++]);
}

std::size_t bytes_left(BytesIterator* self) {
    return self->source ? std::max(contents(self->source).size(), self->index) - self->index : 0;
}

Ref<Tuple> reduce_iterator(BytesIterator* self) { return reduce_to_place(self->source, self->index); }

void set_place(BytesIterator* self, std::int64_t index) {
    if (self->source) self->index = std::clamp<std::int64_t>(index, 0, contents(self->source).size());
}

constexpr Native iterator_methods[] = {method<set_place>("__setstate__"), method<reduce_iterator>("__reduce__"),
                                       method<bytes_left>("__length_hint__")};

constexpr TypeSpec iterator_spec(const char* name) {
    return {.name = name,
            .storage = storage_of<BytesIterator>,
            .slots = {.iterate = iterate_self, .next = slot<next_byte>},
            .methods = iterator_methods};
}

}  // namespace

constinit const TypeSpec BytesIterator::spec = iterator_spec("bytes_iterator");
constinit const TypeSpec ByteArrayIterator::spec = iterator_spec("bytearray_iterator");

Maybe<Text> collect_bytes(Object* source) { return collect_as("bytes", source); }

namespace bytes_common {

Maybe<char> to_byte(Object* value, const char* noun) {
    const Maybe<std::int64_t> number =
        value->kind == Kind::Int ? static_cast<LongObject*>(value)->word : to_clamped_word(value);
    if (number.failed()) return failure;
    if (*number < 0 || *number > 0xFF) return raise(ValueError, "{} must be in range(0, 256)", noun);
    return static_cast<char>(*number);
}

Maybe<Text> initial_contents(std::string_view type, Optional<Object*> source, Optional<std::string_view> encoding,
                             Optional<std::string_view> errors) {
    if (source && is<Str>(*source)) {
        if (!encoding) return raise(TypeError, "string argument without an encoding");
        const Ref<Bytes> bytes = encode(static_cast<Str*>(*source), *encoding, errors.value_or("strict"));
        return bytes ? Maybe<Text>(Text(bytes->view())) : failure;
    }
    if (encoding || errors) return raise(TypeError, "{} without a string argument", encoding ? "encoding" : "errors");
    if (!source) return Text();
    if (!has_index(*source)) return collect_as(type, *source);
    const Maybe<std::int64_t> count = to_word(*source);
    if (count.failed()) return catch_exception(TypeError) ? collect_as(type, *source) : failure;
    if (*count < 0) return raise(ValueError, "negative count");
    return Text(checked_size(*count), '\0');
}

Ref<> compare_contents(Object* self, Object* other, Compare comparison) {
    // A memoryview compares its items, which need not be bytes.
    if (!is_bytes(other) && !is_array(other)) return not_implemented();
    if (is_equality(comparison)) return boolean((contents(self) == contents(other)) == (comparison == Compare::Equal));
    return boolean(satisfies(comparison, contents(self).compare(contents(other)), 0));
}

Maybe<std::int64_t> count_bytes(Object* self) { return contents(self).size(); }

Ref<> byte_or_slice(Object* self, Object* key) {
    if (Slice* slice = as<Slice>(key)) {
        Maybe<SliceBounds> found = slice->bounds();
        if (found.failed()) return failure;
        const std::string_view bytes = contents(self);
        SliceBounds bounds = *found;
        bounds.fit(bytes.size());
        if (bounds.step == 1) return make_like(self, bytes.substr(bounds.start, bounds.count));
        return build_like(self, bounds.count, [bounds, bytes](char* output) {
            for (std::int64_t index = 0; index < bounds.count; ++index) output[index] = bytes[bounds[index]];
        });
    }
    if (key->kind != Kind::Int && !has_index(key)) {
        return raise(TypeError, "{} indices must be integers or slices, not {}", is_bytes(self) ? "byte" : "bytearray",
                     type_name(key));
    }
    Maybe<std::int64_t> index = key->kind == Kind::Int ? static_cast<LongObject*>(key)->word : to_word(key, IndexError);
    if (index.failed()) return failure;
    const std::string_view bytes = contents(self);
    if (resolve_index(*index, bytes.size())) return byte_object(bytes[*index]);
    return raise(IndexError, is_bytes(self) ? "index out of range" : "bytearray index out of range");
}

Ref<> iterate_bytes(Object* self) {
    if (is_bytes(self)) return make<BytesIterator>(self);
    return make<ByteArrayIterator>(self);
}

}  // namespace bytes_common
}  // namespace longhand::objects
