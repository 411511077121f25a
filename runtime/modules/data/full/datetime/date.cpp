// `date`, and the module.
#include "objects/codecs/codecs.hpp"
#include "objects/module/module.hpp"
#include "objects/tuple/record.hpp"
#include "objects/type/native_types.hpp"
#include "runtime/modules/data/full/datetime/datetime.hpp"
#include "runtime/modules/system/time.hpp"

namespace longhand::modules::dates {

namespace {

Status check_year(std::int64_t year, const char* complaint) {
    if (!std::in_range<int>(year)) return raise(OverflowError, "signed integer is out of the range of a C int");
    return year >= first_year && year <= last_year ? success : raise(ValueError, complaint, year);
}

// `datetime` inherits the class methods that call this.
Ref<> build(Type* type, Maybe<Day> day) {
    if (day.failed()) return failure;
    if (is_plain(type) && type->native == &Date::spec) return make_instance<Date>(type, 0, *day);
    return call(type, {to_object(day->year).get(), to_object(day->month).get(), to_object(day->day).get()});
}

Ref<> from_fields(Type* type, std::int64_t year, std::int64_t month, std::int64_t day) {
    const Maybe<Day> checked = checked_day(year, month, day);
    return checked.failed() ? nullptr : make_instance<Date>(type, 0, *checked);
}

Ref<> new_date(Type* type, const Arguments& arguments) {
    if (arguments.count == 1) {
        const auto state =
            pickled_state(arguments, 4, [](std::string_view bytes) { return bytes[2] >= 1 && bytes[2] <= 12; });
        if (state.failed()) return failure;
        if (*state) {
            const Day day = unpack_day(**state);
            return from_fields(type, day.year, day.month, day.day);
        }
    }
    return constructor<from_fields, "date", "year month day">(type, arguments);
}

Ref<> from_timestamp(Type* type, Object* timestamp) { return build(type, local_day(timestamp)); }
Ref<> today(Type* type) {
    return call_method(type, "fromtimestamp", {to_object(clock_seconds<platform::Clock::calendar>()).get()});
}
Ref<> from_iso_text(Type* type, Str* text) { return build(type, parse_day(text->view(), text)); }

Ref<> from_ordinal(Type* type, std::int64_t ordinal) {
    if (ordinal < 1) return raise(ValueError, "ordinal must be >= 1");
    if (ordinal > last_ordinal)
        return raise(ValueError, "year {} is out of range", last_year + 1 + (ordinal - last_ordinal) / 366);
    return build(type, Day::from_ordinal(ordinal));
}

Ref<> from_iso_week(Type* type, Object* year, Object* week, Object* weekday) {
    std::int64_t fields[3] = {};
    for (std::int64_t* field = fields; Object * given : {year, week, weekday}) {
        if (!binding::unwrap(to_clamped_word(given), *field)) return failure;
        if (!std::in_range<int>(*field++)) return raise(ValueError, "ISO calendar component out of range");
    }
    return build(type, day_of_iso_week(fields[0], fields[1], fields[2]));
}

Ref<> replace(Date* self, Field year, Field month, Field day) {
    return build(self->type(), checked_day(year.value_or(self->day.year), month.value_or(self->day.month),
                                           day.value_or(self->day.day)));
}

Ref<> add_days(Date* self, std::int64_t days) {
    const std::int64_t ordinal = self->day.ordinal() + days;
    if (ordinal < 1 || ordinal > last_ordinal) return raise(OverflowError, "date value out of range");
    return build(self->type(), Day::from_ordinal(ordinal));
}

Date* as_mere_date(Object* object) { return is<DateTime>(object) ? nullptr : as<Date>(object); }

Ref<> operate(Operator operation, Object* left, Object* right) {
    if (operation == Operator::Add && is<Delta>(left)) std::swap(left, right);
    Date* self = as_mere_date(left);
    if (self == nullptr) return not_implemented();
    if (const Delta* delta = as<Delta>(right))
        return add_days(self, operation == Operator::Add ? delta->days : -delta->days);
    const Date* other = as_mere_date(right);
    if (other == nullptr || operation == Operator::Add) return not_implemented();
    return Delta::from_microseconds(Wide{self->day.ordinal() - other->day.ordinal()} * microseconds_per_day);
}

Ref<> compare_dates(Date* self, Object* other, Compare comparison) {
    if (as_mere_date(self) == nullptr || as_mere_date(other) == nullptr) return not_implemented();
    return boolean(satisfies(comparison, self->day.sort_key(), static_cast<Date*>(other)->day.sort_key()));
}

Maybe<Hash> hash_date(Date* self) { return hash_count(self->day.sort_key()); }

Ref<Str> represent(Date* self) {
    return format_text("{}({}, {}, {})", display_name(self->type()), self->day.year, self->day.month, self->day.day);
}

Ref<Str> iso_text(Date* self) {
    Text text;
    append_day(text, self->day);
    return Str::make(text);
}

Ref<> format_date(Date* self, std::string_view pattern) {
    const Ref<> fields = call_method(self, "timetuple");
    if (!fields) return failure;
    DateTime* moment = as<DateTime>(self);
    return format_fields(fields, pattern, moment != nullptr ? moment->clock.microsecond : 0,
                         moment != nullptr ? moment->zone.get() : none(), self);
}

Ref<> reduce_to_tuple(Tuple* self) { return tuple_of(type_for(Tuple::spec), tuple_of(Tuple::make(self->items()))); }
constexpr Native iso_date_methods[] = {method<reduce_to_tuple>("__reduce__")};
constexpr TypeSpec iso_date_spec = [] {
    TypeSpec spec = record_spec<"datetime.IsoCalendarDate", "year week weekday">;
    spec.methods = iso_date_methods;
    return spec;
}();

Ref<> iso_calendar(Date* self) {
    const std::int64_t ordinal = self->day.ordinal();
    int year = self->day.year + 1;
    while (start_of_iso_year(year) > ordinal) --year;
    return make_record(iso_date_spec, year, (ordinal - start_of_iso_year(year)) / 7 + 1, self->day.weekday() + 1);
}

template <int Day::*member>
int field(Date* self) {
    return self->day.*member;
}
template <int monday>
int weekday(Date* self) {
    return self->day.weekday() + monday;
}
std::int64_t to_ordinal(Date* self) { return self->day.ordinal(); }
Ref<> time_tuple(Date* self) { return make_time_tuple(self->day, {}, -1); }
Ref<Str> like_c(Date* self) { return describe_like_c(self->day, {}); }
Ref<> reduce(Date* self) { return tuple_of(self->type(), tuple_of(Bytes::make(pack_day(self->day)))); }

Status add_constants(Dict* members) {
    members->set_name("min", make<Date>(Day::from_ordinal(1)));
    members->set_name("max", make<Date>(Day::from_ordinal(last_ordinal)));
    members->set_name("resolution", Delta::from_microseconds(microseconds_per_day));
    return success;
}

constexpr Native methods[] = {
    class_method<from_iso_week>("fromisocalendar", "year week day"),
    class_method<from_iso_text>("fromisoformat"),
    class_method<from_ordinal>("fromordinal"),
    class_method<from_timestamp>("fromtimestamp"),
    class_method<today>("today"),
    method<like_c>("ctime"),
    method<iso_calendar>("isocalendar"),
    method<iso_text>("isoformat"),
    method<weekday<1>>("isoweekday"),
    method<replace>("replace", "year month day"),
    method<format_date>("strftime", "format"),
    method<time_tuple>("timetuple"),
    method<to_ordinal>("toordinal"),
    method<weekday<0>>("weekday"),
    method<format_with_strftime>("__format__"),
    method<reduce>("__reduce__"),
    method<replace>("__replace__", "* year month day"),
};
constexpr NativeProperty properties[] = {property<field<&Day::year>>("year"), property<field<&Day::month>>("month"),
                                         property<field<&Day::day>>("day")};

Status populate(Module* module) {
    for (const TypeSpec* spec :
         {&Date::spec, &DateTime::spec, &Time::spec, &Delta::spec, &Zone::spec, &FixedZone::spec})
        module->add_type(*spec);
    module->add("MINYEAR", to_object(first_year));
    module->add("MAXYEAR", to_object(last_year));
    module->add("UTC", utc());
    module->add("__doc__", to_object("Dates, times of day, and the time between them."));
    return success;
}

}  // namespace

Maybe<Day> checked_day(std::int64_t year, std::int64_t month, std::int64_t day) {
    if (!check_year(year, "year {} is out of range")) return failure;
    if (month < 1 || month > 12) return raise(ValueError, "month must be in 1..12");
    if (day < 1 || day > days_in_month(year, month)) return raise(ValueError, "day is out of range for month");
    return Day{static_cast<int>(year), static_cast<int>(month), static_cast<int>(day)};
}

Maybe<Day> day_of_iso_week(std::int64_t year, std::int64_t week, std::int64_t weekday) {
    if (!check_year(year, "Year is out of range: {}")) return failure;
    const std::int64_t monday = start_of_iso_year(static_cast<int>(year)) + 7 * (week - 1);
    if (week < 1 || monday >= start_of_iso_year(static_cast<int>(year) + 1))
        return raise(ValueError, "Invalid week: {}", week);
    if (weekday < 1 || weekday > 7) return raise(ValueError, "Invalid day: {} (range is [1, 7])", weekday);
    const Day day = Day::from_ordinal(monday + weekday - 1);
    return checked_day(day.year, day.month, day.day);
}

Ref<> make_time_tuple(Day day, Clock clock, int is_summer) {
    const Ref<> record = import_name("time", "struct_time");
    const std::int64_t day_of_year = day.ordinal() - Day{day.year, 1, 1}.ordinal() + 1;
    const Ref<> fields = tuple_of(day.year, day.month, day.day, clock.hour, clock.minute, clock.second, day.weekday(),
                                  day_of_year, is_summer);
    return record ? call(record, {fields}) : nullptr;
}

Maybe<std::optional<Text>> pickled_state(const Arguments& arguments, std::size_t size,
                                         bool (*is_plausible)(std::string_view)) {
    std::optional<Text> state;
    if (arguments.count == 0 || arguments.count > 2) return state;
    if (const Bytes* bytes = as<Bytes>(arguments[0]); bytes != nullptr && bytes->size == size)
        state.emplace(bytes->view());
    if (Str* text = as<Str>(arguments[0]); text != nullptr && text->length == size) {
        const Ref<Bytes> narrow = encode(text, "latin-1");
        if (narrow) {
            state.emplace(narrow->view());
        } else if (catch_exception(UnicodeEncodeError)) {
            return raise(ValueError,
                         "Failed to encode latin1 string when unpickling a date or a time. pickle.load(data, "
                         "encoding='latin1') is assumed.");
        }
    }
    if (state && !is_plausible(*state)) state.reset();
    return state;
}

Text pack_day(Day day) {
    return {static_cast<char>(day.year >> 8), static_cast<char>(day.year), static_cast<char>(day.month),
            static_cast<char>(day.day)};
}

Day unpack_day(std::string_view state) {
    const auto* bytes = reinterpret_cast<const unsigned char*>(state.data());
    return {bytes[0] << 8 | bytes[1], bytes[2] & ~fold_bit, bytes[3]};
}

constinit const TypeSpec Date::spec = {
    .name = "datetime.date",
    .storage = storage_of<Date>,
    .flags = subclassable,
    .slots = {.create = new_date,
              .repr = slot<represent>,
              .str = call_isoformat,
              .hash = slot<hash_date>,
              .compare = slot<compare_dates>,
              .binary = operate,
              .binary_operators = operator_set(Operator::Add, Operator::Subtract)},
    .methods = methods,
    .properties = properties,
    .doc = "date(year, month, day): a day of the Gregorian calendar.",
    .populate = add_constants,
};

}  // namespace longhand::modules::dates

namespace longhand::modules {
extern constinit const objects::ModuleSpec datetime_module = {"_datetime", {}, dates::populate};
}
