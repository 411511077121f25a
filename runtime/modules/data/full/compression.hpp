// What `zlib`, `_bz2` and `_lzma` share. Their libraries all work on a stream with the fields next_in, avail_in,
// next_out and avail_out, and are given a little at a time so that a limit can stop them.
//
// A *coder* has such a `stream`, and `Maybe<bool> step(bool is_last, int action)`, which says whether the stream has
// ended. `is_last` is false while more of this call's input is to come.
#pragma once

#include "objects/bytes/buffer.hpp"
#include "objects/bytes/bytes.hpp"
#include "runtime/modules/data/full/system_library.hpp"

namespace longhand::modules::compression {

using namespace objects;

// Runs until the stream ends, or wants more input, or has given `most` bytes. It removes what it reads from `input`.
template <class Coder>
Maybe<bool> pump(Coder& coder, std::string_view& input, Text& output, int action, std::size_t most = SIZE_MAX) {
    constexpr std::size_t smallest_piece = 1 << 12, largest_piece = 1 << 18;
    for (auto& stream = coder.stream;; context().poll()) {
        const std::size_t used = output.size();
        std::size_t offered = std::min(input.size(), largest_piece);
        if constexpr (requires { coder.most_offered; }) offered = std::min(offered, coder.most_offered);
        const std::size_t room = std::min(std::clamp(used + offered, smallest_piece, largest_piece), most - used);
        output.resize(used + room);
        stream.next_in = reinterpret_cast<decltype(stream.next_in)>(const_cast<char*>(input.data()));
        stream.avail_in = offered;
        stream.next_out = reinterpret_cast<decltype(stream.next_out)>(output.data() + used);
        stream.avail_out = room;
        const Maybe<bool> has_ended = coder.step(offered == input.size(), action);
        input.remove_prefix(offered - stream.avail_in);
        output.resize(used + room - stream.avail_out);
        if (has_ended.failed() || *has_ended || output.size() == most || (input.empty() && stream.avail_out != 0))
            return has_ended;
    }
}

template <class Coder>
Ref<Bytes> convert_all(Coder& coder, std::string_view input, int action) {
    Text output;
    return pump(coder, input, output, action).failed() ? nullptr : Bytes::make(output);
}

// The action of these is 1 to finish, and otherwise 0.
template <class Coder>
struct Compressor : Object {
    static Ref<Bytes> compress(Compressor* self, Buffer input) {
        return self->is_flushed ? raise(ValueError, "Compressor has been flushed")
                                : convert_all(self->coder, input.view(), 0);
    }
    static Ref<Bytes> flush(Compressor* self) {
        if (std::exchange(self->is_flushed, true)) return raise(ValueError, "Repeated call to flush()");
        return convert_all(self->coder, {}, 1);
    }

    static constexpr Native methods[] = {method<compress>("compress"), method<flush>("flush")};

    Coder coder;
    bool is_flushed = false;
};

// It keeps the input that a limit on the output has left unread.
template <class Coder>
struct Decompressor : Object {
    static Ref<Bytes> decompress(Decompressor* self, Buffer given, Optional<std::int64_t> limit) {
        if (self->has_ended) return raise(EOFError, Coder::after_the_end);
        Text waiting = std::exchange(self->waiting, {});
        const std::size_t start = std::exchange(self->start, 0);
        const bool had_input = !waiting.empty();
        std::string_view input = had_input ? std::string_view(waiting += given.view()).substr(start) : given.view();
        const std::size_t most = limit.value_or(-1) >= 0 ? *limit : SIZE_MAX;
        Text output;
        const Maybe<bool> has_ended = pump(self->coder, input, output, 0, most);
        if (has_ended.failed()) return failure;
        self->has_ended = *has_ended;
        self->needs_input = !*has_ended && input.empty() && output.size() != most;
        if (*has_ended) {
            self->unused = Bytes::make(input);
        } else if (had_input && input.size() > waiting.size() / 2) {
            self->start = waiting.size() - input.size();
            self->waiting = std::move(waiting);
        } else {
            self->waiting = input;
        }
        return Bytes::make(output);
    }

    Coder coder;
    Text waiting;
    std::size_t start = 0;  // Of what is unread in `waiting`.
    Ref<Bytes> unused = Bytes::make({});
    bool has_ended = false, needs_input = true;
};

template <class Coder>
inline constexpr Native decompressor_methods[] = {
    method<Decompressor<Coder>::decompress>("decompress", "data max_length")};
template <class Coder>
inline constexpr NativeProperty decompressor_properties[] = {property<&Decompressor<Coder>::has_ended>("eof"),
                                                             property<&Decompressor<Coder>::needs_input>("needs_input"),
                                                             property<&Decompressor<Coder>::unused>("unused_data")};

}  // namespace longhand::modules::compression
