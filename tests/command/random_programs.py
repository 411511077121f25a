"""Seeded random programs that aim at what a compiler gets wrong.

Each function loops over ints and floats near their edges. Part of the way through, some variable changes its type.
Every statement is in a `try`, or none is, since a handler changes what the compiled tier may assume.
"""
import random

INTEGERS = [0, 1, -1, 2, -2, 3, -7, 31, 32, 62, 63, 64, 255, 256, 257, -5, -6, 2**30, 2**31 - 1, -2**31, 2**32,
            2**53 + 1, 2**62, -2**62, 2**63 - 1, -2**63, 2**63, 2**64, 2**127 - 1, -2**127, 2**126]
FLOATS = ["0.0", "-0.0", "0.5", "-1.5", "3.0", "1e308", "-1e308", "5e-324", "9007199254740992.0", "INFINITY", "NAN"]
LATE_VALUES = ["2**70", "-2**63", "1.5", "NAN", "True", "Count(3)", "Real(2.5)", "7"]
WHOLE, REAL = ["a", "b", "c", "point.x"], ["x", "y", "point.y"]

PRELUDE = """
from array import array
from math import sqrt
cells = array("i", [1, -2, 3])
INFINITY, NAN = float("inf"), float("nan")
class Count(int): pass
class Real(float): pass
class Point:
    def __init__(self, x, y):
        self.x = x
        self.y = y
    def moved(self, by): return Point(self.x + by, self.y - by)
    @property
    def half(self): return self.x // 2
def mix(p, q=3): return p * q if p < q else p - q
def pair(p, q): return q, p
def some(n):
    for k in range(n): yield k * 4611686018427387904
def show(function):
    for n in 0, 3, 60:
        try:
            print(function.__name__, function(n))
        except (ArithmeticError, TypeError, ValueError, IndexError, KeyError) as error:
            traceback, lines = error.__traceback__, []
            while traceback:
                lines.append(traceback.tb_lineno)
                traceback = traceback.tb_next
            print(function.__name__, repr(error), lines)
"""


class Writer:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pick = self.random.choice

    def fill(self, forms, depth):
        """Each W in a form becomes an int expression, each R a float one, and each C a condition."""
        parts = {"W": self.whole, "R": self.real, "C": self.condition}
        return "".join(parts[letter](depth - 1) if letter in parts else letter for letter in self.pick(forms))

    def whole(self, depth):
        if depth <= 0 or self.random.random() < 0.2:
            return self.pick([*WHOLE, "i", "i", f"({self.pick(INTEGERS)})", str(self.random.randrange(1, 10))])
        return self.fill(["(W + W)", "(W - W)", "(W * W)", "(W // (W | 1))", "(W % (W | 1))", "(W // 8)", "(W % 16)",
                          "(W // -3)", "(W % -7)", "(W // -1)", "(W & W)", "(W | W)", "(W ^ W)", "(W << (W & 71))",
                          "(W >> (W & 71))", "(W << 1)", "(W >> 63)", "(-W)", "(~W)", "abs(W)", "min(W, W)",
                          "max(W, W)", "(W if C else W)", "(W and W)", "(W or W)", "mix(W)", "mix(W, W)",
                          "items[W % 9 - 4 - (i > 99)]", "len(items)", "table.get(W % 5, W)", "point.half", "(C + W)",
                          "b'abc'[W % 3]", "(W ** 2)", "(W % 2**64)", "cells[W % 3]"], depth)

    def real(self, depth):
        if depth <= 0 or self.random.random() < 0.2:
            return self.pick([*REAL, f"({self.pick(FLOATS)})"])
        return self.fill(["(R + R)", "(R - R)", "(R * R)", "(R / (R or 2.0))", "(R * W)", "(W + R)", "(W / (W | 1))",
                          "(-R)", "abs(R)", "sqrt(abs(R))", "float(W)", "min(R, R)", "max(R, R)", "(R if C else R)",
                          "mix(R, R)", "(R % 2.5)"], depth)

    def condition(self, depth):
        comparison = self.pick(["<", "<=", "==", "!=", ">", ">="])
        forms = [f"(W {comparison} W)", f"(R {comparison} R)", f"(W {comparison} R)", f"(W < W {comparison} W)",
                 "(not W)", "(not R)", "(W in table)", "(W % 256 is i)"]
        return self.fill(forms + (["(C and C)", "(C or C)"] if depth > 0 else []), depth)

    def simple_statement(self):
        whole, real = self.pick(WHOLE), self.pick(REAL)
        # An int is cut short now and then, so that products do not grow for ever.
        bound = f"; {whole} = {whole} if -2**80 < {whole} < 2**80 else i"
        return self.fill([f"{whole} = W{bound}", f"{whole} += W{bound}", f"{whole} = W % 1000003", f"{real} = R",
                          f"{real} -= R", "a, b = b, a", "a, b, c = c, a, b", "x, y = y, x", "b, c = pair(b, c)",
                          "items[i % 5] = W % 2**66", "table[i % 7] = W % 2**65", "point = point.moved(i)",
                          "log.append(W)", "log.append(R)", "log.append(C)", "log.append(W // W)",
                          "log.append(int(R % 1e19))", "cells[i % 3] = W", "log.append((R + 2j) * W - R)"], 3)

    def block(self, depth, is_guarded):
        lines = []
        for _ in range(self.random.randrange(1, 5)):
            kind = self.random.randrange(8) if depth > 0 else 7
            if kind < 2:
                lines += [f"if {self.condition(2)}:", *self.block(depth - 1, is_guarded)]
                lines += ["else:", *self.block(depth - 1, is_guarded)] if kind == 0 else ["    continue"][:depth - 1]
            elif kind == 2:
                over = self.pick(["range(3)", "range(2**63 - 2, 2**63 + 1)", "range(4, -4, -3)", "some(3)",
                                  "items[:2]"])
                lines += [f"for {self.pick('abc')} in {over}:", *self.block(depth - 1, is_guarded)]
            elif kind == 3:
                variable = self.pick(WHOLE + REAL)
                lines += [f"if i == {self.random.randrange(20, 60)}: {variable} = {self.pick(LATE_VALUES)}"]
            else:
                lines += [self.simple_statement()]
        if is_guarded:
            lines = ["try:", *("    " + line for line in lines), "except Exception as error: log.append(repr(error))"]
        return ["    " + line for line in lines]

    def function(self, name):
        body = [f"a, b, c = {self.pick(INTEGERS)}, 5, -3", f"x, y = {self.pick(FLOATS)}, 1.25",
                "point, items, table, log = Point(1, 2.0), [1, 2, 3, 4, 5], {}, []", "for i in range(n):",
                *self.block(2, self.random.random() < 0.6), "return a, b, c, x, y, point.x, point.y, items, table, log"]
        return "\n".join([f"def {name}(n):", *("    " + line for line in body), f"show({name})", ""])


def make_program(seed, functions=40):
    writer = Writer(seed)
    return PRELUDE + "".join(writer.function(f"case_{number}") for number in range(functions))
