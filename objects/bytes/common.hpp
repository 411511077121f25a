// What bytes and bytearray share. `self` is either, and a result has the same built-in type.
#pragma once

#include <array>

#include "objects/bytes/bytearray.hpp"
#include "objects/bytes/bytes.hpp"
#include "objects/core/native.hpp"

namespace longhand::objects::bytes_common {

// Neither type can have a built-in subtype, so one comparison tells them apart.
inline bool is_bytes(const Object* object) { return object->type()->native == &Bytes::spec; }
inline bool is_array(const Object* object) { return object->type()->native == &ByteArray::spec; }

inline std::string_view contents(Object* self) {
    return is_bytes(self) ? static_cast<Bytes*>(self)->view() : static_cast<ByteArray*>(self)->view();
}

inline Ref<> make_like(Object* self, std::string_view bytes) {
    return is_bytes(self) ? Ref<>(Bytes::make(bytes)) : ByteArray::make(bytes);
}

// A new object whose bytes `write(char*)` fills in.
template <class Write>
Ref<> build_like(Object* self, std::size_t size, Write write) {
    if (is_bytes(self)) {
        Ref<Bytes> result = Bytes::allocate(size);
        write(result->data());
        return result;
    }
    Ref<ByteArray> result = ByteArray::allocate(size);
    write(result->data());
    return result;
}

// An int from 0 to 255. `noun` is what the error calls it.
Maybe<char> to_byte(Object* value, const char* noun = "byte");

// collect_bytes() with the messages of `type`, which is "bytes" or "bytearray".
Maybe<Text> collect_as(std::string_view type, Object* source);

// The contents that a constructor's arguments ask for.
Maybe<Text> initial_contents(std::string_view type, Optional<Object*> source, Optional<std::string_view> encoding,
                             Optional<std::string_view> errors);

// hex.cpp
Ref<Str> to_hex(std::string_view bytes, Optional<Object*> separator, Optional<std::int64_t> group);
Ref<> from_hex(Type* type, Str* text);

// The slots.
Ref<> compare_contents(Object* self, Object* other, Compare comparison);
// `self` is one of the two operands.
Ref<> operate(Object* self, Operator operation, Object* left, Object* right);
Maybe<std::int64_t> count_bytes(Object* self);
Ref<> byte_or_slice(Object* self, Object* key);
Maybe<bool> contains_bytes(Object* self, Object* item);
Ref<> iterate_bytes(Object* self);

inline constexpr std::uint16_t operators = operator_set(Operator::Add, Operator::Multiply, Operator::Modulo);

// The methods that only one of the types has. Both method tables are in methods.cpp.
Ref<Bytes> exact_bytes(Bytes* self);
Status append(ByteArray* self, Object* item);
Status extend(ByteArray* self, Object* items);
Status insert(ByteArray* self, std::int64_t index, Object* item);
Maybe<int> pop(ByteArray* self, Optional<std::int64_t> index);
Status remove(ByteArray* self, Object* item);
Status clear(ByteArray* self);
void reverse(ByteArray* self);

inline constexpr std::size_t common_method_count = 43;
extern const std::array<Native, common_method_count + 2> bytes_methods;
extern const std::array<Native, common_method_count + 9> bytearray_methods;

}  // namespace longhand::objects::bytes_common
