// `int` and `bool`.
#pragma once

#include "objects/core/make.hpp"
#include "objects/exceptions/errors.hpp"

namespace longhand::objects {

// An int is always in the first of these forms that can hold it:
//
//   layout Kind::Int      | header | word: the value                |
//   layout Kind::BigInt   | header | word: the signed digit count   | digit 0 | digit 1 | ...
//
// The digits are the magnitude, in base 2^64, least significant first and with no leading zero.
struct LongObject : Object {
    static constexpr Kind own_kind = Kind::Int;
    static const TypeSpec spec;

    explicit LongObject(std::int64_t value) : word(value) {}

    // A new object, whatever the cache holds.
    static Ref<LongObject> make_uncached(std::int64_t value) { return objects::make<LongObject>(value); }
    static bool is_cached(std::int64_t value) {
        return static_cast<std::uint64_t>(value) - Context::smallest_cached_int < Context::cached_int_count;
    }
    static LongObject* cached(std::int64_t value) {
        return static_cast<LongObject*>(context().cached_ints[value - Context::smallest_cached_int].get());
    }
    static Ref<LongObject> make(std::int64_t value) {
        return is_cached(value) ? Ref<LongObject>(cached(value)) : make_uncached(value);
    }
    static Ref<LongObject> from_unsigned(std::uint64_t value);
    static Ref<LongObject> from_double(double value);  // Truncates; fails for an infinity or a NaN.

    bool fits_word() const { return layout == Kind::Int; }
    bool is_negative() const { return word < 0; }
    bool is_zero() const { return word == 0; }
    std::uint64_t* digits() { return reinterpret_cast<std::uint64_t*>(this + 1); }

    std::int64_t word;
};

// True and False are LongObjects whose kind is Bool.
extern const TypeSpec bool_spec;

// Parses as CPython's function of this name does. `end` may be null.
Ref<LongObject> PyLong_FromString(const char* text, char** end, int base);  // NOLINT(readability-identifier-naming)

// `left operation right` for any two ints, without the search for a method. Not for MatrixMultiply.
Ref<> long_binary(Operator operation, LongObject* left, LongObject* right);
// Tries `target = target operation other` inside the storage of `target`, an exact BigInt that only the caller
// refers to; `other` may be the same object. Returns false, having changed nothing, if it cannot be done there
// (no room, an operator with no such path, or a result that might fit a word). Never fails and never throws.
bool long_update_in_place(Operator operation, LongObject* target, LongObject* other);
Ref<> long_power_modulo(LongObject* base, LongObject* exponent, LongObject* modulus);
// Negative, zero or positive, as `left` is less than, equal to or greater than `right`.
int long_compare(LongObject* left, LongObject* right);
Maybe<double> long_to_double(LongObject* value);
Hash long_hash(LongObject* value);
// In base 2, 8, 10 or 16, as bin(), oct(), str() and hex() write it.
Ref<Str> long_to_text(LongObject* value, int base);

// The hash of a number is its value modulo this prime, so that equal numbers of different types hash alike.
inline constexpr std::int64_t hash_modulus = (std::int64_t{1} << 61) - 1;

inline Hash hash_word(std::int64_t value) {
    const Hash hash = value > -hash_modulus && value < hash_modulus ? value : value % hash_modulus;
    return hash == -1 ? -2 : hash;
}

}  // namespace longhand::objects
