// What the full library adds to `time`.
#include "runtime/modules/system/time.hpp"

#include "objects/type/simple_namespace.hpp"

namespace longhand::modules {

using namespace os;

namespace {

// A negative number names another process's clock, or a device's.
template <auto read>
Maybe<std::int64_t> nanoseconds_of(Int clock) {
    if (clock < 0 && !require(Power::processes)) return failure;
    timespec value = {};
    return read(clock, &value) == 0
               ? Maybe<std::int64_t>(value.tv_sec * platform::nanoseconds_per_second + value.tv_nsec)
               : raise_os_error(errno);
}

template <auto read>
Maybe<double> seconds_of(Int clock) {
    const Maybe<std::int64_t> count = nanoseconds_of<read>(clock);
    return count.failed() ? failure : Maybe<double>(static_cast<double>(*count) / platform::nanoseconds_per_second);
}

Status set_clock_nanoseconds(Int clock, std::int64_t count) {
    const timespec value = {count / platform::nanoseconds_per_second, count % platform::nanoseconds_per_second};
    return clock_settime(clock, &value) == 0 ? success : raise_os_error(errno);
}
Status set_clock(Int clock, Duration moment) { return set_clock_nanoseconds(clock, moment.nanoseconds); }

Ref<> describe_clock(std::string_view title) {
    static constexpr struct Clock {
        std::string_view title, constant;
        clockid_t clock;
    } clocks[] = {{"time", "REALTIME", CLOCK_REALTIME},
                  {"monotonic", "MONOTONIC", CLOCK_MONOTONIC},
                  {"perf_counter", "MONOTONIC", CLOCK_MONOTONIC},
                  {"process_time", "PROCESS_CPUTIME_ID", CLOCK_PROCESS_CPUTIME_ID},
                  {"thread_time", "THREAD_CPUTIME_ID", CLOCK_THREAD_CPUTIME_ID}};
    const Clock* found = std::ranges::find(clocks, title, &Clock::title);
    if (found == std::end(clocks)) return raise(ValueError, "unknown clock");
    const bool is_adjustable = found->clock == CLOCK_REALTIME;
    const Ref<Tuple> keys =
        tuple_of(intern("adjustable"), intern("implementation"), intern("monotonic"), intern("resolution"));
    const Ref<Tuple> values = tuple_of(is_adjustable, format_text("clock_gettime(CLOCK_{})", found->constant),
                                       !is_adjustable, seconds_of<clock_getres>(found->clock));
    return values ? call(type_for(SimpleNamespace::spec), Arguments{values->items().data(), 0, keys}) : nullptr;
}

Ref<> parse_time(Objects arguments) {
    const Ref<> parse = import_name("_strptime", "_strptime_time");
    return parse ? call_unpacked(parse, arguments, nullptr) : nullptr;
}

// It reads the process's TZ again, which a script can have changed only if it has the power to.
Status reset_time_zone() {
    const Ref<> module = import_module("time");
    if (module && is<Module>(module)) describe_time_zone(as<Module>(module));
    return Status(static_cast<bool>(module));
}

constexpr Native functions[] = {
    function<seconds_of<clock_gettime>>("clock_gettime"),
    function<nanoseconds_of<clock_gettime>>("clock_gettime_ns"),
    function<seconds_of<clock_getres>>("clock_getres"),
    guarded<Power::processes, set_clock>("clock_settime"),
    guarded<Power::processes, set_clock_nanoseconds>("clock_settime_ns"),
    function<clock_seconds<platform::Clock::thread>>("thread_time"),
    function<clock_nanoseconds<platform::Clock::thread>>("thread_time_ns"),
    function<describe_clock>("get_clock_info"),
    function<parse_time>("strptime"),
    function<reset_time_zone>("tzset"),
};

constexpr Constant constants[] = {
    NAMED(CLOCK_REALTIME), NAMED(CLOCK_MONOTONIC),          NAMED(CLOCK_MONOTONIC_RAW),
    NAMED(CLOCK_BOOTTIME), NAMED(CLOCK_PROCESS_CPUTIME_ID), NAMED(CLOCK_THREAD_CPUTIME_ID),
    NAMED(CLOCK_TAI),      {"_STRUCT_TM_ITEMS", 11}};

Status populate(Module* module) {
    module->add_functions(time_module.functions);
    add_constants(module, constants);
    return time_module.populate(module);
}

}  // namespace

extern constinit const ModuleSpec full_time_module = {"time", functions, populate};

}  // namespace longhand::modules
