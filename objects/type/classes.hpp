// Making classes.
#pragma once

#include "objects/type/type.hpp"

namespace longhand::objects {

// The most derived of `wanted` and the metaclasses of the bases.
Type* choose_metaclass(Type* wanted, Objects bases);
// type.__new__ up to, but without, the calls of __set_name__ and __init_subclass__.
Ref<Type> make_class(Type* metaclass, Str* class_name, Tuple* bases, Dict* body);
// The `create` slot of `type`.
Ref<> new_type(Type* metaclass, const Arguments& arguments);
Status set_bases(Type* type, Object* bases);
// The method resolution order that the bases give, with the class itself first.
Ref<Tuple> linearize(Type* type);
// Whether an instance of one can become an instance of the other.
bool have_same_layout(const Type* first, const Type* second);
// Lets instances of a class and its subclasses match sequence patterns, or mapping patterns.
void set_pattern_kind(Type* type, bool is_mapping);

// "module.Class", without the module if that is builtins.
Ref<Str> full_name_of(Type* type);

// The `create` and `initialize` slots of `object`.
Ref<> new_object(Type* type, const Arguments& arguments);
Status initialize_object(Object* self, const Arguments& arguments);

extern const TypeSpec super_spec;
// The first class after `after`, in the order of `type`, that defines the name gives the value. Borrowed, or null.
Object* lookup_after(Type* type, Type* after, Str* key);

}  // namespace longhand::objects
