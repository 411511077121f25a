// `tzinfo` and `timezone`, and asking any zone for its offset.
#include "objects/module/state.hpp"
#include "objects/type/native_types.hpp"
#include "runtime/modules/data/full/datetime/datetime.hpp"

namespace longhand::modules::dates {

namespace {

Status check_offset(Delta* offset) {
    if (offset->total() > -microseconds_per_day && offset->total() < microseconds_per_day) return success;
    return raise(ValueError,
                 "offset must be a timedelta strictly between -timedelta(hours=24) and timedelta(hours=24), not {}.",
                 Repr{offset});
}

Maybe<Offset> to_offset(const Ref<>& answer) {
    if (!answer) return failure;
    return is_none(answer) ? Offset() : Offset(static_cast<std::int64_t>(as<Delta>(answer)->total()));
}

template <binding::Literal title>
Failure left_to_subclass(Zone*, Object*) {
    return raise(NotImplementedError, "a tzinfo subclass must implement {}()", title.text);
}

Status check_from_utc(Zone* self, Object* moment) {
    if (!is<DateTime>(moment)) return raise(TypeError, "fromutc: argument must be a datetime");
    return as<DateTime>(moment)->zone == self ? success : raise(ValueError, "fromutc: dt.tzinfo is not self");
}

// This is right for a zone whose standard offset never changes.
Ref<> from_utc(Zone* self, Object* moment) {
    const Maybe<Offset> offset = check_from_utc(self, moment) ? offset_in_zone(self, moment) : failure;
    if (offset.failed()) return failure;
    if (!*offset) return raise(ValueError, "fromutc: non-None utcoffset() result required");
    Maybe<Offset> summer = to_offset(ask_zone(self, "dst", moment));
    if (summer.failed()) return failure;
    if (!*summer) return raise(ValueError, "fromutc: non-None dst() result required");
    Ref<> standard = shifted(as<DateTime>(moment), **offset - **summer, self);
    if (!standard || (summer = to_offset(ask_zone(self, "dst", standard))).failed()) return failure;
    if (!*summer || !is<DateTime>(standard))
        return raise(ValueError, "fromutc: tz.dst() gave inconsistent results; cannot convert");
    return **summer == 0 ? standard : shifted(as<DateTime>(standard), **summer, self);
}

Ref<> reduce(Zone* self) {
    const Ref<> method = find_attribute(self, "__getinitargs__");
    if (exception_pending()) return failure;
    const Ref<> arguments = method ? call(method, {}) : Ref<>(context().empty_tuple);
    return arguments ? tuple_of(self->type(), arguments, call_method(self, "__getstate__")) : failure;
}

constexpr Native zone_methods[] = {method<left_to_subclass<"dst">>("dst"), method<from_utc>("fromutc"),
                                   method<left_to_subclass<"tzname">>("tzname"),
                                   method<left_to_subclass<"utcoffset">>("utcoffset"), method<reduce>("__reduce__")};

Ref<> new_fixed_zone(Type*, Delta* offset, Optional<Str*> title) {
    return make_fixed_zone(offset, title.value_or(nullptr));
}

Ref<Str> describe(FixedZone* self) {
    if (self->title) return self->title;
    Text text = "UTC";
    if (self->offset->total() != 0) append_offset(text, static_cast<std::int64_t>(self->offset->total()), ":");
    return Str::make(text);
}

Ref<Str> represent(FixedZone* self) {
    if (self == utc()) return Str::make("datetime.timezone.utc");
    if (!self->title) return format_text("datetime.timezone({})", Repr{self->offset});
    return format_text("datetime.timezone({}, {})", Repr{self->offset}, Repr{self->title});
}

Status check_moment(Object* moment, const char* method) {
    if (is_none(moment) || is<DateTime>(moment)) return success;
    return raise(TypeError, "{}(dt) argument must be a datetime instance or None, not {}", method, type_name(moment));
}

Ref<> fixed_name(FixedZone* self, Object* moment) { return check_moment(moment, "tzname") ? describe(self) : nullptr; }
Ref<> fixed_offset(FixedZone* self, Object* moment) {
    return check_moment(moment, "utcoffset") ? self->offset : nullptr;
}
Status no_summer_time(FixedZone*, Object* moment) { return check_moment(moment, "dst"); }
Ref<> arguments_of(FixedZone* self) {
    return self->title ? tuple_of(self->offset, self->title) : tuple_of(self->offset);
}
Maybe<Hash> hash_zone(FixedZone* self) { return hash(self->offset); }

Ref<> fixed_from_utc(FixedZone* self, Object* moment) {
    return check_from_utc(self, moment) ? shifted(as<DateTime>(moment), self->offset->total(), self) : nullptr;
}

Ref<> compare_zones(FixedZone* self, Object* other, Compare comparison) {
    if (!is_equality(comparison) || !is<FixedZone>(other)) return not_implemented();
    return boolean(satisfies(comparison, self->offset->total(), as<FixedZone>(other)->offset->total()));
}

Status add_constants(Dict* members) {
    constexpr std::int64_t furthest = microseconds_per_day - 60 * microseconds_per_second;
    members->set_name("utc", utc());
    members->set_name("min", make_fixed_zone(Delta::from_microseconds(-furthest).get(), nullptr));
    members->set_name("max", make_fixed_zone(Delta::from_microseconds(furthest).get(), nullptr));
    return success;
}

constexpr Native fixed_methods[] = {method<no_summer_time>("dst"), method<fixed_from_utc>("fromutc"),
                                    method<fixed_name>("tzname"), method<fixed_offset>("utcoffset"),
                                    method<arguments_of>("__getinitargs__")};

}  // namespace

Status check_zone(Object* zone) {
    if (is_none(zone) || is<Zone>(zone)) return success;
    return raise(TypeError, "tzinfo argument must be None or of a tzinfo subclass, not type '{}'", type_name(zone));
}

Object* utc() {
    return kept("datetime.UTC", [] { return make<FixedZone>(Delta::from_microseconds(0).get(), nullptr); });
}

Ref<> make_fixed_zone(Delta* offset, Str* title) {
    if (title == nullptr && offset->total() == 0) return utc();
    return check_offset(offset) ? make<FixedZone>(offset, title) : nullptr;
}

Ref<> ask_zone(Object* zone, const char* method, Object* moment) {
    Ref<> answer = is_none(zone) ? Ref<>(zone) : call_method(zone, method, {moment});
    if (!answer || is_none(answer)) return answer;
    if (!is<Delta>(answer))
        return raise(TypeError, "tzinfo.{}() must return None or timedelta, not '{}'", method, type_name(answer));
    return check_offset(as<Delta>(answer)) ? answer : nullptr;
}

Ref<> name_in_zone(Object* zone, Object* moment) {
    Ref<> answer = is_none(zone) ? Ref<>(zone) : call_method(zone, "tzname", {moment});
    if (!answer || is_none(answer) || is<Str>(answer)) return answer;
    return raise(TypeError, "tzinfo.tzname() must return None or a string, not '{}'", type_name(answer));
}

Maybe<Offset> offset_in_zone(Object* zone, Object* moment) {
    if (is_none(zone)) return Offset();
    if (const FixedZone* fixed = as<FixedZone>(zone)) return Offset(static_cast<std::int64_t>(fixed->offset->total()));
    return to_offset(ask_zone(zone, "utcoffset", moment));
}

constinit const TypeSpec Zone::spec = {
    .name = "datetime.tzinfo",
    .storage = storage_of<Zone>,
    .flags = subclassable,
    .slots = {.create = create_blank<Zone>},
    .methods = zone_methods,
    .doc = "The base of time zones. A subclass defines utcoffset(), dst() and tzname().",
};

constinit const TypeSpec FixedZone::spec = {
    .name = "datetime.timezone",
    .base = &Zone::spec,
    .storage = storage_of<FixedZone>,
    .slots = {.create = constructor<new_fixed_zone, "timezone", "offset name">,
              .repr = slot<represent>,
              .str = slot<describe>,
              .hash = slot<hash_zone>,
              .compare = slot<compare_zones>},
    .methods = fixed_methods,
    .doc = "A time zone whose offset from UTC never changes.",
    .populate = add_constants,
};

}  // namespace longhand::modules::dates
