#pragma once

#include "objects/type/type.hpp"

namespace longhand::modules {

extern const objects::TypeSpec deque_spec;

}  // namespace longhand::modules
