"""How an object with no __reduce__ of its own is taken apart, to be copied or pickled."""
from __future__ import annotations

import copyreg
from _internals import is_defined_in_python

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def _arguments_for_new(instance: Any, native: Any) -> tuple[Any, Any]:
    cls = type(instance)
    if hasattr(cls, "__getnewargs_ex__"):
        pair = instance.__getnewargs_ex__()
        if not isinstance(pair, tuple):
            raise TypeError(f"__getnewargs_ex__ should return a tuple, not '{type(pair).__name__}'")
        if len(pair) != 2:
            raise ValueError(f"__getnewargs_ex__ should return a tuple of len 2, not {len(pair)}")
        if not isinstance(pair[0], tuple) or not isinstance(pair[1], dict):
            raise TypeError("__getnewargs_ex__ should return a tuple and a dict")
        return pair[0], pair[1]
    if hasattr(cls, "__getnewargs__"):
        arguments = instance.__getnewargs__()
        if not isinstance(arguments, tuple):
            raise TypeError(f"__getnewargs__ should return a tuple, not '{type(arguments).__name__}'")
        return arguments, None
    if native in (int, float, complex, str, bytes, tuple, frozenset):
        return (native.__getitem__(instance, slice(None)) if native is str else native(instance),), None
    # Any other native type has state that only its own __getstate__ can reach.
    if native in (object, list, dict) or cls.__getstate__ is not vars(object)["__getstate__"]:
        return (), None
    name = cls.__name__ if is_defined_in_python(cls) or cls.__module__ == "builtins" else repr(cls)[8:-2]
    raise TypeError(f"cannot pickle {name!r} object")


def reduce_object(instance: Any, protocol: int) -> tuple[Any, ...]:
    """What object.__reduce_ex__ gives."""
    registry: Any = copyreg
    cls = type(instance)
    native = next(base for base in cls.__mro__ if not is_defined_in_python(base))
    if protocol < 2 and hasattr(registry, "_reduce_ex"):
        return registry._reduce_ex(instance, protocol)
    arguments, keywords = _arguments_for_new(instance, native)
    recipe = (registry.__newobj_ex__, (cls, arguments, keywords)) if keywords else (
        registry.__newobj__, (cls, *arguments))
    return (*recipe, instance.__getstate__(), iter(instance) if issubclass(native, list) else None,
            iter(instance.items()) if issubclass(native, dict) else None)
