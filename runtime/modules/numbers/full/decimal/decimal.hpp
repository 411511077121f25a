// `_decimal`: the types Decimal (decimal.cpp) and Context (context.cpp) over the arithmetic of number.hpp.
//
// Everyday operations are native. For the rest, such as logarithms and the logical operations, _decimal_support.py
// calls `_pydecimal` from CPython's library, which computes on the same ints. That file also has the exceptions.
#pragma once

#include "objects/dict/dict.hpp"
#include "runtime/modules/numbers/full/decimal/number.hpp"

namespace longhand::modules::decimals {

struct Decimal : Object {
    static const TypeSpec spec;

    explicit Decimal(Number number) : value(std::move(number)) {}

    const Number value;
    Hash cached_hash = -1;
};

struct DecimalContext : Object {
    static const TypeSpec spec;

    DecimalContext() = default;
    void visit(Visitor& visitor) {
        for (Ref<>& view : views) visitor(view);
    }
    // Records what an operation raised, and fails if any of it is trapped.
    Status settle(unsigned raised) {
        flags |= raised;
        return (raised & traps) == 0 ? success : raise_trapped(raised & traps);
    }
    Ref<> deliver(Maybe<Number> result, const Work& work) {
        return !result.failed() && settle(work.raised) ? make<Decimal>(std::move(*result)) : nullptr;
    }

    Rules rules;
    std::int64_t flags = 0, traps = any_invalid | division_by_zero | overflow;
    Ref<> views[2];  // Of those two, made when first asked for.

private:
    static Failure raise_trapped(unsigned trapped);
};

// What an interpreter keeps for the module.
struct State : Object {
    static const TypeSpec spec;
    static constexpr std::int64_t power_count = 251, largest_common_power = 1000;

    Ref<> support, variable;                                       // The module _decimal_support, and the ContextVar.
    Ref<DecimalContext> templates[3];                              // The default, the basic and the extended one.
    std::pair<std::int64_t, Ref<LongObject>> powers[power_count];  // Of ten, with their exponents.
    std::int64_t long_powers[12] = {};  // The latest exponents in `powers` that are not common.
    std::size_t long_powers_made = 0;
};
State& state();

// context.cpp
Status prepare();  // Fills in the state, the first time.
Ref<DecimalContext> current_context();
Ref<DecimalContext> chosen_context(const NoneOr<Object*>& given);
Maybe<Rounding> read_rounding(Object* given);

// conversions.cpp
// A Decimal or an int. Otherwise it is empty, or for operand(), a TypeError.
const Number* try_operand(Object* value, Number& room);
const Number* operand(Object* value, Number& room);
Ref<> new_decimal(Type* type, Optional<Object*> value, NoneOr<Object*> context);
Ref<> from_float(Type* type, Object* value);
Ref<> create_decimal(DecimalContext* context, Optional<Object*> value);
Ref<> create_from_float(DecimalContext* context, Object* value);
Ref<LongObject> to_int(const Number& number, Rounding rounding);
Maybe<double> to_float(Decimal* self);
Ref<> to_ratio(Decimal* self);
Ref<> to_parts(Decimal* self);
Maybe<Hash> hash_decimal(Decimal* self);
Ref<> compare_decimal(Decimal* self, Object* other, Compare comparison);

// text.cpp
Ref<> format_decimal(Decimal* self, Str* specification, Optional<Object*> locale);

// support.cpp
Ref<> ask_support(std::string_view function, std::initializer_list<Object*> arguments);
Maybe<Number> delegate(const char* operation, std::initializer_list<const Number*> operands, Work& work);
Ref<> format_unusually(const Number& number, Str* specification, Object* locale, const Rules& rules);

}  // namespace longhand::modules::decimals
