// types.SimpleNamespace, which the full library finds as the type of sys.implementation.
#pragma once

#include "objects/type/type.hpp"

namespace longhand::objects {

struct SimpleNamespace : Object {
    static const TypeSpec spec;
};

}  // namespace longhand::objects
