// `_thread`: starting threads and waiting for them.
#include <unistd.h>

#include <csignal>

#include "objects/exceptions/exception.hpp"
#include "objects/platform/signals.hpp"
#include "runtime/import/full/full_library.hpp"
#include "runtime/modules/system/powers.hpp"
#include "runtime/modules/threads/full/waiting.hpp"

namespace longhand::modules {

using namespace objects;
using vm::machine;

namespace {

constexpr std::int64_t smallest_stack = 32 << 10;

struct Handle : Object {
    static const TypeSpec spec;

    // A fork ends every thread but the one that calls it.
    bool is_done() const {
        return has_ended || (number != 0 && process != getpid() && number != machine().main_thread->number);
    }
    void finish() {
        has_ended = true;
        joining.wake_all();
    }

    std::uint64_t number = 0;  // Zero until it is started.
    pid_t process = getpid();
    bool has_ended = false;
    WaitingRoom joining;
};

Status join(Handle* self, NoneOr<double> timeout) {
    if (self->number == 0) return raise(RuntimeError, "thread not started");
    if (self->is_done()) return success;
    if (self->number == machine().thread->number) return raise(RuntimeError, "Cannot join current thread");
    return Status(
        !self->joining.wait_until([self] { return self->is_done(); }, WaitingRoom::deadline_after(timeout.value_or(-1)))
             .failed());
}

Status set_done(Handle* self) {
    if (self->number == 0) return raise(RuntimeError, "thread not started");
    self->finish();
    return success;
}

bool is_done(Handle* self) { return self->is_done(); }
Ref<Str> handle_repr(Handle* self) { return format_text("<_thread._ThreadHandle object: ident={}>", self->number); }

constexpr Native handle_methods[] = {method<join>("join"), method<set_done>("_set_done"), method<is_done>("is_done")};
constexpr NativeProperty handle_properties[] = {property<&Handle::number>("ident")};

constinit const TypeSpec Handle::spec = {
    .name = "_thread._ThreadHandle",
    .storage = storage_of<Handle>,
    .slots = {.create = create_blank<Handle>, .repr = slot<handle_repr>},
    .methods = handle_methods,
    .properties = handle_properties,
};

// A stop ends every other thread wherever it happens to be, just as a fork does. `threading` knows how to recover from
// that: it empties its tables and replaces its lock. The other hooks of a fork are for a new process, and do not run.
void forget_stopped_threads(Object*) {
    const Ref<> threading = machine().modules->get_name("threading");
    if (threading && !call_method(threading, "_after_fork")) static_cast<void>(take_exception());
}

// The job is the handle, the function, its arguments and its keywords.
void run_job(Object* job) {
    const Objects parts = as<Tuple>(job)->items();
    struct Finish {
        Handle* handle;
        ~Finish() { handle->finish(); }
    } const finish{as<Handle>(parts[0])};
    context().poll();  // It may have been stopped before its first turn.
    if (!call_unpacked(parts[1], as<Tuple>(parts[2])->items(), as<Dict>(parts[3])) && !catch_exception(SystemExit))
        report_unraisable(parts[1]);
    // Whoever joins the thread expects these to have gone.
    for (std::size_t index = 1; index < parts.size(); ++index) as<Tuple>(job)->item(index) = none();
    machine().thread->own.local_values = nullptr;
}

Status start(Handle* handle, Object* function, Tuple* arguments, Object* keywords) {
    if (!is_callable(function)) return raise(TypeError, "first arg must be callable");
    if (handle->number != 0) return raise(RuntimeError, "thread already started");
    if (machine().is_finalizing)
        return raise(PythonFinalizationError, "can't create new thread at interpreter shutdown");
    // Two threads must not race to load it.
    if (!importing::load_protocol()) return failure;
    const Maybe<std::uint64_t> number = vm::Threads::of(machine()).start(
        run_job, Tuple::of({handle, function, arguments, keywords}), machine().thread_stack_bytes);
    if (number.failed()) return failure;
    handle->number = *number;
    handle->process = getpid();
    return success;
}

Maybe<std::uint64_t> start_new_thread(Object* function, Tuple* arguments, Optional<Dict*> keywords) {
    const Ref<Handle> handle = make<Handle>();
    if (!start(handle, function, arguments, keywords ? *keywords : none())) return failure;
    return handle->number;
}

Ref<Handle> start_joinable_thread(Object* function, NoneOr<Handle*> given, Optional<bool> is_daemon) {
    Ref<Handle> handle = given ? Ref(*given) : make<Handle>();
    if (!start(handle, function, context().empty_tuple, none())) return failure;
    if (is_daemon.value_or(true)) return handle;
    Vector<Ref<>>& awaited = machine().threads->awaited_at_exit;
    std::erase_if(awaited, [](const Ref<>& other) { return as<Handle>(other)->is_done(); });
    awaited.emplace_back(handle);
    return handle;
}

Status wait_for_all() {
    while (machine().threads && !machine().threads->awaited_at_exit.empty()) {
        const Ref<Handle> handle = as<Handle>(machine().threads->awaited_at_exit.back());
        machine().threads->awaited_at_exit.pop_back();
        if (handle->number != machine().thread->number && !join(handle, {})) return failure;
    }
    return success;
}

Ref<Handle> handle_for(std::int64_t number) {
    Ref<Handle> handle = make<Handle>();
    handle->number = number;
    return handle;
}

Maybe<std::size_t> stack_size(Optional<std::int64_t> bytes) {
    if (bytes.value_or(0) < 0) return raise(ValueError, "size must be 0 or a positive value");
    if (bytes.value_or(0) != 0 && *bytes < smallest_stack) return raise(ValueError, "size not valid: {} bytes", *bytes);
    return std::exchange(machine().thread_stack_bytes, bytes.value_or(0));
}

Ref<> allocate_lock() { return call(type_for(lock_spec), {}); }
Status exit() { return raise_with(SystemExit, {}); }
std::uint64_t own_number() { return machine().thread->number; }
std::uint64_t main_number() { return machine().main_thread->number; }
std::int64_t native_number() { return gettid(); }
std::size_t count_started() { return machine().threads ? machine().threads->all().size() - 1 : 0; }
bool yes() { return true; }

// Without the power to use signals, a script can only interrupt its own interpreter.
Status interrupt_main(Optional<std::int64_t> given) {
    const std::int64_t number = given.value_or(SIGINT);
    if (number < 1 || number >= platform::signal_count) return raise(ValueError, "signal number out of range");
    if (is_granted(Power::signals) && platform::response_to(static_cast<int>(number)) != platform::Response::foreign &&
        platform::is_listener(context().interrupt_requested)) {
        platform::simulate_signal(static_cast<int>(number));
    } else if (number == SIGINT) {
        context().interrupt_requested = true;
    }
    context().poll();
    return machine().handle_signals();
}

constexpr Native functions[] = {
    function<count_started>("_count"),
    function<main_number>("_get_main_thread_ident"),
    function<yes>("_is_main_interpreter"),
    function<handle_for>("_make_thread_handle"),
    function<wait_for_all>("_shutdown"),
    function<allocate_lock>("allocate"),
    function<allocate_lock>("allocate_lock"),
    function<yes>("daemon_threads_allowed"),
    function<exit>("exit"),
    function<exit>("exit_thread"),
    function<own_number>("get_ident"),
    function<native_number>("get_native_id"),
    function<interrupt_main>("interrupt_main"),
    function<stack_size>("stack_size"),
    guarded<Power::threads, start_joinable_thread>("start_joinable_thread", "function handle daemon"),
    guarded<Power::threads, start_new_thread>("start_new"),
    guarded<Power::threads, start_new_thread>("start_new_thread"),
};

Status populate(Module* module) {
    if (is_granted(Power::threads)) machine().forget_stopped_threads = forget_stopped_threads;
    for (const TypeSpec* spec : {&Handle::spec, &lock_spec, &reentrant_lock_spec, &thread_local_spec})
        module->add_type(*spec);
    module->add("LockType", type_for(lock_spec));
    module->add("error", exception_type(RuntimeError));
    module->add("TIMEOUT_MAX", to_object(longest_timeout_seconds));
    return success;
}

}  // namespace

extern constinit const ModuleSpec thread_module = {"_thread", functions, populate};

}  // namespace longhand::modules
