// The rest of `_heapq`, which nsmallest() and merge() use.
#include "objects/module/state.hpp"
#include "runtime/modules/data/heap.hpp"

namespace longhand::modules {

using namespace objects;

extern const ModuleSpec heapq_module;

namespace {

using Largest = heaps::Order<true>;

constexpr Native functions[] = {function<Largest::heapify>("_heapify_max"), function<Largest::pop>("_heappop_max"),
                                function<Largest::replace>("_heapreplace_max")};

Status populate(Module* module) { return include_module(module, heapq_module); }

}  // namespace

extern constinit const ModuleSpec full_heapq_module = {"_heapq", functions, populate};

}  // namespace longhand::modules
