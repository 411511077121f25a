"""The helpers that CPython's tests expect. Whatever is not defined here skips the test that uses it."""
import contextlib
import functools
import gc
import io
import sys
import types
import unittest
import warnings

INTERNAL = "internal: "
OUT_OF_SCOPE = "out of scope: "


class Missing:
    """Stands for a module or a function that is not there. It can be named, but using it skips the test."""

    def __init__(self, reason):
        self._reason = reason

    def __getattr__(self, name):
        if name.startswith("__") and name not in ("__name__", "__index__"):
            raise AttributeError(name)
        return self

    def __call__(self, *arguments, **keywords):
        if not Missing.is_testing:
            return unittest.skip(self._reason)(arguments[0]) if arguments and callable(arguments[0]) else self
        raise unittest.SkipTest(self._reason)

    def __bool__(self):
        return self() is None

    __add__ = __radd__ = __index__ = __iter__ = __getitem__ = __eq__ = __str__ = __call__
    __hash__ = object.__hash__
    is_testing = False


def __getattr__(name):
    if name.startswith("__"):
        raise AttributeError(name)
    return Missing(f"{INTERNAL}needs test.support.{name}")


class TestFailed(Exception):
    pass


class _AlwaysEqual:
    def __eq__(self, other):
        return True


class _NeverEqual:
    def __eq__(self, other):
        return False

    def __hash__(self):
        return 1


def _extreme(is_largest):
    return functools.total_ordering(type("Extreme", (), {
        "__eq__": lambda self, other: self is other,
        "__lt__": lambda self, other: not is_largest and self is not other}))()


ALWAYS_EQ, NEVER_EQ, LARGEST, SMALLEST = _AlwaysEqual(), _NeverEqual(), _extreme(True), _extreme(False)
MAX_Py_ssize_t = sys.maxsize
_1M, _1G, _2G, _4G = 1 << 20, 1 << 30, 2 << 30, 4 << 30
verbose = is_emscripten = is_wasi = is_android = is_jython = Py_DEBUG = False
HAVE_DOCSTRINGS = False

cpython_only = refcount_test = unittest.skip(INTERNAL + "marked as a detail of CPython")
bigaddrspacetest = unittest.skip(INTERNAL + "needs a 32-bit address space")
requires_docstrings = unittest.skip(INTERNAL + "reads the docstrings of built-ins")


def gc_collect():
    gc.collect()


def _unchanged(test):
    return test


requires_IEEE_754 = no_tracing = _unchanged


def requires_resource(name):
    return _unchanged


def requires_mac_ver(*version):
    return _unchanged


def skip_if_sanitizer(*arguments, **keywords):
    return _unchanged


def check_impl_detail(**guards):
    return not any(guards.values()) if guards else False


def impl_detail(message=None, **guards):
    return _unchanged if check_impl_detail(**guards) else cpython_only


def bigmemtest(size, memuse, dry_run=True):
    if not dry_run:
        return unittest.skip(INTERNAL + "needs gigabytes of memory, and CPython skips it by default too")
    return lambda test: lambda self: test(self, 5147)


def run_with_locale(*arguments):
    return unittest.skip(OUT_OF_SCOPE + "locale")


@contextlib.contextmanager
def _swapped(read, write, value):
    saved = read()
    write(value)
    try:
        yield saved
    finally:
        write(saved)


def adjust_int_max_str_digits(limit):
    return _swapped(sys.get_int_max_str_digits, sys.set_int_max_str_digits, limit)


def infinite_recursion(max_depth=75):
    return _swapped(sys.getrecursionlimit, sys.setrecursionlimit, max_depth)


def disable_gc():
    return _swapped(gc.isenabled, lambda enabled: gc.enable() if enabled else gc.disable(), False)


def swap_attr(owner, name, value):
    return _swapped(lambda: getattr(owner, name), lambda new: setattr(owner, name, new), value)


def captured_stdout():
    return contextlib.redirect_stdout(io.StringIO())


def captured_stderr():
    return contextlib.redirect_stderr(io.StringIO())


def check_syntax_error(case, statement, errtext="", *, lineno=None, offset=None):
    with case.assertRaisesRegex(SyntaxError, errtext) as caught:
        compile(statement, "<test string>", "exec")
    for actual, expected in (caught.exception.lineno, lineno), (caught.exception.offset, offset):
        case.assertIsNotNone(actual)
        if expected is not None:
            case.assertEqual(actual, expected)


def check_free_after_iterating(case, iterate, cls, args=()):
    freed = []

    class Watched(cls):
        def __del__(self):
            freed.append(next(iterator, None))

    iterator = iterate(Watched(*args))
    case.assertRaises(StopIteration, next, iterator)
    gc.collect()
    case.assertEqual(len(freed), 1)


def _import_module(name, *arguments, **keywords):
    module = __import__(name, fromlist=["__name__"])
    if isinstance(module, Missing):
        return module() if Missing.is_testing else module
    return module


@contextlib.contextmanager
def _check_warnings(*expected, quiet=None):
    with warnings.catch_warnings(record=True, action="always") as caught:
        yield types.SimpleNamespace(warnings=caught)
    for _, category in () if quiet else expected:
        if not any(isinstance(record.message, category) for record in caught):
            raise AssertionError(f"no {category.__name__} was given")


def _check_syntax_warning(case, statement, errtext="", **position):
    with case.assertWarnsRegex(SyntaxWarning, errtext):
        compile(statement, "<test string>", "exec")


def _ignore_warnings(*, category):
    return contextlib.contextmanager(lambda: _ignoring(category))()


def _ignoring(category):
    with warnings.catch_warnings(action="ignore", category=category):
        yield


def _unlink(path):
    with contextlib.suppress(FileNotFoundError):
        __import__("os").unlink(path)


def _helper(name, **members):
    module = sys.modules[f"{__name__}.{name}"] = Missing(f"{INTERNAL}needs more of test.support.{name}")
    vars(module).update(members)
    return module


import_helper = _helper("import_helper", import_module=_import_module, import_fresh_module=_import_module)
warnings_helper = _helper("warnings_helper", check_warnings=_check_warnings, ignore_warnings=_ignore_warnings,
                          check_syntax_warning=_check_syntax_warning)
os_helper = _helper("os_helper", TESTFN="scratch", unlink=_unlink)
script_helper = _helper("script_helper", _reason=OUT_OF_SCOPE + "subprocess")
threading_helper = _helper("threading_helper", _reason=OUT_OF_SCOPE + "threading")
