// `time`: a time of day.
#include "objects/dict/dict.hpp"
#include "objects/list/list.hpp"
#include "runtime/modules/data/full/datetime/datetime.hpp"

namespace longhand::modules::dates {

namespace {

using Shared = Clocked<Time>;

Ref<> build(Type* type, Maybe<Clock> clock, Object* zone) {
    if (clock.failed() || !check_zone(zone)) return failure;
    if (is_plain(type)) return make_instance<Time>(type, 0, *clock, zone);
    return call_subclass(type, {}, *clock, zone);
}

Ref<> from_fields(Type* type, Field hour, Field minute, Field second, Field microsecond, Optional<Object*> zone,
                  Field fold) {
    const Maybe<Clock> clock = checked_clock({}, hour, minute, second, microsecond, fold);
    if (clock.failed() || !check_zone(zone.value_or(none()))) return failure;
    return make_instance<Time>(type, 0, *clock, zone.value_or(none()));
}

Ref<> new_time(Type* type, const Arguments& arguments) {
    const auto state =
        pickled_state(arguments, 6, [](std::string_view bytes) { return (bytes[0] & (fold_bit - 1)) < 24; });
    if (state.failed()) return failure;
    if (!*state)
        return constructor<from_fields, "time", "hour minute second microsecond tzinfo * fold">(type, arguments);
    Object* zone = arguments.count == 2 ? arguments[1] : none();
    if (!is_none(zone) && !is<Zone>(zone)) return raise(TypeError, "bad tzinfo state arg");
    const Clock clock = unpack_clock(**state);
    return from_fields(type, clock.hour & ~fold_bit, clock.minute, clock.second, clock.microsecond, zone,
                       clock.hour / fold_bit);
}

Ref<> from_iso_text(Type* type, Str* text) {
    Ref<> zone;
    const Maybe<Clock> clock = parse_clock(text->view().substr(text->view().starts_with('T')), text, zone);
    return build(type, clock, zone);
}

Ref<> replace(Time* self, Field hour, Field minute, Field second, Field microsecond, Optional<Object*> zone,
              Field fold) {
    return build(self->type(), checked_clock(self->clock, hour, minute, second, microsecond, fold),
                 zone.value_or(self->zone));
}

Ref<> compare_times(Time* self, Object* given, Compare comparison) {
    Time* other = as<Time>(given);
    if (other == nullptr) return not_implemented();
    if (self->zone == other->zone) return boolean(satisfies(comparison, self->reading(), other->reading()));
    const Maybe<Offset> ours = Shared::offset(self);
    const Maybe<Offset> theirs = ours.failed() ? failure : Shared::offset(other);
    if (theirs.failed()) return failure;
    if (ours->has_value() == theirs->has_value())
        return boolean(
            satisfies(comparison, self->reading() - ours->value_or(0), other->reading() - theirs->value_or(0)));
    if (is_equality(comparison)) return boolean(comparison == Compare::NotEqual);
    return raise(TypeError, "can't compare offset-naive and offset-aware times");
}

Maybe<Hash> hash_time(Time* self) {
    if (self->cached_hash != -1) return self->cached_hash;
    const Maybe<Offset> offset = Shared::offset(self);
    if (offset.failed()) return failure;
    return self->cached_hash = hash_count(self->reading() - offset->value_or(0));
}

Ref<> format_time(Time* self, std::string_view pattern) {
    const Clock& clock = self->clock;
    return format_fields(tuple_of(1900, 1, 1, clock.hour, clock.minute, clock.second, 0, 1, -1).get(), pattern,
                         clock.microsecond, self->zone, none());
}

Ref<> reduce(Time* self, Field protocol) {
    Text state = pack_clock(self->clock);
    if (protocol.value_or(0) > 3 && self->clock.fold != 0) state[0] = static_cast<char>(state[0] | fold_bit);
    return Shared::recipe(self, state);
}

Ref<Str> represent(Time* self) { return represent_clock(self, "", self->clock, self->zone); }
Ref<Str> iso_text(Time* self, Optional<std::string_view> precision) { return Shared::finish_iso(self, {}, precision); }

Status add_constants(Dict* members) {
    members->set_name("min", make<Time>(Clock{}, none()));
    members->set_name("max", make<Time>(Clock::from_microseconds(microseconds_per_day - 1), none()));
    members->set_name("resolution", Delta::from_microseconds(1));
    return success;
}

constexpr Native methods[] = {
    class_method<from_iso_text>("fromisoformat"),
    method<Shared::summer_offset>("dst"),
    method<iso_text>("isoformat", "timespec"),
    method<replace>("replace", "hour minute second microsecond tzinfo * fold"),
    method<format_time>("strftime", "format"),
    method<Shared::zone_name>("tzname"),
    method<Shared::utc_offset>("utcoffset"),
    method<format_with_strftime>("__format__"),
    method<reduce>("__reduce__"),
    method<reduce>("__reduce_ex__"),
    method<replace>("__replace__", "* hour minute second microsecond tzinfo fold"),
};

}  // namespace

Maybe<Clock> checked_clock(Clock old, Field hour, Field minute, Field second, Field microsecond, Field fold) {
    const auto take = [](int& field, const Field& given, int limit, const char* complaint) -> Status {
        if (given && (*given < 0 || *given >= limit)) return raise(ValueError, complaint);
        field = static_cast<int>(given.value_or(field));
        return success;
    };
    const bool is_valid =
        take(old.hour, hour, 24, "hour must be in 0..23") && take(old.minute, minute, 60, "minute must be in 0..59") &&
        take(old.second, second, 60, "second must be in 0..59") &&
        take(old.microsecond, microsecond, microseconds_per_second, "microsecond must be in 0..999999") &&
        take(old.fold, fold, 2, "fold must be either 0 or 1");
    return is_valid ? Maybe<Clock>(old) : failure;
}

Text pack_clock(Clock clock) {
    Text state;
    for (const int byte :
         {clock.hour, clock.minute, clock.second, clock.microsecond >> 16, clock.microsecond >> 8, clock.microsecond})
        state += static_cast<char>(byte);
    return state;
}

Clock unpack_clock(std::string_view state) {
    const auto* bytes = reinterpret_cast<const unsigned char*>(state.data());
    return {bytes[0], bytes[1], bytes[2], bytes[3] << 16 | bytes[4] << 8 | bytes[5]};
}

Ref<> call_subclass(Type* type, std::initializer_list<int> first, Clock clock, Object* zone) {
    const Ref<List> values = List::make();
    for (const int field : first) values->append(to_object(field));
    for (const int field : {clock.hour, clock.minute, clock.second, clock.microsecond})
        values->append(to_object(field));
    values->append(zone);
    const Ref<Dict> keywords = Dict::make();
    if (clock.fold != 0) keywords->set_name("fold", to_object(clock.fold));
    return call_unpacked(type, values->items(), keywords);
}

constinit const TypeSpec Time::spec = {
    .name = "datetime.time",
    .storage = storage_of<Time>,
    .flags = subclassable,
    .slots = {.create = new_time,
              .repr = slot<represent>,
              .str = call_isoformat,
              .hash = slot<hash_time>,
              .compare = slot<compare_times>},
    .methods = methods,
    .properties = Shared::properties,
    .doc = "time(hour=0, minute=0, second=0, microsecond=0, tzinfo=None, *, fold=0): a time of day.",
    .populate = add_constants,
};

}  // namespace longhand::modules::dates
