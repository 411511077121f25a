"""Functions that act on functions."""
from __future__ import annotations

from _functools import _lru_cache_wrapper, cmp_to_key, partial, reduce

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, Iterable

__all__ = ["WRAPPER_ASSIGNMENTS", "WRAPPER_UPDATES", "cache", "cached_property", "cmp_to_key", "lru_cache", "partial",
           "partialmethod", "reduce", "total_ordering", "update_wrapper", "wraps"]
__all__ += ["singledispatch", "singledispatchmethod"]

WRAPPER_ASSIGNMENTS = ("__module__", "__name__", "__qualname__", "__doc__", "__annotations__", "__type_params__")
WRAPPER_UPDATES = ("__dict__",)


def __getattr__(name: str) -> Any:
    if name not in ("singledispatch", "singledispatchmethod"):
        raise AttributeError(f"module 'functools' has no attribute {name!r}")
    return getattr(__import__("functools._dispatch", fromlist=[name]), name)


def update_wrapper(wrapper: Any, wrapped: Any, assigned: Iterable[str] = WRAPPER_ASSIGNMENTS,
                   updated: Iterable[str] = WRAPPER_UPDATES) -> Any:
    """Gives a wrapper the name, the documentation and the attributes of what it wraps."""
    for name in assigned:
        if hasattr(wrapped, name):
            setattr(wrapper, name, getattr(wrapped, name))
    for name in updated:
        getattr(wrapper, name).update(getattr(wrapped, name, ()))
    wrapper.__wrapped__ = wrapped
    return wrapper


def wraps(wrapped: Any, assigned: Iterable[str] = WRAPPER_ASSIGNMENTS,
          updated: Iterable[str] = WRAPPER_UPDATES) -> Callable[[Any], Any]:
    return lambda wrapper: update_wrapper(wrapper, wrapped, assigned, updated)


_cache_info: Any = None


def _describe_cache(*figures: Any) -> Any:
    global _cache_info
    if _cache_info is None:
        _cache_info = __import__("collections").namedtuple("CacheInfo", "hits misses maxsize currsize")
    return _cache_info(*figures)


def lru_cache(maxsize: Any = 128, typed: bool = False) -> Any:
    """Remembers a function's last `maxsize` results, or all of them if that is None."""
    if isinstance(maxsize, int):
        maxsize = max(maxsize, 0)
    elif callable(maxsize):
        return lru_cache(typed=typed)(maxsize)
    elif maxsize is not None:
        raise TypeError("Expected first argument to be an integer, a callable, or None")

    def decorate(function: Any) -> Any:
        wrapper = _lru_cache_wrapper(function, maxsize, typed, _describe_cache)
        update_wrapper(wrapper, function).cache_parameters = lambda: {"maxsize": maxsize, "typed": typed}
        return wrapper

    return decorate


def cache(user_function: Any, /) -> Any:
    return lru_cache(None)(user_function)


def _derive_comparison(name: str, known: str) -> Any:
    same_direction = name[2] == known[2]
    wants_equal, has_equal = name[3] == "e", known[3] == "e"

    def compare(self: Any, other: Any) -> Any:
        answer = getattr(type(self), known)(self, other)
        if answer is NotImplemented:
            return answer
        # Negating the known comparison turns it round, and switches whether it holds for equal values.
        holds_for_equal = has_equal == same_direction
        if not same_direction:
            answer = not answer
        if holds_for_equal == wants_equal:
            return answer
        return (answer or self == other) if wants_equal else (answer and self != other)

    compare.__name__ = name
    return compare


def total_ordering(cls: Any) -> Any:
    """Fills in the comparisons that a class lacks, from __eq__ and one of the four."""
    names = "__lt__", "__le__", "__gt__", "__ge__"
    defined = [name for name in names if getattr(cls, name) is not getattr(object, name)]
    if not defined:
        raise ValueError("must define at least one ordering operation: < > <= >=")
    for name in names:
        if name not in defined:
            setattr(cls, name, _derive_comparison(name, defined[0]))
    return cls


class partialmethod:
    """Like partial, for use in a class: the stored arguments come after `self`."""

    def __init__(self, func: Any, /, *args: Any, **keywords: Any) -> None:
        if not callable(func) and not hasattr(func, "__get__"):
            raise TypeError(f"{func!r} is not callable or a descriptor")
        if isinstance(func, partialmethod):
            func, args, keywords = func.func, func.args + args, func.keywords | keywords
        self.func: Any = func
        self.args: tuple[Any, ...] = args
        self.keywords: dict[str, Any] = keywords
        self.__isabstractmethod__ = getattr(func, "__isabstractmethod__", False)

    def __get__(self, instance: Any, owner: Any = None) -> Any:
        bound = self.func.__get__(instance, owner) if hasattr(self.func, "__get__") else self.func
        if bound is not self.func:
            return partial(bound, *self.args, **self.keywords)

        def method(receiver: Any, /, *args: Any, **keywords: Any) -> Any:
            return self.func(receiver, *self.args, *args, **(self.keywords | keywords))

        setattr(method, "__isabstractmethod__", self.__isabstractmethod__)
        return method.__get__(instance, owner)


class cached_property:
    """A property that is computed once and then kept in the instance's __dict__."""

    __class_getitem__: Any = classmethod(type(list[int]))

    def __init__(self, func: Callable[[Any], Any]) -> None:
        self.func = func
        self.attrname: str | None = None
        self.__doc__ = func.__doc__

    def __set_name__(self, owner: type, name: str) -> None:
        if self.attrname not in (None, name):
            raise TypeError("Cannot assign the same cached_property to two different names "
                            f"({self.attrname!r} and {name!r}).")
        self.attrname = name

    def __get__(self, instance: Any, owner: Any = None) -> Any:
        if instance is None:
            return self
        if self.attrname is None:
            raise TypeError("Cannot use cached_property instance without calling __set_name__ on it.")
        if not hasattr(instance, "__dict__"):
            raise TypeError(f"No '__dict__' attribute on {type(instance).__name__!r} instance "
                            f"to cache {self.attrname!r} property.")
        if self.attrname not in instance.__dict__:
            instance.__dict__[self.attrname] = self.func(instance)
        return instance.__dict__[self.attrname]
