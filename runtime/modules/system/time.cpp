// `time`: clocks, sleeping, and the calendar.
#include "runtime/modules/system/time.hpp"

#include <cmath>

#include "objects/platform/calendar.hpp"
#include "objects/str/text.hpp"
#include "objects/tuple/record.hpp"
#include "runtime/modules/system/locale.hpp"

namespace longhand::modules {

using namespace os;
using platform::CalendarTime;

namespace {

constexpr const TypeSpec& calendar_record =
    record_spec<"time.struct_time",
                "tm_year tm_mon tm_mday tm_hour tm_min tm_sec tm_wday tm_yday tm_isdst | tm_zone tm_gmtoff">;
constexpr std::int64_t first_year = 1900;

Status sleep(Duration duration) {
    if (duration.nanoseconds < 0) return raise(ValueError, "sleep length must be non-negative");
    const auto nap = [](std::int64_t slice) { return platform::nap(slice), 0; };
    return timed_call(Deadline(duration.nanoseconds), nap).failed() ? failure : check_signals();
}

Maybe<std::int64_t> to_moment(Object* given) {
    const Maybe<double> seconds = is<Float>(given) || !has_index(given) ? to_double(given) : 0.0;
    if (seconds.failed()) return failure;
    if (std::isnan(*seconds)) return raise(ValueError, "Invalid value NaN (not a number)");
    const Maybe<std::int64_t> whole = has_index(given)               ? to_clamped_word(given)
                                      : std::fabs(*seconds) < 0x1p63 ? static_cast<std::int64_t>(std::floor(*seconds))
                                                                     : INT64_MAX;
    if (whole.failed() || (*whole != INT64_MAX && *whole != INT64_MIN)) return whole;
    return raise(OverflowError, "timestamp out of range for platform time_t");
}

Maybe<CalendarTime> split(NoneOr<Object*> given, bool is_local) {
    const Maybe<std::int64_t> moment =
        given ? to_moment(*given) : clock_nanoseconds<platform::Clock::calendar>() / platform::nanoseconds_per_second;
    if (moment.failed()) return failure;
    const std::optional<CalendarTime> fields = platform::split_time(*moment, is_local);
    return fields ? Maybe<CalendarTime>(*fields) : raise_os_error(errno);
}

template <bool is_local>
Ref<Tuple> calendar_time(NoneOr<Object*> moment) {
    const Maybe<CalendarTime> fields = split(moment, is_local);
    if (fields.failed()) return failure;
    return make_record(calendar_record, fields->tm_year + first_year, fields->tm_mon + 1, fields->tm_mday,
                       fields->tm_hour, fields->tm_min, fields->tm_sec, (fields->tm_wday + 6) % 7, fields->tm_yday + 1,
                       fields->tm_isdst, decode_name(fields->zone), fields->seconds_east);
}

// The reverse. With no tuple, it is the local time now. The zone's name is lent by the tuple.
Maybe<CalendarTime> read_fields(Optional<Object*> given, bool checks_ranges) {
    if (!given) return split({}, true);
    auto* tuple = as<Tuple>(*given);
    if (tuple == nullptr) return raise(TypeError, "Tuple or struct_time argument required");
    if (tuple->size != 9) return raise(TypeError, "illegal time tuple argument");
    struct Field {
        const char* title;
        std::int64_t lowest, highest, origin;
    };
    constexpr Field ranges[] = {{"year", INT64_MIN, INT64_MAX, first_year},
                                {"month", 0, 12, 1},
                                {"day of month", 0, 31, 0},
                                {"hour", 0, 23, 0},
                                {"minute", 0, 59, 0},
                                {"seconds", 0, 61, 0},
                                {"day of week", -1, INT64_MAX, 0},
                                {"day of year", 0, 366, 1},
                                {"flag", INT64_MIN, INT64_MAX, 0}};
    int values[9] = {};
    for (std::size_t index = 0; index < 9; ++index) {
        const Field& field = ranges[index];
        const Maybe<int> value = to_number<int>(tuple->at(index));
        if (value.failed()) return failure;
        if (!std::in_range<int>(*value - field.origin)) return raise(OverflowError, "{} out of range", field.title);
        if (checks_ranges && (*value < field.lowest || *value > field.highest))
            return raise(ValueError, "{} out of range", field.title);
        const bool counts_from_one = index == 1 || index == 2 || index == 7;
        values[index] = static_cast<int>((*value == 0 && checks_ranges && counts_from_one ? 1 : *value) - field.origin);
    }
    CalendarTime fields = {{values[5], values[4], values[3], values[2], values[1], values[0],
                            static_cast<int>((values[6] + std::int64_t{1}) % 7), values[7],
                            std::clamp(values[8], -1, 1)}};
    if (tuple->type()->native != &calendar_record) return fields;
    const Tuple* others = static_cast<Record*>(tuple)->others();
    if (const Str* zone = as<Str>(others->at(0))) fields.zone = zone->c_str();
    return is_none(others->at(1)) || binding::unwrap(to_word(others->at(1)), fields.seconds_east)
               ? Maybe<CalendarTime>(fields)
               : failure;
}

// The C library sees only the runs of ASCII, so that a NUL or a surrogate is text like any other.
Ref<Str> format_time(Str* pattern, Optional<Object*> given) {
    const Maybe<CalendarTime> fields = read_fields(given, true);
    if (fields.failed()) return failure;
    const Locale& locale = state_of<Locale>();
    const auto is_plain = [](char byte) { return byte > 0 && static_cast<unsigned char>(byte) < 0x80; };
    Text text;
    for (auto start = pattern->view().begin(), end = pattern->view().end(); start != end;) {
        const auto middle = std::find_if_not(start, end, is_plain);
        const Text run =
            Text(" ").append(start, middle);  // With the space, no result is empty but one that does not fit.
        Text output;
        for (std::size_t room = 256, size = 0; size == 0; room *= 4) {
            context().tick();
            output.resize(checked_size(room));
            output.resize(size = platform::format_time(output, run.c_str(), *fields, locale.get()));
        }
        text += locale.decode(std::string_view(output).substr(1))->view();
        start = std::find_if(middle, end, is_plain);
        text.append(middle, start);
    }
    return Str::make(text);
}

Ref<Str> describe(const Maybe<CalendarTime>& fields) {
    if (fields.failed()) return failure;
    constexpr std::string_view days = "SunMonTueWedThuFriSat", months = "JanFebMarAprMayJunJulAugSepOctNovDec";
    char middle[48];
    std::snprintf(middle, sizeof middle, "%2d %02d:%02d:%02d", fields->tm_mday, fields->tm_hour, fields->tm_min,
                  fields->tm_sec);
    return format_text("{} {} {} {}", days.substr(3 * fields->tm_wday, 3), months.substr(3 * fields->tm_mon, 3), middle,
                       fields->tm_year + first_year);
}
Ref<Str> describe_fields(Optional<Object*> given) { return describe(read_fields(given, true)); }
Ref<Str> describe_moment(NoneOr<Object*> moment) { return describe(split(moment, true)); }

Maybe<double> make_time(Object* given) {
    const Maybe<CalendarTime> fields = read_fields(given, false);
    if (fields.failed()) return failure;
    const std::optional<std::int64_t> moment = platform::join_time(*fields);
    return moment ? Maybe<double>(static_cast<double>(*moment)) : raise(OverflowError, "mktime argument out of range");
}

constexpr Native functions[] = {
    function<describe_fields>("asctime"),
    function<describe_moment>("ctime"),
    function<calendar_time<false>>("gmtime"),
    function<calendar_time<true>>("localtime"),
    function<make_time>("mktime"),
    function<clock_seconds<platform::Clock::monotonic>>("monotonic"),
    function<clock_nanoseconds<platform::Clock::monotonic>>("monotonic_ns"),
    function<clock_seconds<platform::Clock::monotonic>>("perf_counter"),
    function<clock_nanoseconds<platform::Clock::monotonic>>("perf_counter_ns"),
    function<clock_seconds<platform::Clock::process>>("process_time"),
    function<clock_nanoseconds<platform::Clock::process>>("process_time_ns"),
    function<sleep>("sleep"),
    function<format_time>("strftime"),
    function<clock_seconds<platform::Clock::calendar>>("time"),
    function<clock_nanoseconds<platform::Clock::calendar>>("time_ns"),
};

Status populate(Module* module) {
    module->add_type(calendar_record);
    describe_time_zone(module);
    return success;
}

}  // namespace

// Of this January and July, the one that is further west has standard time.
void describe_time_zone(Module* module) {
    constexpr std::int64_t year = 31'557'600;
    platform::read_time_zone();
    const std::int64_t january = std::time(nullptr) / year * year, july = january + year / 2;
    CalendarTime standard = platform::split_time(january, true).value(),
                 summer = platform::split_time(july, true).value();
    if (standard.seconds_east > summer.seconds_east) std::swap(standard, summer);
    module->add("timezone", to_object(-standard.seconds_east));
    module->add("altzone", to_object(-summer.seconds_east));
    module->add("daylight", to_object(int{standard.seconds_east != summer.seconds_east}));
    module->add("tzname", tuple_of(decode_name(standard.zone), decode_name(summer.zone)));
}

constinit const ModuleSpec time_module = {"time", functions, populate};

}  // namespace longhand::modules
