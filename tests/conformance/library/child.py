"""Runs one of CPython 3.13's test modules with the full library and the real test.support, for run.py.

usage: child.py MODULE LOG SUITE, where SUITE is the folder of the package `test`
"""
import importlib.util
import json
import os
import sys
import unittest


def load(name, path, **options):
    spec = importlib.util.spec_from_file_location(name, path, **options)
    sys.modules[name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules[name])
    return sys.modules[name]


def main(name, log_path, suite):
    recorder = load("recorder", os.path.join(os.path.dirname(os.path.dirname(__file__)), "recorder.py"))
    # Some tests start interpreters of their own, even with -I, so they get a virtual environment that has only them.
    packages = os.path.abspath("environment/lib/python3.13/site-packages")
    os.makedirs(packages)
    os.mkdir("environment/bin")
    os.symlink(suite, packages + "/test")
    os.symlink(sys.executable, "environment/bin/python")
    with open("environment/pyvenv.cfg", "w") as settings:
        print("home =", os.path.dirname(sys.executable), file=settings)
    sys.executable = os.path.abspath("environment/bin/python")
    sys.path[0] = packages
    # No test may use the network, or much memory or time.
    importlib.import_module("test.support").use_resources = []
    sys.modules["test.support"].verbose = 0
    try:
        tests = recorder.cases_of(importlib.import_module("test." + name))
    except unittest.SkipTest as reason:
        with open(log_path, "w") as log:
            return print(json.dumps([name, "skipped", str(reason)]), file=log)
    recorder.record(name, tests, log_path)


if __name__ == "__main__":
    main(*sys.argv[1:])
