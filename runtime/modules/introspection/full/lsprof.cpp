// `_lsprof`, on which cProfile is built. A Profiler is itself the profile function.
#include <chrono>

#include "objects/list/list.hpp"
#include "objects/tuple/record.hpp"
#include "objects/type/descriptors.hpp"
#include "runtime/compiler/counted_containers.hpp"
#include "runtime/vm/machine.hpp"
#include "runtime/vm/tracing.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

constexpr const TypeSpec& entry_spec =
    record_spec<"_lsprof.profiler_entry", "code callcount reccallcount totaltime inlinetime calls">;
constexpr const TypeSpec& subentry_spec =
    record_spec<"_lsprof.profiler_subentry", "code callcount reccallcount totaltime inlinetime">;

struct Tally {
    // A recursive call's time is already part of the outermost one's.
    void finish(double elapsed, double in_callees) {
        ++calls;
        own_seconds += elapsed - in_callees;
        if (--depth == 0) {
            seconds += elapsed;
        } else {
            ++recursive_calls;
        }
    }

    std::int64_t calls = 0, recursive_calls = 0, depth = 0;
    double seconds = 0, own_seconds = 0;
};

struct Routine {
    Ref<> label;  // Its code, or the name of a native function.
    Tally tally;
    compiler::Map<const Routine*, Tally> callees;
};

struct Profiler : Object {
    static const TypeSpec spec;

    struct Call {
        Routine* routine;
        Tally* from_caller;
        double start, in_callees = 0;
    };

    void visit(Visitor& visitor) { visitor(timer); }

    Ref<> timer;
    double unit = 0;
    bool counts_callees = true, counts_natives = true;
    compiler::Map<const void*, Routine> routines;
    Vector<Call> stack;
};

double now(Profiler* self) {
    if (!self->timer) return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
    const Ref<> timer = self->timer;
    const Ref<> reading = call(timer, {});
    const Maybe<double> value = reading ? to_double(reading) : failure;
    if (value.failed()) report_unraisable(timer);
    return *value * (self->unit > 0 ? self->unit : 1);
}

Ref<> label_of(NativeFunction* function) {
    if (function->owner != nullptr)
        return format_text("<method '{}' of '{}' objects>", function->native->name, function->owner->native->name);
    Object* module = function->self && is<Module>(function->self)
                         ? as<Module>(function->self)->globals->get_name("__name__")
                         : nullptr;
    return module != nullptr && is<Str>(module)
               ? format_text("<built-in method {}.{}>", as<Str>(module), function->native->name)
               : format_text("<built-in method {}>", function->native->name);
}

void enter(Profiler* self, Object* subject) {
    const double start = now(self);
    auto* native = as<NativeFunction>(subject);
    Routine& routine = self->routines[native != nullptr ? static_cast<const void*>(native->native) : subject];
    if (!routine.label) routine.label = native != nullptr ? label_of(native) : Ref(subject);
    Tally* edge =
        self->counts_callees && !self->stack.empty() ? &self->stack.back().routine->callees[&routine] : nullptr;
    self->stack.push_back({&routine, edge, start});
    ++routine.tally.depth;
    if (edge != nullptr) ++edge->depth;
}

void leave(Profiler* self) {
    const double end = self->stack.empty() ? 0 : now(self);
    if (self->stack.empty()) return;
    const Profiler::Call ended = self->stack.back();
    self->stack.pop_back();
    ended.routine->tally.finish(end - ended.start, ended.in_callees);
    if (ended.from_caller != nullptr) ended.from_caller->finish(end - ended.start, ended.in_callees);
    if (!self->stack.empty()) self->stack.back().in_callees += end - ended.start;
}

void hear(Profiler* self, FrameObject* frame, std::string_view event, Object* argument) {
    if (event.starts_with("c_") && !(self->counts_natives && is<NativeFunction>(argument))) return;
    if (!event.ends_with("call")) return leave(self);
    enter(self, event == "call" ? frame->code.get() : argument);
}

Ref<> on_event(Object* self, const Arguments& arguments) {
    static constexpr Native row = method<hear>("Profiler");
    return row.function(row, self, arguments);
}

Status enable(Profiler* self, Optional<bool> callees, Optional<bool> natives) {
    const vm::Thread::Possessions& own = vm::machine().thread->own;
    if (own.profile_function && own.profile_function != self && is<Profiler>(own.profile_function))
        return raise(ValueError, "Another profiling tool is already active");
    self->counts_callees = callees.value_or(self->counts_callees);
    self->counts_natives = natives.value_or(self->counts_natives);
    vm::tracing::set_functions(own.trace_function, self);
    return success;
}

void disable(Profiler* self) {
    const vm::Thread::Possessions& own = vm::machine().thread->own;
    if (own.profile_function == self) vm::tracing::set_functions(own.trace_function, nullptr);
    while (!self->stack.empty()) leave(self);
}

void clear(Profiler* self) {
    self->stack.clear();
    const auto dying = std::exchange(self->routines, {});
}

Ref<List> statistics(Profiler* self) {
    Ref<List> entries = List::make();
    for (const auto& [key, routine] : self->routines) {
        const Ref<List> callees = List::make();
        for (const auto& [callee, edge] : routine.callees) {
            callees->append(make_record(subentry_spec, callee->label, edge.calls, edge.recursive_calls, edge.seconds,
                                        edge.own_seconds));
        }
        const Tally& own = routine.tally;
        if (own.calls == 0) continue;
        entries->append(make_record(entry_spec, routine.label, own.calls, own.recursive_calls, own.seconds,
                                    own.own_seconds, callees->size != 0 ? Ref<>(callees) : Ref(none())));
    }
    return entries;
}

void initialize(Profiler* self, NoneOr<Object*> timer, Optional<double> unit, Optional<bool> callees,
                Optional<bool> natives) {
    self->timer = timer.value_or(nullptr);
    self->unit = unit.value_or(0);
    self->counts_callees = callees.value_or(true);
    self->counts_natives = natives.value_or(true);
}

constexpr Native methods[] = {method<clear>("clear"), method<disable>("disable"),
                              method<enable>("enable", "subcalls builtins"), method<statistics>("getstats")};

constinit const TypeSpec Profiler::spec = {
    .name = "_lsprof.Profiler",
    .storage = storage_of<Profiler>,
    .flags = subclassable,
    .slots = {.create = create_blank<Profiler>,
              .initialize = initializer<initialize, "Profiler", "timer timeunit subcalls builtins">,
              .call = on_event},
    .methods = methods,
};

Status populate(Module* module) {
    for (const TypeSpec* spec : {&Profiler::spec, &entry_spec, &subentry_spec}) module->add_type(*spec);
    return success;
}

}  // namespace

extern constinit const ModuleSpec lsprof_module = {"_lsprof", {}, populate};

}  // namespace longhand::modules
