"""Runs CPython's own tests on Longhand, from where Debian's libpython3.11-testsuite puts them.

usage: run.py LONGHAND [-v] [MODULE...]

A test must pass unless expectations.txt lists it, and then it must not. -v prints each skip with its reason.
"""
import collections
import concurrent.futures
import fnmatch
import json
import os
import pathlib
import subprocess
import sys
import tempfile

HERE = pathlib.Path(__file__).resolve().parent
SECONDS_PER_MODULE = 120
CATEGORIES = "internal", "changed", "out of scope", "difference"


def read_expectations():
    """The modules to run, and the reason for each pattern of tests that do not pass."""
    modules, reasons, reason = [], {}, None
    for line in (HERE / "expectations.txt").read_text().splitlines():
        if line.startswith(" "):
            for name in line.split():
                modules.append(name) if reason == "modules:" else reasons.update({name: reason})
        elif line and not line.startswith("#"):
            reason = line
    return modules, reasons


def run_module(longhand, module):
    """The outcome and its detail for each test."""
    with tempfile.TemporaryDirectory() as folder:
        log = pathlib.Path(folder, "log")
        log.touch()
        while True:
            before = log.read_text()
            try:
                run = subprocess.run([longhand, HERE / "child.py", module, log], cwd=folder, stdin=subprocess.DEVNULL,
                                     capture_output=True, timeout=SECONDS_PER_MODULE)
                problem = run.returncode and f"status {run.returncode}\n{run.stderr.decode(errors='replace')}"
            except subprocess.TimeoutExpired:
                problem = "ran out of time"
            outcomes = {name: tuple(rest) for name, *rest in map(json.loads, log.read_text().splitlines())}
            if not problem:
                return outcomes or {module: ("failed", "has no tests")}
            if log.read_text() == before:
                return outcomes | {module: ("failed", problem)}


def judge(name, outcome, detail, reasons):
    """The column that a test counts in, and why."""
    reason = next((reasons[pattern] for pattern in reasons if fnmatch.fnmatchcase(name, pattern)), None)
    if outcome == "passed":
        return ("failed", f"passes, but is listed as: {reason}") if name in reasons else ("passed", "")
    if reason is None and outcome == "skipped":
        reason = detail if detail.startswith(CATEGORIES) else f"internal: {detail}"
    return ("failed", detail) if reason is None else (reason.partition(":")[0], reason)


def main():
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    longhand, verbose = os.path.abspath(sys.argv[1]), "-v" in sys.argv
    modules, reasons = read_expectations()
    modules = [name for name in sys.argv[2:] if name != "-v"] or modules
    counts = {module: collections.Counter() for module in modules}
    with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
        for module, outcomes in zip(modules, pool.map(lambda module: run_module(longhand, module), modules)):
            for name, (outcome, detail) in outcomes.items():
                column, why = judge(name, outcome, detail, reasons)
                counts[module][column] += 1
                if column == "failed" or verbose and why:
                    print(f"{'FAILED' if column == 'failed' else 'skipped'} {name}: {why}"
                          .encode(errors="backslashreplace").decode())
    counts["total"] = sum(counts.values(), collections.Counter())
    columns = "passed", *CATEGORIES, "failed"
    print(" " * 28 + "".join(f"{column:>13}" for column in columns))
    for module, tally in counts.items():
        print(f"{module:28}" + "".join(f"{tally[column]:13}" for column in columns))
    sys.exit(counts["total"]["failed"] != 0)


main()
