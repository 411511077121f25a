// The bytes of a bytes-like object, held still. While a Buffer lives a bytearray cannot be resized, so its bytes stay
// where they are even if Python code runs.
#pragma once

#include "objects/core/native.hpp"

namespace longhand::objects {

class Buffer {
public:
    // TypeError if the object is not bytes-like, and BufferError if it is not contiguous.
    Status open(Object* object);
    // TypeError too if it is read-only.
    Status open_writable(Object* object);

    // For one that is kept while other code runs. A host's memory cannot be held still, so this takes a copy of it.
    void copy_if_hosts();

    std::string_view view() const { return bytes_; }
    std::size_t size() const { return bytes_.size(); }
    char* data() const { return const_cast<char*>(bytes_.data()); }
    void visit(Visitor& visitor) { visitor(holder_); }

private:
    Ref<> holder_;
    std::string_view bytes_;
};

// Lets a native function take a `Buffer` parameter.
inline bool convert(const binding::Source& source, std::size_t position, Buffer& value) {
    return static_cast<bool>(value.open(source.bound[position]));
}

}  // namespace longhand::objects
