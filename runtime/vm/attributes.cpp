// The general instructions for attributes, and the choice of their special forms.
#include "objects/type/attributes.hpp"

#include <bit>

#include "objects/core/native.hpp"
#include "objects/type/classes.hpp"
#include "objects/type/descriptors.hpp"
#include "runtime/vm/instructions.hpp"

namespace longhand::vm {

namespace {

// A site that has come back this often for a shape that was already known is taken to see many.
constexpr std::uint8_t most_rewrites = 8;

struct Route {
    Opcode opcode;
    std::int64_t cache = 0;

    Route(Opcode chosen) : opcode(chosen) {}
    Route(Opcode chosen, std::int64_t index) : opcode(chosen), cache(index) {}
    Route(Opcode chosen, const void* address) : opcode(chosen), cache(std::bit_cast<std::int64_t>(address)) {}
};

// Whether it can be called with the object as its first argument, in place of being bound to it.
bool is_method_for(Object* found, Object* object) {
    return found->kind == Kind::Function ||
           (found->kind == Kind::NativeMethod && static_cast<NativeMethod*>(found)->accepts(object));
}

// A class may gain __set__ without any shape hearing of it, so its instances are never assumed to give way.
bool gives_way_to_instance(Object* found) {
    return found == nullptr ||
           (found->type()->slots.descriptor_set == nullptr && !found->type()->has(defined_in_python));
}

bool is_computed(Object* found) {
    return found != nullptr && !found->type()->has(defined_in_python) &&
           found->type()->slots.descriptor_get != nullptr && found->type()->slots.descriptor_set != nullptr;
}

Member* as_member_of(Object* found, Type* type) {
    auto* member = found != nullptr && found->kind == Kind::Other ? as<Member>(found) : nullptr;
    return member != nullptr && member->native == nullptr && is_subtype(type, member->owner) ? member : nullptr;
}

Route plan_load(Object* object, Str* key) {
    Type* type = object->type();
    if (!looks_up_generically(type)) return Opcode::LoadAttribute;
    Ref<>* place = type->locate(key);
    Object* found = place != nullptr ? place->get() : nullptr;
    if (Member* member = as_member_of(found, type)) return {Opcode::LoadAttributeOwn, member->index};
    // Only the general form goes on to __getattr__ when a descriptor fails.
    if (type->slots.get_attribute != generic_get_attribute && !gives_way_to_instance(found))
        return Opcode::LoadAttribute;
    if (found != nullptr && is_exactly<Property>(found) && holds_function(as<Property>(found)->getter))
        return {Opcode::LoadAttributeProperty, &as<Property>(found)->getter};
    if (is_computed(found)) return {Opcode::LoadAttributeComputed, found};
    if (object->shape->uses_dictionary) {
        if (!gives_way_to_instance(found)) return Opcode::LoadAttribute;
        const bool suits = found == nullptr || found->kind != Kind::NativeMethod || is_method_for(found, object);
        return {Opcode::LoadAttributeInDict, suits ? place : nullptr};
    }
    if (const int index = find_in_shape(object->shape, key); index >= 0) {
        return gives_way_to_instance(found) ? Route(Opcode::LoadAttributeOwn, index) : Opcode::LoadAttribute;
    }
    if (found == nullptr) return Opcode::LoadAttribute;
    if (is_method_for(found, object)) return {Opcode::LoadMethod, found};
    if (is_exactly<StaticMethod>(found) || is_exactly<ClassMethod>(found))
        return {Opcode::LoadAttributeComputed, found};
    return found->type()->slots.descriptor_get == nullptr ? Route(Opcode::LoadAttributeInherited, place)
                                                          : Opcode::LoadAttribute;
}

Route plan_store(Object* object, Str* key) {
    Type* type = object->type();
    if (type->slots.set_attribute != generic_set_attribute) return Opcode::StoreAttribute;
    Object* found = type->lookup(key);
    if (Member* member = as_member_of(found, type)) return {Opcode::StoreAttributeOwn, member->index};
    if (found != nullptr && is_exactly<Property>(found))
        return {Opcode::StoreAttributeProperty, &as<Property>(found)->setter};
    if (!gives_way_to_instance(found) || !type->has(has_dictionary)) return Opcode::StoreAttribute;
    if (object->shape->uses_dictionary) return Opcode::StoreAttributeInDict;
    if (const int index = find_in_shape(object->shape, key); index >= 0) return {Opcode::StoreAttributeOwn, index};
    Shape* extended = extend_shape(object->shape, key);
    return extended != nullptr ? Route(Opcode::StoreAttributeNew, extended) : Opcode::StoreAttribute;
}

// Finds the plan for this shape and name, and rewrites the instruction to follow it. `operation` counts the rewrites.
template <Route (*make_plan)(Object*, Str*)>
Route adopt_plan(PlanTable& plans, Instruction* ip, Object* object, Str* key, Opcode for_many_shapes) {
    if (object->shape->uses_dictionary) note_use_of_dictionary(object);
    const std::uint64_t version = object->shape->version;
    const AttributePlan& known = plans.find(version, key, key->cached_hash);
    const bool is_known = known.version != 0;
    const Route plan = is_known ? Route(known.opcode, known.cache) : make_plan(object, key);
    // Most sites come here only once, and should not fill the table.
    if (!is_known && ip->operation != 0) plans.add({version, key, plan.opcode, plan.cache});
    if (is_known ? ip->operation < most_rewrites : ip->operation == 0) ++ip->operation;
    const bool is_own = plan.opcode == Opcode::LoadAttributeOwn || plan.opcode == Opcode::StoreAttributeOwn ||
                        plan.opcode == Opcode::StoreAttributeNew;
    const bool suits_table =
        is_own || plan.opcode == Opcode::LoadMethod || plan.opcode == Opcode::LoadAttributeInherited;
    if (plan.opcode == Opcode::LoadMethod && !ip->has(for_call)) {
        ip->opcode = Opcode::LoadAttributeComputed;
        ip->version = version;
        ip->integer = plan.cache;
    } else if ((suits_table && ip->operation == most_rewrites) || (is_own && object->layout != Kind::Instance)) {
        ip->opcode = for_many_shapes;
        ip->name_hash = key->cached_hash;
        ip->object = key;
    } else {
        const bool is_tested = (ip[1].opcode == Opcode::JumpIfNone || ip[1].opcode == Opcode::JumpIfTrue) &&
                               ip[1].b == ip->a && ip[1].has(consumes_b) && !ip->has(consumes_b);
        ip->opcode = plan.opcode == Opcode::LoadAttributeOwn && is_tested ? Opcode::TestAttributeOwn : plan.opcode;
        ip->version = version;
        ip->integer = plan.cache;
    }
    return plan;
}

Status prepare_method_call(Frame& frame, Object* method, Object* self) {
    frame.registers[frame.ip->a - 1] = method;
    frame.registers[frame.ip->a] = self;
    ++frame.ip;
    return success;
}

void cache_class_attribute(Instruction* ip, Opcode opcode, const Type* type, Ref<>* place) {
    type->type()->type_flags |= has_cached_instances;
    ip->version = type->root_shape.version;
    ip->place = place;
    specialise(ip, opcode);
}

Status load_from_class(Frame& frame, Type* type) {
    Object* inherited = type->type()->lookup(frame.name());
    Ref<>* place = inherited == nullptr || inherited->type()->slots.descriptor_set == nullptr
                       ? type->locate(frame.name())
                       : nullptr;
    if (place != nullptr && frame.ip->has(for_call) && is_exactly<ClassMethod>(*place)) {
        if (Ref<>& function = as<ClassMethod>(*place)->function; holds_function(function)) {
            cache_class_attribute(frame.ip, Opcode::LoadClassMethod, type, &function);
            return prepare_method_call(frame, function, type);
        }
    }
    const bool is_static = place != nullptr && is_exactly<StaticMethod>(*place) && as<StaticMethod>(*place)->function;
    if (is_static) place = &as<StaticMethod>(*place)->function;
    if (place == nullptr || may_bind(*place) ||
        (is<NativeMethod>(*place) && as<NativeMethod>(*place)->native->binding == Native::Binding::ClassMethod)) {
        return frame.produce(get_attribute(type, frame.name()));
    }
    cache_class_attribute(frame.ip, Opcode::LoadAttributeOfClass, type, place);
    return frame.produce(*place);
}

Status load_unplanned(Frame& frame, Object* object, Str* key) {
    if (object->layout == Kind::Type && object->type()->slots.get_attribute == Type::spec.slots.get_attribute)
        return load_from_class(frame, static_cast<Type*>(object));
    if (object->kind == Kind::Module) {
        Dict* globals = static_cast<Module*>(object)->globals;
        Dict::Entry* entry = globals->find_name_entry(key);
        if (entry != nullptr && gives_way_to_instance(object->type()->lookup(key))) {
            frame.ip->version = globals->watch();
            frame.ip->place = &entry->value;
            specialise(frame.ip, Opcode::LoadAttributeOfModule);
        }
    } else if (Type* type = object->type();
               frame.ip->has(for_call) && type->slots.get_attribute == generic_get_attribute) {
        Object* found = type->lookup(key);
        if (found != nullptr && type->has(has_dictionary) && find_own_attribute(object, key) == nullptr) {
            if (is_method_for(found, object)) return prepare_method_call(frame, found, object);
            if (is_exactly<ClassMethod>(found) && holds_function(as<ClassMethod>(found)->function)) {
                frame.registers[frame.ip->a - 1] = as<ClassMethod>(found)->function;
                return frame.produce(type);
            }
        }
    }
    return frame.produce(get_attribute(object, key));
}

}  // namespace

Status load_attribute(Frame& frame) {
    Instruction* ip = frame.ip;
    Object* object = frame.b();
    Machine& self = machine();
    if (!self.specialises) return frame.produce(get_attribute(object, frame.name()));
    const Route route = adopt_plan<plan_load>(self.load_plans, ip, object, frame.name(), Opcode::LoadAttributeOfMany);
    if (auto* method = std::bit_cast<Object*>(route.cache); route.opcode == Opcode::LoadMethod) {
        return ip->has(for_call) ? prepare_method_call(frame, method, object)
                                 : frame.produce(bind_descriptor(method, object, object->type()));
    }
    if (route.opcode == Opcode::LoadAttributeOwn) {
        const Attributes& attributes = attributes_of(object);
        if (route.cache < attributes.capacity && attributes.values[route.cache])
            return frame.produce(attributes.values[route.cache]);
    } else if (route.opcode == Opcode::LoadAttributeInherited) {
        if (Object* value = *std::bit_cast<Ref<>*>(route.cache); !may_bind(value)) return frame.produce(value);
    } else if (route.opcode == Opcode::LoadAttributeProperty && holds_function(*ip->place)) {
        return self.push_operation(as<Function>(*ip->place), object);
    }
    return load_unplanned(frame, object, frame.name());
}

// In the usual case, no `super` object is made.
Status load_super_method(Frame& frame) {
    Object* callee = frame.a();
    if (callee->kind == Kind::Type && static_cast<Type*>(callee)->native == &super_spec &&
        !static_cast<Type*>(callee)->has(defined_in_python)) {
        Ref<> after;
        Ref<> self;
        if (!machine().implicit_super(after, self)) return failure;
        Object* found =
            is<Type>(after) && !is<Type>(self) ? lookup_after(self->type(), as<Type>(after), frame.name()) : nullptr;
        if (found != nullptr && is_method_for(found, self)) return prepare_method_call(frame, found, self);
        // As in __new__ or a class method.
        const bool is_class = is<Type>(after) && is<Type>(self) && frame.name() != name(Name::class_);
        if (Object* inherited = is_class ? lookup_after(as<Type>(self), as<Type>(after), frame.name()) : nullptr)
            return frame.produce(bind_descriptor(inherited, nullptr, as<Type>(self)));
    }
    const Ref<> proxy = objects::call(callee, {});
    return frame.produce(proxy ? get_attribute(proxy, frame.name()) : nullptr);
}

Status store_attribute(Frame& frame) {
    Instruction* ip = frame.ip;
    Object* object = frame.a();
    if (ip->b != no_operand && machine().specialises) {
        const Route route =
            adopt_plan<plan_store>(machine().store_plans, ip, object, frame.name(), Opcode::StoreAttributeOfMany);
        if (route.opcode == Opcode::StoreAttributeOwn) {
            attribute_value(object, route.cache) = frame.b();
            return frame.proceed();
        }
        if (route.opcode == Opcode::StoreAttributeNew) {
            attribute_value(object, object->shape->count) = frame.b();
            object->shape = std::bit_cast<Shape*>(route.cache);
            return frame.proceed();
        }
        if (route.opcode == Opcode::StoreAttributeProperty && holds_function(*ip->place)) {
            Object* value = frame.b();
            return machine().push_operation(as<Function>(*ip->place), object, {&value, 1});
        }
    }
    return frame.proceed(set_attribute(object, frame.name(), frame.b()));
}

}  // namespace longhand::vm
