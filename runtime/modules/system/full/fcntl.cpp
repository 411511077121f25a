// `fcntl`.
#include <fcntl.h>
#include <sys/file.h>
#include <sys/ioctl.h>

#include "runtime/modules/system/calls.hpp"

namespace longhand::modules {

using namespace os;

namespace {

// The system may write as much as the request says, whatever the script has given. No request says more than this.
constexpr std::size_t largest_argument = 1024, room_for_reply = std::size_t{1} << 14;

// The argument is a number, or bytes that are passed by address. A number could be an address too, so this is as much
// power over the process as any: the rows ask for that power.
template <class Call>
Ref<> control(Optional<Object*> argument, bool may_change, Call attempt) {
    if (!argument || has_index(*argument)) {
        const Maybe<std::int64_t> number = argument ? to_integer(*argument, INT32_MIN, UINT32_MAX) : 0;
        return number.failed() ? nullptr : to_object(system_call([&] { return attempt(*number); }));
    }
    Buffer bytes;
    const bool changes = may_change && !is<Str>(*argument) && !is<Bytes>(*argument) && bytes.assign(*argument, true);
    if (!changes && exception_pending() && !catch_exception(TypeError)) return failure;
    if (!changes && !bytes.assign(is<Str>(*argument) ? Bytes::make(as<Str>(*argument)->view()).get() : *argument))
        return failure;
    if (!changes && bytes.memory.size() > largest_argument) return raise(ValueError, "string arg too long");
    Text copy(bytes.view());
    copy.resize(copy.size() + room_for_reply);
    const Maybe<std::int64_t> result = system_call([&] { return attempt(copy.data()); });
    if (result.failed()) return failure;
    if (!changes) return Bytes::make(std::string_view(copy).substr(0, bytes.memory.size()));
    copy.copy(bytes.memory.data(), bytes.memory.size());
    return to_object(result);
}

Ref<> control_file(Descriptor file, Int command, Optional<Object*> argument) {
    const bool is_about_flags = command == F_GETFD || command == F_SETFD || command == F_GETFL || command == F_SETFL;
    if (!is_about_flags && !require(Power::processes)) return failure;
    return control(argument, false, [&](auto value) { return ::fcntl(file, command, value); });
}

Ref<> control_device(Descriptor file, std::int64_t request, Optional<Object*> argument, Optional<bool> may_change) {
    return control(argument, may_change.value_or(true),
                   [&](auto value) { return ::ioctl(file, static_cast<unsigned>(request), value); });
}

// `attempt(blocks)` gives what the system does.
template <class Call>
Status take_lock(int operation, Call attempt) {
    if ((operation & LOCK_NB) != 0) return status_of(system_call([&] { return attempt(false); }));
    return status_of(patient_call([&](bool may_block) {
        if (attempt(may_block) == 0) return 1;
        return !may_block && (errno == EAGAIN || errno == EACCES) ? 0 : -1;
    }));
}

Status lock_file(Descriptor file, Int operation) {
    return take_lock(operation, [&](bool blocks) { return ::flock(file, operation | (blocks ? 0 : LOCK_NB)); });
}

Status lock_part(Descriptor file, Int operation, Optional<std::int64_t> length, Optional<std::int64_t> start,
                 Optional<Number<short>> origin) {
    if (operation != LOCK_UN && (operation & (LOCK_SH | LOCK_EX)) == 0)
        return raise(ValueError, "unrecognized lockf argument");
    const short kind = operation == LOCK_UN ? F_UNLCK : (operation & LOCK_SH) != 0 ? F_RDLCK : F_WRLCK;
    const struct flock part = {kind, origin.value_or(0), start.value_or(0), length.value_or(0)};
    return take_lock(operation, [&](bool blocks) { return ::fcntl(file, blocks ? F_SETLKW : F_SETLK, &part); });
}

constexpr Native functions[] = {guarded<Power::files, control_file>("fcntl"),
                                guarded<Power::processes, control_device>("ioctl"),
                                guarded<Power::files, lock_file>("flock"), guarded<Power::files, lock_part>("lockf")};

// clang-format off
constexpr Constant constants[] = {
    NAMED(LOCK_SH), NAMED(LOCK_EX), NAMED(LOCK_NB), NAMED(LOCK_UN), NAMED(FD_CLOEXEC), NAMED(FASYNC), NAMED(F_DUPFD),
    NAMED(F_DUPFD_CLOEXEC), NAMED(F_GETFD), NAMED(F_SETFD), NAMED(F_GETFL), NAMED(F_SETFL), NAMED(F_GETLK),
    NAMED(F_SETLK), NAMED(F_SETLKW), NAMED(F_OFD_GETLK), NAMED(F_OFD_SETLK), NAMED(F_OFD_SETLKW), NAMED(F_GETOWN),
    NAMED(F_SETOWN), NAMED(F_GETOWN_EX), NAMED(F_SETOWN_EX), NAMED(F_OWNER_PID), NAMED(F_OWNER_PGRP),
    NAMED(F_OWNER_TID), NAMED(F_GETSIG), NAMED(F_SETSIG), NAMED(F_RDLCK), NAMED(F_WRLCK), NAMED(F_UNLCK),
    NAMED(F_GETLEASE), NAMED(F_SETLEASE), NAMED(F_NOTIFY), NAMED(F_GETPIPE_SZ), NAMED(F_SETPIPE_SZ), NAMED(F_ADD_SEALS),
    NAMED(F_GET_SEALS), NAMED(F_SEAL_SEAL), NAMED(F_SEAL_SHRINK), NAMED(F_SEAL_GROW), NAMED(F_SEAL_WRITE),
    NAMED(DN_ACCESS), NAMED(DN_MODIFY), NAMED(DN_CREATE), NAMED(DN_DELETE), NAMED(DN_RENAME), NAMED(DN_ATTRIB),
    NAMED(DN_MULTISHOT),
};
// clang-format on

}  // namespace

extern constinit const ModuleSpec fcntl_module = {
    "fcntl", functions, [](Module* module) { return add_constants(module, constants), success; }};

}  // namespace longhand::modules
