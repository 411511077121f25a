// Task and Promise, for the host and for scripts.
#include "runtime/embed/spawned_task.hpp"
#include "runtime/vm/task.hpp"

namespace longhand {

namespace detail {

using namespace objects;

namespace {

// The task's caller must have checked that it can wait.
Ref<> wait_for(PromiseState* promise) {
    while (!promise->is_settled()) {
        SpawnedTask* task = promise->core.task;
        task->awaited = promise;
        task->suspend();
        task->awaited = nullptr;
    }
    return promise->outcome();
}

Ref<> wait_in_script(PromiseState* self) {
    const char* obstacle = self->is_settled() ? nullptr : SpawnedTask::find_obstacle(self->core);
    return obstacle != nullptr ? raise(RuntimeError, "{}", obstacle) : wait_for(self);
}

// It yields None until the promise is settled, which any event loop takes to mean "ask me again".
struct PromiseAwaiter : objects::Object {
    static const TypeSpec spec;

    explicit PromiseAwaiter(PromiseState* awaited) : promise(awaited) {}
    void visit(Visitor& visitor) { visitor.keep(promise); }

    Ref<PromiseState> promise;
};

Ref<> poll_promise(PromiseAwaiter* self) {
    PromiseState* promise = self->promise;
    if (promise->is_settled()) return promise->value ? raise_with(StopIteration, {promise->value}) : promise->outcome();
    if (promise->core.task != nullptr) promise->core.task->last_polled = promise;
    return none();
}

constinit const TypeSpec PromiseAwaiter::spec = {
    .name = "promise_awaiter",
    .storage = storage_of<PromiseAwaiter>,
    .slots = {.iterate = iterate_self, .next = slot<poll_promise>},
};

Ref<> await_promise(PromiseState* self) { return objects::make<PromiseAwaiter>(self); }
bool is_done(PromiseState* self) { return self->is_settled(); }

constexpr Native promise_methods[] = {method<await_promise>("__await__"), method<wait_in_script>("wait"),
                                      method<is_done>("done")};

PromiseState* promise_in(const Value& state) { return static_cast<PromiseState*>(object_of(state.view())); }

// Converting the answer may have run Python code, so this is checked at the last moment.
void require_unsettled(const PromiseState* promise) {
    if (promise->is_settled()) throw UsageError("this promise is settled already");
}

// Calls `action` on whichever kind of task it is.
template <class Action>
auto with_task(const Value& state, Action action) {
    objects::Object* task = object_of(state.view());
    return is<SpawnedTask>(task) ? action(as<SpawnedTask>(task)) : action(static_cast<vm::TaskState*>(task));
}

}  // namespace

constinit const TypeSpec PromiseState::spec = {
    .name = "promise",
    .storage = storage_of<PromiseState>,
    .methods = promise_methods,
};

}  // namespace detail

using namespace detail;

Task Interpreter::start_call(const Value& callable, const Value& arguments) {
    Core* core = core_of(*this);
    return Task(enter(core, [&] {
        const Ref<> callee = to_object(core, holding(callable));
        return vm::TaskState::make(callee, as<Tuple>(inside(arguments.view().object))->items());
    }));
}

Task Interpreter::spawn_call(const Value& callable, std::span<const Datum> arguments) {
    Core* core = core_of(*this);
    return Task(enter(core, [&]() -> Ref<> {
        Ref<> callee = to_object(core, holding(callable));
        if (!is_callable(callee)) return raise(TypeError, "'{}' object is not callable", type_name(callee));
        const Ref<List> positional = List::make();
        Ref<Dict> keywords = Dict::make();
        if (!sort_arguments(core, arguments, positional, keywords)) return failure;
        return objects::make<SpawnedTask>(*core, std::move(callee), Tuple::make(positional->items()),
                                          std::move(keywords));
    }));
}

bool Task::run(std::uint64_t steps) {
    if (with_task(state_, [](auto* task) { return task->is_running; }))
        throw UsageError("this task is running already");
    const Value state = state_;
    bool has_finished = done();
    if (has_finished) return true;
    enter(state.view().core, [&]() -> Ref<> {
        const Maybe<bool> outcome = with_task(state, [steps](auto* task) { return task->run(steps); });
        has_finished = *outcome;
        return outcome.failed() ? nullptr : none();
    });
    return has_finished;
}

bool Task::done() const {
    objects::Object* task = object_of(state_.view());
    return is<SpawnedTask>(task) ? as<SpawnedTask>(task)->is_done : static_cast<vm::TaskState*>(task)->is_finished();
}

bool Task::waiting() const {
    const auto* task = as<SpawnedTask>(object_of(state_.view()));
    return task != nullptr && task->is_waiting();
}

Value Task::result() const {
    objects::Object* result = with_task(state_, [](auto* task) { return task->result.get(); });
    if (result == nullptr) throw UsageError("this task has not returned");
    return to_value(state_.view().core, result);
}

void Interpreter::pause() {
    Core* core = core_of(*this);
    enter(core, [core] {
        if (const char* obstacle = SpawnedTask::find_obstacle(*core)) throw UsageError(obstacle);
        core->task->suspend();
        return Ref(none());
    });
}

Promise Interpreter::promise() {
    Core* core = core_of(*this);
    return Promise(enter(core, [core] { return objects::make<PromiseState>(*core); }));
}

bool Promise::settled() const { return promise_in(state_)->is_settled(); }

void Promise::settle(const Datum& value) const {
    enter(state_.view().core, [&] {
        Ref<> answer = to_object(state_.view().core, value);
        require_unsettled(promise_in(state_));
        return promise_in(state_)->value = std::move(answer);
    });
}

void Promise::fail(const std::exception_ptr& thrown) const {
    if (!thrown) throw UsageError("a promise cannot be rejected with a null exception_ptr");
    enter(state_.view().core, [&] {
        try {
            std::rethrow_exception(thrown);
        } catch (const std::bad_alloc&) {
            translate_current_exception();
        } catch (...) {
            static_cast<void>(raise_host_exception(*state_.view().core));
        }
        Ref<ExceptionObject> error = take_exception();
        require_unsettled(promise_in(state_));
        promise_in(state_)->error = std::move(error);
        return Ref(none());
    });
}

Value Promise::wait() const {
    // The host may destroy this Promise while the task waits.
    const Value state = state_;
    return enter(state.view().core, [&] {
        const char* obstacle = settled() ? nullptr : SpawnedTask::find_obstacle(*state.view().core);
        if (obstacle != nullptr) throw UsageError(obstacle);
        return wait_for(promise_in(state));
    });
}

}  // namespace longhand
