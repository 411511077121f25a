"""Run it with a COUNT to try more random cases."""
import random
import sys

import _decimal
import _pydecimal
from transcript import run

run(r"""
from decimal import *
from fractions import Fraction
import pickle
Decimal("0.1") + Decimal("0.2"), Decimal(0.1), Decimal(" 1_0.٥e-7 "), Decimal((1, (1, 2), -1)), Decimal("-sNaN12")
Decimal(1) / 7, Decimal("10.00") / 4, Decimal(2).sqrt(), Decimal("1.05") ** 30, Decimal(2) ** Decimal("0.5")
Decimal(10).ln(), Decimal(1).exp(), pow(Decimal(3), 200, 7), divmod(Decimal("-7.5"), 2), round(Decimal("2.675"), 2)
Decimal("abc")
Decimal(1) / 0
Decimal(0) / 0
Decimal("1e30") // 3
Decimal("1e999999") * 10
Decimal(1) + 0.5
Decimal("0.5") == 0.5 == Fraction(1, 2), Decimal("0.3") < Fraction(1, 3), hash(Decimal("-2.50")) == hash(-2.5)
[format(Decimal("-1234.5678"), spec) for spec in (",.2f", "012.1f", ".2e", ".3", "^+14.1%", "n", "z.0E")]
Decimal("1.20").as_tuple(), Decimal("1.20").as_integer_ratio(), Decimal("12e7").to_eng_string(), int(Decimal("-9.9"))
with localcontext(prec=3, rounding=ROUND_FLOOR) as context: context.clear_flags(); -Decimal(1) / 3, context
pickle.loads(pickle.dumps((Decimal("1.0"), ExtendedContext)))
huge = Context(MAX_PREC, Emax=MAX_EMAX, Emin=MIN_EMIN); huge.divide(1, 2**40), huge.sqrt(Decimal("1.44"))
root = str(Context(20000).sqrt(2)); len(root), root[-20:], str(huge.power(7, 30000))[-20:]
[Decimal(10**size + change).adjusted() - size for size in (18, 19, 154, 155, 2000) for change in (-1, 0)]
""")

ROUNDINGS = sorted(name for name in dir(_decimal) if name.startswith("ROUND_"))
UNARY = "abs plus minus sqrt normalize to_integral_exact to_eng_string number_class".split()
BINARY = "add subtract multiply divide divide_int remainder divmod quantize compare max min scaleb".split()


def numeral(chance):
    if chance.random() < 0.05:
        return chance.choice(["Inf", "-Inf", "NaN", "sNaN7", "0", "-0e-70"])
    figures = chance.choices(chance.choice(["0123456789", "09", "9", "005"]), k=chance.choice([1, 2, 5, 19, 30, 170]))
    return f"{chance.choice('+-')}{''.join(figures)}e{chance.randint(-9, 9) * chance.choice([0, 1, 1, 12])}"


def outcome(module, settings, operation, operands):
    context = module.Context(*settings, flags=[], traps=[])
    result = getattr(context, operation)(*map(module.Decimal, operands))
    return repr(result), sorted(signal.__name__ for signal in context.flags if context.flags[signal])


# The library's own version in Python is the oracle.
chance = random.Random(1)
for _ in range(int(sys.argv[1]) if sys.argv[1:] else 2000):
    limit = chance.choice([60, 999])
    operation = chance.choice(UNARY + BINARY * 2)
    case = ((chance.choice([1, 3, 19, 28, 50]), chance.choice(ROUNDINGS), -limit, limit, 1, chance.randrange(2)),
            operation, [numeral(chance) for _ in range(1 + (operation in BINARY))])
    assert outcome(_decimal, *case) == outcome(_pydecimal, *case), case
    spec = chance.choice(["", ".0", ".3", "+020,.7"]) + chance.choice("efg%")
    assert format(_decimal.Decimal(case[2][0]), spec) == format(_pydecimal.Decimal(case[2][0]), spec), (case, spec)
