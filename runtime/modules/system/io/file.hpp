// FileIO: a descriptor, with no buffer.
#pragma once

#include "runtime/channels/channel.hpp"
#include "runtime/modules/system/io/stream.hpp"

namespace longhand::modules::io {

// What a transfer gives if it would have to wait, and must not.
inline constexpr std::int64_t would_block = -1;

struct File : Stream {
    static const TypeSpec spec;

    ~File();

    Status open(Object* file, std::string_view mode, bool closes, Object* opener);
    Maybe<std::int64_t> read_into(std::span<char> target);
    Ref<> read_all();
    Maybe<std::int64_t> write(std::string_view bytes);
    Maybe<std::int64_t> seek(std::int64_t offset, int origin);
    bool is_terminal();

    int descriptor = -1;  // Once it is closed, and before it is opened.
    bool reads = false, writes = false, appends = false, was_created = false;
    bool owns_descriptor = true;
    bool is_regular = false;
    std::optional<bool> can_seek;
    std::int64_t block_size = default_buffer_size;
    channels::Channel* channel = nullptr;  // Of a standard stream.
};

}  // namespace longhand::modules::io
