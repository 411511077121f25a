// The exact test for dead cycles, which is right for any set of containers. collector.cpp explains it.
#pragma once

#include "objects/list/list.hpp"
#include "objects/memory/collector.hpp"
#include "objects/tuple/tuple.hpp"
#include "objects/type/attributes.hpp"

namespace longhand::objects {

template <class Action>
class EachReferent final : public Visitor {
public:
    explicit EachReferent(Action action) : action_(action) { sees_leaves = false; }
    void keep(Object* referent) override { action_(referent); }

    // The same as visit_references(), but without a call for each reference in the commonest containers. An action that
    // need not look at the referent can do without the test for leaves, which may be a miss in the cache.
    template <bool passes_leaves = false>
    [[gnu::noinline]] void in(Object* container) {
        Objects run;
        if (container->kind == Kind::Instance && container->type()->has(defined_in_python)) {
            const Attributes& attributes = static_cast<Instance*>(container)->attributes;
            run = {reinterpret_cast<Object* const*>(attributes.values), attributes.capacity};
            action_(container->type());
        } else if (container->kind == Kind::List || container->kind == Kind::Tuple) {
            run = container->kind == Kind::List ? static_cast<List*>(container)->items()
                                                : static_cast<Tuple*>(container)->items();
            const std::size_t first = std::min(first_item, run.size());
            each_item(run.size(), [](std::size_t) {});
            run = run.subspan(first, run.size() - first - items_left);
        } else {
            return visit_references(container, *this);
        }
        for (Object* referent : run) {
            if (referent != nullptr && (passes_leaves || !kinds::leaves.has(referent->kind))) action_(referent);
        }
    }

private:
    void visit(Ref<>& field) override { action_(field.get()); }
    Action action_;
};

// The collector must not start again from a finalizer that it has called.
class Collecting {
public:
    explicit Collecting(Context& self) : self_(self) { self.collecting = true; }
    Collecting(const Collecting&) = delete;
    ~Collecting() { self_.collecting = false; }

private:
    Context& self_;
};

std::size_t free_all_dead_cycles();
// Frees those of these containers that nothing but the others keeps alive, and returns how many. It may run Python
// code, and it reorders the list. Each container must be listed once.
std::size_t free_dead_among(std::span<Object*> containers);

}  // namespace longhand::objects
