"""Abstract base classes for containers, iterators and callables."""
from __future__ import annotations

from _collections import deque as _deque
from _internals import set_pattern_kind as _set_pattern_kind
from abc import ABCMeta, abstractmethod

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = ["AsyncGenerator", "AsyncIterable", "AsyncIterator", "Awaitable", "Buffer", "ByteString", "Callable",
           "Collection", "Container", "Coroutine", "Generator", "Hashable", "ItemsView", "Iterable", "Iterator",
           "KeysView", "Mapping", "MappingView", "MutableMapping", "MutableSequence", "MutableSet", "Reversible",
           "Sequence", "Set", "Sized", "ValuesView"]

_Alias: Any = type(list[int])
_ABSENT: Any = object()
_ITERATING = "__iter__", "__reversed__"


def _required(name: str, error: type[Exception] | None) -> Any:
    def method(self: Any, *arguments: Any) -> Any:
        if error is not None:
            raise error
        return {"__hash__": 0, "__len__": 0, "__contains__": False}.get(name, iter(()) if name in _ITERATING else None)

    method.__name__ = name
    return abstractmethod(method)


def _requires(names: str, error: type[Exception] | None = None) -> dict[str, Any]:
    """Abstract methods that give an empty answer, or raise `error`, if a subclass calls them."""
    return {name: _required(name, error) for name in names.split()}


def _interface(name: str, bases: tuple[type, ...], methods: dict[str, Any], **members: Any) -> Any:
    """An abstract class of which every class that has these methods, and those of the bases, counts as a subclass."""
    def hook(cls: type, candidate: type) -> Any:
        if cls is not interface:
            return NotImplemented
        for method in wanted:
            if next((vars(base)[method] for base in candidate.__mro__ if method in vars(base)), None) is None:
                return NotImplemented
        return True

    wanted = {*methods, *members, *(method for base in bases for method in getattr(base, "_abc_methods"))}
    interface = ABCMeta(name, bases, {
        "__module__": __name__, "__slots__": (), "_abc_methods": wanted, "__subclasshook__": classmethod(hook),
        "__class_getitem__": classmethod(_Alias), **methods, **members})
    return interface


def _close(self: Any) -> None:
    try:
        self.throw(GeneratorExit)
    except (GeneratorExit, StopIteration):
        return
    raise RuntimeError("generator ignored GeneratorExit")


async def _close_asynchronously(self: Any) -> None:
    try:
        await self.athrow(GeneratorExit)
    except (GeneratorExit, StopAsyncIteration):
        return
    raise RuntimeError("asynchronous generator ignored GeneratorExit")


def _throw(self: Any, typ: Any, val: Any = None, tb: Any = None) -> None:
    raise typ if val is None else val


abstractmethod(_throw)
Hashable = _interface("Hashable", (), _requires("__hash__"))
Sized: Any = _interface("Sized", (), _requires("__len__"))
Container = _interface("Container", (), _requires("__contains__"))
Callable = _interface("Callable", (), _requires("__call__"))
Buffer = _interface("Buffer", (), _requires("__buffer__", NotImplementedError))
Iterable = _interface("Iterable", (), _requires("__iter__"))
Iterator = _interface("Iterator", (Iterable,), _requires("__next__", StopIteration), __iter__=lambda self: self)
Reversible: Any = _interface("Reversible", (Iterable,), _requires("__reversed__"))
Collection: Any = _interface("Collection", (Sized, Iterable, Container), {})
Generator = _interface("Generator", (Iterator,), _requires("send", StopIteration), throw=_throw, close=_close,
                       __next__=lambda self: self.send(None))
Awaitable = _interface("Awaitable", (), _requires("__await__"))
Coroutine = _interface("Coroutine", (Awaitable,), _requires("send", StopIteration), throw=_throw, close=_close)
AsyncIterable = _interface("AsyncIterable", (), _requires("__aiter__"))
AsyncIterator = _interface("AsyncIterator", (AsyncIterable,), _requires("__anext__", StopAsyncIteration),
                           __aiter__=lambda self: self)
AsyncGenerator = _interface("AsyncGenerator", (AsyncIterator,), _requires("asend athrow", StopAsyncIteration),
                            aclose=_close_asynchronously, __anext__=lambda self: self.asend(None))


class _CallableAlias(_Alias):
    """Callable[[A, B], R], whose __args__ are flat: (A, B, R)."""

    def __new__(cls, origin: type, arguments: Any) -> Any:
        if not isinstance(arguments, tuple) or len(arguments) != 2:
            raise TypeError("Callable must be used as Callable[[arg, ...], result].")
        parameters, result = arguments
        return super().__new__(cls, origin, (*parameters, result) if type(parameters) in (list, tuple) else arguments)

    def __getitem__(self, given: Any) -> Any:
        *parameters, result = super().__getitem__(given).__args__
        whole = len(parameters) == 1 and isinstance(parameters[0], tuple)
        return _CallableAlias(Callable, (parameters[0] if whole else parameters, result))

    def __repr__(self) -> str:
        *parameters, result = self.__args__
        whole = len(parameters) == 1 and (parameters[0] is ... or type(parameters[0]).__name__ == "ParamSpec"
                                          or repr(parameters[0]).startswith("typing.Concatenate["))
        return repr(_Alias(Callable, (parameters[0] if whole else parameters, result)))


Callable.__class_getitem__ = classmethod(_CallableAlias)


class Set(Collection):
    """A set, given __contains__, __iter__ and __len__."""

    __slots__ = ()

    @classmethod
    def _from_iterable(cls, items: Any) -> Any:
        return cls(items)

    def __le__(self, other: Any) -> Any:
        if not isinstance(other, Set):
            return NotImplemented
        return len(self) <= len(other) and all(item in other for item in self)

    def __ge__(self, other: Any) -> Any:
        return Set.__le__(other, self) if isinstance(other, Set) else NotImplemented

    def __lt__(self, other: Any) -> Any:
        return len(self) != len(other) and self.__le__(other) if isinstance(other, Set) else NotImplemented

    def __gt__(self, other: Any) -> Any:
        return len(self) != len(other) and self.__ge__(other) if isinstance(other, Set) else NotImplemented

    def __eq__(self, other: Any) -> Any:
        return len(self) == len(other) and self.__le__(other) if isinstance(other, Set) else NotImplemented

    def _as_set(self, items: Any) -> Any:
        return items if isinstance(items, Set) else self._from_iterable(items)

    def _without(self, kept: Any, dropped: Any) -> Any:
        if not isinstance(kept, Iterable) or not isinstance(dropped, Iterable):
            return NotImplemented
        dropped = self._as_set(dropped)
        return self._from_iterable(item for item in kept if item not in dropped)

    def __and__(self, other: Any) -> Any:
        if not isinstance(other, Iterable):
            return NotImplemented
        return self._from_iterable(item for item in other if item in self)

    def __or__(self, other: Any) -> Any:
        return self._from_iterable(iter([*self, *other])) if isinstance(other, Iterable) else NotImplemented

    def __sub__(self, other: Any) -> Any:
        return self._without(self, other)

    def __rsub__(self, other: Any) -> Any:
        return self._without(other, self)

    def __xor__(self, other: Any) -> Any:
        if not isinstance(other, Iterable):
            return NotImplemented
        other = self._as_set(other)
        return self._without(self, other) | self._without(other, self)

    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__

    def isdisjoint(self, other: Any) -> bool:
        return not any(item in self for item in other)

    def _hash(self) -> int:
        return hash(frozenset(self))


class MutableSet(Set):
    """A set that can change, given `add` and `discard` too."""

    __slots__ = ()
    add = _required("add", NotImplementedError)
    discard = _required("discard", NotImplementedError)

    def remove(self, value: Any) -> None:
        if value not in self:
            raise KeyError(value)
        self.discard(value)

    def pop(self) -> Any:
        value = next(iter(self), _ABSENT)
        if value is _ABSENT:
            raise KeyError
        self.discard(value)
        return value

    def clear(self) -> None:
        self.__isub__(self)

    def __ior__(self, other: Any) -> Any:
        for value in other:
            self.add(value)
        return self

    def __isub__(self, other: Any) -> Any:
        for value in list(other):
            self.discard(value)
        return self

    def __iand__(self, other: Any) -> Any:
        return self.__isub__(self - other)

    def __ixor__(self, other: Any) -> Any:
        for value in list(self._as_set(other)):
            (self.discard if value in self else self.add)(value)
        return self


class Mapping(Collection):
    """A mapping, given __getitem__, __iter__ and __len__."""

    __slots__ = ()
    __reversed__ = None
    __getitem__ = _required("__getitem__", KeyError)
    _abc_is_mapping = True

    def get(self, key: Any, default: Any = None) -> Any:
        try:
            return self[key]
        except KeyError:
            return default

    def __contains__(self, key: Any) -> bool:
        return Mapping.get(self, key, _ABSENT) is not _ABSENT

    def keys(self) -> Any:
        return KeysView(self)

    def values(self) -> Any:
        return ValuesView(self)

    def items(self) -> Any:
        return ItemsView(self)

    def __eq__(self, other: Any) -> Any:
        return dict(self.items()) == dict(other.items()) if isinstance(other, Mapping) else NotImplemented


class MutableMapping(Mapping):
    """A mapping that can change, given __setitem__ and __delitem__ too."""

    __slots__ = ()
    __setitem__ = _required("__setitem__", KeyError)
    __delitem__ = _required("__delitem__", KeyError)

    def pop(self, key: Any, default: Any = _ABSENT) -> Any:
        value = Mapping.get(self, key, _ABSENT)
        if value is not _ABSENT:
            del self[key]
        elif default is _ABSENT:
            raise KeyError(key)
        return default if value is _ABSENT else value

    def popitem(self) -> Any:
        key = next(iter(self), _ABSENT)
        if key is _ABSENT:
            raise KeyError
        return key, MutableMapping.pop(self, key)

    def clear(self) -> None:
        while len(self):
            self.popitem()

    def update(self, other: Any = (), /, **entries: Any) -> None:
        for source in other, entries:
            for key, value in ((key, source[key]) for key in source.keys()) if hasattr(source, "keys") else source:
                self[key] = value

    def setdefault(self, key: Any, default: Any = None) -> Any:
        value = Mapping.get(self, key, _ABSENT)
        if value is _ABSENT:
            self[key] = value = default
        return value


class MappingView(Sized):
    __slots__ = ("_mapping",)

    def __init__(self, mapping: Any) -> None:
        self._mapping = mapping

    def __len__(self) -> int:
        return len(self._mapping)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self._mapping!r})"


class KeysView(MappingView, Set):
    __slots__ = ()
    _from_iterable: Any = set

    def __iter__(self) -> Any:
        return iter(self._mapping)

    def __contains__(self, key: Any) -> bool:
        return key in self._mapping


class ItemsView(MappingView, Set):
    __slots__ = ()
    _from_iterable: Any = set

    def __iter__(self) -> Any:
        return ((key, self._mapping[key]) for key in self._mapping)

    def __contains__(self, item: Any) -> bool:
        key, value = item
        stored = Mapping.get(self._mapping, key, _ABSENT)
        return stored is not _ABSENT and value in (stored,)


class ValuesView(MappingView, Collection):
    __slots__ = ()

    def __iter__(self) -> Any:
        return (self._mapping[key] for key in self._mapping)

    def __contains__(self, value: Any) -> bool:
        return value in iter(self)


def _items_from(sequence: Any, index: int) -> Any:
    while True:
        try:
            item = sequence[index]
        except IndexError:
            return
        yield item
        index += 1


class Sequence(Reversible, Collection):
    """A sequence, given __getitem__ and __len__."""

    __slots__ = ()
    __getitem__ = _required("__getitem__", IndexError)
    _abc_is_mapping = False

    def __iter__(self) -> Any:
        return _items_from(self, 0)

    def __reversed__(self) -> Any:
        return (self[index] for index in range(len(self) - 1, -1, -1))

    def __contains__(self, value: Any) -> bool:
        return value in iter(self)

    def index(self, value: Any, start: int = 0, stop: int | None = None) -> int:
        start, stop, _ = slice(start, stop).indices(len(self))
        for position, item in zip(range(start, stop), _items_from(self, start)):
            if value in (item,):
                return position
        raise ValueError

    def count(self, value: Any) -> int:
        return sum(value in (item,) for item in self)


class MutableSequence(Sequence):
    """A sequence that can change, given __setitem__, __delitem__ and `insert` too."""

    __slots__ = ()
    __setitem__ = _required("__setitem__", IndexError)
    __delitem__ = _required("__delitem__", IndexError)
    insert = _required("insert", IndexError)

    def append(self, value: Any) -> None:
        self.insert(len(self), value)

    def extend(self, values: Any) -> None:
        for value in [*values] if values is self else values:
            self.append(value)

    def __iadd__(self, values: Any) -> Any:
        self.extend(values)
        return self

    def pop(self, index: int = -1) -> Any:
        value = self[index]
        del self[index]
        return value

    def remove(self, value: Any) -> None:
        del self[self.index(value)]

    def clear(self) -> None:
        while len(self):
            self.pop()

    def reverse(self) -> None:
        for low, high in zip(range(len(self) // 2), range(len(self) - 1, 0, -1)):
            self[low], self[high] = self[high], self[low]


class ByteString(Sequence):
    __slots__ = ()


def _register(abstract: Any, *classes: type) -> None:
    for cls in classes:
        abstract.register(cls)


_register(Set, frozenset)
_register(MutableSet, set)
_register(Mapping, type(vars(type)))
_register(MutableMapping, dict)
_register(KeysView, type({}.keys()))
_register(ValuesView, type({}.values()))
_register(ItemsView, type({}.items()))
_register(Sequence, tuple, str, range, memoryview)
_register(MutableSequence, list, bytearray, _deque)
_register(ByteString, bytes, bytearray)
_register(Buffer, bytes, bytearray, memoryview)
_set_pattern_kind(Sequence, is_mapping=False)
_set_pattern_kind(Mapping, is_mapping=True)
