#include "runtime/vm/strand.hpp"

#include "objects/core/native.hpp"

namespace longhand::vm {

namespace {

// Makes the strand's stack the machine's, for as long as it lives.
class Switch {
public:
    explicit Switch(Strand& strand, std::uint64_t slice_end = UINT64_MAX) : strand_(strand), slice_end_(slice_end) {
        exchange();
    }
    Switch(const Switch&) = delete;
    ~Switch() { exchange(); }

private:
    void exchange() {
        Machine& self = machine();
        std::swap(self.frame, strand_.top);
        std::swap(self.state.handled_exception, strand_.handled_exception);
        std::swap(self.slice_end, slice_end_);
        strand_.is_running = !strand_.is_running;
    }

    Strand& strand_;
    std::uint64_t slice_end_;
};

}  // namespace

Strand::~Strand() {
    if (top != &root) {
        const Switch inside(*this);
        machine().abandon_frames();
    }
    machine().close_stack(root);
}

Ref<Strand> Strand::make(Object* callable, Objects arguments) {
    const auto* method = as<Method>(callable);
    auto* function = as<Function>(method != nullptr ? method->function.get() : callable);
    if (function == nullptr)
        return raise(TypeError, "a task must be a function that is written in Python, not {}", type_name(callable));
    Ref<Strand> strand = objects::make<Strand>();
    const Switch inside(*strand);
    Object* self = method != nullptr ? method->self.get() : nullptr;
    return machine().push_call(function, self, {arguments.data(), arguments.size()}, OnReturn::ToNative) ? strand
                                                                                                         : nullptr;
}

Maybe<bool> Strand::run(std::uint64_t steps) {
    Machine& self = machine();
    if (!check_stack()) return failure;
    const Switch inside(*this, self.state.steps() + std::min(steps, UINT64_MAX / 2));
    self.limits.poll_by(self.slice_end);
    try {
        result = self.run();
        return result ? Maybe<bool>(true) : failure;
    } catch (const Paused&) {
        return false;
    }
}

constinit const TypeSpec Strand::spec = {.name = "task", .storage = storage_of<Strand>};

}  // namespace longhand::vm
