// The full library's files, as the build packs them into the binary (freeze.cpp).
//
//   | ArchiveHeader | ArchiveEntry, sorted by path ... | paths, and pieces compressed one by one ... |
//
// Nothing is unpacked or even touched until a module is imported, so the archive adds nothing to start-up.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace longhand::importing {

// Offsets count from the start of the archive.
struct ArchivePiece {
    std::uint32_t offset = 0, packed_size = 0, size = 0;
};

struct ArchiveEntry {
    std::uint32_t path_offset, path_size;
    ArchivePiece contents;
    ArchivePiece code;  // Empty unless the file is Python.
};

struct ArchiveHeader {
    std::uint64_t build;  // Differs between any two builds whose compilers might.
    std::uint32_t entry_count;
    char version[20];  // CPython's, ending in a NUL.
};

const ArchiveHeader& archive_header();
std::span<const ArchiveEntry> archive_entries();
std::string_view path_of(const ArchiveEntry& entry);
const ArchiveEntry* find_in_archive(std::string_view path);
std::string unpack(const ArchivePiece& piece);

}  // namespace longhand::importing
