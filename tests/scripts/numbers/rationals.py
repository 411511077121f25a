# The modules numbers and fractions.
import math
import numbers
import operator
from fractions import Fraction
from outcomes import outcome, show, table

TOWER = (numbers.Number, numbers.Complex, numbers.Real, numbers.Rational, numbers.Integral)
for value in (1, True, Fraction(1, 2), 1.5, 1j, "1"):
    print([isinstance(value, level) for level in TOWER])
for level in TOWER:
    print(sorted(level.__abstractmethods__))

show(Fraction, "3/4", " -6 / 8 ", "1_0.2_5e-2", ".5", "5.", ".", "1e", "1/0", "1/-2", "1.5/2", "1__0", "", "+1E+2",
     0.1, math.inf, None, (6, -4), (Fraction(1, 2), 3), (1.5, 2), (1, 0), True)
VALUES = [Fraction(top, bottom) for top in (0, 1, -1, 5, -7, 12, 10**20 + 1) for bottom in (1, 2, 18, 2**61 - 1)]
OTHERS = [0, 3, -2, 0.5, math.inf, math.nan, 2 + 0j, "1"]
for name in "add sub mul truediv floordiv mod lt le gt ge eq".split():
    table(name, getattr(operator, name), VALUES + OTHERS[:-1], VALUES + OTHERS)
table("divmod", divmod, VALUES + [3], VALUES + [3, 0.5])
table("pow", pow, VALUES[4:] + [2, 2.0], [0, 3, -2, 0.5, Fraction(1, 2), Fraction(-3), Fraction(2)])
for function in (str, hash, int, float, complex, bool, abs, round, math.floor, math.ceil, math.trunc):
    table(function.__name__, function, VALUES)
table("round to places", round, VALUES, [-1, 0, 2])
table("limit", Fraction.limit_denominator, VALUES + [Fraction(math.pi)], [0, 1, 7, 100, 10**6])
table("format", format, VALUES, "12 *^+30, # =9 .2f #.0f z.1f 020,.3f .3e E g #.3g .1% <12.0g d .2 <09f".split())
print(sum(Fraction(1, k) for k in range(1, 30)), outcome(Fraction.from_float, "1"))
