// `_socket`, for IPv4, IPv6 and Unix sockets.
//
// Making a socket needs the power, so a socket's methods need no guard of their own. No call is left to block in the
// system: each is made without waiting, and the wait is made apart, where the timeout and the limits can end it.
#pragma once

#include <sys/socket.h>

#include "runtime/modules/system/calls.hpp"

namespace longhand::modules::os {

struct Address {
    // From Python's form for that family. A host's name is looked up.
    Status assign(int family, Object* given);
    Ref<> to_object() const;
    sockaddr* get() { return reinterpret_cast<sockaddr*>(&storage); }

    sockaddr_storage storage = {};
    socklen_t size = sizeof storage;
};

// The first address of a host, whose name may be a number.
Status resolve(Address& address, int family, Object* host);
void add_name_functions(Module* module);

struct Socket : Object {
    static const TypeSpec spec;
    static constexpr std::int64_t no_timeout = -1;
    static constexpr std::int64_t pause_between_attempts = 1'000'000;  // Where no poll can tell when to try again.

    void visit(Visitor&) {}
    // Makes `attempt(flags)` until it does not block, or the time is up.
    Maybe<std::int64_t> transfer(Direction direction, int flags, Attempt<int> attempt,
                                 const Deadline* deadline = nullptr) const;

    int descriptor = -1, family = 0, kind = 0, protocol = 0;
    std::int64_t timeout = no_timeout;  // In nanoseconds. With any, the descriptor is non-blocking.
};

// _socket.socket has these methods from a base of its own, which keeps the two tables apart.
extern const TypeSpec transfers_spec;

}  // namespace longhand::modules::os
