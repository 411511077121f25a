"""Runs one of CPython's test modules inside Longhand, for run.py.

usage: child.py MODULE LOG. Tests that the log names already are passed over, so a run can go on after a crash.
"""
import builtins
import json
import os
import sys
import textwrap
import unittest
import warnings

from test import support

real_import = builtins.__import__
INTERNAL_MODULES = {"_string", "_testcapi", "_testinternalcapi", "_testbuffer", "dis", "ctypes"}

# What tests use of absent modules only to set themselves up. Each run has a temporary folder of its own.
SCAFFOLDING = {
    "codecs": {"register": id, "unregister": id},
    "inspect": {"cleandoc": lambda text: textwrap.dedent(text).strip("\n")},
    "locale": {"Error": LookupError},
    "pickle": {"HIGHEST_PROTOCOL": 5, "PicklingError": LookupError},
    "shutil": {"rmtree": lambda folder, ignore_errors=False: None},
    "tempfile": {"mkdtemp": os.getcwd},
}


def import_or_stand_in(name, *arguments, **keywords):
    try:
        return real_import(name, *arguments, **keywords)
    except ModuleNotFoundError as error:
        if error.name not in INTERNAL_MODULES and "standard module" not in str(error):
            raise
        category = support.INTERNAL if error.name in INTERNAL_MODULES else support.OUT_OF_SCOPE
        stand_in = support.Missing(category + error.name)
        vars(stand_in).update(SCAFFOLDING.get(error.name, {}))
        return stand_in


def cases_in(test):
    return [case for part in test for case in cases_in(part)] if isinstance(test, unittest.TestSuite) else [test]


def main(name, log_path):
    with open(log_path) as log:
        started = {json.loads(line)[0] for line in log}
    builtins.__import__ = import_or_stand_in
    warnings.simplefilter("ignore")
    # The tests expect CPython's default limit on the digits of an int.
    sys.set_int_max_str_digits(4300)
    module = real_import("test." + name, fromlist=["__name__"])
    tests = cases_in(unittest.defaultTestLoader.loadTestsFromModule(module))
    support.Missing.is_testing = True
    with open(log_path, "a", buffering=1) as log:
        for test in tests:
            title = f"{name}.{test.id().removeprefix('test.').removeprefix(name + '.')}"
            if title in started:
                continue
            started.add(title)
            print(json.dumps([title, "failed", "crashed or ran out of time"]), file=log)
            result = unittest.TestSuite([test]).run(unittest.TestResult())
            if not result.wasSuccessful():
                problems = [report for _, report in result.errors + result.failures] or ["unexpected success"]
                print(json.dumps([title, "failed", problems[0]]), file=log)
            else:
                print(json.dumps([title, "skipped", result.skipped[0][1]] if result.skipped else [title, "passed", ""]),
                      file=log)


main(*sys.argv[1:])
