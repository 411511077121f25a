#include "objects/platform/process.hpp"

#include <sys/random.h>
#include <unistd.h>

#include <algorithm>
#include <climits>
#include <cstdlib>

#ifdef __APPLE__
#include <crt_externs.h>
#include <mach-o/dyld.h>
#endif

#include "objects/platform/files.hpp"

namespace longhand::platform {

std::int64_t process_number() { return getpid(); }

const char* environment_value(const char* name) { return std::getenv(name); }

char* const* environment_settings() {
    static char* const nothing = nullptr;
#ifdef __APPLE__
    char* const* settings = *_NSGetEnviron();
#else
    char* const* settings = environ;
#endif
    return settings != nullptr ? settings : &nothing;  // clearenv() leaves it null.
}

bool fill_with_random_bytes(std::span<char> target, [[maybe_unused]] bool may_wait) {
    // No request of this size is cut short.
    constexpr std::size_t most_per_call = 256;
    for (std::size_t size = 0; !target.empty(); target = target.subspan(size)) {
        size = std::min(target.size(), most_per_call);
#ifdef __linux__
        if (!may_wait && getrandom(target.data(), size, GRND_NONBLOCK) < 0) return false;
        if (!may_wait) continue;
#endif
        if (getentropy(target.data(), size) != 0) return false;
    }
    return true;
}

std::span<char* const> start_command(std::span<char* const> words) { return words; }

std::string executable_path() {
    char path[PATH_MAX] = "/proc/self/exe";
#ifdef __APPLE__
    if (std::uint32_t room = sizeof path; _NSGetExecutablePath(path, &room) != 0) return "";
#endif
    return files::resolve_links(path).value_or("");
}

void end_process(int status) { _exit(status); }

}  // namespace longhand::platform
