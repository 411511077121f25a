// For a command that speaks a protocol on its standard input and output, and runs a program that must not disturb it.
#pragma once

#include <optional>
#include <span>

namespace longhand::platform {

struct PrivateStreams {
    int input, output;
};

// Moves both to descriptors that no child inherits. Standard input is then empty, and output goes where errors do.
std::optional<PrivateStreams> take_standard_streams();

// Waits for some bytes, and says how many came. Zero means the end, or a failure.
std::size_t read_some(int descriptor, std::span<char> target);

}  // namespace longhand::platform
