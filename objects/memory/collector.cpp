// Trial deletion. Take away each reference that one container holds to another; a container whose count is still
// above zero is held from outside, by a register or by C++ code, so it and all that it reaches are alive. The counts
// are put back as the live ones are traced. Nobody has to register roots.
//
// The suspects may be any set of containers, since a reference from outside the set counts as one from outside. A whole
// collection suspects them all. It walks the heap at each step and keeps no list of objects, which a full heap would
// have no room for. schedule.cpp says when it runs.
#include <algorithm>
#include <memory>

#include "objects/memory/trial_deletion.hpp"
#include "objects/memory/weak_reference.hpp"
#include "objects/type/attributes.hpp"

namespace longhand::objects {

namespace {

class Breaker final : public Visitor {
public:
    void keep(Object*) override {}

private:
    void visit(Ref<>& field) override { field = nullptr; }
};

// A suspect is flagged `unreached`, and carries one count of ours, until it is shown to be alive.
class Suspects {
public:
    Suspects() = default;  // Every container.
    explicit Suspects(std::span<Object*> listed) : listed_(listed), is_listed_(true) {}

    template <class Action>
    void for_each(Action action) const {
        if (is_listed_) {
            for (Object* object : listed_) action(object);
        } else {
            context().heap.for_each_container([&](void* cell) { action(static_cast<Object*>(cell)); });
        }
    }
    template <class Action>
    void for_each_flagged(ObjectFlag flag, Action action) const {
        for_each([&](Object* object) {
            if ((object->flags & flag) != 0) action(object);
        });
    }
    // Python code may free them, and the list would then dangle.
    void drop_living() {
        const auto is_living = [](const Object* object) { return (object->flags & unreached) == 0; };
        listed_ = {listed_.begin(), std::remove_if(listed_.begin(), listed_.end(), is_living)};
    }

private:
    std::span<Object*> listed_;
    bool is_listed_ = false;
};

// Clears the suspects that something outside them keeps alive, and says how many. It puts their referents' counts back.
std::size_t trace_living(const Suspects& suspects, std::span<Object*> stack) {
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
        while (depth != 0) trace.in(stack[--depth]);
    };
    // Each further walk follows a full stack, so there can be only a few dozen.
    suspects.for_each_flagged(static_cast<ObjectFlag>(unreached | untraced), consider);
    while (set_aside != 0) suspects.for_each_flagged(untraced, consider);
    return living;
}

struct Verdict {
    std::size_t dead;
    bool has_finalizers = false, has_classes = false, ran_callbacks = false;
};

// Leaves only the dead as suspects. No callback or finalizer may find one of them through a weak reference.
Verdict judge(Suspects& suspects, std::size_t count, std::span<Object*> stack) {
    int change = -1;
    EachReferent recount([&change](Object* referent) { referent->references += change; });
    suspects.for_each_flagged(unreached, [&](Object* object) { recount.in(object); });
    Verdict verdict = {count - trace_living(suspects, stack)};
    suspects.drop_living();
    if (verdict.dead == 0) return verdict;
    bool has_weak_references = false;
    change = 1;
    suspects.for_each_flagged(unreached, [&](Object* object) {
        recount.in(object);
        verdict.has_finalizers |= object->type()->has(finalizable) && (object->flags & finalized) == 0;
        verdict.has_classes |= is<Type>(object);
        has_weak_references |= (object->flags & weakly_referenced) != 0;
    });
    WeakReferenceClearer clearer;
    if (has_weak_references) suspects.for_each_flagged(unreached, [&](Object* object) { clearer.clear(object); });
    verdict.ran_callbacks = clearer.run_callbacks();
    return verdict;
}

std::size_t free_dead(Suspects suspects, std::size_t most_depth) {
    // This is outside the counted heap, because a collection must be possible when that is full.
    const std::size_t stack_size =
        std::min(most_depth, context().heap.footprint() / collector_stack_share / sizeof(void*));
    const auto memory = std::make_unique_for_overwrite<Object*[]>(stack_size);
    const std::span stack(memory.get(), stack_size);

    std::size_t count = 0;
    suspects.for_each([&](Object* object) {
        object->flags |= unreached;
        ++object->references;
        ++count;
    });
    Verdict verdict = judge(suspects, count, stack);
    if (verdict.has_finalizers) suspects.for_each_flagged(unreached, finalize);
    // That code may have brought some back to life.
    if (verdict.has_finalizers || verdict.ran_callbacks) verdict = judge(suspects, verdict.dead, stack);
    if (verdict.dead == 0) return 0;
    if (verdict.has_classes) {
        suspects.for_each_flagged(unreached, [](Object* object) {
            if (is<Type>(object)) static_cast<Type*>(object)->retire();
        });
    }
    Breaker breaker;
    Ref<> previous;  // The walk stands on each object, so that one goes only when it has moved on.
    suspects.for_each_flagged(unreached, [&](Object* object) {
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

std::size_t free_all_dead_cycles() { return free_dead(Suspects(), SIZE_MAX); }

std::size_t free_dead_among(std::span<Object*> containers) {
    return containers.empty() ? 0 : free_dead(Suspects(containers), containers.size());
}

}  // namespace longhand::objects
