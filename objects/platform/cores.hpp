// How many threads of this process can run at once.
#pragma once

#include <sched.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <thread>

namespace longhand::platform {

// The cores that the process may use, or fewer if its container has a quota of CPU time.
inline std::size_t available_cores() {
    std::size_t cores = 0;
#ifdef __linux__
    if (cpu_set_t allowed; sched_getaffinity(0, sizeof allowed, &allowed) == 0) cores = CPU_COUNT(&allowed);
#endif
    if (cores == 0) cores = std::max(std::thread::hardware_concurrency(), 1U);
    if (std::FILE* const file = std::fopen("/sys/fs/cgroup/cpu.max", "re")) {
        // It holds "QUOTA PERIOD", or "max PERIOD".
        char line[64] = {};
        char* rest = std::fgets(line, sizeof line, file);
        const std::size_t quota = std::strtoul(line, &rest, 10);
        const std::size_t period = std::strtoul(rest, nullptr, 10);
        if (quota != 0 && period != 0) cores = std::min(cores, (quota + period - 1) / period);
        std::fclose(file);
    }
    return cores;
}

}  // namespace longhand::platform
