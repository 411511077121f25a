// What annotations evaluate to: `list[int]` and `int | None`.
#pragma once

#include "objects/type/type.hpp"

namespace longhand::objects {

Ref<> make_generic_alias(Object* origin, Object* arguments);
// The `binary` slot of everything that can be part of a union.
Ref<> make_union(Operator, Object* left, Object* right);
// The same, where an instance of `alias_type` (typing.TypeAliasType) can be a member too.
Ref<> union_with_alias(Object* left, Object* right, Type* alias_type);

extern const TypeSpec generic_alias_spec, union_spec;

}  // namespace longhand::objects
