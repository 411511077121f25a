// `float`.
#pragma once

#include "objects/core/make.hpp"

namespace longhand::objects {

struct Float : Object {
    static constexpr Kind own_kind = Kind::Float;
    static const TypeSpec spec;

    explicit Float(double number) : value(number) {}
    static Ref<Float> make(double value) { return make_sized<Float>(0, value); }

    double value;
};

// `left operation right` with Python's rules, for + - * / // % ** and divmod.
// The divisor must not be zero.
double floor_divide(double left, double right);
double floor_modulo(double left, double right);
Ref<> float_binary(Operator operation, double left, double right);

// Equal to the hash of an equal int. A NaN has the hash of the object that holds it.
Hash hash_double(double value, const Object* holder);

// Rounds to a whole number, with ties to even, whatever the rounding mode is.
double round_half_even(double value);

}  // namespace longhand::objects
