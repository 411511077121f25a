// Where standard input, output and error lead: to a descriptor, or to functions of the host's.
//
//   sys.stdout: TextIOWrapper -> BufferedWriter -> FileIO -> Channel -> descriptor 1, or the host
//
// The layers above are the ordinary ones of `io`. A channel holds no output itself, but it knows the buffer that does,
// so that the runtime can empty it when no Python code may run any more. Output is never dropped on the way: what
// could not be written stays in that buffer, and the next attempt reports the failure again.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "objects/core/context.hpp"

namespace longhand::channels {

class Channel {
public:
    explicit Channel(int descriptor) : descriptor_(descriptor) {}

    // From now on the host's function takes each piece of output as it is written, or fills in more input.
    using Port = std::function<objects::Status(std::string& bytes)>;
    void connect(Port port, std::function<objects::Status()> flush = nullptr);
    bool is_connected() const { return static_cast<bool>(port_); }
    bool is_terminal();

    // All of it, and at once.
    objects::Status write(std::string_view bytes);
    // Input from the host. Zero bytes mean the end.
    objects::Maybe<std::size_t> read(std::span<char> target);
    // Passes a script's explicit flush on to the host.
    objects::Status flush_host() { return flush_ ? flush_() : objects::success; }

    // Writes what the buffer holds, and runs no Python code. Gives zero, or the errno value of the failure.
    int flush_quietly() noexcept { return buffer != nullptr ? drain(buffer) : 0; }

    objects::Object* buffer = nullptr;  // Borrowed: it removes itself when it dies.
    int (*drain)(objects::Object* buffer) noexcept = nullptr;
    bool writes_through = false;  // Nothing is held back at all.
    bool is_broken = false;       // It is a pipe whose reader has gone.
    int lost_to = 0;              // The errno value that kept the last of a dead buffer from being written.

private:
    int descriptor_;
    Port port_;
    std::function<objects::Status()> flush_;
    int terminal_ = -1;  // Not yet known.
    std::string input_;
    std::size_t input_used_ = 0;
};

}  // namespace longhand::channels
