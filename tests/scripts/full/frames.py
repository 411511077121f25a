"""Live frames, tracebacks that keep their variables, and code objects."""
import inspect
import sys
import traceback
import types
import weakref


def write_through():
    plain, shared = 1, 2
    frame = sys._getframe()
    frame.f_locals["plain"] = 10
    frame.f_locals["shared"] = 20
    frame.f_locals["extra"] = 30
    print(plain, (lambda: shared)(), locals()["extra"], frame is sys._getframe(), sorted(frame.f_locals))
    try:
        del frame.f_locals["plain"]
    except (TypeError, ValueError):
        print("a variable cannot be removed")


def outlives(value):
    doubled = 2 * value
    return sys._getframe(), doubled


def fails(depth):
    marker = depth * 10
    return fails(depth - 1) if depth else marker / 0


class Overwriting:
    def __add__(self, other):
        sys._getframe(1).f_locals["right"] = None
        return len(other)


def operand_survives():
    right = [1, 2, 3]
    return Overwriting() + right, right


def counter():
    total = 0
    while True:
        step = yield total
        total += step


write_through()
frame, _ = outlives(4)
print(dict(frame.f_locals), frame.f_lineno - frame.f_code.co_firstlineno, frame.f_back is sys._getframe())
print(operand_survives())
try:
    fails(2)
except ZeroDivisionError as error:
    print([frame.f_locals.get("marker") for frame, _ in traceback.walk_tb(error.__traceback__)])
    print(traceback.format_exception(error)[-2].split("\n")[1:])
    inner = error.__traceback__.tb_next
    made = types.TracebackType(None, inner.tb_frame, inner.tb_lasti, 77)
    print(made.tb_lineno, made.tb_lasti == inner.tb_lasti)
    traceback.clear_frames(inner)
    print(dict(inner.tb_frame.f_locals))


def holds(thing):
    raise KeyError


thing = Overwriting()
watch = weakref.ref(thing)
try:
    holds(thing)
except KeyError:
    del thing
    print("held by the traceback:", watch() is not None)
print("held afterwards:", watch() is not None)

running = counter()
frame = running.gi_frame
next(running), running.send(5)
frame.f_locals["total"] = 100
print(running.send(1), frame is running.gi_frame, frame.f_back, inspect.getgeneratorlocals(running))
running.close()
print(running.gi_frame, [dict(sys._getframe().f_locals).get("item") for item in "ab"])

code = fails.__code__
moved = code.replace(co_firstlineno=500, co_name="moved")
print(moved.co_name, sorted({line for *_, line in moved.co_lines() if line > 500}),
      code == code.replace(), code == moved)
print(code.co_names, write_through.__code__.co_cellvars, len(list(code.co_positions())) * 2 == len(code.co_code))
greeting = compile("'hello ' + name", "<text>", "eval")
print(eval(greeting.replace(co_consts=tuple("bye " if c == "hello " else c for c in greeting.co_consts)),
           {"name": "x"}))
print(inspect.getsource(outlives), inspect.signature(sorted), inspect.signature("".split), inspect.signature(list))
print(inspect.getsource(traceback.walk_tb).startswith("def walk_tb("))
