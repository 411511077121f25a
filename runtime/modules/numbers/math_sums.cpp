// The functions of `math` that add many floats while losing little or nothing to rounding.
#include <cmath>

#include "objects/core/native.hpp"
#include "objects/core/pacer.hpp"
#include "objects/platform/math.hpp"
#include "runtime/modules/numbers/math.hpp"

namespace longhand::modules {

using namespace objects;

namespace {

// A rounded result, and exactly what the rounding lost.
struct Rounded {
    double value;
    double error;
};

Rounded exact_sum(double a, double b) {
    const double sum = a + b;
    const double from_b = sum - a;
    return {sum, (a - (sum - from_b)) + (b - from_b)};
}

Rounded exact_product(double a, double b) { return {a * b, platform::fma(a, b, -(a * b))}; }

// Shewchuk's method keeps the exact sum as doubles that share no bits, smallest first.
class ExactSum {
public:
    // Returns false if the sum overflows, and then it is lost.
    bool add(double term) {
        std::size_t kept = 0;
        for (const double part : parts_) {
            const Rounded sum = exact_sum(term, part);
            if (sum.error != 0) parts_[kept++] = sum.error;
            term = sum.value;
        }
        parts_.resize(kept);
        if (term != 0) parts_.push_back(term);
        return std::isfinite(term);
    }

    double rounded() const {
        Rounded total{0, 0};
        std::size_t left = parts_.size();
        while (left > 0 && total.error == 0) total = exact_sum(total.value, parts_[--left]);
        // What looked like a tie is none if the smaller parts lie on the same side as the error.
        const double other_neighbour = total.value + 2 * total.error;
        const bool tie = other_neighbour - total.value == 2 * total.error;
        return left > 0 && tie && (total.error < 0) == (parts_[left - 1] < 0) ? other_neighbour : total.value;
    }

private:
    Vector<double> parts_;
};

Maybe<double> float_sum(Object* iterable) {
    ExactSum sum;
    double infinities = 0;
    double not_finite = 0;
    const Status status = for_each(iterable, [&](Object* item) -> Status {
        const Maybe<double> term = to_double(item);
        if (term.failed()) return failure;
        if (std::isfinite(*term))
            return sum.add(*term) ? success : raise(OverflowError, "intermediate overflow in fsum");
        if (std::isinf(*term)) infinities += *term;
        not_finite += *term;
        sum = {};
        return success;
    });
    if (!status) return failure;
    if (std::isnan(infinities)) return raise(ValueError, "-inf + inf in fsum");
    return not_finite != 0 ? not_finite : sum.rounded();
}

// Sums the squares to twice a double's precision, scaled so that none overflows, and refines the root once.
double norm(const Vector<double>& coordinates) {
    double largest = 0;
    bool has_nan = false;
    for (const double x : coordinates) {
        largest = std::fmax(largest, std::fabs(x));
        has_nan |= std::isnan(x);
    }
    if (has_nan && !std::isinf(largest)) return NAN;
    if (std::isinf(largest) || largest == 0) return largest;
    const int exponent = std::ilogb(largest);
    Rounded total{0, 0};
    for (const double x : coordinates) {
        const double scaled = std::ldexp(x, -exponent);
        const Rounded square = exact_product(scaled, scaled);
        const Rounded sum = exact_sum(total.value, square.value);
        total = {sum.value, total.error + sum.error + square.error};
    }
    const double root = std::sqrt(total.value);
    return std::ldexp(root + (platform::fma(-root, root, total.value) + total.error) / (2 * root), exponent);
}

Maybe<Vector<double>> to_doubles(Objects items) {
    Vector<double> values;
    values.reserve(items.size());
    Pacer pace;
    for (Object* item : items) {
        pace();
        const Maybe<double> value = to_double(item);
        if (value.failed()) return failure;
        values.push_back(*value);
    }
    return values;
}

Maybe<double> hypotenuse(Objects arguments) {
    const Maybe<Vector<double>> coordinates = to_doubles(arguments);
    return coordinates.failed() ? Maybe<double>(failure) : norm(*coordinates);
}

Maybe<double> distance(Object* first, Object* second) {
    const Ref<Tuple> p = to_tuple(first);
    const Ref<Tuple> q = p ? to_tuple(second) : nullptr;
    if (!q) return failure;
    if (p->size != q->size) return raise(ValueError, "both points must have the same number of dimensions");
    Maybe<Vector<double>> from = to_doubles(p->items());
    if (from.failed()) return failure;
    const Maybe<Vector<double>> to = to_doubles(q->items());
    if (to.failed()) return failure;
    for (std::size_t index = 0; index < p->size; ++index) (*from)[index] -= (*to)[index];
    return norm(*from);
}

// Products of floats are gathered exactly, until the first product of anything else that follows them.
class DotProduct {
public:
    Status add(Object* left, Object* right) {
        if (!finished_floats_ && is_float_pair(left, right)) {
            const Rounded term = exact_product(*to_double(left), *to_double(right));
            if (std::isfinite(bound_ += 2 * std::fabs(term.value))) {
                has_floats_ = true;
                return Status(floats_.add(term.value) && floats_.add(term.error));
            }
        }
        if (has_floats_ && !finish()) return failure;
        const Ref<> term = binary_operation(Operator::Multiply, left, right);
        if (!term) return failure;
        total_ = binary_operation(Operator::Add, total_, term);
        return Status(static_cast<bool>(total_));
    }

    Ref<> finish() {
        if (std::exchange(has_floats_, false))
            total_ = binary_operation(Operator::Add, total_, Float::make(floats_.rounded()).get());
        finished_floats_ = true;
        return total_;
    }

private:
    static bool is_float_pair(Object* left, Object* right) {
        const auto is_plain = [](Object* number) {
            return kinds::real_numbers.has(number->kind) && number->kind != Kind::BigInt;
        };
        return is_plain(left) && is_plain(right) && (left->kind == Kind::Float || right->kind == Kind::Float);
    }

    Ref<> total_ = LongObject::cached(0);
    ExactSum floats_;
    double bound_ = 0;  // While this is finite, the exact sum cannot overflow.
    bool has_floats_ = false;
    bool finished_floats_ = false;
};

Ref<> sum_of_products(Object* first, Object* second) {
    const Ref<> lefts = iterate(first);
    const Ref<> rights = lefts ? iterate(second) : nullptr;
    if (!rights) return failure;
    for (DotProduct sum;;) {
        const Ref<> left = next(lefts);
        const Ref<> right = exception_pending() ? nullptr : next(rights);
        if (exception_pending()) return failure;
        if (!left && !right) return sum.finish();
        if (!left || !right) return raise(ValueError, "Inputs are not the same length");
        if (!sum.add(left, right)) return failure;
    }
}

constexpr Native functions[] = {function<float_sum>("fsum"), function<hypotenuse>("hypot"), function<distance>("dist"),
                                function<sum_of_products>("sumprod")};

}  // namespace

std::span<const Native> math_sum_functions() { return functions; }

}  // namespace longhand::modules
