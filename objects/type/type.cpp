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
    const std::size_t index = (root_shape.version * 31 + key->cached_hash) % Tables::lookup_cache_size;
    Tables::CachedLookup& cached = context().tables->lookups[index];
    if (cached.version == root_shape.version && cached.key == key) [[likely]]
        return cached.place;
    Dict::Entry* entry = dictionary()->find_name_entry(key);
    for (std::size_t next = 0; entry == nullptr && next < ancestors.size(); ++next) {
        entry = ancestors[next]->dictionary()->find_name_entry(key);
    }
    cached = {root_shape.version, key, entry != nullptr ? &entry->value : nullptr};
    return cached.place;
}

void Type::modified() {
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
