"""Grades with the course's own checks. A submission runs in an interpreter of its own, in place of a process."""
from __future__ import annotations

import json

import _playground  # type: ignore[import]
import _stages  # type: ignore[import]
from grading.answers import Mistake  # type: ignore[import]
from grading.exercises import Submission, find_mistake, split_cases  # type: ignore[import]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

SECONDS_PER_CASE = 5
MOST_OUTPUT_MEGABYTES = 1
MOST_ERROR_CHARACTERS = 2000


class Program(Submission):
    def __init__(self, source: str) -> None:
        self.source = source
        self.given = ""
        self.was_stopped = False

    def stage(self, name: str, source: str) -> str:
        data = {"tokens": _stages.tokens(source, "-")[0]} if name == "tokens" else {"tree": _stages.tree(source, "-")}
        return json.dumps({"version": 1, "stage": name, **data})

    def run(self, given: str, *arguments: str) -> str:
        self.given = given
        most_output = MOST_OUTPUT_MEGABYTES << 20
        status, output, errors = _playground.run(self.source, given, SECONDS_PER_CASE, most_output)
        self.was_stopped = status is None
        if len(output) + len(errors) > most_output:
            raise Mistake(f"it printed more than {MOST_OUTPUT_MEGABYTES} MB")
        if status is None:
            raise Mistake(f"it did not finish in {SECONDS_PER_CASE} seconds")
        if status != 0:
            report = errors.decode(errors="replace").rstrip()[-MOST_ERROR_CHARACTERS:]
            raise Mistake(f"it ended with status {status}:\n{report}")
        return output.decode("utf-8-sig", "replace")


def grade(exercise: str, cases: str, source: str) -> list[dict[str, Any]]:
    """After a case that reaches a limit, the rest are not tried."""
    program = Program(source)
    verdicts = []
    for case in split_cases(cases):
        is_tried = not program.was_stopped
        verdicts.append({"case": case, "isTried": is_tried,
                         "mistake": find_mistake(exercise, program, case) if is_tried else None})
    return verdicts


def inputs(exercise: str, cases: str) -> list[str]:
    """What each case gives a program on its standard input."""
    program = Program("")
    found = []
    for case in split_cases(cases):
        find_mistake(exercise, program, case)
        found.append(program.given)
    return found
