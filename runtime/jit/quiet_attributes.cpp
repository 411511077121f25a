// The quiet helpers that ask about an object's attributes and its class.
#include "objects/type/classes.hpp"
#include "runtime/jit/quiet.hpp"

namespace longhand::jit::helpers {

using compiler::Opcode;
using vm::machine;

namespace {

// What the class has under a name, if an instance's own attribute could hide that. Otherwise it is the descriptor.
struct Lookup {
    Object* inherited = nullptr;
    Object* own = nullptr;
};

Lookup look_up(Object* object, Str* key) {
    Type* type = object->type();
    if (!type->members || !if_possible([&] { return looks_up_generically(type); }, false)) return {};
    Object* found = if_possible([&] { return type->lookup(key); }, none());
    if (found != nullptr && found->type()->slots.descriptor_set != nullptr) return {found};
    return {found, type->has(has_dictionary) ? find_own_attribute(object, key) : nullptr};
}

bool is_method_for(Object* found, Object* object) {
    return found->kind == Kind::Function || (is<NativeMethod>(found) && as<NativeMethod>(found)->accepts(object));
}

// Only an instance of a class with no built-in base is sure to have room for all that its shape says.
void note_index(ShapeTable* table, const Object* object, std::int64_t index) {
    if (table != nullptr && object->layout == Kind::Instance)
        table->entry_for(object) = {object->shape->version, index};
}

std::int64_t is_instance_of_type(Object* object, Type* type) {
    if (is_subtype(object->type(), type)) return 1;
    // A proxy may claim another class.
    if (kinds::built_in.has(object->kind)) return 0;
    Object* claim = look_up(object, context().names[static_cast<int>(Name::class_)]).inherited;
    return claim != nullptr && is_exactly<NativeAccessor>(claim) ? 0 : unsure;
}

}  // namespace

bool checks_instances_plainly(Object* type) noexcept {
    Object* check = is<Type>(type) ? if_possible([&] { return find_special(type, Name::instancecheck_); }) : nullptr;
    return check != nullptr && is<NativeMethod>(check) && as<NativeMethod>(check)->owner->native == &Type::spec &&
           as<NativeMethod>(check)->native->name == std::string_view("__instancecheck__");
}

// The interpreter counts a step for a tuple, and for a metaclass.
std::int64_t is_instance_plainly(Object* object, Object* classes) noexcept {
    std::int32_t steps = classes->kind == Kind::Tuple ? 1 : 0;
    std::int64_t answer = 0;
    for (Object* candidate : steps != 0 ? as<Tuple>(classes)->items() : Objects(&classes, 1)) {
        if (object->type() != candidate && candidate->kind != Kind::Type) {
            if (!checks_instances_plainly(candidate)) return unsure;
            ++steps;
        }
        if ((answer = is_instance_of_type(object, static_cast<Type*>(candidate))) != 0) break;
    }
    context().ticks -= answer != unsure ? steps : 0;
    return answer;
}

std::int64_t is_instance_of_constant(Object* object, Type* type, ShapeTable* table) noexcept {
    const std::int64_t answer = is_instance_of_type(object, type);
    if (answer != unsure) table->entry_for(object) = {object->shape->version, answer};
    return answer;
}

std::int64_t derives_from(Object* object, Type* type, ShapeTable* table) noexcept {
    const std::int64_t answer = object->type() != type && is_subtype(object->type(), type) ? 1 : 0;
    table->entry_for(object) = {object->shape->version, answer};
    return answer;
}

std::int64_t is_caught(Object* exception, Object* classes) noexcept {
    const Objects candidates = is<Tuple>(classes) ? as<Tuple>(classes)->items() : Objects(&classes, 1);
    if (!std::ranges::all_of(candidates, is_exception_class)) return unsure;
    const auto catches = [&](Object* type) { return is_subtype(exception->type(), static_cast<Type*>(type)); };
    return std::ranges::any_of(candidates, catches) ? 1 : 0;
}

Object* find_value(Object* object, Str* key, ShapeTable* table) noexcept {
    const vm::AttributePlan& plan = machine().load_plans.find(object->shape->version, key, key->cached_hash);
    const auto at = [&](std::size_t index) {
        return index < attributes_of(object).capacity ? attributes_of(object).values[index].get() : nullptr;
    };
    if (plan.opcode == Opcode::LoadAttributeOwn) return note_index(table, object, plan.cache), at(plan.cache);
    if (Object* value =
            plan.opcode == Opcode::LoadAttributeInherited ? std::bit_cast<Ref<>*>(plan.cache)->get() : nullptr)
        return value->type()->slots.descriptor_get == nullptr ? value : nullptr;
    if (object->shape->uses_dictionary) note_use_of_dictionary(object);
    const auto [inherited, own] = look_up(object, key);
    if (own != nullptr && inherited == nullptr && !object->shape->uses_dictionary)
        note_index(table, object, find_in_shape(object->shape, key));
    if (own != nullptr || inherited == nullptr) return own;
    if (const Member* member = as<Member>(inherited);
        member != nullptr && member->native == nullptr && is_subtype(object->type(), member->owner))
        return note_index(table, object, member->index), at(member->index);
    return inherited->type()->slots.descriptor_get == nullptr && inherited->type()->slots.descriptor_set == nullptr &&
                   !is_none(inherited)
               ? inherited
               : nullptr;
}

Object* find_method(Object* object, Str* key, ShapeTable* table) noexcept {
    const vm::AttributePlan& plan = machine().load_plans.find(object->shape->version, key, key->cached_hash);
    const auto [found, own] =
        plan.opcode == Opcode::LoadMethod ? Lookup{std::bit_cast<Object*>(plan.cache)} : look_up(object, key);
    if (own != nullptr || found == nullptr || !is_method_for(found, object)) return nullptr;
    if (!object->shape->uses_dictionary)
        table->entry_for(object) = {object->shape->version, std::bit_cast<std::intptr_t>(found)};
    return found;
}

Object* find_super_method(Object* self, Str* key, ShapeTable* table, Type* own_class) noexcept {
    Object* found = is<Type>(self) ? nullptr : if_possible([&] { return lookup_after(self->type(), own_class, key); });
    if (found == nullptr || !is_method_for(found, self)) return nullptr;
    table->entry_for(self) = {self->shape->version, std::bit_cast<std::intptr_t>(found)};
    return found;
}

Ref<>* place_of_attribute(Object* object, Str* key, ShapeTable* table) noexcept {
    const vm::AttributePlan& plan = machine().store_plans.find(object->shape->version, key, key->cached_hash);
    // As in an __init__ that many classes inherit.
    if (plan.opcode == Opcode::StoreAttributeNew && object->shape->count < attributes_of(object).capacity)
        return &attributes_of(object).values[std::exchange(object->shape, std::bit_cast<Shape*>(plan.cache))->count];
    const auto at = [&](std::int64_t index) {
        return note_index(table, object, index), &attribute_value(object, index);
    };
    if (plan.opcode == Opcode::StoreAttributeOwn) return if_possible([&] { return at(plan.cache); });
    Type* type = object->type();
    return if_possible([&]() -> Ref<>* {
        Shape* extended = plan.opcode == Opcode::StoreAttributeNew ? std::bit_cast<Shape*>(plan.cache) : nullptr;
        if (extended == nullptr) {
            if (type->slots.set_attribute != generic_set_attribute) return nullptr;
            Object* found = type->lookup(key);
            if (const Member* member = found != nullptr ? as<Member>(found) : nullptr;
                member != nullptr && member->native == nullptr && is_subtype(type, member->owner))
                return at(member->index);
            if (!type->has(has_dictionary) || (found != nullptr && found->type()->slots.descriptor_set != nullptr))
                return nullptr;
            if (object->shape->uses_dictionary) {
                Dict::Entry* entry = own_dictionary(object)->find_name_entry(key);
                return entry != nullptr ? &entry->value : nullptr;
            }
            if (const int index = find_in_shape(object->shape, key); index >= 0)
                return found == nullptr ? at(index) : &attribute_value(object, index);
            if ((extended = extend_shape(object->shape, key)) == nullptr) return nullptr;
        }
        Ref<>* place = &attribute_value(object, object->shape->count);
        object->shape = extended;
        return place;
    });
}

}  // namespace longhand::jit::helpers
