import math
from outcomes import FLOATS, INTS, around, library_table, outcome, show, table

for name in ("acos acosh asin asinh atan atanh cos cosh erf erfc exp exp2 expm1 log log10 log1p log2 sin sinh tan "
             "tanh").split():
    library_table(name, getattr(math, name), FLOATS + INTS + ["1"])
for name in "ceil degrees fabs floor frexp isfinite isinf isnan modf radians sqrt trunc ulp".split():
    table(name, getattr(math, name), FLOATS + INTS + ["1"])
for name in "atan2 log pow".split():
    library_table(name, getattr(math, name), FLOATS, FLOATS)
for name in "copysign fmod hypot isclose nextafter remainder".split():
    table(name, getattr(math, name), FLOATS, FLOATS)
table("fma", math.fma, FLOATS[::4], FLOATS[::3], FLOATS[::6])
table("ldexp", math.ldexp, FLOATS, [0, 5, -1074, 1024, 2**70, -2**70, 1.0])
table("steps", lambda x, y, count: math.nextafter(x, y, steps=count), FLOATS, FLOATS[::6], [-1, 0, 1, 3, 2**62, 2**70])
# The last digits of these differ from one C library or processor to the next.
table("cbrt", lambda x: f"{math.cbrt(x):.12g}", FLOATS + INTS + ["1"])
for function in (math.gamma, math.lgamma):
    show(lambda x: f"{function(x):.12g}", 0, -1, 0.5, 5, -2.5, 171, 172, 1e308, math.inf, -math.inf, math.nan)

table("gcd", math.gcd, INTS, INTS)
table("lcm", math.lcm, INTS, INTS)
table("isqrt", math.isqrt, INTS + around(*[root * root for root in INTS]) + [1.0])
table("factorial", math.factorial, [-1, 2.0, 2**64, *range(30), 399, 400, 1000])
for function in (math.comb, math.perm):
    table(function.__name__, function, [-1, 0, 5, 67, 68, 1000, 2**63, 2**64 + 3], [-1, 0, 1, 5, 34, 100])
show(math.comb, (2**80, 2**80 - 2), (2**80, 2**70), (1000, 970))
print(math.gcd(), math.lcm(), math.gcd(-4), math.gcd(12, 18, 8), math.lcm(4, 6, 10), math.perm(5), math.gcd(True))
print(math.log(10**1000), math.log2(2**5000), math.log10(10**400), math.log(3**1000, 3))
for factors in (range(-2999, 0), range(-900, 900), [7**900, -3, True, -2**64] * 9, [*range(1, 700), 2**4000, -1]):
    print(math.prod(factors) % 1000000007, math.prod(factors, start=-5**999).bit_length())
print(math.prod(range(1, 3000)) == math.factorial(2999), math.prod([], start=7), math.prod([2, 3], start="ab"))
show(math.prod, [], [2**70, 0, 5], [3, 2**70, 0.5, 3], [True], [2, None])

show(math.fsum, [], [0.1] * 10, [1e100, 1.0, -1e100], [2.0**53, 1.0, 2.0**-100], [2.0**53, 1.0, -2.0**-100],
     [1e308, 1e308], [math.inf, -math.inf], [math.inf, 1], [math.nan, 1], ["1"])
show(math.sumprod, ([1, 2], [3, 2**70]), ([0.1] * 10, [1] * 10), ([1e100, 1.0, -1e100], [1.0] * 3), ([], []),
     ([1], []), ([1.5, 1j, 2.0], [2, 2, 2]), ([1e308, 1e308], [1.0, 1.0]), ([math.inf], [0]))
print(math.dist((1, 2, 3), (4, 6, 15)), math.hypot(), math.hypot(1, 2, 2), outcome(math.dist, [1], [1, 2]))
print(math.isclose(1, 1.1, rel_tol=0.1), math.isclose(0, 1e-9, abs_tol=1e-9), outcome(math.isclose, 1, 1, rel_tol=-1))
print(math.pi, math.e, math.tau)
