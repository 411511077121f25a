// Where an instance keeps its attributes.
//
// The values stand in an array: first one for each member of __slots__, then one for each attribute in the order
// that the instance's shape records. An instance leaves shapes for a real dict when its __dict__ is asked for, when
// an attribute is deleted, or when it has very many. It goes back to shapes once nothing else refers to that dict.
#pragma once

#include "objects/core/make.hpp"
#include "objects/str/str.hpp"

namespace longhand::objects {

// An object whose only built-in base is `object`. Its first values follow it in the same cell.
struct Instance : Object {
    static constexpr Kind own_kind = Kind::Instance;
    static constexpr std::uint32_t most_inline_values = 32;

    [[gnu::always_inline]] static Ref<Instance> make(Type* type) {
        const std::uint32_t room = type->expected_attributes;
        auto* self = construct<Instance>(&type->root_shape, Heap::containers, sizeof(Instance) + room * sizeof(Ref<>));
        self->attributes = {reinterpret_cast<Ref<>*>(self + 1), room};
        for (std::uint32_t index = 0; index < room; ++index) new (&self->attributes.values[index]) Ref<>();
        if (type->has(defined_in_python)) static_cast<void>(Ref<Type>(type).release());  // As adopt_type() does.
        return Ref<Instance>::adopt(self);
    }

    Attributes attributes;
};

// The object's type must be flagged has_attributes.
inline Attributes& attributes_of(Object* object) {
    if (object->layout == Kind::Instance) return static_cast<Instance*>(object)->attributes;
    return *reinterpret_cast<Attributes*>(reinterpret_cast<char*>(object) + cell_size(object) - sizeof(Attributes));
}

// The value at an index, which is made room for.
Ref<>& attribute_value(Object* object, std::uint32_t index);

// Where instances of this shape keep an attribute, or -1.
int find_in_shape(const Shape* shape, const Str* key);
// The shape that has one more attribute, or null if a dict should take over.
Shape* extend_shape(Shape* shape, Str* key);

// These need a type that is flagged has_dictionary, and pass over descriptors. Keys are interned.
Object* find_own_attribute(Object* object, Str* key);
void set_own_attribute(Object* object, Str* key, Object* value);
bool delete_own_attribute(Object* object, Str* key);
Dict* own_dictionary(Object* object);
void replace_own_dictionary(Object* object, Dict* dictionary);
// An instance that keeps its attributes in a dict is being asked for one. Gives whether it has now gone back to shapes.
bool return_to_shapes(Object* object) noexcept;
inline bool note_use_of_dictionary(Object* object) {
    return object->layout == Kind::Instance && attributes_of(object).patience-- == 0 && return_to_shapes(object);
}
// Gives the object another class with the same layout.
void change_class(Object* object, Type* type);

// Whether its instances are first searched as generic_get_attribute() does. It may still have a __getattr__.
bool looks_up_generically(Type* type);
// generic_get_attribute(), but null with no exception if there is no such attribute.
Ref<> generic_find_attribute(Object* object, Str* key);
// What `found`, from the type's dictionary, gives when it is read through `instance` (null: through the class).
Ref<> bind_descriptor(Object* found, Object* instance, Type* owner);
Failure raise_no_attribute(Object* object, Str* key);

}  // namespace longhand::objects
