#include "examples/playground/runtime/host.hpp"

#include <ctime>

// These are in host.js.
extern "C" {
void host_send(int outlet, const char* text, std::size_t size);
int host_ask(int inlet, const char* name, std::size_t size);  // Gives the size of the answer, or -1.
void host_take_answer(char* target);
void host_sleep(double milliseconds);

// The linker sends calls of nanosleep() here. The C library's own would read the clock millions of times.
int __wrap_nanosleep(const std::timespec* interval, std::timespec*) {
    host_sleep(1e3 * static_cast<double>(interval->tv_sec) + static_cast<double>(interval->tv_nsec) / 1e6);
    return 0;
}
}

namespace longhand::playground::host {

void send(Outlet outlet, std::string_view text) { host_send(static_cast<int>(outlet), text.data(), text.size()); }

std::optional<std::string> receive(Inlet inlet, std::string_view name) {
    const int size = host_ask(static_cast<int>(inlet), name.data(), name.size());
    if (size < 0) return std::nullopt;
    std::string answer(size, '\0');
    host_take_answer(answer.data());
    return answer;
}

}  // namespace longhand::playground::host
