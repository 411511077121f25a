// `_posixsubprocess`: starting a program for `subprocess`.
//
// Everything that the child needs is made ready first, since between the fork and the exec it may only make system
// calls. If one fails, it writes "OSError:<errno in hex>:<where>" to a pipe, which a successful exec closes unwritten.
#include <grp.h>
#include <sys/wait.h>
#include <unistd.h>

#include <charconv>
#include <csignal>

#include "objects/exceptions/exception.hpp"
#include "runtime/modules/system/full/posix/posix.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::modules {

using namespace os;

namespace {

// The order of fork_exec()'s arguments.
namespace at {
enum : std::uint8_t {
    arguments,
    programs,
    closes_others,
    kept,
    folder,
    environment,
    input,
    input_far,
    output_far,
    output,
    errors_far,
    errors,
    report_far,
    report,
    restores_signals,
    starts_session,
    process_group,
    group,
    groups,
    user,
    mask,
    callback,
    allows_vfork,
    count
};
}

struct Plan {
    Status read(Objects given);
    [[noreturn]] void run_child() const;

    Words arguments, programs, settings;
    bool has_settings = false, closes_others = false, restores_signals = false, starts_session = false;
    int numbers[at::count] = {};
    Vector<int> kept;  // In order.
    Path folder;
    std::optional<gid_t> group;
    std::optional<uid_t> user;
    std::optional<Vector<gid_t>> groups;
    Object* callback = nullptr;
    sigset_t signal_mask;

private:
    bool connect_streams() const;
    bool change_identity() const;
    void close_others() const;
    [[noreturn]] void fail(std::string_view where) const;
};

template <class Identity>
Status read_identity(Object* given, Identity& identity) {
    return Status(binding::unwrap(to_number<Identity>(given), identity));
}

Status read_groups(Object* given, Vector<gid_t>& groups) {
    if (for_each(given, [&](Object* item) { return read_identity(item, groups.emplace_back()); })) return success;
    return exception_matches(OverflowError) ? raise(ValueError, "invalid group id") : failure;
}

Status Plan::read(Objects given) {
    for (const int index : {at::input, at::input_far, at::output_far, at::output, at::errors_far, at::errors,
                            at::report_far, at::report, at::process_group, at::mask}) {
        if (!binding::unwrap(to_number<int>(given[index]), numbers[index])) return failure;
    }
    for (const auto& [flag, index] : {std::pair{&closes_others, at::closes_others},
                                      {&restores_signals, at::restores_signals},
                                      {&starts_session, at::starts_session}}) {
        if (!binding::unwrap(is_true(given[index]), *flag)) return failure;
    }
    if (!is<Tuple>(given[at::kept])) return raise(TypeError, "fds_to_keep must be a tuple");
    for (Object* item : as<Tuple>(given[at::kept])->items()) {
        const LongObject* number = as<LongObject>(item);
        if (number == nullptr || !number->fits_word() || number->word > INT32_MAX ||
            number->word <= (kept.empty() ? -1 : kept.back()))
            return raise(ValueError, "bad value(s) in fds_to_keep");
        kept.push_back(static_cast<int>(number->word));
    }
    if (closes_others && numbers[at::report] < 3) return raise(ValueError, "errpipe_write must be >= 3");
    const auto has = [&](int index) { return !is_none(given[index]); };
    has_settings = has(at::environment);
    if (has(at::callback)) callback = given[at::callback];
    if (has(at::groups)) groups.emplace();
    return Status((!has(at::arguments) || arguments.add_all(given[at::arguments])) &&
                  programs.add_all(given[at::programs]) &&
                  (!has_settings || settings.add_all(given[at::environment])) &&
                  (!has(at::folder) || folder.assign(given[at::folder])) &&
                  (!has(at::group) || read_identity(given[at::group], group.emplace())) &&
                  (!has(at::user) || read_identity(given[at::user], user.emplace())) &&
                  (!groups || read_groups(given[at::groups], *groups)));
}

void Plan::fail(std::string_view where) const {
    char message[64] = "OSError:";
    char* end = std::to_chars(message + std::strlen(message), std::end(message), errno, 16).ptr;
    *end++ = ':';
    platform::write_all(numbers[at::report], {message, end + where.copy(end, where.size())});
    ::_exit(255);
}

bool Plan::connect_streams() const {
    for (const int descriptor : kept) {
        if (descriptor != numbers[at::report] && ::fcntl(descriptor, F_SETFD, 0) != 0) return false;
    }
    for (const int index : {at::input_far, at::output_far, at::errors_far, at::report_far}) {
        if (numbers[index] != -1) ::close(numbers[index]);
    }
    int sources[] = {numbers[at::input], numbers[at::output], numbers[at::errors]};
    // One that has the number of an earlier stream would be overwritten before its turn.
    for (int target = 1; target < 3; ++target) {
        if (sources[target] >= 0 && sources[target] < target &&
            (sources[target] = ::fcntl(sources[target], F_DUPFD_CLOEXEC, 3)) < 0)
            return false;
    }
    for (int target = 0; target < 3; ++target) {
        if (sources[target] != -1 &&
            (sources[target] == target ? ::fcntl(target, F_SETFD, 0) : ::dup2(sources[target], target)) < 0)
            return false;
    }
    return true;
}

bool Plan::change_identity() const {
    return (!starts_session || ::setsid() >= 0) &&
           (numbers[at::process_group] < 0 || ::setpgid(0, numbers[at::process_group]) == 0) &&
           (!groups || ::setgroups(groups->size(), groups->data()) == 0) &&
           (!group || ::setregid(*group, *group) == 0) && (!user || ::setreuid(*user, *user) == 0);
}

void Plan::close_others() const {
    const auto close_between = [](long first, long end) {
        if (first >= end || ::close_range(first, end - 1, 0) == 0) return;
        for (end = std::min(end, ::sysconf(_SC_OPEN_MAX)); first < end; ++first) ::close(static_cast<int>(first));
    };
    long first = 3;
    for (const int descriptor : kept) {
        close_between(first, descriptor);
        first = std::max(first, descriptor + 1L);
    }
    close_between(first, INT32_MAX);
}

// After vfork() the memory is the parent's, so none of its handlers may run here.
void Plan::run_child() const {
    if (!connect_streams()) fail("noexec");
    if (folder.bytes && ::chdir(folder.c_str()) != 0) fail("noexec:chdir");
    if (numbers[at::mask] >= 0) ::umask(numbers[at::mask]);
    for (int number = 1; number < NSIG; ++number) {
        struct sigaction action = {};
        const bool is_handled = callback == nullptr && ::sigaction(number, nullptr, &action) == 0 &&
                                action.sa_handler != SIG_IGN && action.sa_handler != SIG_DFL;
        if (is_handled || (restores_signals && (number == SIGPIPE || number == SIGXFSZ))) std::signal(number, SIG_DFL);
    }
    if (callback == nullptr) ::pthread_sigmask(SIG_SETMASK, &signal_mask, nullptr);
    if (!change_identity()) fail("noexec");
    if (callback != nullptr) {
        try {
            static_cast<void>(call(callback, {}));
        } catch (...) {
            ::_exit(255);
        }
        if (exception_pending()) {
            platform::write_all(numbers[at::report],
                                std::string_view("SubprocessError:0:Exception occurred in preexec_fn."));
            ::_exit(255);
        }
    }
    if (closes_others) close_others();
    int first_error = 0;
    errno = ENOENT;
    for (char* const* program = programs.data(); *program != nullptr; ++program) {
        ::execve(*program, arguments.data(), has_settings ? settings.data() : environ);
        if (first_error == 0 && errno != ENOENT && errno != ENOTDIR) first_error = errno;
    }
    if (first_error != 0) errno = first_error;
    fail("");
}

// vfork() copies no page tables, so its cost does not grow with the heap.
[[gnu::noinline]] pid_t start_child(const Plan& plan, bool shares_memory) {
    const pid_t child = shares_memory ? ::vfork() : ::fork();
    if (child == 0) plan.run_child();
    return child;
}

Maybe<std::int64_t> fork_and_run(Objects given) {
    if (given.size() != at::count)
        return raise(TypeError, "fork_exec expected {} arguments, got {}", int{at::count}, given.size());
    Plan plan;
    if (!plan.read(given)) return failure;
    if (plan.callback != nullptr) {
        if (vm::machine().is_finalizing)
            return raise(PythonFinalizationError, "preexec_fn not supported at interpreter shutdown");
        const Maybe<std::int64_t> child = fork_with_hooks([] { return ::fork(); });
        if (!child.failed() && *child == 0) plan.run_child();
        return child;
    }
    const bool shares_memory = given[at::allows_vfork] == boolean(true) && !plan.user && !plan.group && !plan.groups;
    sigset_t all;
    sigfillset(&all);
    ::pthread_sigmask(SIG_BLOCK, &all, &plan.signal_mask);
    const std::int64_t child = single_call([&] { return start_child(plan, shares_memory); });
    ::pthread_sigmask(SIG_SETMASK, &plan.signal_mask, nullptr);
    return or_raise(child);
}

constexpr Native functions[] = {guarded<Power::processes, fork_and_run>("fork_exec")};

}  // namespace

extern constinit const ModuleSpec subprocess_module = {"_posixsubprocess", functions};

}  // namespace longhand::modules
