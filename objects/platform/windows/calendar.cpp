// The C library here knows no time before 1970 and few of strftime()'s letters, so it is asked only about the zone.
#include "objects/platform/calendar.hpp"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <string>
#include <utility>

#include "objects/platform/windows/system.hpp"

namespace longhand::platform {

namespace {

constexpr std::int64_t hour = 3600, day = 24 * hour, first_year = 1900;

std::int64_t floor_divide(std::int64_t value, std::int64_t divisor) {
    return value / divisor - (value % divisor < 0 ? 1 : 0);
}
std::int64_t modulo(std::int64_t value, std::int64_t divisor) { return (value % divisor + divisor) % divisor; }

// Days from 1970 to the first of a month, which counts from zero and may overflow. A year here starts in March.
std::int64_t days_until(std::int64_t year, std::int64_t month) {
    year += floor_divide(month - 2, 12);
    const std::int64_t leap_days = floor_divide(year, 4) - floor_divide(year, 100) + floor_divide(year, 400);
    return 365 * year + leap_days + (153 * modulo(month - 2, 12) + 2) / 5 - 719'468;
}

std::int64_t as_if_universal(const std::tm& fields) {
    return (days_until(fields.tm_year + first_year, fields.tm_mon) + fields.tm_mday - 1) * day + fields.tm_hour * hour +
           fields.tm_min * std::int64_t{60} + fields.tm_sec;
}

// Outside the years that the C library knows, the zone is taken to be as at the nearer end.
CalendarTime zone_at(std::int64_t seconds) {
    static const auto names = [] {
        TIME_ZONE_INFORMATION zone = {};
        GetTimeZoneInformation(&zone);
        return std::pair(windows::narrow(zone.StandardName), windows::narrow(zone.DaylightName));
    }();
    const __time64_t moment = std::clamp(seconds, day, days_until(3000, 0) * day);
    CalendarTime time = {};
    if (_localtime64_s(&time, &moment) == 0) time.seconds_east = as_if_universal(time) - moment;
    time.zone = (time.tm_isdst > 0 ? names.second : names.first).c_str();
    return time;
}

std::string padded(std::int64_t value, std::size_t width, char filler = '0') {
    const std::string digits = std::to_string(value);
    return std::string(width - std::min(width, digits.size()), filler) + digits;
}

// A week of ISO 8601 belongs to the year of its Thursday.
std::pair<std::int64_t, std::int64_t> year_and_week(const std::tm& time) {
    std::int64_t year = time.tm_year + first_year;
    const std::int64_t thursday = days_until(year, 0) + time.tm_yday - (time.tm_wday + 6) % 7 + 3;
    year += thursday < days_until(year, 0) ? -1 : thursday >= days_until(year + 1, 0) ? 1 : 0;
    return {year, (thursday - days_until(year, 0)) / 7 + 1};
}

std::string format(std::string_view pattern, const CalendarTime& time);

std::string field(char letter, const CalendarTime& time) {
    constexpr const char* days[] = {"Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"};
    constexpr const char* months[] = {"January", "February", "March",     "April",   "May",      "June",
                                      "July",    "August",   "September", "October", "November", "December"};
    const std::int64_t year = time.tm_year + first_year, minutes_east = std::abs(time.seconds_east) / 60;
    switch (letter) {
    case 'A': return days[time.tm_wday];
    case 'a': return {days[time.tm_wday], 3};
    case 'B': return months[time.tm_mon];
    case 'b':
    case 'h': return {months[time.tm_mon], 3};
    case 'C': return padded(floor_divide(year, 100), 2);
    case 'c': return format("%a %b %e %T %Y", time);
    case 'D':
    case 'x': return format("%m/%d/%y", time);
    case 'd': return padded(time.tm_mday, 2);
    case 'e': return padded(time.tm_mday, 2, ' ');
    case 'F': return format("%Y-%m-%d", time);
    case 'G': return padded(year_and_week(time).first, 1);
    case 'g': return padded(modulo(year_and_week(time).first, 100), 2);
    case 'H': return padded(time.tm_hour, 2);
    case 'I': return padded((time.tm_hour + 11) % 12 + 1, 2);
    case 'j': return padded(time.tm_yday + 1, 3);
    case 'M': return padded(time.tm_min, 2);
    case 'm': return padded(time.tm_mon + 1, 2);
    case 'n': return "\n";
    case 'p': return time.tm_hour < 12 ? "AM" : "PM";
    case 'R': return format("%H:%M", time);
    case 'r': return format("%I:%M:%S %p", time);
    case 'S': return padded(time.tm_sec, 2);
    case 'T':
    case 'X': return format("%H:%M:%S", time);
    case 't': return "\t";
    case 'U': return padded((time.tm_yday + 7 - time.tm_wday) / 7, 2);
    case 'u': return padded((time.tm_wday + 6) % 7 + 1, 1);
    case 'V': return padded(year_and_week(time).second, 2);
    case 'W': return padded((time.tm_yday + 7 - (time.tm_wday + 6) % 7) / 7, 2);
    case 'w': return padded(time.tm_wday, 1);
    case 'Y': return padded(year, 1);
    case 'y': return padded(modulo(year, 100), 2);
    case 'Z': return time.zone != nullptr ? time.zone : "";
    case 'z': return (time.seconds_east < 0 ? "-" : "+") + padded(minutes_east / 60 * 100 + minutes_east % 60, 4);
    case '%': return "%";
    default: return {'%', letter};
    }
}

std::string format(std::string_view pattern, const CalendarTime& time) {
    std::string text;
    for (std::size_t index = 0; index < pattern.size(); ++index) {
        const bool is_field = pattern[index] == '%' && index + 1 < pattern.size();
        text += is_field ? field(pattern[++index], time) : std::string(1, pattern[index]);
    }
    return text;
}

}  // namespace

void read_time_zone() { _tzset(); }

std::optional<CalendarTime> split_time(std::int64_t seconds, bool is_local) {
    if (seconds < days_until(INT32_MIN + first_year + 1, 0) * day || seconds > days_until(INT32_MAX, 0) * day)
        return windows::fail_with(EOVERFLOW), std::nullopt;
    CalendarTime time = is_local ? zone_at(seconds) : CalendarTime{{}, 0, "UTC"};
    const std::int64_t days = floor_divide(seconds + time.seconds_east, day);
    const std::int64_t rest = modulo(seconds + time.seconds_east, day);
    // There are 146,097 days in 400 years, which gives a guess that is a year too high at most.
    std::int64_t year = 1971 + floor_divide(days * 400, 146'097);
    while (days_until(year, 0) > days) --year;
    for (time.tm_mon = 11; days_until(year, time.tm_mon) > days;) --time.tm_mon;
    time.tm_year = static_cast<int>(year - first_year);
    time.tm_mday = static_cast<int>(days - days_until(year, time.tm_mon) + 1);
    time.tm_yday = static_cast<int>(days - days_until(year, 0));
    time.tm_wday = static_cast<int>(modulo(days + 4, 7));
    time.tm_hour = static_cast<int>(rest / hour);
    time.tm_min = static_cast<int>(rest / 60 % 60);
    time.tm_sec = static_cast<int>(rest % 60);
    return time;
}

std::optional<std::int64_t> join_time(const std::tm& fields) {
    std::tm normalised = fields;
    if (const std::int64_t seconds = _mktime64(&normalised); seconds != -1) return seconds;
    const std::int64_t seconds = as_if_universal(fields) - zone_at(as_if_universal(fields)).seconds_east;
    return split_time(seconds, true) ? std::optional(seconds) : std::nullopt;
}

std::size_t format_time(std::span<char> target, const char* pattern, const CalendarTime& time, LocaleHandle) {
    const std::string text = format(pattern, time);
    return text.size() < target.size() ? text.copy(target.data(), text.size()) : 0;
}

}  // namespace longhand::platform
