"""Finding tests in classes, modules and folders."""
from __future__ import annotations

import sys
from unittest.case import FunctionTestCase, TestCase
from unittest.suite import TestSuite

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterable


def _fits(name: str, pattern: str) -> bool:
    """In a pattern, * stands for any text and ? for any character."""
    import re
    return re.fullmatch(re.escape(pattern).replace(r"\*", ".*").replace(r"\?", "."), name) is not None


def _failure_to_load(name: str, error: Exception) -> Any:
    def load() -> None:
        raise error

    load.__name__ = name
    return FunctionTestCase(load)


class TestLoader:
    testMethodPrefix = "test"
    testNamePatterns: list[str] | None = None
    suiteClass: Any = TestSuite

    def getTestCaseNames(self, testCaseClass: type) -> list[str]:
        owner = f"{testCaseClass.__module__}.{testCaseClass.__qualname__}."
        patterns = self.testNamePatterns
        return [name for name in dir(testCaseClass)
                if name.startswith(self.testMethodPrefix) and callable(getattr(testCaseClass, name))
                and (not patterns or any(_fits(owner + name, pattern) for pattern in patterns))]

    def loadTestsFromTestCase(self, testCaseClass: type) -> Any:
        names = self.getTestCaseNames(testCaseClass) or ["runTest"] * hasattr(testCaseClass, "runTest")
        return self.suiteClass(map(testCaseClass, names))

    def loadTestsFromModule(self, module: Any, *, pattern: str | None = None) -> Any:
        tests = self.suiteClass(self.loadTestsFromTestCase(value) for _, value in sorted(vars(module).items())
                                if isinstance(value, type) and issubclass(value, TestCase))
        return module.load_tests(self, tests, pattern) if hasattr(module, "load_tests") else tests

    def loadTestsFromName(self, name: str, module: Any = None) -> Any:
        owner: Any = None
        found = module
        try:
            for part in name.split("."):
                if found is None or hasattr(found, "__path__") and not hasattr(found, part):
                    inner = __import__(part if found is None else f"{found.__name__}.{part}", fromlist=["__name__"])
                else:
                    inner = getattr(found, part)
                owner, found = found, inner
        except Exception as error:
            return self.suiteClass([_failure_to_load(name, error)])
        if isinstance(found, type(sys)):
            return self.loadTestsFromModule(found)
        if isinstance(found, type) and issubclass(found, TestCase):
            return self.loadTestsFromTestCase(found)
        if isinstance(owner, type) and issubclass(owner, TestCase):
            return self.suiteClass([owner(name.rpartition(".")[2])])
        return self.suiteClass([found if isinstance(found, (TestCase, TestSuite)) else found()])

    def loadTestsFromNames(self, names: Iterable[str], module: Any = None) -> Any:
        return self.suiteClass(self.loadTestsFromName(name, module) for name in names)

    def discover(self, start_dir: str, pattern: str = "test*.py", top_level_dir: str | None = None) -> Any:
        import os
        if not os.path.isdir(start_dir):
            raise ImportError(f"Start directory is not importable: {start_dir!r}")
        top = os.path.abspath(top_level_dir or start_dir)
        sys.path.insert(0, top)
        names = []
        for folder, folders, files in os.walk(start_dir):
            folders[:] = sorted(name for name in folders if os.path.isfile(os.path.join(folder, name, "__init__.py")))
            names += [os.path.relpath(os.path.join(folder, name[:-3]), top).replace("/", ".") for name in sorted(files)
                      if name.endswith(".py") and name[:-3].isidentifier() and _fits(name, pattern)]
        return self.loadTestsFromNames(names)


defaultTestLoader = TestLoader()
