// Running code that the host did not write.
#include <iostream>
#include <longhand/longhand.hpp>

int main() {
    longhand::Options options;
    options.max_memory = 16 << 20;
    options.max_steps = 1'000'000;
    options.timeout = std::chrono::seconds(5);
    std::string printed;
    options.output = [&](std::string_view text) { printed += text; };
    longhand::Interpreter py(options);

    for (const char* plugin : {"while True:\n  try: sum(range(10**12))\n  except BaseException: pass", "10 ** 10 ** 10",
                               "open('secret.txt')", "print('still working')"}) {
        try {
            py.exec(plugin, "plugin.py");
            std::cout << "it printed: " << printed;
        } catch (const longhand::Error& error) {
            std::cout << error.what() << "\n";
        }
    }
}
