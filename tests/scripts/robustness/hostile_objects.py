"""Objects that change what is working on them. Any result or exception will do, so only survival is printed.

CPython 3.13.0 crashes in the first part, so the first line of the expected output is the count of the cases.
"""
import bisect  # noqa: F401
import collections
import copy  # noqa: F401
import functools
import gc
import heapq  # noqa: F401
import itertools
import json  # noqa: F401
import operator
import sys

action = None


class Meddler:
    """Every special method first does the current mischief."""

    def __init__(self, rank=0):
        self.rank = rank

    def meddle(self, result):
        global action
        if action is not None:
            once, action = action, None
            once()
        return result

    def __eq__(self, other): return self.meddle(False)
    def __lt__(self, other): return self.meddle(True)
    def __gt__(self, other): return self.meddle(True)
    def __hash__(self): return 1
    def __index__(self): return self.meddle(2)
    def __repr__(self): return self.meddle("meddler")
    def __bool__(self): return self.meddle(True)
    def __iter__(self): return self.meddle(iter([(1, 2)]))
    def __len__(self): return self.meddle(1)
    def __add__(self, other): return self.meddle(self)
    __radd__ = __add__


class Vanishing(Meddler):
    def __del__(self): self.meddle(None)


class Rehashing(Meddler):
    def __hash__(self): return self.meddle(1)


def grow(container):
    for name, filler in ("extend", range(200)), ("update", dict.fromkeys(range(200))):
        if hasattr(container, name):
            getattr(container, name)(filler)


MAKERS = [list, set, dict.fromkeys, collections.deque, collections.OrderedDict.fromkeys,
          lambda items: {rank: item for rank, item in enumerate(items)}, lambda items: bytearray(len(items))]
OPERATIONS = """
repr(c); sorted(c); c.sort(); c.sort(key=bool); max(c); sum(c); m in c; c == d; c < d; d == c; c.index(m); c.count(m)
c.remove(m); c[m]; c[m:]; c[::m]; c.pop(m); c.insert(m, m); c.extend(m); c.update(m); c.update(d); c.add(m); c * m
c.__setitem__(m, m); c.__setitem__(slice(m), m); c.__setitem__(slice(None, None, m), m); c.__delitem__(slice(m))
c.__delitem__(m); c.__imul__(m); c & d; c | d; c - d; c ^ d; c <= d; c.setdefault(m); c.get(m); c.clear(); c.copy()
c.keys() & d; c.items() == d.items(); c.items() ^ d.items(); c.rotate(m); c.move_to_end(m); c.append(m); c.find(m)
[bool(x) for x in c]; [bool(x) for x in reversed(c)]; list(filter(None, c)); dict(zip(c, c)); set(c); tuple(c)
heapq.heapify(c); heapq.heappush(c, m); heapq.heappop(c); bisect.insort(c, m); json.dumps(c, default=repr)
copy.deepcopy(c); '%r %r %r %r' % tuple(c); collections.Counter(c); functools.reduce(operator.add, c); print(*c, file=n)
list(itertools.groupby(c)); c.__init__(m); c.__setitem__(0, 0); c.__setitem__(slice(None), [0] * 4); c.popitem()
""".replace(";", "\n").strip().split("\n")


class Nowhere:
    def write(self, text): pass


sys.stderr = n = Nowhere()
tried = 0
for operation in OPERATIONS:
    code = compile(operation.strip(), "operation", "eval")
    for make, kind, mischief in itertools.product(MAKERS, (Meddler, Vanishing, Rehashing), (grow, None)):
        c, d, m = make([kind(rank) for rank in range(4)]), make([kind(rank) for rank in range(4)]), kind()
        action = functools.partial(mischief, c) if mischief else c.clear
        try:
            eval(code)
        except Exception:
            pass
        action = None
        repr(c)
        tried += 1
print("changed underfoot:", tried)


class Phoenix:
    saved = []

    def __del__(self):
        self.saved.append(self)
        raise ValueError


for cyclic in False, True:
    bird = Phoenix()
    bird.mate = bird if cyclic else [1]
    del bird
    gc.collect()
print("resurrected:", [type(bird.mate).__name__ for bird in Phoenix.saved])

USES = dict(len=len, bool=bool, hash=hash, repr=repr, str=str, index=hex, int=int, float=float, complex=complex,
            bytes=bytes, iter=list, format=format, dir=dir, init=None, length_hint=operator.length_hint)
for name, use in USES.items():
    outcomes = []
    for method in lambda *_: object(), lambda self, *_: use(self) if use else type(self)():
        try:
            instance = type("Wrong", (), {f"__{name}__": method})()
            use(instance)
        except (TypeError, RecursionError) as error:
            outcomes.append(type(error).__name__)
    print(name, outcomes)


def spoil_referents():
    import gc
    import itertools
    spare = type("Spare", (), {"kept": 1})
    sources = [itertools.product("ab", "cd"), itertools.permutations("abc"), itertools.cycle([1]), zip("a", "b")]
    for source in *sources, spare, vars(spare):
        for part in gc.get_referents(source):
            if repr(part) and type(part) in (list, dict):
                part.clear()
    inner = []
    print(spare.kept, [next(source) for source in sources])
    print([gc.get_referents(outer)[0] is inner for outer in ([inner], (inner,), iter(inner))])


spoil_referents()
