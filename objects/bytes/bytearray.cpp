#include "objects/bytes/bytearray.hpp"

#include "objects/bytes/common.hpp"
#include "objects/core/pacer.hpp"
#include "objects/slice/slice.hpp"
#include "objects/str/text.hpp"
#include "objects/unicode/quoting.hpp"

namespace longhand::objects {

using namespace bytes_common;

Ref<ByteArray> ByteArray::make(std::string_view bytes) {
    Ref<ByteArray> array = objects::make<ByteArray>();
    array->storage_ = bytes;
    return array;
}

Ref<ByteArray> ByteArray::allocate(std::size_t size) {
    Ref<ByteArray> array = objects::make<ByteArray>();
    array->storage_.resize(checked_size(size));
    return array;
}

Status ByteArray::check_resizable() const {
    if (exports == 0) return success;
    return raise(BufferError, "Existing exports of data: object cannot be re-sized");
}

Status ByteArray::push_back(char byte) {
    if (!check_resizable()) return failure;
    checked_size(view().size() + 1);
    storage_ += byte;
    return success;
}

Status ByteArray::replace(std::size_t start, std::size_t count, std::string_view bytes) {
    if (count == bytes.size()) {
        if (count != 0) std::memmove(data() + start, bytes.data(), count);
        return success;
    }
    if (!check_resizable()) return failure;
    checked_size(view().size() - count + bytes.size());
    if (start == 0 && bytes.empty()) {
        dropped_ += count;
        if (dropped_ > storage_.size() / 2) storage_.erase(0, std::exchange(dropped_, 0));
    } else {
        storage_.replace(dropped_ + start, count, bytes);
    }
    if (storage_.size() < storage_.capacity() / 4) storage_.shrink_to_fit();
    return success;
}

// ---- Methods ----

Status bytes_common::append(ByteArray* self, Object* item) {
    const Maybe<char> byte = to_byte(item);
    return byte.failed() ? failure : self->push_back(*byte);
}

Status bytes_common::extend(ByteArray* self, Object* items) {
    if (const std::optional<std::string_view> bytes = try_bytes_like(items)) {
        return self->replace(self->view().size(), 0, *bytes);
    }
    if (!is_iterable(items)) return raise(TypeError, "can't extend bytearray with {}", type_name(items));
    if (Str* text = as<Str>(items)) {
        return text->size == 0 ? success : raise(TypeError, "expected iterable of integers; got: 'str'");
    }
    const Maybe<Text> bytes = collect_as("bytearray", items);
    return bytes.failed() ? failure : self->replace(self->view().size(), 0, *bytes);
}

Status bytes_common::insert(ByteArray* self, std::int64_t index, Object* item) {
    const Maybe<char> byte = to_byte(item);
    if (byte.failed()) return failure;
    const auto size = static_cast<std::int64_t>(self->view().size());
    return self->replace(std::clamp<std::int64_t>(index < 0 ? index + size : index, 0, size), 0, {&*byte, 1});
}

Maybe<int> bytes_common::pop(ByteArray* self, Optional<std::int64_t> index) {
    if (self->view().empty()) return raise(IndexError, "pop from empty bytearray");
    std::int64_t position = index.value_or(-1);
    if (!resolve_index(position, self->view().size())) return raise(IndexError, "pop index out of range");
    const auto byte = static_cast<unsigned char>(self->data()[position]);
    if (!self->replace(position, 1, "")) return failure;
    return byte;
}

Status bytes_common::remove(ByteArray* self, Object* item) {
    const Maybe<char> byte = to_byte(item);
    if (byte.failed()) return failure;
    const std::size_t position = self->view().find(*byte);
    if (position == std::string_view::npos) return raise(ValueError, "value not found in bytearray");
    return self->replace(position, 1, "");
}

Status bytes_common::clear(ByteArray* self) { return self->replace(0, self->view().size(), ""); }

void bytes_common::reverse(ByteArray* self) { std::reverse(self->data(), self->data() + self->view().size()); }

// ---- Slots ----

namespace {

Ref<> new_array(Type* type, const Arguments&) {
    return type->has(defined_in_python) ? make_instance<ByteArray>(type, 0) : make<ByteArray>();
}

Status initialize_array(ByteArray* self, Optional<Object*> source, Optional<std::string_view> encoding,
                        Optional<std::string_view> errors) {
    const Maybe<Text> bytes = initial_contents("bytearray", source, encoding, errors);
    return bytes.failed() ? failure : self->replace(0, self->view().size(), *bytes);
}

Ref<Str> array_repr(ByteArray* self) {
    Text quoted;
    unicode::append_quoted(quoted, self->view(), unicode::Content::bytes, Pacer());
    Text text(type_name(self));
    text += "(b";
    // Unlike bytes, a bytearray escapes an apostrophe even between double quotes.
    for (const char symbol : quoted) {
        if (symbol == '\'' && quoted[0] == '"') text += '\\';
        text += symbol;
    }
    return Str::make(text += ')');
}

Ref<> array_binary(Operator operation, Object* left, Object* right) {
    return operate(is_array(left) ? left : right, operation, left, right);
}

Ref<> array_in_place(ByteArray* self, Object* other, Operator operation) {
    if (operation == Operator::Add) {
        const std::optional<std::string_view> bytes = try_bytes_like(other);
        if (!bytes) return raise(TypeError, "can't concat {} to {}", type_name(other), type_name(self));
        return self->replace(self->view().size(), 0, *bytes) ? self : nullptr;
    }
    Ref<> repeated = operate(self, operation, self, other);
    if (!repeated || repeated.get() == not_implemented()) return repeated;
    return self->replace(0, self->view().size(), contents(repeated)) ? self : nullptr;
}

Status delete_slice(ByteArray* self, const SliceBounds& bounds) {
    if (bounds.count == 0) return success;
    if (!self->check_resizable()) return failure;
    const std::size_t size = self->view().size();
    const std::size_t stride = std::abs(bounds.step);
    std::size_t doomed = std::min(bounds[0], bounds[bounds.count - 1]);
    std::size_t written = doomed;
    for (std::size_t read = doomed, left = bounds.count; read < size; ++read) {
        if (left > 0 && read == doomed) {
            doomed += stride;
            --left;
        } else {
            self->data()[written++] = self->data()[read];
        }
    }
    return self->replace(written, size - written, "");
}

Status assign_slice(ByteArray* self, Slice* slice, Object* value) {
    Maybe<SliceBounds> found = slice->bounds();
    if (found.failed()) return failure;
    Maybe<Text> collected = Text();
    std::string_view bytes;
    if (value != nullptr && value != self && (is_bytes(value) || is_array(value))) {
        bytes = contents(value);
    } else if (value != nullptr) {
        if (is<Str>(value) || has_index(value) || is<Float>(value)) {
            return raise(TypeError, "can assign only bytes, buffers, or iterables of ints in range(0, 256)");
        }
        collected = collect_as("bytearray", value);
        if (collected.failed()) return failure;
        bytes = *collected;
    }
    SliceBounds bounds = *found;
    bounds.fit(self->view().size());
    if (bounds.step == 1) return self->replace(bounds.start, bounds.count, bytes);
    if (bytes.empty()) return delete_slice(self, bounds);
    if (bytes.size() != static_cast<std::size_t>(bounds.count)) {
        return raise(ValueError, "attempt to assign bytes of size {} to extended slice of size {}", bytes.size(),
                     bounds.count);
    }
    char* target = self->data();
    for (std::int64_t index = 0; index < bounds.count; ++index) target[bounds[index]] = bytes[index];
    return success;
}

Status set_array_item(ByteArray* self, Object* key, Object* value) {
    if (Slice* slice = as<Slice>(key)) return assign_slice(self, slice, value);
    if (key->kind != Kind::Int && !has_index(key)) {
        return raise(TypeError, "bytearray indices must be integers or slices, not {}", type_name(key));
    }
    Maybe<std::int64_t> index = key->kind == Kind::Int ? static_cast<LongObject*>(key)->word : to_word(key, IndexError);
    if (index.failed()) return failure;
    const Maybe<char> byte = value != nullptr ? to_byte(value) : '\0';
    if (byte.failed()) return failure;
    if (!resolve_index(*index, self->view().size())) return raise(IndexError, "bytearray index out of range");
    if (value == nullptr) return self->replace(*index, 1, "");
    self->data()[*index] = *byte;
    return success;
}

}  // namespace

constinit const TypeSpec ByteArray::spec = {
    .name = "bytearray",
    .storage = storage_of<ByteArray>,
    .flags = subclassable | matches_self,
    .slots = {.create = new_array,
              .initialize = initializer<initialize_array, "bytearray", "source encoding errors">,
              .repr = slot<array_repr>,
              .str = slot<array_repr>,
              .hash = unhashable,
              .compare = compare_contents,
              .binary = array_binary,
              .in_place = slot<array_in_place>,
              .binary_operators = operators,
              .in_place_operators = operator_set(Operator::Add, Operator::Multiply),
              .length = count_bytes,
              .get_item = byte_or_slice,
              .set_item = slot<set_array_item>,
              .contains = contains_bytes,
              .iterate = iterate_bytes},
    .methods = bytearray_methods,
    .doc = "A mutable sequence of integers from 0 to 255.",
};

}  // namespace longhand::objects
