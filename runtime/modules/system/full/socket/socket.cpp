// A socket's life and settings, and the module.
#include "runtime/modules/system/full/socket/socket.hpp"

#include <fcntl.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <unistd.h>

#include "runtime/modules/system/full/handing_over.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::modules::os {

namespace {

struct Defaults : Object {
    static const TypeSpec spec;
    std::int64_t timeout = Socket::no_timeout;
};
constinit const TypeSpec Defaults::spec = {.name = "socket_defaults", .storage = storage_of<Defaults>};

Status checked(int result) { return result >= 0 ? success : raise_os_error(errno); }

Maybe<int> option_of(int descriptor, int level, int option) {
    int value = 0;
    socklen_t size = sizeof value;
    return checked(::getsockopt(descriptor, level, option, &value, &size)) ? Maybe<int>(value) : failure;
}

// The power over sockets gives none over a descriptor of another kind.
Status check_is_socket(int descriptor) {
    return Status(is_granted(Power::files) || !option_of(descriptor, SOL_SOCKET, SO_TYPE).failed());
}

Maybe<std::int64_t> to_timeout(Object* given) {
    const Maybe<std::int64_t> time = is_none(given) ? Socket::no_timeout : to_nanoseconds(given);
    return time.failed() || *time >= 0 || is_none(given) ? time : raise(ValueError, "Timeout value out of range");
}

Ref<> in_seconds(std::int64_t timeout) {
    return timeout == Socket::no_timeout ? Ref(none())
                                         : to_object(static_cast<double>(timeout) / platform::nanoseconds_per_second);
}

Status set_non_blocking(int descriptor, bool is_on) {
    const int flags = ::fcntl(descriptor, F_GETFL);
    return checked(flags < 0 ? flags : ::fcntl(descriptor, F_SETFL, is_on ? flags | O_NONBLOCK : flags & ~O_NONBLOCK));
}

Status apply_timeout(Socket* self, std::int64_t timeout) {
    return set_non_blocking(self->descriptor, (self->timeout = timeout) != Socket::no_timeout);
}

Status adopt(Socket* self, int descriptor, int family, int kind, int protocol) {
    self->descriptor = descriptor;
    self->family = family;
    self->kind = kind & ~(SOCK_NONBLOCK | SOCK_CLOEXEC);
    self->protocol = protocol;
    self->timeout = (kind & SOCK_NONBLOCK) != 0 ? 0 : state_of<Defaults>().timeout;
    return self->timeout == Socket::no_timeout ? success : apply_timeout(self, self->timeout);
}

Status initialize(Socket* self, Optional<Int> given_family, Optional<Int> given_kind, Optional<Int> given_protocol,
                  NoneOr<Int> existing) {
    if (!require(Power::sockets)) return failure;
    int family = given_family.value_or(-1), kind = given_kind.value_or(-1), protocol = given_protocol.value_or(-1);
    if (!existing) {
        if (family == -1) family = AF_INET;
        if (kind == -1) kind = SOCK_STREAM;
        if (protocol == -1) protocol = 0;
        const int descriptor = ::socket(family, kind | SOCK_CLOEXEC, protocol);
        return checked(descriptor) ? adopt(self, descriptor, family, kind, protocol) : failure;
    }
    if (*existing < 0) return raise(ValueError, "negative file descriptor");
    for (const auto& [value, option] : {std::pair{&family, SO_DOMAIN}, {&kind, SO_TYPE}, {&protocol, SO_PROTOCOL}}) {
        const Maybe<int> actual = option_of(*existing, SOL_SOCKET, option);
        if (actual.failed()) return failure;
        if (*value == -1) *value = *actual;
    }
    return adopt(self, *existing, family, kind, protocol);
}

Status bind_to(Socket* self, Object* given) {
    Address address;
    return address.assign(self->family, given) ? checked(::bind(self->descriptor, address.get(), address.size))
                                               : failure;
}

// Gives zero, an errno value, or `timed_out`. A signal does not stop the connecting, so that is waited for too.
constexpr int timed_out = -1, queue_is_full = -2;
Maybe<int> connect_once(Socket* self, Address& address) {
    const int descriptor = self->descriptor;
    const bool must_not_block = self->timeout == Socket::no_timeout && vm::machine().limits.is_watched;
    if (must_not_block && !set_non_blocking(descriptor, true)) return failure;
    const auto error =
        static_cast<int>(-single_call([&] { return ::connect(descriptor, address.get(), address.size); }));
    if ((must_not_block && !set_non_blocking(descriptor, false)) || (error == EINTR && !check_signals()))
        return failure;
    // A local listener's queue is full. A blocking call would wait for room, and no poll can.
    if (must_not_block && error == EAGAIN && self->family == AF_UNIX) return queue_is_full;
    if (self->timeout == 0 || (error != EINTR && error != EINPROGRESS)) return error;
    const Maybe<bool> is_ready = wait_for(descriptor, Direction::write, Deadline(self->timeout));
    return is_ready.failed() ? failure : *is_ready ? option_of(descriptor, SOL_SOCKET, SO_ERROR) : timed_out;
}

Maybe<int> try_to_connect(Socket* self, Object* given) {
    Address address;
    if (!address.assign(self->family, given)) return failure;
    for (;;) {
        if (const Maybe<int> error = connect_once(self, address); *error != queue_is_full) return error;
        single_call([] { return platform::nap(Socket::pause_between_attempts), 0; });
        if (!check_signals()) return failure;
    }
}

Status connect_to(Socket* self, Object* given) {
    const Maybe<int> error = try_to_connect(self, given);
    if (error.failed() || *error == 0) return Status(!error.failed());
    return *error == timed_out ? raise(TimeoutError, "timed out") : raise_os_error(*error);
}

Maybe<int> connect_quietly(Socket* self, Object* given) {
    const Maybe<int> error = try_to_connect(self, given);
    return *error == timed_out ? EAGAIN : error;
}

Ref<Tuple> accept_connection(Socket* self) {
    Address peer;
    const Maybe<std::int64_t> accepted = self->transfer(Direction::read, 0, [&, descriptor = self->descriptor](int) {
        return ::accept4(descriptor, peer.get(), &peer.size, SOCK_CLOEXEC);
    });
    if (accepted.failed()) return failure;
    return hand_over({static_cast<int>(*accepted)}, [&] { return tuple_of(accepted, peer.to_object()); });
}

template <auto ask>
Ref<> address_of(Socket* self) {
    Address address;
    return checked(ask(self->descriptor, address.get(), &address.size)) ? address.to_object() : nullptr;
}

Status check_option(int level, int option);

Ref<> get_option(Socket* self, Int level, Int option, Optional<Int> room) {
    constexpr int most = 1024;
    if (!check_option(level, option)) return failure;
    if (room.value_or(0) == 0) return to_object(option_of(self->descriptor, level, option));
    if (*room < 0 || *room > most) return raise(OSError, "getsockopt buflen out of range");
    char bytes[most];
    socklen_t size = *room;
    return checked(::getsockopt(self->descriptor, level, option, bytes, &size))
               ? Bytes::make({bytes, std::min<std::size_t>(size, *room)})
               : nullptr;
}

Status set_option(Socket* self, Int level, Int option, Object* value, Optional<Number<socklen_t>> size) {
    if (!check_option(level, option)) return failure;
    if (size && is_none(value)) return checked(::setsockopt(self->descriptor, level, option, nullptr, *size));
    int number = 0;
    Buffer bytes = {{reinterpret_cast<char*>(&number), sizeof number}};
    if (has_index(value) ? !binding::unwrap(to_number<int>(value), number) : !bytes.assign(value)) return failure;
    return checked(::setsockopt(self->descriptor, level, option, bytes.memory.data(), bytes.memory.size()));
}

// With a time to linger, close() waits where no limit can end it. Without, the system sends the rest by itself.
void stop_lingering(int descriptor) {
    linger setting = {};
    socklen_t size = sizeof setting;
    if (!vm::machine().limits.is_watched || ::getsockopt(descriptor, SOL_SOCKET, SO_LINGER, &setting, &size) != 0 ||
        setting.l_onoff == 0 || setting.l_linger == 0)
        return;
    setting.l_onoff = 0;
    ::setsockopt(descriptor, SOL_SOCKET, SO_LINGER, &setting, size);
}

Status close_descriptor(int descriptor) {
    stop_lingering(descriptor);
    const std::int64_t result = single_call([&] { return ::close(descriptor); });
    return result >= 0 || result == -ECONNRESET || result == -EINTR ? success : raise_os_error(-result);
}

int detach(Socket* self) { return std::exchange(self->descriptor, -1); }
Status close_socket(Socket* self) { return self->descriptor >= 0 ? close_descriptor(detach(self)) : success; }
int file_number(Socket* self) { return self->descriptor; }
Status listen_on(Socket* self, Optional<Int> backlog) {
    return checked(::listen(self->descriptor, std::max<int>(backlog.value_or(128), 0)));
}
Status shut_down(Socket* self, Int how) { return checked(::shutdown(self->descriptor, how)); }
Status set_blocking(Socket* self, bool blocks) { return apply_timeout(self, blocks ? Socket::no_timeout : 0); }
bool is_blocking(Socket* self) { return self->timeout != 0; }
Ref<> get_timeout(Socket* self) { return in_seconds(self->timeout); }

Status set_timeout(Socket* self, Object* given) {
    const Maybe<std::int64_t> timeout = to_timeout(given);
    return timeout.failed() ? failure : apply_timeout(self, *timeout);
}

void finalize_socket(Socket* self) {
    // It is closed even if there is no memory for the warning.
    struct Closer {
        Socket* socket;
        ~Closer() {
            if (socket->descriptor < 0) return;
            stop_lingering(socket->descriptor);
            ::close(detach(socket));
        }
    } const closer{self};
    if (self->descriptor >= 0) warn_unclosed(self, "unclosed {}");
}

Ref<Str> describe(Socket* self) {
    return format_text("<socket object, fd={}, family={}, type={}, proto={}>", self->descriptor, self->family,
                       self->kind, self->protocol);
}

constexpr Native methods[] = {
    method<accept_connection>("_accept"),
    method<bind_to>("bind"),
    method<close_socket>("close"),
    method<connect_to>("connect"),
    method<connect_quietly>("connect_ex"),
    method<detach>("detach"),
    method<file_number>("fileno"),
    method<address_of<::getpeername>>("getpeername"),
    method<address_of<::getsockname>>("getsockname"),
    method<get_option>("getsockopt"),
    method<set_option>("setsockopt"),
    method<listen_on>("listen"),
    method<shut_down>("shutdown"),
    method<set_blocking>("setblocking"),
    method<is_blocking>("getblocking"),
    method<set_timeout>("settimeout"),
    method<get_timeout>("gettimeout"),
};
constexpr NativeProperty properties[] = {property<&Socket::family>("family"), property<&Socket::kind>("type"),
                                         property<&Socket::protocol>("proto"), property<get_timeout>("timeout")};

Ref<Tuple> make_pair(Optional<Int> family, Optional<Int> kind, Optional<Int> protocol) {
    const Ref<Socket> sockets[] = {make<Socket>(), make<Socket>()};
    int ends[2];
    if (!checked(::socketpair(family.value_or(AF_UNIX), kind.value_or(SOCK_STREAM) | SOCK_CLOEXEC, protocol.value_or(0),
                              ends)))
        return failure;
    sockets[1]->descriptor = ends[1];  // So that it is closed if the first fails.
    for (const int side : {0, 1}) {
        if (!adopt(sockets[side], ends[side], family.value_or(AF_UNIX), kind.value_or(SOCK_STREAM),
                   protocol.value_or(0)))
            return failure;
    }
    return tuple_of(sockets[0], sockets[1]);
}

Status close_number(Int descriptor) { return check_is_socket(descriptor) ? close_descriptor(descriptor) : failure; }

Maybe<std::int64_t> duplicate(Int descriptor) {
    return check_is_socket(descriptor) ? system_call([&] { return ::fcntl(descriptor, F_DUPFD_CLOEXEC, 0); }) : failure;
}

Ref<> get_default_timeout() { return in_seconds(state_of<Defaults>().timeout); }

Status set_default_timeout(Object* given) {
    const Maybe<std::int64_t> timeout = to_timeout(given);
    if (!timeout.failed()) state_of<Defaults>().timeout = *timeout;
    return Status(!timeout.failed());
}

template <bool is_padded>
Maybe<std::int64_t> ancillary_size(std::int64_t size) {
    constexpr std::int64_t most = INT32_MAX - (is_padded ? CMSG_SPACE(1) : CMSG_LEN(0));
    if (size < 0 || size > most) return raise(OverflowError, "argument out of range");
    return static_cast<std::int64_t>(is_padded ? CMSG_SPACE(size) : CMSG_LEN(size));
}

constexpr Native functions[] = {
    guarded<Power::sockets, make_pair>("socketpair"),   guarded<Power::sockets, close_number>("close"),
    guarded<Power::sockets, duplicate>("dup"),          function<get_default_timeout>("getdefaulttimeout"),
    function<set_default_timeout>("setdefaulttimeout"), function<ancillary_size<false>>("CMSG_LEN"),
    function<ancillary_size<true>>("CMSG_SPACE"),
};

// clang-format off
constexpr Constant constants[] = {
    {"SOL_UDP", IPPROTO_UDP},
    NAMED(AF_UNSPEC), NAMED(AF_UNIX), NAMED(AF_INET), NAMED(AF_INET6), NAMED(SOCK_STREAM), NAMED(SOCK_DGRAM),
    NAMED(SOCK_RAW), NAMED(SOCK_RDM), NAMED(SOCK_SEQPACKET), NAMED(SOCK_CLOEXEC), NAMED(SOCK_NONBLOCK),
    NAMED(SOMAXCONN), NAMED(SOL_SOCKET), NAMED(SOL_IP), NAMED(SOL_TCP), NAMED(SO_DEBUG), NAMED(SO_ACCEPTCONN),
    NAMED(SO_REUSEADDR), NAMED(SO_REUSEPORT), NAMED(SO_KEEPALIVE), NAMED(SO_DONTROUTE), NAMED(SO_BROADCAST),
    NAMED(SO_LINGER), NAMED(SO_OOBINLINE), NAMED(SO_SNDBUF), NAMED(SO_RCVBUF), NAMED(SO_SNDLOWAT), NAMED(SO_RCVLOWAT),
    NAMED(SO_SNDTIMEO), NAMED(SO_RCVTIMEO), NAMED(SO_ERROR), NAMED(SO_TYPE), NAMED(SO_PASSCRED), NAMED(SO_PEERCRED),
    NAMED(SO_BINDTODEVICE), NAMED(SO_PRIORITY), NAMED(SO_MARK), NAMED(SO_DOMAIN), NAMED(SO_PROTOCOL), NAMED(SCM_RIGHTS),
    NAMED(SCM_CREDENTIALS), NAMED(MSG_OOB), NAMED(MSG_PEEK), NAMED(MSG_DONTROUTE), NAMED(MSG_DONTWAIT), NAMED(MSG_EOR),
    NAMED(MSG_TRUNC), NAMED(MSG_CTRUNC), NAMED(MSG_WAITALL), NAMED(MSG_NOSIGNAL), NAMED(MSG_CMSG_CLOEXEC),
    NAMED(MSG_ERRQUEUE), NAMED(MSG_CONFIRM), NAMED(MSG_MORE), NAMED(MSG_FASTOPEN), NAMED(SHUT_RD), NAMED(SHUT_WR),
    NAMED(SHUT_RDWR), NAMED(IPPROTO_IP), NAMED(IPPROTO_HOPOPTS), NAMED(IPPROTO_ICMP), NAMED(IPPROTO_IGMP),
    NAMED(IPPROTO_TCP), NAMED(IPPROTO_UDP), NAMED(IPPROTO_IPV6), NAMED(IPPROTO_ICMPV6), NAMED(IPPROTO_SCTP),
    NAMED(IPPROTO_RAW), NAMED(IPPORT_RESERVED), NAMED(IPPORT_USERRESERVED), NAMED(INADDR_ANY), NAMED(INADDR_BROADCAST),
    NAMED(INADDR_LOOPBACK), NAMED(INADDR_NONE), NAMED(IP_OPTIONS), NAMED(IP_HDRINCL), NAMED(IP_TOS), NAMED(IP_TTL),
    NAMED(IP_PKTINFO), NAMED(IP_RECVTOS), NAMED(IP_MULTICAST_IF), NAMED(IP_MULTICAST_TTL), NAMED(IP_MULTICAST_LOOP),
    NAMED(IP_ADD_MEMBERSHIP), NAMED(IP_DROP_MEMBERSHIP), NAMED(IP_TRANSPARENT), NAMED(IPV6_JOIN_GROUP),
    NAMED(IPV6_LEAVE_GROUP), NAMED(IPV6_MULTICAST_HOPS), NAMED(IPV6_MULTICAST_IF), NAMED(IPV6_MULTICAST_LOOP),
    NAMED(IPV6_UNICAST_HOPS), NAMED(IPV6_V6ONLY), NAMED(IPV6_HOPLIMIT), NAMED(IPV6_PKTINFO), NAMED(IPV6_RECVHOPLIMIT),
    NAMED(IPV6_RECVPKTINFO), NAMED(IPV6_RECVTCLASS), NAMED(IPV6_TCLASS), NAMED(TCP_NODELAY), NAMED(TCP_MAXSEG),
    NAMED(TCP_CORK), NAMED(TCP_KEEPIDLE), NAMED(TCP_KEEPINTVL), NAMED(TCP_KEEPCNT), NAMED(TCP_SYNCNT),
    NAMED(TCP_LINGER2), NAMED(TCP_DEFER_ACCEPT), NAMED(TCP_WINDOW_CLAMP), NAMED(TCP_INFO), NAMED(TCP_QUICKACK),
    NAMED(TCP_CONGESTION), NAMED(TCP_USER_TIMEOUT), NAMED(TCP_FASTOPEN), NAMED(TCP_NOTSENT_LOWAT),
};
// clang-format on

// Some of the system's options hold an address, or count their size in larger units than bytes. They are a way into the
// process's memory, so any that the module does not name takes the power over processes.
Status check_option(int level, int option) {
    const std::string_view prefix = level == SOL_SOCKET     ? "SO_"
                                    : level == IPPROTO_IP   ? "IP_"
                                    : level == IPPROTO_IPV6 ? "IPV6_"
                                    : level == IPPROTO_TCP  ? "TCP_"
                                                            : "no level";
    const auto names_it = [&](const Constant& constant) {
        return constant.value == option && std::string_view(constant.name).starts_with(prefix);
    };
    return std::ranges::any_of(constants, names_it) ? success : require(Power::processes);
}

Status populate(Module* module) {
    add_constants(module, constants);
    add_name_functions(module);
    module->add_type(Socket::spec);
    module->add("SocketType", type_for(Socket::spec));
    module->add("error", exception_type(OSError));
    module->add("timeout", exception_type(TimeoutError));
    module->add("has_ipv6", boolean(true));
    return Status(add_exception_class(module, "socket", "herror", OSError) &&
                  add_exception_class(module, "socket", "gaierror", OSError));
}

}  // namespace

constinit const TypeSpec Socket::spec = {
    .name = "_socket.socket",
    .base = &transfers_spec,
    .storage = storage_of<Socket>,
    .flags = subclassable,
    .slots = {.create = create_blank<Socket>,
              .initialize = initializer<initialize, "socket", "family type proto fileno">,
              .finalize = slot<finalize_socket>,
              .repr = slot<describe>},
    .methods = methods,
    .properties = properties,
    .doc = "One end of a connection.",
};

}  // namespace longhand::modules::os

namespace longhand::modules {
extern constinit const objects::ModuleSpec socket_module = {"_socket", os::functions, os::populate};
}
