// The exact test for dead cycles, which is right for any set of containers. collector.cpp explains it.
#pragma once

#include "objects/memory/collector.hpp"

namespace longhand::objects {

template <class Action>
class EachReferent final : public Visitor {
public:
    explicit EachReferent(Action action) : action_(action) { sees_leaves = false; }
    void keep(Object* referent) override { action_(referent); }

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
