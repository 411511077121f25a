// The command line.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "runtime/jit/settings.hpp"
#include "runtime/vm/flags.hpp"

namespace longhand::cli {

struct Options {
    enum class Action : unsigned char { Script, Command, Module, StandardInput, Help, Version, Misuse };

    Action action = Action::StandardInput;
    std::string subject;               // The script's path, the command, the module's name, or what is wrong.
    std::span<char* const> arguments;  // For the program.
    std::span<char* const> words;      // All of the command line.
    bool is_unbuffered = false;
    vm::Flags flags = {.writes_no_bytecode = false, .has_no_site = false, .has_no_user_site = false};
    int optimization = 0;
    std::vector<std::string> warnings, extras;  // The values of -W and of -X.
    std::string search_path, stream_encoding, startup_file;
    std::optional<std::uint64_t> hash_seed;
    std::int64_t max_int_digits = 0;
    bool asks_for_utf8 = false, reports_faults = false;
    bool specialises = true, compiles = true;
    jit::Settings compiling;
    std::size_t max_memory = 0;  // Zero means no limit.
    std::uint64_t max_steps = 0;
    double timeout_seconds = 0;
    std::size_t threads = 0;                        // Zero means one for each core.
    std::string dumped_stage, given_stage, format;  // Empty unless asked for.
    bool checks = false, traces = false;
    bool serves_debugger = false, profiles = false;
    std::string profile_file;
};

Options parse_options(std::span<char* const> words);

extern const char* const usage_line;
extern const char* const help_text;

}  // namespace longhand::cli
