// From seconds since 1970 to dates, and back.
#pragma once

#include <cstdint>
#include <ctime>
#include <optional>
#include <span>

#include "objects/platform/locale.hpp"

namespace longhand::platform {

struct CalendarTime : std::tm {
    std::int64_t seconds_east = 0;
    const char* zone = nullptr;
};

// Takes in a change to the variable TZ.
void read_time_zone();
// Gives nothing, with errno, if the year is out of range.
std::optional<CalendarTime> split_time(std::int64_t seconds, bool is_local);
// The reverse, for a local time whose fields may overflow into each other.
std::optional<std::int64_t> join_time(const std::tm& fields);
// As strftime(): the size of the result, or zero if it does not fit.
std::size_t format_time(std::span<char> target, const char* pattern, const CalendarTime& time, LocaleHandle locale);

}  // namespace longhand::platform
