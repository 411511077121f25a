// Division that rounds toward minus infinity, built on the division of magnitudes, which rounds toward zero.
#include "objects/bignum/divide.hpp"
#include "objects/bignum/linear.hpp"
#include "objects/long/operations.hpp"

namespace longhand::objects {

namespace {

// -2^63 / -1 overflows a word.
bool divides_in_a_word(LongObject* dividend, LongObject* divisor) {
    return dividend->fits_word() && divisor->fits_word() && divisor->word != -1;
}

template <bool wants_quotient, bool wants_remainder>
LongDivision divide_words(std::int64_t dividend, std::int64_t divisor) {
    const std::int64_t rest = dividend % divisor;
    const bool rounds = rest != 0 && (rest ^ divisor) < 0;
    return {wants_quotient ? LongObject::make(dividend / divisor - rounds) : nullptr,
            wants_remainder ? LongObject::make(rest + (rounds ? divisor : 0)) : nullptr};
}

template <bool wants_quotient, bool wants_remainder>
[[gnu::always_inline]] inline LongDivision divide(LongObject* dividend, LongObject* divisor) {
    if (divides_in_a_word(dividend, divisor)) {
        return divide_words<wants_quotient, wants_remainder>(dividend->word, divisor->word);
    }
    const Magnitude a(dividend);
    const Magnitude b(divisor);
    const bool signs_differ = dividend->is_negative() != divisor->is_negative();
    if (a.size() < b.size()) {
        if (signs_differ && !a.empty())
            return {LongObject::cached(-1), wants_remainder ? long_add(dividend, divisor) : nullptr};
        return {LongObject::cached(0), wants_remainder ? long_exact(dividend) : nullptr};
    }

    const std::size_t size = a.size() - b.size() + 1;
    Ref<LongObject> quotient = wants_quotient ? allocate_long(size + 1) : nullptr;
    Ref<LongObject> remainder = wants_remainder || signs_differ ? allocate_long(b.size()) : nullptr;
    bignum::divide(context(), wants_quotient ? quotient->digits() : nullptr, remainder ? remainder->digits() : nullptr,
                   a, b);

    const bool rounds = signs_differ && !bignum::trimmed({remainder->digits(), b.size()}).empty();
    LongDivision result;
    if constexpr (wants_quotient) {
        quotient->digits()[size] = bignum::add_digit(quotient->digits(), {quotient->digits(), size}, rounds);
        result.quotient = finish_long(std::move(quotient), size + 1, signs_differ);
    }
    if constexpr (wants_remainder) {
        if (rounds) bignum::subtract(context(), remainder->digits(), b, {remainder->digits(), b.size()});
        result.remainder = finish_long(std::move(remainder), b.size(), divisor->is_negative());
    }
    return result;
}

// The commonest case in modular arithmetic, which needs no care for signs or words.
bool are_long_and_ordered(LongObject* dividend, LongObject* divisor) {
    return !dividend->fits_word() && !divisor->fits_word() && divisor->word > 0 && dividend->word >= divisor->word;
}

[[gnu::noinline]] Ref<LongObject> any_modulo(LongObject* dividend, LongObject* divisor) {
    return divide<false, true>(dividend, divisor).remainder;
}

}  // namespace

LongDivision long_divmod(LongObject* dividend, LongObject* divisor) { return divide<true, true>(dividend, divisor); }

Ref<LongObject> long_floor_divide(LongObject* dividend, LongObject* divisor) {
    return divide<true, false>(dividend, divisor).quotient;
}

Ref<LongObject> long_modulo(LongObject* dividend, LongObject* divisor) {
    if (!are_long_and_ordered(dividend, divisor)) return any_modulo(dividend, divisor);
    const ConstDigits a(dividend->digits(), dividend->word);
    const ConstDigits b(divisor->digits(), divisor->word);
    count_work(a.size());
    Ref<LongObject> remainder = allocate_long(b.size());
    bignum::divide(context(), nullptr, remainder->digits(), a, b);
    return finish_long(std::move(remainder), b.size(), false);
}

Ref<LongObject> long_divide_nearest(LongObject* dividend, LongObject* divisor) {
    const auto [quotient, remainder] = long_divmod(dividend, divisor);
    const int side = long_compare(long_shift_left(remainder, 1).get(), divisor);
    return side > 0 || (side == 0 && long_is_odd(quotient)) ? long_add(quotient, LongObject::cached(1)) : quotient;
}

}  // namespace longhand::objects
