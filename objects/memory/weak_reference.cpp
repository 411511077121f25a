#include "objects/memory/weak_reference.hpp"

#include "objects/core/executor.hpp"
#include "objects/core/native.hpp"
#include "objects/core/tables.hpp"
#include "objects/exceptions/exception.hpp"

namespace longhand::objects {

std::size_t hash_of_referent(WeakReference* reference) { return scatter_address(reference->referent); }

WeakReference* first_weak_reference(Object* referent) {
    if ((referent->flags & weakly_referenced) == 0) return nullptr;
    return context().tables->weak_references.find(scatter_address(referent),
                                                  [&](WeakReference* head) { return head->referent == referent; });
}

void WeakReference::detach() {
    if (referent == nullptr) return;
    if (next != nullptr) next->previous = previous;
    if (previous != nullptr) {
        previous->next = next;
    } else if (next != nullptr) {
        context().tables->weak_references.replace(this, next);
    } else {
        context().tables->weak_references.erase(this);
        referent->flags &= ~weakly_referenced;
    }
    referent = previous = next = nullptr;
}

void WeakReferenceClearer::clear(Object* dying) noexcept {
    while (WeakReference* reference = first_weak_reference(dying)) {
        reference->detach();
        if (!reference->callback || reference->references == 0 || (reference->flags & unreached) != 0) continue;
        *tail_ = Ref<WeakReference>(reference).release();
        tail_ = &reference->next;
    }
}

namespace {

Ref<WeakReference> take_first(WeakReference*& chain) {
    return Ref<WeakReference>::adopt(std::exchange(chain, std::exchange(chain->next, nullptr)));
}

void run_callback(WeakReference* reference) {
    run_unraisable(reference, [](Object* dead) {
        const Ref<> callback = std::move(static_cast<WeakReference*>(dead)->callback);
        if (callback && !call(callback, {dead})) report_unraisable(callback);
    });
}

// A limit that has been reached leaves no ticks.
bool is_stopping(Context& self) {
    try {
        if (self.ticks <= 0 && self.executor != nullptr) self.executor->check_limits();
        return false;
    } catch (const Stopped&) {
        return true;
    }
}

}  // namespace

bool WeakReferenceClearer::run_callbacks() noexcept {
    const bool any = first_ != nullptr;
    tail_ = &first_;
    for (Context& self = context(); first_ != nullptr && !is_stopping(self);) run_callback(take_first(first_).get());
    while (first_ != nullptr) {
        WeakReference* reference = take_first(first_).release();
        reference->next = std::exchange(context().tables->postponed_callbacks, reference);
    }
    return any;
}

bool has_postponed_callbacks() { return context().tables->postponed_callbacks != nullptr; }

void take_postponed_callback(bool runs_it) noexcept {
    const Ref<WeakReference> reference = take_first(context().tables->postponed_callbacks);
    runs_it ? run_callback(reference) : void(reference->callback = nullptr);
}

namespace {

bool is_shareable(WeakReference* reference) {
    return is_exactly<WeakReference>(reference) && !reference->callback && reference->references != 0;
}

// The chain runs from the youngest to the oldest, except that the one plain reference stays first.
Ref<> new_reference(Type* type, Object* referent, NoneOr<Object*> callback, Keywords) {
    if (!referent->type()->has(weakly_referable)) {
        return raise(TypeError, "cannot create weak reference to '{}' object", type_name(referent));
    }
    WeakReference* head = first_weak_reference(referent);
    const bool head_stays = head != nullptr && is_shareable(head);
    if (head_stays && !callback && type == head->type()) return head;
    Ref<WeakReference> self = make_instance<WeakReference>(type, 0, callback.value_or(nullptr));
    if (head == nullptr) context().tables->weak_references.reserve_one();
    self->referent = referent;
    self->previous = head_stays ? head : nullptr;
    self->next = head_stays ? std::exchange(head->next, self.get()) : head;
    if (self->next != nullptr) self->next->previous = self;
    if (head == nullptr) context().tables->weak_references.insert(self);
    if (head != nullptr && !head_stays) context().tables->weak_references.replace(head, self);
    referent->flags |= weakly_referenced;
    return self;
}

void initialize_reference(WeakReference*, Object*, Optional<Object*>) {}

Object* dereference(WeakReference* self) { return self->target() != nullptr ? self->target() : none(); }

Ref<> reference_call(WeakReference* self, const Arguments& arguments) {
    if (arguments.count == 0 && arguments.keyword_names == nullptr) return dereference(self);
    return raise(TypeError, "weakref expected 0 arguments, got {}", arguments.count);
}

Maybe<Hash> reference_hash(WeakReference* self) {
    if (self->cached_hash != -1) return self->cached_hash;
    const Ref<> referent = self->target();
    const Maybe<Hash> result = referent ? hash(referent) : raise(TypeError, "weak object has gone away");
    if (!result.failed()) self->cached_hash = *result;
    return result;
}

Ref<> reference_compare(WeakReference* self, Object* other, Compare comparison) {
    if (!is<WeakReference>(other) || !is_equality(comparison)) return not_implemented();
    const Ref<> left = self->target();
    const Ref<> right = static_cast<WeakReference*>(other)->target();
    return left && right ? compare(left, right, comparison)
                         : Ref(boolean((self == other) == (comparison == Compare::Equal)));
}

Ref<Str> reference_repr(WeakReference* self) {
    const void* address = self;
    if (self->target() == nullptr) return format_text("<weakref at {}; dead>", address);
    return format_text("<weakref at {}; to '{}' at {}>", address, type_name(self->referent),
                       static_cast<const void*>(self->referent));
}

constexpr NativeProperty properties[] = {property<&WeakReference::callback>("__callback__")};

}  // namespace

Ref<WeakReference> weak_reference_to(Object* referent) {
    return static_ref_cast<WeakReference>(new_reference(type_for(WeakReference::spec), referent, {}, {}));
}

constinit const TypeSpec WeakReference::spec = {
    .name = "weakref.ReferenceType",
    .storage = storage_of<WeakReference>,
    .flags = subclassable | subscriptable_class,
    .slots = {.create = constructor<new_reference, "__new__">,
              .initialize = initializer<initialize_reference, "ref">,
              .repr = slot<reference_repr>,
              .hash = slot<reference_hash>,
              .compare = slot<reference_compare>,
              .call = slot<reference_call>},
    .properties = properties,
};

}  // namespace longhand::objects
