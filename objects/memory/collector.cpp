// Trial deletion. Take away each reference that one container holds to another; a container whose count is still
// above zero is held from outside, by a register or by C++ code, so it and all that it reaches are alive. The counts
// are put back as the live ones are traced. Nobody has to register roots.
//
// Every collection is of the whole heap, and the next is due when the heap has doubled, so the total cost is linear.
// It walks the heap at each step and keeps no list of objects, which a full heap would have no room for.
#include "objects/memory/collector.hpp"

#include <algorithm>
#include <memory>

#include "objects/memory/weak_reference.hpp"
#include "objects/type/attributes.hpp"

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

// A suspect is flagged `unreached`, and carries one count of ours, until it is shown to be alive.
template <class Action>
void for_each_flagged(ObjectFlag flag, Action action) {
    context().heap.for_each_container([&](void* cell) {
        if ((static_cast<Object*>(cell)->flags & flag) != 0) action(static_cast<Object*>(cell));
    });
}

// Clears the suspects that something outside them keeps alive, and says how many. It puts their referents' counts back.
std::size_t trace_living(std::span<Object*> stack) {
    std::size_t living = 0;
    std::size_t depth = 0;
    std::size_t set_aside = 0;
    const auto reach = [&](Object* object) {
        object->flags &= ~unreached;
        --object->references;
        ++living;
        if (depth < stack.size()) {
            stack[depth++] = object;
        } else {
            object->flags |= untraced;
            ++set_aside;
        }
    };
    EachReferent trace([&](Object* referent) {
        ++referent->references;
        if ((referent->flags & unreached) != 0) reach(referent);
    });
    const auto consider = [&](Object* object) {
        if ((object->flags & untraced) != 0) {
            object->flags &= ~untraced;
            --set_aside;
            stack[depth++] = object;
        } else if (object->references > 1) {
            reach(object);
        }
        while (depth != 0) visit_references(stack[--depth], trace);
    };
    // Each further walk follows a full stack, so there can be only a few dozen.
    for_each_flagged(static_cast<ObjectFlag>(unreached | untraced), consider);
    while (set_aside != 0) for_each_flagged(untraced, consider);
    return living;
}

struct Verdict {
    std::size_t dead;
    bool has_finalizers = false, has_classes = false, ran_callbacks = false;
};

// Leaves only the dead as suspects. No callback or finalizer may find one of them through a weak reference.
Verdict judge(std::size_t suspects, std::span<Object*> stack) {
    EachReferent subtract([](Object* referent) { --referent->references; });
    for_each_flagged(unreached, [&](Object* object) { visit_references(object, subtract); });
    Verdict verdict = {suspects - trace_living(stack)};
    if (verdict.dead == 0) return verdict;
    bool has_weak_references = false;
    EachReferent restore([](Object* referent) { ++referent->references; });
    for_each_flagged(unreached, [&](Object* object) {
        visit_references(object, restore);
        verdict.has_finalizers |= object->type()->has(finalizable) && (object->flags & finalized) == 0;
        verdict.has_classes |= is<Type>(object);
        has_weak_references |= (object->flags & weakly_referenced) != 0;
    });
    WeakReferenceClearer clearer;
    if (has_weak_references) for_each_flagged(unreached, [&](Object* object) { clearer.clear(object); });
    verdict.ran_callbacks = clearer.run_callbacks();
    return verdict;
}

std::size_t free_dead_cycles() {
    // This is outside the counted heap, because a collection must be possible when that is full.
    const std::size_t stack_size = context().heap.footprint() / collector_stack_share / sizeof(void*);
    const auto memory = std::make_unique_for_overwrite<Object*[]>(stack_size);
    const std::span stack(memory.get(), stack_size);

    std::size_t suspects = 0;
    context().heap.for_each_container([&](void* cell) {
        static_cast<Object*>(cell)->flags |= unreached;
        ++static_cast<Object*>(cell)->references;
        ++suspects;
    });
    Verdict verdict = judge(suspects, stack);
    if (verdict.has_finalizers) for_each_flagged(unreached, finalize);
    // That code may have brought some back to life.
    if (verdict.has_finalizers || verdict.ran_callbacks) verdict = judge(verdict.dead, stack);
    if (verdict.dead == 0) return 0;
    if (verdict.has_classes) {
        for_each_flagged(unreached, [](Object* object) {
            if (is<Type>(object)) static_cast<Type*>(object)->retire();
        });
    }
    Breaker breaker;
    Ref<> previous;  // The walk stands on each object, so that one goes only when it has moved on.
    for_each_flagged(unreached, [&](Object* object) {
        visit_references(object, breaker);
        object->flags &= ~unreached;
        previous = Ref<>::adopt(object);
    });
    return verdict.dead;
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
