#include "runtime/channels/channel.hpp"

#include <poll.h>
#include <unistd.h>

#include <cerrno>

#include "objects/exceptions/errors.hpp"

namespace longhand::channels {

using namespace objects;

namespace {

constexpr std::size_t piece_size = std::size_t{1} << 15;

// Another program may have made the descriptor non-blocking.
void wait_for(int descriptor, short event) {
    pollfd wanted = {descriptor, event, 0};
    ::poll(&wanted, 1, -1);
}

}  // namespace

bool Channel::is_terminal() {
    if (terminal_ < 0) terminal_ = isatty(descriptor_);
    return terminal_ != 0;
}

Status Channel::write(std::string_view bytes) {
    if (port_) {
        std::string piece(bytes);
        return port_(piece);
    }
    buffer_ += bytes;
    const bool is_eager = descriptor_ == STDERR_FILENO || is_terminal();
    if (buffer_.size() < piece_size && !writes_through &&
        !(is_eager && bytes.find_first_of("\n\r") != std::string_view::npos)) {
        return success;
    }
    return flush();
}

Status Channel::flush() {
    const int error = flush_quietly();
    return error == 0 ? success : raise_os_error(error);
}

int Channel::flush_quietly() noexcept {
    if (descriptor_ == STDIN_FILENO) return 0;
    int error = 0;
    for (std::size_t done = 0; done < buffer_.size() && error == 0;) {
        const ssize_t count = ::write(descriptor_, buffer_.data() + done, buffer_.size() - done);
        if (count >= 0) {
            done += count;
        } else if (errno == EAGAIN) {
            wait_for(descriptor_, POLLOUT);
        } else if (errno != EINTR) {
            error = errno;
        }
    }
    buffer_.clear();
    is_broken |= error == EPIPE;
    return error;
}

Maybe<std::string_view> Channel::peek(bool wants_more) {
    if (wants_more && port_) {
        context().poll();
        std::string piece;
        if (!port_(piece)) return failure;
        buffer_.erase(0, std::exchange(position_, 0)).append(piece);
    } else if (wants_more) {
        context().poll();
        buffer_.erase(0, std::exchange(position_, 0));
        char piece[piece_size];
        ssize_t count = 0;
        while ((count = ::read(descriptor_, piece, sizeof piece)) < 0) {
            if (errno != EINTR && errno != EAGAIN) return raise_os_error(errno);
            if (errno == EAGAIN) wait_for(descriptor_, POLLIN);
            context().poll();
        }
        buffer_.append(piece, count);
    }
    return std::string_view(buffer_).substr(position_);
}

}  // namespace longhand::channels
