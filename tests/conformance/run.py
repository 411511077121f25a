"""Runs CPython's own tests on Longhand.

usage: run.py LONGHAND [--library SUITE] [-v] [MODULE...]

Plainly, it runs those of 3.11 on the core library, from where Debian's libpython3.11-testsuite puts them. With
--library, it runs those of 3.13 on the full library, and SUITE is their folder.

A test must pass unless a .txt file beside its child.py lists it, and then it must not.
One that is listed under a reason which starts with "not run" is never started.
-v prints each skip with its reason.
"""
import argparse
import collections
import concurrent.futures
import contextlib
import fnmatch
import json
import os
import pathlib
import signal
import subprocess
import sys
import tempfile

HERE = pathlib.Path(__file__).resolve().parent
SECONDS_PER_TEST = 60
CATEGORIES = "internal", "changed", "out of scope", "difference", "not run"


def read_expectations(folder):
    """The modules to run, and the reason for each pattern of tests that do not pass."""
    modules, reasons, reason = [], {}, None
    for line in "\n".join(path.read_text() for path in sorted(folder.glob("*.txt"))).splitlines():
        if line.startswith(" "):
            for name in line.split():
                modules.append(name) if reason == "modules:" else reasons.update({name: reason})
        elif line and not line.startswith("#"):
            reason = line
    return modules, reasons


def run_until_stuck(command, log):
    """What went wrong, if anything. The log grows with each test, so one that does not is the sign of a hang."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, tempfile.TemporaryFile() as errors:
        settings = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"}
        child = subprocess.Popen(command, cwd=folder, env=settings, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
                                 stderr=errors, start_new_session=True)
        size = None
        while child.returncode is None and size != log.stat().st_size:
            size = log.stat().st_size
            with contextlib.suppress(subprocess.TimeoutExpired):
                child.wait(SECONDS_PER_TEST)
        is_stuck = child.returncode is None
        with contextlib.suppress(ProcessLookupError):
            os.killpg(child.pid, signal.SIGKILL)
        errors.seek(0)
        return "ran out of time" if is_stuck else child.wait() and (
            f"status {child.returncode}\n{errors.read()[-2000:].decode(errors='replace')}")


def run_module(command, module, more):
    """The outcome and its detail for each test."""
    with tempfile.NamedTemporaryFile() as file:
        log = pathlib.Path(file.name)
        while True:
            before = log.read_text()
            problem = run_until_stuck([*command, module, log, *more], log)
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
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("longhand", type=os.path.abspath)
    parser.add_argument("--library", type=os.path.abspath)
    parser.add_argument("-v", dest="verbose", action="store_true")
    parser.add_argument("modules", nargs="*")
    options = parser.parse_intermixed_args()
    folder, more = (HERE / "library", [options.library]) if options.library else (HERE, [])
    modules, reasons = read_expectations(folder)
    if options.modules:
        modules = [name for name in options.modules if name in modules or options.library]
    os.environ["LONGHAND_NOT_RUN"] = " ".join(name for name, reason in reasons.items() if reason.startswith("not run"))
    command = [options.longhand, folder / "child.py"]
    counts = {module: collections.Counter() for module in modules}
    with concurrent.futures.ThreadPoolExecutor(int(os.environ.get("LONGHAND_JOBS", os.cpu_count()))) as pool:
        for module, outcomes in zip(modules, pool.map(lambda module: run_module(command, module, more), modules)):
            for name, (outcome, detail) in outcomes.items():
                column, why = judge(name, outcome, detail, reasons)
                counts[module][column] += 1
                if column == "failed" or options.verbose and why:
                    print(f"{'FAILED' if column == 'failed' else 'skipped'} {name}: {why}"
                          .encode(errors="backslashreplace").decode())
    counts["total"] = sum(counts.values(), collections.Counter())
    columns = "passed", *CATEGORIES, "failed"
    print(" " * 28 + "".join(f"{column:>13}" for column in columns))
    for module, tally in counts.items():
        print(f"{module:28}" + "".join(f"{tally[column]:13}" for column in columns))
    sys.exit(counts["total"]["failed"] != 0)


main()
