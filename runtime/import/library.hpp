// The modules that are part of the binary: native ones, and files of Python that the build has packed.
#pragma once

#include "objects/module/module.hpp"

namespace longhand::importing {

struct LibraryFile {
    std::string_view path;  // Below runtime/lib.
    // A byte below 0x80 stands for itself, and 0xFF for the byte after it. Any other copies (byte - 0x80 + 3) bytes of
    // earlier text. The distance back, less one, follows: in one byte below 0x80, or else in the low 15 bits of two.
    std::string_view packed;

    std::string text() const;
};

struct Library {
    const objects::ModuleSpec* find_native_module(std::string_view name) const;
    const LibraryFile* find_file(std::string_view path) const;

    std::span<const objects::ModuleSpec* const> native_modules;
    std::span<const LibraryFile> (*files)();
};

// That of the running interpreter.
const Library& library();

// The build makes this from runtime/lib.
std::span<const LibraryFile> core_files();

// Whether CPython has a module of this name, whether or not Longhand does.
bool is_standard_module(std::string_view name);

}  // namespace longhand::importing
