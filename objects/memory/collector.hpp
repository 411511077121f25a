// The cycle collector.
#pragma once

#include "objects/core/context.hpp"

namespace longhand::objects {

inline constexpr std::size_t least_growth_between_collections = std::size_t{1} << 20;
// A collection borrows one byte from the system for every so many in the heap.
inline constexpr std::size_t collector_stack_share = 128;

// Frees the containers that only dead cycles refer to, and returns how many. It may run Python code.
std::size_t collect_cycles();
// The same for a small heap, and one slice of that work for a large one.
void collect_some();
// A threshold with this value asks for a whole collection, however large the heap is.
inline constexpr std::size_t collect_at_once = 0;
// Frees the memory of a collection that is under way in slices.
void give_up_survey() noexcept;

inline bool collection_is_due(const Context& self) {
    return (self.heap.footprint() > self.collection_threshold || self.steps() > self.collection_step) &&
           self.collector_enabled;
}

bool is_container(const Object* object);
// Shows the visitor every reference that a container holds.
void visit_references(Object* container, Visitor& visitor);

// Runs the finalizer of a live object, unless it has none or that has run.
void finalize(Object* object) noexcept;

}  // namespace longhand::objects
