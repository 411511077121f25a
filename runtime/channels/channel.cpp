#include "runtime/channels/channel.hpp"

#include "objects/exceptions/errors.hpp"
#include "objects/platform/platform.hpp"

namespace longhand::channels {

using namespace objects;

void Channel::connect(Port port, std::function<Status()> flush) {
    port_ = std::move(port);
    flush_ = std::move(flush);
    terminal_ = 0;
    writes_through = true;
}

bool Channel::is_terminal() {
    if (terminal_ < 0) terminal_ = platform::is_terminal(descriptor_);
    return terminal_ != 0;
}

Status Channel::write(std::string_view bytes) {
    if (port_) {
        std::string piece(bytes);
        return port_(piece);
    }
    const int error = platform::write_all(descriptor_, bytes);
    return error == 0 ? success : raise_os_error(error);
}

Maybe<std::size_t> Channel::read(std::span<char> target) {
    if (input_used_ == input_.size()) {
        context().poll();
        std::string piece;
        if (!port_(piece)) return failure;
        input_ = std::move(piece);
        input_used_ = 0;
    }
    const std::size_t count = input_.copy(target.data(), target.size(), input_used_);
    input_used_ += count;
    return count;
}

}  // namespace longhand::channels
