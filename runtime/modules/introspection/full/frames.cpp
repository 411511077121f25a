// The functions of the full library's `sys` that watch or look at running code.
#include "runtime/modules/introspection/full/frames.hpp"

#include "objects/core/native.hpp"
#include "runtime/vm/threads.hpp"
#include "runtime/vm/tracing.hpp"

namespace longhand::modules {

using namespace objects;
using vm::machine;

namespace {

vm::Thread::Possessions& own() { return machine().thread->own; }
Object* unless_none(Object* function) { return is_none(function) ? nullptr : function; }

Ref<> trace_function() { return or_none(own().trace_function); }
Ref<> profile_function() { return or_none(own().profile_function); }
void set_trace(Object* function) { vm::tracing::set_functions(unless_none(function), own().profile_function); }
void set_profile(Object* function) { vm::tracing::set_functions(own().trace_function, unless_none(function)); }

template <Ref<> vm::Thread::Possessions::*which, void (*set_own)(Object*)>
void set_in_all_threads(Object* function) {
    // Freeing a function may run code that starts or ends a thread.
    Vector<Ref<>> replaced;
    for (vm::Thread* thread : vm::Threads::of(machine()).all())
        replaced.push_back(std::exchange(thread->own.*which, unless_none(function)));
    set_own(function);
}

// A debugger's way to debug a call of its own.
Ref<> call_tracing(Object* function, Tuple* arguments) {
    struct Resume {
        vm::Thread& thread = *machine().thread;
        bool was_tracing = std::exchange(thread.is_tracing, false);
        ~Resume() { thread.is_tracing = was_tracing; }
    } const resume;
    return call_unpacked(function, arguments->items(), nullptr);
}

Ref<> frame_module_name(Optional<std::int64_t> depth) {
    const vm::Frame* frame = machine().frame;
    if (depth.value_or(0) >= frame->depth) return none();
    for (std::int64_t skipped = 0; skipped < depth.value_or(0); ++skipped) frame = frame->caller;
    return or_none(frame->function()->module);
}

// A dict of what `Ref<> describe(Frame*, ExceptionObject* handled)` gives for each thread.
template <auto describe>
Ref<Dict> by_thread() {
    vm::Machine& self = machine();
    Ref<Dict> result = Dict::make();
    for (vm::Thread* thread : vm::Threads::of(self).all()) {
        const Ref<> value = thread == self.thread ? describe(self.frame, self.state.handled_exception)
                                                  : describe(thread->frame, thread->handled_exception);
        if (value && !result->set(to_object(thread->number).get(), value)) return failure;
    }
    return result;
}

Ref<> topmost_frame(vm::Frame* frame, ExceptionObject*) { return frame->code != nullptr ? frame->object() : nullptr; }
Ref<> handled_exception(vm::Frame*, ExceptionObject* handled) { return or_none(Ref(handled)); }

constexpr Native functions[] = {
    function<by_thread<handled_exception>>("_current_exceptions"),
    function<by_thread<topmost_frame>>("_current_frames"),
    function<frame_module_name>("_getframemodulename", "depth"),
    function<set_in_all_threads<&vm::Thread::Possessions::profile_function, set_profile>>("_setprofileallthreads"),
    function<set_in_all_threads<&vm::Thread::Possessions::trace_function, set_trace>>("_settraceallthreads"),
    function<call_tracing>("call_tracing"),
    function<profile_function>("getprofile"),
    function<trace_function>("gettrace"),
    function<set_profile>("setprofile"),
    function<set_trace>("settrace"),
};

}  // namespace

std::span<const Native> frame_functions() { return functions; }

}  // namespace longhand::modules
