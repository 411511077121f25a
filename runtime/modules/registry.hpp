// The modules that are part of the binary.
#pragma once

#include "objects/module.hpp"

namespace longhand::modules {

struct LibraryFile {
    std::string_view path;  // Below runtime/lib.
    // A byte below 0x80 stands for itself, and 0xFF for the byte after it. Any other copies (byte - 0x80 + 3) bytes of
    // earlier text. The distance back, less one, follows: in one byte below 0x80, or else in the low 15 bits of two.
    std::string_view packed;

    std::string text() const;
};

// The build makes this from runtime/lib.
std::span<const LibraryFile> library_files();

std::span<const objects::ModuleSpec* const> native_modules();
const objects::ModuleSpec* find_native_module(std::string_view name);
const LibraryFile* find_library_file(std::string_view path);

// Whether CPython has a module of this name, whether or not Longhand does.
bool is_standard_module(std::string_view name);

}  // namespace longhand::modules
