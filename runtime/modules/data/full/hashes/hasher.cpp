// The type of all hash objects.
#include "runtime/modules/data/full/hashes/hasher.hpp"

#include "objects/bytes/common.hpp"
#include "objects/str/text.hpp"

namespace longhand::modules::hashes {

void Hasher::update(std::string_view bytes) {
    constexpr std::size_t piece_size = 1 << 20;
    for (; bytes.size() > piece_size; bytes.remove_prefix(piece_size), context().poll())
        absorb(bytes.substr(0, piece_size));
    absorb(bytes);
}

Text Hasher::digest(std::size_t size) const {
    Text bytes(checked_size(size), '\0');
    copy()->finish(bytes);
    return bytes;
}

namespace {

Status update(HashObject* self, Object* given) {
    if (is<Str>(given)) return raise(TypeError, "Strings must be encoded before hashing");
    Buffer bytes;
    return bytes.open(given) ? (self->hasher->update(bytes.view()), success) : failure;
}

template <bool in_hexadecimal>
Ref<> digest(HashObject* self, Optional<std::int64_t> length) {
    const std::size_t fixed = self->hasher->digest_size;
    if (length.has_value() == (fixed != 0))
        return raise(TypeError, "a digest of {} takes {} length", self->hasher->name, fixed != 0 ? "no" : "a");
    if (length && *length < 0) return raise(ValueError, "negative digest length");
    if (length.value_or(0) >= 1 << 29) return raise(ValueError, "length is too large");
    const Text bytes = self->hasher->digest(length.value_or(fixed));
    return in_hexadecimal ? Ref<>(bytes_common::to_hex(bytes, {}, {})) : Bytes::make(bytes);
}

Ref<> copy(HashObject* self) { return make_hash(self->type(), self->hasher->copy(), {}); }
std::string_view name_of(HashObject* self) { return self->hasher->name; }
std::size_t digest_size(HashObject* self) { return self->hasher->digest_size; }
std::size_t block_size(HashObject* self) { return self->hasher->block_size; }
Ref<Str> represent(HashObject* self) {
    return format_text("<{} {} object @ {}>", name_of(self), self->type()->native->name,
                       static_cast<const void*>(self));
}

constexpr Native methods[] = {method<update>("update"), method<digest<false>>("digest", "length"),
                              method<digest<true>>("hexdigest", "length"), method<copy>("copy")};
constexpr NativeProperty properties[] = {property<name_of>("name"), property<digest_size>("digest_size"),
                                         property<block_size>("block_size")};

}  // namespace

constinit const TypeSpec HashObject::spec = {
    .name = "_hashlib.HASH",
    .storage = storage_of<HashObject>,
    .slots = {.repr = slot<represent>},
    .methods = methods,
    .properties = properties,
};

Ref<> make_hash(Type* type, std::unique_ptr<Hasher> hasher, Optional<Object*> first_bytes) {
    if (!hasher) return failure;
    Ref<HashObject> self = make_instance<HashObject>(type, 0, std::move(hasher));
    return !first_bytes || update(self, *first_bytes) ? self : nullptr;
}

}  // namespace longhand::modules::hashes
