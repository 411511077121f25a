// Forking, signalling and waiting for processes.
#include <pty.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <sysexits.h>
#include <unistd.h>

#include <csignal>

#include "objects/list/list.hpp"
#include "objects/tuple/record.hpp"
#include "runtime/modules/system/forks.hpp"
#include "runtime/modules/system/full/posix/posix.hpp"
#include "runtime/vm/threads.hpp"

namespace longhand::modules::os {

constinit const TypeSpec& usage_record =
    record_spec<"resource.struct_rusage",
                "ru_utime ru_stime ru_maxrss ru_ixrss ru_idrss ru_isrss ru_minflt ru_majflt ru_nswap ru_inblock "
                "ru_oublock ru_msgsnd ru_msgrcv ru_nsignals ru_nvcsw ru_nivcsw">;

Ref<Tuple> make_usage_record(const rusage& usage) {
    const auto seconds = [](timeval time) {
        return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) * 1e-6;
    };
    return make_record(usage_record, seconds(usage.ru_utime), seconds(usage.ru_stime), usage.ru_maxrss, usage.ru_ixrss,
                       usage.ru_idrss, usage.ru_isrss, usage.ru_minflt, usage.ru_majflt, usage.ru_nswap,
                       usage.ru_inblock, usage.ru_oublock, usage.ru_msgsnd, usage.ru_msgrcv, usage.ru_nsignals,
                       usage.ru_nvcsw, usage.ru_nivcsw);
}

// The lock is kept throughout, so that the child's one thread has it.
Maybe<std::int64_t> fork_with_hooks(Attempt<> fork) {
    vm::Machine& machine = vm::machine();
    if (machine.is_finalizing) return raise(PythonFinalizationError, "can't fork at interpreter shutdown");
    platform::watch_forks();
    run_fork_hooks(ForkMoment::before);
    // The child must not inherit the lock on imports from a thread that it will not have.
    const Ref<> imports = machine.threads ? import_module("_imp") : nullptr;
    if (imports ? !call_method(imports, "acquire_lock") : exception_pending()) return failure;
    const std::int64_t child = fork();
    const int error = errno;
    child == 0 ? recover_from_fork() : run_fork_hooks(ForkMoment::in_parent);
    if (imports && !call_method(imports, "release_lock")) report_unraisable(imports);
    return child >= 0 ? Maybe<std::int64_t>(child) : raise_os_error(error);
}

namespace {

constexpr const TypeSpec& child_record = record_spec<"posix.waitid_result", "si_pid si_uid si_signo si_status si_code">;

Status warn_of_threads(const char* function) {
    const vm::Machine& machine = vm::machine();
    if (!machine.threads || machine.threads->all().size() < 2) return success;
    const Ref<Str> message =
        format_text("This process (pid={}) is multi-threaded, use of {}() may lead to deadlocks in the child.",
                    ::getpid(), function);
    if (!warn(DeprecationWarning, message->view())) static_cast<void>(take_exception());  // The child exists by now.
    return success;
}

Maybe<std::int64_t> fork_process() {
    const Maybe<std::int64_t> child = fork_with_hooks([] { return ::fork(); });
    return child.failed() || *child == 0 || warn_of_threads("fork") ? child : failure;
}

Ref<Tuple> fork_with_terminal() {
    int master = -1;
    const Maybe<std::int64_t> child = fork_with_hooks([&] { return ::forkpty(&master, nullptr, nullptr, nullptr); });
    return child.failed() || (*child != 0 && !warn_of_threads("forkpty")) ? nullptr : tuple_of(*child, master);
}

Status register_at_fork(Optional<Object*> before, Optional<Object*> in_child, Optional<Object*> in_parent) {
    if (!before && !in_child && !in_parent) return raise(TypeError, "At least one argument is required.");
    for (const Optional<Object*>& hook : {before, in_child, in_parent}) {
        if (hook && !is_callable(*hook)) return raise(TypeError, "a hook must be callable, not {}", type_name(*hook));
    }
    if (before) add_fork_hook(ForkMoment::before, *before);
    if (in_child) add_fork_hook(ForkMoment::in_child, *in_child);
    if (in_parent) add_fork_hook(ForkMoment::in_parent, *in_parent);
    return success;
}

// A signal to this very process is handled before the call returns.
template <auto send>
Status send_signal(Int target, Int number) {
    return doing<send>(target, number) ? check_signals() : failure;
}

void exit_at_once(Int status) { ::_exit(status); }
void abort_process() { std::abort(); }

// Gives the child, or zero if WNOHANG found none.
Maybe<std::int64_t> await_child(int wanted, int options, int& status, rusage* usage) {
    const auto attempt = [&](bool may_block) {
        return ::wait4(wanted, &status, options | (may_block ? 0 : WNOHANG), usage);
    };
    return (options & WNOHANG) != 0 ? system_call([&] { return attempt(false); }) : patient_call(attempt);
}

Ref<Tuple> wait_for_child(Int wanted, Int options) {
    int status = 0;
    const Maybe<std::int64_t> child = await_child(wanted, options, status, nullptr);
    return tuple_of(child, status);
}
Ref<Tuple> wait_for_any() { return wait_for_child(-1, 0); }

Ref<Tuple> wait_with_usage(Int wanted, Int options) {
    int status = 0;
    rusage usage = {};
    const Maybe<std::int64_t> child = await_child(wanted, options, status, &usage);
    return child.failed() ? nullptr : tuple_of(child, status, make_usage_record(usage));
}
Ref<Tuple> wait_for_any_with_usage(Int options) { return wait_with_usage(-1, options); }

Ref<> wait_by_kind(Int kind, Number<id_t> wanted, Int options) {
    siginfo_t news = {};
    const auto attempt = [&](bool may_block) {
        if (::waitid(static_cast<idtype_t>(kind.value), wanted, &news, options | (may_block ? 0 : WNOHANG)) != 0)
            return -1;
        return news.si_pid != 0 || (options & WNOHANG) != 0 ? 1 : 0;
    };
    if (patient_call(attempt).failed()) return failure;
    if (news.si_pid == 0) return none();
    return make_record(child_record, news.si_pid, news.si_uid, news.si_signo, news.si_status, news.si_code);
}

Maybe<std::int64_t> open_process(Int process, Optional<Number<unsigned>> flags) {
    return system_call([&] { return ::syscall(SYS_pidfd_open, process.value, flags.value_or(0).value); });
}

bool has_exited(Int status) { return WIFEXITED(status); }
bool was_signalled(Int status) { return WIFSIGNALED(status); }
bool has_stopped(Int status) { return WIFSTOPPED(status); }
bool has_continued(Int status) { return WIFCONTINUED(status); }
bool dumped_core(Int status) { return WCOREDUMP(status); }
int exit_status(Int status) { return WEXITSTATUS(status); }
int ending_signal(Int status) { return WTERMSIG(status); }
int stopping_signal(Int status) { return WSTOPSIG(status); }

Maybe<int> exit_code(Int status) {
    if (has_exited(status) || was_signalled(status))
        return has_exited(status) ? exit_status(status) : -ending_signal(status);
    if (has_stopped(status))
        return raise(ValueError, "process stopped by delivery of signal {}", stopping_signal(status));
    return raise(ValueError, "unknown wait status: {}", status.value);
}

constexpr Power processes = Power::processes;
constexpr Native functions[] = {
    guarded<processes, fork_process>("fork"),
    guarded<processes, fork_with_terminal>("forkpty"),
    guarded<processes, send_signal<::kill>>("kill"),
    guarded<processes, send_signal<::killpg>>("killpg"),
    guarded<processes, exit_at_once>("_exit", "status"),
    guarded<processes, abort_process>("abort"),
    guarded<processes, wait_for_any>("wait"),
    guarded<processes, wait_for_child>("waitpid"),
    guarded<processes, wait_for_any_with_usage>("wait3", "options"),
    guarded<processes, wait_with_usage>("wait4", "pid options"),
    guarded<processes, wait_by_kind>("waitid"),
    guarded<processes, open_process>("pidfd_open", "pid flags"),
    function<register_at_fork>("register_at_fork", "* before after_in_child after_in_parent"),
    function<exit_code>("waitstatus_to_exitcode", "status"),
    function<has_exited>("WIFEXITED", "status"),
    function<was_signalled>("WIFSIGNALED", "status"),
    function<has_stopped>("WIFSTOPPED", "status"),
    function<has_continued>("WIFCONTINUED", "status"),
    function<dumped_core>("WCOREDUMP"),
    function<exit_status>("WEXITSTATUS", "status"),
    function<ending_signal>("WTERMSIG", "status"),
    function<stopping_signal>("WSTOPSIG", "status"),
};

// clang-format off
constexpr Constant constants[] = {
    NAMED(WNOHANG), NAMED(WUNTRACED), NAMED(WCONTINUED), NAMED(WEXITED), NAMED(WSTOPPED), NAMED(WNOWAIT), NAMED(P_ALL),
    NAMED(P_PID), NAMED(P_PGID), NAMED(P_PIDFD), NAMED(CLD_EXITED), NAMED(CLD_KILLED), NAMED(CLD_DUMPED),
    NAMED(CLD_TRAPPED), NAMED(CLD_STOPPED), NAMED(CLD_CONTINUED), NAMED(EX_OK), NAMED(EX_USAGE), NAMED(EX_DATAERR),
    NAMED(EX_NOINPUT), NAMED(EX_NOUSER), NAMED(EX_NOHOST), NAMED(EX_UNAVAILABLE), NAMED(EX_SOFTWARE), NAMED(EX_OSERR),
    NAMED(EX_OSFILE), NAMED(EX_CANTCREAT), NAMED(EX_IOERR), NAMED(EX_TEMPFAIL), NAMED(EX_PROTOCOL), NAMED(EX_NOPERM),
    NAMED(EX_CONFIG),
};
// clang-format on

}  // namespace

void add_process_functions(Module* module) {
    module->add_functions(functions);
    module->add_type(child_record);
    add_constants(module, constants);
}

}  // namespace longhand::modules::os
