// A host that gives its scripts Python's whole library, and threads, but nothing outside. It links longhand::full.
#include <iostream>
#include <longhand/longhand.hpp>

int main() {
    longhand::Options options;
    options.library = longhand::full_library();
    options.allow_threads = true;
    longhand::Interpreter py(options);
    py.exec(R"(
import ipaddress, subprocess
from concurrent.futures import ThreadPoolExecutor

with ThreadPoolExecutor(2) as pool:
    networks = pool.map(ipaddress.ip_network, ["192.0.2.0/25", "192.0.2.128/25"])
print(*ipaddress.collapse_addresses(networks))
)");
    try {
        py.exec("subprocess.run('true')");
    } catch (const longhand::Error& error) {
        std::cout << error.type_name() << '\n';
    }
}
