// The C library only keeps the table of descriptors. Its own calls know no long paths, and lose the reason for a
// failure.
#include "objects/platform/files.hpp"

#include <io.h>

#include <algorithm>
#include <bit>
#include <cerrno>
#include <climits>
#include <cstdio>
#include <memory>
#include <utility>

#include "objects/platform/windows/system.hpp"

namespace longhand::platform::files {

using namespace windows;

namespace {

constexpr std::uint32_t link_mode = 0120000;
constexpr DWORD share_all = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
constexpr std::wstring_view literal_prefix = LR"(\\?\)", literal_share_prefix = LR"(\\?\UNC\)";

struct HandleCloser {
    void operator()(HANDLE handle) const { CloseHandle(handle); }
};
using Handle = std::unique_ptr<void, HandleCloser>;

// A long path must be absolute and have a prefix. A folder's limit is the lower, since it leaves room for a short name.
std::optional<std::wstring> system_path(const char* path, int folder = working_folder) {
    constexpr std::size_t longest_plain_path = MAX_PATH - 13;
    if (folder != working_folder) return fail_with(ENOTSUP), std::nullopt;
    if (*path == '\0') return fail_with(ENOENT), std::nullopt;
    const std::optional<std::wstring> given = widen(path);
    if (!given || given->starts_with(literal_prefix)) return given;
    const std::optional<std::wstring> full = filled_text(
        [&](wchar_t* target, DWORD room) { return GetFullPathNameW(given->c_str(), room, target, nullptr); });
    if (!full || full->size() <= longest_plain_path || full->starts_with(LR"(\\.\)")) return given;
    return full->starts_with(LR"(\\)") ? std::wstring(literal_share_prefix) + full->substr(2)
                                       : std::wstring(literal_prefix) + *full;
}

std::optional<std::string> plain_path(const std::optional<std::wstring>& path) {
    if (!path) return std::nullopt;
    if (path->starts_with(literal_share_prefix)) return R"(\\)" + narrow(path->substr(literal_share_prefix.size()));
    return narrow(path->substr(path->starts_with(literal_prefix) ? literal_prefix.size() : 0));
}

template <class Call>
int with_path(const char* path, int folder, Call call) {
    const std::optional<std::wstring> name = system_path(path, folder);
    return name ? outcome(call(name->c_str())) : -1;
}

template <class Call>
int with_handle(int descriptor, Call call) {
    HANDLE handle = handle_of(descriptor);
    return handle != INVALID_HANDLE_VALUE ? call(handle) : -1;
}

// Opens a file or a folder only to ask about it.
Handle peek(const char* path, int folder, bool follows_links) {
    HANDLE handle = INVALID_HANDLE_VALUE;
    const DWORD flags = FILE_FLAG_BACKUP_SEMANTICS | (follows_links ? 0 : FILE_FLAG_OPEN_REPARSE_POINT);
    const auto call = [&](const wchar_t* name) {
        handle = CreateFileW(name, FILE_READ_ATTRIBUTES, share_all, nullptr, OPEN_EXISTING, flags, nullptr);
        return handle != INVALID_HANDLE_VALUE;
    };
    return Handle(with_path(path, folder, call) == 0 ? handle : nullptr);
}

Moment moment_of(FILETIME time) {
    const std::int64_t ticks = ticks_of(time);
    return {ticks / ticks_per_second - ticks_before_1970 / ticks_per_second,
            ticks % ticks_per_second * nanoseconds_per_tick};
}

int examine_handle(HANDLE handle, Facts& facts) {
    facts = {};
    if (const DWORD type = GetFileType(handle); type != FILE_TYPE_DISK) {
        facts.mode = type == FILE_TYPE_PIPE ? S_IFIFO : S_IFCHR;
        return 0;
    }
    BY_HANDLE_FILE_INFORMATION found;
    if (GetFileInformationByHandle(handle, &found) == 0) return fail();
    FILE_ATTRIBUTE_TAG_INFO tag = {};
    if ((found.dwFileAttributes & FILE_ATTRIBUTE_REPARSE_POINT) != 0)
        GetFileInformationByHandleEx(handle, FileAttributeTagInfo, &tag, sizeof tag);
    facts.mode = tag.ReparseTag == IO_REPARSE_TAG_SYMLINK                   ? link_mode
                 : (found.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0 ? S_IFDIR | 0111
                                                                            : S_IFREG;
    facts.mode |= (found.dwFileAttributes & FILE_ATTRIBUTE_READONLY) != 0 ? 0444 : 0666;
    facts.inode = std::uint64_t{found.nFileIndexHigh} << 32 | found.nFileIndexLow;
    facts.device = found.dwVolumeSerialNumber;
    facts.link_count = found.nNumberOfLinks;
    facts.size = std::int64_t{found.nFileSizeHigh} << 32 | found.nFileSizeLow;
    facts.accessed = moment_of(found.ftLastAccessTime);
    facts.modified = moment_of(found.ftLastWriteTime);
    facts.changed = moment_of(found.ftCreationTime);
    return 0;
}

// A descriptor that is not open in that direction is refused access.
int fail_transfer() { return GetLastError() == ERROR_ACCESS_DENIED ? fail_with(EBADF) : fail(); }
DWORD transfer_size(std::size_t size) { return std::min<std::size_t>(size, INT_MAX); }

}  // namespace

int open(const char* path, int flags, int mode, int folder) {
    const int direction = flags & O_ACCMODE;
    const bool creates = (flags & O_CREAT) != 0, empties = (flags & O_TRUNC) != 0;
    // Without the right to write anywhere, each write goes to the end in one step.
    const DWORD writing = (flags & O_APPEND) != 0 && !empties ? FILE_GENERIC_WRITE & ~FILE_WRITE_DATA : GENERIC_WRITE;
    const DWORD access =
        (direction != O_WRONLY ? GENERIC_READ : FILE_READ_ATTRIBUTES) | (direction != O_RDONLY ? writing : 0);
    const DWORD manner = !creates                ? (empties ? TRUNCATE_EXISTING : OPEN_EXISTING)
                         : (flags & O_EXCL) != 0 ? CREATE_NEW
                                                 : (empties ? CREATE_ALWAYS : OPEN_ALWAYS);
    const DWORD attributes = creates && (mode & S_IWRITE) == 0 ? FILE_ATTRIBUTE_READONLY : FILE_ATTRIBUTE_NORMAL;
    HANDLE handle = INVALID_HANDLE_VALUE;
    const auto call = [&](const wchar_t* name) {
        handle = CreateFileW(name, access, share_all, nullptr, manner, attributes, nullptr);
        return handle != INVALID_HANDLE_VALUE;
    };
    if (with_path(path, folder, call) != 0) {
        const int error = errno;
        Facts facts = {};
        return fail_with(error == EACCES && examine(path, facts) == 0 && facts.is_folder() ? EISDIR : error);
    }
    const int descriptor = _open_osfhandle(std::bit_cast<std::intptr_t>(handle), private_open_flags());
    if (descriptor < 0) CloseHandle(handle);
    return descriptor >= 0 ? descriptor : fail_with(EMFILE);
}

int private_open_flags() { return O_BINARY | O_NOINHERIT; }

int keep_from_children(int descriptor) {
    return with_handle(descriptor,
                       [](HANDLE handle) { return outcome(SetHandleInformation(handle, HANDLE_FLAG_INHERIT, 0)); });
}

int close(int descriptor) {
    return with_handle(descriptor, [&](HANDLE) { return _close(descriptor); });
}

std::int64_t read(int descriptor, std::span<char> target) {
    return with_handle(descriptor, [&](HANDLE handle) -> int {
        if (target.empty()) return 0;
        if (is_console(handle)) return read_console(handle, target.data(), target.size());
        DWORD count = 0;
        if (ReadFile(handle, target.data(), transfer_size(target.size()), &count, nullptr) != 0) return count;
        return GetLastError() == ERROR_BROKEN_PIPE || GetLastError() == ERROR_HANDLE_EOF ? 0 : fail_transfer();
    });
}

std::int64_t write(int descriptor, std::string_view bytes) {
    return with_handle(descriptor, [&](HANDLE handle) -> int {
        if (bytes.empty()) return 0;  // The reader of a pipe would take that for the end.
        if (is_console(handle)) return write_console(handle, bytes);
        DWORD count = 0;
        return WriteFile(handle, bytes.data(), transfer_size(bytes.size()), &count, nullptr) != 0 || count != 0
                   ? static_cast<int>(count)
                   : fail_transfer();
    });
}

std::int64_t seek(int descriptor, std::int64_t offset, int origin) {
    static_assert(SEEK_SET == FILE_BEGIN && SEEK_CUR == FILE_CURRENT && SEEK_END == FILE_END);
    LARGE_INTEGER position = {};
    const auto call = [&](HANDLE handle) {
        // Seeking in a pipe would seem to work.
        if (GetFileType(handle) != FILE_TYPE_DISK) return fail_with(ESPIPE);
        return outcome(SetFilePointerEx(handle, {.QuadPart = offset}, &position, origin));
    };
    return with_handle(descriptor, call) == 0 ? position.QuadPart : -1;
}

int last_seek_origin() { return SEEK_END; }

int truncate(int descriptor, std::int64_t size) {
    return with_handle(descriptor, [&](HANDLE handle) {
        FILE_END_OF_FILE_INFO end = {{.QuadPart = size}};
        if (size < 0) return fail_with(EINVAL);
        if (SetFileInformationByHandle(handle, FileEndOfFileInfo, &end, sizeof end) != 0) return 0;
        // A file that is open for appending lacks the right, and one that is open for reading cannot be flushed.
        if (GetLastError() != ERROR_ACCESS_DENIED || FlushFileBuffers(handle) == 0) return fail();
        const std::optional<std::wstring> path = filled_text(
            [&](wchar_t* target, DWORD room) { return GetFinalPathNameByHandleW(handle, target, room, 0); });
        HANDLE second = path ? CreateFileW(path->c_str(), GENERIC_WRITE, share_all, nullptr, OPEN_EXISTING, 0, nullptr)
                             : INVALID_HANDLE_VALUE;
        if (second == INVALID_HANDLE_VALUE) return fail();
        return outcome(SetFileInformationByHandle(Handle(second).get(), FileEndOfFileInfo, &end, sizeof end));
    });
}

int synchronize(int descriptor) {
    return with_handle(descriptor, [](HANDLE handle) { return outcome(FlushFileBuffers(handle)); });
}

int examine(const char* path, Facts& facts, int folder, bool follows_links) {
    const Handle handle = peek(path, folder, follows_links);
    return handle ? examine_handle(handle.get(), facts) : -1;
}

int examine(int descriptor, Facts& facts) {
    return with_handle(descriptor, [&](HANDLE handle) { return examine_handle(handle, facts); });
}

int check_access(const char* path, int wanted, int folder, bool, bool follows_links) {
    Facts facts = {};
    if (examine(path, facts, folder, follows_links) != 0) return -1;
    return (wanted & may_write) == 0 || (facts.mode & S_IWRITE) != 0 || facts.is_folder() ? 0 : fail_with(EACCES);
}

// Only the owner's right to write has a meaning.
int change_mode(const char* path, int mode, int folder, bool follows_links) {
    const std::optional<std::string> target = follows_links ? resolve_links(path) : path;
    if (!target) return -1;
    return with_path(target->c_str(), folder, [&](const wchar_t* name) {
        const DWORD old = GetFileAttributesW(name);
        const DWORD wanted = (mode & S_IWRITE) != 0 ? old & ~FILE_ATTRIBUTE_READONLY : old | FILE_ATTRIBUTE_READONLY;
        return old != INVALID_FILE_ATTRIBUTES && SetFileAttributesW(name, wanted != 0 ? wanted : FILE_ATTRIBUTE_NORMAL);
    });
}
int change_mode(int, int) { return fail_with(ENOTSUP); }

int make_folder(const char* path, int, int folder) {
    return with_path(path, folder, [](const wchar_t* name) { return CreateDirectoryW(name, nullptr); });
}

int remove_folder(const char* path, int folder) { return with_path(path, folder, RemoveDirectoryW); }

int remove_file(const char* path, int folder) {
    constexpr DWORD link_to_folder = FILE_ATTRIBUTE_DIRECTORY | FILE_ATTRIBUTE_REPARSE_POINT;
    return with_path(path, folder, [](const wchar_t* name) {
        const DWORD attributes = GetFileAttributesW(name);
        const bool is_link = attributes != INVALID_FILE_ATTRIBUTES && (attributes & link_to_folder) == link_to_folder;
        return is_link ? RemoveDirectoryW(name) : DeleteFileW(name);
    });
}

int move(const char* source, int source_folder, const char* target, int target_folder) {
    const std::optional<std::wstring> from = system_path(source, source_folder);
    const auto call = [&](const wchar_t* to) { return MoveFileExW(from->c_str(), to, MOVEFILE_REPLACE_EXISTING); };
    return from ? with_path(target, target_folder, call) : -1;
}

int make_link(const char* target, const char* path, int folder, bool leads_to_folder) {
    constexpr DWORD without_privilege = 2;
    std::optional<std::wstring> text = widen(target);
    if (!text) return -1;
    std::ranges::replace(*text, L'/', L'\\');
    const DWORD flags = without_privilege | (leads_to_folder ? SYMBOLIC_LINK_FLAG_DIRECTORY : 0);
    return with_path(path, folder, [&](const wchar_t* name) {
        // Some systems say that they have made it when they have not.
        return CreateSymbolicLinkW(name, text->c_str(), flags) != 0 &&
               (GetFileAttributesW(name) != INVALID_FILE_ATTRIBUTES || (SetLastError(ERROR_NOT_SUPPORTED), false));
    });
}

int change_folder(const char* path) { return with_path(path, working_folder, SetCurrentDirectoryW); }
int change_folder(int) { return fail_with(ENOTSUP); }

std::optional<std::string> read_link(const char* path, int folder) {
    constexpr DWORD get_reparse_point = 0x900a8;
    // As the driver kit lays it out. The offsets and sizes count bytes of `names`.
    struct {
        DWORD tag;
        WORD size, reserved, target_offset, target_size, shown_offset, shown_size;
        DWORD flags;
        wchar_t names[MAXIMUM_REPARSE_DATA_BUFFER_SIZE / sizeof(wchar_t)];
    } link;
    const Handle handle = peek(path, folder, false);
    DWORD size = 0;
    if (!handle) return std::nullopt;
    if (DeviceIoControl(handle.get(), get_reparse_point, nullptr, 0, &link, sizeof link, &size, nullptr) == 0 ||
        link.tag != IO_REPARSE_TAG_SYMLINK)
        return fail_with(EINVAL), std::nullopt;
    std::wstring target(link.names + link.target_offset / sizeof(wchar_t), link.target_size / sizeof(wchar_t));
    if (target.starts_with(LR"(\??\)")) target[1] = L'\\';
    return plain_path(target);
}

std::optional<std::string> current_folder() {
    return plain_path(filled_text([](wchar_t* target, DWORD room) { return GetCurrentDirectoryW(room, target); }));
}

std::optional<std::string> resolve_links(const char* path) {
    const Handle handle = peek(path, working_folder, true);
    if (!handle) return std::nullopt;
    return plain_path(filled_text(
        [&](wchar_t* target, DWORD room) { return GetFinalPathNameByHandleW(handle.get(), target, room, 0); }));
}

namespace {

struct Search {
    HANDLE handle = INVALID_HANDLE_VALUE;
    WIN32_FIND_DATAW found = {};
    bool has_entry = false;
    std::string name;
};

}  // namespace

int Listing::open(const char* path) {
    Facts facts = {};
    if (examine(path, facts) != 0) return -1;
    if (!facts.is_folder()) return fail_with(ENOTDIR);
    auto search = std::make_unique<Search>();
    const std::string pattern = std::string(path) + (std::string_view(path).ends_with(':') ? "*" : "\\*");
    const auto call = [&](const wchar_t* name) {
        search->handle = FindFirstFileW(name, &search->found);
        search->has_entry = search->handle != INVALID_HANDLE_VALUE;
        return search->has_entry || GetLastError() == ERROR_FILE_NOT_FOUND;  // A drive's root may be empty.
    };
    if (with_path(pattern.c_str(), working_folder, call) != 0) return -1;
    folder_ = search.release();
    return 0;
}

int Listing::open(int) { return fail_with(ENOTSUP); }

int Listing::next(Entry& entry) {
    entry = {};
    for (auto* search = static_cast<Search*>(folder_); search != nullptr && search->has_entry && entry.name.empty();) {
        search->name = narrow(search->found.cFileName);
        if (search->name != "." && search->name != "..") entry.name = search->name;
        search->has_entry = FindNextFileW(search->handle, &search->found) != 0;
        if (!search->has_entry && GetLastError() != ERROR_NO_MORE_FILES) return fail();
    }
    return 0;
}

void Listing::close() {
    const std::unique_ptr<Search> search(static_cast<Search*>(std::exchange(folder_, nullptr)));
    if (search && search->handle != INVALID_HANDLE_VALUE) FindClose(search->handle);
}

}  // namespace longhand::platform::files
