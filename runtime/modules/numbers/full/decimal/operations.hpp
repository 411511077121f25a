// Makes the methods of Decimal and of Context from an operation on Numbers:
//
//     x.sqrt(context=None)    unary<square_root>         context.sqrt(x)    in_context<square_root, Object*>
#pragma once

#include "runtime/modules/numbers/full/decimal/decimal.hpp"

namespace longhand::modules::decimals {

template <auto operation, class... Operands>
Ref<> in_context(DecimalContext* context, Operands... operands) {
    Number rooms[sizeof...(Operands)];
    const Number* numbers[sizeof...(Operands)] = {};
    std::size_t index = 0;
    if (!(((numbers[index] = operand(operands, rooms[index])), numbers[index++] != nullptr) && ...)) return failure;
    return [&]<std::size_t... place>(std::index_sequence<place...>)->Ref<> {
        Work work = {context->rules};
        auto result = operation(*numbers[place]..., work);
        if constexpr (std::is_convertible_v<decltype(result), Maybe<Number>>) {
            return context->deliver(std::move(result), work);
        } else {
            return to_object(std::move(result));
        }
    }
    (std::index_sequence_for<Operands...>());
}

template <auto operation, class... Operands>
Ref<> in_chosen(const NoneOr<Object*>& context, Operands... operands) {
    const Ref<DecimalContext> chosen = chosen_context(context);
    return chosen ? in_context<operation, Operands...>(chosen, operands...) : nullptr;
}

template <binding::Literal title, class... Numbers>
Maybe<Number> delegated(const Numbers&... operands, Work& work) {
    return delegate(title.text, {&operands...}, work);
}

template <auto test>
bool holds(const Number& number, Work&) {
    return (number.*test)();
}

inline bool is_normal(const Number& number, Work& work) {
    return number.is_finite() && !number.is_zero() && number.adjusted() >= work.least_exponent;
}
inline bool is_subnormal(const Number& number, Work& work) {
    return number.is_finite() && !number.is_zero() && !is_normal(number, work);
}
inline bool same_quantum(const Number& left, const Number& right, Work&) {
    return (left.is_nan() && right.is_nan()) || (left.form == right.form && left.exponent == right.exponent);
}

inline Ref<Str> number_class(const Number& number, Work& work) {
    if (number.is_nan()) return Str::make(number.is_quiet() ? "NaN" : "sNaN");
    const char* size = number.is_infinite()      ? "Infinity"
                       : number.is_zero()        ? "Zero"
                       : is_normal(number, work) ? "Normal"
                                                 : "Subnormal";
    return format_text("{}{}", number.negative ? "-" : "+", size);
}

template <bool for_engineers>
Ref<Str> written(const Number& number, Work& work) {
    return Str::make(to_text(number, work.capitals != 0, for_engineers));
}

inline Number copy_sign(const Number& number, const Number& model, Work&) {
    return {number.coefficient, number.exponent, model.negative, number.form};
}
inline Number copy_absolute(const Number& number, Work&) {
    return {number.coefficient, number.exponent, false, number.form};
}
inline Number copy_negated(const Number& number, Work&) {
    return {number.coefficient, number.exponent, !number.negative, number.form};
}

inline Number to_integral_quietly(const Number& number, Work& work) {
    Number result = to_integral(number, work);
    work.raised &= any_invalid;
    return result;
}

inline Number greater(const Number& left, const Number& right, Work& work) { return extreme(left, right, 1, work); }
inline Number lesser(const Number& left, const Number& right, Work& work) { return extreme(left, right, -1, work); }

inline Maybe<Number> fused(const Number& left, const Number& right, const Number& addend, Work& work) {
    if (!left.is_finite() || !right.is_finite()) return delegate("fma", {&left, &right, &addend}, work);
    return add({long_multiply(left.coefficient, right.coefficient), left.exponent + right.exponent,
                left.negative != right.negative},
               addend, work);
}

inline Maybe<Number> power(const Number& base, const Number& exponent, Work& work) {
    std::optional<Number> result = whole_power(base, exponent, work);
    return result ? std::move(*result) : delegate("power", {&base, &exponent}, work);
}

Ref<> divide_with_remainder(DecimalContext* context, Object* left, Object* right);
Ref<> power_modulo(DecimalContext* context, Object* base, Object* exponent, NoneOr<Object*> modulus);
inline Ref<> radix(Object*) { return make<Decimal>(Number::from_int(LongObject::cached(10))); }

// X(name, operation), for those that are methods of both types under one name and take a context.
// clang-format off
#define LONGHAND_UNARY_DECIMAL_OPERATIONS(X, DELEGATED) \
    X("is_normal", is_normal) X("is_subnormal", is_subnormal) X("normalize", normalize) \
    X("number_class", number_class) X("sqrt", square_root) X("to_eng_string", written<true>) \
    DELEGATED("exp") DELEGATED("ln") DELEGATED("log10") DELEGATED("logb") DELEGATED("logical_invert") \
    DELEGATED("next_minus") DELEGATED("next_plus")
#define LONGHAND_BINARY_DECIMAL_OPERATIONS(X, DELEGATED) \
    X("compare", compare_numbers) X("copy_sign", copy_sign) X("max", greater) X("min", lesser) \
    X("same_quantum", same_quantum) X("scaleb", scale) \
    DELEGATED("compare_signal") DELEGATED("compare_total") DELEGATED("compare_total_mag") DELEGATED("logical_and") \
    DELEGATED("logical_or") DELEGATED("logical_xor") DELEGATED("max_mag") DELEGATED("min_mag") \
    DELEGATED("next_toward") DELEGATED("remainder_near") DELEGATED("rotate") DELEGATED("shift")
// And for those that take none.
#define LONGHAND_PLAIN_DECIMAL_OPERATIONS(X) \
    X("copy_abs", copy_absolute) X("copy_negate", copy_negated) X("is_finite", holds<&Number::is_finite>) \
    X("is_infinite", holds<&Number::is_infinite>) X("is_nan", holds<&Number::is_nan>) \
    X("is_qnan", holds<&Number::is_quiet>) X("is_signed", holds<&Number::is_signed>) \
    X("is_snan", holds<&Number::is_signalling>) X("is_zero", holds<&Number::is_zero>)
// clang-format on

}  // namespace longhand::modules::decimals
