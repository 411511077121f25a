#include "objects/platform/calendar.hpp"

namespace longhand::platform {

void read_time_zone() { tzset(); }

std::optional<CalendarTime> split_time(std::int64_t seconds, bool is_local) {
    const std::time_t moment = seconds;
    std::tm fields = {};
    if ((is_local ? localtime_r : gmtime_r)(&moment, &fields) == nullptr) return std::nullopt;
    return CalendarTime{fields, fields.tm_gmtoff, fields.tm_zone};
}

// One second before 1970 gives -1 too, so failure shows only in that the day of the week has not been filled in.
std::optional<std::int64_t> join_time(const std::tm& fields) {
    std::tm normalised = fields;
    normalised.tm_wday = -1;
    const std::int64_t seconds = std::mktime(&normalised);
    return normalised.tm_wday >= 0 ? std::optional(seconds) : std::nullopt;
}

std::size_t format_time(std::span<char> target, const char* pattern, const CalendarTime& time, LocaleHandle locale) {
    std::tm fields = static_cast<const std::tm&>(time);
    fields.tm_gmtoff = time.seconds_east;
    fields.tm_zone = const_cast<char*>(time.zone);
    return strftime_l(target.data(), target.size(), pattern, &fields, locale);
}

}  // namespace longhand::platform
