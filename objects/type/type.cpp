// A type's life, and finding names in it.
#include "objects/type/type.hpp"

#include <algorithm>

#include "objects/core/tables.hpp"
#include "objects/dict/dict.hpp"
#include "objects/tuple/tuple.hpp"
#include "objects/type/native_types.hpp"

namespace longhand::objects {

namespace {

void renew_versions(Shape* shape) {
    shape->version = context().new_version();
    for (Shape* child = shape->first_child; child != nullptr; child = child->next_sibling) renew_versions(child);
}

void release_children(Shape* shape) {
    while (Shape* child = shape->first_child) {
        shape->first_child = child->next_sibling;
        release_children(child);
        child->~Shape();
        context().heap.release(child, sizeof(Shape));
    }
}

Tables::CachedLookup& cached_lookup(const Type* type, const Str* key) {
    Tables& tables = *context().tables;
    return tables.lookups[(type->root_shape.version * 31 + key->cached_hash) & tables.lookup_mask];
}

[[gnu::noinline]] Ref<>* search_and_cache(Type* type, Str* key) {
    constexpr std::size_t misses_for_each_entry = 8;
    Dict::Entry* entry = type->dictionary()->find_name_entry(key);
    for (std::size_t next = 0; entry == nullptr && next < type->ancestors.size(); ++next) {
        entry = type->ancestors[next]->dictionary()->find_name_entry(key);
    }
    Ref<>* place = entry != nullptr ? &entry->value : nullptr;
    Tables& tables = *context().tables;
    const std::size_t size = tables.lookups.size();
    if (size < Tables::most_lookups && ++tables.missed_lookups > misses_for_each_entry * size) {
        tables.missed_lookups = 0;
        try {
            tables.lookups.resize(2 * size);
            tables.lookup_mask = 2 * size - 1;
        } catch (const std::bad_alloc&) {
            // The small one still works.
        }
    }
    cached_lookup(type, key) = {type->root_shape.version, key, place};
    return place;
}

}  // namespace

Type::Type() : root_shape{this, context().new_version()} {}

Type::~Type() {
    retire();
    release_children(&root_shape);
}

void Type::retire() {
    renew_versions(&root_shape);
    if (!bases) return;
    for (Object* parent : bases->items()) {
        // The youngest classes die most often.
        Vector<Type*>& siblings = static_cast<Type*>(parent)->subclasses;
        const auto position = std::find(siblings.rbegin(), siblings.rend(), this);
        if (position != siblings.rend()) siblings.erase(position.base() - 1);
    }
}

void Type::visit(Visitor& visitor) {
    visitor(base);
    visitor(bases);
    visitor(members);
    for (Ref<Type>& ancestor : ancestors) visitor(ancestor);
}

Ref<>* Type::locate(Str* key) {
    const Tables::CachedLookup& cached = cached_lookup(this, key);
    return cached.version == root_shape.version && cached.key == key ? cached.place : search_and_cache(this, key);
}

void Type::modified() {
    if (has(has_cached_instances)) {
        type_flags &= ~has_cached_instances;
        return type_for(Object::spec)->modified();
    }
    renew_versions(&root_shape);
    for (Type* subclass : subclasses) subclass->modified();
}

std::string_view Type::short_name() const {
    if (class_name) return class_name->view();
    const std::string_view full = native->name;
    return full.substr(full.rfind('.') + 1);
}

bool is_subtype(const Type* type, const Type* ancestor) {
    if (type == ancestor) return true;
    for (const Ref<Type>& candidate : type->ancestors) {
        if (candidate.get() == ancestor) return true;
    }
    return false;
}

void adopt_type(Object* object, Type* type) {
    if (type->has(defined_in_python)) {
        static_cast<void>(Ref<Type>(type).release());  // destroy() gives this reference back.
        object->kind = Kind::Other;
    }
    if (type->has(has_attributes)) {
        new (reinterpret_cast<char*>(object) + cell_size(object) - sizeof(Attributes)) Attributes;
    }
}

Maybe<Hash> unhashable(Object* self) { return raise(TypeError, "unhashable type: '{}'", display_name(self->type())); }

Ref<> iterate_self(Object* self) { return self; }

}  // namespace longhand::objects
