"""Timing small pieces of code."""
from __future__ import annotations

import gc
from itertools import count, repeat as _repeat
from time import perf_counter as default_timer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = ["Timer", "default_timer", "repeat", "timeit"]


class Timer:
    """The statement and the setup are each source text or a function of no arguments."""

    def __init__(self, stmt: Any = "pass", setup: Any = "pass", timer: Any = default_timer,
                 globals: Any = None) -> None:
        def body(code: Any, name: str, margin: str) -> str:
            if not isinstance(code, str) and not callable(code):
                raise ValueError(f"{name} is neither a string nor callable")
            text = code if isinstance(code, str) else f"_{name}()"
            compile(text, "<timeit-src>", "exec")  # A stray `return` would be legal in the function below.
            return "".join(margin + line + "\n" for line in [*text.split("\n"), "pass"])

        source = ("def run(_rounds, _timer, _setup, _stmt):\n" + body(setup, "setup", " ") + " _start = _timer()\n"
                  " for _round in _rounds:\n" + body(stmt, "stmt", "  ") + " return _timer() - _start\n")
        defined: dict[str, Any] = {}
        exec(compile(source, "<timeit-src>", "exec"), {} if globals is None else globals, defined)
        self.timer, self._run, self._parts = timer, defined["run"], (setup, stmt)

    def timeit(self, number: int = 1_000_000) -> float:
        restore = gc.enable if gc.isenabled() else gc.disable
        gc.disable()
        try:
            return self._run(_repeat(None, number), self.timer, *self._parts)
        finally:
            restore()

    def repeat(self, repeat: int = 5, number: int = 1_000_000) -> list[float]:
        return [self.timeit(number) for _ in range(repeat)]

    def autorange(self, callback: Any = None) -> tuple[int, float]:
        """The first of 1, 2, 5, 10, 20 and so on rounds that takes 0.2 seconds, and its time."""
        for number in (digit * 10 ** power for power in count() for digit in (1, 2, 5)):
            seconds = self.timeit(number)
            if callback is not None:
                callback(number, seconds)
            if seconds >= 0.2:
                break
        return number, seconds

    def print_exc(self, file: Any = None) -> None:
        __import__("traceback").print_exc(file=file)


def timeit(stmt: Any = "pass", setup: Any = "pass", timer: Any = default_timer, number: int = 1_000_000,
           globals: Any = None) -> float:
    return Timer(stmt, setup, timer, globals).timeit(number)


def repeat(stmt: Any = "pass", setup: Any = "pass", timer: Any = default_timer, repeat: int = 5,
           number: int = 1_000_000, globals: Any = None) -> list[float]:
    return Timer(stmt, setup, timer, globals).repeat(repeat, number)
