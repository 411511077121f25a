#include "runtime/modules/system/files.hpp"

#include "objects/list/list.hpp"
#include "objects/platform/process.hpp"
#include "objects/platform/threads.hpp"
#include "objects/tuple/record.hpp"

namespace longhand::modules::os {

namespace {

constexpr const TypeSpec& stat_result =
    record_spec<"os.stat_result",
                "st_mode st_ino st_dev st_nlink st_uid st_gid st_size _ _ _ | st_atime st_mtime st_ctime st_atime_ns "
                "st_mtime_ns st_ctime_ns st_blksize st_blocks st_rdev">;

double in_seconds(files::Moment time) {
    return static_cast<double>(time.seconds) + static_cast<double>(time.nanoseconds) * 1e-9;
}

Ref<> in_nanoseconds(files::Moment time) {
    if (std::abs(time.seconds) < INT64_MAX / platform::nanoseconds_per_second)
        return to_object(time.seconds * platform::nanoseconds_per_second + time.nanoseconds);
    const Ref<> whole = binary_operation(Operator::Multiply, to_object(time.seconds).get(),
                                         to_object(platform::nanoseconds_per_second).get());
    return binary_operation(Operator::Add, whole, to_object(time.nanoseconds).get());
}

Ref<Tuple> make_stat_result(const files::Facts& facts) {
    return make_record(stat_result, facts.mode, LongObject::from_unsigned(facts.inode),
                       LongObject::from_unsigned(facts.device), facts.link_count, facts.user, facts.group, facts.size,
                       facts.accessed.seconds, facts.modified.seconds, facts.changed.seconds,
                       in_seconds(facts.accessed), in_seconds(facts.modified), in_seconds(facts.changed),
                       in_nanoseconds(facts.accessed), in_nanoseconds(facts.modified), in_nanoseconds(facts.changed),
                       facts.block_size, facts.block_count, LongObject::from_unsigned(facts.special_device));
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

Ref<Tuple> file_status(Place place, Folder folder, Optional<bool> follows) {
    files::Facts facts = {};
    const auto attempt = [&] {
        return place.is_descriptor() ? files::examine(place.descriptor, facts)
                                     : files::examine(place.c_str(), facts, folder, follows.value_or(true));
    };
    if (!check_place("stat", place, folder, follows) || system_call(attempt, place.given).failed()) return failure;
    return make_stat_result(facts);
}

Status Listing::open(const NoneOr<Place>& given) {
    if (given) {
        place = *given;
    } else if (!place.assign(Str::make(".").get())) {
        return failure;
    }
    const auto attempt = [&] {
        return place.is_descriptor() ? folder_.open(place.descriptor) : folder_.open(place.c_str());
    };
    return status_of(system_call(attempt, place.given));
}

// It keeps the interpreter's lock, so no other thread can close the folder meanwhile.
Maybe<Listing::Entry> Listing::next() {
    Entry entry = {};
    return folder_.next(entry) == 0 ? Maybe<Entry>(entry) : raise_os_error(errno, place.given);
}

namespace {

Maybe<std::int64_t> open_file(Path path, Int flags, Optional<Int> mode, Folder folder) {
    return system_call([&] { return files::open(path.c_str(), flags, mode.value_or(0777), folder); }, path.given);
}

// It is closed even if a signal comes, so it must not be closed again.
Status close_file(Int file) {
    const std::int64_t result = single_call([&] { return files::close(file); });
    return result >= 0 || result == -EINTR ? success : raise_os_error(-result);
}

Ref<Bytes> read_file(Int file, std::int64_t most) {
    if (most < 0) return raise_os_error(EINVAL);
    return filled_bytes(most, [&](std::span<char> target) { return or_raise(read_some(file, target)); });
}

Maybe<std::int64_t> write_file(Int file, Buffer data) {
    return after_writing(or_raise(write_some(file, data.view())), data.memory.size());
}
Status synchronize(Descriptor file) { return doing<files::synchronize>(file.value); }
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
        [&] {
            return place.is_descriptor() ? files::change_folder(place.descriptor) : files::change_folder(place.c_str());
        },
        place.given));
}

template <auto remove>
Status remove_entry(Path path, Folder folder) {
    return status_of(system_call([&] { return remove(path.c_str(), folder); }, path.given));
}

Status move(Path source, Path target, Folder from, Folder to) {
    return status_of(
        system_call([&] { return files::move(source.c_str(), from, target.c_str(), to); }, source.given, target.given));
}

Status make_link(Path source, Path target, Optional<bool> leads_to_folder, Folder folder) {
    return status_of(system_call(
        [&] { return files::make_link(source.c_str(), target.c_str(), folder, leads_to_folder.value_or(false)); },
        source.given, target.given));
}

Status make_folder(Path path, Optional<Int> mode, Folder folder) {
    return status_of(
        system_call([&] { return files::make_folder(path.c_str(), mode.value_or(0777), folder); }, path.given));
}

Status change_mode(Place place, Int mode, Folder folder, Optional<bool> follows) {
    const Maybe<std::int64_t> result = quiet_call([&] {
        return place.is_descriptor() ? files::change_mode(place.descriptor, mode)
                                     : files::change_mode(place.c_str(), mode, folder, follows.value_or(true));
    });
    if (*result == -ENOTSUP && !follows.value_or(true))
        return raise(NotImplementedError, "chmod: follow_symlinks unavailable on this platform");
    return status_of(or_raise(result, place.given));
}

bool is_accessible(Path path, Int mode, Folder folder, Optional<bool> effective, Optional<bool> follows) {
    const auto attempt = [&] {
        return files::check_access(path.c_str(), mode, folder, effective.value_or(false), follows.value_or(true));
    };
    return single_call(attempt) == 0;
}

Ref<> read_link(Path path, Folder folder) {
    std::optional<std::string> target;
    const auto attempt = [&] { return (target = files::read_link(path.c_str(), folder)) ? 0 : -1; };
    return system_call(attempt, path.given).failed() ? nullptr : path.like(*target);
}

Ref<Str> current_folder() {
    const std::optional<std::string> path = files::current_folder();
    return path ? decode_name(*path) : raise_os_error(errno);
}

Ref<Bytes> random_bytes(std::int64_t count) {
    constexpr std::int64_t most_per_call = 4096;
    if (count < 0) return raise(ValueError, "negative argument not allowed");
    Ref<Bytes> bytes = Bytes::allocate(count);
    for (std::int64_t done = 0; done < count; done += most_per_call) {
        context().tick();
        if (!platform::fill_with_random_bytes(std::span(bytes->data() + done, std::min(count - done, most_per_call)),
                                              true))
            return raise_os_error(errno);
    }
    return bytes;
}

const char* error_text(Int number) { return platform::error_text(number); }
std::int64_t processor_count() { return static_cast<std::int64_t>(platform::processor_count()); }

constexpr Native functions[] = {
    guarded<Power::files, open_file>("open", "path flags mode * dir_fd"),
    guarded<Power::files, close_file>("close", "fd"),
    guarded<Power::files, read_file>("read"),
    guarded<Power::files, write_file>("write"),
    guarded<Power::files, returning<files::seek>>("lseek"),
    guarded<Power::files, doing<files::truncate>>("ftruncate"),
    guarded<Power::files, synchronize>("fsync", "fd"),
    guarded<Power::files, is_terminal>("isatty"),
    guarded<Power::files, file_status>("stat", "path * dir_fd follow_symlinks"),
    guarded<Power::files, link_status>("lstat", "path * dir_fd"),
    guarded<Power::files, descriptor_status>("fstat", "fd"),
    guarded<Power::files, list_folder>("listdir", "path"),
    guarded<Power::files, change_folder>("chdir", "path"),
    guarded<Power::files, remove_entry<files::remove_folder>>("rmdir", "path * dir_fd"),
    guarded<Power::files, remove_entry<files::remove_file>>("remove", "path * dir_fd"),
    guarded<Power::files, remove_entry<files::remove_file>>("unlink", "path * dir_fd"),
    guarded<Power::files, move>("rename", "src dst * src_dir_fd dst_dir_fd"),
    guarded<Power::files, move>("replace", "src dst * src_dir_fd dst_dir_fd"),
    guarded<Power::files, make_link>("symlink", "src dst target_is_directory * dir_fd"),
    guarded<Power::files, make_folder>("mkdir", "path mode * dir_fd"),
    guarded<Power::files, change_mode>("chmod", "path mode * dir_fd follow_symlinks"),
    guarded<Power::files, is_accessible>("access", "path mode * dir_fd effective_ids follow_symlinks"),
    guarded<Power::files, read_link>("readlink", "path * dir_fd"),
    guarded<Power::files, current_folder>("getcwd"),
    function<file_system_path>("fspath", "path"),
    function<random_bytes>("urandom"),
    function<error_text>("strerror"),
    function<processor_count>("cpu_count"),
};

constexpr Constant constants[] = {
    NAMED(O_RDONLY),         NAMED(O_WRONLY), NAMED(O_RDWR), NAMED(O_APPEND),           NAMED(O_CREAT),
    NAMED(O_EXCL),           NAMED(O_TRUNC),  {"F_OK", 0},   {"R_OK", files::may_read}, {"W_OK", files::may_write},
    {"X_OK", files::may_run}};

}  // namespace

void add_file_functions(Module* module) {
    module->add_functions(functions);
    module->add_type(stat_result);
    add_constants(module, constants);
}

}  // namespace longhand::modules::os
