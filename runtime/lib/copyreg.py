"""How objects are taken apart to be copied."""
from __future__ import annotations

from _internals import is_defined_in_python

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

__all__ = ["pickle", "constructor", "dispatch_table"]

dispatch_table: dict[type, Callable[[Any], Any]] = {}


def constructor(object: Any) -> None:
    if not callable(object):
        raise TypeError("constructors must be callable")


def pickle(ob_type: type, pickle_function: Callable[[Any], Any], constructor_ob: Any = None) -> None:
    """Names the function that stands in for a type's __reduce__."""
    if not callable(pickle_function):
        raise TypeError("reduction functions must be callable")
    dispatch_table[ob_type] = pickle_function


def __newobj__(cls: Any, *arguments: Any) -> Any:
    return cls.__new__(cls, *arguments)


def __newobj_ex__(cls: Any, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
    return cls.__new__(cls, *arguments, **keywords)


def _reduce_object(instance: Any, protocol: int) -> tuple[Any, ...]:
    """What object.__reduce_ex__ gives."""
    cls = type(instance)
    native: Any = next(base for base in cls.__mro__ if not is_defined_in_python(base))
    keywords = None
    if hasattr(cls, "__getnewargs_ex__"):
        arguments, keywords = instance.__getnewargs_ex__()
    elif hasattr(cls, "__getnewargs__"):
        arguments = instance.__getnewargs__()
    elif native in (int, float, complex, str, bytes, tuple, frozenset):
        arguments = (native.__getitem__(instance, slice(None)) if native is str else native(instance),)
    elif native in (object, list, dict):
        arguments = ()
    else:
        raise TypeError(f"cannot pickle {cls.__name__!r} object")
    recipe = (__newobj_ex__, (cls, arguments, keywords)) if keywords else (__newobj__, (cls, *arguments))
    return (*recipe, instance.__getstate__(), iter(instance) if native is list else None,
            iter(instance.items()) if native is dict else None)
