// `_queue`. Nothing here waits for a lock, so a __del__ or a signal's handler may call put() at any time.
#include <cmath>

#include "objects/list/list.hpp"
#include "objects/module/state.hpp"
#include "runtime/modules/threads/full/waiting.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

constexpr ErrorClass empty_error = {"_queue.Empty"};

// Items gather in `arrived`, which is turned over to become `leaving` when that runs out.
struct Queue : Object {
    void visit(Visitor& visitor) {
        visitor.keep(arrived);
        visitor.keep(leaving);
    }

    Ref<List> arrived = List::make(), leaving = List::make();
    WaitingRoom waiting;
};

Ref<> new_queue(Type* type, const Arguments& arguments) {
    if (!type->has(defined_in_python) && (arguments.count != 0 || arguments.keyword_names != nullptr))
        return raise(TypeError, "SimpleQueue() takes no arguments");
    return make_instance<Queue>(type, 0);
}

std::size_t count(Queue* self) { return self->arrived->size + self->leaving->size; }
bool is_empty(Queue* self) { return count(self) == 0; }

void put(Queue* self, Object* item, Optional<bool>, Optional<Object*>) {
    self->arrived->append(item);
    self->waiting.wake_all();
}
void put_now(Queue* self, Object* item) { put(self, item, {}, {}); }

Ref<> get_now(Queue* self) {
    if (is_empty(self)) return empty_error.type() != nullptr ? raise_object(empty_error.type()) : failure;
    if (self->leaving->size == 0) {
        std::swap(self->arrived, self->leaving);
        self->leaving->reverse();
    }
    return self->leaving->take(self->leaving->size - 1);
}

Ref<> get(Queue* self, Optional<bool> blocks, NoneOr<double> timeout) {
    if (!blocks.value_or(true)) return get_now(self);
    if (timeout && (*timeout < 0 || std::isnan(*timeout)))
        return raise(ValueError, "'timeout' must be a non-negative number");
    if (timeout > longest_timeout_seconds) return raise(OverflowError, "timeout value is too large");
    const auto deadline = WaitingRoom::deadline_after(timeout.value_or(-1));
    return self->waiting.wait_until([&] { return !is_empty(self); }, deadline).failed() ? nullptr : get_now(self);
}

constexpr Native methods[] = {method<is_empty>("empty"),
                              method<get>("get", "block timeout"),
                              method<get_now>("get_nowait"),
                              method<put>("put", "item block timeout"),
                              method<put_now>("put_nowait", "item"),
                              method<count>("qsize")};

constexpr TypeSpec queue_spec = {
    .name = "_queue.SimpleQueue",
    .storage = storage_of<Queue>,
    .flags = subclassable | weakly_referable | subscriptable_class,
    .slots = {.create = new_queue},
    .methods = methods,
    .doc = "A first-in, first-out queue between threads, with no bound.",
};

Status populate(Module* module) {
    module->add_type(queue_spec);
    return empty_error.add_to(module);
}

}  // namespace

extern constinit const ModuleSpec queue_module = {"_queue", {}, populate};

}  // namespace longhand::modules
