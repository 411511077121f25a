"""Container types. Those built on collections.abc are loaded when first asked for."""
from __future__ import annotations

import sys as _sys
from _collections import OrderedDict, _count_elements, _tuplegetter, defaultdict, deque
from _operator import itemgetter as _itemgetter
from itertools import chain as _chain, repeat as _repeat, starmap as _starmap

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, Iterable, Iterator

_WRAPPERS = ["ChainMap", "UserDict", "UserList", "UserString"]
__all__ = ["Counter", "OrderedDict", "defaultdict", "deque", "namedtuple"]
__all__ += _WRAPPERS


def __getattr__(name: str) -> Any:
    if name == "abc":
        return __import__("collections.abc", fromlist=["Sequence"])
    if name not in _WRAPPERS:
        raise AttributeError(f"module 'collections' has no attribute {name!r}")
    globals()[name] = value = getattr(__import__("collections._wrappers", fromlist=[name]), name)
    value.__module__ = __name__
    return value


def _field_names(typename: str, given: Any, rename: bool) -> tuple[str, ...]:
    from keyword import iskeyword
    names = [str(name) for name in (given.replace(",", " ").split() if isinstance(given, str) else given)]
    for index, name in enumerate([typename, *names], -1):
        if not name.isidentifier():
            problem = "Type names and field names must be valid identifiers"
        elif iskeyword(name):
            problem = "Type names and field names cannot be a keyword"
        elif index >= 0 and name.startswith("_"):
            problem = "Field names cannot start with an underscore"
        elif index >= 0 and name in names[:index]:
            problem = "Encountered duplicate field name"
        else:
            continue
        if index < 0 or not rename:
            raise ValueError(f"{problem}: {name!r}")
        names[index] = f"_{index}"
    return tuple(map(_sys.intern, names))


def namedtuple(typename: str, field_names: Any, *, rename: bool = False, defaults: Iterable[Any] | None = None,
               module: str | None = None) -> Any:
    """Makes a subclass of tuple whose items also have names."""
    typename = str(typename)
    fields = _field_names(typename, field_names, rename)
    fallbacks = () if defaults is None else tuple(defaults)
    if len(fallbacks) > len(fields):
        raise TypeError("Got more default values than field names")
    listed = "".join(name + ", " for name in fields)
    new = eval(f"lambda _cls, {listed}: _make_tuple(_cls, ({listed}))", {"_make_tuple": tuple.__new__})
    new.__name__, new.__qualname__, new.__defaults__ = "__new__", f"{typename}.__new__", fallbacks or None

    def make(cls: Any, iterable: Iterable[Any]) -> Any:
        result = tuple.__new__(cls, iterable)
        if len(result) != len(fields):
            raise TypeError(f"Expected {len(fields)} arguments, got {len(result)}")
        return result

    def replace(self: Any, /, **changes: Any) -> Any:
        values = [changes.pop(name, value) for name, value in zip(fields, self)]
        if changes:
            raise TypeError(f"Got unexpected field names: {list(changes)!r}")
        return self._make(values)

    def represent(self: Any) -> str:
        return f"{type(self).__name__}({', '.join([f'{name}={value!r}' for name, value in zip(fields, self)])})"

    members = {
        "__module__": module or _sys._getframe(1).f_globals.get("__name__", "__main__"),
        "__doc__": f"{typename}({listed[:-1] if len(fields) == 1 else listed[:-2]})",
        "__slots__": (), "__match_args__": fields, "_fields": fields,
        "_field_defaults": dict(zip(fields[len(fields) - len(fallbacks):], fallbacks)),
        "__new__": new, "_make": classmethod(make), "_replace": replace, "__replace__": replace, "__repr__": represent,
        "_asdict": lambda self: dict(zip(fields, self)), "__getnewargs__": lambda self: tuple(self),
    }
    for index, name in enumerate(fields):
        members[name] = _tuplegetter(index, f"Alias for field number {index}")
    return type(typename, (tuple,), members)


def _is_mapping(candidate: Any) -> bool:
    return isinstance(candidate, dict) or (
        hasattr(candidate, "keys") and isinstance(candidate, __getattr__("abc").Mapping))


class Counter(dict):
    """A dict from items to how often they occur. A missing item counts zero."""

    def __init__(self, iterable: Any = None, /, **counts: Any) -> None:
        if iterable is not None or counts:
            self.update(iterable, **counts)

    def __missing__(self, key: Any) -> int:
        return 0

    def __delitem__(self, key: Any) -> None:
        self.pop(key, None)

    def update(self, iterable: Any = None, /, **counts: Any) -> None:
        """Adds to the counts, where dict.update would replace them."""
        if _is_mapping(iterable):
            was_empty = not self
            for item, count in iterable.items():
                self[item] = count if was_empty else count + self.get(item, 0)
        elif iterable is not None:
            _count_elements(self, iterable)
        if counts:
            self.update(counts)

    def subtract(self, iterable: Any = None, /, **counts: Any) -> None:
        for source in iterable, counts:
            if source is not None:
                for item, count in source.items() if _is_mapping(source) else zip(source, _repeat(1)):
                    self[item] = self.get(item, 0) - count

    def total(self) -> Any:
        return sum(self.values())

    def most_common(self, n: int | None = None) -> list[tuple[Any, Any]]:
        if n == 1 and self:
            return [max(self.items(), key=_itemgetter(1))]
        ranked = sorted(self.items(), key=_itemgetter(1), reverse=True)
        return ranked if n is None else ranked[:max(n, 0)]

    def elements(self) -> Iterator[Any]:
        return _chain.from_iterable(_starmap(_repeat, self.items()))

    @classmethod
    def fromkeys(cls, iterable: Any, v: Any = None) -> Any:
        raise NotImplementedError("Counter.fromkeys() is undefined.  Use Counter(iterable) instead.")

    def copy(self) -> Counter:
        return type(self)(self)

    def __reduce__(self) -> Any:
        return type(self), (dict(self),)

    def __repr__(self) -> str:
        try:
            shown = dict(self.most_common())
        except TypeError:
            shown = dict(self)
        return f"{type(self).__name__}({shown or ''})"

    def _all_counts(self, other: Any, holds: Callable[[Any, Any], bool]) -> Any:
        if not isinstance(other, Counter):
            return NotImplemented
        return all(holds(self[item], other[item]) for item in _chain(self, other))

    def __eq__(self, other: Any) -> Any:
        if isinstance(other, Counter) and dict.__eq__(self, other):
            return True
        return self._all_counts(other, lambda ours, theirs: ours == theirs)

    def __ne__(self, other: Any) -> Any:
        return not self == other if isinstance(other, Counter) else NotImplemented

    def __le__(self, other: Any) -> Any:
        return self._all_counts(other, lambda ours, theirs: ours <= theirs)

    def __ge__(self, other: Any) -> Any:
        return self._all_counts(other, lambda ours, theirs: ours >= theirs)

    def __lt__(self, other: Any) -> Any:
        return self <= other and self != other if isinstance(other, Counter) else NotImplemented

    def __gt__(self, other: Any) -> Any:
        return self >= other and self != other if isinstance(other, Counter) else NotImplemented

    def _combine(self, other: Any, rule: Callable[[Any, Any], Any], result: Counter) -> Any:
        """Applies the rule to the two counts of each item, and keeps what is positive."""
        if not isinstance(other, Counter) and result is not self:
            return NotImplemented
        for item in [*self, *(item for item in other.keys() if item not in self)]:
            count = rule(self[item], other.get(item, 0))
            if count > 0:
                result[item] = count
            elif result is self:
                del self[item]
        return result

    def __add__(self, other: Any) -> Any:
        return self._combine(other, lambda ours, theirs: ours + theirs, Counter())

    def __sub__(self, other: Any) -> Any:
        return self._combine(other, lambda ours, theirs: ours - theirs, Counter())

    def __or__(self, other: Any) -> Any:
        return self._combine(other, max, Counter())

    def __and__(self, other: Any) -> Any:
        return self._combine(other, min, Counter())

    def __iadd__(self, other: Any) -> Any:
        return self._combine(other, lambda ours, theirs: ours + theirs, self)

    def __isub__(self, other: Any) -> Any:
        return self._combine(other, lambda ours, theirs: ours - theirs, self)

    def __ior__(self, other: Any) -> Any:
        return self._combine(other, max, self)

    def __iand__(self, other: Any) -> Any:
        return self._combine(other, min, self)

    def __pos__(self) -> Counter:
        return self + Counter()

    def __neg__(self) -> Counter:
        return Counter() - self
