// `termios`.
#include <sys/ioctl.h>
#include <termios.h>

#include "objects/list/list.hpp"
#include "runtime/modules/system/calls.hpp"

namespace longhand::modules {

using namespace os;

namespace {

Status terminal_call(Attempt<> attempt) {
    const Maybe<std::int64_t> result = quiet_call(attempt);
    if (result.failed() || *result >= 0) return status_of(result);
    return raise_from("termios", "error", {to_object(-*result).get(), to_object(platform::error_text(-*result)).get()});
}

Ref<List> get_attributes(Descriptor file) {
    termios mode = {};
    if (!terminal_call([&] { return ::tcgetattr(file, &mode); })) return failure;
    const Ref<List> characters = List::make();
    for (int index = 0; index < NCCS; ++index) {
        const bool is_count = (index == VMIN || index == VTIME) && (mode.c_lflag & ICANON) == 0;
        characters->append(is_count ? to_object(mode.c_cc[index])
                                    : Bytes::make({reinterpret_cast<char*>(mode.c_cc + index), 1}));
    }
    return List::make(tuple_of(mode.c_iflag, mode.c_oflag, mode.c_cflag, mode.c_lflag, ::cfgetispeed(&mode),
                               ::cfgetospeed(&mode), characters)
                          ->items());
}

Status set_attributes(Descriptor file, Int when, List* given) {
    if (given->size != 7) return raise(TypeError, "tcsetattr, arg 3: must be 7 element list");
    const Ref<Tuple> parts = Tuple::make(given->items());
    termios mode = {};
    speed_t speeds[2] = {};
    if (!terminal_call([&] { return ::tcgetattr(file, &mode); })) return failure;
    std::size_t index = 0;
    for (unsigned* field : {&mode.c_iflag, &mode.c_oflag, &mode.c_cflag, &mode.c_lflag, speeds, speeds + 1}) {
        if (!binding::unwrap(to_number<unsigned>(parts->at(index++)), *field)) return failure;
    }
    const List* characters = as<List>(parts->at(6));
    if (characters == nullptr || characters->size != NCCS)
        return raise(TypeError, "tcsetattr: attributes[6] must be {} element list", NCCS);
    for (index = 0; index < NCCS; ++index) {
        Object* item = characters->at(index);
        if (is<Bytes>(item) && as<Bytes>(item)->size == 1) {
            mode.c_cc[index] = as<Bytes>(item)->data()[0];
        } else if (!is<LongObject>(item)) {
            return raise(TypeError, "tcsetattr: elements of attributes must be characters or integers");
        } else if (!binding::unwrap(to_number<cc_t>(item), mode.c_cc[index])) {
            return failure;
        }
    }
    return terminal_call([&] {
        return ::cfsetispeed(&mode, speeds[0]) != 0 || ::cfsetospeed(&mode, speeds[1]) != 0
                   ? -1
                   : ::tcsetattr(file, when, &mode);
    });
}

template <auto action>
Status act(Descriptor file, Int how) {
    return terminal_call([&] { return action(file, how); });
}

Status drain(Descriptor file) {
    return terminal_call([&] { return ::tcdrain(file); });
}

Ref<Tuple> get_size(Descriptor file) {
    winsize size = {};
    return terminal_call([&] { return ::ioctl(file, TIOCGWINSZ, &size); }) ? tuple_of(size.ws_row, size.ws_col)
                                                                           : nullptr;
}

Status set_size(Descriptor file, Object* given) {
    const Ref<Tuple> parts = to_tuple(given);
    if (parts && parts->size != 2) return raise(TypeError, "tcsetwinsize, arg 2: must be a two-item sequence");
    winsize size = {};
    return Status(parts && terminal_call([&] { return ::ioctl(file, TIOCGWINSZ, &size); }) &&
                  binding::unwrap(to_number<unsigned short>(parts->at(0)), size.ws_row) &&
                  binding::unwrap(to_number<unsigned short>(parts->at(1)), size.ws_col) &&
                  terminal_call([&] { return ::ioctl(file, TIOCSWINSZ, &size); }));
}

constexpr Power files = Power::files;
constexpr Native functions[] = {
    guarded<files, get_attributes>("tcgetattr"),       guarded<files, set_attributes>("tcsetattr"),
    guarded<files, act<::tcsendbreak>>("tcsendbreak"), guarded<files, act<::tcflush>>("tcflush"),
    guarded<files, act<::tcflow>>("tcflow"),           guarded<files, drain>("tcdrain"),
    guarded<files, get_size>("tcgetwinsize"),          guarded<files, set_size>("tcsetwinsize"),
};

// clang-format off
constexpr Constant constants[] = {
    NAMED(B0), NAMED(B50), NAMED(B75), NAMED(B110), NAMED(B134), NAMED(B150), NAMED(B200), NAMED(B300), NAMED(B600),
    NAMED(B1200), NAMED(B1800), NAMED(B2400), NAMED(B4800), NAMED(B9600), NAMED(B19200), NAMED(B38400), NAMED(B57600),
    NAMED(B115200), NAMED(B230400), NAMED(B460800), NAMED(B500000), NAMED(B576000), NAMED(B921600), NAMED(B1000000),
    NAMED(B2000000), NAMED(B4000000), NAMED(CBAUD), NAMED(CBAUDEX), NAMED(TCSANOW), NAMED(TCSADRAIN), NAMED(TCSAFLUSH),
    NAMED(TCIFLUSH), NAMED(TCOFLUSH), NAMED(TCIOFLUSH), NAMED(TCOOFF), NAMED(TCOON), NAMED(TCIOFF), NAMED(TCION),
    NAMED(IGNBRK), NAMED(BRKINT), NAMED(IGNPAR), NAMED(PARMRK), NAMED(INPCK), NAMED(ISTRIP), NAMED(INLCR), NAMED(IGNCR),
    NAMED(ICRNL), NAMED(IUCLC), NAMED(IXON), NAMED(IXANY), NAMED(IXOFF), NAMED(IMAXBEL), NAMED(OPOST), NAMED(OLCUC),
    NAMED(ONLCR), NAMED(OCRNL), NAMED(ONOCR), NAMED(ONLRET), NAMED(OFILL), NAMED(OFDEL), NAMED(NLDLY), NAMED(CRDLY),
    NAMED(TABDLY), NAMED(BSDLY), NAMED(VTDLY), NAMED(FFDLY), NAMED(TAB0), NAMED(TAB3), NAMED(XTABS), NAMED(CSIZE),
    NAMED(CS5), NAMED(CS6), NAMED(CS7), NAMED(CS8), NAMED(CSTOPB), NAMED(CREAD), NAMED(PARENB), NAMED(PARODD),
    NAMED(HUPCL), NAMED(CLOCAL), NAMED(CRTSCTS), NAMED(ISIG), NAMED(ICANON), NAMED(XCASE), NAMED(ECHO), NAMED(ECHOE),
    NAMED(ECHOK), NAMED(ECHONL), NAMED(ECHOCTL), NAMED(ECHOPRT), NAMED(ECHOKE), NAMED(FLUSHO), NAMED(NOFLSH),
    NAMED(TOSTOP), NAMED(PENDIN), NAMED(IEXTEN), NAMED(NCCS), NAMED(VINTR), NAMED(VQUIT), NAMED(VERASE), NAMED(VKILL),
    NAMED(VEOF), NAMED(VTIME), NAMED(VMIN), NAMED(VSWTC), NAMED(VSTART), NAMED(VSTOP), NAMED(VSUSP), NAMED(VEOL),
    NAMED(VREPRINT), NAMED(VDISCARD), NAMED(VWERASE), NAMED(VLNEXT), NAMED(VEOL2), NAMED(FIONBIO), NAMED(FIONREAD),
    NAMED(FIOCLEX), NAMED(FIONCLEX), NAMED(FIOASYNC), NAMED(TCGETS), NAMED(TCSETS), NAMED(TCFLSH), NAMED(TIOCEXCL),
    NAMED(TIOCNXCL), NAMED(TIOCGPGRP), NAMED(TIOCSPGRP), NAMED(TIOCGWINSZ), NAMED(TIOCSWINSZ), NAMED(TIOCINQ),
    NAMED(TIOCOUTQ), NAMED(TIOCNOTTY), NAMED(TIOCSCTTY), NAMED(TIOCSTI), NAMED(TIOCPKT), NAMED(TIOCMGET),
    NAMED(TIOCMSET), NAMED(TIOCMBIS), NAMED(TIOCMBIC), NAMED(TIOCM_DTR), NAMED(TIOCM_RTS), NAMED(TIOCM_CTS),
    NAMED(TIOCM_DSR), NAMED(TIOCM_CD), NAMED(TIOCM_RI),
};
// clang-format on

Status populate(Module* module) {
    add_constants(module, constants);
    return add_exception_class(module, "termios", "error", Exception);
}

}  // namespace

extern constinit const ModuleSpec termios_module = {"termios", functions, populate};

}  // namespace longhand::modules
