#include "objects/bytes/buffer.hpp"

#include "objects/bytes/common.hpp"
#include "objects/bytes/memoryview.hpp"

namespace longhand::objects {

Status Buffer::open(Object* object) {
    if (bytes_common::is_bytes(object)) {
        holder_ = object;
        bytes_ = static_cast<Bytes*>(object)->view();
        return success;
    }
    if (!has_buffer(object)) return raise(TypeError, "a bytes-like object is required, not '{}'", type_name(object));
    const Ref<MemoryView> view = make_view(object);
    if (!view) return failure;
    if (!view->window.contiguous()) return raise(BufferError, "memoryview: underlying buffer is not C-contiguous");
    holder_ = view;
    bytes_ = {view->window.first, static_cast<std::size_t>(view->window.count * view->window.item_size)};
    return success;
}

void Buffer::copy_if_hosts() {
    if (!holder_ || !is<MemoryView>(holder_) || as<MemoryView>(holder_)->window.check == nullptr) return;
    const Ref<Bytes> copy = Bytes::make(bytes_);
    holder_ = copy;
    bytes_ = copy->view();
}

Status Buffer::open_writable(Object* object) {
    if (open(object)) {
        if (is<MemoryView>(holder_) && !as<MemoryView>(holder_)->window.read_only) return success;
    } else if (!catch_exception(TypeError) && !catch_exception(BufferError)) {
        return failure;
    }
    return raise(TypeError, "argument must be read-write bytes-like object, not {}", type_name(object));
}

}  // namespace longhand::objects
