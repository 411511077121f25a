"""Grades a folder of submissions, and writes a row of CSV for each."""
import csv
import re
import shutil
import sys
import tempfile
from pathlib import Path
from typing import TextIO

from .answers import Mistake
from .exercises import find_mistake
from .running import Program, can_run, cases_of, is_script

COLUMNS = ("name", "file", "exercise", "passed", "cases", "result", "first mistake")
MOST_MISTAKE_CHARACTERS = 300
# What begins with a letter, and yet a spreadsheet would convert.
TRUTH_OR_DATE = re.compile(r"(true|false)\s*$|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
                           r"(uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?\W*\d[\d\W]*$", re.IGNORECASE)


def as_text(text: str) -> str:
    """The text with an apostrophe before whatever a spreadsheet would take for a formula, a number or a date."""
    text = "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)
    # Where cells are separated by semicolons, a spreadsheet starts a new one there in spite of the quotes.
    text = re.sub(r';(?=[\s"]*[=+\-@])', ";'", text)
    return text if not text or text[0].isalpha() and not TRUTH_OR_DATE.match(text) else "'" + text


def entries_of(folder: Path) -> list[Path]:
    """All but what editors, archivers and Python leave behind."""
    return sorted(path for path in folder.iterdir()
                  if not path.name.startswith(".") and path.name not in ("__MACOSX", "__pycache__"))


def find_program(folder: Path, exercise: str) -> Path:
    for name in (f"{exercise}.py", exercise, "build/longhand", "longhand"):
        if can_run(folder / name):
            return folder / name
    files = [path for path in entries_of(folder) if can_run(path)]
    candidates = [path for path in files if is_script(path)] or files
    if len(candidates) != 1:
        raise Mistake(f"the folder has {len(candidates)} programs, and none is called {exercise}.py")
    return candidates[0]


def find_mistakes(exercise: str, entry: Path, cases: list[str], seconds: float) -> list[str]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        if entry.is_dir():
            path = find_program(entry, exercise)
        elif not can_run(entry):
            raise Mistake("it is neither a Python file nor an executable")
        elif is_script(entry):
            # A script imports from its own folder first, where a classmate's file may be called json.py.
            path = shutil.copyfile(entry, Path(scratch, "submission.py"))
        else:
            path = entry
        mistakes = [find_mistake(exercise, Program.at(path, seconds), case) for case in cases]
    return [f"case {number}: {mistake}" for number, mistake in enumerate(mistakes, 1) if mistake is not None]


def in_brief(mistake: str) -> str:
    """One line, with both ends: a traceback says the most at its last."""
    text, half = " ".join(mistake.split()), MOST_MISTAKE_CHARACTERS // 2
    return text if len(text) <= MOST_MISTAKE_CHARACTERS else f"{text[:half]} ... {text[-half:]}"


def write_grades(exercise: str, entries: list[Path], seconds: float, output: TextIO) -> None:
    cases = cases_of(exercise)
    writer = csv.writer(output, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(COLUMNS)
    for entry in entries:
        name = entry.name
        try:
            name = entry.stem if is_script(entry) and not entry.is_dir() else name
            mistakes = find_mistakes(exercise, entry, cases, seconds)
            passed, result = len(cases) - len(mistakes), "fail" if mistakes else "pass"
        except Exception as reason:  # Even a fault of the grader must not cost the rest their grades.
            mistakes, passed, result = [str(reason) if isinstance(reason, Mistake) else repr(reason)], 0, "not run"
        writer.writerow([as_text(name), as_text(entry.name), exercise, passed, len(cases), result,
                         as_text(in_brief(mistakes[0])) if mistakes else ""])
        output.flush()  # An interrupted run keeps the rows that it has.
        print(f"{entry.name!r}: {result}, {passed} of {len(cases)}", file=sys.stderr)
