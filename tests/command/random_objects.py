"""Seeded random programs that aim at what a compiler assumes.

Small functions call one another in every way, and pass round objects that log their deaths. Part of the way through, a
global, a class, a function or a caller's variable is changed. The log also has frames' lines, and what `is` says.
"""
import random

PRELUDE = """
import gc, math, sys
gc.disable()
log, clock = [], [0]
LIMIT, SCALE, NAME = 1000, 2.5, "name"
class Rejected(Exception): pass
class Worse(Rejected): pass
class Node:
    kind = 1
    def __init__(self, value, link=None):
        self.value = value
        self.link = link
    def get(self): return self.value
    def chained(self, by=1, *, deep=False): return Node(self.get(), self if deep else None).get() if by else self
    def __add__(self, other): return NotImplemented if other == 3 else Node(self.value)
    def __lt__(self, other): return 1 if self.link else False
    def __getitem__(self, key): return key
    def __setitem__(self, key, value): self.link = key
    @property
    def size(self): return self.kind
    @size.setter
    def size(self, value): self.value = value
    @classmethod
    def make(cls, value): return cls(value)
class Mortal(Node):
    def __init__(self, value, link=None):
        super().__init__(value, link)
        clock[0] += 1
        self.number = clock[0]
    def get(self): return super(Mortal, self).get()
    def __del__(self): log.append(("died", self.number))
class Other(Node):
    def get(self): return self.link
class Slotted:
    __slots__ = "value", "link"
    def __init__(self, value): self.value = self.link = value
def show(value): return value if value is None or type(value) in (int, float, str, bool) else type(value).__name__
def where(depth):
    frame = sys._getframe(depth + 1)
    log.append((frame.f_code.co_name, frame.f_lineno, show(frame.f_locals.get("p"))))
def poke(value):
    sys._getframe(1).f_locals["q"] = value
    return value
def check(n, error=Rejected):
    if n % 3 == 0: raise error(n)
    return n
def collect(*rest, **named): return rest[0] if len(rest) * 1000 > 999 else len(named)
def swap(p, q): return q, p
def first(p, q=None, *, i=0): return p
def second(p, q=7, *, i=0): return q
def drive(function):
    for i in range(40):
        try:
            log.append(show(function(i * 1000, i / 4, i=i)))
        except Exception as error:
            traceback, lines = error.__traceback__, []
            while traceback:
                lines.append(traceback.tb_lineno)
                traceback = traceback.tb_next
            log.append((type(error).__name__, lines, type(error.__context__).__name__))
    print(function.__name__, log)
    gc.collect()
    log.clear()
    print([sys.getrefcount(each) for each in (Node, Mortal, first, second, check, NAME, items, Node.get)])
table, items = {0: "zero", 1: 1.5}, [5, 500, 0.5]
places = {(0, 0): 1, (1, 0): 2.5, (2, 1000): None}
"""

CHANGES = ["globals()['LIMIT'] = i", "globals()['SCALE'] = 'scale'", "Node.kind = i", "Node.get = lambda self: i",
           "Node.get = lambda self: self.value", "first.__code__ = second.__code__", "second.__defaults__ = (i,)",
           "globals()['abs'] = show", "globals().pop('abs', 0)", "math.tau = i", "globals()[f'new_{i}'] = i",
           "globals()['Rejected'] = KeyError", "first.__kwdefaults__['i'] = 9", "table[i % 4] = i", "table.pop(1, 0)"]


class Writer:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pick = self.random.choice
        self.functions = ["first", "second"]

    def fill(self, forms, depth):
        """Each @ in a form becomes any value, each # a Node, each $ a function, and each ? a condition."""
        parts = {"@": self.value, "#": self.node, "?": self.condition, "$": lambda _: self.pick(self.functions[-5:])}
        return "".join(parts[letter](depth - 1) if letter in parts else letter for letter in self.pick(forms))

    def value(self, depth):
        if depth <= 0 or self.random.random() < 0.25:
            return self.pick(["p", "q", "r", "p", "q", "i", "(i * 1000)", "(i / 2)", "LIMIT", "SCALE", "NAME", "None",
                              "math.tau", "1000", "0.5"])
        return self.fill(["#", "#.value", "#.get()", "#.size", "#[@]", "#.chained()", "#.chained(deep=True, by=0)",
                          "$(@, @)", "$(@, @, i=i)", "$(q=@, p=@)", "$(@, i=i, q=@)", "first(@)", "second(@)",
                          "collect(@, @, i, i, i)", "collect(a=@)",
                          "(@ if ? else @)", "(@ or @)", "(@, @)[i % 2]", "[@, @][:1]",
                          "abs(i * 1000 - LIMIT)", "max(i * 1000, LIMIT)", "min(i / 2, 3.0, 4.0)", "int(i * 999)",
                          "table.get(i % 3, @)", "items[i % 3]", "(# + i % 5)", "Slotted(@).link", "poke(@)",
                          "(lambda v=@: v)()", "next($(v, i) for v in (@, @))", "[$(v, v) for v in items][i % 3]",
                          "(first if i % 3 else second)(@, @)", "str(-i - 1)[:2].upper()", "math.floor(i / 3)",
                          "places.get((i % 3, @ is p), @)", "places[i % 2, 0]", "bool(@)",
                          "(i * 500 + items[i % 3]) // 7"], depth)

    def node(self, depth):
        return self.fill(["Node(@)", "Mortal(@)", "Node(link=@, value=@)", "Mortal.make(@)", "node", "node",
                          "(Node, Mortal, Other)[i % 3](@)"], depth)

    def condition(self, depth):
        return self.fill(["i % 2", "i % 3 == 0", "i > 20", "@", "@ is @", "p is q", "q is r", "isinstance(@, Node)",
                          "isinstance(@, (int, str))", "# < #", "@ == @", "show(@) in table",
                          "(i % 4, show(@)) in places"], depth)

    def statement(self, depth):
        variable = self.pick("pqr")
        kind = self.random.randrange(14) if depth > 0 else 13
        if kind < 2:
            return [f"if {self.condition(2)}:", *self.block(depth - 1), "else:", *self.block(depth - 1)]
        if kind == 2:
            return [f"for {self.pick('rq')} in {self.pick(['items', 'range(299, 302)', '(p, q)'])}:",
                    *self.block(depth - 1)]
        if kind in (3, 4):
            risk = self.pick(["check(i)", "check(i, Worse)", "table[i % 3]", "places[i % 3, 0]",
                              "items[i % 5]", "items[3 - i % 8]"])
            caught = self.pick(["Rejected", "KeyError", "(IndexError, KeyError)", "Worse", "LookupError"])
            body = self.pick(["pass", f"{variable} = None", "i += 1000", "r = p", "log.append(sys.exception().args)"])
            return ["try:", f"    {variable} = {risk}", f"except {caught}: {body}",
                    self.pick(["except Exception: q = i * 2", "except Exception: pass", "finally: r = q"])]
        if kind == 5:
            return [f"if i == {self.random.randrange(10, 40)}: {self.pick(CHANGES)}"]
        return [self.fill([f"{variable} = @", f"{variable} = @", "p, q = q, p", "p, r = swap(@, @)",
                           "q, r = divmod(i * 999, 2 - i % 2 * 9)", "r = q = i * 1.5", "node = #",
                           "node.value = @", "node.size = @", "node[@] = @", "log.append(show(@))",
                           "log.append(bool(?))", "where(0)", "where(1)", "vars(node)", "@"], 3)]

    def block(self, depth):
        return ["    " + line for _ in range(self.random.randrange(1, 4)) for line in self.statement(depth)]

    def function(self, name):
        lines = [f"def {name}(p, q=2.0, *, i=1):", "    r, node = p, Node(q)", *self.block(self.pick([0, 0, 1, 2])),
                 f"    return {self.value(2)}", f"drive({name})", ""]
        # A chain of calls must not grow for ever.
        self.functions = [*self.functions, name] if len(self.functions) < 6 else ["first", "second"]
        return "\n".join(lines)


def make_program(seed, functions=30):
    writer = Writer(seed)
    return PRELUDE + "".join(writer.function(f"case_{number}") for number in range(functions))
