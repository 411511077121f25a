#include "runtime/import/full/archive.hpp"

#include <zstd.h>

#include <algorithm>

// The build makes this, from archive_data.cpp.in.
extern "C" const char longhand_archive[];

namespace longhand::importing {

const ArchiveHeader& archive_header() { return *reinterpret_cast<const ArchiveHeader*>(longhand_archive); }

std::span<const ArchiveEntry> archive_entries() {
    return {reinterpret_cast<const ArchiveEntry*>(&archive_header() + 1), archive_header().entry_count};
}

std::string_view path_of(const ArchiveEntry& entry) { return {longhand_archive + entry.path_offset, entry.path_size}; }

const ArchiveEntry* find_in_archive(std::string_view path) {
    const auto found = std::ranges::lower_bound(archive_entries(), path, {}, path_of);
    return found != archive_entries().end() && path_of(*found) == path ? &*found : nullptr;
}

std::string unpack(const ArchivePiece& piece) {
    std::string bytes(piece.size, '\0');
    // The archive is sound, so only memory can be lacking.
    if (ZSTD_decompress(bytes.data(), bytes.size(), longhand_archive + piece.offset, piece.packed_size) != piece.size)
        throw std::bad_alloc();
    return bytes;
}

}  // namespace longhand::importing
