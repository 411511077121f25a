// BufferedReader, BufferedWriter and BufferedRandom: one class, with a buffer for each direction.
//
//   reading   | used | ahead() |            writing   | unwritten |
//                              ^ raw                  ^ raw
//
// At most one of the two holds anything. Other threads run during a transfer, so a thread takes a Turn first. Touching
// only the buffers needs none, provided that nobody has one.
#pragma once

#include "runtime/modules/system/io/file.hpp"

namespace longhand::modules::io {

extern const TypeSpec reader_spec, writer_spec, random_access_spec;

struct Buffered : Stream {
    class Turn;

    ~Buffered();
    void visit(Visitor& visitor) { raw.visit(visitor); }

    void attach(Object* stream, std::size_t buffer_size);
    // The raw stream, if it is a FileIO that may be used directly.
    File* file() const {
        Object* stream = raw.get();
        return stream != nullptr && stream->type()->native == &File::spec && is_pristine(stream)
                   ? static_cast<File*>(stream)
                   : nullptr;
    }
    // Whether the buffers can be used with no more ado.
    bool is_ready() const {
        const File* direct = file();
        return user == nullptr && direct != nullptr && direct->descriptor >= 0;
    }
    std::string_view ahead() const { return {storage.data() + start, end - start}; }

    // The count of new bytes, or would_block. What is still ahead stays, and moves to the front.
    Maybe<std::int64_t> read_more();
    Status write(std::string_view bytes) {
        if (!is_ready() || end != 0 || unwritten.size() + bytes.size() >= size || writes_through())
            return write_slowly(bytes);
        unwritten += bytes;
        return success;
    }
    Status write_slowly(std::string_view bytes);
    Status flush();
    bool writes_through() const { return channel != nullptr && channel->writes_through; }

    Inner raw;
    bool reads = false, writes = false;
    std::size_t size = 0;
    Text storage;
    std::size_t start = 0, end = 0;
    Text unwritten;
    std::int64_t raw_position = -1;  // If it is known.
    const void* user = nullptr;      // The thread whose turn it is.
    std::uint32_t user_generation = 0;
    channels::Channel* channel = nullptr;  // Of a standard stream.
};

// The stream, if it is exactly one of ours.
inline Buffered* as_plain_buffered(Object* stream) {
    const TypeSpec* spec = stream->type()->native;
    const bool is_ours = spec == &writer_spec || spec == &reader_spec || spec == &random_access_spec;
    return is_ours && is_pristine(stream) ? static_cast<Buffered*>(stream) : nullptr;
}

Ref<Buffered> make_buffered(File* file, std::size_t size);

}  // namespace longhand::modules::io
