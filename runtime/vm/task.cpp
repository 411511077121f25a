#include "runtime/vm/task.hpp"

#include "objects/core/native.hpp"

namespace longhand::vm {

namespace {

// Makes the task's stack the machine's, for as long as it lives.
class Switch {
public:
    explicit Switch(TaskState& task, std::uint64_t pause_step = UINT64_MAX) : task_(task), pause_step_(pause_step) {
        exchange();
    }
    Switch(const Switch&) = delete;
    ~Switch() { exchange(); }

private:
    void exchange() {
        Machine& self = machine();
        std::swap(self.frame, task_.top);
        std::swap(self.state.handled_exception, task_.handled_exception);
        std::swap(self.pause_step, pause_step_);
        std::swap(self.pauser, pauser_);
        task_.is_running = !task_.is_running;
    }

    TaskState& task_;
    std::uint64_t pause_step_;
    Pauser* pauser_ = nullptr;
};

}  // namespace

TaskState::~TaskState() {
    if (top != &root) {
        const Switch inside(*this);
        machine().abandon_frames();
    }
    machine().close_stack(root);
}

Ref<TaskState> TaskState::make(Object* callable, Objects arguments) {
    const auto* method = as<Method>(callable);
    auto* function = as<Function>(method != nullptr ? method->function.get() : callable);
    if (function == nullptr)
        return raise(TypeError, "a task must be a function that is written in Python, not {}", type_name(callable));
    Ref<TaskState> task = objects::make<TaskState>();
    const Switch inside(*task);
    Object* self = method != nullptr ? method->self.get() : nullptr;
    return machine().push_call(function, self, {arguments.data(), arguments.size()}, OnReturn::ToNative) ? task
                                                                                                         : nullptr;
}

Maybe<bool> TaskState::run(std::uint64_t steps) {
    Machine& self = machine();
    if (!check_stack()) return failure;
    const Switch inside(*this, self.state.steps() + std::min<std::uint64_t>(steps, UINT64_MAX / 2));
    self.limits.poll_by(self.pause_step);
    try {
        result = self.run();
        return result ? Maybe<bool>(true) : failure;
    } catch (const Paused&) {
        return false;
    }
}

constinit const TypeSpec TaskState::spec = {.name = "task", .storage = storage_of<TaskState>};

}  // namespace longhand::vm
