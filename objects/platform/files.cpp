#include "objects/platform/files.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>

#include "objects/platform/platform.hpp"

namespace longhand::platform {

namespace {

int open_with_folders(const std::string& path, int flags) {
    // If one of these fails for a reason that matters, so does open().
    for (std::size_t slash = path.find('/', 1); slash != std::string::npos; slash = path.find('/', slash + 1))
        mkdir(path.substr(0, slash).c_str(), 0777);
    return open(path.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC | flags, 0666);
}

}  // namespace

int check_writable(const std::string& path) {
    const int file = open_with_folders(path, 0);
    return file < 0 || close(file) != 0 ? errno : 0;
}

int write_file(const std::string& path, std::string_view bytes) {
    const int file = open_with_folders(path, O_TRUNC);
    if (file < 0) return errno;
    int error = EINTR;
    for (std::size_t done = 0; error == EINTR;) error = write_all(file, bytes.substr(done), &done);
    return close(file) != 0 && error == 0 ? errno : error;
}

}  // namespace longhand::platform
