// `bytes`, and reading any bytes-like object.
#pragma once

#include <optional>

#include "objects/core/make.hpp"

namespace longhand::objects {

// The bytes follow the object, and a NUL follows them.
struct Bytes : Object {
    static const TypeSpec spec;

    explicit Bytes(std::size_t count) : size(count) { data()[count] = '\0'; }

    static Ref<Bytes> make(std::string_view bytes);
    // A new object whose bytes the caller fills in.
    static Ref<Bytes> allocate(std::size_t size);

    char* data() { return reinterpret_cast<char*>(this + 1); }
    std::string_view view() const { return {reinterpret_cast<const char*>(this + 1), size}; }

    std::size_t size;
    Hash cached_hash = 0;
};

struct BytesIterator : Object {
    static const TypeSpec spec;

    explicit BytesIterator(Object* bytes) : source(bytes) {}
    void visit(Visitor& visitor) { visitor(source); }

    Ref<> source;  // Null once it is used up.
    std::size_t index = 0;
};

struct ByteArrayIterator : BytesIterator {
    static const TypeSpec spec;
    using BytesIterator::BytesIterator;
};

// The contents of a bytes, a bytearray or a contiguous memoryview. They are good only until Python code next runs.
std::optional<std::string_view> try_bytes_like(Object* object);
// The same, or the TypeError "a bytes-like object is required".
Maybe<std::string_view> bytes_like(Object* object);

// What bytes(source) holds, for a bytes-like object or an iterable of ints.
Maybe<Text> collect_bytes(Object* source);
// The same as an object, asking __bytes__ first.
Ref<Bytes> to_bytes(Object* source);

}  // namespace longhand::objects
