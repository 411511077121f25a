#include "objects/type/attributes.hpp"

#include "objects/core/native.hpp"
#include "objects/dict/dict.hpp"
#include "objects/exceptions/exception.hpp"
#include "objects/module/module.hpp"
#include "objects/type/native_types.hpp"

namespace longhand::objects {

namespace {

// Past these, a class is being used as a dict, and shapes would only cost memory.
constexpr std::uint32_t most_shaped_attributes = 64;
constexpr std::uint32_t most_shapes = 512;
// An instance whose __dict__ is asked for again and again waits for this many other uses before it goes back.
constexpr int most_patience = 32;

Shape* add_child(Shape* parent, Str* key) {
    void* memory = context().heap.allocate(sizeof(Shape));
    ++parent->type->shape_count;
    return parent->first_child =
               new (memory) Shape{parent->type, context().new_version(), parent,        nullptr, parent->first_child,
                                  key,          parent->count + 1,       key == nullptr};
}

Shape* find_child(const Shape* parent, const Str* key) {
    Shape* child = parent->first_child;
    while (child != nullptr && child->name.get() != key) child = child->next_sibling;
    return child;
}

Shape* dictionary_shape(Type* type) {
    Shape* known = find_child(&type->root_shape, nullptr);
    return known != nullptr ? known : add_child(&type->root_shape, nullptr);
}

Dict* dictionary_in_place(Object* object) {
    return static_cast<Dict*>(attributes_of(object).values[object->shape->count - 1].get());
}

void copy_to_dictionary(const Shape* shape, Ref<>* values, Dict* dictionary) {
    if (shape->parent == nullptr) return;
    copy_to_dictionary(shape->parent, values, dictionary);
    dictionary->set_name(shape->name, values[shape->count - 1]);
}

}  // namespace

Ref<>& attribute_value(Object* object, std::uint32_t index) {
    Attributes& attributes = attributes_of(object);
    if (index >= attributes.capacity) {
        Type* type = object->type();
        if (index < Instance::most_inline_values && index >= type->expected_attributes)
            type->expected_attributes = index + 1;
        const std::uint32_t capacity =
            std::max<std::uint32_t>({index + 1, 2 * attributes.capacity, type->expected_attributes});
        auto* values = static_cast<Ref<>*>(context().heap.allocate(capacity * sizeof(Ref<>)));
        for (std::uint32_t moved = 0; moved < capacity; ++moved) {
            new (&values[moved]) Ref<>(moved < attributes.capacity ? std::move(attributes.values[moved]) : Ref<>());
        }
        if (attributes.separate) context().heap.release(attributes.values, attributes.capacity * sizeof(Ref<>));
        std::tie(attributes.values, attributes.capacity, attributes.separate) = std::tuple(values, capacity, true);
    }
    return attributes.values[index];
}

int find_in_shape(const Shape* shape, const Str* key) {
    for (; shape->parent != nullptr; shape = shape->parent) {
        if (shape->name.get() == key) return static_cast<int>(shape->count) - 1;
    }
    return -1;
}

Shape* extend_shape(Shape* shape, Str* key) {
    if (Shape* known = find_child(shape, key)) return known;
    Type* type = shape->type;
    if (shape->count - type->slot_count >= most_shaped_attributes || type->shape_count >= most_shapes) return nullptr;
    if (shape->count < Instance::most_inline_values) {
        type->expected_attributes = std::max<std::uint16_t>(type->expected_attributes, shape->count + 1);
    }
    return add_child(shape, key);
}

Object* find_own_attribute(Object* object, Str* key) {
    if (object->shape->uses_dictionary) return dictionary_in_place(object)->get_name(key);
    const int index = find_in_shape(object->shape, key);
    return index >= 0 ? attributes_of(object).values[index].get() : nullptr;
}

void set_own_attribute(Object* object, Str* key, Object* value) {
    if (!object->shape->uses_dictionary) {
        if (const int index = find_in_shape(object->shape, key); index >= 0) {
            attributes_of(object).values[index] = value;
            return;
        }
        if (Shape* extended = extend_shape(object->shape, key)) {
            attribute_value(object, extended->count - 1) = value;
            object->shape = extended;
            return;
        }
    }
    Ref<Dict>(object->shape->uses_dictionary ? dictionary_in_place(object) : own_dictionary(object))
        ->set_name(key, value);
}

bool delete_own_attribute(Object* object, Str* key) {
    return find_own_attribute(object, key) != nullptr && own_dictionary(object)->take_name(key);
}

Dict* own_dictionary(Object* object) {
    Attributes& attributes = attributes_of(object);
    attributes.patience = attributes.full_patience;
    if (!object->shape->uses_dictionary) {
        attributes.full_patience = std::min(4 * attributes.full_patience + 2, most_patience);
        Ref<Dict> dictionary = Dict::make();
        if (const std::uint32_t count = object->shape->count - object->type()->slot_count) dictionary->reserve(count);
        copy_to_dictionary(object->shape, attributes_of(object).values, dictionary);
        Shape* shape = dictionary_shape(object->type());
        attribute_value(object, shape->count - 1) = dictionary;
        for (std::uint32_t index = shape->count; index < object->shape->count; ++index)
            attribute_value(object, index) = nullptr;
        object->shape = shape;
    }
    return dictionary_in_place(object);
}

bool return_to_shapes(Object* object) noexcept {
    Dict* dictionary = dictionary_in_place(object);
    if (dictionary->references != 1 || dictionary->kind != Kind::Dict || dictionary->size > most_shaped_attributes)
        return false;
    Shape* shape = &object->type()->root_shape;
    try {
        for (std::size_t position = 0; const Dict::Entry* entry = dictionary->next_entry(position);) {
            const bool is_name = entry->key->kind == Kind::Str && (entry->key->flags & interned) != 0;
            if (!is_name || (shape = extend_shape(shape, as<Str>(entry->key))) == nullptr) return false;
        }
        if (shape->count != 0) static_cast<void>(attribute_value(object, shape->count - 1));
    } catch (const std::bad_alloc&) {
        return false;
    }
    Ref<>* value = &attributes_of(object).values[object->shape->count - 1];
    const Ref<> dying = std::move(*value);
    for (std::size_t position = 0; const Dict::Entry* entry = dictionary->next_entry(position);)
        *value++ = entry->value;
    object->shape = shape;
    return true;
}

void replace_own_dictionary(Object* object, Dict* dictionary) {
    own_dictionary(object);
    attribute_value(object, object->shape->count - 1) = dictionary;
}

void change_class(Object* object, Type* type) {
    Shape* shape = &type->root_shape;
    if (type->has(has_dictionary)) {
        own_dictionary(object);
        shape = dictionary_shape(type);
    }
    const Ref<Type> old = Ref<Type>::adopt(object->type()->has(defined_in_python) ? object->type() : nullptr);
    if (type->has(defined_in_python)) static_cast<void>(Ref<Type>(type).release());
    object->shape = shape;
    if (is<Type>(object)) as<Type>(object)->modified();
}

Ref<> bind_descriptor(Object* found, Object* instance, Type* owner) {
    Ref<> held = found;
    const auto get = found->type()->slots.descriptor_get;
    return get != nullptr ? get(found, instance, owner) : held;
}

Failure raise_no_attribute(Object* object, Str* key) {
    static_cast<void>(raise(AttributeError, "'{}' object has no attribute '{}'", display_name(object->type()), key));
    return note_missing_attribute(object, key);
}

Ref<> generic_find_attribute(Object* object, Str* key) {
    Type* type = object->type();
    Object* found = type->lookup(key);
    const bool is_data_descriptor = found != nullptr && found->type()->slots.descriptor_set != nullptr &&
                                    found->type()->slots.descriptor_get != nullptr;
    if (!is_data_descriptor && type->has(has_dictionary)) {
        if (Object* own = find_own_attribute(object, key)) return own;
    } else if (!is_data_descriptor && is<Module>(object)) {
        if (Object* own = as<Module>(object)->globals->get_name(key)) return own;
    }
    return found != nullptr ? bind_descriptor(found, object, type) : nullptr;
}

Ref<> generic_get_attribute(Object* object, Str* key) {
    Ref<> value = generic_find_attribute(object, key);
    if (value || exception_pending()) return value;
    return raise_no_attribute(object, key);
}

Status generic_set_attribute(Object* object, Str* key, Object* value) {
    Type* type = object->type();
    const Ref<> found = type->lookup(key);
    if (found && found->type()->slots.descriptor_set != nullptr)
        return found->type()->slots.descriptor_set(found, object, value);
    if (Dict* globals = is<Module>(object) ? as<Module>(object)->globals.get() : nullptr) {
        if (value == nullptr) return globals->take_name(key) ? success : raise_no_attribute(object, key);
        globals->set_name(key, value);
        return success;
    }
    if (!type->has(has_dictionary)) {
        if (found) return raise(AttributeError, "'{}' object attribute '{}' is read-only", display_name(type), key);
        if (type->slots.set_attribute != generic_set_attribute) return raise_no_attribute(object, key);
        return raise(AttributeError, "'{}' object has no attribute '{}' and no __dict__ for setting new attributes",
                     display_name(type), key);
    }
    if (value == nullptr) return delete_own_attribute(object, key) ? success : raise_no_attribute(object, key);
    set_own_attribute(object, key, value);
    return success;
}

}  // namespace longhand::objects
