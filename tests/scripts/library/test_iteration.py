from transcript import run

run(r"""
from itertools import *
import operator as op, functools as ft, bisect
list(islice(count(2**63 - 2), 3)), count(1, 0.5), repeat(1, 2), list(islice(cycle("ab"), 5))
list(accumulate([1, 2, 3])), list(accumulate([1, 2], op.mul, initial=5)), list(batched("abcde", 2))
list(batched("abc", 2, strict=True))
list(chain("ab", [1])), list(chain.from_iterable(["ab", "c"])), list(compress("abc", [1, 0, 1]))
list(dropwhile(bool, [1, 0, 1])), list(takewhile(bool, [1, 0, 1])), list(filterfalse(None, [1, 0]))
list(starmap(pow, [(2, 3)])), list(pairwise("abc")), list(zip_longest("ab", "c", fillvalue=0))
[(key, list(group)) for key, group in groupby("aaBbc", str.lower)]
[list(copy) for copy in tee(range(3))], sum(map(sum, tee(range(200), 3)))
list(product("ab", repeat=2)), list(product()), list(product([], "a")), list(permutations("abc", 2))
list(combinations(range(4), 3)), list(combinations_with_replacement("ab", 2)), list(combinations("a", 2))
list(islice("abcdefg", 1, None, 3))
islice("a", -1)
op.itemgetter(1, 0)("ab"), op.attrgetter("real.imag")(1), op.methodcaller("split", ",")("a,b"), op.itemgetter(1)
op.iadd([1], [2]), op.concat("a", "b"), op.countOf("aba", "a"), op.index(True), op.__add__(1, 2), op.not_(0)
ft.reduce(op.add, [])
ft.reduce(op.sub, [1, 2, 3], 10), sorted("bca", key=ft.cmp_to_key(lambda a, b: (a < b) - (a > b)))
ft.partial(ft.partial(int, base=2), "11"), ft.partial(int, base=2)("11", base=3)
@ft.lru_cache(maxsize=2)
def double(x):
    "Doubles."
    return 2 * x
[double(x) for x in (1, 2, 1, 3, 2, 1.0)], double.cache_info(), double.__doc__, double.cache_parameters()
double([])
for known in "__lt__", "__le__", "__gt__", "__ge__":
    body = {known: lambda a, b: getattr(a.n, known)(b.n), "__eq__": lambda a, b: a.n == b.n}
    cls = ft.total_ordering(type("Ordered", (), body))
    a, b = cls(), cls()
    for a.n, b.n in (1, 2), (2, 2), (3, 2):
        print(a < b, a <= b, a > b, a >= b)
class Lazy:
    @ft.cached_property
    def value(self): print("computed"); return 1
    def add(self, a, b): return a + b
    increment = ft.partialmethod(add, 1)
    @ft.singledispatchmethod
    def kind(self, x): return "other"
    @kind.register
    def _(self, x: int | float): return "number"
lazy = Lazy(); lazy.value, lazy.value, lazy.increment(2), lazy.kind(1.0), lazy.kind("")
import collections.abc
describe = ft.singledispatch(lambda x: "object"); _ = describe.register(collections.abc.Sized, lambda x: "sized")
_ = describe.register(list, lambda x: "list"); describe(1), describe(""), describe([])
row = [1, 2, 2, 3]; bisect.insort(row, 2.5); row, bisect.bisect_left(row, 2), bisect.bisect(row, -2, key=abs)
""")
