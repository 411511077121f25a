// What happens when an object's last reference goes.
#include "objects/callables/generator.hpp"
#include "objects/exceptions/exception.hpp"
#include "objects/memory/collector.hpp"
#include "objects/memory/weak_reference.hpp"
#include "objects/sequences/iterators.hpp"
#include "objects/type/attributes.hpp"

namespace longhand::objects {

namespace {

// Below this depth, objects wait for the outermost destruction, so freeing a long chain needs little stack.
constexpr std::uint32_t deepest_destruction = 64;

// Returns false if the finalizer brought the object back to life.
[[gnu::noinline]] bool take_leave(Object* object) {
    object->references = 1;
    finalize(object);
    if (--object->references != 0) return false;
    WeakReferenceClearer clearer;
    clearer.clear(object);
    clearer.run_callbacks();
    return true;
}

void free_cell(Context& self, Object* object, std::uint8_t size_class) {
    *reinterpret_cast<std::uint32_t*>(object) = 0;  // A destructor may leave anything there; a free cell has zero.
    self.heap.release_cell(object, size_class);
}

// A generator that is dropped outside any `try`, as by any() or next(), has nothing to close.
bool needs_finalizing(Object* object) {
    if (!object->type()->has(finalizable) || (object->flags & finalized) != 0) return false;
    const auto* generator = static_cast<Generator*>(object);
    return object->kind != Kind::Generator || generator->delegate != nullptr ||
           generator->code->body->is_guarded(generator->suspended_at);
}

void destroy_nested(Context& self, Object* object);

[[gnu::always_inline]] inline void release_part(Context& self, Object* part) {
    if (part == nullptr || --part->references != 0) return;
    kinds::real_numbers.has(part->kind) ? self.heap.release_cell(part, part->size_class) : destroy_nested(self, part);
}

[[gnu::always_inline]] inline void release_attributes(Context& self, Attributes& attributes) {
    for (const Ref<>& value : std::span(attributes.values, attributes.capacity)) release_part(self, value);
    if (attributes.separate) self.heap.release(attributes.values, attributes.capacity * sizeof(Ref<>));
}

[[gnu::noinline]] void take_apart_by_type(Context& self, Object* object) {
    Type* type = object->type();
    if (needs_finalizing(object) || (object->flags & weakly_referenced) != 0) {
        if (self.defers_finalizers) return self.deferred_destructions.push_back(object);
        if (!take_leave(object)) return;
        type = object->type();  // The finalizer may have assigned __class__.
    }
    if (object->layout != Kind::Str) note_change(object);
    const std::uint8_t size_class = object->size_class;
    const Ref<Type> owned_type = Ref<Type>::adopt(type->has(defined_in_python) ? type : nullptr);
    if (type->has(has_attributes)) release_attributes(self, attributes_of(object));
    if (object->layout != Kind::Instance) type->native->storage.destruct(object);
    free_cell(self, object, size_class);
}

// The commonest containers have no finalizer or weak references, so their types need not be consulted. Their parts go
// by way of destroy_nested(), which watches the depth. Gives false for any other object.
[[gnu::always_inline]] inline bool take_apart_plainly(Context& self, Object* object) {
    if (object->kind == Kind::Tuple) {
        for (Object* item : static_cast<Tuple*>(object)->items()) release_part(self, item);
    } else if (object->kind == Kind::Instance) {
        Type* type = object->type();
        if (type->has(finalizable) || (object->flags & weakly_referenced) != 0 || !type->has(defined_in_python))
            return false;
        release_attributes(self, static_cast<Instance*>(object)->attributes);
        free_cell(self, object, object->size_class);
        return release_part(self, type), true;
    } else if (auto* list = static_cast<List*>(object); object->kind == Kind::List) {
        for (std::size_t index = list->size; index-- > 0;) release_part(self, list->at(index));
        if (list->storage != nullptr) self.heap.release(list->storage, list->capacity * sizeof(Ref<>));
    } else if (object->kind == Kind::ListIterator || object->kind == Kind::TupleIterator) {
        release_part(self, static_cast<ListIterator*>(object)->sequence);
    } else if (auto* dict = static_cast<Dict*>(object); object->kind == Kind::Dict && (object->flags & assumed) == 0) {
        for (const Dict::Entry& entry : std::span(dict->entries, dict->used)) {
            release_part(self, entry.key);
            release_part(self, entry.value);
        }
        if (dict->entries != nullptr) self.heap.release(dict->entries, dict->table_bytes());
    } else if (object->kind == Kind::Cell) {
        release_part(self, static_cast<Cell*>(object)->value);
    } else if (object->kind == Kind::Method && (object->flags & weakly_referenced) == 0) {
        release_part(self, static_cast<Method*>(object)->self);
        release_part(self, static_cast<Method*>(object)->function);
    } else {
        return false;
    }
    return free_cell(self, object, object->size_class), true;
}

[[gnu::always_inline]] inline void take_apart(Context& self, Object* object) {
    if (!take_apart_plainly(self, object)) take_apart_by_type(self, object);
}

[[gnu::noinline]] bool postpone(Context& self, Object* object) {
    try {
        self.postponed_destructions.push_back(object);
        return true;
    } catch (const std::bad_alloc&) {
        return false;
    }
}

[[gnu::noinline]] void take_postponed_apart(Context& self) {
    while (!self.postponed_destructions.empty()) {
        Object* waiting = self.postponed_destructions.back();
        self.postponed_destructions.pop_back();
        take_apart(self, waiting);
    }
}

template <void (*work)(Context&, Object*)>
[[gnu::always_inline]] inline void take_apart_at_depth(Context& self, Object* object) {
    if (self.destruction_depth >= deepest_destruction && postpone(self, object)) [[unlikely]]
        return;
    ++self.destruction_depth;
    work(self, object);
    if (self.destruction_depth == 1 && !self.postponed_destructions.empty()) take_postponed_apart(self);
    --self.destruction_depth;
}

[[gnu::noinline]] void destroy_nested(Context& self, Object* object) {
    if (object->kind == Kind::Str) return destroy_string(static_cast<Str*>(object));
    take_apart_at_depth<take_apart>(self, object);
}

[[gnu::noinline]] void destroy_by_type(Context& self, Object* object) {
    take_apart_at_depth<take_apart_by_type>(self, object);
}

[[gnu::noinline]] void destroy_outermost(Context& self, Object* object) {
    if (!take_apart_plainly(self, object)) destroy_by_type(self, object);
}

}  // namespace

void destroy(Object* object) noexcept {
    Context& self = context();
    if (kinds::real_numbers.has(object->kind) || object->kind == Kind::Complex || object->kind == Kind::RangeIterator)
        return self.heap.release_cell(object, object->size_class);
    if (object->kind == Kind::Str) return destroy_string(static_cast<Str*>(object));
    object->kind == Kind::Other ? destroy_by_type(self, object) : destroy_outermost(self, object);
}

std::int64_t destroy_quietly(Object* object) noexcept {
    Context& self = context();
    self.defers_finalizers = true;
    // An outer destruction would otherwise be left to finish what this one puts off.
    const std::uint32_t depth = std::exchange(self.destruction_depth, 0);
    if (object->kind == Kind::Str) {
        destroy_string(static_cast<Str*>(object));
    } else if (!take_apart_plainly(self, object)) {
        destroy(object);
    }
    self.destruction_depth = depth;
    self.defers_finalizers = false;
    return self.deferred_destructions.empty() ? 0 : 1;
}

void finalize(Object* object) noexcept {
    if (!object->type()->has(finalizable) || (object->flags & finalized) != 0) return;
    object->flags |= finalized;
    run_unraisable(object, [](Object* dying) { dying->type()->slots.finalize(dying); });
}

}  // namespace longhand::objects
