import operator
from outcomes import FLOATS, library_table, show, table

for name in "add sub mul truediv floordiv mod lt le eq ne".split():
    table(name, getattr(operator, name), FLOATS, FLOATS)
library_table("pow", pow, FLOATS, FLOATS)
table("divmod", divmod, FLOATS, FLOATS)
print(FLOATS)
for function in (int, round, abs, bool, float.hex, float.is_integer, float.as_integer_ratio):
    table(function.__name__, function, FLOATS)
table("hash", hash, FLOATS[:-1])
table("round to places", round, FLOATS + [5.0, 15.0, 25.000001, 0.125], [-400, -308, -22, -1, 0, 1, 2, 17, 323, 400])
SPECS = [start + precision + end for start in ("", "+", "#", "z", "020,", "*^25_")
         for precision in ("", ".0", ".1", ".3", ".17", ".80") for end in ("", *"eEfFgGn%d")]
table("format", format, FLOATS, SPECS)
show(float, "", ".", "1.", ".5", " -1_0.0_1e1_0\n", "1_", "1._0", "1e", "1e+", "+-1", "-Infinity", "infinit", "+nAn",
     "nan(1)", "0x1", "1e400", "1e-400", "0e999999999999999999999", "0." + "0" * 30 + "1e340", "2.5e-324", "2.4e-324",
     "\u0661.\u0665", "1\0", b"1.5", None, 1j)
show(float.fromhex, "0x1.8p1", " -0X.8P+1 ", "ff", "0x", "1p", "0x1p1024", "0x1p-1074", "0x1p-1075", "0x1.8p-1075",
     "0x1.00000000000008p0", "0x1.000000000000081p0", "0x1.fffffffffffff8p1023", "0x0p99999999999", "-inf", "--1")


class Subclass(float):
    pass


print(Subclass("1.5"), type(+Subclass(1)).__name__, type(Subclass.fromhex("1")).__name__, Subclass(2) ** 2)
