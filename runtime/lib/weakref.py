"""References that do not keep an object alive, and containers made of them."""
from __future__ import annotations

import atexit
import builtins
import operator
from _internals import ReferenceType, weak_references_to as getweakrefs
from collections.abc import MutableMapping, MutableSet

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, Iterable, Iterator

__all__ = ["CallableProxyType", "ProxyType", "ProxyTypes", "ReferenceType", "WeakKeyDictionary", "WeakMethod",
           "WeakSet", "WeakValueDictionary", "finalize", "getweakrefcount", "getweakrefs", "proxy", "ref"]

ref = ReferenceType


def getweakrefcount(object: Any) -> int:
    return len(getweakrefs(object))


def _referent(candidate: Any) -> Any:
    if type(candidate) not in ProxyTypes:
        return candidate
    target = object.__getattribute__(candidate, "_reference")()
    if target is None:
        raise ReferenceError("weakly-referenced object no longer exists")
    return target


class ProxyType:
    """Stands for an object, for as long as that lives."""

    __slots__ = ("_reference",)
    __hash__: Any = None

    def __getattribute__(self, name: str) -> Any:
        return getattr(_referent(self), name)

    def __repr__(self) -> str:
        return "<weakproxy" + repr(object.__getattribute__(self, "_reference")).removeprefix("<weakref")


def _forward_operations() -> None:
    def forwarder(action: Any, reflected: bool = False) -> Any:
        if reflected:
            return lambda self, other: action(other, _referent(self))
        return lambda self, *others: action(_referent(self), *map(_referent, others))

    for name in "add sub mul matmul truediv floordiv mod pow lshift rshift and or xor".split():
        setattr(ProxyType, f"__r{name}__", forwarder(getattr(operator, f"__{name}__"), reflected=True))
        for method in f"__{name}__", f"__i{name}__":
            setattr(ProxyType, method, forwarder(getattr(operator, method)))
    for name in "eq ne lt le gt ge neg pos abs invert index getitem setitem delitem contains".split():
        setattr(ProxyType, f"__{name}__", forwarder(getattr(operator, name)))
    for name in "str bytes bool int float len iter next reversed setattr delattr".split():
        setattr(ProxyType, f"__{name}__", forwarder(getattr(builtins, name)))


_forward_operations()


class CallableProxyType(ProxyType):
    __slots__ = ()

    def __call__(self, /, *arguments: Any, **keywords: Any) -> Any:
        return _referent(self)(*arguments, **keywords)


ProxyTypes = (ProxyType, CallableProxyType)


def proxy(target: Any, callback: Callable[[Any], object] | None = None, /) -> Any:
    result = CallableProxyType() if callable(target) else ProxyType()
    object.__setattr__(result, "_reference", ref(target, callback and (lambda _: callback(result))))  # type: ignore
    return result


class WeakMethod(ReferenceType):
    """A weak reference to a bound method, which lives as long as the method's object."""

    def __new__(cls, meth: Any, callback: Any = None) -> Any:
        if not hasattr(meth, "__func__") or not hasattr(meth, "__self__"):
            raise TypeError(f"argument should be a bound method, not {type(meth)}")
        self = super().__new__(cls, meth.__self__, callback)
        self._function = ref(meth.__func__)
        return self

    def __call__(self) -> Any:
        target, function = super().__call__(), self._function()
        return None if target is None or function is None else function.__get__(target)

    def __eq__(self, other: Any) -> Any:
        if not isinstance(other, WeakMethod):
            return NotImplemented
        return super().__eq__(other) and self._function == other._function

    def __ne__(self, other: Any) -> bool:
        return not self == other

    __hash__ = ReferenceType.__hash__


class _WeakMapping(MutableMapping):
    """Iteration runs over a snapshot, since an entry may vanish at any time."""

    def __init__(self, other: Any = None, /, **entries: Any) -> None:
        self.data: dict[Any, Any] = {}
        self.update(other or (), **entries)

    def _watch(self, target: Any, key_of: Callable[[Any], Any]) -> Any:
        """A reference that removes its entry when the target dies, without keeping this mapping alive."""
        owner = ref(self)
        return ref(target, lambda dead: (mapping := owner()) is not None and mapping.data.pop(key_of(dead), None))

    def __len__(self) -> int:
        return len(self.data)

    def keys(self) -> Any:
        return iter(self)

    def values(self) -> Any:
        return (value for _, value in self.items())

    def __iter__(self) -> Iterator[Any]:
        return (key for key, _ in self.items())

    def copy(self) -> Any:
        return type(self)(self.items())

    __copy__ = copy

    def __ror__(self, other: Any) -> Any:
        return type(self)(other).__ior__(self) if hasattr(other, "keys") else NotImplemented

    def __or__(self, other: Any) -> Any:
        return self.copy().__ior__(other) if hasattr(other, "keys") else NotImplemented

    def __ior__(self, other: Any) -> Any:
        self.update(other)
        return self

    def __repr__(self) -> str:
        return f"<{type(self).__name__} at {id(self):#x}>"


class WeakValueDictionary(_WeakMapping):
    def __getitem__(self, key: Any) -> Any:
        value = self.data[key]()
        if value is None:
            raise KeyError(key)
        return value

    def __setitem__(self, key: Any, value: Any) -> None:
        self.data[key] = self._watch(value, lambda _: key)

    def __delitem__(self, key: Any) -> None:
        del self.data[key]

    def items(self) -> Any:
        return ((key, value) for key in list(self.data) if (value := self.get(key)) is not None)

    def __deepcopy__(self, memo: Any) -> Any:
        return type(self)((__import__("copy").deepcopy(key, memo), value) for key, value in self.items())

    def valuerefs(self) -> list[Any]:
        return list(self.data.values())


class WeakKeyDictionary(_WeakMapping):
    def __getitem__(self, key: Any) -> Any:
        return self.data[ref(key)]

    def __setitem__(self, key: Any, value: Any) -> None:
        self.data[self._watch(key, lambda dead: dead)] = value

    def __delitem__(self, key: Any) -> None:
        del self.data[ref(key)]

    def __contains__(self, key: Any) -> bool:
        try:
            return ref(key) in self.data
        except TypeError:
            return False

    def items(self) -> Any:
        return ((key, self.data[reference]) for reference in self.keyrefs()
                if (key := reference()) is not None and reference in self.data)

    def __deepcopy__(self, memo: Any) -> Any:
        return type(self)((key, __import__("copy").deepcopy(value, memo)) for key, value in self.items())

    def keyrefs(self) -> list[Any]:
        return list(self.data)


class WeakSet(MutableSet):
    def __init__(self, data: Iterable[Any] | None = None) -> None:
        self._members = WeakKeyDictionary((item, None) for item in data or ())

    def __len__(self) -> int:
        return len(self._members)

    def __iter__(self) -> Iterator[Any]:
        return iter(self._members)

    def __contains__(self, item: Any) -> bool:
        return item in self._members

    def add(self, item: Any) -> None:
        self._members[item] = None

    def discard(self, item: Any) -> None:
        self._members.pop(item, None)

    def update(self, other: Iterable[Any]) -> None:
        self |= WeakSet(other)

    def difference_update(self, other: Iterable[Any]) -> None:
        self -= WeakSet(other)

    def intersection_update(self, other: Iterable[Any]) -> None:
        self &= WeakSet(other)

    def symmetric_difference_update(self, other: Iterable[Any]) -> None:
        self ^= WeakSet(other)

    def copy(self) -> WeakSet:
        return type(self)(self)

    def issubset(self, other: Iterable[Any]) -> bool:
        return self <= WeakSet(other)

    def issuperset(self, other: Iterable[Any]) -> bool:
        return self >= WeakSet(other)

    union, intersection = MutableSet.__or__, MutableSet.__and__
    difference, symmetric_difference = MutableSet.__sub__, MutableSet.__xor__


class finalize:
    """Calls a function once: when an object dies, at exit, or sooner if this is called."""

    _waiting: dict[finalize, tuple[Any, ...]] = {}

    def __init__(self, obj: Any, func: Any, /, *args: Any, **kwargs: Any) -> None:
        self._waiting[self] = ref(obj, self), func, args, kwargs
        self.atexit = True

    def __call__(self, _: Any = None) -> Any:
        if not self.alive:
            return None
        _, function, arguments, keywords = self._waiting.pop(self)
        return function(*arguments, **keywords)

    @property
    def alive(self) -> bool:
        return self in self._waiting

    def peek(self) -> tuple[Any, ...] | None:
        return (self._waiting[self][0](), *self._waiting[self][1:]) if self.alive else None

    def detach(self) -> tuple[Any, ...] | None:
        description = self.peek()
        self._waiting.pop(self, None)
        return description


@atexit.register
def _finalize_survivors() -> None:
    for finalizer in reversed(list(finalize._waiting)):
        if finalizer.atexit:
            finalizer()
