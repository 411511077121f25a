#pragma once

#include "objects/type/type.hpp"

namespace longhand::modules {

extern const objects::TypeSpec deque_spec, deque_iterator_spec;

}  // namespace longhand::modules
