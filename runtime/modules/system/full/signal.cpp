// `_signal`. objects/platform/signals.hpp says how a signal reaches the poll at which its handler runs.
#include <pthread.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <unistd.h>

#include "objects/list/list.hpp"
#include "objects/set/set.hpp"
#include "objects/tuple/record.hpp"
#include "runtime/modules/system/calls.hpp"
#include "runtime/modules/system/full/signal_sets.hpp"
#include "runtime/modules/system/locale.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::modules {

using namespace os;
using platform::Response;

namespace {

constexpr const TypeSpec& signal_record =
    record_spec<"signal.struct_siginfo", "si_signo si_code si_errno si_pid si_uid si_status si_band">;

struct Handlers : Object {
    static const TypeSpec spec;
    void visit(Visitor& visitor) {
        for (Ref<>& handler : relayed) visitor(handler);
        visitor(default_for_interrupt);
    }

    Ref<> relayed[platform::signal_count];
    Ref<> default_for_interrupt;
    bool warns_of_full_buffer = true;
};
constinit const TypeSpec Handlers::spec = {.name = "signal_handlers", .storage = storage_of<Handlers>};

Status run_handlers() {
    vm::Machine& machine = vm::machine();
    Handlers& handlers = state_of<Handlers>();
    machine.signalled = false;
    if (const int error = platform::take_wakeup_error();
        error != 0 && (error != EAGAIN || handlers.warns_of_full_buffer)) {
        static_cast<void>(raise_os_error(error));
        report_unraisable(Str::make("a write to the signal wakeup fd").get());
    }
    while (const int number = platform::take_signal()) {
        const Ref<> handler = handlers.relayed[number];
        if (!handler) continue;
        const Ref<> frame = machine.frame->code != nullptr ? call_method(machine.sys, "_getframe") : Ref(none());
        if (frame && call(handler, {to_object(number).get(), frame})) continue;
        if (platform::has_noted_signal()) machine.signalled = true;
        return failure;
    }
    return success;
}

Status check_number(int number) {
    return number >= 1 && number < platform::signal_count ? success : raise(ValueError, "signal number out of range");
}

Status become_listener(const char* function) {
    vm::Machine& machine = vm::machine();
    machine.run_signal_handlers = run_handlers;
    if (machine.thread == machine.main_thread &&
        platform::listen_for_signals(machine.state.interrupt_requested, machine.signalled))
        return success;
    return raise(ValueError, "{} only works in main thread of the main interpreter", function);
}

// To a script without the power, every signal has a handler that is not Python's.
Ref<> get_handler(Int number) {
    if (!check_number(number)) return failure;
    switch (is_granted(Power::signals) ? platform::response_to(number) : Response::foreign) {
    case Response::standard: return LongObject::cached(0);
    case Response::ignore: return LongObject::cached(1);
    case Response::interrupt: return or_none(state_of<Handlers>().default_for_interrupt);
    case Response::relay: return or_none(state_of<Handlers>().relayed[number]);
    default: return none();
    }
}

Ref<> set_handler(Int number, Object* handler) {
    Ref<> before = become_listener("signal") && check_signals() ? get_handler(number) : nullptr;
    if (!before) return failure;
    Handlers& handlers = state_of<Handlers>();
    const Response response = handler == LongObject::cached(0)            ? Response::standard
                              : handler == LongObject::cached(1)          ? Response::ignore
                              : handler == handlers.default_for_interrupt ? Response::interrupt
                                                                          : Response::relay;
    if (response == Response::relay && !is_callable(handler))
        return raise(TypeError, "signal handler must be signal.SIG_IGN, signal.SIG_DFL, or a callable object");
    if (!platform::respond_to(number, response)) return raise_os_error(errno);
    handlers.relayed[number] = response == Response::relay ? handler : nullptr;
    return before;
}

Status interrupt(Object*, Object*) { return raise_with(KeyboardInterrupt, {}); }

Maybe<int> set_wakeup_descriptor(Int descriptor, Optional<bool> warns) {
    if (!become_listener("set_wakeup_fd")) return failure;
    if (descriptor != -1 && !platform::is_open(descriptor)) return raise_os_error(EBADF);
    if (descriptor != -1 && platform::is_blocking(descriptor))
        return raise(ValueError, "the fd {} must be in non-blocking mode", descriptor.value);
    if (struct stat status = {};
        descriptor != -1 && !(::fstat(descriptor, &status) == 0 && S_ISSOCK(status.st_mode)) && !require(Power::files))
        return failure;
    state_of<Handlers>().warns_of_full_buffer = warns.value_or(true);
    return platform::set_wakeup_descriptor(descriptor);
}

Status raise_signal(Int number) { return ::raise(number) == 0 ? check_signals() : raise_os_error(errno); }

// Handlers run only in the main thread, so it makes no difference which thread of the process gets the signal.
Status signal_thread(LongObject*, Int number) {
    return ::kill(::getpid(), number) == 0 ? check_signals() : raise_os_error(errno);
}

Status signal_by_descriptor(Int descriptor, Int number, NoneOr<Object*> details, Optional<Int> flags) {
    if (details) return raise(TypeError, "siginfo must be None");
    const long result =
        ::syscall(SYS_pidfd_send_signal, descriptor.value, number.value, nullptr, flags.value_or(0).value);
    return result == 0 ? check_signals() : raise_os_error(errno);
}

Status choose_interrupting(Int number, Int interrupts) {
    struct sigaction action = {};
    if (!check_number(number)) return failure;
    ::sigaction(number, nullptr, &action);
    action.sa_flags = interrupts != 0 ? action.sa_flags & ~SA_RESTART : action.sa_flags | SA_RESTART;
    return ::sigaction(number, &action, nullptr) == 0 ? success : raise_os_error(errno);
}

Ref<> describe_signal(Int number) {
    if (!check_number(number)) return failure;
    const UsingLocale plain(Locale().get());
    const std::string_view text = ::strsignal(number);
    return text.starts_with("Unknown signal") ? Ref(none()) : to_object(text);
}

Ref<> members_of(const sigset_t& signals) {
    const Ref<List> numbers = List::make();
    for (int number = 1; number < platform::signal_count; ++number) {
        if (sigismember(&signals, number) == 1) numbers->append(to_object(number));
    }
    return call(type_for(Set::spec), {numbers});
}

template <auto fill>
Ref<> signals_from() {
    sigset_t signals;
    fill(&signals);
    return members_of(signals);
}

Ref<> change_mask(Int how, SignalSet signals) {
    sigset_t before;
    if (const int error = ::pthread_sigmask(how, &signals.set, &before)) return raise_os_error(error);
    return check_signals() ? members_of(before) : nullptr;
}

Ref<> await_signal(const sigset_t& signals, const Deadline& deadline) {
    siginfo_t news = {};
    const Maybe<std::int64_t> number = timed_call(deadline, [&](std::int64_t slice) {
        const timespec time = {slice / platform::nanoseconds_per_second, slice % platform::nanoseconds_per_second};
        const int result = ::sigtimedwait(&signals, &news, slice >= 0 ? &time : nullptr);
        return result < 0 && errno == EAGAIN ? 0 : result;
    });
    if (number.failed() || *number == 0) return number.failed() ? nullptr : none();
    return make_record(signal_record, news.si_signo, news.si_code, news.si_errno, news.si_pid, news.si_uid,
                       news.si_status, news.si_band);
}

Ref<> wait_for_details(SignalSet signals) { return await_signal(signals.set, {}); }

Ref<> wait_for_number(SignalSet signals) {
    const Ref<> details = wait_for_details(signals);
    return details ? as<Tuple>(details)->at(0) : nullptr;
}

Ref<> wait_a_while(SignalSet signals, Duration time) {
    return time.nanoseconds >= 0 ? await_signal(signals.set, Deadline(time.nanoseconds))
                                 : raise(ValueError, "timeout must be non-negative");
}

Status pause() {
    const auto has_come = [] { return vm::machine().signalled || context().interrupt_requested; };
    for (const Deadline never; !has_come(); context().poll()) {
        const std::int64_t slice = never.next_slice();
        single_call([&] { return slice < 0 ? ::pause() : (platform::nap(slice), 0); });
    }
    return check_signals();
}

Ref<Tuple> timer_values(int result, const itimerval& timer) {
    if (result != 0)
        return raise_from("_signal", "ItimerError",
                          {to_object(errno).get(), to_object(platform::error_text(errno)).get()});
    const auto seconds = [](timeval time) {
        return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6;
    };
    return tuple_of(seconds(timer.it_value), seconds(timer.it_interval));
}

Ref<Tuple> set_timer(Int which, Duration delay, Optional<Duration> interval) {
    const auto to_time = [](Duration time) {
        const std::int64_t microseconds = time.nanoseconds / 1000 + (time.nanoseconds % 1000 > 0);
        return timeval{microseconds / 1'000'000, microseconds % 1'000'000};
    };
    const itimerval wanted = {to_time(interval.value_or(Duration())), to_time(delay)};
    itimerval before = {};
    return timer_values(::setitimer(static_cast<__itimer_which_t>(which.value), &wanted, &before), before);
}

Ref<Tuple> get_timer(Int which) {
    itimerval timer = {};
    return timer_values(::getitimer(static_cast<__itimer_which_t>(which.value), &timer), timer);
}

constexpr Power signals = Power::signals;
constexpr Native functions[] = {
    guarded<signals, set_handler>("signal"),
    guarded<signals, set_wakeup_descriptor>("set_wakeup_fd", "fd / * warn_on_full_buffer"),
    guarded<signals, raise_signal>("raise_signal"),
    guarded<signals, signal_thread>("pthread_kill"),
    guarded<signals, choose_interrupting>("siginterrupt"),
    guarded<signals, change_mask>("pthread_sigmask"),
    guarded<signals, signals_from<::sigpending>>("sigpending"),
    guarded<signals, wait_for_number>("sigwait"),
    guarded<signals, wait_for_details>("sigwaitinfo"),
    guarded<signals, wait_a_while>("sigtimedwait"),
    guarded<signals, pause>("pause"),
    guarded<signals, returning<::alarm>>("alarm"),
    guarded<signals, set_timer>("setitimer"),
    guarded<signals, get_timer>("getitimer"),
    guarded<Power::processes, signal_by_descriptor>("pidfd_send_signal"),
    function<get_handler>("getsignal"),
    function<interrupt>("default_int_handler"),
    function<describe_signal>("strsignal"),
    function<signals_from<::sigfillset>>("valid_signals"),
};

// clang-format off
constexpr Constant constants[] = {
    {"SIG_DFL", 0}, {"SIG_IGN", 1}, {"NSIG", platform::signal_count},
    NAMED(SIG_BLOCK), NAMED(SIG_UNBLOCK), NAMED(SIG_SETMASK), NAMED(ITIMER_REAL), NAMED(ITIMER_VIRTUAL),
    NAMED(ITIMER_PROF), NAMED(SIGHUP), NAMED(SIGINT), NAMED(SIGQUIT), NAMED(SIGILL), NAMED(SIGTRAP), NAMED(SIGABRT),
    NAMED(SIGIOT), NAMED(SIGBUS), NAMED(SIGFPE), NAMED(SIGKILL), NAMED(SIGUSR1), NAMED(SIGSEGV), NAMED(SIGUSR2),
    NAMED(SIGPIPE), NAMED(SIGALRM), NAMED(SIGTERM), NAMED(SIGSTKFLT), NAMED(SIGCHLD), NAMED(SIGCLD), NAMED(SIGCONT),
    NAMED(SIGSTOP), NAMED(SIGTSTP), NAMED(SIGTTIN), NAMED(SIGTTOU), NAMED(SIGURG), NAMED(SIGXCPU), NAMED(SIGXFSZ),
    NAMED(SIGVTALRM), NAMED(SIGPROF), NAMED(SIGWINCH), NAMED(SIGIO), NAMED(SIGPOLL), NAMED(SIGPWR), NAMED(SIGSYS),
};
// clang-format on

Status populate(Module* module) {
    add_constants(module, constants);
    module->add("SIGRTMIN", to_object(SIGRTMIN));
    module->add("SIGRTMAX", to_object(SIGRTMAX));
    module->add_type(signal_record);
    state_of<Handlers>().default_for_interrupt = module->globals->get_name("default_int_handler");
    return add_exception_class(module, "signal", "ItimerError", OSError);
}

}  // namespace

extern constinit const ModuleSpec signal_module = {"_signal", functions, populate};

}  // namespace longhand::modules
