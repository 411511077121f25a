// The command line.
#pragma once

#include <cstdint>
#include <span>
#include <string>

namespace longhand::cli {

struct Options {
    enum class Action : unsigned char { Script, Command, Module, StandardInput, Help, Version, Misuse };

    Action action = Action::StandardInput;
    std::string subject;               // The script's path, the command, the module's name, or what is wrong.
    std::span<char* const> arguments;  // For the program.
    const char* executable = "";
    bool is_unbuffered = false;
    bool inspects = false;  // The prompt follows the program.
    bool specialises = true;
    std::size_t max_memory = 0;  // Zero means no limit.
    std::uint64_t max_steps = 0;
    double timeout_seconds = 0;
    std::string dumped_stage, given_stage, format;  // Empty unless asked for.
    bool checks = false, traces = false;
};

Options parse_options(std::span<char* const> words);

extern const char* const usage_line;
extern const char* const help_text;

}  // namespace longhand::cli
