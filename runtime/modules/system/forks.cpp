#include "runtime/modules/system/forks.hpp"

#include "objects/exceptions/exception.hpp"
#include "objects/list/list.hpp"
#include "runtime/import/library.hpp"
#include "runtime/modules/system/calls.hpp"
#include "runtime/vm/threads.hpp"

namespace longhand::modules {

using namespace os;

namespace {

struct ForkHooks : Object {
    static const TypeSpec spec;
    void visit(Visitor& visitor) {
        for (Ref<List>& list : lists) visitor(list);
    }
    Ref<List> lists[3] = {List::make(), List::make(), List::make()};
};
constinit const TypeSpec ForkHooks::spec = {.name = "fork_hooks", .storage = storage_of<ForkHooks>};

void run_hook(Object* hook) {
    run_unraisable(hook, [](Object* callable) {
        if (!call(callable, {})) report_unraisable(callable);
    });
}

}  // namespace

void add_fork_hook(ForkMoment moment, Object* hook) {
    List* hooks = state_of<ForkHooks>().lists[static_cast<int>(moment)];
    hooks->insert(moment == ForkMoment::before ? 0 : hooks->size, hook);
}

void run_fork_hooks(ForkMoment moment) {
    const Ref<Tuple> hooks = Tuple::make(state_of<ForkHooks>().lists[static_cast<int>(moment)]->items());
    for (Object* hook : hooks->items()) run_hook(hook);
}

void recover_from_fork() {
    vm::Machine& machine = vm::machine();
    machine.fork_generation = platform::fork_generation;
    vm::Threads::forget_others(machine);
    run_fork_hooks(ForkMoment::in_child);
    // The core library has no os.register_at_fork() with which to ask for this.
    const Object* random = importing::library().is_full() ? nullptr : machine.modules->get_name("random");
    if (random == nullptr || !is<Module>(random)) return;
    if (const Ref<> seed = static_cast<const Module*>(random)->globals->get_name("seed")) run_hook(seed);
}

}  // namespace longhand::modules
