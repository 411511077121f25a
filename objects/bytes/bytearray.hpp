// `bytearray`.
#pragma once

#include "objects/core/make.hpp"

namespace longhand::objects {

struct ByteArray : Object {
    static const TypeSpec spec;

    ByteArray() = default;
    static Ref<ByteArray> make(std::string_view bytes);
    // A new array of zeros.
    static Ref<ByteArray> allocate(std::size_t size);

    char* data() { return storage_.data() + dropped_; }
    std::string_view view() const { return {storage_.data() + dropped_, storage_.size() - dropped_}; }

    // Puts `bytes`, which may be this array's own, in place of `count` bytes at `start`. While a memoryview looks at
    // the array, a change of size is a BufferError.
    Status replace(std::size_t start, std::size_t count, std::string_view bytes);
    Status check_resizable() const;
    Status push_back(char byte);

    std::size_t exports = 0;  // The memoryviews that look at it.

private:
    Text storage_;
    std::size_t dropped_ = 0;  // Bytes removed from the front stay for a while, so that draining a queue is linear.
};

// The base of a type that keeps its items in a bytearray, and so is bytes-like.
struct PackedItems : Object {
    static const TypeSpec spec;

    Ref<ByteArray> bytes = ByteArray::allocate(0);
    char code = 'B';  // The kind of item, as `array` spells it.
};

}  // namespace longhand::objects
