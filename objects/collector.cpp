// Trial deletion. Take away each reference that one container holds to another; a container whose count is still
// above zero is held from outside, by a register or by C++ code, so it and all that it reaches are alive. The counts
// are put back as the live ones are traced. Nobody has to register roots.
//
// Every collection is of the whole heap, and the next is due when the heap has doubled, so the total cost is linear.
#include "objects/collector.hpp"

#include <algorithm>

#include "objects/type/attributes.hpp"
#include "objects/weak_reference.hpp"

namespace longhand::objects {

namespace {

template <class Action>
class EachReferent final : public Visitor {
public:
    explicit EachReferent(Action action) : action_(action) { sees_leaves = false; }
    void keep(Object* referent) override { action_(referent); }

private:
    void visit(Ref<>& field) override { action_(field.get()); }
    Action action_;
};

class Breaker final : public Visitor {
public:
    void keep(Object*) override {}

private:
    void visit(Ref<>& field) override { field = nullptr; }
};

// The lists are outside the counted heap, because a collection must be possible when that is full.
using Containers = std::vector<Object*>;

// Returns those of the candidates that nothing outside them keeps alive. Each carries `held` counts of our own.
// A candidate is flagged `unreached` until it is shown to be alive; other objects are passed over.
Containers find_dead(Containers candidates, std::uint32_t held) {
    Containers pending;
    pending.reserve(candidates.size());  // Nothing may throw while the counts are wrong.
    for (Object* object : candidates) object->flags |= unreached;
    EachReferent subtract([](Object* referent) { --referent->references; });
    for (Object* object : candidates) visit_references(object, subtract);

    const auto reach = [&](Object* object) {
        if ((object->flags & unreached) == 0) return;
        object->flags &= ~unreached;
        pending.push_back(object);
    };
    EachReferent trace([&](Object* referent) {
        ++referent->references;
        reach(referent);
    });
    for (Object* object : candidates) {
        if (object->references > held) reach(object);
        while (!pending.empty()) {
            Object* alive = pending.back();
            pending.pop_back();
            visit_references(alive, trace);
        }
    }

    std::erase_if(candidates, [](Object* object) { return (object->flags & unreached) == 0; });
    EachReferent restore([](Object* referent) { ++referent->references; });
    for (Object* object : candidates) {
        object->flags &= ~unreached;
        visit_references(object, restore);
    }
    return candidates;
}

std::size_t free_dead_cycles() {
    Containers all;
    context().heap.for_each_container([&](void* cell) { all.push_back(static_cast<Object*>(cell)); });
    Containers dead = find_dead(std::move(all), 0);
    const std::vector<Ref<>> holders(dead.begin(), dead.end());

    // No callback or finalizer may find a dead object through a weak reference.
    bool ran_code = clear_weak_references(dead);
    for (Object* object : dead) {
        ran_code |= object->type()->has(finalizable) && (object->flags & finalized) == 0;
        finalize(object);
    }
    // That code may have brought some back to life.
    if (ran_code) {
        dead = find_dead(std::move(dead), 1);
        clear_weak_references(dead);
    }
    Breaker breaker;
    for (Object* object : dead) {
        if (is<Type>(object)) static_cast<Type*>(object)->retire();
    }
    for (Object* object : dead) visit_references(object, breaker);
    return dead.size();
}

}  // namespace

bool is_container(const Object* object) {
    return object->type()->native->storage.visit != nullptr || object->type()->has(defined_in_python) ||
           object->type()->has(has_attributes);
}

void visit_references(Object* container, Visitor& visitor) {
    Type* type = container->type();
    if (type->has(has_attributes)) {
        Attributes& attributes = attributes_of(container);
        for (std::uint32_t index = 0; index < attributes.capacity; ++index) visitor(attributes.values[index]);
    }
    if (type->has(defined_in_python)) visitor.keep(type);
    if (type->native->storage.visit != nullptr) type->native->storage.visit(container, visitor);
}

std::size_t collect_cycles() {
    Context& self = context();
    if (self.collecting) return 0;
    self.collecting = true;
    std::size_t freed = 0;
    try {
        freed = free_dead_cycles();
    } catch (...) {
        self.collecting = false;
        throw;
    }
    self.collecting = false;
    const std::size_t live = freed != 0 ? self.heap.trim() : self.heap.footprint();
    // A collection that found nothing suggests a program that makes no cycles, which should pay less still.
    const std::size_t goal = live + std::max(freed != 0 ? live : 3 * live, least_growth_between_collections);
    self.collection_threshold = std::max(goal, self.heap.footprint() + self.heap.footprint() / 8);
    return freed;
}

}  // namespace longhand::objects
