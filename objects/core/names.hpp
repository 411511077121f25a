// Names that the runtime looks up often. Each is interned on first use; see name() in str/str.hpp.
#pragma once

#include <cstdint>

// X(text) stands for "__text__".
// clang-format off
#define LONGHAND_SPECIAL_NAMES(X) \
    X(abs) X(abstractmethods) X(aenter) X(aexit) X(aiter) X(anext) X(annotations) X(await) X(bool) X(builtins) \
    X(bytes) X(call) X(ceil) X(class) X(class_getitem) X(classcell) X(complex) X(contains) X(del) X(delattr) \
    X(delete) X(delitem) X(dict) X(doc) X(enter) X(eq) X(exit) X(float) X(floor) X(format) X(ge) X(get) X(getattr) \
    X(getattribute) X(getitem) X(gt) X(hash) X(index) X(init) X(init_subclass) X(instancecheck) X(int) X(invert) \
    X(iter) X(le) X(len) X(lt) X(missing) X(module) X(mro_entries) X(name) X(ne) X(neg) X(new) X(next) X(pos) \
    X(prepare) X(qualname) X(repr) X(reversed) X(round) X(set) X(set_name) X(setattr) X(setitem) X(slots) X(str) \
    X(subclasscheck) X(trunc)
// clang-format on

// X(enumerator, symbol, stem): the methods are __stem__, __rstem__ and __istem__.
// clang-format off
#define LONGHAND_OPERATORS(X) \
    X(Add, "+", add) X(Subtract, "-", sub) X(Multiply, "*", mul) X(MatrixMultiply, "@", matmul) \
    X(TrueDivide, "/", truediv) X(FloorDivide, "//", floordiv) X(Modulo, "%", mod) X(Power, "**", pow) \
    X(ShiftLeft, "<<", lshift) X(ShiftRight, ">>", rshift) X(And, "&", and) X(Or, "|", or) X(Xor, "^", xor) \
    X(Divmod, "divmod()", divmod)
// clang-format on

namespace longhand::objects {

// Name::len_ is "__len__".
enum class Name : std::uint8_t {
#define LONGHAND_NAME(text) text##_,
    LONGHAND_SPECIAL_NAMES(LONGHAND_NAME)
#undef LONGHAND_NAME
#define LONGHAND_NAME(enumerator, symbol, stem) stem##_, r##stem##_, i##stem##_,
        LONGHAND_OPERATORS(LONGHAND_NAME)
#undef LONGHAND_NAME
            count
};

enum class Operator : std::uint8_t {
#define LONGHAND_OPERATOR(enumerator, symbol, stem) enumerator,
    LONGHAND_OPERATORS(LONGHAND_OPERATOR)
#undef LONGHAND_OPERATOR
        count
};

enum class Unary : std::uint8_t { Negative, Positive, Invert, Absolute };

// Each value is the set of orderings that satisfy it: 1 for less, 2 for equal and 4 for greater.
enum class Compare : std::uint8_t { Less = 1, Equal = 2, LessEqual = 3, Greater = 4, NotEqual = 5, GreaterEqual = 6 };

// Whether `left comparison right` holds, for totally ordered values.
template <class T>
constexpr bool satisfies(Compare comparison, const T& left, const T& right) {
    return (static_cast<unsigned>(comparison) >> ((left > right) + (left >= right)) & 1) != 0;
}

// The comparison with its operands exchanged.
constexpr Compare mirrored(Compare comparison) {
    const auto bits = static_cast<unsigned>(comparison);
    return static_cast<Compare>((bits & 2) | (bits & 1) << 2 | bits >> 2);
}

// The comparison that holds exactly when this one does not, for totally ordered values.
constexpr Compare opposite(Compare comparison) { return static_cast<Compare>(static_cast<unsigned>(comparison) ^ 7); }
static_assert(opposite(Compare::Less) == Compare::GreaterEqual && mirrored(Compare::Less) == Compare::Greater);

// As against the operators on bits, and divmod().
constexpr bool is_arithmetic(Operator operation) { return operation <= Operator::Power; }
static_assert(is_arithmetic(Operator::Modulo) && !is_arithmetic(Operator::ShiftLeft) &&
              !is_arithmetic(Operator::Divmod));

constexpr bool is_equality(Compare comparison) {
    return comparison == Compare::Equal || comparison == Compare::NotEqual;
}

// A set of Operator or Unary values, as a type's Slots list them.
template <class... Enumerators>
constexpr std::uint16_t operator_set(Enumerators... members) {
    return ((1U << static_cast<unsigned>(members)) | ... | 0U);
}

enum class Role : std::uint8_t { Forward, Reflected, InPlace };

constexpr Name method_name(Operator operation, Role role) {
    return static_cast<Name>(static_cast<int>(Name::add_) + 3 * static_cast<int>(operation) + static_cast<int>(role));
}
static_assert(method_name(Operator::Xor, Role::InPlace) == Name::ixor_, "each operator has three names in a row");
Name method_name(Compare comparison);
Name method_name(Unary operation);

const char* spelling(Name name);
const char* spelling(Operator operation);
const char* spelling(Compare comparison);

}  // namespace longhand::objects
