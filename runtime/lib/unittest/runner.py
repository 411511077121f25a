"""Running tests and printing what happens."""
from __future__ import annotations

import sys
import time
from unittest.result import TestResult

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class TextTestResult(TestResult):
    separator1 = "=" * 70
    separator2 = "-" * 70

    def __init__(self, stream: Any, descriptions: bool, verbosity: int) -> None:
        super().__init__()
        self.stream, self.descriptions, self._verbosity = stream, descriptions, verbosity
        self._awaited: Any = None  # The test whose line is waiting for a verdict.

    def getDescription(self, test: Any) -> str:
        summary = self.descriptions and test.shortDescription()
        return f"{test}\n{summary}" if summary else str(test)

    def _write(self, text: str) -> None:
        self.stream.write(text)
        self.stream.flush()

    def startTest(self, test: Any) -> None:
        super().startTest(test)
        if self._verbosity > 1:
            self._write(f"{self.getDescription(test)} ... ")
            self._awaited = test

    def _announce(self, test: Any, mark: str, verdict: str) -> None:
        if self._verbosity == 1:
            self._write(mark)
        elif self._verbosity > 1:
            if test is not self._awaited:
                self._write("\n" * (self._awaited is not None) + "  " * hasattr(test, "test_case"))
                self._write(f"{self.getDescription(test)} ... ")
            self._write(verdict + "\n")
            self._awaited = None

    def printErrors(self) -> None:
        self._write("\n" * (self._verbosity > 0))
        for title, problems in ("ERROR", self.errors), ("FAIL", self.failures):
            for test, report in problems:
                self._write(f"{self.separator1}\n{title}: {self.getDescription(test)}\n{self.separator2}\n{report}\n")
        self._write(f"{self.separator1}\n" * bool(self.unexpectedSuccesses))
        for test in self.unexpectedSuccesses:
            self._write(f"UNEXPECTED SUCCESS: {self.getDescription(test)}\n")


class TextTestRunner:
    resultclass: Any = TextTestResult

    def __init__(self, stream: Any = None, descriptions: bool = True, verbosity: int = 1, failfast: bool = False,
                 buffer: bool = False, resultclass: Any = None) -> None:
        self.stream = sys.stderr if stream is None else stream
        self.descriptions, self.verbosity, self.failfast, self.buffer = descriptions, verbosity, failfast, buffer
        self.resultclass = resultclass or self.resultclass

    def run(self, test: Any) -> Any:
        result = self.resultclass(self.stream, self.descriptions, self.verbosity)
        result.failfast = self.failfast
        start, streams = time.perf_counter(), (sys.stdout, sys.stderr)
        if self.buffer:
            sys.stdout = sys.stderr = held = __import__("io").StringIO()
        result.startTestRun()
        try:
            test(result)
        finally:
            result.stopTestRun()
            sys.stdout, sys.stderr = streams
        if self.buffer and not result.wasSuccessful():
            sys.stdout.write(held.getvalue())
        if isinstance(result, TextTestResult):
            result.printErrors()
        counts = {"failures": result.failures, "errors": result.errors, "skipped": result.skipped,
                  "expected failures": result.expectedFailures, "unexpected successes": result.unexpectedSuccesses}
        details = ", ".join(f"{name}={len(items)}" for name, items in counts.items() if items)
        verdict = "FAILED" if not result.wasSuccessful() else "OK" if result.testsRun or details else "NO TESTS RAN"
        self.stream.write(f"{TextTestResult.separator2}\nRan {result.testsRun} test{'s' * (result.testsRun != 1)} in "
                          f"{time.perf_counter() - start:.3f}s\n\n{verdict}{details and f' ({details})'}\n")
        self.stream.flush()
        return result
