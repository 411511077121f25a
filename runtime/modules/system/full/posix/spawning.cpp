// Running other programs: exec, posix_spawn and system.
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "objects/list/list.hpp"
#include "runtime/modules/system/full/posix/posix.hpp"
#include "runtime/modules/system/full/signal_sets.hpp"

namespace longhand::modules::os {

namespace {

enum FileAction : std::uint8_t { POSIX_SPAWN_OPEN, POSIX_SPAWN_CLOSE, POSIX_SPAWN_DUP2, POSIX_SPAWN_CLOSEFROM };

Status read_arguments(Words& words, Object* given, const char* function) {
    if (!is<List>(given) && !is<Tuple>(given)) return raise(TypeError, "{}: argv must be a tuple or list", function);
    if (!words.add_all(given)) return failure;
    if (words.size() == 0) return raise(ValueError, "{}: argv must not be empty", function);
    return words.data()[0][0] != '\0' ? success : raise(ValueError, "{}: argv first element cannot be empty", function);
}

Status read_environment(Words& settings, Object* given, const char* function) {
    if (given->type()->slots.get_item != nullptr && find_attribute(given, "keys")) return settings.add_settings(given);
    return exception_pending() ? failure : raise(TypeError, "{}: environment must be a mapping object", function);
}

Status replace_program(Path path, Object* arguments) {
    Words words;
    if (!read_arguments(words, arguments, "execv")) return failure;
    ::execv(path.c_str(), words.data());
    return raise_os_error(errno);
}

Status replace_program_in(Place place, Object* arguments, Object* environment) {
    Words words, settings;
    if (!read_arguments(words, arguments, "execve") || !read_environment(settings, environment, "execve"))
        return failure;
    place.is_descriptor() ? ::fexecve(place.descriptor, words.data(), settings.data())
                          : ::execve(place.c_str(), words.data(), settings.data());
    return raise_os_error(errno, place.given);
}

class Spawn {
public:
    Spawn() {
        posix_spawn_file_actions_init(&actions);
        posix_spawnattr_init(&attributes);
    }
    Spawn(const Spawn&) = delete;
    ~Spawn() {
        posix_spawn_file_actions_destroy(&actions);
        posix_spawnattr_destroy(&attributes);
    }

    Status add_action(Object* given) {
        const Tuple* parts = as<Tuple>(given);
        if (parts == nullptr || parts->size == 0)
            return raise(TypeError, "Each file_actions element must be a non-empty tuple");
        constexpr std::size_t sizes[] = {5, 2, 3, 2}, path_index = 2;
        int numbers[5] = {};
        if (!binding::unwrap(to_number<int>(parts->at(0)), numbers[0])) return failure;
        const int kind = numbers[0];
        if (kind < POSIX_SPAWN_OPEN || kind > POSIX_SPAWN_CLOSEFROM)
            return raise(TypeError, "Unknown file_actions identifier");
        if (parts->size != sizes[kind])
            return raise(TypeError, "This file_action tuple must have {} elements", sizes[kind]);
        Path path;
        for (std::size_t index = 1; index < parts->size; ++index) {
            const bool is_path = kind == POSIX_SPAWN_OPEN && index == path_index;
            if (is_path ? !path.assign(parts->at(index))
                        : !binding::unwrap(to_number<int>(parts->at(index)), numbers[index]))
                return failure;
        }
        const int error =
            kind == POSIX_SPAWN_OPEN
                ? posix_spawn_file_actions_addopen(&actions, numbers[1], path.c_str(), numbers[3], numbers[4])
            : kind == POSIX_SPAWN_CLOSE ? posix_spawn_file_actions_addclose(&actions, numbers[1])
            : kind == POSIX_SPAWN_DUP2  ? posix_spawn_file_actions_adddup2(&actions, numbers[1], numbers[2])
                                        : posix_spawn_file_actions_addclosefrom_np(&actions, numbers[1]);
        return error == 0 ? success : raise_os_error(error);
    }

    Status set_scheduler(const Tuple* given) {
        if (given->size != 2) return raise(TypeError, "scheduler tuple must have two elements");
        sched_param parameters = {};
        const Maybe<int> policy = is_none(given->at(0)) ? 0 : to_number<int>(given->at(0));
        if (policy.failed() || !binding::unwrap(to_priority(given->at(1)), parameters.sched_priority)) return failure;
        flags |= POSIX_SPAWN_SETSCHEDPARAM | (is_none(given->at(0)) ? 0 : POSIX_SPAWN_SETSCHEDULER);
        posix_spawnattr_setschedparam(&attributes, &parameters);
        const int error = posix_spawnattr_setschedpolicy(&attributes, *policy);
        return error == 0 ? success : raise_os_error(error);
    }

    Maybe<std::int64_t> start(decltype(::posix_spawn) spawn, const char* path, char* const* words,
                              char* const* settings, Object* filename) {
        posix_spawnattr_setflags(&attributes, flags);
        pid_t child = 0;
        const auto attempt = [&] { return as_errno(spawn(&child, path, &actions, &attributes, words, settings)); };
        return system_call(attempt, filename).failed() ? failure : Maybe<std::int64_t>(child);
    }

    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    short flags = 0;
};

template <auto spawner>
Maybe<std::int64_t> spawn_program(Path path, Object* arguments, Object* environment, NoneOr<Object*> actions,
                                  Optional<Int> group, Optional<bool> resets_identity, Optional<bool> starts_session,
                                  Optional<SignalSet> blocked, Optional<SignalSet> defaulted,
                                  NoneOr<Tuple*> scheduler) {
    Words words, settings;
    Spawn spawn;
    if (!read_arguments(words, arguments, "posix_spawn") ||
        (!is_none(environment) && !read_environment(settings, environment, "posix_spawn")) ||
        (actions && !for_each(*actions, [&](Object* action) { return spawn.add_action(action); })))
        return failure;
    if (group) posix_spawnattr_setpgroup(&spawn.attributes, *group), spawn.flags |= POSIX_SPAWN_SETPGROUP;
    if (blocked) posix_spawnattr_setsigmask(&spawn.attributes, &blocked->set), spawn.flags |= POSIX_SPAWN_SETSIGMASK;
    if (defaulted)
        posix_spawnattr_setsigdefault(&spawn.attributes, &defaulted->set), spawn.flags |= POSIX_SPAWN_SETSIGDEF;
    if (resets_identity.value_or(false)) spawn.flags |= POSIX_SPAWN_RESETIDS;
    if (starts_session.value_or(false)) spawn.flags |= POSIX_SPAWN_SETSID;
    if (scheduler && !spawn.set_scheduler(*scheduler)) return failure;
    return spawn.start(spawner, path.c_str(), words.data(), is_none(environment) ? environ : settings.data(),
                       path.given);
}

// system(3) would ignore Ctrl-C, and the limits with it.
Maybe<std::int64_t> run_shell(Path command) {
    char shell[] = "sh", option[] = "-c";
    char* const words[] = {shell, option, command.bytes->data(), nullptr};
    const Maybe<std::int64_t> child = Spawn().start(::posix_spawn, "/bin/sh", words, environ, nullptr);
    int status = 0;
    if (child.failed() ||
        patient_call([&](bool may_block) { return ::waitpid(*child, &status, may_block ? 0 : WNOHANG); }).failed())
        return catch_exception(OSError) ? Maybe<std::int64_t>(-1) : failure;
    return status;
}

constexpr const char* spawn_parameters =
    "path argv env / * file_actions setpgroup resetids setsid setsigmask setsigdef scheduler";
constexpr Native functions[] = {
    guarded<Power::processes, replace_program>("execv"),
    guarded<Power::processes, replace_program_in>("execve", "path argv env"),
    guarded<Power::processes, spawn_program<::posix_spawn>>("posix_spawn", spawn_parameters),
    guarded<Power::processes, spawn_program<::posix_spawnp>>("posix_spawnp", spawn_parameters),
    guarded<Power::processes, run_shell>("system", "command"),
};
constexpr Constant constants[] = {NAMED(POSIX_SPAWN_OPEN), NAMED(POSIX_SPAWN_CLOSE), NAMED(POSIX_SPAWN_DUP2),
                                  NAMED(POSIX_SPAWN_CLOSEFROM)};

}  // namespace

void add_spawning_functions(Module* module) {
    module->add_functions(functions);
    add_constants(module, constants);
}

}  // namespace longhand::modules::os
