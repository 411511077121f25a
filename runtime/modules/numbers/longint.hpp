// What the two halves of the `longint` module share: numbers as lists of digits in a chosen base.
#pragma once

#include "objects/bignum/classical.hpp"
#include "objects/list/list.hpp"
#include "objects/long/operations.hpp"

namespace longhand::modules {

// Least significant first, with no leading zero.
using DigitList = objects::Vector<bignum::Digit>;

// The classical algorithms are quadratic, so each product gives Ctrl-C a chance.
struct LessonRadix : bignum::classical::CountingRadix {
    using CountingRadix::CountingRadix;

    bignum::DoubleDigit product(bignum::Digit a, bignum::Digit b) const {
        objects::context().tick();
        return CountingRadix::product(a, b);
    }
};

DigitList to_digits(const LessonRadix& radix, bignum::ConstDigits magnitude);
objects::Ref<objects::List> to_list_of_ints(bignum::ConstDigits digits);

DigitList add_digits(const LessonRadix& radix, bignum::ConstDigits a, bignum::ConstDigits b);
DigitList subtract_digits(const LessonRadix& radix, bignum::ConstDigits a, bignum::ConstDigits no_larger);
// By Karatsuba's method, down to operands of `cutoff` digits.
DigitList multiply_digits(const LessonRadix& radix, bignum::ConstDigits a, bignum::ConstDigits b,
                          std::size_t cutoff = SIZE_MAX);

inline DigitList without_leading_zeros(DigitList digits) {
    digits.resize(bignum::trimmed(digits).size());
    return digits;
}

// longint_working.cpp: the calculation as it is laid out on paper.
objects::Text show_sum(const LessonRadix& radix, bignum::ConstDigits a, bignum::ConstDigits b);
objects::Text show_difference(const LessonRadix& radix, bignum::ConstDigits a, bignum::ConstDigits no_larger);
objects::Text show_product(const LessonRadix& radix, bignum::ConstDigits a, bignum::ConstDigits b);
objects::Text show_karatsuba(const LessonRadix& radix, bignum::ConstDigits a, bignum::ConstDigits b);
objects::Text show_division(const LessonRadix& radix, bignum::ConstDigits a, bignum::ConstDigits nonzero);

}  // namespace longhand::modules
