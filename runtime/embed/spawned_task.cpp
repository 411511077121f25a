#include "runtime/embed/spawned_task.hpp"

#include <algorithm>

namespace longhand::detail {

using namespace objects;

namespace {

// A task that another's import has driven on goes at most this far beyond the module's end.
constexpr std::uint64_t steps_while_importing = 64;
// The sanitizers make each call take far more stack.
constexpr std::size_t least_stack = Heap::bypass_free_lists ? std::size_t{8} << 20 : 2 * stack_margin;

}  // namespace

SpawnedTask::SpawnedTask(Core& owner, Ref<> function, Ref<Tuple> positional, Ref<Dict> named)
    : core(owner), callable_(std::move(function)), arguments_(std::move(positional)), keywords_(std::move(named)) {
    if (!core.abandon_tasks) {
        core.machine->finish_import = [&owner](objects::Module* module) { finish_import(owner, module); };
        core.abandon_tasks = [](Core& closing) {
            while (!closing.tasks_under_way.empty()) Ref(*closing.tasks_under_way.begin())->abandon();
        };
    }
    core.machine->open_stack(root_);
    other_.pauser = &hook_;
    other_.task = this;
}

SpawnedTask::~SpawnedTask() {
    abandon();
    if (other_.frame == &root_) vm::machine().close_stack(root_);
}

bool SpawnedTask::can_enter() const {
    return platform::Fiber::may_change_threads || !fiber_ || system_thread_ == std::this_thread::get_id();
}

void SpawnedTask::abandon() noexcept {
    if (!fiber_) return;
    is_abandoned_ = true;
    if (can_enter()) return enter(0);
    // What its stack owns is lost, but nothing dangles.
    static_cast<void>(fiber_.release());
    core.tasks_under_way.erase(this);
}

Maybe<bool> SpawnedTask::run(std::uint64_t steps) {
    if (!has_ended_) {
        if (is_waiting()) return false;
        if (!can_enter()) throw UsageError("on this system, a task must stay on the thread that first ran it");
        if (!check_stack()) return failure;
        if (!fiber_) {
            const std::size_t bytes = std::max(core.options.task_stack_size, least_stack);
            auto fiber = std::make_unique<platform::Fiber>(bytes, begin, this);
            core.tasks_under_way.insert(this);
            fiber_ = std::move(fiber);
            other_.stack_limit = fiber_->lowest_address() + stack_margin;
            system_thread_ = std::this_thread::get_id();
        }
        enter(steps);
    }
    is_done = has_ended_;
    if (stopped_) throw Stopped(*stopped_);
    return error_ ? Maybe<bool>(restore_exception(std::move(error_))) : is_done;
}

void SpawnedTask::exchange_sides() {
    vm::Machine& machine = *core.machine;
    std::swap(machine.frame, other_.frame);
    std::swap(machine.state.pending_exception, other_.pending_exception);
    std::swap(machine.state.handled_exception, other_.handled_exception);
    std::swap(machine.thread->own.context, other_.context);
    std::swap(machine.thread->own.local_values, other_.local_values);
    std::swap(machine.thread->own.first_iteration_hook, other_.first_iteration_hook);
    std::swap(machine.thread->own.finalizer_hook, other_.finalizer_hook);
    std::swap(machine.pause_step, other_.pause_step);
    std::swap(machine.pauser, other_.pauser);
    std::swap(core.task, other_.task);
    std::swap(machine.state.stack_limit, other_.stack_limit);
    std::swap(machine.state.destruction_depth, other_.destruction_depth);
    is_running = !is_running;
}

void SpawnedTask::enter(std::uint64_t steps) {
    vm::Machine& machine = *core.machine;
    Entry* const caller = core.entry;
    const std::uint32_t depth = core.depth;
    const platform::FloatEnvironment floats = caller->floats;
    if (entry_count_ != 0) {
        Entry* outermost = core.entry = innermost_entry_;
        for (std::uint32_t count = 1; count < entry_count_; ++count) outermost = outermost->outer_entry;
        outermost->outer_entry = caller;
        core.depth += entry_count_;
    }
    caller_entry_ = caller;
    thread_ = machine.thread;
    was_collecting_ = machine.state.collecting;
    other_.pause_step = is_abandoned_ ? 0 : machine.state.steps() + std::min<std::uint64_t>(steps, UINT64_MAX / 2);
    exchange_sides();
    machine.limits.poll_by(machine.pause_step);
    fiber_->enter();
    exchange_sides();
    innermost_entry_ = std::exchange(core.entry, caller);
    entry_count_ = std::exchange(core.depth, depth) - depth;
    // A bound function that is in the middle has taken the host's settings back, and left them on its own stack.
    caller->floats = floats;
    if (!has_ended_) return;
    fiber_.reset();
    core.tasks_under_way.erase(this);
}

void SpawnedTask::begin(void* task) noexcept {
    SpawnedTask& self = *static_cast<SpawnedTask*>(task);
    try {
        const Ref<> callable = std::move(self.callable_);
        const Ref<Tuple> arguments = std::move(self.arguments_);
        const Ref<Dict> keywords = std::move(self.keywords_);
        Ref<> result = call_unpacked(callable, arguments->items(), keywords);
        const bool is_coroutine = result && is<Generator>(result) && as<Generator>(result)->is_coroutine();
        self.result = is_coroutine ? self.run_coroutine(result) : result;
    } catch (const Stopped& stopped) {
        self.stopped_ = stopped;
    } catch (...) {
        translate_current_exception();
    }
    self.error_ = take_exception();
    self.awaited = self.last_polled = nullptr;
    self.has_ended_ = true;
}

Ref<> SpawnedTask::run_coroutine(objects::Object* coroutine) {
    for (;; suspend()) {
        awaited = last_polled = nullptr;
        Step step = send_to(coroutine, none());
        if (!step.value || step.returned) return std::move(step.value);
        if (!is_none(step.value))
            return raise(RuntimeError, "a task with no event loop can await only the host's promises, not {}",
                         type_name(step.value));
        awaited = std::move(last_polled);
    }
}

const char* SpawnedTask::find_obstacle(const Core& core) {
    const vm::Machine& machine = *core.machine;
    const SpawnedTask* task = core.task;
    if (task == nullptr || machine.pauser != &task->hook_ || machine.thread != task->thread_)
        return "only a task from Interpreter::spawn() can wait or pause";
    if (machine.state.destruction_depth != 0 || machine.state.collecting != task->was_collecting_)
        return "a finalizer cannot wait or pause";
    if (machine.thread->is_tracing || machine.limits.is_exempt())
        return "a trace function or a debugger cannot wait or pause";
    for (const Entry* entry = core.entry; entry != task->caller_entry_; entry = entry->outer_entry) {
        if (entry == nullptr || entry->outer_context != &machine.state)
            return "a task cannot wait or pause while another interpreter or thread is in the middle of a call";
    }
    return nullptr;
}

void SpawnedTask::Hook::pause() {
    const bool is_finalizing = context().destruction_depth != 0;
    if (task.is_abandoned_ ? !is_finalizing : find_obstacle(task.core) == nullptr) task.suspend();
}

void SpawnedTask::suspend() {
    if (!is_abandoned_) fiber_->leave();
    if (!is_abandoned_) return;
    // If a bound function swallows this, the next step throws it again.
    context().poll_soon();
    throw Stopped{Stopped::Reason::Request};
}

// Otherwise the second to import a module would find it half made.
void SpawnedTask::finish_import(Core& core, objects::Module* module) {
    const auto is_importing = [module](const SpawnedTask* task) {
        for (const vm::Frame* frame = task->other_.frame; !task->is_running && frame->code != nullptr;
             frame = frame->caller) {
            if (!frame->code->has(has_fast_locals) && frame->function()->globals.get() == module->globals.get())
                return true;
        }
        return false;
    };
    const auto found = std::ranges::find_if(core.tasks_under_way, is_importing);
    if (found == core.tasks_under_way.end()) return;
    const Ref<SpawnedTask> task = *found;
    while (module->initializing && task->fiber_ && !task->is_waiting() && task->can_enter())
        task->enter(steps_while_importing);
}

constinit const TypeSpec SpawnedTask::spec = {.name = "task", .storage = storage_of<SpawnedTask>};

}  // namespace longhand::detail
