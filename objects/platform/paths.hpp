// How the system spells a path. Nothing here touches a file.
#pragma once

#include <string>

#include "objects/platform/platform.hpp"

namespace longhand::platform {

// Any of these parts two names, and the first is the usual one.
inline constexpr std::string_view separators = is_windows ? "\\/" : "/";
// Between the folders of a variable such as PYTHONPATH.
inline constexpr char path_list_separator = is_windows ? ';' : ':';

// The size of what makes a path absolute, such as "/" or "C:\". It is zero for a relative one.
constexpr std::size_t root_size(std::string_view path) {
    const std::size_t drive = is_windows && path.size() > 1 && path[1] == ':' ? 2 : 0;
    return drive + (path.substr(drive, 1).find_first_of(separators) == 0 ? 1 : 0);
}

inline std::string join_paths(std::string folder, std::string_view name) {
    if (folder.empty() || separators.find(folder.back()) == std::string_view::npos) folder += separators[0];
    return folder += name;
}

// The folder that holds an absolute path.
constexpr std::string_view folder_of(std::string_view path) {
    const std::size_t end = path.find_last_of(separators);
    return path.substr(0, end == std::string_view::npos || end < root_size(path) ? root_size(path) : end);
}

}  // namespace longhand::platform
