"""The short cuts to operators, descriptors, keys and generators, each run until it is cached and then surprised."""
import collections
import math

ROUNDS = 40


def outcomes(function, *cases):
    """What each case gives once the first has made the function's sites special."""
    results = []
    for case in cases:
        for arguments in [cases[0]] * ROUNDS + [case] * 3:
            try:
                result = repr(function(*arguments))
            except Exception as error:
                result = f"{type(error).__name__}: {error}"
        results.append(result)
    print(*results, sep=" | ")


class Amount:
    asked = []

    def __init__(self, size):
        self.size = size

    def __repr__(self):
        return f"{type(self).__name__}({self.size!r})"

    def __add__(self, other):
        return NotImplemented if isinstance(other, str) else ("add", other)

    def __iadd__(self, other):
        return ("iadd", other) if other == 1 else NotImplemented

    def __rmul__(self, other):
        Amount.asked.append(other)
        return NotImplemented if other == 13 else ("rmul", other, other is int("7"))

    def __lt__(self, other):
        return True


class Refined(Amount):
    def __radd__(self, other):
        return "the subclass goes first"

    def __gt__(self, other):
        return False


class Stranger:
    def __repr__(self):
        return "Stranger()"

    def __radd__(self, other):
        return "too late"


def updated(left, right):
    left += right
    return left


one = Amount(1)
outcomes(updated, (one, 1), (one, 2), (one, "text"), (one, Refined(2)), (one, Stranger()), (5, 1))
outcomes(lambda left, right: left + right, (one, Stranger()), (one, Refined(2)), (one, one), (one, 2.5))
outcomes(lambda left, right: "yes" if left < right else "no", (one, Stranger()), (one, Refined(2)), (one, 3))
outcomes(lambda left, right: (left + 1) * right, (6, one), (1.5, one), (2**70, one), (12, one), (3, 4), (3, Stranger()))
outcomes(lambda left, right: left * right, (2, one), (True, one), (one, one), ([1], one))
outcomes(lambda right: 13 * right, (one,), (2,))
Amount.asked.clear()
outcomes(lambda right: 13 * right, (one,))
print(len(Amount.asked))

outcomes(lambda left, right: left * right, (1.5, 2.0), (1.5, True), (True, True), (False, 2.5), (True, 3))
outcomes(lambda left, right: left + right, (1j, 2), (True, 1), (True, True), (1j, True), (2, 3))
outcomes(lambda left, right: left / right, (1.0, 2.0), (True, True), (True, False))
outcomes(lambda left, right: "yes" if left < right else "no", (0.5, 2), (False, True), (True, 0.5),
         (2**53 + 1, 2.0**53))
outcomes(lambda *pair: (max(*pair), min(*pair), max(pair), min(pair)), (1, 2.5), (1, 1.0), (True, 1), (math.nan, 1),
         (1, math.nan), (2**53 + 1, 2.0**53), (0.0, -0.0))
outcomes(divmod, (7, 2), (-7, 2), (7, -2), (-2**63, 1), (-2**63, 3), (7, 0), (True, 2))
numbers = [(k * 0.7390851332151607) % 1 * 10.0 ** (k % 41 - 20) for k in range(1, 4000)]
print(all(x ** 0.5 == math.pow(x, 0.5) and pow(x, 2) == math.pow(x, 2) for x in numbers))
outcomes(lambda x: x ** 0.5, (4.0,), (0.0,), (-0.0,), (math.inf,), (math.nan,), (5e-324,))
outcomes(lambda *parts: list(reversed(range(*parts))), (3,), (2, 2), (5, 1), (-2**63, -2**63 + 2), (0, -2**63),
         (1, 9, 3))
outcomes(lambda items: (items[:], items[1:], items[::-1], items[:-5]), ([1, 2, 3],), ((1, 2),), ("héllo",), (b"ab",))


class Lenient:
    shared = "class"

    def __init__(self):
        self.own = "own"

    def __getattr__(self, name):
        return "made up " + name

    def method(self):
        return "method"

    @property
    def broken(self):
        raise AttributeError


class Strict(Lenient):
    def __getattribute__(self, name):
        return lambda: "intercepted"


stripped = Lenient()
del stripped.own
outcomes(lambda it: (it.own, it.shared, it.method(), it.broken, it.absent), (Lenient(),), (stripped,))
outcomes(lambda it: it.method(), (Lenient(),), (Strict(),))


class Tools:
    @staticmethod
    def fixed(value):
        return "static", value

    @classmethod
    def built(cls, value):
        return cls.__name__, value

    def bound(self, value):
        return type(self).__name__, value


class MoreTools(Tools):
    pass


def use(tools):
    kept = tools.bound
    return tools.fixed(1), tools.built(2), kept(3), kept.__self__ is tools, tools.__class__.__name__


hiding = Tools()
hiding.fixed = hiding.built = str
outcomes(use, (Tools(),), (MoreTools(),), (hiding,))
Tools.__dict__["fixed"].__init__(hex)
outcomes(use, (Tools(),))
Pair = collections.namedtuple("Pair", "first second")
outcomes(lambda pair: pair.second, (Pair(1, 2),), (tuple.__new__(Pair, [1]),), (Pair(3, None),))
outcomes(lambda kind, value: kind.upper(value), (str, "a"), (bytes, b"b"), (str, 1))

wide = 2**64 + 5
table = {wide: "wide", (None, wide): "pair", 1: "one", None: "none", one: "amount", frozenset([1]): "frozen"}
outcomes(table.get, (wide * 3 // 3,), ((None, wide * 3 // 3),), (True,), (1.0,), (hash(wide),), (one,), (Amount(1),))
outcomes(lambda item, items: item in items, (None, ["a", 1, (), None]), (1, [True]), (1, ["1", 1.0]), ([], [()]),
         ({1}, [frozenset([1])]), (one, [Stranger(), 1, one]), (wide, [float(wide), wide * 3 // 3]), ("bc", "abcd"),
         ("", "a"), ("é", "café"), ({}, [{}]))


def inner(count):
    try:
        while count:
            count -= 1 if (yield count) is None else 2
    finally:
        log.append("inner")
    return "result"


def outer(count):
    try:
        raise KeyError
    except KeyError:
        log.append((yield from inner(count)))
        yield from iter([7, 8])
    return count


def drive(count):
    log.clear()
    looped = [item for item in outer(count)]
    sent = outer(count)
    steps = [next(sent), sent.send("two"), sent.gi_yieldfrom is not None]
    sent.close()
    return looped, steps, sum(outer(count)), sorted(outer(count), key=lambda item: -item if item else 9), log


log = []
outcomes(drive, (4,), (2,), (0,))


class Base:
    scale = 1

    def __init__(self, size):
        self.size = size

    def area(self):
        return self.size * self.scale + self.extra()

    def extra(self):
        return 0


class Padded(Base):
    scale = 10

    def __init__(self, size):
        self.pad = 5
        Base.__init__(self, size)

    def extra(self):
        return self.pad


class Tagged(Base, dict):
    pass


def areas(size):
    return [Base(size).area(), Padded(size).area(), Tagged(size).area(), vars(Padded(size))]


outcomes(areas, (2,), (2.5,))
Padded.scale = property(lambda self: 100)
outcomes(areas, (2,))
outcomes(lambda a, b: (a * b & 2**64 - 1, a ^ b, a - a, a % b, a >> 70), (2**70, 3), (5, 2**64), (2**70, 0),
         (True, 2**64), (2**70, 0.5), (-2**130, 7))
outcomes(lambda a, b: (a * b << 3).bit_length(), (2**70, 3), (2**9000, 2**70))


class Doubling(collections.Counter):
    def __setitem__(self, key, value):
        super().__setitem__(key, 2 * value)


def count(kind):
    counts = kind("abca")
    counts["a"] += 1
    return sorted(counts.items())


outcomes(count, (collections.Counter,), (Doubling,))
outcomes(lambda items: (sum(item for item in items), max(item for item in items), min(items), sum(items, 1)),
         ([1, 2, 3],), ([1, 2.5, True],), ((2**63 - 1, 1, 1),), ([],), (b"ab",), ([1, "a"],))
outcomes(lambda items: ([item for item in reversed(items)], [item for item in items]), ([1, 2],), (b"ab",),
         (bytearray(b"c"),), ("hé",), ((1, 2),))
