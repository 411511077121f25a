#include "objects/platform/files.hpp"

#include <cerrno>

#include "objects/platform/paths.hpp"

namespace longhand::platform::files {

namespace {

int open_with_folders(const std::string& path, int flags) {
    // If one of these fails for a reason that matters, so does open().
    for (std::size_t end = 0; (end = path.find_first_of(separators, end + 1)) != std::string::npos;)
        make_folder(path.substr(0, end).c_str());
    return open(path.c_str(), O_WRONLY | O_CREAT | flags);
}

}  // namespace

std::optional<std::string> read_whole(const char* path) {
    const int file = open(path, O_RDONLY);
    if (file < 0) return std::nullopt;
    const struct Closer {
        ~Closer() {
            const int error = errno;
            close(file);
            errno = error;
        }
        int file;
    } closer = {file};
    std::string bytes;
    char piece[8192];
    std::int64_t count = 0;
    while ((count = read(file, piece)) > 0) bytes.append(piece, count);
    return count == 0 ? std::optional(std::move(bytes)) : std::nullopt;
}

int check_writable(const std::string& path) {
    const int file = open_with_folders(path, 0);
    return file < 0 || close(file) != 0 ? errno : 0;
}

int write_whole(const std::string& path, std::string_view bytes) {
    const int file = open_with_folders(path, O_TRUNC);
    if (file < 0) return errno;
    int error = EINTR;
    for (std::size_t done = 0; error == EINTR;) error = write_all(file, bytes.substr(done), &done);
    return close(file) != 0 && error == 0 ? errno : error;
}

}  // namespace longhand::platform::files
