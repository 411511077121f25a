"""The operators as functions."""
from __future__ import annotations

from _operator import (abs, add, and_, attrgetter, contains, eq, floordiv, ge, getitem, gt, index, invert, itemgetter,
                       le, lshift, lt, matmul, mod, mul, ne, neg, or_, pos, pow, rshift, sub, truediv, truth, xor)
from _operator import (iadd, iand, ifloordiv, ilshift, imatmul, imod, imul, ior, ipow, irshift, isub, itruediv, ixor)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterable

__all__ = ["abs", "add", "and_", "attrgetter", "call", "concat", "contains", "countOf", "delitem", "eq", "floordiv",
           "ge", "getitem", "gt", "iadd", "iand", "iconcat", "ifloordiv", "ilshift", "imatmul", "imod", "imul", "index",
           "indexOf", "inv", "invert", "ior", "ipow", "irshift", "is_", "is_not", "isub", "itemgetter", "itruediv",
           "ixor", "le", "length_hint", "lshift", "lt", "matmul", "methodcaller", "mod", "mul", "ne", "neg", "not_",
           "or_", "pos", "pow", "rshift", "setitem", "sub", "truediv", "truth", "xor"]

inv = invert


def not_(a: Any, /) -> bool:
    return not a


def is_(a: Any, b: Any, /) -> bool:
    return a is b


def is_not(a: Any, b: Any, /) -> bool:
    return a is not b


def concat(a: Any, b: Any, /) -> Any:
    if not hasattr(type(a), "__getitem__"):
        raise TypeError(f"{type(a).__name__!r} object can't be concatenated")
    return a + b


def iconcat(a: Any, b: Any, /) -> Any:
    return iadd(a, b) if hasattr(type(a), "__getitem__") else concat(a, b)


def countOf(a: Iterable[Any], b: Any, /) -> int:
    return sum(1 for item in a if item is b or item == b)


def indexOf(a: Iterable[Any], b: Any, /) -> int:
    for position, item in enumerate(a):
        if item is b or item == b:
            return position
    raise ValueError("sequence.index(x): x not in sequence")


def setitem(a: Any, b: Any, c: Any, /) -> None:
    a[b] = c


def delitem(a: Any, b: Any, /) -> None:
    del a[b]


def call(obj: Any, /, *args: Any, **kwargs: Any) -> Any:
    return obj(*args, **kwargs)


def length_hint(obj: Any, default: int = 0, /) -> int:
    default = index(default)
    for name in "__len__", "__length_hint__":
        try:
            size = getattr(type(obj), name)(obj) if hasattr(type(obj), name) else NotImplemented
        except TypeError:
            continue
        if size is NotImplemented:
            continue
        if not isinstance(size, int):
            raise TypeError(f"{name} must be an integer, not {type(size).__name__}")
        if size < 0:
            raise ValueError(f"{name}() should return >= 0")
        return size
    return default


class methodcaller:
    """methodcaller("name", 1)(a) is a.name(1)."""

    __slots__ = ("_name", "_arguments", "_keywords")

    def __init__(self, name: str, /, *arguments: Any, **keywords: Any) -> None:
        if not isinstance(name, str):
            raise TypeError("method name must be a string")
        self._name, self._arguments, self._keywords = name, arguments, keywords

    def __call__(self, obj: Any, /) -> Any:
        return getattr(obj, self._name)(*self._arguments, **self._keywords)

    def __repr__(self) -> str:
        named = [f"{key}={value!r}" for key, value in self._keywords.items()]
        return f"operator.methodcaller({', '.join([repr(self._name), *map(repr, self._arguments), *named])})"


del TYPE_CHECKING, annotations
globals().update({f"__{name.rstrip('_')}__": globals()[name] for name in __all__
                  if name.islower() and not name.startswith(("is_", "length", "truth")) and not name.endswith("er")})
