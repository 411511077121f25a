import cmath
import operator
from outcomes import INFINITY, library_table, show, table

PARTS = [0.0, -0.0, 0.5, 1.0, -1.0, 3.0, -2.25]
ORDINARY = [complex(x, y) for x in PARTS for y in PARTS]
SPECIAL = [complex(x, y) for x in (1.0, INFINITY, -INFINITY, 1e308) for y in (0.0, 2.0, INFINITY, 1e308)]
for name in "add sub mul truediv eq lt".split():
    table(name, getattr(operator, name), ORDINARY, ORDINARY + [2, -3, 101, 0.5, 2**1024])
library_table("pow", pow, ORDINARY, ORDINARY + [2, -3, 101, 0.5, 2**1024])
for function in (repr, abs, hash, bool, operator.neg, complex.conjugate):
    table(function.__name__, function, ORDINARY + SPECIAL)
table("format", format, ORDINARY[::3] + SPECIAL + [12345.678 - 1e-7j], "10 +.2f ,.1f <30e #g z.0f .3 010 =9 %".split())
show(complex, "1", "j", "-J", "1+j", " ( 1_0-2.5e1j ) ", "1 + 2j", "1+2", "1j+1", "(1", "", "1__0", "infj", "nan+nanj",
     "1e1j", (1j, 1j), (-0.0, -0.0), (1, 2), ("1", 2), (1, "2"), None, (1, None))
print(2**53 + 1 == complex(2**53), 3 == 3 + 0j, (-8) ** (1 / 3), cmath.infj, cmath.nanj)

for name in ("sqrt exp log log10 sin cos tan sinh cosh tanh asin acos atan asinh acosh atanh phase polar isfinite "
             "isinf isnan").split():
    library_table(name, getattr(cmath, name), ORDINARY)
library_table("log in a base", cmath.log, ORDINARY[14:], [2, 10, 1j, 1])
library_table("rect", cmath.rect, PARTS, PARTS + [INFINITY])
table("isclose", cmath.isclose, SPECIAL + [1 + 1e-10j], SPECIAL)
print(cmath.tanh(complex(0, cmath.nan)), cmath.acosh(complex(0, cmath.nan)), cmath.tan(cmath.nan))
print(cmath.exp(cmath.pi * 1j), cmath.sin(cmath.pi), cmath.cos(cmath.pi / 2))
show(cmath.exp, 1000, complex(0, INFINITY), complex(-INFINITY, 1), "1")
