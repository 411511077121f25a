"""Shallow and deep copies."""
from __future__ import annotations

from _internals import ReferenceType
from copyreg import dispatch_table

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

__all__ = ["Error", "copy", "deepcopy", "replace"]


class Error(Exception):
    pass


error = Error

# These cannot change, or are not worth telling apart from their copies.
_SHARED = frozenset([type(None), bool, int, float, complex, str, bytes, range, type, property, ReferenceType, type(...),
                     type(NotImplemented), type(len), type(lambda: None), type((lambda: None).__code__)])
_Method: Any = type((lambda self: None).__get__(0))


def _rebuild(original: Any, duplicate: Callable[[Any], Any], memo: dict[int, Any]) -> Any:
    """A copy made from what __reduce_ex__ describes, with each part passed through `duplicate`."""
    reducer = dispatch_table.get(type(original))
    recipe = reducer(original) if reducer else original.__reduce_ex__(4)
    if isinstance(recipe, str):
        return original
    make, arguments, state, items, entries = (*recipe, None, None, None)[:5]
    result = memo[id(original)] = make(*[duplicate(argument) for argument in arguments])
    if state is not None:
        state = duplicate(state)
        if hasattr(result, "__setstate__"):
            result.__setstate__(state)
        else:
            attributes, slots = state if isinstance(state, tuple) and len(state) == 2 else (state, None)
            if attributes:
                vars(result).update(attributes)
            for name, value in slots.items() if slots else ():
                setattr(result, name, value)
    for item in items or ():
        result.append(duplicate(item))
    for key, value in entries or ():
        result[duplicate(key)] = duplicate(value)
    return result


def copy(x: Any) -> Any:
    """A new object that holds the same parts."""
    cls = type(x)
    if cls is list or cls is dict or cls is set or cls is bytearray:
        return x.copy()
    if cls in _SHARED or cls in (tuple, frozenset, slice, _Method) or isinstance(x, type):
        return x
    custom = getattr(cls, "__copy__", None)
    return _rebuild(x, lambda part: part, {}) if custom is None else custom(x)


def deepcopy(x: Any, memo: dict[int, Any] | None = None) -> Any:
    """A new object that holds copies of the parts. What was shared within the original is shared within the copy."""
    cls = type(x)
    if cls in _SHARED:
        return x
    copies = {} if memo is None else memo
    identity = id(x)
    if identity in copies:
        return copies[identity]
    result: Any
    if cls is list:
        result = copies[identity] = []
        for item in x:
            result.append(item if type(item) in _SHARED else deepcopy(item, copies))
    elif cls is dict:
        result = copies[identity] = {}
        for key, value in x.items():
            result[deepcopy(key, copies)] = deepcopy(value, copies)
    elif cls is tuple:
        items = [deepcopy(item, copies) for item in x]
        result = copies.get(identity, x if all(new is old for new, old in zip(items, x)) else tuple(items))
    elif cls is _Method:
        result = _Method(x.__func__, deepcopy(x.__self__, copies))
    elif isinstance(x, type):
        result = x
    elif (custom := getattr(x, "__deepcopy__", None)) is not None:
        result = custom(copies)
    else:
        result = _rebuild(x, lambda part: deepcopy(part, copies), copies)
    if result is not x:
        copies[identity] = result
        # A temporary original must stay alive, or another object could come to have its id.
        copies.setdefault(id(copies), []).append(x)
    return result


def replace(obj: Any, /, **changes: Any) -> Any:
    if not hasattr(type(obj), "__replace__"):
        raise TypeError(f"replace() does not support {type(obj).__name__} objects")
    return type(obj).__replace__(obj, **changes)
