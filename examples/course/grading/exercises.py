"""The exercises. Each is a function that tries a submission on one case, and raises Mistake if it fails."""
import json
from abc import ABC, abstractmethod
from typing import Any, Callable

from .answers import Mistake, compare, read_answer
from .back_end import check_liveness, check_registers


class Submission(ABC):
    """What the exercises need of the place where they are graded, which may be a shell or the playground."""

    @abstractmethod
    def run(self, given: str, *arguments: str) -> str:
        """What the submission prints for this input. Raises Mistake if it does not end well."""

    @abstractmethod
    def stage(self, name: str, source: str) -> str:
        """Longhand's own JSON for this stage of the source."""

    def answer(self, given: str) -> Any:
        return read_answer(self.run(given))


def split_titled(case: str) -> tuple[str, str]:
    """The input and the expectation of a case whose first line is its title."""
    given, _, expected = case.partition("\n")[2].partition("=>\n")
    return given, expected


def multiplication(submission: Submission, case: str) -> None:
    given, _, expected = case.partition("=>\n")
    compare(json.loads(expected), submission.answer(given), "product")


def scanner(submission: Submission, case: str) -> None:
    compare(json.loads(submission.stage("tokens", case)), submission.answer(case))


def parser(submission: Submission, case: str) -> None:
    compare(json.loads(submission.stage("ast", case)), submission.answer(submission.stage("tokens", case)))


def folder(submission: Submission, case: str) -> None:
    given, _, folded = case.partition("=>\n")
    compare(json.loads(submission.stage("ast", folded)), submission.answer(submission.stage("ast", given)))


def statement(submission: Submission, case: str) -> None:
    source, _, printed = case.partition("=>\n")
    compare(printed.splitlines(), submission.run(source, "-").splitlines(), "output")


def opcode(submission: Submission, case: str) -> None:
    statement(submission, case)
    source = case.partition("=>\n")[0]
    listing = submission.run(source, "--dump", "bytecode", "-")
    squares = sum(line.split()[1:2] == ["Square"] for line in listing.splitlines())
    compare(source.count("# Square"), squares, "the count of Square instructions")


def leak(submission: Submission, case: str) -> None:
    statement(submission, case)


def liveness(submission: Submission, case: str) -> None:
    given, expected = split_titled(case)
    check_liveness(json.loads(given), json.loads(expected), submission.answer(given))


def registers(submission: Submission, case: str) -> None:
    given, expected = split_titled(case)
    check_registers(json.loads(given), json.loads(expected)["most on the stack"], submission.answer(given))


EXERCISES: dict[str, Callable[[Submission, str], None]] = {
    check.__name__: check
    for check in (multiplication, scanner, parser, folder, statement, opcode, leak, liveness, registers)}


def split_cases(text: str) -> list[str]:
    return text.split("----\n")


def find_mistake(exercise: str, submission: Submission, case: str) -> str | None:
    try:
        EXERCISES[exercise](submission, case)
    except (Mistake, OSError) as mistake:
        return str(mistake)
    except (RecursionError, MemoryError):
        return "its output is too deep or too large to compare"
    return None
