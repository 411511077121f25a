#include "objects/bytes/bytes.hpp"

#include "objects/bytes/common.hpp"
#include "objects/core/pacer.hpp"
#include "objects/str/search.hpp"
#include "objects/str/text.hpp"
#include "objects/unicode/quoting.hpp"

namespace longhand::objects {

using namespace bytes_common;

Ref<Bytes> Bytes::allocate(std::size_t size) { return make_sized<Bytes>(checked_size(size) + 1, size); }

Ref<Bytes> Bytes::make(std::string_view bytes) {
    Ref<Bytes> result = allocate(bytes.size());
    write_piece(bytes, result->data());
    return result;
}

Ref<Bytes> bytes_common::exact_bytes(Bytes* self) {
    return is_exactly<Bytes>(self) ? Ref<Bytes>(self) : Bytes::make(self->view());
}

Ref<Bytes> to_bytes(Object* source) {
    if (Object* method = find_special(source, Name::bytes_)) {
        Ref<> result = call_special(method, source);
        if (!result || is_bytes(result)) return static_ref_cast<Bytes>(result);
        return raise(TypeError, "__bytes__ returned non-bytes (type {})", type_name(result));
    }
    const Maybe<Text> bytes = collect_bytes(source);
    return bytes.failed() ? failure : Bytes::make(*bytes);
}

namespace {

Ref<Bytes> new_bytes(Type* type, Optional<Object*> source, Optional<std::string_view> encoding,
                     Optional<std::string_view> errors) {
    Ref<Bytes> value;
    if (source && !encoding && !errors && !kinds::plain_data.has((*source)->kind) &&
        find_special(*source, Name::bytes_) != nullptr) {
        value = to_bytes(*source);
    } else if (const Maybe<Text> bytes = initial_contents("bytes", source, encoding, errors); !bytes.failed()) {
        value = Bytes::make(*bytes);
    }
    if (!value || !type->has(defined_in_python)) return value;
    Ref<Bytes> instance = make_instance<Bytes>(type, value->size + 1, value->size);
    write_piece(value->view(), instance->data());
    return instance;
}

Ref<Str> bytes_repr(Bytes* self) {
    Text text = "b";
    unicode::append_quoted(text, self->view(), unicode::Content::bytes, Pacer());
    return Str::make(text, text.size());
}

Maybe<Hash> bytes_hash(Bytes* self) {
    if (self->cached_hash == 0) self->cached_hash = hash_bytes(self->view());
    return self->cached_hash;
}

Ref<> bytes_binary(Operator operation, Object* left, Object* right) {
    return operate(is_bytes(left) ? left : right, operation, left, right);
}

}  // namespace

constinit const TypeSpec Bytes::spec = {
    .name = "bytes",
    .storage = storage_of<Bytes>,
    .flags = subclassable | matches_self,
    .slots = {.create = constructor<new_bytes, "bytes", "source encoding errors">,
              .repr = slot<bytes_repr>,
              .str = slot<bytes_repr>,
              .hash = slot<bytes_hash>,
              .compare = compare_contents,
              .binary = bytes_binary,
              .binary_operators = operators,
              .length = count_bytes,
              .get_item = byte_or_slice,
              .contains = contains_bytes,
              .iterate = iterate_bytes},
    .methods = bytes_methods,
    .doc = "An immutable sequence of integers from 0 to 255.",
};

}  // namespace longhand::objects
