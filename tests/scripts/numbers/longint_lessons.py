# CPython has no longint, so results are checked against int arithmetic. The printed working was checked by reading it.
import longint
from outcomes import INTS, show

NATURALS = [value for value in INTS[::3] + [0, 1, 3**200] if 0 <= value < 2**400]
for base in (2, 10, 1000, 2**15, 2**30, 2**64 - 1, 2**64):
    for a in NATURALS:
        x = longint.digits(a, base)
        assert sum(digit * base**place for place, digit in enumerate(x)) == a == longint.from_digits(x + [0], base)
        assert all(0 <= digit < base for digit in x) and x[-1:] != [0] and x == longint.digits(-a, base)
        for b in NATURALS:
            y = longint.digits(b, base)
            assert longint.add(x, y, base) == longint.digits(a + b, base)
            assert longint.mul(x, y, base) == longint.mul(x, y, base, method="karatsuba") == longint.digits(a * b, base)
            assert a < b or longint.sub(x, y, base) == longint.digits(a - b, base)
            assert not b or longint.divmod(x, y, base) == (longint.digits(a // b, base), longint.digits(a % b, base))

assert longint.digits(2**30 + 5) == [5, 1]
nines = [9] * 64
assert longint.count_products(nines, nines[:10], 10) == 640
assert longint.count_products(nines, nines, 10, method="karatsuba") == 3**6
assert longint.count_products(nines, nines, 10, method="karatsuba", cutoff=8) == 3**3 * 64

for value in (0, 256, 257, -2**63, 2**63, -3**50):
    layout = longint.layout(value)
    print(value, layout.in_word, layout.word, layout.stored_digits, layout.cached, layout.ob_size, layout.lv_tag)
value = 3**50
before = longint.layout(value).references
holders = [value, value]
assert longint.layout(value).references == before + 2 and not longint.layout(True).cached

show(longint.digits, (5, 1), (5, 2**64 + 1), (5, "10"), 1.5)
show(longint.add, ([1000], [1], 1000), ([1], [2, -1]), ([1.0], []), (5, []))
show(longint.sub, ([1], [2]))
show(longint.divmod, ([1], [0]))
show(longint.explain, (1, "^", 2), (-1, "+", 2), (1, "-", 2), (1, "//", 0))
show(lambda method, cutoff: longint.mul([1], [1], method=method, cutoff=cutoff), ("toom", 1), ("karatsuba", 0))

for case in ((23934543, "+", 454632), (23000543, "-", 454632), (23934543, "*", 454032), (23934543, "//", 454632),
             (0, "+", 0), (0, "*", 1005), (5, "%", 1005), (4100, "divmod", 588, 10), (4500, "//", 501, 10)):
    print("", longint.explain(*case), sep="\n")
print("", longint.explain(1234, "*", 8765, base=10, method="karatsuba"), sep="\n")
