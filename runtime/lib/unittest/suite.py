"""Groups of tests, and the fixtures that classes and modules share."""
from __future__ import annotations

import sys
from itertools import groupby
from unittest import case

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterable, Iterator


class _Fixture:
    """Stands in a result where a test would."""

    def __init__(self, description: str) -> None:
        self._description = description

    def id(self) -> str:
        return self._description

    __str__ = id

    def shortDescription(self) -> None:
        return None


def _attempt(action: Any, description: str, result: Any) -> bool:
    try:
        action()
        return True
    except case.SkipTest as skip:
        result.addSkip(_Fixture(description), str(skip))
    except Exception:
        result.addError(_Fixture(description), sys.exc_info())
    return False


def _within(owner: Any, level: str, name: str, cleanups: list[Any], result: Any) -> Iterator[None]:
    """Yields once if the owner could be set up, and then tears it down."""
    if _attempt(getattr(owner, "setUp" + level, int), f"setUp{level} ({name})", result):
        yield
        _attempt(getattr(owner, "tearDown" + level, int), f"tearDown{level} ({name})", result)
    while cleanups:
        _attempt(cleanups.pop(), f"tearDown{level} ({name})", result)


class TestSuite:
    def __init__(self, tests: Iterable[Any] = ()) -> None:
        self._tests: list[Any] = []
        self.addTests(tests)

    def addTest(self, test: Any) -> None:
        if not callable(test):
            raise TypeError(f"{test!r} is not callable")
        if isinstance(test, type):
            raise TypeError("TestCases and TestSuites must be instantiated before passing them to addTest()")
        self._tests.append(test)

    def addTests(self, tests: Iterable[Any]) -> None:
        for test in tests:
            self.addTest(test)

    def __iter__(self) -> Iterator[Any]:
        return iter(self._tests)

    def __repr__(self) -> str:
        return f"<unittest.suite.TestSuite tests={self._tests!r}>"

    def _cases(self) -> list[Any]:
        return [leaf for test in self for leaf in (test._cases() if isinstance(test, TestSuite) else [test])]

    def countTestCases(self) -> int:
        return len(self._cases())

    def run(self, result: Any) -> Any:
        for module, tests in groupby(self._cases(), lambda test: type(test).__module__):
            if not result.shouldStop:
                for _ in _within(sys.modules.get(module), "Module", module, getattr(case, "module_cleanups"), result):
                    self._run_classes(tests, result)
        return result

    __call__ = run

    @staticmethod
    def _run_classes(tests: Iterable[Any], result: Any) -> None:
        for cls, group in groupby(tests, type):
            owner = None if getattr(cls, "__unittest_skip__", False) or result.shouldStop else cls
            name = f"{cls.__module__}.{cls.__qualname__}"
            for _ in _within(owner, "Class", name, getattr(cls, "_class_cleanups", []), result):
                for test in group:
                    if not result.shouldStop:
                        test(result)
