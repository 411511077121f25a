// `_datetime`. Its objects keep their fields as a calendar shows them, and do arithmetic on *readings*: a reading is
// the count of microseconds from ordinal 0 to what a wall clock shows. Less the offset of its zone, it is a moment.
//
//     timedelta (delta.cpp)     date (date.cpp) <-- datetime (moment.cpp)     time (time.cpp)
//     tzinfo <-- timezone (zones.cpp)           text.cpp reads and writes ISO 8601, and prepares strftime
//
// An operation on an instance of a subclass makes its result by calling that class, as CPython does.
#pragma once

#include <optional>

#include "objects/bignum/digit.hpp"
#include "objects/bytes/bytes.hpp"
#include "objects/core/native.hpp"
#include "objects/dict/dict.hpp"
#include "runtime/modules/data/full/datetime/calendar.hpp"

namespace longhand::modules::dates {

using namespace objects;

using Wide = bignum::SignedDoubleDigit;
using Field = Optional<std::int64_t>;

struct Delta : Object {
    static const TypeSpec spec;

    // OverflowError beyond 999,999,999 days. With no type, a plain timedelta.
    static Ref<Delta> from_microseconds(Wide count, Type* type = nullptr);
    Wide total() const {
        return Wide{days} * microseconds_per_day + (seconds * microseconds_per_second + microseconds);
    }

    int days = 0, seconds = 0, microseconds = 0;  // Only the days may be negative.
};

struct Date : Object {
    static const TypeSpec spec;

    explicit Date(Day given) : day(given) {}

    Day day;
};

struct Time : Object {
    static const TypeSpec spec;

    Time(Clock shown, Object* given_zone) : clock(shown), zone(given_zone) {}
    void visit(Visitor& visitor) { visitor.keep(zone); }
    std::int64_t reading() const { return clock.microseconds(); }
    Object* for_zone() { return none(); }  // What the methods of its zone are given.

    Clock clock;
    Ref<> zone;  // A tzinfo or None.
    Hash cached_hash = -1;
};

struct DateTime : Date {
    static const TypeSpec spec;

    DateTime(Day given, Clock shown, Object* given_zone) : Date(given), clock(shown), zone(given_zone) {}
    void visit(Visitor& visitor) { visitor.keep(zone); }
    std::int64_t reading() const { return day.ordinal() * microseconds_per_day + clock.microseconds(); }
    Object* for_zone() { return this; }

    Clock clock;
    Ref<> zone;
    Hash cached_hash = -1;
};

struct Zone : Object {
    static const TypeSpec spec;
};

struct FixedZone : Zone {
    static const TypeSpec spec;

    FixedZone(Delta* given_offset, Str* given_title) : offset(given_offset), title(given_title) {}

    Ref<Delta> offset;
    Ref<Str> title;  // May be null.
};

inline bool is_plain(const Type* type) { return !type->has(defined_in_python); }

// date.cpp
Maybe<Day> checked_day(std::int64_t year, std::int64_t month, std::int64_t day);
Maybe<Day> day_of_iso_week(std::int64_t year, std::int64_t week, std::int64_t weekday);
Ref<> make_time_tuple(Day day, Clock clock, int is_summer);
// The bytes of a pickle's state, if they are what a constructor was given first. Python 2 wrote them as a str.
Maybe<std::optional<Text>> pickled_state(const Arguments& arguments, std::size_t size,
                                         bool (*is_plausible)(std::string_view));
Text pack_day(Day day);
Day unpack_day(std::string_view state);

// time.cpp
Maybe<Clock> checked_clock(Clock old, Field hour, Field minute, Field second, Field microsecond, Field fold);
Text pack_clock(Clock clock);
Clock unpack_clock(std::string_view state);
// Calls a subclass with these fields, then the clock's and the zone.
Ref<> call_subclass(Type* type, std::initializer_list<int> first, Clock clock, Object* zone);

// moment.cpp
Ref<> shifted(DateTime* self, Wide microseconds, Object* zone);
Maybe<Day> local_day(Object* timestamp);

// zones.cpp
using Offset = std::optional<std::int64_t>;  // In microseconds. There is none for a naive time.
Status check_zone(Object* zone);
Object* utc();
Ref<> make_fixed_zone(Delta* offset, Str* title);
// What utcoffset() or dst() of a zone gives, checked. The zone may be None.
Ref<> ask_zone(Object* zone, const char* method, Object* moment);
Ref<> name_in_zone(Object* zone, Object* moment);
Maybe<Offset> offset_in_zone(Object* zone, Object* moment);

// text.cpp
void append_number(Text& output, int value, int width);
void append_day(Text& output, Day day);
void append_offset(Text& output, Offset offset, std::string_view separator);
Status append_clock(Text& output, Clock clock, std::string_view precision);
Ref<Str> represent_clock(Object* self, std::string_view before, Clock clock, Object* zone);
Ref<Str> describe_like_c(Day day, Clock clock);
Ref<> format_fields(Object* time_tuple, std::string_view pattern, int microsecond, Object* zone, Object* moment);
Ref<> format_with_strftime(Object* self, Str* pattern);
Ref<Str> call_isoformat(Object* self);
// Each fails with a ValueError that shows the `whole`.
Maybe<Day> parse_day(std::string_view text, Str* whole);
Maybe<Clock> parse_clock(std::string_view text, Str* whole, Ref<>& zone);
std::size_t size_of_day(std::string_view text);  // At the front of a date and a time.

// What `time` and `datetime` have in common.
template <class Self>
struct Clocked {
    template <int Clock::*member>
    static int field(Self* self) {
        return self->clock.*member;
    }
    static Maybe<Offset> offset(Self* self) { return offset_in_zone(self->zone, self->for_zone()); }
    static Ref<> utc_offset(Self* self) { return ask_zone(self->zone, "utcoffset", self->for_zone()); }
    static Ref<> summer_offset(Self* self) { return ask_zone(self->zone, "dst", self->for_zone()); }
    static Ref<> zone_name(Self* self) { return name_in_zone(self->zone, self->for_zone()); }

    static Ref<Str> finish_iso(Self* self, Text text, Optional<std::string_view> precision) {
        const Maybe<Offset> known =
            append_clock(text, self->clock, precision.value_or("auto")) ? offset(self) : failure;
        if (known.failed()) return failure;
        append_offset(text, *known, ":");
        return Str::make(text);
    }
    static Ref<Tuple> recipe(Self* self, std::string_view state) {
        return tuple_of(self->type(),
                        is_none(self->zone) ? tuple_of(Bytes::make(state)) : tuple_of(Bytes::make(state), self->zone));
    }

    static constexpr NativeProperty properties[] = {
        property<field<&Clock::hour>>("hour"),     property<field<&Clock::minute>>("minute"),
        property<field<&Clock::second>>("second"), property<field<&Clock::microsecond>>("microsecond"),
        property<field<&Clock::fold>>("fold"),     property<&Self::zone>("tzinfo")};
};

// In a pickle, from protocol 4, this bit of the month or the hour is the fold.
inline constexpr int fold_bit = 0x80;

inline Hash hash_count(std::int64_t count) {
    return static_cast<Hash>(static_cast<std::uint64_t>(count) * 0x9e3779b97f4a7c15 >> 8);
}

}  // namespace longhand::modules::dates
