// The functions of `math` on ints of any size.
#include "objects/bignum/combinatorics.hpp"
#include "objects/bignum/gcd.hpp"
#include "objects/bignum/power.hpp"
#include "objects/bignum/product_tree.hpp"
#include "objects/core/native.hpp"
#include "objects/long/operations.hpp"
#include "runtime/modules/numbers/math.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

Ref<LongObject> gcd_of_two(LongObject* a, LongObject* b) {
    if (a->fits_word() && b->fits_word()) {
        return LongObject::from_unsigned(bignum::gcd(word_magnitude(a->word), word_magnitude(b->word)));
    }
    return make_long(bignum::gcd(context(), Magnitude(a), Magnitude(b)));
}

Ref<LongObject> lcm_of_two(LongObject* a, LongObject* b) {
    if (a->is_zero() || b->is_zero()) return LongObject::cached(0);
    if (long_bit_length(a) < long_bit_length(b)) std::swap(a, b);
    return long_absolute(long_multiply(a, long_floor_divide(b, gcd_of_two(a, b).get()).get()).get());
}

Ref<LongObject> gcd_of_all(Objects arguments) {
    Ref<LongObject> result;
    for (Object* argument : arguments) {
        const Ref<LongObject> number = to_index(argument);
        if (!number) return failure;
        result = result ? gcd_of_two(result, number) : number;
    }
    return result ? long_absolute(result) : Ref(LongObject::cached(0));
}

// A multiple grows as it goes, so a balanced tree keeps many arguments from taking quadratic time.
Ref<LongObject> lcm_of_all(Objects arguments) {
    if (arguments.empty()) return LongObject::cached(1);
    if (arguments.size() == 1) {
        const Ref<LongObject> number = to_index(arguments[0]);
        return number ? long_absolute(number) : number;
    }
    context().tick();
    const Ref<LongObject> first = lcm_of_all(arguments.first(arguments.size() / 2));
    const Ref<LongObject> second = first ? lcm_of_all(arguments.subspan(arguments.size() / 2)) : nullptr;
    if (!second) return failure;
    return lcm_of_two(first, second);
}

Ref<LongObject> integer_root(Object* argument) {
    const Ref<LongObject> number = to_index(argument);
    if (!number) return failure;
    if (number->is_negative()) return raise(ValueError, "isqrt() argument must be nonnegative");
    if (number->fits_word()) return LongObject::make(static_cast<std::int64_t>(bignum::square_root(number->word)));
    return make_long(bignum::square_root(context(), Magnitude(number)));
}

// A product of `count` falling factors has at least this many bits for each.
void require_falling_product(LongObject* first, std::uint64_t count) {
    require_bits(count, std::max<std::size_t>(long_bit_length(first), 3) - 3);
}

Ref<LongObject> factorial(Object* argument) {
    const Ref<LongObject> n = to_index(argument);
    if (!n) return failure;
    if (n->is_negative()) return raise(ValueError, "factorial() not defined for negative values");
    if (!n->fits_word()) return raise(OverflowError, "factorial() argument should not exceed {}", INT64_MAX);
    require_falling_product(n, n->word);
    return make_long(bignum::factorial(context(), n->word));
}

template <bool ordered>
Ref<LongObject> selections(Object* total, Object* chosen) {
    const Ref<LongObject> n = to_index(total);
    Ref<LongObject> k = n ? to_index(chosen) : nullptr;
    if (!k) return failure;
    if (n->is_negative() || k->is_negative())
        return raise(ValueError, "{} must be a non-negative integer", n->is_negative() ? "n" : "k");
    Ref<LongObject> others = long_subtract(n, k);
    if (others->is_negative()) return LongObject::cached(0);
    if (!ordered && long_compare(others, k) < 0) k = std::move(others);
    if (!k->fits_word())
        return raise(OverflowError, "{} must not exceed {}", ordered ? "k" : "min(n - k, k)", INT64_MAX);
    if (ordered) {
        require_falling_product(n, k->word);
        return make_long(bignum::permutations(context(), Magnitude(n), k->word));
    }
    require_bits(k->word, std::max<std::size_t>(long_bit_length(n) - long_bit_length(k), 2) - 1);
    return make_long(bignum::combinations(context(), Magnitude(n), k->word));
}

Ref<LongObject> permutations(Object* n, NoneOr<Object*> k) { return k ? selections<true>(n, *k) : factorial(n); }

// Multiplies short ints as they arrive, and keeps the runs that they grow into for a balanced tree.
class IntegerProduct {
public:
    void multiply(LongObject* factor) {
        constexpr std::size_t longest_run = 16;  // In digits.
        if (factor->is_zero() || run_->is_zero()) {
            runs_.clear();
            run_ = LongObject::cached(0);
        } else if (Magnitude(run_).size() < longest_run) {
            run_ = long_multiply(run_, factor);
        } else {
            runs_.push_back(std::exchange(run_, factor));
        }
    }

    Ref<LongObject> finish() {
        if (runs_.empty()) return run_;
        Vector<ConstDigits> factors;
        bool negative = run_->is_negative();
        for (const Ref<LongObject>& run : runs_) {
            factors.emplace_back(run->digits(), word_magnitude(run->word));
            negative ^= run->is_negative();
        }
        const Magnitude last(run_);
        factors.push_back(last);
        return make_long(bignum::product_of_numbers(context(), factors), negative);
    }

private:
    Vector<Ref<LongObject>> runs_;
    Ref<LongObject> run_ = LongObject::cached(1);
};

Ref<> product(Object* iterable, Optional<Object*> start) {
    IntegerProduct integers;
    Ref<> result;  // Null while everything has been an int.
    if (start && !is_exactly<LongObject>(*start)) {
        result = *start;
    } else if (start) {
        integers.multiply(static_cast<LongObject*>(*start));
    }
    const Status status = for_each(iterable, [&](Object* item) {
        if (!result && is_exactly<LongObject>(item)) {
            integers.multiply(static_cast<LongObject*>(item));
            return success;
        }
        if (!result) result = integers.finish();
        result = binary_operation(Operator::Multiply, result, item);
        return Status(static_cast<bool>(result));
    });
    if (!status) return failure;
    return result ? result : Ref<>(integers.finish());
}

constexpr Native functions[] = {
    function<selections<false>>("comb"),
    function<factorial>("factorial"),
    function<gcd_of_all>("gcd"),
    function<integer_root>("isqrt"),
    function<lcm_of_all>("lcm"),
    function<permutations>("perm"),
    function<product>("prod", "iterable / * start"),
};

}  // namespace

std::span<const Native> math_integer_functions() { return functions; }

}  // namespace longhand::modules
