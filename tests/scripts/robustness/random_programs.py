"""Seeded random programs. Each line is a digest of what one did, so the output can be compared with CPython's.

usage: random_programs.py [FIRST_SEED COUNT [--show]]
"""
import sys
from random import Random

PRELUDE = '''
class Box:
    def __init__(self, value): self.value = value
    def __repr__(self): return f"Box({self.value!r})"
    def __add__(self, other): return Box(other)
    def __radd__(self, other): return note(other is three, other)
    def __lt__(self, other): return note("lt", other) and NotImplemented
    def __getitem__(self, key): return [key, 1][key]
    def __enter__(self): return note("enter", self.value)
    def __exit__(self, kind, *_): return note("exit", kind, self.value)
    @property
    def twice(self): return self.value * 2
def tame(value):
    if isinstance(value, int) and value.bit_length() > 300: return value % 10**40
    return value if len(repr(value)) < 200 else 1
three, box = 3, Box(0)
def pack(first, second=2, *rest, key=None): return first, second, rest, key
'''
LITERALS = ["0", "1", "2", "3", "-1", "7", "255", "257", "-6", "2**31", "(2**63 - 1)", "(-2**63)", "10**20", "0.5",
            "-2.0", "True"] * 3 + ["None", "'ab'", "''", "[1, 2]", "(3, 4)", "{1: 2}", "Box(1)"]
VARIABLES = "abcd"


class Writer:
    def __init__(self, seed):
        self.random = Random(seed)

    def expression(self, depth, may_bind=True):
        pick = self.random.choice
        if depth <= 0 or self.random.random() < 0.15:
            return pick(VARIABLES) if self.random.random() < 0.6 else pick(LITERALS)
        forms = ["(E + E)", "(E - E)", "(E // E)", "(E % E)", "(E & E)", "(E ^ E)", "(E / E)", "(E * 3)", "(2 * E)",
                 "(E % 4)", "(E // 2)", "(E >> 1)", "(E << 3)", "(-E)"] * 2
        forms += ["(E < E)", "(E == E)", "(E <= E < E)", "(E and E)", "(E or E)", "(not E)", "(E if E else E)",
                  "(E in [1, 2, 'ab'])", "([E, E][0] is None)", "[E, E, E][E % 3]", "[E, *[E]][E % 2:]", "{1: E}[1]",
                  "note(E)", "Box(E).twice", "Box(E).value", "pack(E, key=E)[0]", "pack(*[E, E], E)[1]", "max(E, E)",
                  "len(f'{(E)!r:>5}{(E)}')", "(lambda V=E: F)()", "len([F for V in range(3) if F])",
                  "sum(F for V in (1, 2))", "[(lambda: F)() for V in (0, 1)][1]"]
        if may_bind:
            forms += ["(V := E)"] * 2
        return self.fill(pick(forms), depth - 1, may_bind)

    def fill(self, form, depth=2, may_bind=True):
        """E is an expression, F one that binds no name, and V a variable."""
        return "".join(self.random.choice(VARIABLES) if letter == "V"
                       else self.expression(depth, may_bind and letter == "E") if letter in "EF" else letter
                       for letter in form)

    def block(self, depth, in_loop, in_function):
        lines = []
        for _ in range(self.random.randint(1, 3)):
            statement = self.statement(depth, in_loop, in_function)
            if self.random.random() < 0.6:
                statement = ["try:", *indent(statement), "except Exception as error: note(type(error), str(error))"]
            lines += statement
        return indent(lines)

    def statement(self, depth, in_loop, in_function):
        if depth == 0 or self.random.random() < 0.45:
            forms = ["V = tame(E)"] * 5 + ["V += E; V = tame(V)", "V -= E", "V, V = tame(E), tame(E)", "note(E, E)",
                                           "V, *V = tame(E), 1, 2", "V = V = tame(E)", "box.value += tame(E)",
                                           "cells[E % 2] -= E", "assert E, E", "if E: del V", "if E: raise problem(E)"]
            forms += ["if E: break", "if E: continue"] * in_loop + ["if E: return E", "note((yield E))"] * in_function
            return [self.fill(self.random.choice(forms))]
        form = self.random.choice([
            "if E:|B", "if E:|B|elif E:|B|else:|B", "for V in range(3):|L", "for V, V in enumerate([E, E]):|L|else:|B",
            "while fuel.pop() and E:|L|else:|B", "try:|B|finally:|B", "try:|B|except failures:|B|else:|B|finally:|B",
            "with Box(E) as V:|B", "match E:| case 0 if E:|C| case [V, *_]:|C| case int(V):|C"])
        lines = []
        for part in form.split("|"):
            if part in "BLC":
                body = self.block(depth - 1, in_loop or part == "L", in_function)
                lines += indent(body) if part == "C" else body
            else:
                lines.append(self.fill(part))
        return lines

    def program(self):
        start = ["a, b, c, d = 1, 300, 2.5, 10**19"]
        function = ["def run():", *indent(start), "    yield", *self.block(3, False, True)]
        function += self.block(3, False, True)
        driver = ["for _ in range(2):", "    try: note(list(run()))",
                  "    except Exception as error: note(type(error), repr(error.__context__))"]
        return "\n".join([PRELUDE, *function, *driver, *start, "for _ in range(2):", *self.block(2, True, False)])


def indent(lines):
    return ["    " + line for line in lines]


def run(source):
    notes = []

    def note(*values):
        notes.append(repr(values))
        return values[-1]

    space = {"note": note, "fuel": [1] * 40, "cells": [0, 1000], "problem": KeyError,
             "failures": (ArithmeticError, KeyError)}
    code = compile(source, "random", "exec")
    try:
        exec(code, space)
    except Exception as error:
        note(type(error))
    return notes + [repr([space.get(name) for name in VARIABLES])]


def digest(notes):
    return int.from_bytes("\n".join(notes).encode()) % (10**12 + 39)


first, count = map(int, sys.argv[1:3] or (0, 150))
for seed in range(first, first + count):
    source = Writer(seed).program()
    notes = run(source)
    print(*([source, *notes] if "--show" in sys.argv else [f"{seed} {len(notes)} {digest(notes)}"]), sep="\n")
