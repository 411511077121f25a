// `timedelta`.
#include <cmath>

#include "objects/dict/dict.hpp"
#include "objects/long/digits.hpp"
#include "objects/long/operations.hpp"
#include "objects/type/native_types.hpp"
#include "runtime/modules/data/full/datetime/datetime.hpp"

namespace longhand::modules::dates {

namespace {

constexpr std::int64_t most_days = 999999999;

bool fits_word(Wide count) { return count == static_cast<std::int64_t>(count); }

Ref<LongObject> to_long(Wide count) {
    if (fits_word(count)) return LongObject::make(static_cast<std::int64_t>(count));
    const Wide size = count < 0 ? -count : count;
    const Digit digits[] = {static_cast<Digit>(size), static_cast<Digit>(size >> 64)};
    return make_long(digits, count < 0);
}

Ref<Delta> from_long(const Ref<LongObject>& count, Type* type = nullptr) {
    if (count->fits_word()) return Delta::from_microseconds(count->word, type);
    if (long_bit_length(count) > 96) return raise(OverflowError, "Python int too large to convert to C int");
    const Magnitude digits(count);
    const Wide size = Wide{digits.size() > 1 ? digits[1] : 0} << 64 | digits[0];
    return Delta::from_microseconds(count->is_negative() ? -size : size, type);
}

// The whole microseconds are summed exactly, and what floats leave over is rounded once at the end.
struct Sum {
    void add_whole(LongObject* count, std::int64_t unit) {
        if (count->fits_word()) {
            small += Wide{count->word} * unit;
        } else {
            Ref<LongObject> product = long_multiply(count, LongObject::make(unit).get());
            large = large ? long_add(large, product) : std::move(product);
        }
    }
    Status add(const Optional<Object*>& amount, std::int64_t unit, const char* title) {
        if (!amount) return success;
        if (is<LongObject>(*amount)) return add_whole(as<LongObject>(*amount), unit), success;
        if (!is<Float>(*amount))
            return raise(TypeError, "unsupported type for timedelta {} component: {}", title, type_name(*amount));
        double whole = 0;
        const double fraction = std::modf(as<Float>(*amount)->value, &whole);
        const Ref<LongObject> count = LongObject::from_double(whole);
        if (!count) return failure;
        add_whole(count, unit);
        left_over += std::modf(fraction * static_cast<double>(unit), &whole);
        small += static_cast<std::int64_t>(whole);
        return success;
    }
    Ref<Delta> finish(Type* type) {
        if (left_over != 0) {
            const int odd = static_cast<int>(small & 1) ^ (large && long_is_odd(large));
            const bool is_tie = std::abs(std::round(left_over) - left_over) == 0.5;
            small += static_cast<std::int64_t>(is_tie ? round_half_even(left_over + odd) - odd : std::round(left_over));
        }
        return large ? from_long(long_add(large, to_long(small).get()), type) : Delta::from_microseconds(small, type);
    }

    Wide small = 0;
    Ref<LongObject> large;
    double left_over = 0;
};

using Amount = Optional<Object*>;

Ref<> new_delta(Type* type, Amount days, Amount seconds, Amount microseconds, Amount milliseconds, Amount minutes,
                Amount hours, Amount weeks) {
    constexpr std::int64_t second = microseconds_per_second;
    Sum sum;
    const bool is_summed = sum.add(microseconds, 1, "microseconds") && sum.add(milliseconds, 1000, "milliseconds") &&
                           sum.add(seconds, second, "seconds") && sum.add(minutes, 60 * second, "minutes") &&
                           sum.add(hours, 3600 * second, "hours") && sum.add(days, microseconds_per_day, "days") &&
                           sum.add(weeks, 7 * microseconds_per_day, "weeks");
    return is_summed ? sum.finish(type) : failure;
}

// count * above / below, to the nearest microsecond.
Ref<Delta> scaled(Wide count, LongObject* above, LongObject* below) {
    if (below->is_zero()) return raise(ZeroDivisionError, "integer division or modulo by zero");
    const Ref<LongObject> product = long_multiply(to_long(below->is_negative() ? -count : count).get(), above);
    return from_long(long_divide_nearest(product, long_absolute(below).get()));
}

Ref<> scale(Delta* self, Object* factor, bool divides) {
    if (LongObject* whole = as<LongObject>(factor)) {
        if (divides) return scaled(self->total(), LongObject::cached(1), whole);
        if (whole->fits_word() && fits_word(self->total()))
            return Delta::from_microseconds(self->total() * whole->word);
        return from_long(long_multiply(to_long(self->total()).get(), whole));
    }
    if (!is<Float>(factor)) return not_implemented();
    const Ref<> ratio = call_method(factor, "as_integer_ratio");
    if (!ratio) return failure;
    const Tuple* pair = as<Tuple>(ratio);
    if (pair == nullptr)
        return raise(TypeError, "unexpected return type from as_integer_ratio(): expected tuple, got '{}'",
                     type_name(ratio));
    if (pair->size != 2) return raise(ValueError, "as_integer_ratio() must return a 2-tuple");
    if (!is<LongObject>(pair->at(0)) || !is<LongObject>(pair->at(1)))
        return raise(TypeError, "as_integer_ratio() must return ints");
    return scaled(self->total(), as<LongObject>(pair->at(divides)), as<LongObject>(pair->at(!divides)));
}

Ref<> between_deltas(Operator operation, Wide left, Wide right) {
    using enum Operator;
    if (operation == Multiply) return not_implemented();
    if (operation == Add || operation == Subtract)
        return Delta::from_microseconds(operation == Add ? left + right : left - right);
    if (operation == TrueDivide) return long_binary(operation, to_long(left).get(), to_long(right).get());
    if (right == 0)
        return raise(ZeroDivisionError,
                     operation == Modulo ? "integer modulo by zero" : "integer division or modulo by zero");
    const Wide quotient = floor_divide(left, right);
    if (operation == FloorDivide) return to_long(quotient);
    Ref<> rest = Delta::from_microseconds(left - quotient * right);
    if (operation == Modulo) return rest;
    return tuple_of(to_long(quotient), rest);
}

Ref<> operate(Operator operation, Object* left, Object* right) {
    Delta* first = as<Delta>(left);
    Delta* second = as<Delta>(right);
    if (first != nullptr && second != nullptr) return between_deltas(operation, first->total(), second->total());
    if (operation == Operator::Multiply)
        return first != nullptr ? scale(first, right, false) : scale(second, left, false);
    if (first != nullptr && operation == Operator::TrueDivide) return scale(first, right, true);
    if (first == nullptr || operation != Operator::FloorDivide || !is<LongObject>(right)) return not_implemented();
    if (as<LongObject>(right)->is_zero()) return raise(ZeroDivisionError, "integer division or modulo by zero");
    return from_long(long_floor_divide(to_long(first->total()).get(), as<LongObject>(right)));
}

Ref<> operate_alone(Delta* self, Unary operation) {
    const bool negates = operation == Unary::Negative || (operation == Unary::Absolute && self->days < 0);
    return Delta::from_microseconds(negates ? -self->total() : self->total());
}

Ref<> compare_deltas(Delta* self, Object* other, Compare comparison) {
    return is<Delta>(other) ? boolean(satisfies(comparison, self->total(), as<Delta>(other)->total()))
                            : not_implemented();
}

Maybe<Hash> hash_delta(Delta* self) { return hash_count(static_cast<std::int64_t>(self->total())); }
Maybe<bool> is_nonzero(Delta* self) { return self->total() != 0; }

Ref<Str> represent(Delta* self) {
    Text fields;
    for (const auto& [title, value] :
         {std::pair("days", self->days), {"seconds", self->seconds}, {"microseconds", self->microseconds}}) {
        if (value != 0) fields += format_text("{}{}={}", fields.empty() ? "" : ", ", title, value)->view();
    }
    return format_text("{}({})", display_name(self->type()), fields.empty() ? Text("0") : fields);
}

Ref<Str> describe(Delta* self) {
    Text clock;
    if (!append_clock(clock, Clock::from_microseconds(self->seconds * microseconds_per_second + self->microseconds),
                      "auto"))
        return failure;
    if (clock[0] == '0') clock.erase(0, 1);
    return self->days == 0 ? Str::make(clock)
                           : format_text("{} day{}, {}", self->days, std::abs(self->days) == 1 ? "" : "s", clock);
}

Maybe<double> total_seconds(Delta* self) {
    constexpr std::int64_t exact = std::int64_t{1} << 53;
    const Wide count = self->total();
    if (count > -exact && count < exact)
        return static_cast<double>(static_cast<std::int64_t>(count)) / microseconds_per_second;
    return long_true_divide(to_long(count).get(), LongObject::make(microseconds_per_second).get());
}

Ref<> reduce(Delta* self) { return tuple_of(self->type(), tuple_of(self->days, self->seconds, self->microseconds)); }

Status add_constants(Dict* members) {
    members->set_name("min", Delta::from_microseconds(Wide{-most_days} * microseconds_per_day));
    members->set_name("max", Delta::from_microseconds(Wide{most_days + 1} * microseconds_per_day - 1));
    members->set_name("resolution", Delta::from_microseconds(1));
    return success;
}

constexpr Native methods[] = {method<total_seconds>("total_seconds"), method<reduce>("__reduce__")};
constexpr NativeProperty properties[] = {property<&Delta::days>("days"), property<&Delta::seconds>("seconds"),
                                         property<&Delta::microseconds>("microseconds")};

}  // namespace

Ref<Delta> Delta::from_microseconds(Wide count, Type* type) {
    const Wide whole_days = fits_word(count) ? floor_divide(static_cast<std::int64_t>(count), microseconds_per_day)
                                             : floor_divide<Wide>(count, microseconds_per_day);
    if (whole_days < -most_days || whole_days > most_days)
        return raise(OverflowError, "days={}; must have magnitude <= {}", Repr{to_long(whole_days).get()}, most_days);
    const auto rest = static_cast<std::int64_t>(count - whole_days * microseconds_per_day);
    Ref<Delta> self = type != nullptr ? make_instance<Delta>(type, 0) : make<Delta>();
    self->days = static_cast<int>(whole_days);
    self->seconds = static_cast<int>(rest / microseconds_per_second);
    self->microseconds = static_cast<int>(rest % microseconds_per_second);
    return self;
}

constinit const TypeSpec Delta::spec = {
    .name = "datetime.timedelta",
    .storage = storage_of<Delta>,
    .flags = subclassable,
    .slots = {.create =
                  constructor<new_delta, "timedelta", "days seconds microseconds milliseconds minutes hours weeks">,
              .repr = slot<represent>,
              .str = slot<describe>,
              .hash = slot<hash_delta>,
              .compare = slot<compare_deltas>,
              .binary = operate,
              .unary = slot<operate_alone>,
              .binary_operators =
                  operator_set(Operator::Add, Operator::Subtract, Operator::Multiply, Operator::TrueDivide,
                               Operator::FloorDivide, Operator::Modulo, Operator::Divmod),
              .unary_operators = operator_set(Unary::Negative, Unary::Positive, Unary::Absolute),
              .truth = slot<is_nonzero>},
    .methods = methods,
    .properties = properties,
    .doc = "A length of time, exact to the microsecond.",
    .populate = add_constants,
};

}  // namespace longhand::modules::dates
