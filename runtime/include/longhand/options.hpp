// How an interpreter is set up.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "longhand/error.hpp"

namespace longhand {

// The modules that an interpreter has. The full library is CPython 3.13's, and needs the link target longhand::full.
struct Library;
LONGHAND_API const Library* full_library();

// The compiled tier, which turns hot functions into machine code. It needs the link target longhand::jit. This gives
// null in a build that has none, and such an interpreter simply interprets.
struct CompiledTier;
LONGHAND_API const CompiledTier* compiled_tier();

// What an import resolver finds. A string converts to it.
struct ModuleSource {
    ModuleSource(std::string source, bool package = false) : text(std::move(source)), is_package(package) {}
    ModuleSource(const char* source) : text(source) {}

    std::string text;         // UTF-8, or what a coding line says.
    bool is_package = false;  // It is an __init__.py, so modules below it are asked for too.
};

// The default is an interpreter with no limits, that can reach nothing outside itself.
struct Options {
    // Zero means no limit. The last two apply afresh to each call from the host.
    std::size_t max_memory = 0;   // In bytes.
    std::uint64_t max_steps = 0;  // A step is a call, a jump that is taken, or a like amount of native work.
    std::chrono::nanoseconds timeout{0};

    // What scripts may reach outside the interpreter.
    bool allow_files = false;        // open(), the file functions of `os`, and importing along sys.path.
    bool allow_environment = false;  // os.environ, which is otherwise empty, and the machine's users and name.

    // They get each piece of UTF-8 as it is written. By default it goes to the C streams stdout and stderr.
    std::function<void(std::string_view)> output, error_output;
    // Gives more input, or an empty string at its end. By default there is no input.
    std::function<std::string()> input;
    // Is asked for a module's full name, such as "game.rules", before files and the library are.
    std::function<std::optional<ModuleSource>(std::string_view)> import_resolver;

    // With none it is the core library, to which the rest of these make no difference.
    const Library* library = nullptr;
    bool allow_threads = false;    // They run only while the host is calling the interpreter.
    bool allow_processes = false;  // Starting and signalling others, and changing or ending this one: so, anything.
    bool allow_sockets = false;    // Connections and name look-ups. A socket with a path needs allow_files too.
    bool allow_signals = false;    // Handlers, masks and timers, for one interpreter of the process at a time.
    bool cache_bytecode = false;   // Reading and writing __pycache__ beside imported files. It needs allow_files.

    // With either library, how many threads may share arithmetic on huge ints. Zero means one for each core.
    std::size_t arithmetic_threads = 1;

    // With none, everything is interpreted.
    const CompiledTier* tier = nullptr;
    // The steps after which the tier compiles a function. Zero means at once.
    std::optional<std::uint64_t> jit_threshold = {};

    // The C++ stack of each task from Interpreter::spawn(). Only the part that is used costs memory.
    std::size_t task_stack_size = std::size_t{1} << 20;
};

}  // namespace longhand
