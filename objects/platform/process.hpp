// What a process is given by the system.
#pragma once

#include <cstdint>
#include <span>
#include <string>

namespace longhand::platform {

std::int64_t process_number();

// A variable of the environment, or null.
const char* environment_value(const char* name);
// Each NAME=VALUE, and then null.
char* const* environment_settings();

// For secrets. Gives false, with errno, if it fails, or if it may not wait and the system has only just started.
bool fill_with_random_bytes(std::span<char> target, bool may_wait);

// The rest is for a process that is Longhand's own.

// Gives the words of the command line as UTF-8, and has the standard streams pass bytes unchanged.
std::span<char* const> start_command(std::span<char* const> words);
// Empty if the system does not say.
std::string executable_path();
// No destructor runs and no buffer is flushed.
[[noreturn]] void end_process(int status);

// Calls `body` with the size of its stack, which is as near to `most_bytes` as there is room for. It does nothing if
// there is none.
void run_on_large_stack(std::size_t most_bytes, void (*body)(std::size_t stack_bytes));

}  // namespace longhand::platform
