// `_os` and `errno`: the system calls under `os` and `io`.
#include <dirent.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <memory>

#include "objects/codecs/codecs.hpp"
#include "objects/core/native.hpp"
#include "objects/list/list.hpp"
#include "objects/module/module.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

Ref<Str> decode_name(std::string_view bytes) { return decode(bytes, Encoding::utf8, "surrogateescape"); }

// What os.fspath() gives.
Ref<> file_system_path(Object* path) {
    if (is<Str>(path) || is<Bytes>(path)) return path;
    Object* convert = path->type()->lookup(intern("__fspath__").get());
    if (convert == nullptr)
        return raise(TypeError, "expected str, bytes or os.PathLike object, not {}", type_name(path));
    Ref<> result = call_special(convert, path);
    if (!result || is<Str>(result) || is<Bytes>(result)) return result;
    return raise(TypeError, "expected {}.__fspath__() to return str or bytes, not {}", type_name(path),
                 type_name(result));
}

Maybe<Text> encode_path(Object* given) {
    const Ref<> path = file_system_path(given);
    if (!path) return failure;
    Text bytes(is<Bytes>(path) ? as<Bytes>(path)->view() : "");
    if (is<Str>(path) && !encode(bytes, as<Str>(path), Encoding::utf8, "surrogateescape")) return failure;
    if (bytes.find('\0') != Text::npos) return raise(ValueError, "embedded null byte");
    return bytes;
}

// Makes a call again after a signal, unless that was Ctrl-C.
template <class Call>
Maybe<std::int64_t> system_call(Call attempt, Object* path = nullptr) {
    for (;; context().poll()) {
        const std::int64_t result = attempt();
        if (result >= 0) return result;
        if (errno != EINTR) return raise_os_error(errno, path);
    }
}

template <class Call>
Maybe<std::int64_t> path_call(Object* path, Call attempt) {
    const Maybe<Text> bytes = encode_path(path);
    return bytes.failed() ? failure : system_call([&] { return attempt(bytes->c_str()); }, path);
}

Status status_of(Maybe<std::int64_t> result) { return Status(!result.failed()); }

// A number that is no descriptor stays none, in place of wrapping round to one.
int descriptor(std::int64_t number) { return number < 0 || number > INT32_MAX ? -1 : static_cast<int>(number); }

Maybe<std::int64_t> open_file(Object* path, std::int64_t flags, Optional<std::int64_t> mode) {
    return path_call(path, [&](const char* name) { return ::open(name, flags | O_CLOEXEC, mode.value_or(0777)); });
}

Status close_file(std::int64_t file) { return ::close(descriptor(file)) == 0 ? success : raise_os_error(errno); }

Ref<Bytes> read_file(std::int64_t file, std::int64_t most) {
    if (most < 0) return raise_os_error(EINVAL);
    Ref<Bytes> bytes = Bytes::allocate(most);
    const Maybe<std::int64_t> count = system_call([&] { return ::read(descriptor(file), bytes->data(), most); });
    if (count.failed()) return failure;
    return *count == most ? bytes : Bytes::make(bytes->view().substr(0, *count));
}

Maybe<std::int64_t> write_file(std::int64_t file, Object* data) {
    const Maybe<std::string_view> bytes = bytes_like(data);
    if (bytes.failed()) return failure;
    return system_call([&] { return ::write(descriptor(file), bytes->data(), bytes->size()); });
}

Maybe<std::int64_t> seek_file(std::int64_t file, std::int64_t offset, std::int64_t origin) {
    return system_call([&] { return ::lseek(descriptor(file), offset, origin); });
}

Status truncate_file(std::int64_t file, std::int64_t size) {
    return status_of(system_call([&] { return ::ftruncate(descriptor(file), size); }));
}

Status synchronize_file(std::int64_t file) {
    return status_of(system_call([&] { return ::fsync(descriptor(file)); }));
}

bool is_terminal(std::int64_t file) { return ::isatty(descriptor(file)) != 0; }

// The fields of os.stat_result, with each time as seconds and nanoseconds.
Ref<Tuple> file_status(Object* path, bool follow_links) {
    struct stat status {};
    const Maybe<std::int64_t> result =
        path->kind == Kind::Int
            ? system_call([&] { return ::fstat(descriptor(as<LongObject>(path)->word), &status); })
            : path_call(path, [&](const char* name) { return (follow_links ? ::stat : ::lstat)(name, &status); });
    if (result.failed()) return failure;
    const auto moment = [](timespec time) { return tuple_of(time.tv_sec, time.tv_nsec); };
    return tuple_of(status.st_mode, LongObject::from_unsigned(status.st_ino), status.st_dev, status.st_nlink,
                    status.st_uid, status.st_gid, status.st_size, moment(status.st_atim), moment(status.st_mtim),
                    moment(status.st_ctim));
}

Ref<List> list_folder(Object* path) {
    std::unique_ptr<DIR, int (*)(DIR*)> folder(nullptr, ::closedir);
    if (path_call(path, [&](const char* name) { return folder.reset(::opendir(name)), folder ? 0 : -1; }).failed()) {
        return failure;
    }
    Ref<List> names = List::make();
    while (const dirent* entry = (errno = 0, ::readdir(folder.get()))) {
        const std::string_view name = entry->d_name;
        if (name != "." && name != "..") names->append(decode_name(name));
    }
    return errno == 0 ? names : raise_os_error(errno, path);
}

template <int (*action)(const char*)>
Status on_path(Object* path) {
    return status_of(path_call(path, action));
}

template <int (*action)(const char*, const char*)>
Status on_two_paths(Object* source, Object* target) {
    const Maybe<Text> second = encode_path(target);
    if (second.failed()) return failure;
    return status_of(path_call(source, [&](const char* first) { return action(first, second->c_str()); }));
}

template <int (*action)(const char*, mode_t)>
Status with_mode(Object* path, Optional<std::int64_t> mode) {
    return status_of(path_call(path, [&](const char* name) { return action(name, mode.value_or(0777)); }));
}

Maybe<bool> is_accessible(Object* path, std::int64_t mode) {
    const Maybe<Text> bytes = encode_path(path);
    return bytes.failed() ? Maybe<bool>(failure) : ::access(bytes->c_str(), mode) == 0;
}

Ref<Str> read_link(Object* path) {
    char target[PATH_MAX];
    const Maybe<std::int64_t> size =
        path_call(path, [&](const char* name) { return ::readlink(name, target, PATH_MAX); });
    return size.failed() ? nullptr : decode_name(std::string_view(target, *size));
}

Ref<Str> current_folder() {
    char path[PATH_MAX];
    return ::getcwd(path, sizeof path) != nullptr ? decode_name(path) : raise_os_error(errno);
}

Ref<List> environment() {
    if (!vm::machine().may_read_environment) return List::make();
    Ref<List> settings = List::make();
    for (char** setting = environ; *setting != nullptr; ++setting) settings->append(decode_name(*setting));
    return settings;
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

Ref<Str> error_text(std::int64_t number) { return decode_name(std::strerror(number)); }
std::int64_t process_id() { return ::getpid(); }
std::int64_t processor_count() { return ::sysconf(_SC_NPROCESSORS_ONLN); }

// A function that reaches outside the interpreter, which a host must have allowed.
template <auto target>
constexpr Native with_grant(const char* name, const char* parameters = nullptr) {
    Native row = function<target>(name, parameters);
    row.function = [](const Native& native, Object* self, const Arguments& arguments) -> Ref<> {
        if (vm::machine().may_use_files) return binding::FunctionAdapter<target>::call(native, self, arguments);
        return raise_with(PermissionError,
                          {to_object(EPERM).get(), to_object("the host has not allowed the use of files").get()});
    };
    return row;
}

constexpr Native functions[] = {
    function<file_system_path>("fspath", "path"),
    with_grant<open_file>("open", "path flags mode"),
    with_grant<close_file>("close"),
    with_grant<read_file>("read"),
    with_grant<write_file>("write"),
    with_grant<seek_file>("lseek"),
    with_grant<truncate_file>("ftruncate"),
    with_grant<synchronize_file>("fsync"),
    with_grant<is_terminal>("isatty"),
    with_grant<file_status>("stat"),
    with_grant<list_folder>("listdir"),
    with_grant<on_path<::chdir>>("chdir", "path"),
    with_grant<on_path<::rmdir>>("rmdir", "path"),
    with_grant<on_path<::unlink>>("remove", "path"),
    with_grant<on_two_paths<::rename>>("rename", "src dst"),
    with_grant<on_two_paths<::symlink>>("symlink", "src dst"),
    with_grant<with_mode<::mkdir>>("mkdir", "path mode"),
    with_grant<with_mode<::chmod>>("chmod", "path mode"),
    with_grant<is_accessible>("access", "path mode"),
    with_grant<read_link>("readlink", "path"),
    with_grant<current_folder>("getcwd"),
    function<environment>("environment"),
    function<random_bytes>("urandom"),
    function<error_text>("strerror"),
    with_grant<process_id>("getpid"),
    function<processor_count>("cpu_count"),
};

struct Constant {
    const char* name;
    int value;
};

// clang-format off
#define NAMED(constant) Constant{#constant, constant}
constexpr Constant file_constants[] = {
    NAMED(O_RDONLY), NAMED(O_WRONLY), NAMED(O_RDWR), NAMED(O_APPEND), NAMED(O_CREAT), NAMED(O_EXCL), NAMED(O_TRUNC),
    NAMED(F_OK), NAMED(R_OK), NAMED(W_OK), NAMED(X_OK), NAMED(SEEK_SET), NAMED(SEEK_CUR), NAMED(SEEK_END)};

// Those of POSIX. Where two share a number, the later one names it.
constexpr Constant error_numbers[] = {
    NAMED(EWOULDBLOCK), NAMED(EOPNOTSUPP), NAMED(E2BIG), NAMED(EACCES), NAMED(EADDRINUSE), NAMED(EADDRNOTAVAIL),
    NAMED(EAFNOSUPPORT), NAMED(EAGAIN), NAMED(EALREADY), NAMED(EBADF), NAMED(EBADMSG), NAMED(EBUSY), NAMED(ECANCELED),
    NAMED(ECHILD), NAMED(ECONNABORTED), NAMED(ECONNREFUSED), NAMED(ECONNRESET), NAMED(EDEADLK), NAMED(EDESTADDRREQ),
    NAMED(EDOM), NAMED(EDQUOT), NAMED(EEXIST), NAMED(EFAULT), NAMED(EFBIG), NAMED(EHOSTUNREACH), NAMED(EIDRM),
    NAMED(EILSEQ), NAMED(EINPROGRESS), NAMED(EINTR), NAMED(EINVAL), NAMED(EIO), NAMED(EISCONN), NAMED(EISDIR),
    NAMED(ELOOP), NAMED(EMFILE), NAMED(EMLINK), NAMED(EMSGSIZE), NAMED(ENAMETOOLONG), NAMED(ENETDOWN),
    NAMED(ENETRESET), NAMED(ENETUNREACH), NAMED(ENFILE), NAMED(ENOBUFS), NAMED(ENODEV), NAMED(ENOENT), NAMED(ENOEXEC),
    NAMED(ENOLCK), NAMED(ENOMEM), NAMED(ENOMSG), NAMED(ENOPROTOOPT), NAMED(ENOSPC), NAMED(ENOSYS), NAMED(ENOTCONN),
    NAMED(ENOTDIR), NAMED(ENOTEMPTY), NAMED(ENOTSOCK), NAMED(ENOTSUP), NAMED(ENOTTY), NAMED(ENXIO), NAMED(EOVERFLOW),
    NAMED(EPERM), NAMED(EPIPE), NAMED(EPROTO), NAMED(EPROTONOSUPPORT), NAMED(EPROTOTYPE), NAMED(ERANGE), NAMED(EROFS),
    NAMED(ESHUTDOWN), NAMED(ESPIPE), NAMED(ESRCH), NAMED(ESTALE), NAMED(ETIMEDOUT), NAMED(ETXTBSY), NAMED(EXDEV)};
#undef NAMED
// clang-format on

Status populate_os(Module* module) {
    for (const Constant& constant : file_constants) module->add(constant.name, to_object(constant.value));
    return success;
}

Status populate_errno(Module* module) {
    const Ref<Dict> names = Dict::make();
    module->add("errorcode", names);
    for (const Constant& constant : error_numbers) {
        const Ref<> number = to_object(constant.value);
        module->add(constant.name, number);
        if (!names->set(number, to_object(constant.name))) return failure;
    }
    return success;
}

}  // namespace

extern constinit const ModuleSpec os_module = {"_os", functions, populate_os};
extern constinit const ModuleSpec errno_module = {"errno", {}, populate_errno};

}  // namespace longhand::modules
