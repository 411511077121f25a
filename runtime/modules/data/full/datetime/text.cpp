// Dates and times as text.
#include "objects/core/numeric_text.hpp"
#include "objects/type/native_types.hpp"
#include "runtime/modules/data/full/datetime/datetime.hpp"

namespace longhand::modules::dates {

namespace {

struct Reader {
    bool skip(char wanted) {
        if (!rest.starts_with(wanted)) return false;
        rest.remove_prefix(1);
        return true;
    }
    bool number(std::size_t width, int& value) {
        if (rest.size() < width) return false;
        value = 0;
        for (const char character : rest.substr(0, width)) {
            if (!is_ascii_digit(character)) return false;
            value = 10 * value + (character - '0');
        }
        rest.remove_prefix(width);
        return true;
    }

    std::string_view rest;
};

// All of HH[:MM[:SS]][.fraction], or the same without colons. It does not check the ranges.
bool read_clock(std::string_view text, Clock& clock) {
    Reader reader{text};
    if (!reader.number(2, clock.hour)) return false;
    const bool has_colons = reader.rest.starts_with(':');
    for (int* field : {&clock.minute, &clock.second}) {
        if (reader.rest.empty() || reader.rest[0] == '.' || reader.rest[0] == ',') break;
        if ((has_colons && !reader.skip(':')) || !reader.number(2, *field)) return false;
    }
    if (reader.rest.empty()) return true;
    if (!(reader.skip('.') || reader.skip(',')) || reader.rest.empty() ||
        !std::ranges::all_of(reader.rest, is_ascii_digit))
        return false;
    for (std::size_t place = 0; place < 6; ++place)
        clock.microsecond = 10 * clock.microsecond + (place < reader.rest.size() ? reader.rest[place] - '0' : 0);
    return true;
}

Failure reject(Str* whole) { return raise(ValueError, "Invalid isoformat string: {}", Repr{whole}); }

// What %Z stands for, in a pattern that strftime has yet to read.
Status append_zone_name(Text& output, Object* zone, Object* moment) {
    const Ref<> title = name_in_zone(zone, moment);
    if (!title || is_none(title)) return Status(static_cast<bool>(title));
    for (const char character : as<Str>(title)->view()) output.append(character == '%' ? 2 : 1, character);
    return success;
}

}  // namespace

void append_number(Text& output, int value, int width) {
    char figures[8];
    for (int place = width; place-- > 0; value /= 10) figures[place] = static_cast<char>('0' + value % 10);
    output.append(figures, width);
}

void append_day(Text& output, Day day) {
    append_number(output, day.year, 4);
    append_number(output += '-', day.month, 2);
    append_number(output += '-', day.day, 2);
}

void append_offset(Text& output, Offset offset, std::string_view separator) {
    if (!offset) return;
    const Clock size = Clock::from_microseconds(std::abs(*offset));
    append_number(output += *offset < 0 ? '-' : '+', size.hour, 2);
    append_number(output += separator, size.minute, 2);
    if (size.second != 0 || size.microsecond != 0) append_number(output += separator, size.second, 2);
    if (size.microsecond != 0) append_number(output += '.', size.microsecond, 6);
}

Status append_clock(Text& output, Clock clock, std::string_view precision) {
    static constexpr std::pair<std::string_view, std::size_t> sizes[] = {
        {"seconds", 8}, {"microseconds", 15}, {"milliseconds", 12}, {"minutes", 5}, {"hours", 2}};
    const auto* found = precision == "auto"
                            ? &sizes[clock.microsecond != 0]
                            : std::ranges::find_if(sizes, [&](const auto& row) { return row.first == precision; });
    if (found == std::end(sizes)) return raise(ValueError, "Unknown timespec value");
    const std::size_t end = output.size() + found->second;
    append_number(output, clock.hour, 2);
    append_number(output += ':', clock.minute, 2);
    append_number(output += ':', clock.second, 2);
    append_number(output += '.', clock.microsecond, 6);
    output.resize(end);
    return success;
}

Ref<Str> represent_clock(Object* self, std::string_view before, Clock clock, Object* zone) {
    Text text(format_text("{}({}{}, {}", display_name(self->type()), before, clock.hour, clock.minute)->view());
    if (clock.second != 0 || clock.microsecond != 0) text += format_text(", {}", clock.second)->view();
    if (clock.microsecond != 0) text += format_text(", {}", clock.microsecond)->view();
    const char* fold = clock.fold != 0 ? ", fold=1" : "";
    if (is_none(zone)) return format_text("{}{})", text, fold);
    return is<Time>(self) ? format_text("{}, tzinfo={}{})", text, Repr{zone}, fold)
                          : format_text("{}{}, tzinfo={})", text, fold, Repr{zone});
}

Ref<Str> describe_like_c(Day day, Clock clock) {
    constexpr std::string_view weekdays = "MonTueWedThuFriSatSun", months = "JanFebMarAprMayJunJulAugSepOctNovDec";
    Text rest;
    if (!append_clock(rest, clock, "seconds")) return failure;
    append_number(rest += ' ', day.year, 4);
    return format_text("{} {} {}{} {}", weekdays.substr(std::size_t{3} * day.weekday(), 3),
                       months.substr(std::size_t{3} * (day.month - 1), 3), day.day < 10 ? " " : "", day.day, rest);
}

// C's strftime knows neither microseconds nor these zones, so their codes are filled in first.
Ref<> format_fields(Object* time_tuple, std::string_view pattern, int microsecond, Object* zone, Object* moment) {
    Text prepared;
    for (Reader reader{pattern}; !reader.rest.empty();) {
        const bool is_code = reader.skip('%');
        const bool has_colon = is_code && reader.rest.starts_with(":z") && reader.skip(':');
        if (is_code && reader.skip('z')) {
            const Maybe<Offset> offset = offset_in_zone(zone, moment);
            if (offset.failed()) return failure;
            append_offset(prepared, *offset, has_colon ? ":" : "");
        } else if (is_code && reader.skip('Z')) {
            if (!append_zone_name(prepared, zone, moment)) return failure;
        } else if (is_code && reader.skip('f')) {
            append_number(prepared, microsecond, 6);
        } else {
            if (is_code) prepared += '%';
            if (!reader.rest.empty()) prepared += reader.rest[0], reader.rest.remove_prefix(1);
        }
    }
    const Ref<> formatter = import_name("time", "strftime");
    return formatter ? call(formatter, {Str::make(prepared).get(), time_tuple}) : nullptr;
}

Ref<> format_with_strftime(Object* self, Str* pattern) {
    if (pattern->size == 0) return str(self);
    return call_method(self, "strftime", {pattern});
}

Ref<Str> call_isoformat(Object* self) {
    const Ref<> text =
        is<DateTime>(self) ? call_method(self, "isoformat", {Str::make(" ").get()}) : call_method(self, "isoformat");
    if (text && !is<Str>(text)) return raise(TypeError, "__str__ returned non-string (type {})", type_name(text));
    return static_ref_cast<Str>(text);
}

Maybe<Day> parse_day(std::string_view text, Str* whole) {
    Reader reader{text};
    int year = 0, middle = 0, last = 1;
    if (!reader.number(4, year)) return reject(whole);
    const bool has_dashes = reader.skip('-'), is_week = reader.skip('W');
    if (!reader.number(2, middle)) return reject(whole);
    if (!is_week || !reader.rest.empty()) {
        if ((has_dashes && !reader.skip('-')) || !reader.number(is_week ? 1 : 2, last) || !reader.rest.empty())
            return reject(whole);
    }
    if (!is_week) return checked_day(year, middle, last);
    const Maybe<Day> day = day_of_iso_week(year, middle, last);
    return day.failed() && catch_exception(ValueError) ? reject(whole) : day;
}

Maybe<Clock> parse_clock(std::string_view text, Str* whole, Ref<>& zone) {
    const std::size_t end = std::min(text.find_first_of("Z+-"), text.size());
    Clock clock, offset;
    if (!read_clock(text.substr(0, end), clock)) return reject(whole);
    if (end == text.size()) {
        zone = none();
    } else {
        if (text[end] == 'Z' ? end + 1 != text.size() : !read_clock(text.substr(end + 1), offset)) return reject(whole);
        zone = make_fixed_zone(
            Delta::from_microseconds(text[end] == '-' ? -offset.microseconds() : offset.microseconds()).get(), nullptr);
    }
    return zone ? checked_clock({}, clock.hour, clock.minute, clock.second, clock.microsecond, 0) : failure;
}

// Any character may part a date from its time, even a digit or a dash. After a week, the fields' sizes must decide.
std::size_t size_of_day(std::string_view text) {
    const auto at = [&](std::size_t index) { return index < text.size() ? text[index] : '\0'; };
    if (at(4) == '-') return at(5) != 'W' || (at(8) == '-' && !is_ascii_digit(at(10))) ? 10 : 8;
    if (at(4) != 'W') return 8;
    std::size_t end = 7;
    while (is_ascii_digit(at(end))) ++end;
    return end < 9 ? end : 7 + end % 2;
}

}  // namespace longhand::modules::dates
