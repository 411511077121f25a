// TextIOWrapper: text over a buffered stream of bytes.
//
// In general it reads a chunk, decodes all of it, and hands the text out. Its position in the bytes is then not known,
// so it keeps the chunk and the decoder's state from before it, from which tell() works the position out:
//
//   bytes   ... | chunk                      | the buffer's position
//   text        | decoded: used | still left |
//
// Over one of our own buffers and in a simple encoding there is a short cut in each direction. Lines are decoded one at
// a time straight from that buffer, and text is encoded straight into it. So nothing is held here, and the text stream
// and its `buffer` can be used by turns.
#pragma once

#include "runtime/modules/system/io/buffered.hpp"
#include "runtime/modules/system/io/coding.hpp"

namespace longhand::modules::io {

struct TextStream : Stream {
    static const TypeSpec spec;

    void visit(Visitor& visitor) {
        buffer.visit(visitor);
        coder.visit(visitor);
    }

    // Null arguments mean None.
    Status open(Object* stream, Str* given_encoding, Str* given_errors, Object* newline);
    Status write(Str* text);
    Ref<Str> read(Limit limit);
    Ref<Str> read_line(Limit limit);
    Ref<> tell();
    Ref<> seek(Object* cookie, int origin);

    Status check_attached() const { return buffer.check("underlying buffer"); }
    Status check_usable();
    Ref<> call_buffer(std::string_view method, std::initializer_list<Object*> arguments = {});
    Status pass_on();  // Hands `unwritten` to the buffer.
    void forget_input();
    Status place_encoder();

    Inner buffer;
    Ref<Str> encoding, errors;
    Coder coder;
    LineRule rule;
    LineEnds line_ends;
    bool reads = false, writes = false, has_read1 = true;
    bool buffers_lines = false, writes_through = false;
    bool is_iterating = false;  // Python forbids tell() then.
    bool has_read = false;      // And a change of encoding then.
    std::int64_t chunk_size = default_buffer_size;
    Text unwritten;
    Ref<Str> decoded;      // Null if there is no chunk.
    std::size_t used = 0;  // In bytes of `decoded`.
    Text chunk;            // With what the decoder held before it.
    std::int64_t chunk_flags = 0;
};

}  // namespace longhand::modules::io
