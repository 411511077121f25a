"""Running examples, and reporting on them."""
from __future__ import annotations

import sys
from _internals import format_conclusion
from collections import namedtuple
from doctest._checker import FLAGS, OutputChecker, indented, section  # type: ignore
from doctest._examples import line_of  # type: ignore
from io import StringIO

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_DIVIDER = "*" * 70


class TestResults(namedtuple("TestResults", "failed attempted")):
    def __new__(cls, failed: int, attempted: int, *, skipped: int = 0) -> Any:
        results: Any = super().__new__(cls, failed, attempted)
        results.skipped = skipped
        return results

    def __repr__(self: Any) -> str:
        return super().__repr__()[:-1] + (f", skipped={self.skipped})" if self.skipped else ")")


def _counted(count: int, noun: str, width: int = 0) -> str:
    return f"{count:{width}} {noun}{'s' * (count != 1)}"


def _exception_text(error: BaseException) -> str:
    """As a traceback ends, less a syntax error's place and the guess at a misspelt name."""
    text = format_conclusion(error)
    if isinstance(error, SyntaxError):
        return text[max(text.find(f"{type(error).__name__}: "), 0):]
    if isinstance(error, NameError) and not hasattr(error, "__notes__") and str(error):
        return f"{text.partition(':')[0]}: {error}\n"
    return text


def _class_name_in(text: str) -> str:
    return text.partition("\n")[0].partition(":")[0].rpartition(".")[2]


class DocTestRunner:
    def __init__(self, checker: Any = None, verbose: bool | None = None, optionflags: int = 0) -> None:
        self._checker = checker or OutputChecker()
        self._verbose = "-v" in sys.argv if verbose is None else verbose
        self.optionflags = optionflags
        self.tries = self.failures = self.skips = 0
        self._tallies: dict[str, list[int]] = {}

    def report_start(self, out: Any, test: Any, example: Any) -> None:
        if self._verbose:
            out(section("Trying", example.source) + section("Expecting", example.want))

    def report_success(self, out: Any, test: Any, example: Any, got: str) -> None:
        if self._verbose:
            out("ok\n")

    def _heading(self, test: Any, example: Any) -> str:
        start = line_of(test)
        place = (f'File "{test.filename}", line {"?" if start is None else start + example.lineno + 1}' if test.filename
                 else f"Line {example.lineno + 1}")
        return f"{_DIVIDER}\n{place}, in {test.name}\n" + section("Failed example", example.source)

    def report_failure(self, out: Any, test: Any, example: Any, got: str) -> None:
        out(self._heading(test, example) + self._checker.output_difference(example, got, self.optionflags))

    def report_unexpected_exception(self, out: Any, test: Any, example: Any, exc_info: Any) -> None:
        report = "".join(__import__("traceback").format_exception(*exc_info))
        out(self._heading(test, example) + "Exception raised:\n" + indented(report))

    def _execute(self, test: Any, number: int, compile_flags: int) -> tuple[str, Any]:
        """What an example printed, and what it raised."""
        saved = sys.stdout, sys.displayhook
        captured, error = StringIO(), None
        sys.stdout, sys.displayhook = captured, sys.__displayhook__
        try:
            filename = f"<doctest {test.name}[{number}]>"
            exec(compile(test.examples[number].source, filename, "single", compile_flags, True), test.globs)
        except KeyboardInterrupt:
            raise
        except BaseException as raised:
            error = raised.with_traceback(raised.__traceback__ and raised.__traceback__.tb_next)
        finally:
            sys.stdout, sys.displayhook = saved
        got = captured.getvalue()
        return got and got.removesuffix("\n") + "\n", error

    def _is_expected(self, example: Any, got: str, error: Any) -> bool:
        check, flags = self._checker.check_output, self.optionflags
        if error is None or example.exc_msg is None:
            return error is None and check(example.want, got, flags)
        actual = _exception_text(error)
        return check(example.exc_msg, actual, flags) or flags & FLAGS["IGNORE_EXCEPTION_DETAIL"] != 0 and check(
            _class_name_in(example.exc_msg), _class_name_in(actual), flags)

    def _try(self, test: Any, number: int, compile_flags: int, out: Any) -> bool:
        example = test.examples[number]
        self.report_start(out, test, example)
        got, error = self._execute(test, number, compile_flags)
        if self._is_expected(example, got, error):
            self.report_success(out, test, example, got)
            return True
        if error is not None and example.exc_msg is None:
            self.report_unexpected_exception(out, test, example, (type(error), error, error.__traceback__))
        else:
            report = __import__("traceback").format_exception(error) if error is not None else []
            self.report_failure(out, test, example, got + "".join(report))
        return False

    def run(self, test: Any, compileflags: int | None = None, out: Any = None, clear_globs: bool = True) -> TestResults:
        if compileflags is None:
            compileflags = getattr(test.globs.get("annotations"), "compiler_flag", 0)
        out, usual_flags = out or sys.stdout.write, self.optionflags
        failed = attempted = skipped = 0
        try:
            for number, example in enumerate(test.examples):
                flags = usual_flags
                for flag, is_on in example.options.items():
                    flags = flags | flag if is_on else flags & ~flag
                self.optionflags, attempted = flags, attempted + 1
                if flags & FLAGS["SKIP"]:
                    skipped += 1
                    continue
                is_quiet = failed and flags & FLAGS["REPORT_ONLY_FIRST_FAILURE"]
                failed += not self._try(test, number, compileflags, len if is_quiet else out)
                if failed and flags & FLAGS["FAIL_FAST"]:
                    break
        finally:
            self.optionflags = usual_flags
        if clear_globs:
            test.globs.clear()
        vars(sys.modules["builtins"])["_"] = None
        tally = self._tallies.setdefault(test.name, [0, 0])
        tally[:] = tally[0] + failed, tally[1] + attempted
        self.failures, self.tries, self.skips = self.failures + failed, self.tries + attempted, self.skips + skipped
        return TestResults(failed, attempted, skipped=skipped)

    def summarize(self, verbose: bool | None = None) -> TestResults:
        verbose = self._verbose if verbose is None else verbose
        rows = [(name, failed, tried) for name, (failed, tried) in sorted(self._tallies.items())]
        empty = [f"    {name}" for name, _, tried in rows if not tried]
        passing = [f" {_counted(tried, 'test', 3)} in {name}" for name, failed, tried in rows if tried and not failed]
        failing = [f" {failed:3} of {tried:3} in {name}" for name, failed, tried in rows if failed]
        if verbose and empty:
            print(f"{_counted(len(empty), 'item')} had no tests:", *empty, sep="\n")
        if verbose and passing:
            print(f"{_counted(len(passing), 'item')} passed all tests:", *passing, sep="\n")
        if failing:
            print(_DIVIDER, f"{_counted(len(failing), 'item')} had failures:", *failing, sep="\n")
        if verbose:
            print(f"{_counted(self.tries, 'test')} in {_counted(len(rows), 'item')}.")
            print(f"{self.tries - self.failures} passed{f' and {self.failures} failed' if self.failures else ''}.")
        if self.failures:
            skips = f" and {_counted(self.skips, 'skipped test')}" if self.skips else ""
            print(f"***Test Failed*** {_counted(self.failures, 'failure')}{skips}.")
        elif verbose:
            print("Test passed.")
        return TestResults(self.failures, self.tries, skipped=self.skips)


class DocTestFailure(Exception):
    def __init__(self, test: Any, example: Any, got: str) -> None:
        super().__init__(test)
        self.test, self.example, self.got = test, example, got


class UnexpectedException(Exception):
    def __init__(self, test: Any, example: Any, exc_info: Any) -> None:
        super().__init__(test)
        self.test, self.example, self.exc_info = test, example, exc_info


class DebugRunner(DocTestRunner):
    """Raises an exception at the first failure."""

    def report_failure(self, out: Any, test: Any, example: Any, got: str) -> None:
        raise DocTestFailure(test, example, got)

    def report_unexpected_exception(self, out: Any, test: Any, example: Any, exc_info: Any) -> None:
        raise UnexpectedException(test, example, exc_info)
