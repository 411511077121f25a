"""Runs one of CPython's test modules with the core library, for run.py.

usage: child.py MODULE LOG
"""
import builtins
import os
import sys
import textwrap
import warnings

from recorder import cases_of, record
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


def main(name, log_path):
    builtins.__import__ = import_or_stand_in
    warnings.simplefilter("ignore")
    tests = cases_of(real_import("test." + name, fromlist=["__name__"]))
    support.Missing.is_testing = True
    record(name, tests, log_path)


main(*sys.argv[1:])
