// The `time` module. Its struct_time is in runtime/lib/_time.py.
#include <cerrno>
#include <cmath>
#include <ctime>

#include "objects/core/native.hpp"
#include "runtime/vm/machine.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

constexpr std::int64_t nanoseconds_per_second = 1'000'000'000;
constexpr double most_seconds = 9e9;  // What a 64-bit count of nanoseconds can hold.

template <clockid_t clock>
std::int64_t nanoseconds() {
    timespec now = {};
    clock_gettime(clock, &now);
    return now.tv_sec * nanoseconds_per_second + now.tv_nsec;
}

template <clockid_t clock>
double seconds() {
    return static_cast<double>(nanoseconds<clock>()) / nanoseconds_per_second;
}

Status sleep(double duration) {
    if (std::isnan(duration)) return raise(ValueError, "Invalid value NaN (not a number)");
    if (duration < 0) return raise(ValueError, "sleep length must be non-negative");
    if (duration > most_seconds) return raise(OverflowError, "timestamp out of range for platform time_t");
    const std::int64_t start = nanoseconds<CLOCK_MONOTONIC>();
    const auto total = static_cast<std::int64_t>(std::ceil(duration * nanoseconds_per_second));
    // A signal ends a nap early. Nothing wakes it for a host's limit, so it must then be short.
    const std::int64_t longest_nap = nanoseconds_per_second / (vm::machine().limits.is_watched ? 200 : 1);
    for (std::int64_t left = total; left > 0; left = total - (nanoseconds<CLOCK_MONOTONIC>() - start)) {
        context().poll();
        const std::int64_t nap = std::min(left, longest_nap);
        const timespec interval = {nap / nanoseconds_per_second, nap % nanoseconds_per_second};
        nanosleep(&interval, nullptr);
    }
    context().poll();
    return success;
}

Maybe<std::tm> split(NoneOr<double> moment, bool is_local) {
    if (moment && !(std::fabs(*moment) < 1e18))
        return raise(OverflowError, "timestamp out of range for platform time_t");
    const std::time_t whole = moment ? static_cast<std::time_t>(std::floor(*moment)) : std::time(nullptr);
    std::tm fields = {};
    tzset();
    if ((is_local ? localtime_r : gmtime_r)(&whole, &fields) == nullptr) return raise_os_error(errno);
    return fields;
}

template <bool is_local>
Ref<> calendar_time(NoneOr<double> moment) {
    const Maybe<std::tm> fields = split(moment, is_local);
    const Ref<> kind = fields.failed() ? nullptr : import_name("_time", "struct_time");
    if (!kind) return failure;
    const Ref<Tuple> values = tuple_of(fields->tm_year + std::int64_t{1900}, fields->tm_mon + 1, fields->tm_mday,
                                       fields->tm_hour, fields->tm_min, fields->tm_sec, (fields->tm_wday + 6) % 7,
                                       fields->tm_yday + 1, fields->tm_isdst, fields->tm_zone, fields->tm_gmtoff);
    return call(kind, {values});
}

// The reverse. With no tuple, it is the local time now.
Maybe<std::tm> read_fields(Optional<Object*> given, bool checks_ranges) {
    if (!given) return split({}, true);
    auto* tuple = as<Tuple>(*given);
    if (tuple == nullptr) return raise(TypeError, "Tuple or struct_time argument required");
    if (tuple->size != 9) return raise(TypeError, "illegal time tuple argument");
    struct Field {
        const char* title;
        int lowest, highest;
    };
    constexpr int most = INT32_MAX - 1900;
    constexpr Field ranges[] = {{"year", -most, most},     {"month", 0, 12},        {"day of month", 0, 31},
                                {"hour", 0, 23},           {"minute", 0, 59},       {"seconds", 0, 61},
                                {"day of week", -1, most}, {"day of year", 0, 366}, {"flag", -most, most}};
    int values[9] = {};
    for (std::size_t index = 0; index < 9; ++index) {
        const Maybe<std::int64_t> value = to_word(tuple->at(index));
        if (value.failed()) return failure;
        if (*value < -most || *value > most) return raise(OverflowError, "{} out of range", ranges[index].title);
        if (checks_ranges && (*value < ranges[index].lowest || *value > ranges[index].highest)) {
            return raise(ValueError, "{} out of range", ranges[index].title);
        }
        values[index] =
            static_cast<int>(*value == 0 && checks_ranges && (index == 1 || index == 2 || index == 7) ? 1 : *value);
    }
    return std::tm{values[5],        values[4],           values[3],     values[2], values[1] - 1,
                   values[0] - 1900, (values[6] + 1) % 7, values[7] - 1, values[8]};
}

Ref<Str> write_fields(const char* pattern, const Maybe<std::tm>& fields) {
    if (fields.failed()) return failure;
    Text text(64 + 32 * std::strlen(pattern), '\0');
    text.resize(std::strftime(text.data(), text.size(), pattern, &*fields));
    return Str::make(text);
}

constexpr const char* standard_pattern = "%a %b %e %H:%M:%S %Y";
Ref<Str> format_time(Str* pattern, Optional<Object*> given) {
    return write_fields(pattern->c_str(), read_fields(given, true));
}
Ref<Str> describe_fields(Optional<Object*> given) { return write_fields(standard_pattern, read_fields(given, true)); }
Ref<Str> describe_moment(NoneOr<double> moment) { return write_fields(standard_pattern, split(moment, true)); }

Maybe<double> make_time(Object* given) {
    Maybe<std::tm> fields = read_fields(given, false);
    return fields.failed() ? Maybe<double>(failure) : static_cast<double>(std::mktime(&*fields));
}

Ref<> missing_attribute(Str* key) {
    if (key->view() == "struct_time") return import_name("_time", "struct_time");
    tzset();
    if (key->view() == "timezone") return to_object(timezone);
    if (key->view() == "daylight") return to_object(daylight);
    if (key->view() == "tzname") return tuple_of(tzname[0], tzname[1]);
    return raise(AttributeError, "module 'time' has no attribute '{}'", key);
}

constexpr Native functions[] = {
    function<missing_attribute>("__getattr__"),
    function<describe_fields>("asctime"),
    function<describe_moment>("ctime"),
    function<calendar_time<false>>("gmtime"),
    function<calendar_time<true>>("localtime"),
    function<make_time>("mktime"),
    function<seconds<CLOCK_MONOTONIC>>("monotonic"),
    function<nanoseconds<CLOCK_MONOTONIC>>("monotonic_ns"),
    function<seconds<CLOCK_MONOTONIC>>("perf_counter"),
    function<nanoseconds<CLOCK_MONOTONIC>>("perf_counter_ns"),
    function<seconds<CLOCK_PROCESS_CPUTIME_ID>>("process_time"),
    function<nanoseconds<CLOCK_PROCESS_CPUTIME_ID>>("process_time_ns"),
    function<sleep>("sleep"),
    function<format_time>("strftime"),
    function<seconds<CLOCK_REALTIME>>("time"),
    function<nanoseconds<CLOCK_REALTIME>>("time_ns"),
};

}  // namespace

extern constinit const ModuleSpec time_module = {"time", functions};

}  // namespace longhand::modules
