// Who the process is: its users, its groups, its session, and its share of the processors.
#include <grp.h>
#include <sched.h>
#include <unistd.h>

#include <climits>

#include "objects/list/list.hpp"
#include "objects/set/set.hpp"
#include "runtime/modules/system/full/posix/posix.hpp"

namespace longhand::modules::os {

namespace {

template <auto get>
Ref<Tuple> three_identities() {
    uid_t real = 0, effective = 0, saved = 0;
    return get(&real, &effective, &saved) == 0 ? tuple_of(real, effective, saved) : raise_os_error(errno);
}

Ref<List> list_of_groups(std::span<const gid_t> groups) {
    Ref<List> list = List::make();
    for (const gid_t group : groups) list->append(to_object(group));
    return list;
}

Ref<List> get_groups() {
    Vector<gid_t> groups(std::max(::getgroups(0, nullptr), 0));
    const int count = ::getgroups(static_cast<int>(groups.size()), groups.data());
    return count >= 0 ? list_of_groups(std::span(groups).first(std::min<std::size_t>(count, groups.size())))
                      : raise_os_error(errno);
}

Ref<List> groups_of_user(Path user, Number<gid_t> group) {
    Vector<gid_t> groups(NGROUPS_MAX + 1);
    int count = static_cast<int>(groups.size());
    if (::getgrouplist(user.c_str(), group, groups.data(), &count) < 0) return raise_os_error(ERANGE);
    return list_of_groups(std::span(groups).first(count));
}

Status set_groups(Object* given) {
    Vector<gid_t> groups;
    if (!for_each(given, [&](Object* group) {
            return Status(binding::unwrap(to_number<gid_t>(group), groups.emplace_back()));
        }))
        return failure;
    return ::setgroups(groups.size(), groups.data()) == 0 ? success : raise_os_error(errno);
}

Status take_groups_of(Path user, Number<gid_t> group) {
    return ::initgroups(user.c_str(), group) == 0 ? success : raise_os_error(errno);
}

Ref<Str> login_name() {
    char title[LOGIN_NAME_MAX];
    const int error = ::getlogin_r(title, sizeof title);
    return error == 0 ? decode_name(title) : raise_os_error(error);
}

// For these, -1 is a result like any other.
template <class Call>
Maybe<int> priority_from(Call attempt) {
    errno = 0;
    const int value = attempt();
    return value != -1 || errno == 0 ? Maybe<int>(value) : raise_os_error(errno);
}

Maybe<int> be_nicer(Int step) {
    return priority_from([&] { return ::nice(step); });
}

Maybe<int> get_priority(Int kind, Int who) {
    return priority_from([&] { return ::getpriority(static_cast<__priority_which_t>(kind.value), who); });
}

int set_priority(int kind, int who, int priority) {
    return ::setpriority(static_cast<__priority_which_t>(kind), who, priority);
}

constexpr std::size_t most_processors = 1 << 16;
using Processors = cpu_set_t[most_processors / CPU_SETSIZE];

Ref<> get_affinity(Int process) {
    Processors allowed = {};
    if (::sched_getaffinity(process, sizeof allowed, allowed) != 0) return raise_os_error(errno);
    const Ref<List> numbers = List::make();
    for (std::size_t number = 0, count = CPU_COUNT_S(sizeof allowed, allowed); numbers->size < count; ++number) {
        if (CPU_ISSET_S(number, sizeof allowed, allowed)) numbers->append(to_object(number));
    }
    return call(type_for(Set::spec), {numbers});
}

Status set_affinity(Int process, Object* numbers) {
    Processors allowed = {};
    const auto allow = [&](Object* given) -> Status {
        const Maybe<int> number = to_number<int>(given);
        if (number.failed()) return failure;
        if (*number < 0) return raise(ValueError, "negative CPU number");
        CPU_SET_S(*number, sizeof allowed, allowed);
        return success;
    };
    if (!for_each(numbers, allow)) return failure;
    return ::sched_setaffinity(process, sizeof allowed, allowed) == 0 ? success : raise_os_error(errno);
}

// These change nothing, and the library cannot do without them: `logging` asks for the first with each record.
constexpr Native harmless_functions[] = {
    function<returning<::getpid>>("getpid"),
    function<get_affinity>("sched_getaffinity"),
    function<doing<::sched_yield>>("sched_yield"),
};

constexpr Power environment = Power::environment, processes = Power::processes;
constexpr Native functions[] = {
    guarded<environment, returning<::getuid>>("getuid"),
    guarded<environment, returning<::geteuid>>("geteuid"),
    guarded<environment, returning<::getgid>>("getgid"),
    guarded<environment, returning<::getegid>>("getegid"),
    guarded<environment, three_identities<::getresuid>>("getresuid"),
    guarded<environment, three_identities<::getresgid>>("getresgid"),
    guarded<environment, get_groups>("getgroups"),
    guarded<environment, groups_of_user>("getgrouplist"),
    guarded<environment, login_name>("getlogin"),
    guarded<processes, returning<::getppid>>("getppid"),
    guarded<processes, returning<::getpgrp>>("getpgrp"),
    guarded<processes, returning<::getpgid>>("getpgid", "pid"),
    guarded<processes, returning<::getsid>>("getsid"),
    guarded<processes, doing<::setpgrp>>("setpgrp"),
    guarded<processes, doing<::setpgid>>("setpgid"),
    guarded<processes, doing<::setsid>>("setsid"),
    guarded<processes, doing<::setuid>>("setuid"),
    guarded<processes, doing<::seteuid>>("seteuid"),
    guarded<processes, doing<::setreuid>>("setreuid"),
    guarded<processes, doing<::setresuid>>("setresuid"),
    guarded<processes, doing<::setgid>>("setgid"),
    guarded<processes, doing<::setegid>>("setegid"),
    guarded<processes, doing<::setregid>>("setregid"),
    guarded<processes, doing<::setresgid>>("setresgid"),
    guarded<processes, set_groups>("setgroups"),
    guarded<processes, take_groups_of>("initgroups"),
    guarded<processes, be_nicer>("nice"),
    guarded<processes, get_priority>("getpriority", "which who"),
    guarded<processes, doing<set_priority>>("setpriority", "which who priority"),
    guarded<processes, set_affinity>("sched_setaffinity"),
    guarded<processes, returning<::sched_get_priority_min>>("sched_get_priority_min", "policy"),
    guarded<processes, returning<::sched_get_priority_max>>("sched_get_priority_max", "policy"),
};

constexpr Constant constants[] = {NAMED(PRIO_PROCESS), NAMED(PRIO_PGRP),   NAMED(PRIO_USER),
                                  NAMED(NGROUPS_MAX),  NAMED(SCHED_OTHER), NAMED(SCHED_FIFO),
                                  NAMED(SCHED_RR),     NAMED(SCHED_BATCH), NAMED(SCHED_IDLE)};

}  // namespace

void add_identity_functions(Module* module) {
    module->add_functions(harmless_functions);
    module->add_functions(functions);
    add_constants(module, constants);
}

}  // namespace longhand::modules::os
