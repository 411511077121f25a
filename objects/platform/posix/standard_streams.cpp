#include "objects/platform/standard_streams.hpp"

#include <fcntl.h>
#include <unistd.h>

#include "objects/platform/platform.hpp"

namespace longhand::platform {

std::optional<PrivateStreams> take_standard_streams() {
    const PrivateStreams taken = {fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3), fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 3)};
    const int nothing = open("/dev/null", O_RDWR | O_CLOEXEC);
    const bool worked = taken.input >= 0 && taken.output >= 0 && nothing >= 0 && dup2(nothing, STDIN_FILENO) >= 0 &&
                        dup2(is_open(STDERR_FILENO) ? STDERR_FILENO : nothing, STDOUT_FILENO) >= 0;
    if (nothing > STDERR_FILENO) close(nothing);
    return worked ? std::optional(taken) : std::nullopt;
}

}  // namespace longhand::platform
