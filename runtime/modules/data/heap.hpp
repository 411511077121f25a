// A binary heap in a list. The sifting makes CPython's comparisons in CPython's order, so heaps print the same.
#pragma once

#include "objects/core/keys.hpp"
#include "objects/core/native.hpp"
#include "objects/list/list.hpp"

namespace longhand::modules::heaps {

using namespace objects;

template <bool is_largest_first>
struct Order {
    // A comparison may run Python code, and that may change the list.
    [[gnu::always_inline]] static Maybe<bool> precedes(List* heap, std::size_t first, std::size_t second) {
        const std::size_t size = heap->size;
        if (is_largest_first) std::swap(first, second);
        const Maybe<bool> less = is_less(Ref(heap->at(first)).get(), Ref(heap->at(second)).get());
        return less.failed() || heap->size == size ? less : raise(RuntimeError, "list changed size during iteration");
    }

    static void exchange(List* heap, std::size_t first, std::size_t second) {
        auto** items = reinterpret_cast<Object**>(heap->storage);
        std::swap(items[first], items[second]);
    }

    static Status rise(List* heap, std::size_t root, std::size_t position) {
        while (position > root) {
            const std::size_t parent = (position - 1) / 2;
            const Maybe<bool> less = precedes(heap, position, parent);
            if (less.failed() || !*less) return Status(!less.failed());
            exchange(heap, std::exchange(position, parent), parent);
        }
        return success;
    }

    // The item most likely belongs near the bottom, so it goes all the way down and then rises: one comparison a level.
    static Status sink(List* heap, std::size_t root) {
        std::size_t position = root;
        for (std::size_t child = 2 * position + 1; child < heap->size; child = 2 * position + 1) {
            if (child + 1 < heap->size) {
                const Maybe<bool> less = precedes(heap, child, child + 1);
                if (less.failed()) return failure;
                child += *less ? 0 : 1;
            }
            exchange(heap, std::exchange(position, child), child);
        }
        return rise(heap, root, position);
    }

    static Status push(List* heap, Object* item) {
        heap->append(item);
        return rise(heap, 0, heap->size - 1);
    }

    static Ref<> replace(List* heap, Object* item) {
        if (heap->size == 0) return raise(IndexError, "index out of range");
        Ref<> smallest = std::exchange(heap->item(0), item);
        return sink(heap, 0) ? std::move(smallest) : nullptr;
    }

    static Ref<> pop(List* heap) {
        if (heap->size == 0) return raise(IndexError, "index out of range");
        Ref<> last = heap->take(heap->size - 1);
        return heap->size == 0 ? std::move(last) : replace(heap, last);
    }

    static Status heapify(List* heap) {
        for (std::size_t root = heap->size / 2; root-- > 0;) {
            context().tick();
            if (!sink(heap, root)) return failure;
        }
        return success;
    }
};

}  // namespace longhand::modules::heaps
