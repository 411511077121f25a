// How an interpreter is set up.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace longhand {

// What an import resolver finds. A string converts to it.
struct ModuleSource {
    ModuleSource(std::string source, bool package = false) : text(std::move(source)), is_package(package) {}
    ModuleSource(const char* source) : text(source) {}

    std::string text;
    bool is_package = false;
};

struct Options {
    // Zero means no limit. The last two apply afresh to each call from the host.
    std::size_t max_memory = 0;   // In bytes.
    std::uint64_t max_steps = 0;  // A step is a call, a jump that is taken, or a like amount of native work.
    std::chrono::nanoseconds timeout{0};

    // What scripts may reach outside the interpreter.
    bool allow_files = false;        // open(), the file functions of `os`, and importing along sys.path.
    bool allow_environment = false;  // os.environ; without it, that is empty.

    // They get each piece of UTF-8 as it is written. By default it goes to the C streams stdout and stderr.
    std::function<void(std::string_view)> output, error_output;
    // Gives more input, or an empty string at its end. By default there is no input.
    std::function<std::string()> input;
    // Is asked for a module's full name, such as "game.rules", before files and the library are.
    std::function<std::optional<ModuleSource>(std::string_view)> import_resolver;
};

}  // namespace longhand
