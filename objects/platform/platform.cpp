#include "objects/platform/platform.hpp"

#include <cerrno>

#include "objects/platform/files.hpp"

namespace longhand::platform {

constinit std::atomic<std::uint32_t> fork_generation = 0;

int write_all(int descriptor, std::span<const char> bytes, std::size_t* done) {
    while (!bytes.empty()) {
        const std::int64_t count = files::write(descriptor, {bytes.data(), bytes.size()});
        if (count >= 0) {
            bytes = bytes.subspan(count);
            if (done != nullptr) *done += count;
        } else if (errno != EAGAIN || wait_until_ready(descriptor, Direction::write, -1) < 0) {
            return errno;
        }
    }
    return 0;
}

}  // namespace longhand::platform
