# Each probe runs before and after a change, often enough for its instructions to have been specialised.
import builtins
import math


def thrice(probe, *arguments):
    results = []
    for _ in range(3):
        try:
            results.append(probe(*arguments))
        except Exception as error:
            results.append(type(error).__name__)
    print(results)


setting = 1


def read_global():
    return setting, len("abc")  # noqa: F821


thrice(read_global)
setting = 2
len = str.upper
thrice(read_global)
del len
original = builtins.len
builtins.len = str.title
thrice(read_global)
builtins.len = original
del setting
thrice(read_global)

for step in range(4):
    print(abs(-step))
    if step == 1:
        abs = str


class Base:
    shared = "base"

    def __init__(self):
        self.own = "own"

    def method(self):
        return "base method"

    @staticmethod
    def static():
        return "static"


class Derived(Base):
    pass


class Other:
    shared = "other"

    def method(self):
        return "other method"


def read(thing):
    return thing.own, thing.shared, thing.method(), Derived.shared, Derived.static()


thing = Derived()
thrice(read, thing)
for change in [
    "Base.shared = 'rebound'", "Derived.shared = 'shadowed'", "Base.method = lambda self: 'patched'",
    "thing.method = lambda: 'on the instance'", "del thing.method", "Base.own = property(lambda self: 'property')",
    "del Base.own", "vars(thing)['own'] = 'through the dict'", "thing.__class__ = Other", "thing = Derived()",
    "Base.static = classmethod(lambda cls: cls.__name__)", "Base.__getattribute__ = lambda self, name: str",
    "del Base.__getattribute__", "Base.method.__code__ = (lambda self: 'new code').__code__",
    "Derived.__bases__ = (Other,)",
]:
    exec(change)
    thrice(read, thing)


class Made:
    def __init__(self):
        self.value = 1


def construct():
    made = Made()
    made.extra = 2
    return vars(made)


thrice(construct)
for change in ["Made.__init__ = lambda self: None", "Made.extra = property(None, lambda self, value: None)",
               "Made.__setattr__ = lambda *_: 1 / 0", "Made.__new__ = lambda cls: construct"]:
    exec(change)
    thrice(construct)


def root():
    return math.sqrt(4)


thrice(root)
math.sqrt = str
thrice(root)


def operate(a, b):
    return a + b, a * 2, a < b, a == b


for operands in (1, 2), (2**63 - 1, 1), (1.5, 2), (1, 2.5), (math.nan, 1.0), ("a", "b"), ([1], [2]), (True, 1), (1, ""):
    thrice(operate, *operands)


def divide(a):
    return a // 4, a % 4, a // 3, a % 3, a // -3, a << 62, a >> 70, a / 2


for number in 7, -7, -2**63, 2**53 + 1, 7.5:
    thrice(divide, number)


def index(container, key):
    return container[key], [item for item in container][:2]


for pair in ([1], -1), ([1], 1), ((2,), 0), ("é", 0), ("ab", 1), ({0: 3}, 0), (range(5), 4), ([4], True), (b"a", 0):
    thrice(index, *pair)
