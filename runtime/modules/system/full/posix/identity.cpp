// Who the process is: its users, its groups, its session, and its namespaces.
#include <grp.h>
#include <sched.h>
#include <unistd.h>

#include <climits>

#include "objects/list/list.hpp"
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

Status join_namespace(Descriptor file, Optional<Int> kind) { return doing<::setns>(file.value, kind.value_or(0)); }

constexpr Power environment = Power::environment, processes = Power::processes;
constexpr Native functions[] = {
    function<returning<::getpid>>("getpid"),  // `logging` asks for it with each record.
    function<returning<::getuid>>("getuid"),  // And `sysconfig` for this, when it is imported.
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
    guarded<processes, doing<::unshare>>("unshare", "flags"),
    guarded<processes, join_namespace>("setns", "fd nstype"),
};

// clang-format off
constexpr Constant constants[] = {
    NAMED(NGROUPS_MAX), NAMED(CLONE_FILES), NAMED(CLONE_FS), NAMED(CLONE_NEWCGROUP), NAMED(CLONE_NEWIPC),
    NAMED(CLONE_NEWNET), NAMED(CLONE_NEWNS), NAMED(CLONE_NEWPID), NAMED(CLONE_NEWUSER), NAMED(CLONE_NEWUTS),
    NAMED(CLONE_SIGHAND), NAMED(CLONE_SYSVSEM), NAMED(CLONE_THREAD), NAMED(CLONE_VM),
};
// clang-format on

}  // namespace

void add_identity_functions(Module* module) {
    module->add_functions(functions);
    add_constants(module, constants);
}

}  // namespace longhand::modules::os
