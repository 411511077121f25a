"""How objects are taken apart to be copied."""
from __future__ import annotations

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
