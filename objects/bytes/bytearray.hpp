// `bytearray`.
#pragma once

#include "objects/make.hpp"

namespace longhand::objects {

struct ByteArray : Object {
    static const TypeSpec spec;

    ByteArray() = default;
    static Ref<ByteArray> make(std::string_view bytes);

    char* data() { return storage_.data() + dropped_; }
    std::string_view view() const { return std::string_view(storage_).substr(dropped_); }

    // Puts `bytes`, which may be this array's own, in place of `count` bytes at `start`. While a memoryview looks at
    // the array, a change of size is a BufferError.
    Status replace(std::size_t start, std::size_t count, std::string_view bytes);
    Status check_resizable() const;

    std::size_t exports = 0;  // The memoryviews that look at it.

private:
    Text storage_;
    std::size_t dropped_ = 0;  // Bytes removed from the front stay for a while, so that draining a queue is linear.
};

}  // namespace longhand::objects
