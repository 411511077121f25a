// Shifts and bit operations. A negative int acts as its two's complement, with endless ones to the left.
#include <functional>

#include "objects/bignum/linear.hpp"
#include "objects/bignum/scratch.hpp"
#include "objects/long/operations.hpp"

namespace longhand::objects {

using bignum::digit_bits;

Ref<LongObject> long_shift_left(LongObject* value, std::uint64_t bits) {
    if (value->is_zero()) return LongObject::cached(0);
    if (value->fits_word() && bits < digit_bits && (value->word << bits) >> bits == value->word) {
        return LongObject::make(value->word << bits);
    }
    const Magnitude digits(value);
    const std::size_t zeros = bits / digit_bits;
    const std::size_t size = zeros + digits.size() + 1;
    Ref<LongObject> result = allocate_long(size);
    count_work(zeros);
    bignum::clear({result->digits(), zeros});
    result->digits()[size - 1] = bignum::shift_left(context(), result->digits() + zeros, digits, bits % digit_bits);
    return finish_long(std::move(result), size, value->is_negative());
}

Ref<LongObject> long_shift_right(LongObject* value, std::uint64_t bits) {
    if (value->fits_word()) return LongObject::make(value->word >> std::min<std::uint64_t>(bits, digit_bits - 1));
    const Magnitude digits(value);
    if (bits / digit_bits >= digits.size()) return LongObject::cached(value->is_negative() ? -1 : 0);
    const ConstDigits kept = digits.subspan(bits / digit_bits);
    Ref<LongObject> result = allocate_long(kept.size() + 1);
    bignum::shift_right(context(), result->digits(), kept, bits % digit_bits);
    const bool rounds = value->is_negative() && bignum::trailing_zero_bits(digits) < bits;
    result->digits()[kept.size()] = bignum::add_digit(result->digits(), {result->digits(), kept.size()}, rounds);
    return finish_long(std::move(result), kept.size() + 1, value->is_negative());
}

namespace {

// The low `size` digits of the two's complement.
void write_complement(Digit* result, std::size_t size, LongObject* value) {
    const Magnitude digits(value);
    bignum::copy_padded({result, size}, digits.first(std::min(size, digits.size())));
    if (value->is_negative()) bignum::negate({result, size});
}

template <class Combine>
Ref<LongObject> combine_bits(LongObject* left, LongObject* right, Combine combine) {
    if (left->fits_word() && right->fits_word()) return LongObject::make(combine(left->word, right->word));
    constexpr bool masks = std::is_same_v<Combine, std::bit_and<>>;
    const Magnitude a(left);
    const Magnitude b(right);
    if (!left->is_negative() && !right->is_negative()) {
        const std::size_t common = std::min(a.size(), b.size());
        if (masks && common == 1) return LongObject::from_unsigned(a[0] & b[0]);
        const ConstDigits rest = masks ? ConstDigits() : (a.size() > common ? a : b).subspan(common);
        Ref<LongObject> result = allocate_long(common + rest.size());
        std::transform(a.data(), a.data() + common, b.data(), result->digits(), combine);
        bignum::copy(result->digits() + common, rest);
        return finish_long(std::move(result), common + rest.size(), false);
    }
    std::size_t size = std::max(a.size(), b.size()) + 1;
    if (masks && left->is_negative() != right->is_negative()) size = (left->is_negative() ? b : a).size();
    Ref<LongObject> result = allocate_long(size);
    const bignum::Scratch other(context(), size);
    write_complement(result->digits(), size, left);
    write_complement(other.data(), size, right);
    std::transform(other.data(), other.data() + size, result->digits(), result->digits(), combine);
    const bool negative = combine(left->is_negative(), right->is_negative()) != 0;
    if (negative) bignum::negate({result->digits(), size});
    return finish_long(std::move(result), size, negative);
}

}  // namespace

Ref<LongObject> long_bitwise(Operator operation, LongObject* left, LongObject* right) {
    if (operation == Operator::And) return combine_bits(left, right, std::bit_and<>());
    if (operation == Operator::Or) return combine_bits(left, right, std::bit_or<>());
    return combine_bits(left, right, std::bit_xor<>());
}

}  // namespace longhand::objects
