// LongObject: its two forms, its operators with every sign against GMP, and the contract of PyLong_FromString.
#include <gtest/gtest.h>

#include "objects/core/protocol.hpp"
#include "objects/exceptions/exception.hpp"
#include "objects/long/operations.hpp"
#include "objects/str/str.hpp"
#include "tests/bignum/support.hpp"

namespace longhand::objects {
namespace {

using bignum::Number;
using bignum::number_of;

class Long : public testing::Test {
protected:
    static Ref<LongObject> from(const Number& number) { return make_long(bignum::digits_of(number), number < 0); }

    // The value is right, and it is in the first form that can hold it.
    static bool holds(const Ref<>& result, const Number& expected) {
        auto* value = static_cast<LongObject*>(result.get());
        if (value->fits_word() != (expected >= number_of(INT64_MIN) && expected <= number_of(INT64_MAX)) ||
            value->is_negative() != (expected < 0))
            return false;
        if (expected >= -5 && expected <= 256) return value == LongObject::cached(expected.get_si());
        return bignum::equals(Magnitude(value), expected);
    }

    Number signed_operand() {
        const Number magnitude = operands.make(operands.below(2) == 0 ? operands.below(4) : operands.below(80));
        return operands.below(2) == 0 ? magnitude : -magnitude;
    }

    static std::string take_message() { return std::string(str(take_exception().get())->view()); }

    Context interpreter;
    bignum::Operands operands;
};

TEST_F(Long, SmallValuesAreSharedAndReallyCounted) {
    const std::uint32_t before = LongObject::cached(256)->references;
    const Ref<LongObject> first = LongObject::make(256), second = LongObject::from_unsigned(256);
    EXPECT_EQ(first.get(), second.get());
    EXPECT_EQ(first->references, before + 2);
    EXPECT_NE(LongObject::make(257).get(), LongObject::make(257).get());
    EXPECT_NE(LongObject::make(-6).get(), LongObject::make(-6).get());
}

TEST_F(Long, OperatorsAgreeWithGmp) {
    for (int trial = 0; trial < 40000; ++trial) {
        const Number a = signed_operand(), b = trial % 8 == 0 ? a + number_of(operands.below(3)) - 1 : signed_operand();
        const Ref<LongObject> x = from(a), y = from(b);
        const std::size_t bits = operands.below(300);
        ASSERT_TRUE(holds(long_add(x, y), a + b) && holds(long_subtract(x, y), a - b)) << trial;
        ASSERT_TRUE(holds(long_multiply(x, y), a * b) && holds(long_negate(x), -a)) << trial;
        ASSERT_TRUE(holds(long_binary(Operator::And, x, y), a & b)) << trial;
        ASSERT_TRUE(holds(long_binary(Operator::Or, x, y), a | b)) << trial;
        ASSERT_TRUE(holds(long_binary(Operator::Xor, x, y), a ^ b)) << trial;
        ASSERT_TRUE(holds(long_shift_left(x, bits), a << bits) && holds(long_shift_right(x, bits), a >> bits)) << trial;
        ASSERT_EQ(long_compare(x, y), (a > b) - (a < b)) << trial;
        ASSERT_EQ(long_hash(x),
                  hash_word(sgn(a) * static_cast<std::int64_t>(bignum::low_digit(a % number_of(hash_modulus)))))
            << trial;
        ASSERT_EQ(long_to_text(x, 10)->view(), a.get_str()) << trial;
        if (b == 0) continue;
        Number whole, rest;
        mpz_fdiv_qr(whole.get_mpz_t(), rest.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t());
        const LongDivision both = long_divmod(x, y);
        ASSERT_TRUE(holds(both.quotient, whole) && holds(both.remainder, rest)) << trial;
        ASSERT_TRUE(holds(long_floor_divide(x, y), whole) && holds(long_modulo(x, y), rest)) << trial;
    }
}

TEST_F(Long, AnUpdateInPlaceIsRightOrChangesNothing) {
    int updates = 0;
    for (int trial = 0; trial < 20000; ++trial) {
        const Number a = signed_operand(), b = trial % 8 == 0 ? a : signed_operand();
        const std::pair<Operator, Number> cases[] = {
            {Operator::Add, a + b}, {Operator::Subtract, a - b}, {Operator::Multiply, a * b}};
        for (const auto& [operation, expected] : cases) {
            const Ref<LongObject> target = long_multiply(from(a).get(), LongObject::cached(1));
            if (target->fits_word()) continue;
            const bool updated = long_update_in_place(operation, target, trial % 8 == 0 ? target.get() : from(b).get());
            ASSERT_TRUE(holds(target, updated ? expected : a)) << trial;
            updates += updated;
        }
    }
    EXPECT_GT(updates, 5000);
}

TEST_F(Long, LongLinearWorkBringsTheNextCheckForward) {
    const Ref<LongObject> huge = long_shift_left(LongObject::cached(3), 1 << 24);
    for (const Operator operation :
         {Operator::Add, Operator::Multiply, Operator::Modulo, Operator::Or, Operator::ShiftRight}) {
        interpreter.ticks = 1000;
        EXPECT_TRUE(long_binary(operation, huge, LongObject::cached(7)));
        EXPECT_EQ(interpreter.ticks, 0) << spelling(operation);
    }
    interpreter.ticks = 1000;
    long_hash(huge);
    EXPECT_EQ(interpreter.ticks, 0);
}

TEST_F(Long, HugeResultsAreRefusedAtOnce) {
    interpreter.heap.set_limit(std::size_t{1} << 24);
    EXPECT_THROW(static_cast<void>(long_power(LongObject::cached(3), std::uint64_t{1} << 40)), std::bad_alloc);
    EXPECT_THROW(static_cast<void>(long_shift_left(LongObject::cached(1), INT64_MAX)), std::bad_alloc);
}

TEST_F(Long, FromStringReadsEveryFormAndEndsAtTheEnd) {
    const std::tuple<const char*, int, const char*> cases[] = {
        {"0", 0, "0"},
        {"0_00", 0, "0"},
        {" \t-0x_fF\n ", 0, "-255"},
        {"+0o17", 8, "15"},
        {"0b1", 16, "177"},
        {"0B1_0", 2, "2"},
        {"010", 10, "10"},
        {"Zz", 36, "1295"},
        {"-9223372036854775808", 10, "-9223372036854775808"},
        {"0x1_0000_0000_0000_0000", 0, "18446744073709551616"},
    };
    for (const auto& [text, base, expected] : cases) {
        char* end = nullptr;
        const Ref<LongObject> value = PyLong_FromString(text, &end, base);
        ASSERT_TRUE(value) << text;
        EXPECT_TRUE(holds(value, Number(expected))) << text;
        EXPECT_EQ(end, text + std::strlen(text)) << text;
    }
    for (int base = 2; base <= 36; ++base) {
        const Number number = signed_operand();
        EXPECT_TRUE(holds(PyLong_FromString(number.get_str(base).c_str(), nullptr, base), number)) << base;
    }
}

// The offsets, and the bases in the messages, are those of CPython 3.13.
TEST_F(Long, FromStringStopsAtTheFirstBadCharacter) {
    const std::tuple<const char*, int, int, int> cases[] = {
        {"", 10, 0, 10},   {"  -", 0, 3, 10}, {"+-1", 10, 1, 10},  {"12a", 10, 2, 10}, {"1 2", 0, 2, 10},
        {"_1", 10, 0, 10}, {"1_", 10, 1, 10}, {"1__0", 10, 1, 10}, {"0x", 0, 2, 16},   {"0x__1", 0, 3, 16},
        {"010", 0, 3, 0},  {"0_7 ", 0, 4, 0}, {"01z", 0, 2, 10},   {"0b12", 0, 3, 2},  {"0x1", 10, 1, 10},
    };
    for (const auto& [text, base, offset, reported_base] : cases) {
        char* end = nullptr;
        ASSERT_FALSE(PyLong_FromString(text, &end, base)) << text;
        EXPECT_EQ(end - text, offset) << text;
        EXPECT_TRUE(exception_matches(ValueError));
        EXPECT_EQ(take_message(),
                  "invalid literal for int() with base " + std::to_string(reported_base) + ": '" + text + "'");
    }
    for (const int base : {-1, 1, 37}) {
        char* end = nullptr;
        ASSERT_FALSE(PyLong_FromString("0", &end, base));
        EXPECT_EQ(end, nullptr);
        EXPECT_EQ(take_message(), "int() arg 2 must be >= 2 and <= 36");
    }
}

}  // namespace
}  // namespace longhand::objects
