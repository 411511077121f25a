// Making, comparing and hashing ints, and the choice of a function for each operator.
#include <algorithm>

#include "objects/float/float.hpp"
#include "objects/long/operations.hpp"
#include "objects/tuple/tuple.hpp"

namespace longhand::objects {

Ref<LongObject> make_long(ConstDigits magnitude, bool negative) {
    magnitude = bignum::trimmed(magnitude);
    if (magnitude.empty()) return LongObject::cached(0);
    if (magnitude.size() == 1 && magnitude[0] <= Digit{INT64_MAX} + negative) {
        return LongObject::make(static_cast<std::int64_t>(negative ? 0 - magnitude[0] : magnitude[0]));
    }
    Ref<LongObject> result = allocate_long(magnitude.size());
    std::copy(magnitude.begin(), magnitude.end(), result->digits());
    set_digit_count(result, magnitude.size(), negative);
    return result;
}

Ref<LongObject> LongObject::from_unsigned(std::uint64_t value) { return make_long({&value, 1}); }

void require_bits(std::uint64_t count, std::uint64_t bits) {
    std::uint64_t total = 0;
    if (__builtin_mul_overflow(count, bits, &total)) throw std::bad_alloc();
    context().heap.require(total / 8 * 2);  // It is computed in scratch memory, and then copied.
}

Ref<LongObject> long_exact(LongObject* value) {
    return is_exactly<LongObject>(value) ? Ref(value) : make_long(Magnitude(value), value->is_negative());
}

Ref<LongObject> long_negate(LongObject* value) { return make_long(Magnitude(value), !value->is_negative()); }

Ref<LongObject> long_absolute(LongObject* value) {
    return value->is_negative() ? long_negate(value) : long_exact(value);
}

int long_compare(LongObject* left, LongObject* right) {
    if (left->fits_word() != right->fits_word()) {
        return (left->fits_word() ? !right->is_negative() : left->is_negative()) ? -1 : 1;
    }
    // Signed digit counts are ordered as the values are.
    if (left->word != right->word) return left->word < right->word ? -1 : 1;
    if (left->fits_word()) return 0;
    const int order = bignum::compare(Magnitude(left), Magnitude(right));
    return left->is_negative() ? -order : order;
}

Hash long_hash(LongObject* value) {
    if (value->fits_word()) return hash_word(value->word);
    const Magnitude digits(value);
    Digit residue = 0;
    for (std::size_t index = digits.size(); index-- > 0;) {
        // Modulo 2^61 - 1, the radix 2^64 is 8, and the bits from the 61st up count as units.
        const bignum::DoubleDigit sum = bignum::DoubleDigit{residue} * 8 + digits[index];
        residue = (bignum::low_half(sum) & hash_modulus) + bignum::low_half(sum >> 61);
    }
    return hash_word(value->is_negative() ? -static_cast<Hash>(residue) : static_cast<Hash>(residue));
}

namespace {

[[gnu::noinline]] Ref<> shift(Operator operation, LongObject* value, LongObject* count) {
    if (count->is_negative()) return raise(ValueError, "negative shift count");
    const std::uint64_t bits = count->fits_word() ? count->word : INT64_MAX;
    if (operation == Operator::ShiftRight) return long_shift_right(value, bits);
    // CPython can count the digits of a result up to here, so it reports a MemoryError below.
    constexpr std::size_t countable_bits = 66;
    if (!count->fits_word() && !value->is_zero() && long_bit_length(count) > countable_bits) {
        return raise(OverflowError, "too many digits in integer");
    }
    return long_shift_left(value, bits);
}

[[gnu::noinline]] Ref<> divide(Operator operation, LongObject* left, LongObject* right) {
    if (operation == Operator::TrueDivide) {
        if (right->is_zero()) return raise(ZeroDivisionError, "division by zero");
        const Maybe<double> ratio = long_true_divide(left, right);
        return ratio.failed() ? Ref<>() : Float::make(*ratio);
    }
    if (right->is_zero()) {
        return raise(ZeroDivisionError, "integer {}modulo by zero",
                     operation == Operator::Modulo ? "" : "division or ");
    }
    const LongDivision both = long_divmod(left, right);
    return Tuple::of({both.quotient, both.remainder});
}

}  // namespace

Ref<> long_binary(Operator operation, LongObject* left, LongObject* right) {
    switch (operation) {
    case Operator::Add: return long_add(left, right);
    case Operator::Subtract: return long_subtract(left, right);
    case Operator::Multiply: return long_multiply(left, right);
    case Operator::FloorDivide:
        return right->is_zero() ? divide(operation, left, right) : long_floor_divide(left, right);
    case Operator::Modulo: return right->is_zero() ? divide(operation, left, right) : long_modulo(left, right);
    case Operator::TrueDivide:
    case Operator::Divmod: return divide(operation, left, right);
    case Operator::Power: return long_power(left, right);
    case Operator::ShiftLeft:
    case Operator::ShiftRight: return shift(operation, left, right);
    case Operator::And:
    case Operator::Or:
    case Operator::Xor:
        if (left->kind == Kind::Bool && right->kind == Kind::Bool) {
            return boolean(!long_bitwise(operation, left, right)->is_zero());
        }
        return long_bitwise(operation, left, right);
    default: return not_implemented();
    }
}

}  // namespace longhand::objects
