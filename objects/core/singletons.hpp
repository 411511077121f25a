// None, NotImplemented and Ellipsis.
#pragma once

#include "objects/type/type.hpp"

namespace longhand::objects {

struct Singleton : Object {};

extern const TypeSpec none_spec, not_implemented_spec, ellipsis_spec;

}  // namespace longhand::objects
