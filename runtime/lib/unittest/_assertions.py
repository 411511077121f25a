"""The assert methods of TestCase."""
from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, NoReturn


def shown(value: Any) -> str:
    try:
        return repr(value)
    except Exception:
        return object.__repr__(value)


def _compiled(pattern: Any) -> Any:
    return __import__("re").compile(pattern)


class _Expectation:
    """A `with` block that must raise, or warn. Given a function, it calls that in such a block."""

    def __init__(self, case: Any, expected: Any, pattern: Any) -> None:
        if not all(isinstance(kind, type) and issubclass(kind, BaseException)
                   for kind in (expected if isinstance(expected, tuple) else [expected])):
            raise TypeError("the first argument must be an exception type or tuple of exception types")
        self._case, self.expected = case, expected
        self._pattern: Any = pattern if pattern is None else _compiled(pattern)
        self._culprit = ""

    def _apply(self, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
        self.msg = None if arguments else keywords.pop("msg", None)
        if not arguments:
            if keywords:
                raise TypeError(f"{next(iter(keywords))!r} is an invalid keyword argument for this function")
            return self
        self._culprit = f" by {getattr(arguments[0], '__name__', arguments[0])}"
        with self:  # type: ignore[attr-defined]
            arguments[0](*arguments[1:], **keywords)
        return None

    def _choose(self, found: list[Any], verb: str) -> int:
        """Which of the exceptions is the expected one."""
        if not found:
            name = getattr(self.expected, "__name__", self.expected)
            self._case._reject(f"{name} not {verb}{self._culprit}", self.msg)
        for place, candidate in enumerate(found):
            if self._pattern is None or self._pattern.search(str(candidate)):
                return place
        return self._case._reject(f'"{self._pattern.pattern}" does not match "{found[0]}"', self.msg)


class _Raises(_Expectation):
    def __enter__(self) -> Any:
        return self

    def __exit__(self, kind: Any, error: Any, trace: Any) -> bool:
        if kind is not None and not issubclass(kind, self.expected):
            return False
        self._choose([] if kind is None else [error], "raised")
        self.exception = error.with_traceback(None)
        return True


class _Warns(_Expectation):
    def __enter__(self) -> Any:
        self._catcher = __import__("warnings").catch_warnings(record=True, action="always")
        self.warnings = self._catcher.__enter__()
        return self

    def __exit__(self, kind: Any, error: Any, trace: Any) -> None:
        self._catcher.__exit__()
        if kind is None:
            records = [record for record in self.warnings if isinstance(record.message, self.expected)]
            record = records[self._choose([record.message for record in records], "triggered")]
            self.warning, self.filename, self.lineno = record.message, record.filename, record.lineno


def _relation(holds: Any, complaint: str) -> Any:
    def check(self: Any, first: Any, second: Any, msg: Any = None) -> None:
        if not holds(first, second):
            self._reject(complaint.format(shown(first), shown(second)), msg)

    return check


def _condition(holds: Any, complaint: str) -> Any:
    def check(self: Any, expr: Any, msg: Any = None) -> None:
        if not holds(expr):
            self._reject(complaint.format(shown(expr)), msg)

    return check


def _typed_equality(kind: Any, title: str = "") -> Any:
    def check(self: Any, first: Any, second: Any, msg: Any = None) -> None:
        for place, value in ("First", first), ("Second", second):
            if not isinstance(value, kind):
                self._reject(f"{place} argument is not a {kind.__name__}: {shown(value)}", msg)
        if first != second:
            detail = _first_difference(first, second, kind.__name__) if title else ""
            self._reject(f"{title}{shown(first)} != {shown(second)}{detail}", msg)

    return check


def _first_difference(first: Any, second: Any, noun: str) -> str:
    for place, (ours, theirs) in enumerate(zip(first, second)):
        if ours != theirs:
            return f"\n\nFirst differing element {place}:\n{shown(ours)}\n{shown(theirs)}\n"
    which, longer, shorter = ("First", first, second) if len(first) > len(second) else ("Second", second, first)
    return (f"\n\n{which} {noun} contains {len(longer) - len(shorter)} additional elements.\n"
            f"First extra element {len(shorter)}:\n{shown(longer[len(shorter)])}\n")


class Assertions:
    failureException: Any = AssertionError
    longMessage = True
    maxDiff = 640
    _equalities: dict[type, Any] = {list: "assertListEqual", tuple: "assertTupleEqual", set: "assertSetEqual",
                                    frozenset: "assertSetEqual"}

    def fail(self, msg: Any = None) -> NoReturn:
        raise self.failureException(msg)

    def _reject(self, complaint: str, note: Any) -> NoReturn:
        self.fail(complaint if note is None else f"{complaint} : {note}" if self.longMessage else note)

    def addTypeEqualityFunc(self, typeobj: type, function: Any) -> None:
        self._equalities = {**self._equalities, typeobj: function}

    def assertEqual(self, first: Any, second: Any, msg: Any = None) -> None:
        special = self._equalities.get(type(first)) if type(first) is type(second) else None
        if special is not None:
            (getattr(self, special) if isinstance(special, str) else special)(first, second, msg=msg)
        elif not first == second:
            self._reject(f"{shown(first)} != {shown(second)}", msg)

    assertTrue = _condition(bool, "{} is not true")
    assertFalse = _condition(lambda value: not value, "{} is not false")
    assertIsNone = _condition(lambda value: value is None, "{} is not None")
    assertIsNotNone = _condition(lambda value: value is not None, "unexpectedly None")
    assertNotEqual = _relation(lambda a, b: a != b, "{} == {}")
    assertIs = _relation(lambda a, b: a is b, "{} is not {}")
    assertIsNot = _relation(lambda a, b: a is not b, "unexpectedly identical: {}")
    assertIn = _relation(lambda a, b: a in b, "{} not found in {}")
    assertNotIn = _relation(lambda a, b: a not in b, "{} unexpectedly found in {}")
    assertIsInstance = _relation(isinstance, "{} is not an instance of {}")
    assertNotIsInstance = _relation(lambda a, b: not isinstance(a, b), "{} is an instance of {}")
    assertLess = _relation(lambda a, b: a < b, "{} not less than {}")
    assertLessEqual = _relation(lambda a, b: a <= b, "{} not less than or equal to {}")
    assertGreater = _relation(lambda a, b: a > b, "{} not greater than {}")
    assertGreaterEqual = _relation(lambda a, b: a >= b, "{} not greater than or equal to {}")
    assertListEqual = _typed_equality(list, "Lists differ: ")
    assertTupleEqual = _typed_equality(tuple, "Tuples differ: ")
    assertDictEqual = _typed_equality(dict)
    assertMultiLineEqual = _typed_equality(str)

    def assertSequenceEqual(self, first: Any, second: Any, msg: Any = None, seq_type: Any = None) -> None:
        for sequence in first, second:
            self.assertIsInstance(sequence, seq_type or object, msg)
        if list(first) != list(second):
            self._reject(f"Sequences differ: {shown(first)} != {shown(second)}"
                         + _first_difference(first, second, "sequence"), msg)

    def assertSetEqual(self, first: Any, second: Any, msg: Any = None) -> None:
        lines = []
        for title, extra in (("first set but not the second", first.difference(second)),
                             ("second set but not the first", second.difference(first))):
            lines += [f"Items in the {title}:", *map(shown, extra)] if extra else []
        if lines:
            self._reject("\n".join(lines), msg)

    def assertCountEqual(self, first: Any, second: Any, msg: Any = None) -> None:
        first, second = list(first), list(second)
        lines = {f"First has {first.count(item)}, Second has {second.count(item)}:  {shown(item)}": None
                 for item in first + second if first.count(item) != second.count(item)}
        if lines:
            self._reject("\n".join(["Element counts were not equal:", *lines]), msg)

    @staticmethod
    def _closeness(first: Any, second: Any, places: Any, delta: Any) -> tuple[bool, str]:
        if places is not None and delta is not None:
            raise TypeError("specify delta or places not both")
        places = 7 if places is None else places
        is_close = first == second or (
            round(abs(first - second), places) == 0 if delta is None else abs(first - second) <= delta)
        return is_close, f"within {places} places" if delta is None else f"within {shown(delta)} delta"

    def assertAlmostEqual(self, first: Any, second: Any, places: Any = None, msg: Any = None,
                          delta: Any = None) -> None:
        is_close, margin = self._closeness(first, second, places, delta)
        if not is_close:
            self._reject(f"{shown(first)} != {shown(second)} {margin} ({shown(abs(first - second))} difference)", msg)

    def assertNotAlmostEqual(self, first: Any, second: Any, places: Any = None, msg: Any = None,
                             delta: Any = None) -> None:
        is_close, margin = self._closeness(first, second, places, delta)
        if is_close:
            self._reject(f"{shown(first)} == {shown(second)} {margin}", msg)

    def assertRegex(self, text: Any, expected_regex: Any, msg: Any = None) -> None:
        pattern = _compiled(expected_regex)
        if not pattern.search(text):
            self._reject(f"Regex didn't match: {pattern.pattern!r} not found in {text!r}", msg)

    def assertNotRegex(self, text: Any, unexpected_regex: Any, msg: Any = None) -> None:
        if found := _compiled(unexpected_regex).search(text):
            self._reject(f"Regex matched: {found[0]!r} matches {found.re.pattern!r} in {text!r}", msg)

    def assertRaises(self, expected_exception: Any, *arguments: Any, **keywords: Any) -> Any:
        return _Raises(self, expected_exception, None)._apply(arguments, keywords)

    def assertRaisesRegex(self, expected_exception: Any, expected_regex: Any, *arguments: Any, **keywords: Any) -> Any:
        return _Raises(self, expected_exception, expected_regex)._apply(arguments, keywords)

    def assertWarns(self, expected_warning: Any, *arguments: Any, **keywords: Any) -> Any:
        return _Warns(self, expected_warning, None)._apply(arguments, keywords)

    def assertWarnsRegex(self, expected_warning: Any, expected_regex: Any, *arguments: Any, **keywords: Any) -> Any:
        return _Warns(self, expected_warning, expected_regex)._apply(arguments, keywords)
