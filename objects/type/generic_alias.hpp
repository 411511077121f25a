// What annotations evaluate to: `list[int]` and `int | None`.
#pragma once

#include "objects/type/type.hpp"

namespace longhand::objects {

Ref<> make_generic_alias(Object* origin, Object* arguments);
// The `binary` slot of everything that can be part of a union.
Ref<> make_union(Operator, Object* left, Object* right);

extern const TypeSpec generic_alias_spec, union_spec;

}  // namespace longhand::objects
