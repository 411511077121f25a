// The instances of bound classes: making them, finding their C++ objects, and ending references to those.
#include <algorithm>

#include "runtime/embed/binding/bindings.hpp"

namespace longhand::detail {

using namespace objects;
using Hold = HostObject::Hold;

namespace {

// Following a linked list would otherwise chain each reference to the one before, and every use walks the chain.
constexpr std::uint16_t longest_borrowing_chain = 16;
constexpr std::uint16_t deepest_nesting = 200;

using WeakPointer = std::weak_ptr<const void>;

std::uintptr_t number_of(const void* address) { return reinterpret_cast<std::uintptr_t>(address); }

void hold_during(Call& call, std::shared_ptr<void> holder) {
    if (call.holds == nullptr) call.holds = new std::vector<std::shared_ptr<void>>;
    call.holds->push_back(std::move(holder));
}

void mark_busy(Call& call, const void* container) {
    auto& busy = call.core->bindings->busy_containers;
    hold_during(call,
                std::shared_ptr<void>(nullptr, [&busy, mark = busy.insert(container)](void*) { busy.erase(mark); }));
}

// The object as the most derived class that is bound.
std::pair<ClassRecord*, void*> most_derived(ClassRecord* record, void* address) {
    for (const ClassRecord::Relative& child : record->derived) {
        void* object = child.cast != nullptr ? child.cast(address) : nullptr;
        // A cast may also go across, to another part of the object that has the same base.
        if (object != nullptr && child.record->cast_to(record->traits.key, object) == address)
            return most_derived(child.record, object);
    }
    return {record, address};
}

bool stands_for(const HostObject* instance, void* own_address, const Target& target) {
    return instance->record != nullptr && instance->record->cast_to(target.key, own_address) == target.address;
}

bool lies_within(const void* address, const void* start, std::size_t bytes) {
    return number_of(address) - number_of(start) < bytes;
}

// The registered instances that start at this address, or else at the nearest one below it.
std::pair<Registry::iterator, Registry::iterator> nearest_to(Registry& registry, const void* address) {
    const auto end = registry.upper_bound(number_of(address));
    return {end != registry.begin() ? registry.lower_bound(std::prev(end)->first) : end, end};
}

template <class Test>
HostObject* find_living(Core& core, const void* address, Test test) {
    for (auto [place, end] = nearest_to(core.bindings->instances, address); place != end; ++place) {
        HostObject* known = place->second;
        if (known->references != 0 && known->locate() != nullptr && test(known)) return known;
    }
    return nullptr;
}

Ref<HostObject> make_blank(Core& core, ClassRecord* record, void* address, Hold hold) {
    Ref<HostObject> object =
        make_instance<HostObject>(record != nullptr ? record->type : type_for(HostObject::spec), 0);
    object->core = &core;
    object->record = record;
    object->address = address;
    object->bytes = record != nullptr ? record->traits.bytes : 0;
    object->hold = hold;
    return object;
}

// What a shared_ptr to an instance of a script's class owns. The instance has the overrides, so it must not die first.
struct InstanceKeeper {
    void operator()(void*) {
        object.reset();
        instance = {};
    }

    Value instance;
    std::shared_ptr<void> object;
};

// Shows a collector's visitor the Values in a host's object.
class Traversal final : public ValueVisitor {
public:
    Traversal(Core& core, Visitor& visitor) : core_(core), visitor_(visitor) {}

    // With no machine, the host's code can copy a Value but can neither use one nor change any count.
    void run(const ClassRecord& record, void* object) {
        vm::Machine* const machine = std::exchange(core_.machine, nullptr);
        try {
            visit_as(record, object);
        } catch (...) {
            // What it has not shown merely stays alive.
        }
        core_.machine = machine;
    }

    void show(Value& value) {
        const View view = value.view();
        if (view.core != &core_ || !seen_.insert(&value).second) return;
        Ref<> field = inside(view.object);
        visitor_(field);
        // During a collection a count of zero does not mean death, so no Ref may be the one to lower it.
        if (field) return static_cast<void>(--field.release()->references);
        // The visitor has cut the link. The Value's own count is given up when the host's code is out of the way.
        cut_.push_back(inside(view.object));
        new (&value) Value(Value::adopt({&core_, outside(Ref(none()).release())}));
    }

    ~Traversal() {
        for (objects::Object* object : cut_) static_cast<void>(Ref<>::adopt(object));
    }

private:
    void visit_as(const ClassRecord& record, void* object) {
        if (record.traverse) record.traverse(object, *this);
        for (const ClassRecord::Relative& base : record.bases) visit_as(*base.record, base.cast(object));
    }

    Core& core_;
    Visitor& visitor_;
    std::set<const Value*> seen_;
    std::vector<objects::Object*> cut_;
};

HostObject* instance_of(View view, const void* key, bool will_change) {
    auto* object = as<HostObject>(object_of(view));
    if (object != nullptr && object->hold == Hold::Unset)
        throw Error("TypeError",
                    std::string(type_name(object)) + " object is not initialised: its __init__ has not run");
    if (object == nullptr || object->record == nullptr || object->record->distance_to(key) < 0) {
        throw Error("TypeError", "expected " + std::string(class_for(view.core, key).type->short_name()) + ", not " +
                                     std::string(type_name(inside(view.object))));
    }
    if (will_change && object->is_const)
        throw Error("TypeError", "this " + std::string(type_name(object)) + " is read-only");
    return object;
}

Status refuse_construction(HostObject* self, const Arguments&) {
    return raise(TypeError, "cannot create '{}' instances", type_name(self));
}

}  // namespace

constinit const TypeSpec HostObject::spec = {
    .name = "host_object",
    .storage = storage_of<HostObject>,
    .flags = subclassable | weakly_referable,
    .slots = {.create = create_blank<HostObject>, .initialize = slot<refuse_construction>, .finalize = runs_host_code},
};

void Kept::add(objects::Object* object) noexcept {
    try {
        if (all.size() == all.capacity()) {
            std::ranges::sort(all, {}, &Ref<>::get);
            const auto is_same = [](const Ref<>& left, const Ref<>& right) { return left.get() == right.get(); };
            all.erase(std::unique(all.begin(), all.end(), is_same), all.end());
            all.reserve(2 * all.size());
        }
        all.emplace_back(object);
    } catch (const std::bad_alloc&) {
        retain_many(object, 1);  // The host has its pointer already, so it must live on regardless.
    }
}

HostObject::~HostObject() {
    if (place) core->bindings->instances.erase(*place);
    if (overrider != nullptr) link_override(*overrider, {});
    // The C++ object lives on, and may still point to these.
    if (hold == Hold::Owned && possession->shared.use_count() > 1) {
        for (Ref<>& object : kept.all) static_cast<void>(object.release());
    }
}

void HostObject::visit(Visitor& visitor) {
    if (owner) visitor.keep(owner);
    if (!is_sole_owner()) return;
    kept.visit(visitor);
    if (record != nullptr && (record->traverse || !record->bases.empty()))
        Traversal(*core, visitor).run(*record, address);
}

void* HostObject::locate(Call* call) {
    if (hold == Hold::Owned) [[likely]]
        return address;
    const auto weak = [this] { return static_cast<WeakPointer*>(possession->shared.get()); };
    if (hold == Hold::Tracked) return weak()->expired() ? nullptr : address;
    if (hold == Hold::Weak) {
        const std::shared_ptr<const void> locked = weak()->lock();
        if (locked && call != nullptr) hold_during(*call, std::const_pointer_cast<void>(locked));
        return locked ? address : nullptr;
    }
    if (hold == Hold::Unset || hold == Hold::Revoked) return nullptr;
    void* whole = owner ? owner->locate(call) : address;
    if (whole == nullptr) return nullptr;
    if (hold == Hold::Borrowed) return address;
    if (hold == Hold::Part) return static_cast<char*>(whole) + offset;
    void* container = owner->record->cast_to(container_key, whole);
    if (call != nullptr) mark_busy(*call, container);
    return find_item(container, possession->shared.get());
}

void HostObject::depend_on(HostObject* other) {
    if (other == nullptr) return;
    if (hold != Hold::Part && hold != Hold::Item) {
        while (other->depth >= longest_borrowing_chain) other = other->owner;
    }
    if (other->depth >= deepest_nesting) throw Error("RecursionError", "the host's objects are nested too deeply");
    owner = other;
    depth = other->depth + 1;
}

void HostObject::enter_registry() { place = Bindings::of(*core).instances.emplace(number_of(address), this); }

void HostObject::revoke() {
    if (place) core->bindings->instances.erase(*std::exchange(place, std::nullopt));
    hold = Hold::Revoked;
    // Its caller holds it too.
    if (std::exchange(is_pinned, false)) --references;
}

void HostObject::keep(objects::Object* object) noexcept {
    if (hold == Hold::Part || hold == Hold::Item) return owner->keep(object);
    kept.add(object);
    if (place && hold != Hold::Owned && !std::exchange(is_pinned, true)) retain_many(this, 1);
}

Bindings::~Bindings() {
    const auto for_each_kept = [](HostObject* keeper, auto action) {
        for (const Ref<>& object : keeper->kept.all) {
            if (auto* instance = as<HostObject>(object)) action(instance);
        }
    };
    for (const auto& [address, object] : instances) {
        if (object->overrider != nullptr) link_override(*object->overrider, {});
        for_each_kept(object, [](HostObject* kept) { ++kept->keeper_count; });
    }
    // Each pass frees one more link of the chains.
    for (bool has_freed = true; std::exchange(has_freed, false);) {
        for (const auto& [address, object] : instances) {
            if (object->kept.all.empty() || object->keeper_count != 0) continue;
            object->keeper_count = UINT32_MAX;
            if (object->possession) object->possession->give_up();
            for_each_kept(object, [](HostObject* kept) { --kept->keeper_count; });
            has_freed = true;
        }
    }
}

Error gone_error(const objects::Object* instance) {
    return {"ReferenceError",
            "the host's object behind this " + std::string(type_name(instance)) + " no longer exists"};
}

std::weak_ptr<void> life_of(const Tracked& object) {
    if (!object.life_) object.life_ = std::make_shared<char>();
    return object.life_;
}

// ---- From C++ to Python ----

Value wrap(Core* core, Target target, std::shared_ptr<const void> owner) {
    return enter(core, [&]() -> Ref<> {
        const auto [record, address] = most_derived(&class_for(core, target.key), target.address);
        const auto is_same = [&](HostObject* known) {
            return known->hold == Hold::Owned && stands_for(known, known->address, target);
        };
        if (HostObject* known = record->is_in_hierarchy() ? find_living(*core, address, is_same) : nullptr) {
            known->is_const &= target.is_const;
            return known;
        }
        Ref<HostObject> object = make_blank(*core, record, address, Hold::Owned);
        object->possession.emplace(*core).shared = std::const_pointer_cast<void>(std::move(owner));
        object->is_const = target.is_const;
        object->enter_registry();
        return object;
    });
}

Value wrap_weakly(Core* core, Target target, std::shared_ptr<const void> owner) {
    return enter(core, [&]() -> Ref<> {
        const auto [record, address] = most_derived(&class_for(core, target.key), target.address);
        const auto is_same = [&](HostObject* known) {
            return (known->hold == Hold::Weak || known->overrider != nullptr) &&
                   stands_for(known, known->address, target);
        };
        Ref<HostObject> object = find_living(*core, address, is_same);
        if (!object) {
            std::shared_ptr<void> weak = std::make_shared<WeakPointer>(owner);
            object = make_blank(*core, record, address, Hold::Weak);
            object->possession.emplace(*core).shared = std::move(weak);
            object->is_const = true;
            object->enter_registry();
        }
        object->is_const &= target.is_const;
        return object;
    });
}

Ref<HostObject> make_reference(Core& core, ClassRecord* record, void* address, std::size_t bytes, HostObject* owner) {
    void* whole = owner != nullptr ? owner->locate() : nullptr;
    const bool is_part = whole != nullptr && lies_within(address, whole, owner->bytes);
    Ref<HostObject> object = make_blank(core, record, address, is_part ? Hold::Part : Hold::Borrowed);
    object->bytes = bytes;
    if (whole != nullptr) object->depend_on(owner);
    if (is_part) {
        object->offset = static_cast<char*>(address) - static_cast<char*>(whole);
        object->is_const = owner->is_const;
        return object;
    }
    if (record != nullptr && record->traits.as_tracked != nullptr) {
        object->possession.emplace(core).shared =
            std::make_shared<WeakPointer>(life_of(*record->traits.as_tracked(address)));
        object->hold = Hold::Tracked;
    }
    object->enter_registry();
    return object;
}

Value refer(Core* core, Target target, Object* given_owner) {
    return enter(core, [&]() -> Ref<> {
        const auto [record, address] = most_derived(&class_for(core, target.key), target.address);
        HostObject* owner = given_owner != nullptr ? as<HostObject>(inside(given_owner)) : nullptr;
        void* whole = owner != nullptr ? owner->locate() : nullptr;
        if (whole != nullptr && stands_for(owner, whole, target)) return owner;
        if (whole == nullptr || !lies_within(address, whole, owner->bytes)) {
            const auto is_same = [&](HostObject* known) { return stands_for(known, known->address, target); };
            if (HostObject* known = find_living(*core, address, is_same)) {
                known->is_const &= target.is_const;
                return known;
            }
            const auto owns_it = [start = address](HostObject* known) {
                return known->hold != Hold::Borrowed && lies_within(start, known->address, known->bytes);
            };
            if (HostObject* container = find_living(*core, address, owns_it)) owner = container;
        }
        Ref<HostObject> object = make_reference(*core, record, address, record->traits.bytes, owner);
        object->is_const |= target.is_const;
        return object;
    });
}

Value refer_to_item(View container, const void* container_key, const void* item_key, std::shared_ptr<void> position,
                    void* (*find)(void*, void*)) {
    HostObject* owner = instance_of(container, container_key, false);
    return enter(container.core, [&]() -> Ref<> {
        Ref<HostObject> object = make_blank(*container.core, &class_for(container.core, item_key), nullptr, Hold::Item);
        object->depend_on(owner);
        object->is_const = owner->is_const;
        object->possession.emplace(*container.core).shared = std::move(position);
        object->container_key = container_key;
        object->find_item = find;
        return object;
    });
}

void revoke(Core* core, Target target, std::size_t bytes) {
    // A destructor may call this while the interpreter is going.
    if (core == nullptr || core->machine == nullptr || !core->bindings || target.address == nullptr) return;
    const Entry entry(core);
    Registry& registry = core->bindings->instances;
    const std::uintptr_t start = number_of(target.address);
    std::vector<Ref<HostObject>> ended;
    for (auto place = nearest_to(registry, target.address).first;
         place != registry.end() && place->first < start + bytes;) {
        HostObject* known = (place++)->second;
        if (known->hold == Hold::Owned || known->references == 0) continue;
        const bool is_inside =
            number_of(known->address) >= start && number_of(known->address) + known->bytes <= start + bytes;
        // The object may have been destroyed already, and casting to a virtual base would read it.
        const bool is_same = lies_within(target.address, known->address, std::max<std::size_t>(known->bytes, 1)) &&
                             (known->record == nullptr || known->record->distance_to(target.key) >= 0);
        if (is_inside || is_same) ended.emplace_back(known)->revoke();
    }
}

Loans::Loans(std::span<Datum> arguments) : arguments_(arguments) {
    // An instance that scripts had already is theirs to keep.
    for (Datum& argument : arguments) {
        const auto* object = argument.is_lent ? as<HostObject>(object_of(argument.object.view())) : nullptr;
        const auto is_twin = [&](const Datum& other) {
            return other.object.view().object == argument.object.view().object;
        };
        argument.is_lent = object != nullptr && object->hold == Hold::Borrowed &&
                           object->references == std::ranges::count_if(arguments, is_twin);
    }
}

Loans::~Loans() {
    for (const Datum& argument : arguments_) {
        const View view = argument.object.view();
        if (!argument.is_lent || view.core->machine == nullptr) continue;
        const Entry entry(view.core);
        as<HostObject>(inside(view.object))->revoke();
    }
}

// ---- From Python to C++ ----

bool is_instance(View view, const void* key) {
    const auto* object = as<HostObject>(object_of(view));
    return object != nullptr && object->record != nullptr && object->record->distance_to(key) >= 0;
}

void* unwrap(View view, const void* key, bool will_change, Call* call) {
    auto* object = static_cast<HostObject*>(object_of(view));
    const bool is_usual = object->type()->native == &HostObject::spec && object->hold == Hold::Owned &&
                          !object->is_const && object->record != nullptr && object->record->traits.key == key;
    if (is_usual) [[likely]]
        return object->address;
    void* address = instance_of(view, key, will_change)->locate(call);
    if (address == nullptr) throw gone_error(object);
    return object->record->cast_to(key, address);
}

std::shared_ptr<void> unwrap_shared(View view, const void* key, bool will_change, bool is_for_weak) {
    void* address = unwrap(view, key, will_change);
    auto* object = as<HostObject>(inside(view.object));
    HostObject* whole = object;
    while (whole->hold == Hold::Part) whole = whole->owner;
    if (whole->hold == Hold::Weak) return {static_cast<WeakPointer*>(whole->possession->shared.get())->lock(), address};
    if (whole->hold != Hold::Owned)
        throw Error("TypeError",
                    "this " + std::string(type_name(object)) + " is only a reference, and cannot be shared");
    if (is_for_weak || !whole->record->is_in_hierarchy() || whole->type() == whole->record->type)
        return {whole->possession->shared, address};
    whole->is_aliased = true;
    return {address, InstanceKeeper{to_value(view.core, whole), whole->possession->shared}};
}

void require_idle(Core* core, const void* container) {
    if (living(core).bindings->busy_containers.contains(container))
        throw Error("RuntimeError", "the container cannot change while a call is using one of its items");
}

bool needs_override(View self, const void* key) {
    const ClassRecord& record = class_for(self.core, key);
    auto* object = as<HostObject>(object_of(self));
    if (object == nullptr || !is_subtype(object->type(), record.type)) {
        throw Error("TypeError", "expected " + std::string(record.type->short_name()) + ", not " +
                                     std::string(type_name(inside(self.object))));
    }
    // A method that is running may hold a reference to the first C++ object.
    if (object->hold != Hold::Unset)
        throw Error("TypeError", std::string(type_name(object)) + " object is initialised already");
    for (const ClassRecord::Relative& child : record.derived) {
        if (is_subtype(object->type(), child.record->type)) {
            throw Error("TypeError", "cannot create '" + std::string(type_name(object)) +
                                         "' instances with the constructor of " +
                                         std::string(record.type->short_name()));
        }
    }
    return object->type() != record.type;
}

void attach(View self, const void* key, std::shared_ptr<void> instance, Overridable* overrider) {
    needs_override(self, key);  // The constructor may have run Python code.
    if (!instance) throw Error("TypeError", "the constructor gave a null pointer");
    const Entry entry(self.core);
    auto* object = static_cast<HostObject*>(inside(self.object));
    object->core = self.core;
    object->address = instance.get();
    object->enter_registry();
    object->record = &class_for(self.core, key);
    object->bytes = object->record->traits.bytes;
    object->possession.emplace(*self.core).shared = std::move(instance);
    object->hold = Hold::Owned;
    if ((object->overrider = overrider) != nullptr) link_override(*overrider, self);
}

void link_override(Overridable& object, View self) noexcept { object.self_ = self; }

}  // namespace longhand::detail

namespace longhand {

void ValueVisitor::operator()(Value& value) { static_cast<detail::Traversal*>(this)->show(value); }

void ValueVisitor::visit_shared(const std::shared_ptr<const void>& pointer) {
    if (auto* keeper = std::get_deleter<detail::InstanceKeeper>(pointer)) (*this)(keeper->instance);
}

Value Overridable::find_override(std::string_view name, bool is_required) const {
    using namespace detail;
    bool is_found = false;
    Value method;
    if (self_.core != nullptr && self_.core->machine != nullptr && inside(self_.object)->references != 0) {
        method = enter(self_.core, [&]() -> Ref<> {
            const Ref<HostObject> self = static_cast<HostObject*>(inside(self_.object));
            if (self->running_method != nullptr && self->running_method->view() == name) {
                self->running_method = nullptr;
                return objects::none();
            }
            Ref<> found = checked_text(name) ? find_attribute(self, name) : nullptr;
            if (!found) return objects::exception_pending() ? nullptr : objects::none();
            const auto* bound = objects::as<objects::Method>(found);
            is_found = bound == nullptr || as_host_function(bound->function) == nullptr;
            return found;
        });
    }
    if (is_found) return method;
    if (is_required) throw Error("NotImplementedError", "no Python class overrides " + std::string(name) + "()");
    return {};
}

}  // namespace longhand
