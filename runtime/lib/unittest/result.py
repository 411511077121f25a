"""The record of a run."""
from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def _report_of(details: Any) -> str:
    """The traceback, less the frames of this package."""
    import traceback
    report = traceback.TracebackException(*details)
    own = __file__.rpartition("/")[0]
    report.stack[:] = [frame for frame in report.stack if not frame.filename.startswith(own)]
    return "".join(report.format())


class TestResult:
    def __init__(self, stream: Any = None, descriptions: Any = None, verbosity: Any = None) -> None:
        self.failures: list[Any] = []
        self.errors: list[Any] = []
        self.skipped: list[Any] = []
        self.expectedFailures: list[Any] = []
        self.unexpectedSuccesses: list[Any] = []
        self.testsRun = 0
        self.shouldStop = self.failfast = False

    def _announce(self, test: Any, mark: str, verdict: str) -> None:
        """Hears of each outcome, as a letter and in words."""

    def startTestRun(self) -> None:
        """Called before the first test."""

    def stopTestRun(self) -> None:
        """Called after the last test."""

    def startTest(self, test: Any) -> None:
        self.testsRun += 1

    def stopTest(self, test: Any) -> None:
        self.shouldStop |= self.failfast and not self.wasSuccessful()

    def stop(self) -> None:
        self.shouldStop = True

    def wasSuccessful(self) -> bool:
        return not (self.failures or self.errors or self.unexpectedSuccesses)

    def addSuccess(self, test: Any) -> None:
        self._announce(test, ".", "ok")

    def addFailure(self, test: Any, err: Any) -> None:
        self.failures.append((test, _report_of(err)))
        self._announce(test, "F", "FAIL")

    def addError(self, test: Any, err: Any) -> None:
        self.errors.append((test, _report_of(err)))
        self._announce(test, "E", "ERROR")

    def addSubTest(self, test: Any, subtest: Any, err: Any) -> None:
        if err is not None:
            (TestResult.addFailure if issubclass(err[0], test.failureException) else TestResult.addError)(
                self, subtest, err)

    def addSkip(self, test: Any, reason: str) -> None:
        self.skipped.append((test, reason))
        self._announce(test, "s", f"skipped {reason!r}")

    def addExpectedFailure(self, test: Any, err: Any) -> None:
        self.expectedFailures.append((test, _report_of(err)))
        self._announce(test, "x", "expected failure")

    def addUnexpectedSuccess(self, test: Any) -> None:
        self.unexpectedSuccesses.append(test)
        self._announce(test, "u", "unexpected success")

    def __repr__(self) -> str:
        return (f"<{type(self).__module__}.{type(self).__qualname__} run={self.testsRun} errors={len(self.errors)} "
                f"failures={len(self.failures)}>")
