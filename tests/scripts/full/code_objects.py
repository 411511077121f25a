"""Code that is run apart from the function that it was written in."""
import ast
import asyncio
import copy
import inspect
import pickle
import types

from transcript import run


def make_adder(step, base):
    def add():
        nonlocal base
        base = step + base
    return add


add = make_adder(5, 100)
print(add.__code__.co_freevars)
cells = types.CellType(1), types.CellType(20)
exec(add.__code__, {}, closure=cells)
exec(add.__code__, {}, closure=add.__closure__)
print([cell.cell_contents for cell in cells + add.__closure__])
for wrong in cells[:1], list(cells), (1, 2):
    try:
        exec(add.__code__, {}, closure=wrong)
    except TypeError as error:
        print(error)

scope = {"asyncio": asyncio}
for source, mode in ("value = await asyncio.sleep(0, 6 * 7)", "exec"), ("await asyncio.sleep(0, value + 1)", "eval"):
    code = compile(source, "<cell>", mode, flags=ast.PyCF_ALLOW_TOP_LEVEL_AWAIT)
    print(bool(code.co_flags & inspect.CO_COROUTINE), asyncio.run(eval(code, scope)), scope["value"])
print(bool(compile("1", "<cell>", "eval", flags=ast.PyCF_ALLOW_TOP_LEVEL_AWAIT).co_flags & inspect.CO_COROUTINE))


def describe(number, /, *rest, unit="m"):
    try:
        return f"{100 // number} {unit} {[abs(item) for item in rest]}"
    except ZeroDivisionError:
        return "nothing"


parts = {name: getattr(describe.__code__, "co_" + name) for name in (
    "argcount posonlyargcount kwonlyargcount nlocals stacksize flags code consts names varnames filename name qualname "
    "firstlineno linetable exceptiontable freevars cellvars").split()}
rebuilt = types.FunctionType(types.CodeType(*(parts | {"name": "rebuilt"}).values()), globals())
print(rebuilt.__name__, inspect.signature(rebuilt), rebuilt(7, -1, 2, unit="km"), rebuilt(0, unit=""))

starred = [*tuple[int, ...]][0]
print(copy.deepcopy(starred), pickle.loads(pickle.dumps(starred)) == starred)

run(r"""
import sys
compile("await 1", "<cell>", "exec")
try: sys.exit((42,))
except SystemExit as error: error.code
try: sys.exit(())
except SystemExit as error: error.args
""")
