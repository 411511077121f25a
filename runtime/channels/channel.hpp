// The buffered bytes of standard input, output or error.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "objects/core/context.hpp"

namespace longhand::channels {

class Channel {
public:
    explicit Channel(int descriptor) : descriptor_(descriptor) {}

    // From now on the host's function takes each piece of output as it is written, or fills in more input.
    using Port = std::function<objects::Status(std::string& bytes)>;
    void connect(Port port) {
        port_ = std::move(port);
        terminal_ = 0;
    }
    bool is_terminal();

    // A terminal, and standard error, see each line as it ends. Anything else is written in large pieces.
    objects::Status write(std::string_view bytes);
    objects::Status flush();
    // Returns zero, or the errno value of the failure. What could not be written is dropped.
    int flush_quietly() noexcept;

    // The unread input, after waiting for more if `wants_more`; it has not grown if the input has ended.
    objects::Maybe<std::string_view> peek(bool wants_more);
    void skip(std::size_t count) { position_ += count; }

    bool writes_through = false;  // Nothing is held back at all.
    bool is_broken = false;       // It is a pipe whose reader has gone.

private:
    int descriptor_;
    Port port_;
    int terminal_ = -1;  // Not yet known.
    objects::Text buffer_;
    std::size_t position_ = 0;
};

}  // namespace longhand::channels
