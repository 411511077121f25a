// `float`.
#pragma once

#include "objects/make.hpp"

namespace longhand::objects {

struct Float : Object {
    static constexpr Kind own_kind = Kind::Float;
    static const TypeSpec spec;

    explicit Float(double number) : value(number) {}
    static Ref<Float> make(double value) { return objects::make<Float>(value); }

    double value;
};

// `left operation right` with Python's rules, for + - * / // % ** and divmod.
Ref<> float_binary(Operator operation, double left, double right);

}  // namespace longhand::objects
