"""Loaded code is unpacked when it is first needed, whatever needs it."""
import marshal
import types

SOURCE = """
def plain(x, y): return x + y
def fancy(x, *rest, y=2): return x, rest, y
def counting(n): yield from range(n)
class Point:
    def __init__(self, x): self.x = x
    def __add__(self, other): return self.x + other
    @property
    def twice(self): return 2 * self.x
"""


def fresh():
    namespace = {}
    exec(marshal.loads(marshal.dumps(compile(SOURCE, "loaded", "exec"))), namespace)
    return types.SimpleNamespace(**namespace)


def use(module):
    point = module.Point(3)
    return (module.plain(1, 2), module.fancy(1, 2, y=3), sum(module.counting(4)), point + 1, point.twice,
            list(map(module.plain, "ab", "cd")))


def from_a_generator(function):
    yield function(4, 5)


print({repr((use(fresh()), *from_a_generator(fresh().plain))) for _ in range(30)})
print(fresh().plain.__code__ == fresh().plain.__code__, fresh().plain.__code__ == fresh().fancy.__code__)
print(fresh().Point.__init__.__code__.co_names, {line for _, _, line in fresh().fancy.__code__.co_lines()})
print(bool(fresh().plain.__code__.co_code), {place[0] for place in fresh().plain.__code__.co_positions()})
moved = fresh().plain.__code__.replace(co_firstlineno=40)
print(types.FunctionType(moved, {})(1, 2), {line for _, _, line in moved.co_lines()})
print(types.FunctionType(marshal.loads(marshal.dumps(fresh().plain.__code__)), {})(3, 4))
use.__code__ = fresh().plain.__code__
print(use(5, 6))
