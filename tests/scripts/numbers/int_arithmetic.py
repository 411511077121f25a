# Every operator, on both sides of each boundary of a word and of a float.
import operator
from outcomes import FLOATS, INTS, around, library_table, show, table

for name in "add sub mul truediv floordiv mod and_ or_ xor lt le eq".split():
    table(name, getattr(operator, name), INTS, INTS)
table("divmod", divmod, INTS, INTS)
for function in (operator.neg, operator.pos, operator.invert, abs, hash, bool, float, int.bit_length, int.bit_count,
                 int.as_integer_ratio, int.conjugate):
    table(function.__name__, function, INTS)
SHIFTS = [-1, 0, 1, 31, 62, 63, 64, 65, 127, 128, 129, 1000]
table("<<", operator.lshift, INTS, SHIFTS)
table(">>", operator.rshift, INTS, SHIFTS + [2**63, 2**100])
table("**", pow, INTS, [0, 1, 2, 3, 13])
library_table("** of a negative", pow, INTS, [-3, -1])
table("** in a word", pow, range(-11, 12), range(70))
table("** huge", pow, [0, 1, -1], around(2**63, 2**64))
table("pow", pow, INTS[::5], INTS[::3], INTS[::2] + INTS[1::6])
table("round", round, INTS + [5, 15, 25, -25, 250, 35 * 10**30, -45 * 10**30], [None, 3, 0, -1, -2, -19, -31, -400])
for name in "lt le eq ne gt add mul truediv".split():
    table(name + " with floats", getattr(operator, name), INTS, FLOATS)
    table(name + " of floats", getattr(operator, name), FLOATS, INTS)

# Halfway cases, at the top of the range and among the subnormals.
table("float ties", float, [tie << shift for tie in around(2**53 + 1, 2**54 + 2, 2**54 - 1) for shift in (0, 11, 970)])
table("float sticky", float, around((2**53 + 1) << 200, 2**1024 - 2**970))
table("tiny ratios", operator.truediv, around(1, 3, 2**53 + 1, 3 << 200), around(2**1022, 2**1074, 2**1075, 2**1276))
table("huge ratios", operator.truediv, around(2**1024 - 2**970, (2**53 + 1) << 1500), around(1, 2**600))
show(operator.lshift, (1, 2**62), (1, 2**100), (0, 2**100))


def accumulate(start, step):
    total, kept = start * 3, []
    for _ in range(3):
        total += step
        total += step
        total *= step
        total -= step
        total -= start
        kept.append(total)
        total -= 1
        total += total
    total -= total
    return kept, total, start, step


table("updates", accumulate, INTS + around(2**9000), INTS[::3])
small = [(2**70 + value) - 2**70 for value in range(-5, 257)]
print(all(a is b for a, b in zip(small, range(-5, 257))), 2**70 // 2**69 is small[7], int("256") is small[-1])
