#include "objects/type/native_types.hpp"

#include "objects/core/native.hpp"
#include "objects/core/tables.hpp"
#include "objects/dict/dict.hpp"
#include "objects/type/descriptors.hpp"
#include "objects/type/generic_alias.hpp"
#include "objects/type/special_methods.hpp"

namespace longhand::objects {

namespace {

constexpr std::uint16_t inherited_flags =
    has_dictionary | weakly_referable | matches_sequence | matches_mapping | matches_self;

Type* make_native_type(const TypeSpec& spec, Type* base) {
    context().tables->native_types.reserve_one();  // Once its base knows the type, nothing may fail.
    Ref<Type> type = make<Type>();
    type->native = &spec;
    type->type_flags = spec.flags;
    type->slots = spec.slots;
    if (base != nullptr) {
        type->base = base;
        type->ancestors.reserve(base->ancestors.size() + 1);
        type->ancestors.emplace_back(base);
        type->ancestors.insert(type->ancestors.end(), base->ancestors.begin(), base->ancestors.end());
        type->type_flags |= base->type_flags & inherited_flags;
        inherit_slots(type->slots, base->slots);
        if (spec.base == nullptr) type->slots.create = spec.slots.create;
        base->subclasses.push_back(type);
    }
    if (type->has(has_dictionary)) type->type_flags |= has_attributes;
    if (type->slots.finalize != nullptr) type->type_flags |= finalizable;
    context().tables->native_types.insert(type);
    return type.release();
}

Ref<> alias_of(Type* type, Object* parameters) { return make_generic_alias(type, parameters); }
constexpr Native class_getitem = class_method<alias_of>("__class_getitem__");

void fill_dictionary(Type* type, Dict* members) {
    const TypeSpec& spec = *type->native;
    add_special_methods(type, members);
    const auto add_method = [&](const Native& row) {
        if (row.binding == Native::Binding::Function) {
            members->set_name(row.name, make<NativeFunction>(&row, nullptr, type));
        } else {
            members->set_name(row.name, make_native_method(&row, type));
        }
    };
    for (const Native& row : spec.methods) add_method(row);
    if (type->has(subscriptable_class)) add_method(class_getitem);
    for (const NativeProperty& row : spec.properties) members->set_name(row.name, make<NativeAccessor>(&row, type));
    if (type->has(has_dictionary) && !type->base->has(has_dictionary)) add_dictionary_accessor(type, members);
    if (members->get_name(name(Name::doc_)) == nullptr) {
        members->set_name(name(Name::doc_), spec.doc != nullptr ? to_object(spec.doc) : Ref<>(none()));
    }
    if (spec.populate != nullptr && !spec.populate(members)) report_unraisable(type);
}

}  // namespace

void make_root_types() {
    Type* object = make_native_type(Object::spec, nullptr);
    Type* type = make_native_type(Type::spec, object);
    context().shapes[static_cast<int>(Kind::Type)] = object->shape = type->shape = &type->root_shape;
}

Type* type_for(const TypeSpec& spec) {
    Type* known =
        context().tables->native_types.find(scatter_address(&spec), [&](Type* type) { return type->native == &spec; });
    return known != nullptr ? known
                            : make_native_type(spec, type_for(spec.base != nullptr ? *spec.base : Object::spec));
}

Dict* Type::dictionary() {
    if (!members) [[unlikely]] {
        Ref<Dict> filled = Dict::make();
        if (!has(defined_in_python)) fill_dictionary(this, filled);
        members = std::move(filled);
    }
    return members;
}

}  // namespace longhand::objects
