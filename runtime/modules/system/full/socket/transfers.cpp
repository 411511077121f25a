// Sending and receiving.
#include <unistd.h>

#include "objects/list/list.hpp"
#include "runtime/modules/system/full/pieces.hpp"
#include "runtime/modules/system/full/socket/socket.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::modules::os {

namespace {

// Only a call that blocks heeds SO_RCVTIMEO and SO_SNDTIMEO, so a wait that stands in for one must read them.
Deadline deadline_by_option(int descriptor, Direction direction) {
    constexpr std::int64_t per_second = platform::nanoseconds_per_second;
    timeval time = {};
    socklen_t size = sizeof time;
    ::getsockopt(descriptor, SOL_SOCKET, direction == Direction::read ? SO_RCVTIMEO : SO_SNDTIMEO, &time, &size);
    if (time.tv_sec == 0 && time.tv_usec == 0) return {};
    return Deadline(std::min(time.tv_sec, INT64_MAX / per_second - 1) * per_second + time.tv_usec * 1000);
}

}  // namespace

Maybe<std::int64_t> Socket::transfer(Direction direction, int flags, Attempt<int> attempt,
                                     const Deadline* given) const {
    const bool blocks = timeout == no_timeout;
    if (timeout == 0 || (blocks && ((flags & MSG_DONTWAIT) != 0 || !vm::machine().limits.is_watched)))
        return system_call([&] { return attempt(flags); });
    // Reading urgent data or a queued error never waits, and neither makes a socket readable.
    if (blocks && direction == Direction::read && (flags & (MSG_ERRQUEUE | (kind == SOCK_STREAM ? MSG_OOB : 0))) != 0)
        return system_call([&] { return attempt(flags | MSG_DONTWAIT); });
    const Deadline deadline = blocks             ? deadline_by_option(descriptor, direction)
                              : given != nullptr ? *given
                                                 : Deadline(timeout);
    const auto time_out = [blocks] { return blocks ? raise_os_error(EAGAIN) : raise(TimeoutError, "timed out"); };
    for (;;) {
        const Maybe<bool> is_ready = wait_for(descriptor, direction, deadline);
        if (is_ready.failed()) return failure;
        if (!*is_ready) return time_out();
        const Maybe<std::int64_t> result = quiet_call([&] { return attempt(flags | MSG_DONTWAIT); });
        if (*result != -EAGAIN) return or_raise(result);
        // A socket may stay ready for something else than this, such as a send to a peer that has room.
        single_call([] { return platform::nap(Socket::pause_between_attempts), 0; });
        if (!check_signals()) return failure;
        if (deadline.has_passed()) return time_out();
    }
}

namespace {

Maybe<std::int64_t> receive_from(Socket* self, std::span<char> target, Optional<Int> flags, Address* source = nullptr) {
    if (target.empty() && source == nullptr) return 0;
    const auto attempt = [&, descriptor = self->descriptor](int all_flags) {
        return ::recvfrom(descriptor, target.data(), target.size(), all_flags,
                          source != nullptr ? source->get() : nullptr, source != nullptr ? &source->size : nullptr);
    };
    // A watched transfer never blocks in the system, so the waiting that MSG_WAITALL asks for is done here.
    const bool wants_all = (flags.value_or(0) & (MSG_WAITALL | MSG_DONTWAIT | MSG_PEEK)) == MSG_WAITALL &&
                           self->kind == SOCK_STREAM && self->timeout == Socket::no_timeout;
    for (std::int64_t total = 0;;) {
        const Maybe<std::int64_t> count = self->transfer(Direction::read, flags.value_or(0), attempt);
        if (count.failed()) return total != 0 && catch_exception(OSError) ? total : count;
        total += *count;
        if (!wants_all || *count == 0 || *count >= std::ssize(target)) return total;
        target = target.subspan(*count);
    }
}

template <bool tells_source>
Ref<> with_source(Ref<> result, const Address& source) {
    return tells_source && result ? tuple_of(result, source.to_object()) : result;
}

template <bool tells_source>
Ref<> receive(Socket* self, std::int64_t most, Optional<Int> flags) {
    if (most < 0) return raise(ValueError, "negative buffersize in recv");
    Address source;
    const auto fill = [&](std::span<char> target) {
        return receive_from(self, target, flags, tells_source ? &source : nullptr);
    };
    return with_source<tells_source>(filled_bytes(most, fill), source);
}

template <bool tells_source>
Ref<> receive_into(Socket* self, WritableBuffer target, Optional<std::int64_t> given_most, Optional<Int> flags) {
    const std::int64_t most = given_most.value_or(0);
    if (most < 0) return raise(ValueError, "negative buffersize in recv_into");
    if (most > std::ssize(target.memory)) return raise(ValueError, "buffer too small for requested bytes");
    Address source;
    return with_source<tells_source>(to_object(receive_from(self, most != 0 ? target.memory.first(most) : target.memory,
                                                            flags, tells_source ? &source : nullptr)),
                                     source);
}

// A host has not, as a rule, ignored SIGPIPE.
Maybe<std::int64_t> send_message(Socket* self, msghdr message, int flags, const Deadline* deadline = nullptr) {
    const auto attempt = [&, descriptor = self->descriptor](int all_flags) {
        return ::sendmsg(descriptor, &message, all_flags | MSG_NOSIGNAL);
    };
    return self->transfer(Direction::write, flags, attempt, deadline);
}

Maybe<std::int64_t> send(Socket* self, Buffer data, Optional<Int> flags) {
    iovec piece = {data.memory.data(), data.memory.size()};
    return after_writing(send_message(self, {.msg_iov = &piece, .msg_iovlen = 1}, flags.value_or(0)),
                         data.memory.size());
}

// The timeout is for the whole.
Status send_all(Socket* self, Buffer data, Optional<Int> flags) {
    const Deadline deadline(self->timeout);
    do {
        iovec piece = {data.memory.data(), data.memory.size()};
        const Maybe<std::int64_t> count =
            send_message(self, {.msg_iov = &piece, .msg_iovlen = 1}, flags.value_or(0), &deadline);
        if (count.failed()) return failure;
        data.memory = data.memory.subspan(*count);
        if (!data.memory.empty() && !check_signals()) return failure;
    } while (!data.memory.empty());
    return success;
}

Maybe<std::int64_t> send_to(Socket* self, Buffer data, Object* second, Optional<Object*> third) {
    const Maybe<int> flags = third ? to_number<int>(second) : 0;
    Address target;
    if (flags.failed() || !target.assign(self->family, third.value_or(second))) return failure;
    iovec piece = {data.memory.data(), data.memory.size()};
    return send_message(self, {target.get(), target.size, &piece, 1}, *flags);
}

// Ancillary data can carry any descriptor out of the process, or into it.
Status add_ancillary(Vector<cmsghdr>& control, std::size_t& used, Object* given) {
    const Ref<Tuple> parts = require(Power::files) ? to_tuple(given) : nullptr;
    if (parts && parts->size != 3) return raise(TypeError, "an item of ancillary data must be (level, type, data)");
    cmsghdr header = {};
    Buffer data;
    if (!parts || !binding::unwrap(to_number<int>(parts->at(0)), header.cmsg_level) ||
        !binding::unwrap(to_number<int>(parts->at(1)), header.cmsg_type) || !data.assign(parts->at(2)))
        return failure;
    header.cmsg_len = CMSG_LEN(data.memory.size());
    const std::size_t start = std::exchange(used, used + CMSG_SPACE(data.memory.size()));
    control.resize(used / sizeof header + 1);
    char* const place = reinterpret_cast<char*>(control.data()) + start;
    std::memcpy(place, &header, sizeof header);
    data.view().copy(place + CMSG_LEN(0), data.memory.size());
    return success;
}

Maybe<std::int64_t> send_pieces(Socket* self, Object* buffers, Optional<Object*> ancillary, Optional<Int> flags,
                                NoneOr<Object*> address) {
    Address target;
    Pieces pieces;
    Vector<cmsghdr> control;
    std::size_t used = 0;
    if ((address && !target.assign(self->family, *address)) || !pieces.assign(buffers, false) ||
        (ancillary && !for_each(*ancillary, [&](Object* item) { return add_ancillary(control, used, item); })))
        return failure;
    return send_message(self,
                        {address ? target.get() : nullptr, address ? target.size : 0, pieces.vectors.data(),
                         pieces.vectors.size(), control.data(), used},
                        flags.value_or(0));
}

// Gives (count, ancillary data, flags, address).
Ref<Tuple> receive_message(Socket* self, std::span<iovec> pieces, std::int64_t room, Optional<Int> flags) {
    if (room < 0 || room > INT32_MAX) return raise(ValueError, "invalid ancillary data buffer length");
    if (room != 0 && !require(Power::files)) return failure;
    Vector<cmsghdr> control(room / sizeof(cmsghdr) + 1);
    Address source;
    msghdr message = {source.get(),  source.size,    pieces.data(),
                      pieces.size(), control.data(), static_cast<std::size_t>(room)};
    const Maybe<std::int64_t> count = self->transfer(
        Direction::read, flags.value_or(0),
        [&, descriptor = self->descriptor](int all_flags) { return ::recvmsg(descriptor, &message, all_flags); });
    if (count.failed()) return failure;
    const Ref<List> items = List::make();
    for (cmsghdr* header = CMSG_FIRSTHDR(&message); header != nullptr; header = CMSG_NXTHDR(&message, header))
        items->append(
            tuple_of(header->cmsg_level, header->cmsg_type,
                     Bytes::make({reinterpret_cast<char*>(CMSG_DATA(header)), header->cmsg_len - CMSG_LEN(0)})));
    source.size = message.msg_namelen;
    return tuple_of(count, items, message.msg_flags, source.to_object());
}

Ref<Tuple> receive_with_ancillary(Socket* self, std::int64_t most, Optional<std::int64_t> room, Optional<Int> flags) {
    if (most < 0) return raise(ValueError, "negative buffer size in recvmsg()");
    const Ref<Bytes> bytes = Bytes::allocate(most);
    iovec piece = {bytes->data(), bytes->size};
    Ref<Tuple> result = receive_message(self, {&piece, 1}, room.value_or(0), flags);
    if (result) result->item(0) = Bytes::make(bytes->view().substr(0, as<LongObject>(result->at(0))->word));
    return result;
}

Ref<Tuple> receive_pieces(Socket* self, Object* buffers, Optional<std::int64_t> room, Optional<Int> flags) {
    Pieces pieces;
    return pieces.assign(buffers, true) ? receive_message(self, pieces.vectors, room.value_or(0), flags) : nullptr;
}

constexpr Native methods[] = {
    method<receive<false>>("recv"),
    method<receive<true>>("recvfrom"),
    method<receive_into<false>>("recv_into", "buffer nbytes flags"),
    method<receive_into<true>>("recvfrom_into", "buffer nbytes flags"),
    method<receive_with_ancillary>("recvmsg"),
    method<receive_pieces>("recvmsg_into"),
    method<send>("send"),
    method<send_all>("sendall"),
    method<send_to>("sendto"),
    method<send_pieces>("sendmsg"),
};

}  // namespace

constinit const TypeSpec transfers_spec = {
    .name = "_socket._transfers", .storage = storage_of<Socket>, .methods = methods};

}  // namespace longhand::modules::os
