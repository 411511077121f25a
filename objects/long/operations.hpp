// The operations on ints, one by one. Operands may be of any subclass, and results are exact ints.
#pragma once

#include "objects/long/digits.hpp"

namespace longhand::objects {

// arithmetic.cpp. These cannot fail.
Ref<LongObject> long_add(LongObject* left, LongObject* right);
Ref<LongObject> long_subtract(LongObject* left, LongObject* right);
Ref<LongObject> long_multiply(LongObject* left, LongObject* right);

// long.cpp
Ref<LongObject> long_exact(LongObject* value);  // The value, without its subclass.
Ref<LongObject> long_negate(LongObject* value);
Ref<LongObject> long_absolute(LongObject* value);

// division.cpp. The divisor is not zero.
struct LongDivision {
    Ref<LongObject> quotient;
    Ref<LongObject> remainder;
};
LongDivision long_divmod(LongObject* dividend, LongObject* divisor);
Ref<LongObject> long_floor_divide(LongObject* dividend, LongObject* divisor);
Ref<LongObject> long_modulo(LongObject* dividend, LongObject* divisor);
// The nearest quotient, with ties to even, for a positive divisor.
Ref<LongObject> long_divide_nearest(LongObject* dividend, LongObject* divisor);

// bits.cpp
Ref<LongObject> long_shift_left(LongObject* value, std::uint64_t bits);
Ref<LongObject> long_shift_right(LongObject* value, std::uint64_t bits);
Ref<LongObject> long_bitwise(Operator operation, LongObject* left, LongObject* right);

// powers.cpp
Ref<LongObject> long_power(LongObject* base, std::uint64_t exponent);
Ref<> long_power(LongObject* base, LongObject* exponent);

// floating.cpp
Maybe<double> long_true_divide(LongObject* dividend, LongObject* divisor);
// The magnitude as fraction * 2^exponent, with the fraction correctly rounded and in [0.5, 1].
double long_fraction(LongObject* value, std::int64_t& exponent);
// Exact, for a `right` that is not a NaN.
int long_compare_double(LongObject* left, double right);

// parse.cpp: int(text, base) for a str or a bytes-like object.
Ref<LongObject> long_from_text(Object* text, int base);

// format.cpp
Ref<Str> long_format(LongObject* value, Str* specification);

// bytes.cpp
Ref<> long_to_bytes(LongObject* value, std::size_t length, bool little_endian, bool is_signed);
Ref<LongObject> long_from_bytes(std::string_view bytes, bool little_endian, bool is_signed);

}  // namespace longhand::objects
