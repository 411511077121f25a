// The `longint` module: how an int is stored, and the classical algorithms on lists of digits in any base.
#include "runtime/modules/numbers/longint.hpp"

#include "objects/bignum/divide.hpp"
#include "objects/bignum/power.hpp"
#include "objects/core/native.hpp"
#include "objects/list/list.hpp"
#include "objects/module/module.hpp"
#include "runtime/modules/numbers/number_theory.hpp"

namespace longhand::modules {

using namespace objects;
namespace classical = bignum::classical;
using bignum::DoubleDigit;
using bignum::Natural;

namespace {

constexpr unsigned cpython_digit_bits = 30;
constexpr Digit cpython_base = Digit{1} << cpython_digit_bits;
constexpr Digit paper_base = 1000;

Natural base_power(const LessonRadix& radix, std::size_t exponent) {
    const Digit base[] = {bignum::low_half(radix.base()), bignum::high_half(radix.base())};
    return bignum::power(context(), bignum::trimmed(base), exponent);
}

// These two cut the number in half, which keeps them fast on long ones.
void split(const LessonRadix& radix, ConstDigits magnitude, bignum::Digits digits) {
    context().tick();
    if (digits.size() == 1 || magnitude.empty()) {
        digits[0] = bignum::bits_at(magnitude, 0);
        return;
    }
    const std::size_t half = digits.size() / 2;
    const auto [high, low] = bignum::divide(context(), magnitude, base_power(radix, half));
    split(radix, low, digits.first(half));
    split(radix, high, digits.subspan(half));
}

Natural join(const LessonRadix& radix, ConstDigits digits) {
    context().tick();
    if (digits.size() <= 1) return {context(), digits};
    const std::size_t half = digits.size() / 2;
    Natural value = bignum::product(context(), join(radix, digits.subspan(half)), base_power(radix, half));
    return std::move(value += join(radix, digits.first(half)));
}

}  // namespace

DigitList to_digits(const LessonRadix& radix, ConstDigits magnitude) {
    const std::size_t bits_per_digit = bignum::bit_length(base_power(radix, 1)) - 1;
    DigitList digits(bignum::bit_length(magnitude) / bits_per_digit + 1);
    split(radix, magnitude, digits);
    return without_leading_zeros(std::move(digits));
}

Ref<List> to_list_of_ints(ConstDigits digits) {
    Ref<List> list = List::make();
    for (const Digit digit : digits) list->append(LongObject::from_unsigned(digit));
    return list;
}

DigitList add_digits(const LessonRadix& radix, ConstDigits a, ConstDigits b) {
    if (a.size() < b.size()) std::swap(a, b);
    DigitList sum(a.size() + 1);
    sum.back() = classical::add(radix, sum.data(), a, b);
    return without_leading_zeros(std::move(sum));
}

DigitList subtract_digits(const LessonRadix& radix, ConstDigits a, ConstDigits no_larger) {
    DigitList difference(a.size());
    classical::subtract(radix, difference.data(), a, no_larger);
    return without_leading_zeros(std::move(difference));
}

DigitList multiply_digits(const LessonRadix& radix, ConstDigits a, ConstDigits b, std::size_t cutoff) {
    DigitList product(a.size() + b.size());
    classical::Operations<LessonRadix>{radix, cutoff}.multiply(product.data(), a, b);
    return without_leading_zeros(std::move(product));
}

namespace {

// Empty for what is not an int from 0 to 2^128 - 1.
std::optional<DoubleDigit> small_natural(Object* object) {
    LongObject* number = as<LongObject>(object);
    if (number == nullptr || number->is_negative() || Magnitude(number).size() > 2) return std::nullopt;
    return bignum::join(bignum::bits_at(Magnitude(number), bignum::digit_bits), bignum::bits_at(Magnitude(number), 0));
}

Maybe<DoubleDigit> read_base(Optional<Object*> given, Digit usual = cpython_base) {
    if (!given) return DoubleDigit{usual};
    const std::optional<DoubleDigit> base = small_natural(*given);
    if (base && *base >= 2 && *base <= classical::WordRadix::base()) return *base;
    return raise(ValueError, "base must be an int from 2 to 2**64, not {}", Repr{*given});
}

Maybe<DigitList> read_digits(Object* iterable, DoubleDigit base) {
    DigitList digits;
    const Status status = for_each(iterable, [&](Object* item) -> Status {
        const std::optional<DoubleDigit> digit = small_natural(item);
        if (!digit || *digit >= base) {
            const Ref<LongObject> largest = LongObject::from_unsigned(bignum::low_half(base - 1));
            return raise(ValueError, "digit {} must be an int from 0 to {}, not {}", digits.size(), Repr{largest},
                         Repr{item});
        }
        digits.push_back(bignum::low_half(*digit));
        return success;
    });
    if (!status) return failure;
    return without_leading_zeros(std::move(digits));
}

Ref<List> digits_of(LongObject* number, Optional<Object*> base_argument) {
    const Maybe<DoubleDigit> base = read_base(base_argument);
    return base.failed() ? nullptr : to_list_of_ints(to_digits(LessonRadix(*base), Magnitude(number)));
}

Ref<LongObject> from_digits(Object* iterable, Optional<Object*> base_argument) {
    const Maybe<DoubleDigit> base = read_base(base_argument);
    if (base.failed()) return failure;
    const Maybe<DigitList> digits = read_digits(iterable, *base);
    return digits.failed() ? nullptr : make_long(join(LessonRadix(*base), *digits));
}

// Checks the operands, and calls `Ref<> work(radix, a, b)`.
template <class Work>
Ref<> with_operands(Object* first, Object* second, Optional<Object*> base_argument, Work work) {
    const Maybe<DoubleDigit> base = read_base(base_argument);
    if (base.failed()) return failure;
    const Maybe<DigitList> a = read_digits(first, *base);
    if (a.failed()) return failure;
    const Maybe<DigitList> b = read_digits(second, *base);
    return b.failed() ? nullptr : work(LessonRadix(*base), *a, *b);
}

template <Ref<> (*work)(const LessonRadix&, ConstDigits, ConstDigits)>
Ref<> on_digits(Object* a, Object* b, Optional<Object*> base) {
    return with_operands(a, b, base, work);
}

Failure negative_difference() { return raise(ValueError, "digits have no sign, so a must not be less than b"); }
Failure zero_divisor() { return raise(ZeroDivisionError, "integer division or modulo by zero"); }

Ref<> add(const LessonRadix& radix, ConstDigits a, ConstDigits b) { return to_list_of_ints(add_digits(radix, a, b)); }

Ref<> subtract(const LessonRadix& radix, ConstDigits a, ConstDigits b) {
    return bignum::compare(a, b) < 0 ? negative_difference() : to_list_of_ints(subtract_digits(radix, a, b));
}

Ref<> divide(const LessonRadix& radix, ConstDigits a, ConstDigits b) {
    if (b.empty()) return zero_divisor();
    if (a.size() < b.size()) return tuple_of(List::make(), to_list_of_ints(a));
    DigitList quotient(a.size() - b.size() + 1);
    DigitList remainder(b.size());
    classical::divide(radix, quotient.data(), remainder.data(), a, b, [](auto, auto) {});
    return tuple_of(to_list_of_ints(bignum::trimmed(quotient)), to_list_of_ints(bignum::trimmed(remainder)));
}

// The size from which operands are multiplied the long way.
Maybe<std::size_t> read_method(Optional<std::string_view> method, Optional<std::int64_t> cutoff) {
    if (cutoff.value_or(1) < 1) return raise(ValueError, "cutoff must be at least 1");
    if (method == "karatsuba") return static_cast<std::size_t>(cutoff.value_or(1));
    if (!method || method == "schoolbook") return SIZE_MAX;
    return raise(ValueError, "method must be 'schoolbook' or 'karatsuba', not '{}'", *method);
}

template <bool counts>
Ref<> multiply(Object* first, Object* second, Optional<Object*> base, Optional<std::string_view> method,
               Optional<std::int64_t> cutoff) {
    const Maybe<std::size_t> limit = read_method(method, cutoff);
    if (limit.failed()) return failure;
    return with_operands(first, second, base, [&](const LessonRadix& radix, ConstDigits a, ConstDigits b) {
        const DigitList product = multiply_digits(radix, a, b, *limit);
        return counts ? to_object(radix.products()) : Ref<>(to_list_of_ints(product));
    });
}

Maybe<DigitList> read_operand(Object* operand, const LessonRadix& radix) {
    LongObject* number = as<LongObject>(operand);
    if (number == nullptr) return read_digits(operand, radix.base());
    if (number->is_negative()) return raise(ValueError, "digits have no sign, so an operand must not be negative");
    return to_digits(radix, Magnitude(number));
}

Maybe<Text> explain(Object* first, std::string_view operation, Object* second, Optional<Object*> base_argument,
                    Optional<std::string_view> method) {
    const Maybe<DoubleDigit> base = read_base(base_argument, paper_base);
    if (base.failed() || read_method(method, {}).failed()) return failure;
    const LessonRadix radix(*base);
    const Maybe<DigitList> a = read_operand(first, radix);
    if (a.failed()) return failure;
    const Maybe<DigitList> b = read_operand(second, radix);
    if (b.failed()) return failure;
    if (operation == "+") return show_sum(radix, *a, *b);
    if (operation == "*") return method == "karatsuba" ? show_karatsuba(radix, *a, *b) : show_product(radix, *a, *b);
    if (operation == "-")
        return bignum::compare(*a, *b) < 0 ? negative_difference() : Maybe(show_difference(radix, *a, *b));
    if (operation != "//" && operation != "%" && operation != "divmod") {
        return raise(ValueError, "op must be '+', '-', '*', '//', '%' or 'divmod', not '{}'", operation);
    }
    return b->empty() ? zero_divisor() : Maybe(show_division(radix, *a, *b));
}

// A snapshot, which does not keep the int alive.
struct Layout : Object {
    static const TypeSpec spec;

    explicit Layout(LongObject* number)
        : word(number->word),
          in_word(number->fits_word()),
          cached(in_word && LongObject::is_cached(word) && LongObject::cached(word) == number),
          references(number->references),
          bytes(cell_size(number)) {
        const Magnitude magnitude(number);
        digits.assign(magnitude.begin(), magnitude.end());
        const auto count =
            static_cast<std::int64_t>(bignum::divide_rounding_up(long_bit_length(number), cpython_digit_bits));
        ob_size = word < 0 ? -count : count;
        // The tag's low two bits are 0 for a positive number, 1 for zero and 2 for a negative one.
        lv_tag = count << 3 | (word < 0 ? 2 : word == 0);
    }

    std::int64_t word;
    bool in_word;
    bool cached;
    std::size_t references;
    std::size_t bytes;
    DigitList digits;
    std::int64_t ob_size;
    std::int64_t lv_tag;
};

Ref<Layout> layout(LongObject* number) { return make<Layout>(number); }
Ref<List> stored_digits(Layout* self) { return to_list_of_ints(self->digits); }

Ref<Str> layout_repr(Layout* self) {
    return format_text(
        "Layout(in_word={}, word={}, stored_digits={}, bytes={}, references={}, cached={}, ob_size={}, lv_tag={})",
        Repr{boolean(self->in_word)}, self->word, Repr{stored_digits(self).get()}, self->bytes, self->references,
        Repr{boolean(self->cached)}, self->ob_size, self->lv_tag);
}

constexpr NativeProperty layout_properties[] = {
    property<&Layout::in_word>("in_word"),       property<&Layout::word>("word"),
    property<stored_digits>("stored_digits"),    property<&Layout::bytes>("bytes"),
    property<&Layout::references>("references"), property<&Layout::cached>("cached"),
    property<&Layout::ob_size>("ob_size"),       property<&Layout::lv_tag>("lv_tag"),
};

constinit const TypeSpec Layout::spec = {
    .name = "longint.Layout",
    .storage = storage_of<Layout>,
    .slots = {.repr = slot<layout_repr>},
    .properties = layout_properties,
};

constexpr Native functions[] = {
    function<digits_of>("digits", "n base"),
    function<from_digits>("from_digits", "digits base"),
    function<on_digits<add>>("add", "a b base"),
    function<on_digits<subtract>>("sub", "a b base"),
    function<multiply<false>>("mul", "a b base * method cutoff"),
    function<on_digits<divide>>("divmod", "a b base"),
    function<multiply<true>>("count_products", "a b base * method cutoff"),
    function<layout>("layout", "n"),
    function<explain>("explain", "a op b base * method"),
};

Status populate(Module* module) {
    module->add_functions(number_theory_functions());
    return success;
}

}  // namespace

extern constinit const ModuleSpec longint_module = {"longint", functions, populate};

}  // namespace longhand::modules
