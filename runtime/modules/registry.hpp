// The modules that are part of the binary.
#pragma once

#include <optional>

#include "objects/module.hpp"

namespace longhand::modules {

struct LibraryFile {
    std::string_view path;  // Below runtime/lib.
    std::string_view text;
};

// The build makes this from runtime/lib.
std::span<const LibraryFile> library_files();

std::span<const objects::ModuleSpec* const> native_modules();
const objects::ModuleSpec* find_native_module(std::string_view name);
std::optional<std::string_view> find_library_file(std::string_view path);

// Whether CPython has a module of this name, whether or not Longhand does.
bool is_standard_module(std::string_view name);

}  // namespace longhand::modules
