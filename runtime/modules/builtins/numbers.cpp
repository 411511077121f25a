// The built-in functions of numbers.
#include <cmath>

#include "objects/bytes/bytearray.hpp"
#include "objects/bytes/bytes.hpp"
#include "objects/callables/absorber.hpp"
#include "objects/core/native.hpp"
#include "objects/str/search.hpp"
#include "runtime/modules/builtins/parts.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

Ref<> absolute(Object* number) {
    if (number->kind == Kind::Int && as<LongObject>(number)->word >= 0) return number;
    if (number->kind == Kind::Float) return Float::make(std::fabs(as<Float>(number)->value));
    return unary_operation(Unary::Absolute, number);
}

Ref<> divide_with_remainder(Object* left, Object* right) {
    if (left->kind != Kind::Int || right->kind != Kind::Int || as<LongObject>(right)->word <= 0)
        return binary_operation(Operator::Divmod, left, right);
    const std::int64_t dividend = as<LongObject>(left)->word, divisor = as<LongObject>(right)->word;
    const std::int64_t quotient = dividend / divisor, remainder = dividend % divisor;
    return remainder < 0 ? tuple_of(quotient - 1, remainder + divisor) : tuple_of(quotient, remainder);
}

Ref<> power(Object* base, Object* exponent, NoneOr<Object*> modulus) {
    if (!modulus) return binary_operation(Operator::Power, base, exponent);
    if (is_exactly<LongObject>(base) && is<LongObject>(exponent) && is<LongObject>(*modulus)) {
        return long_power_modulo(as<LongObject>(base), as<LongObject>(exponent), as<LongObject>(*modulus));
    }
    if (Object* method = find_special(base, Name::pow_)) {
        Ref<> result = call_special(method, base, {exponent, *modulus});
        if (result != not_implemented()) return result;
    }
    if (is<LongObject>(base) && (is<Float>(exponent) || is<Float>(*modulus))) {
        return raise(TypeError, "pow() 3rd argument not allowed unless all arguments are integers");
    }
    return raise(TypeError, "unsupported operand type(s) for ** or pow(): '{}', '{}', '{}'", type_name(base),
                 type_name(exponent), type_name(*modulus));
}

Ref<> round_number(Object* number, NoneOr<Object*> digits) {
    Object* method = find_special(number, Name::round_);
    if (method == nullptr) return raise(TypeError, "type {} doesn't define __round__ method", type_name(number));
    return digits ? call_special(method, number, {*digits}) : call_special(method, number);
}

template <int base>
Ref<Str> in_base(Object* number) {
    const Ref<LongObject> integer = to_index(number);
    return integer ? long_to_text(integer, base) : nullptr;
}

// Each of the next two adds items for as long as they suit it, and leaves the first that does not in `item`. The second
// starts with the one that is there.
Ref<> add_words(std::int64_t total, Object* iterator, Ref<>& item) {
    const auto add = [&total](Object* term) {
        std::int64_t sum = 0;
        if (term->kind != Kind::Int && term->kind != Kind::Bool) return false;
        if (__builtin_add_overflow(total, static_cast<LongObject*>(term)->word, &sum)) return false;
        total = sum;
        return true;
    };
    item = next_unabsorbed(iterator, add);
    return to_object(total);
}

// Neumaier's compensated summation, as in CPython.
Ref<> add_floats(double total, Object* iterator, Ref<>& item) {
    double lost = 0;
    const auto add = [&total, &lost](Object* term) {
        if (term->layout == Kind::Int) {
            total += static_cast<double>(static_cast<LongObject*>(term)->word);
            return true;
        }
        if (term->kind != Kind::Float) return false;
        const double value = static_cast<Float*>(term)->value;
        const double sum = total + value;
        lost += std::fabs(total) >= std::fabs(value) ? (total - sum) + value : (value - sum) + total;
        total = sum;
        return true;
    };
    if (add(item)) item = next_unabsorbed(iterator, add);
    return to_object(lost != 0 && std::isfinite(lost) ? total + lost : total);
}

Ref<> sum(Object* iterable, Optional<Object*> start) {
    if (!start && (is_exactly<Bytes>(iterable) || is_exactly<ByteArray>(iterable))) {
        std::int64_t total = 0;
        for (const unsigned char byte : about_to_scan(*try_bytes_like(iterable))) total += byte;
        return to_object(total);
    }
    const Ref<> iterator = iterate(iterable);
    if (!iterator) return failure;
    Ref<> total = start.value_or(LongObject::cached(0));
    if (is<Str>(total)) return raise(TypeError, "sum() can't sum strings [use ''.join(seq) instead]");
    if (is<Bytes>(total) || is<ByteArray>(total)) {
        return raise(TypeError, "sum() can't sum {} [use b''.join(seq) instead]", total->type()->native->name);
    }
    const auto add_item = [&](Ref<>& item) {
        total = binary_operation(Operator::Add, total, item);
        item = total ? next(iterator) : nullptr;
    };
    Ref<> item;
    if (total->kind == Kind::Int) {
        total = add_words(as<LongObject>(total)->word, iterator, item);
        if (item) add_item(item);
    } else {
        item = next(iterator);
    }
    if (item && total->kind == Kind::Float) total = add_floats(as<Float>(total)->value, iterator, item);
    while (item) add_item(item);
    return exception_pending() ? nullptr : total;
}

constexpr Native functions[] = {
    function<absolute>("abs").with(Shortcut::Absolute),
    function<in_base<2>>("bin"),
    function<divide_with_remainder>("divmod"),
    function<in_base<16>>("hex"),
    function<in_base<8>>("oct"),
    function<power>("pow", "base exp mod"),
    function<round_number>("round", "number ndigits"),
    function<sum>("sum", "iterable / start"),
};

}  // namespace

std::span<const Native> number_builtins() { return functions; }

}  // namespace longhand::modules
