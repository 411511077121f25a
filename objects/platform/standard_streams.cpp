#include "objects/platform/standard_streams.hpp"

#include <cerrno>

#include "objects/platform/files.hpp"
#include "objects/platform/platform.hpp"

namespace longhand::platform {

std::size_t read_some(int descriptor, std::span<char> target) {
    for (;;) {
        const std::int64_t count = files::read(descriptor, target);
        if (count >= 0) return static_cast<std::size_t>(count);
        if (errno == EAGAIN) {
            wait_until_ready(descriptor, Direction::read, -1);
        } else if (errno != EINTR) {
            return 0;
        }
    }
}

}  // namespace longhand::platform
