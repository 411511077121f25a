#pragma once

#include "runtime/import/library.hpp"

namespace longhand::importing {

// What follows "No module named X" when the name is right but Longhand cannot supply the module. Otherwise it is empty.
inline std::string_view reason_for_absence(std::string_view name, bool is_extension) {
    if (is_standard_module(name)) return ": it is a standard module that Longhand does not have";
    return is_extension ? ": it is a C extension, which Longhand cannot load" : "";
}

}  // namespace longhand::importing
