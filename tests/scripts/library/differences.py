"""Shows the core library's differences from CPython (docs/language.md). The expected output is Longhand's own."""
from transcript import run

run(r"""
import copy, gc, itertools, os, queue, random, re, sys, typing, weakref
import pickle
len(str(10**5000)), sys.get_int_max_str_digits()
eval("1 +")
eval("+".join(["1"] * 2000))
import warnings
with warnings.catch_warnings(action="error"): exec("assert (1, 'always true')")
len.__doc__, hasattr(sys, "settrace"), sys.getsizeof(1)
help
class Pretender: __bases__ = ()
isinstance(1, Pretender())
class Length(float):
    def __init__(self, value, unit): self.unit = unit
Length(1.5, unit="m")
"a".__mul__("b")
super(1)
"a".encode("utf-7")
"\u2ffc".isprintable()
memoryview(b"abcd").cast("B", [2, 2])[:1]
copy.copy(itertools.product())
queue.Queue().get()
hasattr(gc, "get_threshold"), weakref.proxy(Length) is weakref.proxy(Length)
cycle = itertools.cycle([1]); next(cycle); gc.get_referents(cycle)[-1] is gc.get_referents(cycle)[-1]
random.seed(1, version=1)
typing.List[1, ], typing.Optional[typing.ClassVar[int]]
os.system
import unittest.mock
import unittest; unittest.TestCase().assertEqual("a\nb", "a\nc")
""")
