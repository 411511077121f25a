"""Runs tests inside Longhand, and logs each outcome for run.py.

Tests that the log names already are passed over, so a run can go on after a crash.
"""
import json
import os
import re
import sys
import unittest

# The tests expect CPython's default limit on the digits of an int.
sys.set_int_max_str_digits(4300)
# The core library has no fnmatch. In a pattern, only * is special.
NOT_RUN = re.compile("|".join(re.escape(pattern).replace(r"\*", ".*")
                              for pattern in os.environ.get("LONGHAND_NOT_RUN", "").split()))


def cases_in(test):
    return [case for part in test for case in cases_in(part)] if isinstance(test, unittest.TestSuite) else [test]


def cases_of(module):
    return cases_in(unittest.defaultTestLoader.loadTestsFromModule(module))


def title_of(name, test):
    return f"{name}.{test.id().removeprefix('test.').removeprefix(name + '.')}"


def record(name, tests, log_path):
    with open(log_path) as log:
        started = {json.loads(line)[0] for line in log}
    with open(log_path, "a", buffering=1) as log:
        for test in tests:
            title = title_of(name, test)
            if title in started:
                continue
            started.add(title)
            if NOT_RUN.fullmatch(title):
                print(json.dumps([title, "skipped", "not run"]), file=log)
                continue
            print(json.dumps([title, "failed", "crashed or ran out of time"]), file=log)
            result = unittest.TestSuite([test]).run(unittest.TestResult())
            if not result.wasSuccessful():
                problems = [report for _, report in result.errors + result.failures] or ["unexpected success"]
                print(json.dumps([title, "failed", problems[0]]), file=log)
            elif result.skipped and result.skipped[0][0] is test or not result.testsRun and result.skipped:
                print(json.dumps([title, "skipped", result.skipped[0][1]]), file=log)
            else:
                print(json.dumps([title, "passed", ""]), file=log)
