// Addresses, and the names of hosts, services and interfaces.
#include <arpa/inet.h>
#include <net/if.h>
#include <netdb.h>
#include <sys/un.h>
#include <unistd.h>

#include <climits>
#include <memory>

#include "objects/codecs/codecs.hpp"
#include "objects/list/list.hpp"
#include "runtime/modules/system/full/socket/socket.hpp"
#include "runtime/modules/system/locale.hpp"

namespace longhand::modules::os {

namespace {

using Results = std::unique_ptr<addrinfo, void (*)(addrinfo*)>;
constexpr std::uint32_t largest_flow = 0xfffff;
constexpr std::size_t path_offset = offsetof(sockaddr_un, sun_path);

Status check_lookup(int error) {
    if (error == 0) return success;
    if (error == EAI_SYSTEM) return raise_os_error(errno);
    const UsingLocale plain(Locale().get());
    return raise_from("_socket", "gaierror", {to_object(error).get(), to_object(gai_strerror(error)).get()});
}

Maybe<Text> host_name(Object* given) {
    Ref<> bytes = given;
    if (Str* text = as<Str>(given))
        bytes = text->is_ascii() ? Bytes::make(text->view()) : call_method(text, "encode", {Str::make("idna").get()});
    if (!bytes) return failure;
    const std::optional<std::string_view> name = try_bytes_like(bytes);
    if (!name) return raise(TypeError, "str, bytes or bytearray expected, not {}", type_name(given));
    return name->find('\0') == std::string_view::npos ? Maybe<Text>(Text(*name))
                                                      : raise(TypeError, "host name must not contain null character");
}

Status look_up(Results& results, const char* host, const char* service, const addrinfo& hints) {
    addrinfo* first = nullptr;
    int error = 0;
    const std::int64_t outcome = single_call([&] {
        error = ::getaddrinfo(host, service, &hints, &first);
        return error == EAI_SYSTEM ? -1 : 0;
    });
    results.reset(first);
    errno = static_cast<int>(-outcome);  // Taking the lock back may have changed it.
    return check_lookup(error);
}

Address address_in(const addrinfo& result) {
    Address address;
    std::memcpy(&address.storage, result.ai_addr, address.size = result.ai_addrlen);
    return address;
}

Ref<Str> numeric_host(Address address) {
    char text[INET6_ADDRSTRLEN];
    const void* bytes = &reinterpret_cast<sockaddr_in*>(address.get())->sin_addr;
    if (address.storage.ss_family == AF_INET6) bytes = &reinterpret_cast<sockaddr_in6*>(address.get())->sin6_addr;
    return ::inet_ntop(address.storage.ss_family, bytes, text, sizeof text) != nullptr ? Str::make(text)
                                                                                       : raise_os_error(errno);
}

// A name that starts with a NUL is in Linux's abstract namespace, and is no file.
Status assign_path(Address& address, Object* given) {
    const Ref<> bytes = is<Str>(given) ? Ref<>(encode(as<Str>(given), "utf-8", "surrogateescape")) : Ref(given);
    const Maybe<std::string_view> path = bytes ? bytes_like(bytes) : failure;
    if (path.failed()) return failure;
    const bool is_file = !path->empty() && path->front() != '\0';
    if (path->size() + is_file > sizeof(sockaddr_un::sun_path)) return raise(OSError, "AF_UNIX path too long");
    address.storage.ss_family = AF_UNIX;
    address.size =
        path_offset + path->copy(reinterpret_cast<char*>(address.get()) + path_offset, path->size()) + is_file;
    return is_file ? require(Power::files) : success;
}

}  // namespace

Status resolve(Address& address, int family, Object* host) {
    const Maybe<Text> title = host_name(host);
    if (title.failed()) return failure;
    const char* text = title->empty() ? nullptr : *title == "<broadcast>" ? "255.255.255.255" : title->c_str();
    Results results(nullptr, ::freeaddrinfo);
    if (!look_up(results, text, "0", {.ai_flags = AI_PASSIVE, .ai_family = family, .ai_socktype = SOCK_DGRAM}))
        return failure;
    address = address_in(*results);
    return success;
}

Status Address::assign(int family, Object* given) {
    if (family == AF_UNIX) return assign_path(*this, given);
    if (family != AF_INET && family != AF_INET6)
        return raise(OSError, "Longhand has no addresses of family {}", family);
    const Tuple* parts = as<Tuple>(given);
    const char* title = family == AF_INET ? "AF_INET" : "AF_INET6";
    if (parts == nullptr) return raise(TypeError, "{} address must be tuple, not {}", title, type_name(given));
    if (parts->size < 2 || parts->size > (family == AF_INET ? 2 : 4))
        return raise(TypeError, "{} address must be a pair (host, port)", title);
    std::int64_t numbers[3] = {};
    for (std::size_t index = 1; index < parts->size; ++index) {
        if (!binding::unwrap(to_clamped_word(parts->at(index)), numbers[index - 1])) return failure;
    }
    if (numbers[0] < 0 || numbers[0] > UINT16_MAX) return raise(OverflowError, "port must be 0-65535.");
    if (numbers[1] < 0 || numbers[1] > largest_flow) return raise(OverflowError, "flowinfo must be 0-1048575.");
    if (!resolve(*this, family, parts->at(0))) return failure;
    auto* wide = reinterpret_cast<sockaddr_in6*>(get());
    static_assert(offsetof(sockaddr_in6, sin6_port) == offsetof(sockaddr_in, sin_port));
    wide->sin6_port = htons(numbers[0]);
    if (family == AF_INET6) wide->sin6_flowinfo = htonl(numbers[1]);
    if (numbers[2] != 0) wide->sin6_scope_id = numbers[2];
    return success;
}

Ref<> Address::to_object() const {
    if (size == 0) return none();
    const auto* wide = reinterpret_cast<const sockaddr_in6*>(&storage);
    const std::string_view rest(reinterpret_cast<const char*>(&storage) + path_offset,
                                std::min<std::size_t>(size, sizeof storage) - path_offset);
    switch (storage.ss_family) {
    case AF_INET: return tuple_of(numeric_host(*this), ntohs(wide->sin6_port));
    case AF_INET6:
        return tuple_of(numeric_host(*this), ntohs(wide->sin6_port), ntohl(wide->sin6_flowinfo), wide->sin6_scope_id);
    case AF_UNIX:
        return rest.starts_with('\0') ? Ref<>(Bytes::make(rest)) : decode_name(rest.substr(0, rest.find('\0')));
    default: return tuple_of(storage.ss_family, Bytes::make(rest));
    }
}

namespace {

Ref<List> address_info(Object* host, Object* port, Optional<Int> family, Optional<Int> kind, Optional<Int> protocol,
                       Optional<Int> flags) {
    const Maybe<Text> title = is_none(host) ? Text() : host_name(host);
    if (title.failed()) return failure;
    Ref<> service = is_none(port) || !has_index(port) ? Ref(port) : to_index(port);
    if (service && is<LongObject>(service)) service = long_to_text(as<LongObject>(service), 10);
    if (service && !is_none(service) && !is<Str>(service) && !is<Bytes>(service))
        return raise(OSError, "Int or String expected");
    Path service_name;
    if (!service || (!is_none(service) && !service_name.assign(service))) return failure;
    Results results(nullptr, ::freeaddrinfo);
    const addrinfo hints = {flags.value_or(0), family.value_or(0), kind.value_or(0), protocol.value_or(0)};
    if (!look_up(results, is_none(host) ? nullptr : title->c_str(), is_none(port) ? nullptr : service_name.c_str(),
                 hints))
        return failure;
    Ref<List> all = List::make();
    for (const addrinfo* result = results.get(); result != nullptr; result = result->ai_next) {
        Ref<Tuple> entry = tuple_of(result->ai_family, result->ai_socktype, result->ai_protocol,
                                    decode_name(result->ai_canonname != nullptr ? result->ai_canonname : ""),
                                    address_in(*result).to_object());
        if (!entry) return failure;
        all->append(entry);
    }
    return all;
}

int reverse_look_up(Address address, int flags, Ref<Tuple>& names) {
    char host[NI_MAXHOST], service[NI_MAXSERV];
    int error = 0;
    single_call([&] {
        return error = ::getnameinfo(address.get(), address.size, host, sizeof host, service, sizeof service, flags), 0;
    });
    if (error == 0) names = tuple_of(decode_name(host), decode_name(service));
    return error;
}

Ref<Tuple> name_info(Tuple* given, Int flags) {
    const Maybe<Text> host =
        given->size >= 2 ? host_name(given->at(0)) : raise(TypeError, "getnameinfo(): illegal sockaddr argument");
    Results results(nullptr, ::freeaddrinfo);
    if (host.failed() ||
        !look_up(results, host->c_str(), nullptr, {.ai_flags = AI_NUMERICHOST, .ai_socktype = SOCK_DGRAM}))
        return failure;
    if (results->ai_family == AF_INET && given->size != 2) return raise(OSError, "IPv4 sockaddr must be 2 tuple");
    Address address;
    Ref<Tuple> names;
    return address.assign(results->ai_family, given) && check_lookup(reverse_look_up(address, flags, names)) ? names
                                                                                                             : nullptr;
}

Ref<Str> host_by_name(Object* host) {
    Address address;
    return resolve(address, AF_INET, host) ? numeric_host(address) : nullptr;
}

Ref<Tuple> host_details(Object* host) {
    const Maybe<Text> title = host_name(host);
    Results results(nullptr, ::freeaddrinfo);
    if (title.failed() || !look_up(results, title->c_str(), nullptr,
                                   {.ai_flags = AI_CANONNAME, .ai_family = AF_INET, .ai_socktype = SOCK_DGRAM}))
        return failure;
    const Ref<List> addresses = List::make();
    for (const addrinfo* result = results.get(); result != nullptr; result = result->ai_next)
        addresses->append(numeric_host(address_in(*result)));
    return tuple_of(decode_name(results->ai_canonname != nullptr ? results->ai_canonname : title->c_str()),
                    List::make(), addresses);
}

Ref<Tuple> host_by_address(Object* host) {
    Address address;
    Ref<Tuple> names;
    if (!resolve(address, AF_UNSPEC, host)) return failure;
    if (reverse_look_up(address, NI_NAMEREQD, names) != 0)
        return raise_from("_socket", "herror", {to_object(HOST_NOT_FOUND).get(), to_object("Unknown host").get()});
    return tuple_of(names->at(0), List::make(), List::make(tuple_of(numeric_host(address))->items()));
}

Ref<Str> own_host_name() {
    char title[HOST_NAME_MAX + 1] = {};
    if (!is_granted(Power::environment) && !require(Power::sockets)) return failure;
    return ::gethostname(title, sizeof title) == 0 ? decode_name(title) : raise_os_error(errno);
}

// The forms that end in _r, since other interpreters may be asking too.
template <auto find, class Entry, class... Keys>
bool find_entry(Entry& entry, Text& room, Keys... keys) {
    Entry* found = nullptr;
    room.resize(4096);
    return find(keys..., &entry, room.data(), room.size(), &found) == 0 && found != nullptr;
}

Maybe<int> service_by_name(Path title, Optional<Path> protocol) {
    Text room;
    servent entry = {};
    if (find_entry<::getservbyname_r>(entry, room, title.c_str(), protocol ? protocol->c_str() : nullptr))
        return ntohs(entry.s_port);
    return raise(OSError, "service/proto not found");
}

Ref<Str> service_by_port(Int port, Optional<Path> protocol) {
    if (port < 0 || port > UINT16_MAX) return raise(OverflowError, "getservbyport: port must be 0-65535.");
    Text room;
    servent entry = {};
    if (find_entry<::getservbyport_r>(entry, room, htons(port), protocol ? protocol->c_str() : nullptr))
        return decode_name(entry.s_name);
    return raise(OSError, "port/proto not found");
}

Maybe<int> protocol_by_name(Path title) {
    Text room;
    protoent entry = {};
    return find_entry<::getprotobyname_r>(entry, room, title.c_str()) ? Maybe<int>(entry.p_proto)
                                                                      : raise(OSError, "protocol not found");
}

template <class T>
Maybe<std::uint32_t> swap_order(std::int64_t value) {
    if (!std::in_range<T>(value))
        return raise(OverflowError, "Python int does not fit a {}-bit unsigned integer", 8 * sizeof(T));
    return sizeof(T) == 2 ? htons(value) : htonl(value);
}

std::size_t packed_size(int family) { return family == AF_INET ? sizeof(in_addr) : sizeof(in6_addr); }

Ref<Bytes> pack_address(Int family, Str* given) {
    Path text;
    char bytes[sizeof(in6_addr)];
    if (!text.assign(given)) return failure;
    const int result = ::inet_pton(family, text.c_str(), bytes);
    if (result > 0) return Bytes::make({bytes, packed_size(family)});
    return result < 0 ? raise_os_error(errno) : raise(OSError, "illegal IP address string passed to inet_pton");
}

Ref<Str> unpack_address(Int family, Buffer bytes) {
    if (family != AF_INET && family != AF_INET6) return raise(ValueError, "unknown address family {}", family.value);
    if (bytes.memory.size() != packed_size(family))
        return raise(ValueError, "invalid length of packed IP address string");
    char text[INET6_ADDRSTRLEN];
    return Str::make(::inet_ntop(family, bytes.memory.data(), text, sizeof text));
}

Ref<Bytes> pack_loosely(Str* given) {
    Path text;
    in_addr address = {};
    if (!text.assign(given)) return failure;
    if (::inet_aton(text.c_str(), &address) == 0)
        return raise(OSError, "illegal IP address string passed to inet_aton");
    return Bytes::make({reinterpret_cast<const char*>(&address), sizeof address});
}

Ref<Str> unpack_four(Buffer bytes) {
    return bytes.memory.size() == sizeof(in_addr) ? unpack_address(AF_INET, bytes)
                                                  : raise(OSError, "packed IP wrong length");
}

Ref<List> interfaces() {
    const std::unique_ptr<struct if_nameindex, void (*)(struct if_nameindex*)> all(::if_nameindex(),
                                                                                   ::if_freenameindex);
    Ref<List> list = all ? List::make() : raise_os_error(errno);
    for (const auto* entry = all.get(); list && entry->if_index != 0; ++entry)
        list->append(tuple_of(entry->if_index, decode_name(entry->if_name)));
    return list;
}

Maybe<unsigned> interface_index(Path title) {
    const unsigned index = ::if_nametoindex(title.c_str());
    return index != 0 ? Maybe<unsigned>(index) : raise(OSError, "no interface with this name");
}

Ref<Str> interface_name(std::int64_t index) {
    char title[IF_NAMESIZE];
    if (!std::in_range<unsigned>(index)) return raise(OverflowError, "index is out of range");
    return ::if_indextoname(index, title) != nullptr ? decode_name(title) : raise_os_error(errno);
}

constexpr Power sockets = Power::sockets;
constexpr Native functions[] = {
    guarded<sockets, address_info>("getaddrinfo", "host port family type proto flags"),
    guarded<sockets, name_info>("getnameinfo"),
    guarded<sockets, host_by_name>("gethostbyname"),
    guarded<sockets, host_details>("gethostbyname_ex"),
    guarded<sockets, host_by_address>("gethostbyaddr"),
    guarded<sockets, service_by_name>("getservbyname"),
    guarded<sockets, service_by_port>("getservbyport"),
    guarded<sockets, protocol_by_name>("getprotobyname"),
    guarded<sockets, interfaces>("if_nameindex"),
    guarded<sockets, interface_index>("if_nametoindex"),
    guarded<sockets, interface_name>("if_indextoname"),
    function<own_host_name>("gethostname"),
    function<swap_order<std::uint16_t>>("htons"),
    function<swap_order<std::uint16_t>>("ntohs"),
    function<swap_order<std::uint32_t>>("htonl"),
    function<swap_order<std::uint32_t>>("ntohl"),
    function<pack_address>("inet_pton"),
    function<unpack_address>("inet_ntop"),
    function<pack_loosely>("inet_aton"),
    function<unpack_four>("inet_ntoa"),
};

// clang-format off
constexpr Constant constants[] = {
    NAMED(AI_PASSIVE), NAMED(AI_CANONNAME), NAMED(AI_NUMERICHOST), NAMED(AI_NUMERICSERV), NAMED(AI_V4MAPPED),
    NAMED(AI_ALL), NAMED(AI_ADDRCONFIG), NAMED(NI_MAXHOST), NAMED(NI_MAXSERV), NAMED(NI_NOFQDN), NAMED(NI_NUMERICHOST),
    NAMED(NI_NAMEREQD), NAMED(NI_NUMERICSERV), NAMED(NI_DGRAM), NAMED(EAI_ADDRFAMILY), NAMED(EAI_AGAIN),
    NAMED(EAI_BADFLAGS), NAMED(EAI_FAIL), NAMED(EAI_FAMILY), NAMED(EAI_MEMORY), NAMED(EAI_NODATA), NAMED(EAI_NONAME),
    NAMED(EAI_OVERFLOW), NAMED(EAI_SERVICE), NAMED(EAI_SOCKTYPE), NAMED(EAI_SYSTEM),
};
// clang-format on

}  // namespace

void add_name_functions(Module* module) {
    module->add_functions(functions);
    add_constants(module, constants);
}

}  // namespace longhand::modules::os
