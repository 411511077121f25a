"""The settings of CPython's collector. Programs tune them, so `gc` remembers them, but they change nothing here."""
from __future__ import annotations

__all__ = ["DEBUG_COLLECTABLE", "DEBUG_LEAK", "DEBUG_SAVEALL", "DEBUG_STATS", "DEBUG_UNCOLLECTABLE", "callbacks",
           "freeze", "get_count", "get_debug", "get_freeze_count", "get_threshold", "set_debug", "set_threshold",
           "unfreeze"]

DEBUG_STATS, DEBUG_COLLECTABLE, DEBUG_UNCOLLECTABLE, DEBUG_SAVEALL, DEBUG_LEAK = 1, 2, 4, 32, 38
callbacks: list[object] = []
_thresholds = [2000, 10, 10]
_debug = [0]


def get_threshold() -> tuple[int, ...]:
    return tuple(_thresholds)


def set_threshold(first: int, /, *others: int) -> None:
    _thresholds[:1 + len(others[:2])] = first, *others[:2]


def get_debug() -> int:
    return _debug[0]


def set_debug(flags: int, /) -> None:
    _debug[0] = flags


def get_count() -> tuple[int, int, int]:
    """No allocations are counted."""
    return 0, 0, 0


def freeze() -> None:
    """Nothing is ever exempt from collection."""


unfreeze = freeze


def get_freeze_count() -> int:
    return 0
