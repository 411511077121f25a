"""Containers that wrap other containers."""
from __future__ import annotations

from collections.abc import MutableMapping, MutableSequence, Sequence
from reprlib import recursive_repr

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterable, Iterator


class ChainMap(MutableMapping):
    """Several mappings seen as one. Reading searches them in order, and writing changes the first."""

    def __init__(self, *maps: Any) -> None:
        self.maps = [*maps] if maps else [{}]

    def __missing__(self, key: Any) -> Any:
        raise KeyError(key)

    def __getitem__(self, key: Any) -> Any:
        for layer in self.maps:
            try:
                return layer[key]
            except KeyError:
                continue
        return self.__missing__(key)

    def __setitem__(self, key: Any, value: Any) -> None:
        self.maps[0][key] = value

    def __delitem__(self, key: Any) -> None:
        self.pop(key)

    def __contains__(self, key: Any) -> bool:
        return any(key in layer for layer in self.maps)

    def _keys(self) -> dict[Any, None]:
        return {key: None for layer in self.maps[::-1] for key in layer}

    def __iter__(self) -> Iterator[Any]:
        return iter(self._keys())

    def __len__(self) -> int:
        return len(self._keys())

    def get(self, key: Any, default: Any = None) -> Any:
        return self[key] if key in self else default

    def pop(self, key: Any, *default: Any) -> Any:
        if not default and key not in self.maps[0]:
            raise KeyError(f"Key not found in the first mapping: {key!r}")
        return self.maps[0].pop(key, *default)

    def popitem(self) -> Any:
        if not self.maps[0]:
            raise KeyError("No keys found in the first mapping.")
        return self.maps[0].popitem()

    def clear(self) -> None:
        self.maps[0].clear()

    @classmethod
    def fromkeys(cls, iterable: Iterable[Any], value: Any = None, /) -> ChainMap:
        return cls(dict.fromkeys(iterable, value))

    def copy(self) -> ChainMap:
        return self.parents.new_child(self.maps[0].copy()) if self.maps[1:] else type(self)(self.maps[0].copy())

    __copy__ = copy

    def new_child(self, m: Any = None, **entries: Any) -> ChainMap:
        front = {} if m is None else m
        if entries:
            front.update(entries)
        return type(self)(front, *self.maps)

    @property
    def parents(self) -> ChainMap:
        return type(self)(*self.maps[1:])

    def __or__(self, other: Any) -> Any:
        return self.copy().__ior__(other) if hasattr(other, "keys") else NotImplemented

    def __ror__(self, other: Any) -> Any:
        return type(self)({**other, **self}) if hasattr(other, "keys") else NotImplemented

    def __ior__(self, other: Any) -> Any:
        self.maps[0].update(other)
        return self

    @recursive_repr()
    def __repr__(self) -> str:
        return f"{type(self).__name__}({repr(self.maps)[1:-1]})"


def _shallow_copy(self: Any) -> Any:
    result = object.__new__(type(self))
    vars(result).update(vars(self), data=self.data.copy())
    return result


def _forward(cls: type, names: str, result: str = "plain") -> None:
    """Gives a wrapper class methods that act on its `data`. Their results are plain, wrapped, or the wrapper itself."""
    def forwarder(name: str) -> Any:
        def method(self: Any, /, *arguments: Any, **keywords: Any) -> Any:
            if name not in ("append", "insert", "__setitem__"):
                arguments = tuple(item.data if isinstance(item, cls) else item for item in arguments)  # type: ignore
            answer = getattr(self.data, name)(*arguments, **keywords)
            if answer is NotImplemented or result == "plain":
                return answer
            return self if result == "itself" else type(self)(answer)

        method.__name__, method.__qualname__ = name, f"{cls.__name__}.{name}"
        return method

    for name in names.split():
        setattr(cls, name, forwarder(name))
    setattr(cls, "__abstractmethods__", frozenset())


_COMPARISONS = "__eq__ __ne__ __lt__ __le__ __gt__ __ge__"


class UserDict(MutableMapping):
    """A mapping whose every method goes through the few that a subclass would override."""

    def __init__(self, dict: Any = None, /, **entries: Any) -> None:
        self.data: Any = {}
        self.update(() if dict is None else dict, **entries)

    def __getitem__(self, key: Any) -> Any:
        if key not in self.data and hasattr(type(self), "__missing__"):
            return getattr(self, "__missing__")(key)
        return self.data[key]

    def get(self, key: Any, default: Any = None) -> Any:
        return self[key] if key in self else default

    copy = __copy__ = _shallow_copy

    @classmethod
    def fromkeys(cls, iterable: Iterable[Any], value: Any = None) -> UserDict:
        result = cls()
        result.update((key, value) for key in iterable)
        return result


_forward(UserDict, "__len__ __iter__ __contains__ __setitem__ __delitem__ __repr__")
_forward(UserDict, "__or__ __ror__", "wrapped")
_forward(UserDict, "__ior__", "itself")


class UserList(MutableSequence):
    """A list that keeps its items in `data`."""

    __hash__: Any = None

    def __init__(self, initlist: Any = None) -> None:
        self.data = [] if initlist is None else list(initlist)

    def __getitem__(self, index: Any) -> Any:
        return type(self)(self.data[index]) if isinstance(index, slice) else self.data[index]

    def __add__(self, other: Any) -> Any:
        return type(self)([*self.data, *other])

    def __radd__(self, other: Any) -> Any:
        return type(self)([*other, *self.data])

    def copy(self) -> Any:
        return type(self)(self)

    __copy__ = _shallow_copy


_forward(UserList, f"{_COMPARISONS} __len__ __contains__ __setitem__ __delitem__ __repr__ "
                   "append insert pop remove clear count index reverse sort extend")
_forward(UserList, "__mul__ __rmul__", "wrapped")
_forward(UserList, "__iadd__ __imul__", "itself")


class UserString(Sequence):
    """A string that keeps its text in `data`."""

    maketrans = str.maketrans

    def __init__(self, seq: object) -> None:
        self.data = str(seq)

    def __add__(self, other: object) -> Any:
        return type(self)(f"{self.data}{other!s}")

    def __radd__(self, other: object) -> Any:
        return type(self)(f"{other!s}{self.data}")

    def __rmod__(self, template: object) -> Any:
        return type(self)(str(template) % self)

    def __int__(self) -> int:
        return int(self.data)

    def __float__(self) -> float:
        return float(self.data)

    def __complex__(self) -> complex:
        return complex(self.data)


_forward(UserString, f"{_COMPARISONS} __len__ __contains__ __str__ __repr__ __hash__ count encode endswith find format "
                     "format_map index join partition rfind rindex rpartition rsplit split splitlines startswith "
         + " ".join(name for name in vars(str) if name.startswith("is")))
_forward(UserString, "__getitem__ __mul__ __rmul__ __mod__ capitalize casefold center expandtabs ljust lower lstrip "
                     "removeprefix removesuffix replace rjust rstrip strip swapcase title translate upper zfill",
         "wrapped")
