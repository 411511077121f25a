"""Runs the interactive examples in docstrings, and checks what they print."""
from __future__ import annotations

import sys
from doctest import _checker
from doctest._checker import OutputChecker, register_optionflag  # type: ignore
from doctest._examples import DocTest, DocTestFinder, DocTestParser, Example  # type: ignore
from doctest._runner import DebugRunner, DocTestFailure, DocTestRunner, TestResults, UnexpectedException  # type: ignore

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

globals().update(_checker.FLAGS)
__all__ = ["DebugRunner", "DocFileSuite", "DocTest", "DocTestFailure", "DocTestFinder", "DocTestParser",
           "DocTestRunner", "DocTestSuite", "Example", "OutputChecker", "TestResults", "UnexpectedException",
           "register_optionflag", "run_docstring_examples", "testfile", "testmod"]
__all__ += _checker.FLAGS


def _run_all(tests: list[Any], verbose: Any, report: bool, optionflags: int, raise_on_error: bool) -> Any:
    runner = (DebugRunner if raise_on_error else DocTestRunner)(verbose=verbose, optionflags=optionflags)
    for test in tests:
        runner.run(test)
    if report:
        runner.summarize()
    return TestResults(runner.failures, runner.tries, skipped=runner.skips)


def testmod(m: Any = None, name: str | None = None, globs: Any = None, verbose: Any = None, report: bool = True,
            optionflags: int = 0, extraglobs: Any = None, raise_on_error: bool = False,
            exclude_empty: bool = False) -> Any:
    """Tests the docstrings of a module, by default __main__, and of its functions and classes."""
    module = sys.modules["__main__"] if m is None else m
    if not isinstance(module, type(sys)):
        raise TypeError(f"testmod: module required; {module!r}")
    tests = DocTestFinder(exclude_empty=exclude_empty).find(module, name, globs=globs, extraglobs=extraglobs)
    return _run_all(tests, verbose, report, optionflags, raise_on_error)


def _read_test(filename: str, module_relative: bool, package: Any, name: str | None, globs: Any, parser: Any,
               encoding: str | None) -> Any:
    import os
    if module_relative:
        home = sys._getframe(2).f_globals if package is None else vars(_module(package))
        filename = os.path.join(os.path.dirname(home.get("__file__", "")), filename)
    with open(filename, encoding=encoding) as file:
        return (parser or DocTestParser()).get_doctest(
            file.read(), {"__name__": "__main__", **globs}, name or os.path.basename(filename), filename, 0)


def testfile(filename: str, module_relative: bool = True, name: str | None = None, package: Any = None,
             globs: Any = None, verbose: Any = None, report: bool = True, optionflags: int = 0, extraglobs: Any = None,
             raise_on_error: bool = False, parser: Any = None, encoding: str | None = None) -> Any:
    test = _read_test(filename, module_relative, package, name, (globs or {}) | (extraglobs or {}), parser, encoding)
    return _run_all([test], verbose, report, optionflags, raise_on_error)


def run_docstring_examples(f: Any, globs: Any, verbose: bool = False, name: str = "NoName", compileflags: Any = None,
                           optionflags: int = 0) -> None:
    _run_all(DocTestFinder(verbose, recurse=False).find(f, name, globs=globs), verbose, False, optionflags, False)


def _module(module: Any) -> Any:
    return __import__(module, fromlist=["__name__"]) if isinstance(module, str) else module


def _suite_of(tests: list[Any], setUp: Any = None, tearDown: Any = None, optionflags: int = 0,
              checker: Any = None) -> Any:
    import unittest

    class DocTestCase(unittest.TestCase):
        def __init__(self, test: Any) -> None:
            super().__init__()
            self._test = test

        def id(self) -> str:
            return self._test.name

        __str__ = id

        def runTest(self) -> None:
            report: list[str] = []
            if setUp is not None:
                setUp(self._test)
            if tearDown is not None:
                self.addCleanup(tearDown, self._test)
            runner = DocTestRunner(checker, False, optionflags)
            if runner.run(self._test, out=report.append, clear_globs=False).failed:
                self.fail(f"Failed doctest test for {self._test.name}\n\n{''.join(report)}")

    return unittest.TestSuite(DocTestCase(test) for test in tests if test.examples)


def DocTestSuite(module: Any = None, globs: Any = None, extraglobs: Any = None, test_finder: Any = None,
                 **settings: Any) -> Any:
    """A module's docstrings as a suite for unittest."""
    module = _module(module or sys._getframe(1).f_globals["__name__"])
    return _suite_of((test_finder or DocTestFinder()).find(module, globs=globs, extraglobs=extraglobs), **settings)


def DocFileSuite(*paths: str, module_relative: bool = True, package: Any = None, globs: Any = None, parser: Any = None,
                 encoding: str | None = None, **settings: Any) -> Any:
    tests = []
    for path in paths:
        tests.append(_read_test(path, module_relative, package, None, globs or {}, parser, encoding))
    return _suite_of(tests, **settings)
