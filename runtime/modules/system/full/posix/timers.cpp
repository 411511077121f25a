// Timers that are descriptors. Each call that takes or gives a time has a form in seconds and one in nanoseconds.
#include <sys/timerfd.h>

#include "runtime/modules/system/full/posix/posix.hpp"

namespace longhand::modules::os {

namespace {

constexpr std::int64_t per_second = platform::nanoseconds_per_second;

Maybe<std::int64_t> make_timer(Int clock, Optional<Int> flags) {
    return returning<::timerfd_create>(clock, flags.value_or(0) | TFD_CLOEXEC);
}

template <class Time>
Ref<Tuple> describe(const itimerspec& timer) {
    const auto in_units = [](timespec time) {
        if constexpr (std::is_same_v<Time, Duration>) {
            return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) / per_second;
        } else {
            return std::min(time.tv_sec, INT64_MAX / per_second - 1) * per_second + time.tv_nsec;
        }
    };
    return tuple_of(in_units(timer.it_value), in_units(timer.it_interval));
}

timespec to_time(std::int64_t nanoseconds) { return {nanoseconds / per_second, nanoseconds % per_second}; }
timespec to_time(Duration time) { return to_time(time.nanoseconds); }

template <class Time>
Ref<Tuple> set_timer(Descriptor file, Optional<Int> flags, Optional<Time> initial, Optional<Time> interval) {
    const itimerspec wanted = {to_time(interval.value_or(Time())), to_time(initial.value_or(Time()))};
    itimerspec before = {};
    if (::timerfd_settime(file, flags.value_or(0), &wanted, &before) != 0) return raise_os_error(errno);
    return describe<Time>(before);
}

template <class Time>
Ref<Tuple> get_timer(Descriptor file) {
    itimerspec timer = {};
    if (::timerfd_gettime(file, &timer) != 0) return raise_os_error(errno);
    return describe<Time>(timer);
}

constexpr Native functions[] = {
    guarded<Power::files, make_timer>("timerfd_create", "clockid / * flags"),
    guarded<Power::files, set_timer<Duration>>("timerfd_settime", "fd / * flags initial interval"),
    guarded<Power::files, set_timer<std::int64_t>>("timerfd_settime_ns", "fd / * flags initial interval"),
    guarded<Power::files, get_timer<Duration>>("timerfd_gettime"),
    guarded<Power::files, get_timer<std::int64_t>>("timerfd_gettime_ns"),
};

constexpr Constant constants[] = {NAMED(TFD_CLOEXEC), NAMED(TFD_NONBLOCK), NAMED(TFD_TIMER_ABSTIME),
                                  NAMED(TFD_TIMER_CANCEL_ON_SET)};

}  // namespace

void add_timer_functions(Module* module) {
    module->add_functions(functions);
    add_constants(module, constants);
}

}  // namespace longhand::modules::os
