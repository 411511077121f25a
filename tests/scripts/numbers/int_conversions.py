# Ints to and from text, bytes and other objects.
import sys
from outcomes import INTS, outcome, show, table

TEXTS = ["", " ", "-", "+-1", "0", "00", "0_0", "010", "0_1", "1_", "_1", "1__0", "1_000", " -12\n", "1 2", "- 1",
         "1\0", "0x", "0x_f", "0x__f", "0X1F", "0b1", "0B_1", "0o17", "0o8", "0_x1", "zZ", "1e3", "1.0", "\x1c1",
         "\u0661\u0662", "\u2003-\uff11\xa0", "\xb2", "\xe9", "9" * 19, "-9223372036854775808", "1_2" * 300, "x" * 300]
show(int, *TEXTS[:-2])
table("int(str, base)", int, TEXTS, [-1, 0, 1, 2, 8, 10, 16, 36, 37, 2**70])
table("int(bytes, base)", int, [text.encode() for text in TEXTS], [0, 10, 16])
show(int, None, [], 1.9, -1e20, float("nan"), float("inf"), 1j, True, bytearray(b"12"), (12, 10), ("1", 2.0))
print(outcome(int, base=10), outcome(int, "11", base=2), int())
for function in (str, bin, oct, hex):
    table(function.__name__, function, INTS)
SPECS = [start + end for start in ("", "+", " #", "030", "#030_", "*^40,", "<9", "=+12", "z", ".2")
         for end in ("", *"bcdoxXneEfgG%s")]
table("format", format, INTS[::5] + [65, True], SPECS)

for order in ("big", "little"):
    for signed in (False, True):
        table("to_bytes", lambda value, size: value.to_bytes(size, order, signed=signed),
              INTS + [127, 128, -128, -129], [-1, 1, 4, 8, 9, 16, 17, 200])
        # CPython 3.13.0 wrongly lets -1 fit no bytes, so its output cannot vouch for that case.
        table("to_bytes", lambda value, size: value.to_bytes(size, order, signed=signed),
              [value for value in INTS if value != -1], [0])
        table("from_bytes", lambda part, size: int.from_bytes(part * size, order, signed=signed),
              [b"\0", b"\xff", b"\x80\0", b"\x01\xfe\x7f"], range(18))
show(int.from_bytes, [1, 2], "1", 5, (b"1", "middle"))


class Subclass(int):
    pass


class Index:
    def __index__(self):
        return 2**70


class Wrong:
    def __int__(self):
        return "1"


for value in (5, 2**63, -3**100):
    instance = Subclass(value)
    instance.note = "kept"
    print(instance, instance.note, hash(instance) == hash(value), instance + 1, instance * instance,
          {type(result).__name__ for result in (+instance, abs(instance), instance >> 0, instance % 2**400,
                                                instance**1, instance.real, round(instance), int(instance))})
print(int(Index()), hex(Index()), float(Index()), outcome(int, Wrong()), type(Subclass.from_bytes(b"1")).__name__)
print(True & True, True | 0, True ^ True, True + True, -True, True.real, f"{True} {True:d}", bool("0"), bool())

sys.set_int_max_str_digits(1000)
for size in (1000, 1001):
    print(outcome(int, "1" * size)[:120], outcome(str, 10**size - 1)[:120], len(hex(int("1" * size, 16))))
sys.set_int_max_str_digits(0)
print(int(str(7**30000)) == 7**30000, str(10**25000 - 1) == "9" * 25000)
