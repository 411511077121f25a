"""What importlib needs before `warnings` can be imported. That module then finds no more here, and uses its own."""
from __future__ import annotations


def warn(message: str | Warning, category: type[Warning] | None = None, stacklevel: int = 1,
         source: object = None) -> None:
    __import__("warnings").warn(message, category, stacklevel + 1, source)
