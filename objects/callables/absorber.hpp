// Lets a built-in such as sum() or list() take a generator's items without suspending it for each one.
#pragma once

#include <optional>

#include "objects/callables/generator.hpp"
#include "objects/core/protocol.hpp"

namespace longhand::objects {

// While one of these lasts, the generator offers it each item, and yields only those that it declines.
class Absorber {
public:
    template <class Absorb>
    Absorber(Generator* source, Absorb& absorb)
        : source_(source),
          outer_(std::exchange(source->absorber, this)),
          closure_(&absorb),
          function_([](void* closure, Object* item) { return (*static_cast<Absorb*>(closure))(item); }) {}
    Absorber(const Absorber&) = delete;
    ~Absorber() { source_->absorber = outer_; }

    bool takes(Object* item) const { return function_(closure_, item); }

private:
    Generator* source_;
    Absorber* outer_;
    void* closure_;
    bool (*function_)(void*, Object*);
};

// A sequence's items need no counting, and their steps are counted at once. It stops short of the next periodic check.
template <class Iterator, class Absorb>
void absorb_items(Iterator& iterator, Absorb absorb) {
    const Objects items = iterator.sequence ? iterator.sequence->items() : Objects();
    const std::size_t start = iterator.position, end = std::min(items.size(), start + std::max(context().ticks, 0));
    std::size_t position = start;
    while (position < end && absorb(items[position])) ++position;
    iterator.position = position;
    context().ticks -= static_cast<std::int32_t>(position - start);
}

// As next(), but passes over the items that `bool absorb(Object*)` deals with. That must neither fail nor run Python
// code, which could see that the generator is not suspended.
template <class Absorb>
[[gnu::always_inline]] inline Ref<> next_unabsorbed(Object* iterator, Absorb absorb) {
    if (iterator->kind == Kind::ListIterator) absorb_items(*static_cast<ListIterator*>(iterator), absorb);
    if (iterator->kind == Kind::TupleIterator) absorb_items(*static_cast<TupleIterator*>(iterator), absorb);
    std::optional<Absorber> absorber;
    if (iterator->kind == Kind::Generator) absorber.emplace(static_cast<Generator*>(iterator), absorb);
    for (;;) {
        Ref<> item = next_inline(iterator);
        if (!item || !absorb(item.get())) return item;
    }
}

}  // namespace longhand::objects
