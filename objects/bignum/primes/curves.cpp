// Modulo a prime p that divides n, the points of an elliptic curve form a group of about p elements. If that order
// has only small factors, multiplying a point by all small numbers reaches the group's zero, whose z is a multiple
// of p, and a gcd reveals it. Each curve has another order, so each is a new chance.
//
// The curves are Montgomery's, B y^2 = x^3 + A x^2 + x, on which x = X / Z is enough to double a point, and to add
// two whose difference is known. The first stage multiplies by every prime power up to a bound. The second allows
// the order one more prime, up to a hundred times that.

#include "objects/bignum/primes/curves.hpp"

#include <numeric>

#include "objects/bignum/combinatorics.hpp"
#include "objects/bignum/gcd.hpp"
#include "objects/bignum/primes/residues.hpp"
#include "objects/bignum/primes/sieve.hpp"

namespace longhand::bignum {
namespace {

// The first stage's bound, and the effort at which the next level takes over. The bounds of 2,000, 11,000, 50,000
// and 250,000 are the usual ones for factors of 15, 20, 25 and 30 decimal figures.
struct Level {
    std::uint32_t bound;
    std::size_t end;
};
constexpr Level levels[] = {{150, 6},      {500, 16},     {2000, 40},      {5000, 70},
                            {11'000, 220}, {50'000, 560}, {250'000, 1400}, {1'000'000, SIZE_MAX}};
constexpr std::uint64_t second_stage_reach = 100;

struct Point {
    Digit* x;
    Digit* z;
};

class Points {
public:
    Points(Workspace& workspace, std::size_t width, std::size_t count)
        : width_(width), storage_(Natural::with_size(workspace, 2 * width * count)) {}

    Point operator[](std::size_t index) const {
        Digit* const x = storage_.data() + 2 * width_ * index;
        return {x, x + width_};
    }

private:
    std::size_t width_;
    Natural storage_;
};

// What the curves of one level share. The second stage writes each prime as a multiple of the stride, plus or minus
// an offset. That prime takes a point to zero if those two multiples of it have the same x.
class Plan {
public:
    Plan(Workspace& workspace, std::uint32_t bound)
        : multiplier(lcm_up_to(workspace, bound)),
          stride(bound < 2000 ? 2 * 3 * 5 * 7 : 2 * 3 * 5 * 7 * 11),
          strides(second_stage_reach * bound / stride),
          offsets(workspace),
          bound_(bound),
          primes_(workspace, (strides + 1) * stride) {
        for (Digit offset = 1; offset < stride / 2; offset += 2) {
            if (std::gcd(offset, stride) != 1) continue;
            offsets.resize(offsets.size() + 1);
            offsets.digits().back() = offset;
        }
    }

    [[nodiscard]] bool covers_prime(Digit centre, Digit offset) const {
        return centre + offset > bound_ && (primes_.contains(centre - offset) || primes_.contains(centre + offset));
    }

    Natural multiplier;
    Digit stride;
    std::size_t strides;
    Natural offsets;  // A list, and not a number.

private:
    Digit bound_;
    OddPrimes primes_;
};

class Curve {
public:
    Curve(Workspace& workspace, const LongResidues& residues) : workspace_(workspace), residues_(residues) {}

    // Returns a number that shares a factor with n, if this curve is lucky.
    Natural attempt(const Plan& plan, Digit seed) {
        const Points points(workspace_, residues_.width(), 2);
        if (!choose(points[0], seed)) return residues_.associate(first_);
        multiply(points[1], points[0], plan.multiplier);
        if (!normalise(points, 1, 2)) return residues_.associate(first_);
        return second_stage(plan, points[1]);
    }

private:
    // Suyama's family, whose orders are multiples of 12. With u = seed^2 - 5 and v = 4 seed, the point has
    // x = u^3 / v^3, and (A + 2) / 4 = (v - u)^3 (3u + v) / (16 u^3 v). Fails as normalise() does.
    bool choose(Point start, Digit seed) {
        const Natural v(workspace_, 4 * seed);
        Natural u = product(workspace_, {&seed, 1}, {&seed, 1});
        u -= Natural(workspace_, 5);
        const auto cube = [&](ConstDigits a) { return product(workspace_, product(workspace_, a, a), a); };
        const Points fractions(workspace_, residues_.width(), 2);
        residues_.assign(fractions[0].x, residues_.enter(cube(u)));
        residues_.assign(fractions[0].z, residues_.enter(cube(v)));
        const Natural gap = cube(Natural(workspace_, u) -= v);
        residues_.assign(fractions[1].z, residues_.enter(product(workspace_, cube(u), v) *= 16));
        residues_.subtract(fractions[1].x, residues_.enter({}),
                           residues_.enter(product(workspace_, gap, (u *= 3) += v)));
        if (!normalise(fractions, 0, 2)) return false;
        assign(start, fractions[0]);
        residues_.assign(constant_, fractions[1].x);
        return true;
    }

    void assign(Point result, Point a) const {
        residues_.assign(result.x, a.x);
        residues_.assign(result.z, a.z);
    }

    void twice(Point result, Point a) const {
        residues_.add(first_, a.x, a.z);
        residues_.subtract(second_, a.x, a.z);
        residues_.multiply(first_, first_, first_);
        residues_.multiply(second_, second_, second_);
        residues_.multiply(result.x, first_, second_);
        residues_.subtract(first_, first_, second_);
        residues_.multiply(third_, first_, constant_);
        residues_.add(third_, third_, second_);
        residues_.multiply(result.z, first_, third_);
    }

    // The result may replace a or b. A null z in the difference stands for 1, and saves a product.
    void add(Point result, Point a, Point b, Point difference) const {
        residues_.subtract(first_, a.x, a.z);
        residues_.add(third_, b.x, b.z);
        residues_.multiply(first_, first_, third_);
        residues_.add(second_, a.x, a.z);
        residues_.subtract(third_, b.x, b.z);
        residues_.multiply(second_, second_, third_);
        residues_.add(result.x, first_, second_);
        residues_.subtract(result.z, first_, second_);
        residues_.multiply(result.x, result.x, result.x);
        residues_.multiply(result.z, result.z, result.z);
        if (difference.z != nullptr) residues_.multiply(result.x, result.x, difference.z);
        residues_.multiply(result.z, result.z, difference.x);
        residues_.poll();
    }

    // Montgomery's ladder keeps two neighbouring multiples, whose difference is `a`. That has z = 1.
    void multiply(Point result, Point a, ConstDigits multiplier) const {
        const Points next(workspace_, residues_.width(), 1);
        const Point pair[] = {result, next[0]};
        assign(pair[0], a);
        twice(pair[1], a);
        for (std::size_t position = bit_length(multiplier) - 1; position-- > 0;) {
            const Digit bit = bits_at(multiplier, position) & 1;
            add(pair[1 - bit], pair[0], pair[1], {a.x, nullptr});
            twice(pair[bit], pair[bit]);
        }
    }

    // Makes z = 1 in a range of points, with one inverse for them all. If there is none, the product of their z
    // shares a factor with n, and is left in first_.
    bool normalise(const Points& points, std::size_t begin, std::size_t end) const {
        residues_.assign(first_, unit_);
        for (std::size_t i = begin; i < end; ++i, residues_.poll()) {
            residues_.multiply(points[i].x, points[i].x, first_);
            residues_.multiply(first_, first_, points[i].z);
        }
        if (!residues_.invert(first_)) return false;
        for (std::size_t i = end; i-- > begin; residues_.poll()) {
            residues_.multiply(points[i].x, points[i].x, first_);
            residues_.multiply(first_, first_, points[i].z);
            residues_.assign(points[i].z, unit_);
        }
        return true;
    }

    Natural second_stage(const Plan& plan, Point start) const {
        const ConstDigits offsets = plan.offsets;
        const Points table(workspace_, residues_.width(), offsets.size() + plan.strides);

        // Odd multiples, each from the two before it. A point has the same x as its negative, so -1 comes first.
        const Points walk(workspace_, residues_.width(), 4);
        Point previous = walk[0], current = walk[1], next = walk[2];
        const Point step = walk[3];
        assign(previous, start);
        assign(current, start);
        twice(step, start);
        for (std::size_t odd = 1, kept = 0; kept < offsets.size(); odd += 2) {
            if (odd == offsets[kept]) assign(table[kept++], current);
            add(next, current, step, previous);
            next = std::exchange(previous, std::exchange(current, next));
        }

        const auto centre = [&](std::size_t count) { return table[offsets.size() + count - 1]; };
        multiply(centre(1), start, {&plan.stride, 1});
        twice(centre(2), centre(1));
        for (std::size_t count = 3; count <= plan.strides; ++count)
            add(centre(count), centre(count - 1), centre(1), centre(count - 2));
        if (!normalise(table, 0, offsets.size() + plan.strides)) return residues_.associate(first_);

        residues_.assign(first_, unit_);
        for (std::size_t count = 1; count <= plan.strides; ++count) {
            for (std::size_t i = 0; i < offsets.size(); ++i) {
                if (!plan.covers_prime(count * plan.stride, offsets[i])) continue;
                residues_.subtract(second_, centre(count).x, table[i].x);
                residues_.multiply(first_, first_, second_);
                residues_.poll();
            }
        }
        return residues_.associate(first_);
    }

    Workspace& workspace_;
    const LongResidues& residues_;
    LongResidues::Value unit_ = residues_.enter(one);
    LongResidues::Value constant_ = residues_.enter({});  // (A + 2) / 4
    LongResidues::Value first_ = residues_.enter({});
    LongResidues::Value second_ = residues_.enter({});
    LongResidues::Value third_ = residues_.enter({});
};

}  // namespace

Natural find_divisor_on_curves(Workspace& workspace, ConstDigits n, std::size_t& effort) {
    constexpr Digit first_seed = 6;  // Smaller ones give degenerate curves.
    const LongResidues residues(workspace, n);
    Curve curve(workspace, residues);
    for (Digit seed = first_seed + effort;;) {
        const Level& level =
            *std::find_if(std::begin(levels), std::end(levels), [&](const Level& row) { return effort < row.end; });
        const Plan plan(workspace, level.bound);
        while (effort < level.end) {
            ++effort;
            Natural divisor = gcd(workspace, curve.attempt(plan, seed++), n);
            if (compare(divisor, one) == 0) continue;
            if (compare(divisor, n) != 0) return divisor;
            // Every factor appeared at once, which lower bounds make less likely.
            effort /= 2;
            break;
        }
    }
}

}  // namespace longhand::bignum
