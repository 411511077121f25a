"""One test, from setting it up to cleaning up after it."""
from __future__ import annotations

from unittest._assertions import Assertions  # type: ignore
from unittest.result import TestResult

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, NoReturn


class SkipTest(Exception):
    pass


def skip(reason: Any) -> Any:
    def mark(target: Any) -> Any:
        if not isinstance(target, type):
            target = __import__("functools").wraps(target)(lambda self, *arguments: self.skipTest(reason))
        target.__unittest_skip__, target.__unittest_skip_why__ = True, reason
        return target

    return skip("")(reason) if callable(reason) else mark


def skipIf(condition: Any, reason: str) -> Any:
    return skip(reason) if condition else lambda target: target


def skipUnless(condition: Any, reason: str) -> Any:
    return skipIf(not condition, reason)


def expectedFailure(test_item: Any) -> Any:
    test_item.__unittest_expecting_failure__ = True
    return test_item


module_cleanups: list[Callable[[], Any]] = []


def addModuleCleanup(function: Any, /, *arguments: Any, **keywords: Any) -> None:
    module_cleanups.append(lambda: function(*arguments, **keywords))


class _Step:
    """A `with` block whose exception becomes part of the result of the running test."""

    def __init__(self, case: Any, subtest: Any = None) -> None:
        self.case, self.subtest = case, subtest

    def __enter__(self) -> None:
        self.outer = self.case._subtest
        self.case._subtest = self.subtest

    def __exit__(self, kind: Any, error: Any, trace: Any) -> bool:
        case, result = self.case, self.case._result
        case._subtest = self.outer
        if result is None or isinstance(error, KeyboardInterrupt):
            return False
        details = None if kind is None else (kind, error, trace)
        if isinstance(error, SkipTest):
            result.addSkip(self.subtest or case, str(error))
        elif details and case._expects_failure:
            case._expected_failure = details
            return True
        elif self.subtest:
            result.addSubTest(case, self.subtest, details)
        elif details:
            (result.addFailure if isinstance(error, case.failureException) else result.addError)(case, details)
        case._is_clean &= kind is None
        return True


class TestCase(Assertions):
    _class_cleanups: list[Callable[[], Any]] = []
    _result: Any = None
    _subtest: Any = None

    def __init__(self, methodName: str = "runTest") -> None:
        if methodName != "runTest" and not hasattr(self, methodName):
            raise ValueError(f"no such test method in {type(self)}: {methodName}")
        self._testMethodName = methodName
        self._cleanups: list[Callable[[], Any]] = []

    def setUp(self) -> None:
        """Runs before each test."""

    def tearDown(self) -> None:
        """Runs after each test whose setUp() succeeded."""

    @classmethod
    def setUpClass(cls) -> None:
        """Runs before the first test of the class."""

    @classmethod
    def tearDownClass(cls) -> None:
        """Runs after the last test of the class."""

    def addCleanup(self, function: Any, /, *arguments: Any, **keywords: Any) -> None:
        self._cleanups.append(lambda: function(*arguments, **keywords))

    @classmethod
    def addClassCleanup(cls, function: Any, /, *arguments: Any, **keywords: Any) -> None:
        cls._class_cleanups.append(lambda: function(*arguments, **keywords))

    def enterContext(self, cm: Any) -> Any:
        value = cm.__enter__()
        self.addCleanup(cm.__exit__, None, None, None)
        return value

    def doCleanups(self) -> None:
        while self._cleanups:
            with _Step(self):
                self._cleanups.pop()()

    def skipTest(self, reason: str) -> NoReturn:
        raise SkipTest(reason)

    def subTest(self, msg: Any = None, **params: Any) -> Any:
        return _Step(self, _SubTest(self, msg, params))

    def countTestCases(self) -> int:
        return 1

    def id(self) -> str:
        return f"{type(self).__module__}.{type(self).__qualname__}.{self._testMethodName}"

    def shortDescription(self) -> str | None:
        text = getattr(self, self._testMethodName).__doc__ if hasattr(self, self._testMethodName) else None
        return text.strip().partition("\n")[0].strip() if text else None

    def __str__(self) -> str:
        return f"{self._testMethodName} ({self.id()})"

    def __repr__(self) -> str:
        return f"<{self.id().rpartition('.')[0]} testMethod={self._testMethodName}>"

    def _run_steps(self, method: Any) -> None:
        self._is_clean, self._expects_failure, self._expected_failure = True, False, None
        should_fail = any(hasattr(owner, "__unittest_expecting_failure__") for owner in (self, method))
        with _Step(self):
            self.setUp()
        if self._is_clean:
            self._expects_failure = should_fail
            with _Step(self):
                method()
            self._expects_failure = False
            with _Step(self):
                self.tearDown()
        self.doCleanups()
        if self._is_clean and self._expected_failure:
            self._result.addExpectedFailure(self, self._expected_failure)
        elif self._is_clean:
            (self._result.addUnexpectedSuccess if should_fail else self._result.addSuccess)(self)

    def run(self, result: Any = None) -> Any:
        self._result = result = TestResult() if result is None else result
        result.startTest(self)
        try:
            method = getattr(self, self._testMethodName)
            skipped: Any = [owner for owner in (type(self), method) if getattr(owner, "__unittest_skip__", False)]
            result.addSkip(self, skipped[0].__unittest_skip_why__) if skipped else self._run_steps(method)
        finally:
            self._result = self._expected_failure = None
            result.stopTest(self)
        return result

    def __call__(self, result: Any = None) -> Any:
        return self.run(result)

    def debug(self) -> None:
        """Runs the test and lets its exceptions out."""
        for step in self.setUp, getattr(self, self._testMethodName), self.tearDown, self.doCleanups:
            step()


class _SubTest:
    def __init__(self, case: TestCase, message: Any, parameters: dict[str, Any]) -> None:
        outer = case._subtest.params if case._subtest else {}
        self.test_case, self._message = case, message
        self.params: dict[str, Any] = parameters | outer | parameters
        self.shortDescription = case.shortDescription

    def _label(self) -> str:
        listed = ", ".join(f"{name}={value!r}" for name, value in self.params.items())
        return (f" [{self._message}]" * (self._message is not None) + f" ({listed})" * bool(listed)) or " (<subtest>)"

    def id(self) -> str:
        return self.test_case.id() + self._label()

    def __str__(self) -> str:
        return f"{self.test_case}{self._label()}"


class FunctionTestCase(TestCase):
    def __init__(self, testFunc: Any, setUp: Any = None, tearDown: Any = None, description: str | None = None) -> None:
        super().__init__()
        self.runTest = testFunc
        self.__dict__.update(setUp=setUp or self.setUp, tearDown=tearDown or self.tearDown)
        self._description = description

    def shortDescription(self) -> str | None:
        return self._description or super().shortDescription()

    def id(self) -> str:
        return self.runTest.__name__
