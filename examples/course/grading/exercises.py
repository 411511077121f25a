"""The exercises. Each is a function that tries a submission on one case, and raises Mistake if it fails."""
import functools
import json
from pathlib import Path
from typing import Callable

from .answers import Mistake, compare
from .back_end import check_liveness, check_registers
from .running import LONGHAND, Program

COURSE = Path(__file__).resolve().parents[1]


@functools.cache
def stage(name: str, source: str) -> str:
    return Program([LONGHAND]).run(source, "--dump", name, "--format", "json", "-")


def split_titled(case: str) -> tuple[str, str]:
    """The input and the expectation of a case whose first line is its title."""
    given, _, expected = case.partition("\n")[2].partition("=>\n")
    return given, expected


def multiplication(submission: Program, case: str) -> None:
    given, _, expected = case.partition("=>\n")
    compare(json.loads(expected), submission.answer(given), "product")


def scanner(submission: Program, case: str) -> None:
    compare(json.loads(stage("tokens", case)), submission.answer(case))


def parser(submission: Program, case: str) -> None:
    compare(json.loads(stage("ast", case)), submission.answer(stage("tokens", case)))


def folder(submission: Program, case: str) -> None:
    given, _, folded = case.partition("=>\n")
    compare(json.loads(stage("ast", folded)), submission.answer(stage("ast", given)))


def statement(submission: Program, case: str) -> None:
    source, _, printed = case.partition("=>\n")
    compare(printed.splitlines(), submission.run(source, "-").splitlines(), "output")


def opcode(submission: Program, case: str) -> None:
    statement(submission, case)
    source = case.partition("=>\n")[0]
    listing = submission.run(source, "--dump", "bytecode", "-")
    squares = sum(line.split()[1:2] == ["Square"] for line in listing.splitlines())
    compare(source.count("# Square"), squares, "the count of Square instructions")


def leak(submission: Program, case: str) -> None:
    statement(submission, case)


def liveness(submission: Program, case: str) -> None:
    given, expected = split_titled(case)
    check_liveness(json.loads(given), json.loads(expected), submission.answer(given))


def registers(submission: Program, case: str) -> None:
    given, expected = split_titled(case)
    check_registers(json.loads(given), json.loads(expected)["most on the stack"], submission.answer(given))


EXERCISES: dict[str, Callable[[Program, str], None]] = {
    check.__name__: check
    for check in (multiplication, scanner, parser, folder, statement, opcode, leak, liveness, registers)}


def cases_of(exercise: str) -> list[str]:
    return (COURSE / exercise / "cases.txt").read_text(encoding="utf-8").split("----\n")


def find_mistake(exercise: str, submission: Program, case: str) -> str | None:
    try:
        EXERCISES[exercise](submission, case)
    except (Mistake, OSError) as mistake:
        return str(mistake)
    except (RecursionError, MemoryError):
        return "its output is too deep or too large to compare"
    return None
