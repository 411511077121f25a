// Sums, differences and products, into a new int or in place.
#include "objects/bignum/linear.hpp"
#include "objects/bignum/multiply.hpp"
#include "objects/long/operations.hpp"

namespace longhand::objects {

namespace {

// A long total is likely to be updated again, and a little spare room lets that happen in place.
constexpr std::size_t with_room_to_grow(std::size_t size) { return size + size / 64; }

[[gnu::always_inline]] inline Ref<LongObject> sum(LongObject* left, LongObject* right, bool right_negative) {
    const Magnitude left_digits(left);
    const Magnitude right_digits(right);
    ConstDigits larger = left_digits;
    ConstDigits smaller = right_digits;
    Context& self = context();

    if (left->is_negative() == right_negative) {
        if (larger.size() < smaller.size()) std::swap(larger, smaller);
        Ref<LongObject> result = allocate_long(with_room_to_grow(larger.size() + 1));
        result->digits()[larger.size()] = bignum::add(self, result->digits(), larger, smaller);
        return finish_long(std::move(result), larger.size() + 1, right_negative);
    }
    const bool right_wins = bignum::compare(larger, smaller) < 0;
    if (right_wins) std::swap(larger, smaller);
    Ref<LongObject> result = allocate_long(larger.size());
    bignum::subtract(self, result->digits(), larger, smaller);
    return finish_long(std::move(result), larger.size(), right_wins == right_negative);
}

[[gnu::noinline]] bool add_in_place(LongObject* target, LongObject* operand, bool other_negative) {
    const std::size_t size = word_magnitude(target->word);
    const ConstDigits digits(target->digits(), size);
    const Magnitude other(operand);
    if (other.size() > size) return false;
    const Digit other_top = other.size() == size ? other.back() : 0;
    if (target->is_negative() == other_negative) {
        if (digits.back() >= ~other_top && digit_capacity(target) == size) return false;
        if (bignum::add(context(), target->digits(), digits, other) != 0) {
            target->digits()[size] = 1;
            set_digit_count(target, size + 1, other_negative);
        }
        return true;
    }
    // The difference must keep the target's sign and all its digits but one, so it cannot fit a word.
    if (size < 2 || digits.back() <= other_top || digits.back() - other_top < 2) return false;
    bignum::subtract(context(), target->digits(), digits, other);
    return true;
}

[[gnu::noinline]] bool multiply_in_place(LongObject* target, LongObject* other) {
    const std::size_t size = word_magnitude(target->word);
    const Magnitude factor(other);
    if (size < 2 || factor.size() != 1 || digit_capacity(target) == size) return false;
    Digit* digits = target->digits();
    digits[size] = context().kernels().multiply_digit(digits, digits, size, factor[0]);
    set_digit_count(target, size + (digits[size] != 0), target->is_negative() != other->is_negative());
    return true;
}

// Neither fits a word, so the product does not, and it lacks one digit at most.
[[gnu::noinline]] Ref<LongObject> multiply_long(LongObject* left, LongObject* right) {
    const ConstDigits a(left->digits(), word_magnitude(left->word));
    const ConstDigits b(right->digits(), word_magnitude(right->word));
    const std::size_t size = a.size() + b.size();
    count_work(size);
    Ref<LongObject> result = allocate_long(a.size() == 1 || b.size() == 1 ? with_room_to_grow(size) : size);
    bignum::multiply(context(), result->digits(), a, b);
    set_digit_count(result, size - (result->digits()[size - 1] == 0), (left->word ^ right->word) < 0);
    return result;
}

[[gnu::noinline]] Ref<LongObject> multiply_by_word(LongObject* number, std::int64_t word) {
    if (word == 0) return LongObject::cached(0);
    const Magnitude digits(number);
    Ref<LongObject> result = allocate_long(with_room_to_grow(digits.size() + 1));
    result->digits()[digits.size()] =
        context().kernels().multiply_digit(result->digits(), digits.data(), digits.size(), word_magnitude(word));
    return finish_long(std::move(result), digits.size() + 1, (number->word ^ word) < 0);
}

}  // namespace

Ref<LongObject> long_add(LongObject* left, LongObject* right) {
    std::int64_t word = 0;
    if (left->fits_word() && right->fits_word() && !__builtin_add_overflow(left->word, right->word, &word)) {
        return LongObject::make(word);
    }
    return sum(left, right, right->is_negative());
}

Ref<LongObject> long_subtract(LongObject* left, LongObject* right) {
    std::int64_t word = 0;
    if (left->fits_word() && right->fits_word() && !__builtin_sub_overflow(left->word, right->word, &word)) {
        return LongObject::make(word);
    }
    return sum(left, right, !right->is_negative());
}

Ref<LongObject> long_multiply(LongObject* left, LongObject* right) {
    std::int64_t word = 0;
    if (left->fits_word() && right->fits_word() && !__builtin_mul_overflow(left->word, right->word, &word)) {
        return LongObject::make(word);
    }
    if (left->fits_word()) return multiply_by_word(right, left->word);
    return right->fits_word() ? multiply_by_word(left, right->word) : multiply_long(left, right);
}

bool long_update_in_place(Operator operation, LongObject* target, LongObject* other) {
    count_work(word_magnitude(target->word));
    switch (operation) {
    case Operator::Add: return add_in_place(target, other, other->is_negative());
    case Operator::Subtract: return add_in_place(target, other, !other->is_negative());
    case Operator::Multiply: return multiply_in_place(target, other);
    default: return false;
    }
}

}  // namespace longhand::objects
