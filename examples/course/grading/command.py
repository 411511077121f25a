"""Grades one submission and shows its first mistake, or grades a folder of them and writes a CSV."""
import argparse
import os
import sys
from pathlib import Path

from .exercises import EXERCISES, find_mistake
from .gradebook import entries_of, write_grades
from .running import LONGHAND, SECONDS_PER_CASE, Program, can_run, cases_of

MOST_LINES_SHOWN = 30


def report(exercise: str, submission: Program) -> int:
    cases = cases_of(exercise)
    for number, case in enumerate(cases, 1):
        if (mistake := find_mistake(exercise, submission, case)) is not None:
            lines = case.splitlines()
            if len(lines) > MOST_LINES_SHOWN:
                lines = [lines[0], f"(the rest is in {exercise}/cases.txt)"]
            mistake = mistake.encode(errors="backslashreplace").decode()  # JSON can hold half a surrogate pair.
            print(f"FAIL: case {number} of {len(cases)}", *(f"  | {line}" for line in lines), mistake, sep="\n")
            return 1
    print(f"PASS: all {len(cases)} cases")
    return 0


def grade_folder(exercise: str, folder: Path, seconds: float, target: Path | None) -> int:
    entries = [entry for entry in entries_of(folder)
               if target is None or os.path.realpath(entry) != os.path.realpath(target)]
    if not entries:
        raise FileNotFoundError(f"{folder} has no submissions")
    # Excel needs the byte-order mark to read the names as UTF-8.
    with open(target or sys.stdout.fileno(), "w", encoding="utf-8-sig", newline="", closefd=bool(target)) as output:
        write_grades(exercise, entries, seconds, output)
    return 0


def main() -> int:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("exercise", choices=EXERCISES)
    arguments.add_argument("submission", type=Path, help="a Python file, an executable, or a folder of submissions")
    arguments.add_argument("--csv", type=Path, metavar="FILE.csv", help="where a folder's grades go (default: stdout)")
    arguments.add_argument("--seconds", type=float, default=SECONDS_PER_CASE, help="for each case (default: 20)")
    options = arguments.parse_args()
    if not os.access(LONGHAND, os.X_OK):
        arguments.error(f"{LONGHAND} is missing; ./dev build makes it")
    if not options.seconds > 0:
        arguments.error("--seconds needs a positive number")
    if options.csv and not (options.submission.is_dir() and options.csv.suffix.lower() == ".csv"):
        arguments.error("--csv needs a folder of submissions, and a name that ends in .csv")
    try:
        if options.submission.is_dir():
            return grade_folder(options.exercise, options.submission, options.seconds, options.csv)
        if not can_run(options.submission):
            arguments.error(f"{options.submission} is neither a Python file nor an executable")
        return report(options.exercise, Program.at(options.submission, options.seconds))
    except OSError as error:
        arguments.error(str(error))
    except KeyboardInterrupt:
        return 130
