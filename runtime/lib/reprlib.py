"""Guarding a __repr__ against objects that contain themselves."""
from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable


def recursive_repr(fillvalue: str = "...") -> Callable[[Any], Any]:
    def decorate(represent: Any) -> Any:
        active: set[int] = set()

        def guarded(self: Any) -> Any:
            if id(self) in active:
                return fillvalue
            active.add(id(self))
            try:
                return represent(self)
            finally:
                active.remove(id(self))

        for name in "__module__", "__name__", "__qualname__", "__doc__":
            setattr(guarded, name, getattr(represent, name))
        return guarded

    return decorate
