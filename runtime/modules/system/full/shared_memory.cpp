// `_posixshmem`: the named memory under multiprocessing.shared_memory. To the system it is a file.
#include <fcntl.h>
#include <sys/mman.h>

#include "runtime/modules/system/calls.hpp"

namespace longhand::modules {

using namespace os;

namespace {

Maybe<std::int64_t> open_memory(Path path, Int flags, Optional<Int> mode) {
    return system_call([&] { return ::shm_open(path.c_str(), flags, mode.value_or(0777)); }, path.given);
}

Status remove_memory(Path path) {
    return status_of(system_call([&] { return ::shm_unlink(path.c_str()); }, path.given));
}

constexpr Native functions[] = {guarded<Power::files, open_memory>("shm_open", "path flags mode"),
                                guarded<Power::files, remove_memory>("shm_unlink")};

}  // namespace

extern constinit const ModuleSpec shared_memory_module = {"_posixshmem", functions};

}  // namespace longhand::modules
