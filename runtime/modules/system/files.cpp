#include "runtime/modules/system/files.hpp"

#include <dirent.h>
#include <unistd.h>

#include <climits>
#include <cstdio>
#include <memory>

#include "objects/list/list.hpp"
#include "objects/tuple/record.hpp"

namespace longhand::modules::os {

namespace {

constexpr const TypeSpec& stat_result =
    record_spec<"os.stat_result",
                "st_mode st_ino st_dev st_nlink st_uid st_gid st_size _ _ _ | st_atime st_mtime st_ctime st_atime_ns "
                "st_mtime_ns st_ctime_ns st_blksize st_blocks st_rdev">;

double in_seconds(timespec time) { return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) * 1e-9; }

Ref<> in_nanoseconds(timespec time) {
    if (std::abs(time.tv_sec) < INT64_MAX / platform::nanoseconds_per_second)
        return to_object(time.tv_sec * platform::nanoseconds_per_second + time.tv_nsec);
    const Ref<> whole = binary_operation(Operator::Multiply, to_object(time.tv_sec).get(),
                                         to_object(platform::nanoseconds_per_second).get());
    return binary_operation(Operator::Add, whole, to_object(time.tv_nsec).get());
}

}  // namespace

bool convert(const binding::Source& source, std::size_t position, Folder& folder) {
    Object* given = source.bound[position];
    if (given == nullptr || is_none(given)) return true;
    if (given->kind == Kind::Bool && !warn(RuntimeWarning, "bool is used as a file descriptor")) return false;
    if (has_index(given)) return binding::unwrap(to_number<int>(given), folder.value);
    return static_cast<bool>(Status(raise(TypeError, "argument should be integer or None, not {}", type_name(given))));
}

Status check_place(const char* function, const Place& place, Folder folder, Optional<bool> follows) {
    if (!place.is_descriptor()) return success;
    if (folder.has_value()) return raise(ValueError, "{}: can't specify both dir_fd and fd", function);
    return follows.value_or(true) ? success
                                  : raise(ValueError, "{}: cannot use fd and follow_symlinks together", function);
}

Ref<Tuple> make_stat_result(const struct stat& status) {
    return make_record(stat_result, status.st_mode, LongObject::from_unsigned(status.st_ino),
                       LongObject::from_unsigned(status.st_dev), status.st_nlink, status.st_uid, status.st_gid,
                       status.st_size, status.st_atim.tv_sec, status.st_mtim.tv_sec, status.st_ctim.tv_sec,
                       in_seconds(status.st_atim), in_seconds(status.st_mtim), in_seconds(status.st_ctim),
                       in_nanoseconds(status.st_atim), in_nanoseconds(status.st_mtim), in_nanoseconds(status.st_ctim),
                       status.st_blksize, status.st_blocks, status.st_rdev);
}

Ref<Tuple> file_status(Place place, Folder folder, Optional<bool> follows) {
    struct stat status = {};
    const auto attempt = [&] {
        return place.is_descriptor() ? ::fstat(place.descriptor, &status)
                                     : ::fstatat(folder, place.c_str(), &status, link_flag(follows));
    };
    if (!check_place("stat", place, folder, follows) || system_call(attempt, place.given).failed()) return failure;
    return make_stat_result(status);
}

Status Listing::open(const NoneOr<Place>& given) {
    if (given) {
        place = *given;
    } else if (!place.assign(Str::make(".").get())) {
        return failure;
    }
    const auto attempt = [&] {
        if (!place.is_descriptor()) return (folder_ = ::opendir(place.c_str())) != nullptr ? 0 : -1;
        const int copy = ::fcntl(place.descriptor, F_DUPFD_CLOEXEC, 0);
        if (copy < 0 || (folder_ = ::fdopendir(copy)) != nullptr) return copy;
        const int error = errno;
        ::close(copy);
        return as_errno(error);
    };
    return status_of(system_call(attempt, place.given));
}

// It keeps the interpreter's lock, so no other thread can close the folder meanwhile.
Maybe<Listing::Entry> Listing::next() {
    while (const dirent* entry = (errno = 0, folder_ != nullptr ? ::readdir(static_cast<DIR*>(folder_)) : nullptr)) {
        const std::string_view title = entry->d_name;
        if (title != "." && title != "..") return Entry{title, entry->d_type, entry->d_ino};
    }
    return errno == 0 ? Maybe<Entry>(Entry()) : raise_os_error(errno, place.given);
}

void Listing::close() {
    DIR* folder = static_cast<DIR*>(std::exchange(folder_, nullptr));
    if (folder == nullptr) return;
    if (place.is_descriptor()) ::rewinddir(folder);  // The caller's descriptor shares its position.
    ::closedir(folder);
}

namespace {

Maybe<std::int64_t> open_file(Path path, Int flags, Optional<Int> mode, Folder folder) {
    return system_call([&] { return ::openat(folder, path.c_str(), flags | O_CLOEXEC, mode.value_or(0777).value); },
                       path.given);
}

// It is closed even if a signal comes, so it must not be closed again.
Status close_file(Int file) {
    const std::int64_t result = single_call([&] { return ::close(file); });
    return result >= 0 || result == -EINTR ? success : raise_os_error(-result);
}

Ref<Bytes> read_file(Int file, std::int64_t most) {
    if (most < 0) return raise_os_error(EINVAL);
    return filled_bytes(most, [&](std::span<char> target) { return or_raise(read_some(file, target)); });
}

Maybe<std::int64_t> write_file(Int file, Buffer data) {
    return after_writing(or_raise(write_some(file, data.view())), data.memory.size());
}
Status synchronize(Descriptor file) { return doing<::fsync>(file.value); }
bool is_terminal(Int file) { return platform::is_terminal(file); }
Ref<Tuple> link_status(Path path, Folder folder) { return file_status({path}, folder, false); }
Ref<Tuple> descriptor_status(Int file) { return file_status({{}, file}, {}, {}); }

Ref<List> list_folder(NoneOr<Place> place) {
    Listing listing;
    if (!listing.open(place)) return failure;
    for (Ref<List> names = List::make();; context().tick()) {
        const Maybe<Listing::Entry> entry = listing.next();
        if (entry.failed()) return failure;
        if (entry->name.empty()) return names;
        names->append(listing.place.like(entry->name));
    }
}

Status change_folder(Place place) {
    return status_of(system_call(
        [&] { return place.is_descriptor() ? ::fchdir(place.descriptor) : ::chdir(place.c_str()); }, place.given));
}

template <int flags>
Status remove_entry(Path path, Folder folder) {
    return status_of(system_call([&] { return ::unlinkat(folder, path.c_str(), flags); }, path.given));
}

Status move(Path source, Path target, Folder from, Folder to) {
    return status_of(
        system_call([&] { return ::renameat(from, source.c_str(), to, target.c_str()); }, source.given, target.given));
}

Status make_link(Path source, Path target, Optional<bool>, Folder folder) {
    return status_of(
        system_call([&] { return ::symlinkat(source.c_str(), folder, target.c_str()); }, source.given, target.given));
}

Status make_folder(Path path, Optional<Int> mode, Folder folder) {
    return status_of(system_call([&] { return ::mkdirat(folder, path.c_str(), mode.value_or(0777)); }, path.given));
}

Status change_mode(Place place, Int mode, Folder folder, Optional<bool> follows) {
    const Maybe<std::int64_t> result = quiet_call([&] {
        return place.is_descriptor() ? ::fchmod(place.descriptor, mode)
                                     : ::fchmodat(folder, place.c_str(), mode, link_flag(follows));
    });
    if (*result == -ENOTSUP && link_flag(follows) != 0)
        return raise(NotImplementedError, "chmod: follow_symlinks unavailable on this platform");
    return status_of(or_raise(result, place.given));
}

bool is_accessible(Path path, Int mode, Folder folder, Optional<bool> effective, Optional<bool> follows) {
    const int flags = link_flag(follows) | (effective.value_or(false) ? AT_EACCESS : 0);
    return single_call([&] { return ::faccessat(folder, path.c_str(), mode, flags); }) == 0;
}

Ref<> read_link(Path path, Folder folder) {
    char target[PATH_MAX];
    const Maybe<std::int64_t> size =
        system_call([&] { return ::readlinkat(folder, path.c_str(), target, PATH_MAX); }, path.given);
    return size.failed() ? nullptr : path.like(std::string_view(target, *size));
}

Ref<Str> current_folder() {
    const std::unique_ptr<char, void (*)(void*)> path(::getcwd(nullptr, 0), std::free);
    return path ? decode_name(path.get()) : raise_os_error(errno);
}

Ref<Bytes> random_bytes(std::int64_t count) {
    constexpr std::int64_t most_per_call = 256;
    if (count < 0) return raise(ValueError, "negative argument not allowed");
    Ref<Bytes> bytes = Bytes::allocate(count);
    for (std::int64_t done = 0; done < count; done += most_per_call) {
        context().tick();
        if (::getentropy(bytes->data() + done, std::min(count - done, most_per_call)) != 0)
            return raise_os_error(errno);
    }
    return bytes;
}

const char* error_text(Int number) { return platform::error_text(number); }
std::int64_t processor_count() { return ::sysconf(_SC_NPROCESSORS_ONLN); }

constexpr Power files = Power::files;
constexpr Native functions[] = {
    guarded<files, open_file>("open", "path flags mode * dir_fd"),
    guarded<files, close_file>("close", "fd"),
    guarded<files, read_file>("read"),
    guarded<files, write_file>("write"),
    guarded<files, returning<::lseek>>("lseek"),
    guarded<files, doing<::ftruncate>>("ftruncate"),
    guarded<files, synchronize>("fsync", "fd"),
    guarded<files, is_terminal>("isatty"),
    guarded<files, file_status>("stat", "path * dir_fd follow_symlinks"),
    guarded<files, link_status>("lstat", "path * dir_fd"),
    guarded<files, descriptor_status>("fstat", "fd"),
    guarded<files, list_folder>("listdir", "path"),
    guarded<files, change_folder>("chdir", "path"),
    guarded<files, remove_entry<AT_REMOVEDIR>>("rmdir", "path * dir_fd"),
    guarded<files, remove_entry<0>>("remove", "path * dir_fd"),
    guarded<files, remove_entry<0>>("unlink", "path * dir_fd"),
    guarded<files, move>("rename", "src dst * src_dir_fd dst_dir_fd"),
    guarded<files, move>("replace", "src dst * src_dir_fd dst_dir_fd"),
    guarded<files, make_link>("symlink", "src dst target_is_directory * dir_fd"),
    guarded<files, make_folder>("mkdir", "path mode * dir_fd"),
    guarded<files, change_mode>("chmod", "path mode * dir_fd follow_symlinks"),
    guarded<files, is_accessible>("access", "path mode * dir_fd effective_ids follow_symlinks"),
    guarded<files, read_link>("readlink", "path * dir_fd"),
    guarded<files, current_folder>("getcwd"),
    function<file_system_path>("fspath", "path"),
    function<random_bytes>("urandom"),
    function<error_text>("strerror"),
    function<processor_count>("cpu_count"),
};

constexpr Constant constants[] = {NAMED(O_RDONLY), NAMED(O_WRONLY), NAMED(O_RDWR),  NAMED(O_APPEND),
                                  NAMED(O_CREAT),  NAMED(O_EXCL),   NAMED(O_TRUNC), NAMED(F_OK),
                                  NAMED(R_OK),     NAMED(W_OK),     NAMED(X_OK)};

}  // namespace

void add_file_functions(Module* module) {
    module->add_functions(functions);
    module->add_type(stat_result);
    add_constants(module, constants);
}

}  // namespace longhand::modules::os
