// The algorithms behind `longint`, caught in the act. They are templates over a radix, and over the arithmetic that
// they build on, so giving them ones that take notes shows every step of the very code that ints use.
//
// Operands are lists from longint.digits(), and python/arithmetic.py puts the notes into words.
#include "examples/playground/runtime/native_module.hpp"
#include "objects/bignum/numeral_leaves.hpp"
#include "objects/bytes/bytes.hpp"
#include "objects/core/native.hpp"
#include "objects/list/list.hpp"
#include "runtime/modules/numbers/longint.hpp"

namespace longhand::playground {

using namespace objects;
namespace classical = bignum::classical;
using bignum::DoubleDigit;
using modules::DigitList;
using modules::LessonRadix;
using modules::to_list_of_ints;

namespace {

DoubleDigit value_of(Object* natural) {
    const Magnitude magnitude(as<LongObject>(natural));
    return bignum::join(bignum::bits_at(magnitude, bignum::digit_bits), bignum::bits_at(magnitude, 0));
}

DigitList digits_in(List* list) {
    DigitList digits;
    for (Object* item : list->items()) digits.push_back(bignum::low_half(value_of(item)));
    return digits;
}

// Every algorithm ends a column by splitting its total into a carry and a digit.
struct NotingRadix : LessonRadix {
    using LessonRadix::LessonRadix;

    classical::Column split(DoubleDigit total) const {
        const classical::Column column = LessonRadix::split(total);
        notes->append(tuple_of(LongObject::from_unsigned(column.carry), LongObject::from_unsigned(column.digit)));
        return column;
    }

    Ref<List> notes = List::make();
};

// The (carry, digit) of each column, in the order of the work. For a sum or a difference, b is no longer than a.
Ref<List> columns(List* first, std::string_view operation, List* second, LongObject* base) {
    const NotingRadix radix(value_of(base));
    const DigitList a = digits_in(first), b = digits_in(second);
    DigitList result(a.size() + b.size());
    if (operation == "+") classical::add(radix, result.data(), a, b);
    if (operation == "-") classical::subtract(radix, result.data(), a, b);
    if (operation == "*") classical::multiply(radix, result.data(), a, b);
    return radix.notes;
}

// Operands of one length have halves of one length, so every call is a whole step of the method or a single product.
struct NotingKaratsuba : classical::Operations<LessonRadix> {
    void multiply(Digit* result, ConstDigits a, ConstDigits b) const {
        const NotingKaratsuba inner = {{radix, cutoff}, List::make()};
        if (a.size() <= cutoff) {
            classical::multiply(radix, result, a, b);
        } else {
            DigitList scratch(classical::karatsuba_scratch_size(a.size()));
            classical::karatsuba_step(inner, result, a, b, scratch.data());
        }
        calls->append(
            tuple_of(to_list_of_ints(a), to_list_of_ints(b), to_list_of_ints({result, 2 * a.size()}), inner.calls));
    }

    Ref<List> calls;
};

// The outermost call as (a, b, product, inner calls).
Ref<> karatsuba(List* first, List* second, LongObject* base) {
    const LessonRadix radix(value_of(base));
    DigitList a = digits_in(first), b = digits_in(second);
    a.resize(std::max(a.size(), b.size()));
    b.resize(a.size());
    DigitList product(2 * a.size());
    const NotingKaratsuba arithmetic = {{radix, 1}, List::make()};
    arithmetic.multiply(product.data(), a, b);
    return arithmetic.calls->at(0);
}

// The scaling factor, and (first guess, refined guess, added back, what is left) for each digit of the quotient. The
// divisor is not zero, and is no longer than the dividend.
Ref<Tuple> division(List* dividend, List* divisor, LongObject* base) {
    const LessonRadix radix(value_of(base));
    const DigitList a = digits_in(dividend), b = digits_in(divisor);
    DigitList quotient(a.size() - b.size() + 1), remainder(b.size());
    const Ref<List> steps = List::make();
    classical::divide(radix, quotient.data(), remainder.data(), a, b, [&](auto step, ConstDigits left) {
        steps->append(tuple_of(LongObject::from_unsigned(step.first_guess),
                               LongObject::from_unsigned(step.refined_guess), step.added_back, to_list_of_ints(left)));
    });
    return tuple_of(LongObject::from_unsigned(classical::normalising_factor(radix, b.back())), steps);
}

// The int or the exception, and the offset at which PyLong_FromString left `end`.
Ref<Tuple> from_string(Str* text, std::int64_t base) {
    char* end = text->data();
    Ref<> result = PyLong_FromString(text->c_str(), &end, static_cast<int>(base));
    if (!result) result = take_exception();
    return tuple_of(result, end - text->data());
}

// How many figures of a base from 2 to 36 that function reads at a time, once they are too many for a word.
std::size_t figures_in_chunk(std::int64_t base) { return bignum::chunks.at(base).figures; }

// The object as it lies in memory, as far as its last digit or `most` bytes, and then the int itself. The caller so
// needs no variable for it, which would add to the count that those bytes show.
Ref<Tuple> memory_of(LongObject* number, std::int64_t most) {
    const std::size_t size = sizeof(LongObject) + (number->fits_word() ? 0 : Magnitude(number).size_bytes());
    const Ref<Bytes> memory = Bytes::make({reinterpret_cast<const char*>(number), std::min<std::size_t>(size, most)});
    return tuple_of(memory, number);
}

constexpr Native functions[] = {
    function<columns>("columns"),
    function<karatsuba>("karatsuba"),
    function<division>("division"),
    function<from_string>("from_string"),
    function<figures_in_chunk>("figures_in_chunk"),
    function<memory_of>("memory_of"),
};

}  // namespace

std::span<const Native> integer_functions() { return functions; }

}  // namespace longhand::playground
