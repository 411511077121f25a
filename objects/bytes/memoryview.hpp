// `memoryview`, over a bytes or a bytearray.
#pragma once

#include "objects/core/make.hpp"

namespace longhand::objects {

struct MemoryView : Object {
    static const TypeSpec spec;

    // Which items of the owner's bytes are seen.
    struct Window {
        char* first = nullptr;
        std::int64_t count = 0;
        std::int64_t stride = 1;  // In bytes.
        std::int64_t item_size = 1;
        char format = 'B';  // As in the struct module.
        bool read_only = true;
        Status (*check)(Object* owner) = nullptr;  // For a host's memory, which may go while its owner lives.

        char* item(std::int64_t index) const { return first + index * stride; }
        bool contiguous() const { return stride == item_size || count <= 1; }
    };

    MemoryView(Object* viewed, const Window& seen);
    ~MemoryView() { release(); }
    // Only a subclass of bytes or bytearray can close a cycle, and clearing its attributes breaks that.
    void visit(Visitor& visitor) {
        if (owner) visitor.keep(owner);
    }

    void release();
    // ValueError once it is released.
    Status check_usable() const;
    Text copy_bytes() const;

    Ref<> owner;  // Null once released.
    Window window;
    Ref<Tuple> extents;  // Null for one dimension. With any other number, the window is contiguous and in C's order.
    Hash cached_hash = 0;
};

// Whether memoryview(object) is allowed, and that call.
bool has_buffer(Object* object);
Ref<MemoryView> make_view(Object* source);
// The __buffer__ of bytes, bytearray and memoryview.
Ref<MemoryView> export_buffer(Object* self, std::int64_t flags);

}  // namespace longhand::objects
