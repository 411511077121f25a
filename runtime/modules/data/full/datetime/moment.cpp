// `datetime`.
#include <cmath>
#include <ctime>

#include "objects/codecs/codecs.hpp"
#include "objects/unicode/utf8.hpp"
#include "runtime/modules/data/full/datetime/datetime.hpp"
#include "runtime/modules/system/time.hpp"

namespace longhand::modules::dates {

namespace {

using Shared = Clocked<DateTime>;

constexpr std::int64_t epoch_seconds = epoch_ordinal * seconds_per_day;

Ref<> build(Type* type, Day day, Maybe<Clock> clock, Object* zone) {
    if (clock.failed() || !check_zone(zone)) return failure;
    if (is_plain(type)) return make_instance<DateTime>(type, 0, day, *clock, zone);
    return call_subclass(type, {day.year, day.month, day.day}, *clock, zone);
}

Ref<> from_reading(Type* type, Wide wide, Object* zone, int fold = 0) {
    if (wide < microseconds_per_day || wide >= (last_ordinal + 1) * microseconds_per_day)
        return raise(OverflowError, "date value out of range");
    const auto reading = static_cast<std::int64_t>(wide);
    Clock clock = Clock::from_microseconds(reading % microseconds_per_day);
    clock.fold = fold;
    return build(type, Day::from_ordinal(reading / microseconds_per_day), clock, zone);
}

Ref<> from_fields(Type* type, std::int64_t year, std::int64_t month, std::int64_t day_of_month, Field hour,
                  Field minute, Field second, Field microsecond, Optional<Object*> zone, Field fold) {
    const Maybe<Day> day = checked_day(year, month, day_of_month);
    const Maybe<Clock> clock = day.failed() ? failure : checked_clock({}, hour, minute, second, microsecond, fold);
    if (clock.failed() || !check_zone(zone.value_or(none()))) return failure;
    return make_instance<DateTime>(type, 0, *day, *clock, zone.value_or(none()));
}

Ref<> new_moment(Type* type, const Arguments& arguments) {
    const auto state = pickled_state(arguments, 10, [](std::string_view bytes) {
        return unpack_day(bytes).month >= 1 && unpack_day(bytes).month <= 12;
    });
    if (state.failed()) return failure;
    if (!*state)
        return constructor<from_fields, "datetime", "year month day hour minute second microsecond tzinfo * fold">(
            type, arguments);
    Object* zone = arguments.count == 2 ? arguments[1] : none();
    if (!is_none(zone) && !is<Zone>(zone)) return raise(TypeError, "bad tzinfo state arg");
    const std::string_view bytes = **state;
    const Day day = unpack_day(bytes);
    const Clock clock = unpack_clock(bytes.substr(4));
    return from_fields(type, day.year, day.month, day.day, clock.hour, clock.minute, clock.second, clock.microsecond,
                       zone, (bytes[2] & fold_bit) != 0);
}

// The system's zone. Seconds here are counted from the epoch, whether they are of UTC or of a wall clock.

Status check_in_calendar(std::int64_t seconds) {
    const std::int64_t days = floor_divide(seconds, seconds_per_day) + epoch_ordinal;
    if (days >= 1 && days <= last_ordinal) return success;
    constexpr double days_per_year = 365.2425;
    return raise(ValueError, "year {} is out of range",
                 static_cast<std::int64_t>(std::ceil(static_cast<double>(days) / days_per_year)));
}

Maybe<std::tm> local_fields(std::time_t moment) {
    std::tm fields = {};
    return localtime_r(&moment, &fields) != nullptr ? Maybe<std::tm>(fields) : raise_os_error(EOVERFLOW);
}

// Only for a moment in or near the calendar, where the system cannot fail.
std::int64_t local_offset(std::time_t moment) {
    std::tm fields = {};
    localtime_r(&moment, &fields);
    return fields.tm_gmtoff;
}

// When the wall clock showed this. The offsets of a day before and a day after are the two that may apply.
std::int64_t moment_of_wall(std::int64_t wall, int fold) {
    const std::int64_t first =
        local_offset(wall - local_offset(wall) + (fold != 0 ? seconds_per_day : -seconds_per_day));
    const std::int64_t second = local_offset(wall - first);
    // If neither fits, the clock skipped this time.
    return second != first && local_offset(wall - second) == second ? wall - second : wall - first;
}

struct Instant {
    std::int64_t seconds, microseconds;
};

Maybe<Instant> read_timestamp(Object* timestamp, bool rounds_down) {
    if (!is<Float>(timestamp)) {
        const Maybe<std::int64_t> seconds = to_word(timestamp);
        return seconds.failed() ? Maybe<Instant>(failure) : Instant{*seconds, 0};
    }
    double whole = 0;
    const double fraction = std::modf(as<Float>(timestamp)->value, &whole) * microseconds_per_second;
    if (std::isnan(whole)) return raise(ValueError, "Invalid value NaN (not a number)");
    if (std::abs(whole) >= 0x1p62) return raise(OverflowError, "timestamp out of range for platform time_t");
    const auto part = static_cast<std::int64_t>(rounds_down ? std::floor(fraction) : round_half_even(fraction));
    const std::int64_t carry = floor_divide(part, microseconds_per_second);
    return Instant{static_cast<std::int64_t>(whole) + carry, part - carry * microseconds_per_second};
}

Instant present() {
    const std::int64_t count = clock_nanoseconds<platform::Clock::calendar>() / 1000;
    return {count / microseconds_per_second, count % microseconds_per_second};
}

Ref<> at_wall(Type* type, Instant wall, Object* zone, int fold = 0) {
    if (!check_in_calendar(wall.seconds)) return failure;
    return from_reading(type, (wall.seconds + epoch_seconds) * microseconds_per_second + wall.microseconds, zone, fold);
}

Ref<> at_instant(Type* type, Maybe<Instant> instant, Object* zone) {
    if (instant.failed() || !check_zone(zone)) return failure;
    if (!is_none(zone)) {
        const Ref<> universal = at_wall(type, *instant, zone);
        return universal ? call_method(zone, "fromutc", {universal}) : nullptr;
    }
    const Maybe<std::tm> fields = local_fields(instant->seconds);
    if (fields.failed()) return failure;
    const std::int64_t offset = fields->tm_gmtoff, put_back = local_offset(instant->seconds - seconds_per_day) - offset;
    const bool is_repeat = put_back > 0 && local_offset(instant->seconds - put_back) == offset + put_back;
    return at_wall(type, {instant->seconds + offset, instant->microseconds}, zone, is_repeat);
}

Ref<> now(Type* type, Optional<Object*> zone) { return at_instant(type, present(), zone.value_or(none())); }
Ref<> from_timestamp(Type* type, Object* timestamp, Optional<Object*> zone) {
    return at_instant(type, read_timestamp(timestamp, false), zone.value_or(none()));
}

Status warn_of(std::string_view old, std::string_view instead) {
    return warn(DeprecationWarning,
                format_text("datetime.datetime.{}() is deprecated and scheduled for removal in a future version. Use "
                            "timezone-aware objects to represent datetimes in UTC: datetime.datetime.{}datetime.UTC).",
                            old, instead)
                    ->view());
}

Ref<> utc_now(Type* type) { return warn_of("utcnow", "now(") ? at_wall(type, present(), none()) : nullptr; }

Ref<> utc_from_timestamp(Type* type, Object* timestamp) {
    const Maybe<Instant> instant =
        warn_of("utcfromtimestamp", "fromtimestamp(timestamp, ") ? read_timestamp(timestamp, false) : failure;
    return instant.failed() ? nullptr : at_wall(type, *instant, none());
}

// The microseconds from the epoch, taking a naive time to be local.
std::int64_t since_epoch(DateTime* self, Offset offset) {
    const std::int64_t wall = self->reading() - epoch_seconds * microseconds_per_second;
    if (offset) return wall - *offset;
    return moment_of_wall(floor_divide(wall, microseconds_per_second), self->clock.fold) * microseconds_per_second +
           self->clock.microsecond;
}

Ref<> timestamp(DateTime* self) {
    const Maybe<Offset> offset = Shared::offset(self);
    if (offset.failed()) return failure;
    if (!*offset && !is_none(self->zone))
        return raise(TypeError, "can't subtract offset-naive and offset-aware datetimes");
    const std::int64_t count = since_epoch(self, *offset);
    if (*offset)
        return long_binary(Operator::TrueDivide, LongObject::make(count).get(),
                           LongObject::make(microseconds_per_second).get());
    const std::int64_t seconds = floor_divide(count, microseconds_per_second);
    return to_object(static_cast<double>(seconds) + self->clock.microsecond / 1e6);
}

Ref<> local_zone_at(std::int64_t seconds) {
    const Maybe<std::tm> fields = local_fields(seconds);
    const Ref<Str> title = fields.failed() ? nullptr : decode(fields->tm_zone, "utf-8", "surrogateescape");
    return title ? make_fixed_zone(Delta::from_microseconds(Wide{fields->tm_gmtoff} * microseconds_per_second).get(),
                                   title)
                 : nullptr;
}

Ref<> in_zone(DateTime* self, NoneOr<Object*> wanted) {
    if (wanted && *wanted == self->zone) return self;
    const Maybe<Offset> offset = check_zone(wanted.value_or(none())) ? Shared::offset(self) : failure;
    if (offset.failed()) return failure;
    const std::int64_t count = since_epoch(self, *offset);
    const Ref<> zone = wanted ? Ref<>(*wanted) : local_zone_at(floor_divide(count, microseconds_per_second));
    const Ref<> universal =
        zone ? from_reading(self->type(), count + epoch_seconds * microseconds_per_second, zone) : nullptr;
    return universal ? call_method(zone, "fromutc", {universal}) : nullptr;
}

// Arithmetic and comparison.

// Empty if one is naive and the other is not. Within one zone, it is the difference of the wall clocks.
Maybe<Offset> difference(DateTime* left, DateTime* right) {
    const std::int64_t walls = left->reading() - right->reading();
    if (left->zone == right->zone) return Offset(walls);
    const Maybe<Offset> first = Shared::offset(left);
    const Maybe<Offset> second = first.failed() ? failure : Shared::offset(right);
    if (second.failed()) return failure;
    return first->has_value() == second->has_value() ? Offset(walls - first->value_or(0) + second->value_or(0))
                                                     : Offset();
}

Ref<> operate(Operator operation, Object* left, Object* right) {
    if (operation == Operator::Add && is<Delta>(left)) std::swap(left, right);
    DateTime* self = as<DateTime>(left);
    if (self == nullptr) return not_implemented();
    if (const Delta* delta = as<Delta>(right))
        return shifted(self, operation == Operator::Add ? delta->total() : -delta->total(), self->zone);
    if (operation == Operator::Add || !is<DateTime>(right)) return not_implemented();
    const Maybe<Offset> gap = difference(self, static_cast<DateTime*>(right));
    if (gap.failed()) return failure;
    return *gap ? Delta::from_microseconds(**gap)
                : raise(TypeError, "can't subtract offset-naive and offset-aware datetimes");
}

Maybe<Offset> offset_with_fold(DateTime* self, int fold) {
    if (fold == self->clock.fold || is_none(self->zone) || is<FixedZone>(self->zone)) return Shared::offset(self);
    const Ref<DateTime> twin = make_instance<DateTime>(self->type(), 0, self->day, self->clock, self->zone.get());
    twin->clock.fold = fold;
    return Shared::offset(twin);
}

Maybe<bool> depends_on_fold(DateTime* self) {
    const Maybe<Offset> first = offset_with_fold(self, 0);
    const Maybe<Offset> second = first.failed() ? failure : offset_with_fold(self, 1);
    return second.failed() ? Maybe<bool>(failure) : *first != *second;
}

Ref<> compare_moments(DateTime* self, Object* given, Compare comparison) {
    DateTime* other = as<DateTime>(given);
    if (other == nullptr) return not_implemented();
    if (self->zone == other->zone && self->day.sort_key() != other->day.sort_key())
        return boolean(satisfies(comparison, self->day.sort_key(), other->day.sort_key()));
    const Maybe<Offset> gap = difference(self, other);
    if (gap.failed()) return failure;
    if (!*gap && !is_equality(comparison))
        return raise(TypeError, "can't compare offset-naive and offset-aware datetimes");
    // A hash ignores the fold, so a time whose offset depends on it equals none of another zone.
    if (*gap == 0 && is_equality(comparison) && self->zone != other->zone) {
        for (DateTime* side : {self, other}) {
            const Maybe<bool> is_ambiguous = depends_on_fold(side);
            if (is_ambiguous.failed()) return failure;
            if (*is_ambiguous) return boolean(comparison == Compare::NotEqual);
        }
    }
    return boolean(satisfies<std::int64_t>(comparison, gap->value_or(1), 0));
}

Maybe<Hash> hash_moment(DateTime* self) {
    if (self->cached_hash != -1) return self->cached_hash;
    const Maybe<Offset> offset = offset_with_fold(self, 0);
    if (offset.failed()) return failure;
    return self->cached_hash = hash_count(self->reading() - offset->value_or(0));
}

// Parts and text.

Ref<> combine(Type* type, Date* date, Time* time, Optional<Object*> zone) {
    return build(type, date->day, time->clock, zone.value_or(time->zone));
}
Ref<> date_part(DateTime* self) { return make<Date>(self->day); }
Ref<> time_part(DateTime* self) { return make<Time>(self->clock, none()); }
Ref<> time_with_zone(DateTime* self) { return make<Time>(self->clock, self->zone.get()); }
Ref<Str> like_c(DateTime* self) { return describe_like_c(self->day, self->clock); }

Ref<> replace(DateTime* self, Field year, Field month, Field day_of_month, Field hour, Field minute, Field second,
              Field microsecond, Optional<Object*> zone, Field fold) {
    const Maybe<Day> day = checked_day(year.value_or(self->day.year), month.value_or(self->day.month),
                                       day_of_month.value_or(self->day.day));
    if (day.failed()) return failure;
    return build(self->type(), *day, checked_clock(self->clock, hour, minute, second, microsecond, fold),
                 zone.value_or(self->zone));
}

Ref<> time_tuple(DateTime* self) {
    const Ref<> summer = Shared::summer_offset(self);
    if (!summer) return failure;
    return make_time_tuple(self->day, self->clock, is_none(summer) ? -1 : as<Delta>(summer)->total() != 0);
}

Ref<> utc_time_tuple(DateTime* self) {
    const Maybe<Offset> offset = Shared::offset(self);
    const Ref<> moved = offset.failed()
                            ? nullptr
                            : from_reading(type_for(DateTime::spec), self->reading() - offset->value_or(0), none());
    return moved ? make_time_tuple(as<DateTime>(moved)->day, as<DateTime>(moved)->clock, 0) : nullptr;
}

Ref<Str> represent(DateTime* self) {
    return represent_clock(self, format_text("{}, {}, {}, ", self->day.year, self->day.month, self->day.day)->view(),
                           self->clock, self->zone);
}

Ref<Str> iso_text(DateTime* self, Optional<Str*> separator, Optional<std::string_view> precision) {
    if (separator && (*separator)->length != 1)
        return raise(TypeError, "isoformat() argument 1 must be a unicode character, not str");
    Text text;
    text.reserve(sizeof "0000-00-00T00:00:00.000000+00:00");
    append_day(text, self->day);
    text += separator ? (*separator)->view() : "T";
    return Shared::finish_iso(self, std::move(text), precision);
}

Ref<> from_iso_text(Type* type, Str* whole) {
    const std::string_view text = whole->view();
    std::size_t end = size_of_day(text);
    const Maybe<Day> day = parse_day(text.substr(0, end), whole);
    if (day.failed()) return failure;
    if (end >= text.size()) return build(type, *day, Clock{}, none());
    unicode::next_code_point(text, end);
    Ref<> zone;
    const Maybe<Clock> clock = parse_clock(text.substr(end), whole, zone);
    return build(type, *day, clock, zone);
}

Ref<> parse_by_pattern(Type* type, Str* text, Str* pattern) {
    const Ref<> parse = import_name("_strptime", "_strptime_datetime");
    return parse ? call(parse, {type, text, pattern}) : nullptr;
}

Ref<> reduce(DateTime* self, Field protocol) {
    Text state = pack_day(self->day) + pack_clock(self->clock);
    if (protocol.value_or(0) > 3 && self->clock.fold != 0) state[2] = static_cast<char>(state[2] | fold_bit);
    return Shared::recipe(self, state);
}

Status add_constants(Dict* members) {
    members->set_name("min", make<DateTime>(Day::from_ordinal(1), Clock{}, none()));
    members->set_name("max", make<DateTime>(Day::from_ordinal(last_ordinal),
                                            Clock::from_microseconds(microseconds_per_day - 1), none()));
    members->set_name("resolution", Delta::from_microseconds(1));
    return success;
}

constexpr Native methods[] = {
    class_method<combine>("combine", "date time tzinfo"),
    class_method<from_iso_text>("fromisoformat"),
    class_method<from_timestamp>("fromtimestamp", "timestamp tz"),
    class_method<now>("now", "tz"),
    class_method<parse_by_pattern>("strptime"),
    class_method<utc_from_timestamp>("utcfromtimestamp"),
    class_method<utc_now>("utcnow"),
    method<in_zone>("astimezone", "tz"),
    method<like_c>("ctime"),
    method<date_part>("date"),
    method<Shared::summer_offset>("dst"),
    method<iso_text>("isoformat", "sep timespec"),
    method<replace>("replace", "year month day hour minute second microsecond tzinfo * fold"),
    method<time_part>("time"),
    method<timestamp>("timestamp"),
    method<time_tuple>("timetuple"),
    method<time_with_zone>("timetz"),
    method<Shared::zone_name>("tzname"),
    method<Shared::utc_offset>("utcoffset"),
    method<utc_time_tuple>("utctimetuple"),
    method<reduce>("__reduce__"),
    method<reduce>("__reduce_ex__"),
    method<replace>("__replace__", "* year month day hour minute second microsecond tzinfo fold"),
};

}  // namespace

Ref<> shifted(DateTime* self, Wide microseconds, Object* zone) {
    return from_reading(self->type(), self->reading() + microseconds, zone);
}

Maybe<Day> local_day(Object* timestamp) {
    const Maybe<Instant> instant = read_timestamp(timestamp, true);
    const Maybe<std::tm> fields = instant.failed() ? failure : local_fields(instant->seconds);
    return fields.failed() ? failure
                           : checked_day(std::int64_t{1900} + fields->tm_year, fields->tm_mon + 1, fields->tm_mday);
}

constinit const TypeSpec DateTime::spec = {
    .name = "datetime.datetime",
    .base = &Date::spec,
    .storage = storage_of<DateTime>,
    .flags = subclassable,
    .slots = {.create = new_moment,
              .repr = slot<represent>,
              .str = call_isoformat,
              .hash = slot<hash_moment>,
              .compare = slot<compare_moments>,
              .binary = operate,
              .binary_operators = operator_set(Operator::Add, Operator::Subtract)},
    .methods = methods,
    .properties = Shared::properties,
    .doc =
        "datetime(year, month, day, hour=0, minute=0, second=0, microsecond=0, tzinfo=None, *, fold=0): a day and a "
        "time.",
    .populate = add_constants,
};

}  // namespace longhand::modules::dates
