# The VM does the commonest cases of a few built-ins itself. The answers must be those of the built-ins.
import builtins
import math
from math import sqrt


def show(title, site, *rounds):
    results = []
    for arguments in rounds:
        outcomes = set()
        for _ in range(3):
            try:
                outcomes.add(repr(site(*arguments)))
            except (ArithmeticError, TypeError, ValueError) as error:
                outcomes.add(type(error).__name__)
        results.append("/".join(sorted(outcomes)))
    print(title, *results)


nan, least, greatest = float("nan"), -2**63, 2**63 - 1
pairs = [(1, 2), (2, 1), (1.5, 0.5), (0.0, -0.0), (-0.0, 0.0), (nan, 1.0), (1.0, nan), (1, 1.0), (1.0, 1), (True, 1),
         (least, greatest), (2**70, 1), (1, 2**70), ("a", "b"), (1, "b"), (3, 4)]
show("min", lambda a, b: min(a, b), *pairs)
show("max", lambda a, b: max(a, b), *pairs)
show("max of three", lambda a, b: max(b, a, b), *pairs)
singles = [(-3,), (3,), (0,), (-0.0,), (-2.5,), (least,), (least + 1,), (-2**70,), (True,), (3 + 4j,), (nan,), ("x",)]
show("abs", lambda a: abs(a), *singles)
show("sqrt", lambda a: sqrt(a), (4.0,), *singles, (2**53 + 1,), (10**400,), (float("inf"),))
show("math.sqrt", lambda a: math.sqrt(a), (4.0,), *singles)
show("callee", lambda f: (f(-4), f(9)), (abs,), (sqrt,), (float,), (abs,), (min,))
show("callee of two", lambda f: f(3, 5), (min,), (max,), (pow,), (min,), (abs,))


def keeps_operands(a, b):
    low, high, size = min(a, b), max(a, b), abs(b)
    low += 1
    high += 1
    size += 1
    return a, b, low, high, size


show("operands", keeps_operands, (1000, 2000), (1000.5, 2000.5), (1000, -2000))
show("small results", lambda a: (abs(a) is int("7"), min(a + 14, 100) is int("7")), (-7,))
builtins.abs, real_abs = (lambda a: "rebound"), abs
show("rebound", keeps_operands, (1, 2))
builtins.abs = real_abs

truths = [(1, 2), (True, True), (True, False), (False, 3), (3, True), (greatest, True), (least, True), (1, 2)]
for operator in "+", "-", "*", "//", "%", "&", "|", "^", ">>":
    show(operator, eval(f"lambda a, b: a {operator} b"), *truths)
    show(operator + " 1", eval(f"lambda a: a {operator} 1"), (5,), (True,), (False,))


def count_up(flag):
    total = flag
    total += 1
    return total, flag, True + 0


show("bools stay", count_up, (1,), (True,), (False,))

words = [least, least + 1, -1, 0, 1, greatest - 1, greatest, greatest + 1, least - 1]
for operator in "<", "<=", "==", "!=", ">", ">=":
    for form in "a {} {}", "not a {} {}":
        sites = [eval(f"lambda a: 1 if {form.format(operator, word)} else 0") for word in words]
        print(form.format(operator, "c"), *("".join(str(site(a)) for a in 2 * words) for site in sites))

show("is", lambda a: (a is True, a is not ..., 1 if a is False else 0), (True,), (False,), (1,), (...,))
