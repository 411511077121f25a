// Between decimals and Python's other values.
#include "objects/bignum/gcd.hpp"
#include "objects/complex/complex.hpp"
#include "objects/float/text.hpp"
#include "objects/list/list.hpp"
#include "objects/long/digits.hpp"
#include "objects/unicode/unicode.hpp"
#include "objects/unicode/utf8.hpp"
#include "runtime/modules/numbers/full/decimal/decimal.hpp"

namespace longhand::modules::decimals {

namespace {

// Only the constructor passes over spaces at the ends, and underscores.
Number from_text(Str* text, bool is_lenient, Work& work) {
    std::optional<Number> number = parse(text->view());
    if (!number) {
        Text ascii;
        for (std::size_t position = 0; position < text->size;) {
            const char32_t code = unicode::next_code_point(text->view(), position);
            const int figure = unicode::decimal_value(code);
            ascii += static_cast<char>(figure >= 0                                    ? '0' + figure
                                       : unicode::has(code, unicode::Property::space) ? ' '
                                       : code < 0x80                                  ? code
                                                                                      : '?');
        }
        if (is_lenient) {
            ascii.erase(ascii.find_last_not_of(' ') + 1).erase(0, ascii.find_first_not_of(' '));
            std::erase(ascii, '_');
        }
        number = parse(ascii);
    }
    return number ? std::move(*number) : invalid(work, conversion_syntax);
}

Maybe<Number> from_parts(Object* sequence) {
    const Ref<Tuple> parts = to_tuple(sequence);
    if (!parts) return failure;
    if (parts->size != 3) return raise(ValueError, "argument must be a sequence of length 3");
    const auto is_below = [](Object* value, std::int64_t limit) {
        const LongObject* whole = as<LongObject>(value);
        return whole != nullptr && whole->fits_word() && whole->word >= 0 && whole->word < limit;
    };
    if (!is_below(parts->at(0), 2)) return raise(ValueError, "sign must be an integer with the value 0 or 1");
    Number number = Number::special(Form::finite, as<LongObject>(parts->at(0))->word != 0);
    if (const Str* mark = as<Str>(parts->at(2))) {
        const std::size_t index = mark->size == 1 ? std::string_view("FnN").find(mark->view()) : std::string_view::npos;
        if (index == std::string_view::npos)
            return raise(ValueError, "string argument in the third position must be 'F', 'n' or 'N'");
        number.form = std::array{Form::infinite, Form::quiet_nan, Form::signalling_nan}[index];
    } else {
        if (!is<LongObject>(parts->at(2))) return raise(ValueError, "exponent must be an integer");
        if (!binding::unwrap(to_word(parts->at(2)), number.exponent)) return failure;
        number.exponent = std::clamp(number.exponent, -4 * largest_setting, 4 * largest_setting);
    }
    Text figures;
    const auto reject = [] { return raise(ValueError, "coefficient must be a tuple of digits"); };
    if (!is<Tuple>(parts->at(1)) && !is<List>(parts->at(1))) return reject();
    const auto append = [&](Object* digit) -> Status {
        if (!is_below(digit, 10)) return reject();
        figures += static_cast<char>('0' + as<LongObject>(digit)->word);
        return success;
    };
    if (!for_each(parts->at(1), append)) return failure;
    if (!number.is_infinite()) number.coefficient = read_figures(figures);
    return number;
}

// Exactly, whatever the limits.
Maybe<Number> read_value(Object* value, DecimalContext* context, bool is_lenient, Work& work) {
    if (Str* text = as<Str>(value)) return from_text(text, is_lenient, work);
    if (Number room; const Number* number = try_operand(value, room)) return *number;
    if (is<Tuple>(value) || is<List>(value)) return from_parts(value);
    if (!is<Float>(value)) return raise(TypeError, "conversion from {} to Decimal is not supported", type_name(value));
    return context->settle(float_operation) ? Maybe<Number>(Number::from_double(as<Float>(value)->value)) : failure;
}

Maybe<Number> read_real(Object* value) {
    if (is<LongObject>(value)) return Number::from_int(as<LongObject>(value));
    return is<Float>(value) ? Maybe<Number>(Number::from_double(as<Float>(value)->value))
                            : raise(TypeError, "argument must be int or float");
}

// self < a/b exactly when self * b < a. False if the other is no fraction.
Maybe<bool> cross_multiply(Object* fraction, Number& left, Number& right) {
    const Ref<> rational = import_name("numbers", "Rational");
    const Maybe<bool> is_rational = rational ? is_instance(fraction, rational) : failure;
    if (is_rational.failed() || !*is_rational) return is_rational;
    Ref<LongObject> terms[2];
    for (Ref<LongObject>* term = terms; const char* title : {"numerator", "denominator"}) {
        const Ref<> value = get_attribute(fraction, title);
        if (!value || !(*term++ = to_index(value))) return failure;
    }
    right = Number::from_int(terms[0]);
    left.coefficient = long_multiply(left.coefficient, long_absolute(terms[1]).get());
    return true;
}

}  // namespace

const Number* try_operand(Object* value, Number& room) {
    if (is<LongObject>(value)) return &(room = Number::from_int(static_cast<LongObject*>(value)));
    return is<Decimal>(value) ? &static_cast<Decimal*>(value)->value : nullptr;
}

const Number* operand(Object* value, Number& room) {
    const Number* number = try_operand(value, room);
    if (number == nullptr)
        static_cast<void>(raise(TypeError, "conversion from {} to Decimal is not supported", type_name(value)));
    return number;
}

Ref<> new_decimal(Type* type, Optional<Object*> given, NoneOr<Object*> context) {
    Object* value = given.value_or(LongObject::cached(0));
    const Ref<DecimalContext> chosen = chosen_context(context);
    if (!chosen) return failure;
    if (value->type() == type && is_exactly<Decimal>(value)) return value;
    Work work = {widest_rules};
    Maybe<Number> number = read_value(value, chosen, true, work);
    if (number.failed()) return failure;
    if (number->exponent < tiniest_exponent || number->adjusted() > largest_setting) number = invalid(work);
    return chosen->settle(work.raised) ? make_instance<Decimal>(type, 0, std::move(*number)) : nullptr;
}

Ref<> from_float(Type* type, Object* value) {
    const Maybe<Number> number = read_real(value);
    if (number.failed()) return failure;
    Ref<> plain = make<Decimal>(*number);
    return plain->type() == type ? plain : call(type, {plain});
}

Ref<> create_decimal(DecimalContext* context, Optional<Object*> value) {
    Work work = {context->rules};
    const Maybe<Number> number = read_value(value.value_or(LongObject::cached(0)), context, false, work);
    if (number.failed()) return failure;
    const bool payload_is_too_long =
        number->is_nan() && !number->coefficient->is_zero() && number->digits() > work.precision - work.clamp;
    return context->deliver(payload_is_too_long ? invalid(work, conversion_syntax) : finish(*number, work), work);
}

Ref<> create_from_float(DecimalContext* context, Object* value) {
    Work work = {context->rules};
    const Maybe<Number> number = read_real(value);
    return number.failed() ? nullptr : context->deliver(finish(*number, work), work);
}

Ref<LongObject> to_int(const Number& number, Rounding rounding) {
    if (number.is_nan()) return raise(ValueError, "cannot convert NaN to integer");
    if (number.is_infinite()) return raise(OverflowError, "cannot convert Infinity to integer");
    Number whole = number;
    rescale(whole, 0, rounding);
    return whole.negative ? long_negate(whole.coefficient) : whole.coefficient;
}

Maybe<double> to_float(Decimal* self) {
    const Number& number = self->value;
    if (number.is_signalling()) return raise(ValueError, "cannot convert signaling NaN to float");
    const Text text = to_text(number.is_nan() ? Number::special(Form::quiet_nan, number.negative) : number);
    std::string_view rest = text;
    return take_double(rest).value_or(0);
}

Ref<> to_ratio(Decimal* self) {
    const Number& number = self->value;
    if (number.is_nan()) return raise(ValueError, "cannot convert NaN to integer ratio");
    if (number.is_infinite()) return raise(OverflowError, "cannot convert Infinity to integer ratio");
    if (number.exponent >= 0 || number.is_zero()) return tuple_of(to_int(number, Rounding::down), 1);
    const Ref<LongObject> below = power_of_ten(-number.exponent);
    const Ref<LongObject> common = make_long(bignum::gcd(context(), Magnitude(number.coefficient), Magnitude(below)));
    const Ref<LongObject> above = long_floor_divide(number.coefficient, common);
    return tuple_of(number.negative ? long_negate(above) : above, long_floor_divide(below, common));
}

Ref<> to_parts(Decimal* self) {
    const Number& number = self->value;
    const Text figures = number.is_nan() && number.coefficient->is_zero() ? Text() : figures_of(number.coefficient);
    const Ref<Tuple> digits = Tuple::allocate(figures.size());
    for (std::size_t index = 0; index < figures.size(); ++index)
        digits->item(index) = LongObject::cached(figures[index] - '0');
    const Ref<> exponent = number.is_finite() ? to_object(number.exponent)
                                              : to_object(number.is_infinite() ? "F"
                                                          : number.is_quiet()  ? "n"
                                                                               : "N");
    return ask_support("DecimalTuple", {LongObject::cached(number.negative), digits, exponent});
}

Maybe<Hash> hash_decimal(Decimal* self) {
    const Number& number = self->value;
    if (self->cached_hash != -1) return self->cached_hash;
    if (number.is_signalling()) return raise(TypeError, "Cannot hash a signaling NaN value");
    if (number.is_nan()) return hash_address(self);
    if (number.is_infinite()) return hash_double(number.negative ? -HUGE_VAL : HUGE_VAL, self);
    constexpr Digit tenth = 2075258708292324556;
    static_assert(bignum::DoubleDigit{tenth} * 10 % hash_modulus == 1);
    const auto times = [](Digit left, Digit right) {
        return static_cast<Digit>(bignum::DoubleDigit{left} * right % hash_modulus);
    };
    Digit result = long_hash(number.coefficient), factor = number.exponent < 0 ? tenth : 10;
    for (Digit count = word_magnitude(number.exponent); count != 0; count /= 2, factor = times(factor, factor)) {
        if (count % 2 != 0) result = times(result, factor);
    }
    return self->cached_hash = hash_word(static_cast<Hash>(result) * (number.negative ? -1 : 1));
}

Ref<> compare_decimal(Decimal* self, Object* other, Compare comparison) {
    Number left_room, right_room;
    const Number* left = &self->value;
    const Number* right = try_operand(other, right_room);
    if (right != nullptr && !left->is_nan() && !right->is_nan())
        return boolean(satisfies(comparison, order(*left, *right), 0));
    const Ref<DecimalContext> current = current_context();
    if (!current) return failure;
    if (right == nullptr) {
        right = &right_room;
        const Complex* complex = is_equality(comparison) ? as<Complex>(other) : nullptr;
        if (is<Float>(other) || (complex != nullptr && complex->value.imag() == 0)) {
            current->flags |= float_operation;
            if (!is_equality(comparison) && !current->settle(float_operation)) return failure;
            right_room = Number::from_double(complex != nullptr ? complex->value.real() : as<Float>(other)->value);
        } else {
            const Maybe<bool> is_fraction = cross_multiply(other, left_room = *left, right_room);
            if (is_fraction.failed()) return failure;
            if (!*is_fraction) return not_implemented();
            left = &left_room;
        }
    }
    if (!left->is_nan() && !right->is_nan()) return boolean(satisfies(comparison, order(*left, *right), 0));
    const bool is_quiet = is_equality(comparison) && !left->is_signalling() && !right->is_signalling();
    return is_quiet || current->settle(invalid_operation) ? boolean(comparison == Compare::NotEqual) : nullptr;
}

}  // namespace longhand::modules::decimals
