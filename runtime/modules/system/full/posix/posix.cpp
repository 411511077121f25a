// The module itself, with the environment and the facts about the machine.
#include "runtime/modules/system/full/posix/posix.hpp"

#include <dlfcn.h>
#include <sys/random.h>
#include <sys/times.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "objects/list/list.hpp"
#include "objects/platform/process.hpp"
#include "objects/tuple/record.hpp"

namespace longhand::modules::os {

// Python's names are C's without the first underscore.
Maybe<int> configuration_name(Object* given, std::span<const Constant> names) {
    if (is<LongObject>(given)) return to_number<int>(given);
    if (!is<Str>(given)) return raise(TypeError, "configuration names must be strings or integers");
    for (const Constant& constant : names) {
        if (as<Str>(given)->view() == constant.name + 1) return static_cast<int>(constant.value);
    }
    return raise(ValueError, "unrecognized configuration name");
}

Ref<Dict> configuration_names(std::span<const Constant> names) {
    Ref<Dict> table = Dict::make();
    for (const Constant& constant : names) table->set_name(constant.name + 1, to_object(constant.value));
    return table;
}

namespace {

constexpr const TypeSpec& machine_record =
    record_spec<"posix.uname_result", "sysname nodename release version machine">;
constexpr const TypeSpec& times_record =
    record_spec<"posix.times_result", "user system children_user children_system elapsed">;

// clang-format off
constexpr Constant system_limits[] = {
    NAMED(_SC_ARG_MAX), NAMED(_SC_ATEXIT_MAX), NAMED(_SC_AVPHYS_PAGES), NAMED(_SC_CHILD_MAX), NAMED(_SC_CLK_TCK),
    NAMED(_SC_DELAYTIMER_MAX), NAMED(_SC_GETGR_R_SIZE_MAX), NAMED(_SC_GETPW_R_SIZE_MAX), NAMED(_SC_HOST_NAME_MAX),
    NAMED(_SC_IOV_MAX), NAMED(_SC_JOB_CONTROL), NAMED(_SC_LINE_MAX), NAMED(_SC_LOGIN_NAME_MAX), NAMED(_SC_LONG_BIT),
    NAMED(_SC_MINSIGSTKSZ), NAMED(_SC_MQ_OPEN_MAX), NAMED(_SC_MQ_PRIO_MAX), NAMED(_SC_NGROUPS_MAX),
    NAMED(_SC_NPROCESSORS_CONF), NAMED(_SC_NPROCESSORS_ONLN), NAMED(_SC_OPEN_MAX), NAMED(_SC_PAGESIZE),
    NAMED(_SC_PAGE_SIZE), NAMED(_SC_PHYS_PAGES), NAMED(_SC_RTSIG_MAX), NAMED(_SC_SAVED_IDS), NAMED(_SC_SEM_NSEMS_MAX),
    NAMED(_SC_SEM_VALUE_MAX), NAMED(_SC_SIGQUEUE_MAX), NAMED(_SC_STREAM_MAX), NAMED(_SC_THREADS),
    NAMED(_SC_THREAD_STACK_MIN), NAMED(_SC_THREAD_THREADS_MAX), NAMED(_SC_TIMER_MAX), NAMED(_SC_TTY_NAME_MAX),
    NAMED(_SC_TZNAME_MAX), NAMED(_SC_VERSION), NAMED(_SC_WORD_BIT),
};
// clang-format on
constexpr Constant system_texts[] = {NAMED(_CS_PATH), NAMED(_CS_GNU_LIBC_VERSION), NAMED(_CS_GNU_LIBPTHREAD_VERSION)};

Maybe<std::int64_t> system_limit(Object* title) {
    const Maybe<int> key = configuration_name(title, system_limits);
    if (key.failed()) return failure;
    errno = 0;
    const long value = ::sysconf(*key);
    return value != -1 || errno == 0 ? Maybe<std::int64_t>(value) : raise_os_error(errno);
}

Ref<> system_text(Object* title) {
    const Maybe<int> key = configuration_name(title, system_texts);
    if (key.failed()) return failure;
    errno = 0;
    Text text(::confstr(*key, nullptr, 0), '\0');
    if (text.empty()) return errno == 0 ? Ref(none()) : raise_os_error(errno);
    ::confstr(*key, text.data(), text.size());
    return decode_name(text.c_str());
}

// The library needs the kind of system. Its name on the network is a part of the environment.
Ref<Tuple> describe_machine() {
    utsname names = {};
    if (::uname(&names) != 0) return raise_os_error(errno);
    return make_record(machine_record, decode_name(names.sysname),
                       decode_name(is_granted(Power::environment) ? names.nodename : ""), decode_name(names.release),
                       decode_name(names.version), decode_name(names.machine));
}

Ref<Tuple> process_times() {
    tms used = {};
    const clock_t elapsed = ::times(&used);
    const auto seconds = [rate = static_cast<double>(::sysconf(_SC_CLK_TCK))](clock_t ticks) {
        return static_cast<double>(ticks) / rate;
    };
    return make_record(times_record, seconds(used.tms_utime), seconds(used.tms_stime), seconds(used.tms_cutime),
                       seconds(used.tms_cstime), seconds(elapsed));
}

Ref<Tuple> load_averages() {
    double loads[3];
    return ::getloadavg(loads, 3) == 3 ? tuple_of(loads[0], loads[1], loads[2])
                                       : raise(OSError, "Load averages are unobtainable");
}

Ref<Bytes> random_bytes(std::int64_t size, Optional<Int> flags) {
    if (size < 0) return raise_os_error(EINVAL);
    return filled_bytes(size, [&](std::span<char> target) {
        return system_call([&] { return ::getrandom(target.data(), target.size(), flags.value_or(0)); });
    });
}

// os.environ is the interpreter's own copy. The process's changes too only for a script that may change the process.
Status change_setting(const Path& key, const Path* value) {
    if (key.bytes->view().find('=') != std::string_view::npos && value != nullptr)
        return raise(ValueError, "illegal environment variable name");
    if (!is_granted(Power::environment) || !is_granted(Power::processes)) return success;
    return (value != nullptr ? ::setenv(key.c_str(), value->c_str(), 1) : ::unsetenv(key.c_str())) == 0
               ? success
               : raise_os_error(errno);
}
Status put_setting(Path key, Path value) { return change_setting(key, &value); }
Status remove_setting(Path key) { return change_setting(key, nullptr); }

Ref<Dict> copy_environment() {
    Ref<Dict> settings = Dict::make();
    for (char* const* entry = platform::environment_settings(); is_granted(Power::environment) && *entry != nullptr;
         ++entry) {
        const std::string_view setting = *entry;
        const std::size_t sign = setting.find('=');
        const Ref<Bytes> key = Bytes::make(setting.substr(0, sign));
        // Of two with one name, getenv() finds the first.
        if (sign != std::string_view::npos && *settings->find(key) == nullptr &&
            !settings->set(key, Bytes::make(setting.substr(sign + 1))))
            return failure;
    }
    return settings;
}

constexpr Native functions[] = {
    guarded<Power::environment, load_averages>("getloadavg"),
    function<system_limit>("sysconf"),
    function<system_text>("confstr"),
    function<describe_machine>("uname"),
    function<process_times>("times"),
    function<random_bytes>("getrandom", "size flags"),
    function<put_setting>("putenv"),
    function<remove_setting>("unsetenv"),
};

constexpr Constant constants[] = {NAMED(GRND_NONBLOCK), NAMED(GRND_RANDOM), NAMED(RTLD_LAZY),
                                  NAMED(RTLD_NOW),      NAMED(RTLD_GLOBAL), NAMED(RTLD_LOCAL),
                                  NAMED(RTLD_NODELETE), NAMED(RTLD_NOLOAD), NAMED(RTLD_DEEPBIND)};

// From these `os` learns which functions take a descriptor, a dir_fd or follow_symlinks.
constexpr const char* abilities[] = {
    "FACCESSAT", "FCHDIR",   "FCHMOD",     "FCHMODAT", "FCHOWN",    "FCHOWNAT", "FDOPENDIR", "FEXECVE", "FPATHCONF",
    "FSTATAT",   "FSTATVFS", "FTRUNCATE",  "FUTIMENS", "LCHOWN",    "LINKAT",   "LSTAT",     "MKDIRAT", "MKFIFOAT",
    "MKNODAT",   "OPENAT",   "READLINKAT", "RENAMEAT", "SYMLINKAT", "UNLINKAT", "UTIMENSAT"};

Status populate(Module* module) {
    for (const auto add : {add_file_functions, add_descriptor_functions, add_path_functions, add_scanning_functions,
                           add_process_functions, add_spawning_functions, add_identity_functions,
                           add_scheduling_functions, add_timer_functions})
        add(module);
    add_constants(module, constants);
    module->add_type(machine_record);
    module->add_type(times_record);
    module->add("sysconf_names", configuration_names(system_limits));
    module->add("confstr_names", configuration_names(system_texts));
    module->add("error", exception_type(OSError));
    const Ref<List> known = List::make();
    for (const char* ability : abilities) known->append(format_text("HAVE_{}", ability));
    module->add("_have_functions", known);
    const Ref<Dict> settings = copy_environment();
    if (settings) module->add("environ", settings);
    return Status(static_cast<bool>(settings));
}

}  // namespace

}  // namespace longhand::modules::os

namespace longhand::modules {
extern constinit const objects::ModuleSpec posix_module = {"posix", os::functions, os::populate};
}
