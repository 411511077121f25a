// The native part of `heapq`.
#include "objects/module/module.hpp"
#include "runtime/modules/data/heap.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

using Smallest = heaps::Order<false>;

Ref<> push_then_pop(List* heap, Object* item) {
    const Maybe<bool> stays = heap->size != 0 ? is_less(Ref(heap->at(0)).get(), item) : false;
    if (stays.failed()) return failure;
    return *stays ? Smallest::replace(heap, item) : Ref(item);
}

constexpr Native functions[] = {function<Smallest::heapify>("heapify"), function<Smallest::pop>("heappop"),
                                function<Smallest::push>("heappush"), function<push_then_pop>("heappushpop"),
                                function<Smallest::replace>("heapreplace")};

}  // namespace

extern constinit const ModuleSpec heapq_module = {"_heapq", functions};

}  // namespace longhand::modules
