// Checks the arguments of number theory's functions, which objects/bignum computes.
#include "runtime/modules/numbers/number_theory.hpp"

#include "objects/bignum/combinatorics.hpp"
#include "objects/bignum/fibonacci.hpp"
#include "objects/bignum/gcd.hpp"
#include "objects/bignum/primes/factoring.hpp"
#include "objects/bignum/primes/primality.hpp"
#include "objects/bignum/roots.hpp"
#include "objects/list/list.hpp"
#include "objects/long/operations.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

Maybe<bool> is_prime(Object* argument) {
    const Ref<LongObject> n = to_index(argument);
    if (!n) return failure;
    return !n->is_negative() && bignum::is_prime(context(), Magnitude(n));
}

Ref<LongObject> next_prime(Object* argument) {
    const Ref<LongObject> n = to_index(argument);
    if (!n) return failure;
    if (n->is_negative()) return LongObject::cached(2);
    return make_long(bignum::next_prime(context(), Magnitude(n)));
}

Ref<Tuple> integer_root(Object* radicand, Object* degree) {
    const Ref<LongObject> n = to_index(radicand);
    const Ref<LongObject> k = n ? to_index(degree) : nullptr;
    if (!k) return failure;
    if (n->is_negative()) return raise(ValueError, "iroot() not defined for negative values");
    if (k->word <= 0) return raise(ValueError, "iroot() degree must be positive");
    // All degrees above the number's length give the same root.
    const bignum::Root root = bignum::root(context(), Magnitude(n), k->fits_word() ? k->word : INT64_MAX);
    return tuple_of(make_long(root.value), root.exact);
}

Maybe<bool> is_square(Object* argument) {
    const Ref<LongObject> n = to_index(argument);
    if (!n) return failure;
    return !n->is_negative() && bignum::is_square(context(), Magnitude(n));
}

Ref<LongObject> jacobi(Object* above, Object* below) {
    const Ref<LongObject> a = to_index(above);
    const Ref<LongObject> n = a ? to_index(below) : nullptr;
    if (!n) return failure;
    if (n->is_negative() || !long_is_odd(n)) return raise(ValueError, "jacobi() modulus must be odd and positive");
    const Magnitude modulus(n);
    const int symbol = bignum::jacobi(context(), Magnitude(a), modulus);
    return LongObject::cached(a->is_negative() && modulus[0] % 4 == 3 ? -symbol : symbol);
}

Ref<Tuple> extended_gcd(Object* first, Object* second) {
    const Ref<LongObject> a = to_index(first);
    const Ref<LongObject> b = a ? to_index(second) : nullptr;
    if (!b) return failure;
    const Magnitude left(a);
    const Magnitude right(b);
    if (left.size() <= 1 && right.size() <= 1) {
        const auto [common, x, y] = bignum::extended_gcd(bignum::bits_at(left, 0), bignum::bits_at(right, 0));
        return tuple_of(LongObject::from_unsigned(common), a->is_negative() ? -x : x, b->is_negative() ? -y : y);
    }
    const bignum::Bezout result = bignum::extended_gcd(context(), left, right);
    return tuple_of(make_long(result.gcd), make_long(result.x, result.x_is_negative != a->is_negative()),
                    make_long(result.y, result.x_is_negative == b->is_negative()));
}

// For a sequence whose term n has at least `eighths` * n / 8 bits, once n is large.
Ref<LongObject> term(const char* name, bignum::Natural (*compute)(bignum::Workspace&, std::uint64_t),
                     std::uint64_t eighths, Object* argument) {
    const Ref<LongObject> n = to_index(argument);
    if (!n) return failure;
    if (n->is_negative()) return raise(ValueError, "{}() not defined for negative values", name);
    if (!n->fits_word()) return raise(OverflowError, "{}() argument should not exceed {}", name, INT64_MAX);
    require_bits(n->word / 8, eighths);
    return make_long(compute(context(), n->word));
}

Ref<LongObject> fibonacci(Object* n) { return term("fibonacci", bignum::fibonacci, 5, n); }
Ref<LongObject> primorial(Object* n) { return term("primorial", bignum::primorial, 11, n); }

// Keeps the primes in order, each once.
class PrimePowers final : public bignum::FactorSink {
public:
    void receive(ConstDigits digits, std::uint64_t exponent) override {
        Ref<LongObject> prime = make_long(digits);
        const auto place = std::partition_point(
            powers_.begin(), powers_.end(), [&](const Power& power) { return long_compare(power.prime, prime) < 0; });
        if (place != powers_.end() && long_compare(place->prime, prime) == 0) {
            place->exponent += exponent;
        } else {
            powers_.insert(place, {std::move(prime), exponent});
        }
    }

    [[nodiscard]] Ref<List> to_list() const {
        Ref<List> list = List::make();
        for (const Power& power : powers_) list->append(tuple_of(power.prime, power.exponent));
        return list;
    }

private:
    struct Power {
        Ref<LongObject> prime;
        std::uint64_t exponent;
    };

    Vector<Power> powers_;
};

Ref<List> factor(Object* argument) {
    const Ref<LongObject> n = to_index(argument);
    if (!n) return failure;
    if (n->word <= 0) return raise(ValueError, "factor() argument must be positive");
    PrimePowers powers;
    bignum::factorise(context(), Magnitude(n), powers);
    return powers.to_list();
}

constexpr Native functions[] = {
    function<extended_gcd>("extended_gcd", "a b"),
    function<factor>("factor", "n"),
    function<fibonacci>("fibonacci", "n"),
    function<integer_root>("iroot", "n k"),
    function<is_prime>("is_prime", "n"),
    function<is_square>("is_square", "n"),
    function<jacobi>("jacobi", "a n"),
    function<next_prime>("next_prime", "n"),
    function<primorial>("primorial", "n"),
};

}  // namespace

std::span<const Native> number_theory_functions() { return functions; }

}  // namespace longhand::modules
