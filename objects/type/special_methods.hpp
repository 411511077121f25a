// The two-way link between slots and special methods.
#pragma once

#include "objects/type/type.hpp"

namespace longhand::objects {

// Slots as methods: gives a built-in type's dictionary __len__ for its `length` slot, and so on.
void add_special_methods(Type* type, Dict* members);
// Whether a method is one of those, rather than a row of a method table.
bool wraps_slot(const Native* native);

// Methods as slots: points each slot of a class at the special method that it defines or inherits.
void update_slots(Type* type);
// The `get_attribute` slot of a class that has __getattr__ or __getattribute__.
Ref<> get_attribute_by_method(Object* self, Str* key);

void inherit_slots(Slots& slots, const Slots& base);

}  // namespace longhand::objects
