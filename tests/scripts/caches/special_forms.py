# Each site is first warmed on one kind of operand, then shown others. The answers must be those of a cold site.
import array
import builtins
import fractions
import itertools
import json
import random


def show(title, site, *rounds):
    results = []
    for arguments in rounds:
        outcomes = set()
        for _ in range(3):
            try:
                outcomes.add(repr(site(*arguments)))
            except (ArithmeticError, AttributeError, LookupError, TypeError) as error:
                outcomes.add(type(error).__name__)
        results.append("/".join(sorted(outcomes)))
    print(title, *results)


inf = float("inf")
numbers = [(1.5, 2.0), (3, 2.0), (3, 2), (2.5, 2), (2**53 + 1, 1.0), (-8.0, 0.5), (0.0, -1.0), (0, -1), (2, -1),
           (3, 40), (-2, 63), (2, 63), (1e200, 2.0), (inf, 2), (True, 2), (1.5, 0), (1j, 2j), (2, 1 + 1j),
           (1 + 1j, 2**60), ([1], 2)]
for operator in "+", "-", "*", "/":
    show(operator, eval(f"lambda a, b: a {operator} b"), *numbers)
show("**", lambda a, b: a ** b, *numbers[:-2])
for source in "a + 1", "a + 1.0", "a / 2", "a ** 2", "a ** 0.5", "2 * a", "a * 1j":
    show(source, eval("lambda a: " + source), (1.5,), (3,), (-4.0,), (2**62,), (1e-200,), (1e200,), ("x",), (2.5,))

chance = random.Random(1)
reals = [chance.uniform(-1, 1) * 10.0 ** chance.randrange(-12, 12) for _ in range(5000)]
print("squares", all(real ** 2 == pow(real, 2) for real in reals))
reals += [whole / 2 ** bits for whole in range(200) for bits in (1, 3, 10)] + [1e10 - 1e-6, 1e-10, 0.9999999995]
for real, places in itertools.product(reals, (0, 1, 2, 9)):
    # round() of a Fraction is exact, and shares no code with formatting.
    if int(f"{real:.{places}f}".replace(".", "")) != round(fractions.Fraction(real) * 10**places):
        print("wrong digits for", real, "to", places, "places")
print("fixed", f"{0.5:.0f} {1.5:.0f} {0.125:.2f} {0.375:.2f} {9.995:.2f} {-0.004:.2f} {99.5:#.0f}")


class Plain:
    pass


class Ordered:
    def __init__(self, answer):
        self.answer = answer

    def __lt__(self, other):
        return self.answer

    def __gt__(self, other):
        print("gt", other, end=" ")
        return True

    def __eq__(self, other):
        return self.answer

    def __repr__(self):
        return "ordered"


plain = Plain()
show("<", lambda a, b: 1 if a < b else 0, *[(Ordered(answer), 5) for answer in (True, False, [], "x", NotImplemented)],
     (Ordered(NotImplemented), Ordered(0)), (1, 2), ((1,), (2,)), ({1}, {1, 2}), ({}, {}), (None, None))
show("==", lambda a, b: 1 if a == b else 0, (plain, plain), (plain, None), (None, None), (plain, Ordered(True)),
     (1, 1.0))
show("constant first", lambda a: 1 if 0 < a else 0, (1,), (0,), (0.5,), (float("nan"),), (Ordered(False),), ("x",))
show("chain", lambda a: 1 if 0 <= a < 3 else 0, (0,), (-1,), (3,), (2.5,), (None,))
try:
    if 0 < plain:
        pass
except TypeError as error:
    print(error)


class Grid:
    def __getitem__(self, key):
        return key is int(str(key)), key

    def __setitem__(self, key, value):
        self.last = key, value
        return "ignored"


class Doubled(array.array):
    def __getitem__(self, key):
        return 2 * super().__getitem__(key)


def put(container, key, value):
    container[key + 0] = value
    container[-1] = value
    return getattr(container, "last", container)


grid = Grid()
show("get", lambda a, b: a[b + 1], (grid, 1), (array.array("d", [1, 2]), 0), (array.array("d", [1, 2]), -3),
     (array.array("d"), -1), (array.array("i", [1, 2]), 0), (Doubled("d", [1, 2]), 0), ({1: 2}, 0), (grid, 2))
show("put", put, (grid, 1, 2), ([0, 0], 0, 1), ([], 0, 1), (array.array("d", [0, 0]), 0, 1.5),
     (array.array("d", [0]), 1, 1.5), (array.array("d", [0]), 0, 7), (array.array("f", [0, 0]), 0, 1.5),
     (array.array("i", [0]), 0, 1.5), ({}, 0, 1))
Grid.__getitem__ = lambda self, key: "replaced"
show("slices", lambda a, b, c: a[b:c], ((1, 2, 3), 1, None), ((1, 2, 3), 2, 1), ((1, 2), -9, 9), ((), 5, 6),
     (grid, 1, 2))


class Gauge:
    unit = "m"

    @property
    def level(self):
        return self.stored

    @level.setter
    def level(self, value):
        self.stored = 2 * value

    @classmethod
    def title(cls):
        return cls.__name__

    def read(self):
        return "method"


def adjust(gauge):
    gauge.level = 4
    return gauge.level, gauge.unit, gauge.read(), type(gauge).title(), gauge.__class__.__name__


gauge = Gauge()
show("property", adjust, (gauge,))
vars(gauge)
show("with a dict", adjust, (gauge,))
vars(gauge).update(unit="own", read=lambda: "own", level="hidden")
show("shadowed", adjust, (gauge,))
del gauge.unit, gauge.read
Gauge.unit, Gauge.title = "km", classmethod(lambda cls: "new")
show("class changed", adjust, (gauge,))
Gauge.level = property(lambda self: 0)
show("no setter", adjust, (gauge,))
Gauge.level = property(len, print)
show("native accessors", lambda a: a.level, (gauge,))

kinds = [type(f"Kind{index}", (), {"shared": index, "twice": lambda self: 2 * self.own}) for index in range(1500)]
things = [kind() for kind in kinds]
for round_number in range(3):
    for index, thing in enumerate(things):
        thing.own = index + round_number
    print("many", sum(thing.own + thing.shared + thing.twice() for thing in things))
    kinds[round_number].shared = property(lambda self: 10**6)


def measure(items):
    return len(items)


show("len", measure, ([1],), ("é€",), ((),), ({1: 2},), ({1, 2},), (range(7),), (5,), ([0] * 999,))
builtins.len, real_len = (lambda items: "built-in"), len
show("len rebound", measure, ([1],))
builtins.len = real_len
show("calls", lambda callee: callee(), (gauge.read,), (int,), (list,), ([1].copy,), (Gauge.title,), (gauge.read,),
     (range,))

loop = last = []
for _ in range(200):
    last.append([])
    last = last[0]
last.append(loop)
try:
    json.dumps([loop])
except ValueError as error:
    print(error)
print(json.dumps({1: [], 2.5: {}, None: [{"é\x7f\U0001f600": inf}], (): 0}, skipkeys=True, indent="-", default=list))
