// The less usual calls on paths: owners, times, special files, extended attributes and file systems.
#include <linux/limits.h>
#include <sys/statvfs.h>
#include <sys/sysmacros.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <cmath>
#include <cstdio>
#include <memory>

#include "objects/list/list.hpp"
#include "objects/tuple/record.hpp"
#include "runtime/modules/system/full/posix/posix.hpp"

namespace longhand::modules::os {

namespace {

constexpr const TypeSpec& file_system_record =
    record_spec<"os.statvfs_result",
                "f_bsize f_frsize f_blocks f_bfree f_bavail f_files f_ffree f_favail f_flag f_namemax | f_fsid">;

int link_flag(Optional<bool> follows) { return follows.value_or(true) ? 0 : AT_SYMLINK_NOFOLLOW; }

Status change_owner(Place place, Number<uid_t> user, Number<gid_t> group, Folder folder, Optional<bool> follows) {
    const auto attempt = [&] {
        return place.is_descriptor() ? ::fchown(place.descriptor, user, group)
                                     : ::fchownat(folder, place.c_str(), user, group, link_flag(follows));
    };
    return check_place("chown", place, folder, follows) ? status_of(system_call(attempt, place.given)) : failure;
}

Status change_link_owner(Path path, Number<uid_t> user, Number<gid_t> group) {
    return change_owner({path}, user, group, {}, false);
}

Status make_hard_link(Path source, Path target, Folder from, Folder to, Optional<bool> follows) {
    // As in CPython, the plainest call is link(2), which does not follow.
    const int flags = follows.value_or(true) && (from.has_value() || to.has_value()) ? AT_SYMLINK_FOLLOW : 0;
    return status_of(system_call([&] { return ::linkat(from, source.c_str(), to, target.c_str(), flags); },
                                 source.given, target.given));
}

Status truncate_file(Place place, std::int64_t size) {
    return status_of(system_call(
        [&] { return place.is_descriptor() ? ::ftruncate(place.descriptor, size) : ::truncate(place.c_str(), size); },
        place.given));
}

Status make_pipe_file(Path path, Optional<Int> mode, Folder folder) {
    return status_of(system_call([&] { return ::mkfifoat(folder, path.c_str(), mode.value_or(0666)); }));
}

Status make_node(Path path, Optional<Int> mode, Optional<Number<dev_t>> device, Folder folder) {
    return status_of(
        system_call([&] { return ::mknodat(folder, path.c_str(), mode.value_or(0600), device.value_or(0)); }));
}

// The number with all of its bits set means no device, and shows as -1.
constexpr dev_t no_device = -1;
std::int64_t major_number(Number<dev_t> device) { return device == no_device ? -1 : std::int64_t{major(device.value)}; }
std::int64_t minor_number(Number<dev_t> device) { return device == no_device ? -1 : std::int64_t{minor(device.value)}; }
Ref<LongObject> make_device(Number<unsigned> high, Number<unsigned> low) {
    const dev_t device = makedev(high.value, low.value);
    return device == no_device ? LongObject::make(-1) : LongObject::from_unsigned(device);
}

Maybe<timespec> to_moment(Object* given, bool is_in_nanoseconds) {
    if (!is_in_nanoseconds && is<Float>(given)) {
        const double value = as<Float>(given)->value, whole = std::floor(value);
        if (std::isnan(value)) return raise(ValueError, "Invalid value NaN (not a number)");
        if (!(std::fabs(whole) < 0x1p63)) return raise(OverflowError, "timestamp out of range for platform time_t");
        return timespec{static_cast<time_t>(whole), std::min(static_cast<long>((value - whole) * 1e9), 999'999'999L)};
    }
    const Ref<LongObject> count = to_index(given);
    const Ref<LongObject> unit = LongObject::make(is_in_nanoseconds ? platform::nanoseconds_per_second : 1);
    const Maybe<std::int64_t> seconds =
        count ? to_word(long_binary(Operator::FloorDivide, count, unit).get()) : failure;
    if (seconds.failed()) return failure;
    return timespec{*seconds, *to_word(long_binary(Operator::Modulo, count, unit).get())};
}

Status set_times(Place place, NoneOr<Object*> seconds, Optional<Object*> nanoseconds, Folder folder,
                 Optional<bool> follows) {
    if (seconds && nanoseconds) return raise(ValueError, "utime: you may specify either 'times' or 'ns' but not both");
    timespec moments[2] = {{0, UTIME_NOW}, {0, UTIME_NOW}};
    if (seconds || nanoseconds) {
        const Tuple* pair = as<Tuple>(seconds ? *seconds : *nanoseconds);
        if (pair == nullptr || pair->size != 2)
            return raise(TypeError, seconds ? "utime: 'times' must be either a tuple of two ints or None"
                                            : "utime: 'ns' must be a tuple of two ints");
        for (const int index : {0, 1}) {
            if (!binding::unwrap(to_moment(pair->at(index), !seconds), moments[index])) return failure;
        }
    }
    const auto attempt = [&] {
        return place.is_descriptor() ? ::futimens(place.descriptor, moments)
                                     : ::utimensat(folder, place.c_str(), moments, link_flag(follows));
    };
    return check_place("utime", place, folder, follows) ? status_of(system_call(attempt, place.given)) : failure;
}

Ref<Tuple> file_system_status(Place place) {
    struct statvfs status = {};
    const auto attempt = [&] {
        return place.is_descriptor() ? ::fstatvfs(place.descriptor, &status) : ::statvfs(place.c_str(), &status);
    };
    if (system_call(attempt, place.given).failed()) return failure;
    return make_record(file_system_record, status.f_bsize, status.f_frsize, status.f_blocks, status.f_bfree,
                       status.f_bavail, status.f_files, status.f_ffree, status.f_favail, status.f_flag,
                       status.f_namemax, LongObject::from_unsigned(status.f_fsid));
}
Ref<Tuple> descriptor_system_status(Int file) { return file_system_status({{}, file}); }

// clang-format off
constexpr Constant path_limits[] = {
    NAMED(_PC_LINK_MAX), NAMED(_PC_MAX_CANON), NAMED(_PC_MAX_INPUT), NAMED(_PC_NAME_MAX), NAMED(_PC_PATH_MAX),
    NAMED(_PC_PIPE_BUF), NAMED(_PC_CHOWN_RESTRICTED), NAMED(_PC_NO_TRUNC), NAMED(_PC_VDISABLE), NAMED(_PC_SYNC_IO),
    NAMED(_PC_ASYNC_IO), NAMED(_PC_PRIO_IO), NAMED(_PC_SOCK_MAXBUF), NAMED(_PC_FILESIZEBITS),
    NAMED(_PC_REC_INCR_XFER_SIZE), NAMED(_PC_REC_MAX_XFER_SIZE), NAMED(_PC_REC_MIN_XFER_SIZE),
    NAMED(_PC_REC_XFER_ALIGN), NAMED(_PC_ALLOC_SIZE_MIN), NAMED(_PC_SYMLINK_MAX),
};
// clang-format on

Maybe<std::int64_t> path_limit(Place place, Object* title) {
    const Maybe<int> key = configuration_name(title, path_limits);
    if (key.failed()) return failure;
    errno = 0;
    const long value = place.is_descriptor() ? ::fpathconf(place.descriptor, *key) : ::pathconf(place.c_str(), *key);
    return value != -1 || errno == 0 ? Maybe<std::int64_t>(value) : raise_os_error(errno, place.given);
}
Maybe<std::int64_t> descriptor_limit(Descriptor file, Object* title) { return path_limit({{}, file}, title); }

// Each call on extended attributes comes in three forms: for a descriptor, a path, and a link itself.
template <auto by_descriptor, auto by_path, auto by_link, class... Rest>
Maybe<std::int64_t> on_attributes(const Place& place, Optional<bool> follows, Rest... rest) {
    const auto attempt = [&] {
        return place.is_descriptor() ? by_descriptor(place.descriptor, rest...)
                                     : (follows.value_or(true) ? by_path : by_link)(place.c_str(), rest...);
    };
    return check_place("xattr", place, {}, follows) ? system_call(attempt, place.given) : failure;
}

Ref<Bytes> get_extended(Place place, Path key, Optional<bool> follows) {
    return filled_bytes(XATTR_SIZE_MAX, [&](std::span<char> target) {
        return on_attributes<::fgetxattr, ::getxattr, ::lgetxattr>(place, follows, key.c_str(), target.data(),
                                                                   target.size());
    });
}

Status set_extended(Place place, Path key, Buffer value, Optional<Int> flags, Optional<bool> follows) {
    return status_of(on_attributes<::fsetxattr, ::setxattr, ::lsetxattr>(
        place, follows, key.c_str(), value.memory.data(), value.memory.size(), flags.value_or(0).value));
}

Status remove_extended(Place place, Path key, Optional<bool> follows) {
    return status_of(on_attributes<::fremovexattr, ::removexattr, ::lremovexattr>(place, follows, key.c_str()));
}

Ref<List> list_extended(NoneOr<Place> place, Optional<bool> follows) {
    if (!place && !place.emplace().assign(Str::make(".").get())) return failure;
    const Ref<Bytes> all = filled_bytes(XATTR_LIST_MAX, [&](std::span<char> target) {
        return on_attributes<::flistxattr, ::listxattr, ::llistxattr>(*place, follows, target.data(), target.size());
    });
    Ref<List> keys = all ? List::make() : nullptr;
    for (std::size_t start = 0; all && start < all->size; start += std::strlen(all->data() + start) + 1)
        keys->append(decode_name(all->data() + start));
    return keys;
}

Ref<Bytes> current_folder_bytes() {
    const std::unique_ptr<char, void (*)(void*)> path(::getcwd(nullptr, 0), std::free);
    return path ? Bytes::make(path.get()) : raise_os_error(errno);
}

Status change_root(Path path) {
    return status_of(system_call([&] { return ::chroot(path.c_str()); }, path.given));
}

constexpr Power files = Power::files;
constexpr Native functions[] = {
    guarded<files, change_owner>("chown", "path uid gid * dir_fd follow_symlinks"),
    guarded<files, change_link_owner>("lchown", "path uid gid"),
    guarded<files, make_hard_link>("link", "src dst * src_dir_fd dst_dir_fd follow_symlinks"),
    guarded<files, truncate_file>("truncate", "path length"),
    guarded<files, make_pipe_file>("mkfifo", "path mode * dir_fd"),
    guarded<files, make_node>("mknod", "path mode device * dir_fd"),
    guarded<files, set_times>("utime", "path times * ns dir_fd follow_symlinks"),
    guarded<files, file_system_status>("statvfs", "path"),
    guarded<files, descriptor_system_status>("fstatvfs"),
    guarded<files, path_limit>("pathconf", "path name"),
    guarded<files, descriptor_limit>("fpathconf"),
    guarded<files, get_extended>("getxattr", "path attribute * follow_symlinks"),
    guarded<files, set_extended>("setxattr", "path attribute value flags * follow_symlinks"),
    guarded<files, remove_extended>("removexattr", "path attribute * follow_symlinks"),
    guarded<files, list_extended>("listxattr", "path * follow_symlinks"),
    guarded<files, current_folder_bytes>("getcwdb"),
    guarded<files, returning<::umask>>("umask"),
    guarded<Power::processes, change_root>("chroot", "path"),
    function<major_number>("major"),
    function<minor_number>("minor"),
    function<make_device>("makedev"),
};

// clang-format off
constexpr Constant constants[] = {
    NAMED(ST_RDONLY), NAMED(ST_NOSUID), NAMED(ST_NODEV), NAMED(ST_NOEXEC), NAMED(ST_SYNCHRONOUS), NAMED(ST_MANDLOCK),
    NAMED(ST_WRITE), NAMED(ST_APPEND), NAMED(ST_NOATIME), NAMED(ST_NODIRATIME), NAMED(ST_RELATIME), NAMED(XATTR_CREATE),
    NAMED(XATTR_REPLACE), NAMED(XATTR_SIZE_MAX), NAMED(TMP_MAX),
};
// clang-format on

}  // namespace

void add_path_functions(Module* module) {
    module->add_functions(functions);
    module->add_type(file_system_record);
    module->add("pathconf_names", configuration_names(path_limits));
    add_constants(module, constants);
}

}  // namespace longhand::modules::os
