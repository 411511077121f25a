"""Abstract base classes."""
from __future__ import annotations

from _internals import ReferenceType as _reference, set_pattern_kind as _set_pattern_kind

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = ["ABC", "ABCMeta", "abstractmethod", "abstractclassmethod", "abstractstaticmethod", "abstractproperty",
           "get_cache_token", "update_abstractmethods"]

# Any registration may change any answer, so it empties every cache.
_registrations = 0
_filled_caches: list[dict[Any, bool]] = []


def abstractmethod(funcobj: Any) -> Any:
    """Marks a method that a class must override before it can have instances."""
    funcobj.__isabstractmethod__ = True
    return funcobj


def abstractclassmethod(function: Any) -> Any:
    return classmethod(abstractmethod(function))


def abstractstaticmethod(function: Any) -> Any:
    return staticmethod(abstractmethod(function))


class abstractproperty(property):
    __isabstractmethod__ = True


def get_cache_token() -> int:
    return _registrations


def _find_abstract_methods(cls: Any) -> frozenset[str]:
    names = {name for name, value in vars(cls).items() if getattr(value, "__isabstractmethod__", False)}
    for base in cls.__bases__:
        for name in vars(base).get("__abstractmethods__", ()) if base is not type else ():
            if getattr(getattr(cls, name, None), "__isabstractmethod__", False):
                names.add(name)
    return frozenset(names)


def update_abstractmethods(cls: Any) -> Any:
    if hasattr(cls, "__abstractmethods__"):
        cls.__abstractmethods__ = _find_abstract_methods(cls)
    return cls


class ABCMeta(type):
    """The metaclass of classes that have abstract methods or virtual subclasses."""

    _abc_impl: Any  # The registered classes and the cached answers, both by weak reference.

    def __new__(mcls, name: str, bases: tuple[type, ...], namespace: dict[str, Any], /, **keywords: Any) -> Any:
        cls: Any = super().__new__(mcls, name, bases, namespace, **keywords)
        cls._abc_impl = [], {}
        cls.__abstractmethods__ = _find_abstract_methods(cls)
        return cls

    def register(cls, subclass: Any) -> Any:
        """Makes `subclass` count as one, though it inherits nothing."""
        global _registrations
        if not isinstance(subclass, type):
            raise TypeError("Can only register classes")
        if cls in subclass.__mro__:
            return subclass
        if issubclass(cls, subclass) if isinstance(subclass, ABCMeta) else subclass in cls.__mro__:
            raise RuntimeError("Refusing to create an inheritance cycle")
        cls._abc_impl[0].append(_reference(subclass))
        _registrations += 1
        while _filled_caches:
            _filled_caches.pop().clear()
        if hasattr(cls, "_abc_is_mapping"):
            _set_pattern_kind(subclass, cls._abc_is_mapping)
        return subclass

    def __instancecheck__(cls, instance: Any) -> bool:
        claimed = instance.__class__
        if claimed is type(instance):
            known = cls._abc_impl[1].get(_reference(claimed))
            return type(cls).__subclasscheck__(cls, claimed) if known is None else known
        return issubclass(type(instance), cls) or isinstance(claimed, type) and issubclass(claimed, cls)

    def __subclasscheck__(cls, subclass: Any) -> bool:
        if not isinstance(subclass, type):
            raise TypeError("issubclass() arg 1 must be a class")
        registered, cache = cls._abc_impl
        key = _reference(subclass)
        if key in cache:
            return cache[key]
        answer = getattr(cls, "__subclasshook__")(subclass)
        if answer is NotImplemented:
            kin = [reference() for reference in registered] + type.__subclasses__(cls)
            answer = cls in subclass.__mro__ or any(other is not None and issubclass(subclass, other) for other in kin)
        if not cache:
            _filled_caches.append(cache)
        cache[_reference(subclass, lambda dead: cache.pop(dead, None))] = answer
        return answer


class ABC(metaclass=ABCMeta):
    """A base whose metaclass is ABCMeta."""

    __slots__ = ()
