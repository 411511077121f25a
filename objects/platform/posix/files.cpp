#include "objects/platform/files.hpp"

#include <dirent.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <utility>

namespace longhand::platform::files {

static_assert(may_read == R_OK && may_write == W_OK && may_run == X_OK && F_OK == 0);

namespace {

int link_flag(bool follows_links) { return follows_links ? 0 : AT_SYMLINK_NOFOLLOW; }

int translate(int result, const struct stat& status, Facts& facts) {
    const auto moment = [](timespec time) { return Moment{time.tv_sec, time.tv_nsec}; };
    facts = {.mode = status.st_mode,
             .user = status.st_uid,
             .group = status.st_gid,
             .inode = status.st_ino,
             .device = static_cast<std::uint64_t>(status.st_dev),
             .special_device = static_cast<std::uint64_t>(status.st_rdev),
             .link_count = static_cast<std::int64_t>(status.st_nlink),
             .size = status.st_size,
             .block_size = status.st_blksize,
             .block_count = status.st_blocks,
#ifdef __APPLE__
             .accessed = moment(status.st_atimespec),
             .modified = moment(status.st_mtimespec),
             .changed = moment(status.st_ctimespec)};
#else
             .accessed = moment(status.st_atim),
             .modified = moment(status.st_mtim),
             .changed = moment(status.st_ctim)};
#endif
    return result;
}

std::optional<std::string> take_text(char* allocated) {
    const std::unique_ptr<char, void (*)(void*)> owner(allocated, std::free);
    return owner ? std::optional<std::string>(allocated) : std::nullopt;
}

}  // namespace

int open(const char* path, int flags, int mode, int folder) { return ::openat(folder, path, flags | O_CLOEXEC, mode); }
int private_open_flags() { return O_CLOEXEC; }
int keep_from_children(int descriptor) { return ::fcntl(descriptor, F_SETFD, FD_CLOEXEC); }
int close(int descriptor) { return ::close(descriptor); }

// macOS refuses a larger transfer, where Linux makes a short one.
constexpr std::size_t largest_transfer = INT_MAX;

std::int64_t read(int descriptor, std::span<char> target) {
    return ::read(descriptor, target.data(), std::min(target.size(), largest_transfer));
}

std::int64_t write(int descriptor, std::string_view bytes) {
    return ::write(descriptor, bytes.data(), std::min(bytes.size(), largest_transfer));
}

std::int64_t seek(int descriptor, std::int64_t offset, int origin) { return ::lseek(descriptor, offset, origin); }

int last_seek_origin() {
#ifdef SEEK_HOLE
    return std::max(SEEK_HOLE, SEEK_DATA);
#else
    return SEEK_END;
#endif
}

int truncate(int descriptor, std::int64_t size) { return ::ftruncate(descriptor, size); }
int synchronize(int descriptor) { return ::fsync(descriptor); }

int examine(const char* path, Facts& facts, int folder, bool follows_links) {
    struct stat status = {};
    return translate(::fstatat(folder, path, &status, link_flag(follows_links)), status, facts);
}

int examine(int descriptor, Facts& facts) {
    struct stat status = {};
    return translate(::fstat(descriptor, &status), status, facts);
}

int check_access(const char* path, int wanted, int folder, bool uses_effective_user, bool follows_links) {
    return ::faccessat(folder, path, wanted, link_flag(follows_links) | (uses_effective_user ? AT_EACCESS : 0));
}

int change_mode(const char* path, int mode, int folder, bool follows_links) {
    return ::fchmodat(folder, path, mode, link_flag(follows_links));
}
int change_mode(int descriptor, int mode) { return ::fchmod(descriptor, mode); }

int make_folder(const char* path, int mode, int folder) { return ::mkdirat(folder, path, mode); }
int remove_folder(const char* path, int folder) { return ::unlinkat(folder, path, AT_REMOVEDIR); }
int remove_file(const char* path, int folder) { return ::unlinkat(folder, path, 0); }

int move(const char* source, int source_folder, const char* target, int target_folder) {
    return ::renameat(source_folder, source, target_folder, target);
}

int make_link(const char* target, const char* path, int folder, bool) { return ::symlinkat(target, folder, path); }
int change_folder(const char* path) { return ::chdir(path); }
int change_folder(int descriptor) { return ::fchdir(descriptor); }

std::optional<std::string> read_link(const char* path, int folder) {
    char target[PATH_MAX];
    const ssize_t size = ::readlinkat(folder, path, target, sizeof target);
    return size >= 0 ? std::optional(std::string(target, size)) : std::nullopt;
}

std::optional<std::string> current_folder() { return take_text(::getcwd(nullptr, 0)); }
std::optional<std::string> resolve_links(const char* path) { return take_text(::realpath(path, nullptr)); }

int Listing::open(const char* path) { return (folder_ = ::opendir(path)) != nullptr ? 0 : -1; }

int Listing::open(int descriptor) {
    shares_position_ = true;
    const int copy = ::fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
    if (copy < 0 || (folder_ = ::fdopendir(copy)) != nullptr) return std::min(copy, 0);
    const int error = errno;
    ::close(copy);
    errno = error;
    return -1;
}

int Listing::next(Entry& entry) {
    entry = {};
    while (const dirent* found = (errno = 0, folder_ != nullptr ? ::readdir(static_cast<DIR*>(folder_)) : nullptr)) {
        if (const std::string_view name = found->d_name; name != "." && name != "..") {
            entry = {name, found->d_type, found->d_ino};
            break;
        }
    }
    return errno == 0 ? 0 : -1;
}

void Listing::close() {
    DIR* folder = static_cast<DIR*>(std::exchange(folder_, nullptr));
    if (folder == nullptr) return;
    if (shares_position_) ::rewinddir(folder);
    ::closedir(folder);
}

}  // namespace longhand::platform::files
