// The Gregorian calendar, extended backwards, and a clock without leap seconds. Knows no objects.
#pragma once

#include <cstdint>

namespace longhand::modules::dates {

inline constexpr std::int64_t first_year = 1, last_year = 9999, last_ordinal = 3652059, epoch_ordinal = 719163;
inline constexpr std::int64_t seconds_per_day = 86400, microseconds_per_second = 1000000;
inline constexpr std::int64_t microseconds_per_day = seconds_per_day * microseconds_per_second;

template <class Integer>
constexpr Integer floor_divide(Integer dividend, Integer divisor) {
    return dividend / divisor - (dividend % divisor != 0 && (dividend < 0) != (divisor < 0));
}

constexpr bool is_leap(std::int64_t year) { return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0); }

constexpr int days_in_month(std::int64_t year, std::int64_t month) {
    return month == 2 ? 28 + is_leap(year) : 30 + static_cast<int>((month + month / 8) % 2);
}

// The sums count years from March, so that a leap day is the last of its year. Five such months have 153 days.
// They start a cycle of 400 years before the year 0, so that nothing near the calendar's start is negative.
struct Day {
    static constexpr int days_per_cycle = 146097, days_before_first = days_per_cycle + 305;

    // 1 is the first of January of the year 1.
    static constexpr Day from_ordinal(std::int64_t ordinal) {
        const int days = static_cast<int>(ordinal) + days_before_first;
        const int centuries = (4 * days + 3) / days_per_cycle, in_century = (4 * days + 3) % days_per_cycle / 4;
        const int years = (4 * in_century + 3) / 1461, in_year = (4 * in_century + 3) % 1461 / 4;
        const int months = (5 * in_year + 2) / 153;
        return {100 * centuries + years - 400 + (months >= 10), (months + 2) % 12 + 1,
                in_year - (153 * months + 2) / 5 + 1};
    }
    constexpr std::int64_t ordinal() const {
        const std::int64_t years = year + 400 - (month <= 2);
        return 365 * years + years / 4 - years / 100 + years / 400 + (153 * ((month + 9) % 12) + 2) / 5 + day - 1 -
               days_before_first;
    }
    constexpr int sort_key() const { return year << 9 | month << 5 | day; }
    constexpr int weekday() const { return static_cast<int>((ordinal() + 6) % 7); }  // Monday is 0.

    int year, month, day;
};
static_assert(Day{1, 1, 1}.ordinal() == 1 && Day{1970, 1, 1}.ordinal() == epoch_ordinal);
static_assert(Day{9999, 12, 31}.ordinal() == last_ordinal && Day::from_ordinal(730179).day == 29);

// The ordinal of the Monday that starts an ISO year: its first week holds the fourth of January.
constexpr std::int64_t start_of_iso_year(int year) { return Day{year, 1, 4}.ordinal() - Day{year, 1, 4}.weekday(); }

struct Clock {
    static constexpr Clock from_microseconds(std::int64_t since_midnight) {
        const int seconds = static_cast<int>(since_midnight / microseconds_per_second);
        return {seconds / 3600, seconds / 60 % 60, seconds % 60,
                static_cast<int>(since_midnight % microseconds_per_second)};
    }
    constexpr std::int64_t microseconds() const {
        return ((hour * 60 + minute) * 60 + second) * microseconds_per_second + microsecond;
    }

    int hour = 0, minute = 0, second = 0, microsecond = 0;
    int fold = 0;  // 1 for the later of two moments at which a clock that was put back shows the same.
};

}  // namespace longhand::modules::dates
