#include "runtime/modules/system/powers.hpp"

#include <cerrno>

#include "runtime/vm/machine.hpp"

namespace longhand::modules {

using namespace objects;

bool is_granted(Power power) {
    const vm::Machine& machine = vm::machine();
    switch (power) {
    case Power::files: return machine.may_use_files;
    case Power::environment: return machine.may_read_environment;
    case Power::threads: return machine.may_start_threads;
    case Power::processes: return machine.may_control_processes;
    case Power::sockets: return machine.may_use_sockets;
    case Power::signals: return machine.may_use_signals;
    case Power::descriptors: return machine.may_use_files || machine.may_use_sockets;
    }
    return false;
}

Status require(Power power) {
    constexpr const char* nouns[] = {"files",   "the environment", "threads",         "processes",
                                     "sockets", "signals",         "files or sockets"};
    if (is_granted(power)) return success;
    const Ref<Str> message = format_text("the host has not allowed the use of {}", nouns[static_cast<int>(power)]);
    return raise_with(PermissionError, {to_object(EPERM).get(), message});
}

}  // namespace longhand::modules
