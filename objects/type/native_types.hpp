// Making an interpreter's Type objects from specs.
#pragma once

#include "objects/type/type.hpp"

namespace longhand::objects {

// Makes `object` and `type`, which need each other.
void make_root_types();

// A type's name as messages give it: with its module, unless it is a class or a built-in.
inline std::string_view display_name(const Type* type) {
    return type->has(defined_in_python) ? type->short_name() : type->native->name;
}

}  // namespace longhand::objects
