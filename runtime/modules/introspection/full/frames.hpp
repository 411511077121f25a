#pragma once

#include "objects/type/type.hpp"

namespace longhand::modules {

// sys.settrace and its kin.
std::span<const objects::Native> frame_functions();

}  // namespace longhand::modules
