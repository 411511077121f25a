"""Functions to call when the interpreter ends, the latest first."""
from __future__ import annotations

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_calls: list[tuple[Any, Any, Any]] = []


def register(func: Any, /, *arguments: Any, **keywords: Any) -> Any:
    if not callable(func):
        raise TypeError("the first argument must be callable")
    _calls.append((func, arguments, keywords))
    return func


def unregister(func: Any, /) -> None:
    _calls[:] = [call for call in _calls if call[0] != func]


def _run_exitfuncs() -> None:
    while _calls:
        function, arguments, keywords = _calls.pop()
        try:
            function(*arguments, **keywords)
        except BaseException:
            print(f"Exception ignored in atexit callback {function!r}:", file=sys.stderr)
            __import__("traceback").print_exc()


def _clear() -> None:
    _calls.clear()


def _ncallbacks() -> int:
    return len(_calls)
