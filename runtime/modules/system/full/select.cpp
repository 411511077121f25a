// `select`: waiting for several descriptors at once.
#include <poll.h>
#include <sys/epoll.h>
#include <sys/select.h>
#include <unistd.h>

#include <climits>

#include "objects/list/list.hpp"
#include "runtime/modules/system/calls.hpp"

namespace longhand::modules {

using namespace os;

namespace {

constexpr std::int64_t per_millisecond = 1'000'000;

Maybe<std::int64_t> wait_for_any(std::span<pollfd> wanted, const Deadline& deadline) {
    return timed_call(deadline, [&](std::int64_t slice) {
        const timespec time = {slice / platform::nanoseconds_per_second, slice % platform::nanoseconds_per_second};
        return ::ppoll(wanted.data(), wanted.size(), slice >= 0 ? &time : nullptr, nullptr);
    });
}

// A negative time, like None, means for ever.
Maybe<Deadline> deadline_from(NoneOr<Object*> given, std::int64_t per_unit) {
    const Maybe<std::int64_t> time = given ? to_nanoseconds(*given, per_unit) : -1;
    if (time.failed()) return failure;
    return std::in_range<int>(*time / per_millisecond) ? Maybe<Deadline>(Deadline(*time))
                                                       : raise(OverflowError, "timeout is too large");
}

// It is built on poll(2), and so has no highest descriptor. That refuses more entries than the process may have
// descriptors, so one that is listed several times has one entry.
Ref<Tuple> select_ready(Object* readers, Object* writers, Object* others, NoneOr<Duration> time) {
    if (time && time->nanoseconds < 0) return raise(ValueError, "timeout must be non-negative");
    constexpr short asked[] = {POLLIN, POLLOUT, POLLPRI};
    constexpr short counted[] = {POLLIN | POLLHUP | POLLERR, POLLOUT | POLLERR, POLLPRI};
    Object* const groups[] = {readers, writers, others};
    Vector<pollfd> wanted;
    struct Owner {
        int descriptor, group;
        Ref<> item;
    };
    Vector<Owner> owners;
    for (int group = 0; group < 3; ++group) {
        const auto add = [&](Object* item) {
            const Maybe<int> descriptor = to_descriptor(item);
            owners.push_back({*descriptor, group, item});
            return Status(!descriptor.failed());
        };
        if (!for_each(groups[group], add)) return failure;
    }
    Vector<int> descriptors;
    for (const Owner& owner : owners) descriptors.push_back(owner.descriptor);
    std::ranges::sort(descriptors);
    descriptors.erase(std::unique(descriptors.begin(), descriptors.end()), descriptors.end());
    for (const int descriptor : descriptors) wanted.push_back({descriptor, 0, 0});
    const auto entry_of = [&](const Owner& owner) -> pollfd& {
        return wanted[std::ranges::lower_bound(descriptors, owner.descriptor) - descriptors.begin()];
    };
    for (const Owner& owner : owners)
        entry_of(owner).events = static_cast<short>(entry_of(owner).events | asked[owner.group]);
    const Ref<List> ready[] = {List::make(), List::make(), List::make()};
    for (const Deadline deadline(time ? time->nanoseconds : -1);;) {
        const Maybe<std::int64_t> count = wait_for_any(wanted, deadline);
        if (count.failed()) return failure;
        for (const Owner& owner : owners) {
            pollfd& entry = entry_of(owner);
            if ((entry.revents & POLLNVAL) != 0) return raise_os_error(EBADF);
            if ((entry.revents & counted[owner.group]) != 0) ready[owner.group]->append(owner.item);
            if (entry.revents != 0) entry.fd = -1;  // A hang-up that nobody asked about.
        }
        if (*count == 0 || ready[0]->size + ready[1]->size + ready[2]->size != 0)
            return tuple_of(ready[0], ready[1], ready[2]);
    }
}

// ---- poll ----

struct Poll : Object {
    static const TypeSpec spec;
    auto find(int descriptor) { return std::ranges::find(wanted, descriptor, &pollfd::fd); }

    Vector<pollfd> wanted;
    bool is_waiting = false;
};

Maybe<short> event_mask(std::int64_t given) {
    if (given < 0) return raise(ValueError, "value must be positive");
    return given <= USHRT_MAX ? Maybe<short>(static_cast<short>(given))
                              : raise(OverflowError, "Python int too large for C unsigned short");
}

Status add_to_poll(Poll* self, Descriptor file, Optional<std::int64_t> events) {
    const Maybe<short> mask = event_mask(events.value_or(POLLIN | POLLPRI | POLLOUT));
    if (mask.failed()) return failure;
    const auto known = self->find(file);
    (known != self->wanted.end() ? *known : self->wanted.emplace_back()) = {file, *mask, 0};
    return success;
}

Status change_poll(Poll* self, Descriptor file, std::int64_t events) {
    return self->find(file) != self->wanted.end() ? add_to_poll(self, file, events) : raise_os_error(ENOENT);
}

Status remove_from_poll(Poll* self, Descriptor file) {
    if (self->find(file) == self->wanted.end()) return raise_key_error(to_object(file.value).get());
    self->wanted.erase(self->find(file));
    return success;
}

Ref<List> wait_on_poll(Poll* self, NoneOr<Object*> milliseconds) {
    const Maybe<Deadline> deadline = deadline_from(milliseconds, per_millisecond);
    if (deadline.failed()) return failure;
    if (std::exchange(self->is_waiting, true)) return raise(RuntimeError, "concurrent poll() invocation");
    struct Finish {
        bool& is_waiting;
        ~Finish() { is_waiting = false; }
    } const finish{self->is_waiting};
    Vector<pollfd> wanted = self->wanted;  // Another thread may change the set meanwhile.
    if (wait_for_any(wanted, *deadline).failed()) return failure;
    Ref<List> ready = List::make();
    for (const pollfd& entry : wanted) {
        if (entry.revents != 0) ready->append(tuple_of(entry.fd, static_cast<unsigned short>(entry.revents)));
    }
    return ready;
}

constexpr Native poll_methods[] = {method<add_to_poll>("register"), method<change_poll>("modify"),
                                   method<remove_from_poll>("unregister"), method<wait_on_poll>("poll")};
constinit const TypeSpec Poll::spec = {.name = "select.poll", .storage = storage_of<Poll>, .methods = poll_methods};

Ref<Poll> make_poll() { return make<Poll>(); }

// ---- epoll ----

struct Epoll : Object {
    static const TypeSpec spec;
    void visit(Visitor&) {}
    Status check_open() const {
        return descriptor >= 0 ? success : raise(ValueError, "I/O operation on closed epoll object");
    }

    int descriptor = -1;
};

Ref<Epoll> make_epoll(Type*, Optional<Int> size, Optional<Int> flags) {
    if (!require(Power::descriptors)) return failure;
    if (size && *size != -1 && *size <= 0) return raise(ValueError, "negative sizehint");
    if (flags && *flags != 0 && *flags != EPOLL_CLOEXEC) return raise(OSError, "invalid flags");
    Ref<Epoll> self = make<Epoll>();
    return (self->descriptor = ::epoll_create1(EPOLL_CLOEXEC)) >= 0 ? self : raise_os_error(errno);
}

// It would close any descriptor at all.
Ref<Epoll> adopt_epoll(Type*, Int descriptor) {
    Ref<Epoll> self = require(Power::files) ? make<Epoll>() : nullptr;
    if (self) self->descriptor = descriptor;
    return self;
}

template <int operation>
Status control(Epoll* self, Descriptor file, Optional<Number<std::uint32_t>> events) {
    epoll_event event = {events.value_or(EPOLLIN | EPOLLPRI | EPOLLOUT), {.fd = file}};
    if (!self->check_open()) return failure;
    return ::epoll_ctl(self->descriptor, operation, file, &event) == 0 ? success : raise_os_error(errno);
}

Ref<List> wait_on_epoll(Epoll* self, NoneOr<Object*> seconds, Optional<Int> given_most) {
    const Maybe<Deadline> deadline = deadline_from(seconds, platform::nanoseconds_per_second);
    if (deadline.failed() || !self->check_open()) return failure;
    const int most = given_most.value_or(-1) == -1 ? FD_SETSIZE - 1 : given_most->value;
    if (most < 1) return raise(ValueError, "maxevents must be greater than 0, got {}", most);
    Vector<epoll_event> events(most);
    const Maybe<std::int64_t> count = timed_call(*deadline, [&, descriptor = self->descriptor](std::int64_t slice) {
        return ::epoll_wait(descriptor, events.data(), most,
                            slice < 0 ? -1 : static_cast<int>((slice + per_millisecond - 1) / per_millisecond));
    });
    Ref<List> ready = count.failed() ? nullptr : List::make();
    for (const epoll_event event : std::span(events).first(*count))
        ready->append(tuple_of(int{event.data.fd}, std::uint32_t{event.events}));
    return ready;
}

void close_epoll(Epoll* self) {
    if (self->descriptor >= 0) ::close(std::exchange(self->descriptor, -1));
}
void leave(Epoll* self, Objects) { close_epoll(self); }
Ref<> enter(Epoll* self) { return self->check_open() ? self : nullptr; }
Ref<> file_number(Epoll* self) { return self->check_open() ? to_object(self->descriptor) : nullptr; }
bool is_closed(Epoll* self) { return self->descriptor < 0; }

constexpr Native epoll_methods[] = {
    method<control<EPOLL_CTL_ADD>>("register", "fd eventmask"),
    method<control<EPOLL_CTL_MOD>>("modify", "fd eventmask"),
    method<control<EPOLL_CTL_DEL>>("unregister", "fd eventmask"),
    method<wait_on_epoll>("poll", "timeout maxevents"),
    class_method<adopt_epoll>("fromfd"),
    method<close_epoll>("close"),
    method<file_number>("fileno"),
    method<enter>("__enter__"),
    method<leave>("__exit__"),
};
constexpr NativeProperty epoll_properties[] = {property<is_closed>("closed")};

constinit const TypeSpec Epoll::spec = {
    .name = "select.epoll",
    .storage = storage_of<Epoll>,
    .slots = {.create = constructor<make_epoll, "epoll", "sizehint flags">, .finalize = slot<close_epoll>},
    .methods = epoll_methods,
    .properties = epoll_properties,
};

constexpr Native functions[] = {guarded<Power::descriptors, select_ready>("select"),
                                guarded<Power::descriptors, make_poll>("poll")};

// clang-format off
constexpr Constant constants[] = {
    NAMED(PIPE_BUF), NAMED(POLLIN), NAMED(POLLPRI), NAMED(POLLOUT), NAMED(POLLERR), NAMED(POLLHUP), NAMED(POLLNVAL),
    NAMED(POLLRDNORM), NAMED(POLLRDBAND), NAMED(POLLWRNORM), NAMED(POLLWRBAND), NAMED(POLLMSG), NAMED(POLLRDHUP),
    NAMED(EPOLLIN), NAMED(EPOLLOUT), NAMED(EPOLLPRI), NAMED(EPOLLERR), NAMED(EPOLLHUP), NAMED(EPOLLRDHUP),
    NAMED(EPOLLET), NAMED(EPOLLONESHOT), NAMED(EPOLLEXCLUSIVE), NAMED(EPOLLRDNORM), NAMED(EPOLLRDBAND),
    NAMED(EPOLLWRNORM), NAMED(EPOLLWRBAND), NAMED(EPOLLMSG), NAMED(EPOLL_CLOEXEC),
};
// clang-format on

Status populate(Module* module) {
    add_constants(module, constants);
    module->add_type(Epoll::spec);
    module->add("error", exception_type(OSError));
    return success;
}

}  // namespace

extern constinit const ModuleSpec select_module = {"select", functions, populate};

}  // namespace longhand::modules
