"""Finding docstrings, and the examples in them."""
from __future__ import annotations

import sys
from doctest._checker import FLAGS  # type: ignore

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterator


class Example:
    def __init__(self, source: str, want: str, exc_msg: str | None = None, lineno: int = 0, indent: int = 0,
                 options: dict[int, bool] | None = None) -> None:
        self.source = source.removesuffix("\n") + "\n"
        self.want = want and want.removesuffix("\n") + "\n"
        self.exc_msg = exc_msg and exc_msg.removesuffix("\n") + "\n"
        self.lineno, self.indent, self.options = lineno, indent, options or {}


class DocTest:
    _owner: Any  # The object whose docstring it is, if the finder made it.

    def __init__(self, examples: list[Example], globs: dict[str, Any], name: str, filename: str | None,
                 lineno: int | None, docstring: str | None) -> None:
        self.examples, self.globs, self.name = examples, globs.copy(), name
        self.filename, self.lineno, self.docstring = filename, lineno, docstring

    def __repr__(self) -> str:
        count = len(self.examples)
        return (f"<DocTest {self.name} from {self.filename}:{self.lineno} "
                f"({count or 'no'} example{'s' * (count != 1)})>")


def _expected_exception(want: list[str]) -> str | None:
    """The part of an expected traceback that is compared: from the first line that starts with a name."""
    if want and want[0].rstrip() in ("Traceback (most recent call last):", "Traceback (innermost last):"):
        for number, line in enumerate(want[1:], 1):
            if line[:1].isalnum() or line[:1] == "_":
                return "\n".join(want[number:])
    return None


def _directives(source: list[str], place: str) -> dict[int, bool]:
    options = {}
    for line in source:
        comment = line.rpartition("#")[2].lstrip() if "#" in line else ""
        if comment.startswith("doctest:") and "'" not in comment and '"' not in comment:
            for option in comment.removeprefix("doctest:").replace(",", " ").split():
                if option[0] not in "+-" or option[1:] not in FLAGS:
                    raise ValueError(f"{place} has an invalid option: {option!r}")
                options[FLAGS[option[1:]]] = option[0] == "+"
    return options


class DocTestParser:
    def get_examples(self, string: str, name: str = "<string>") -> list[Example]:
        lines = string.expandtabs().split("\n") + [""]
        shared = min([len(line) - len(line.lstrip(" ")) for line in lines if line.strip()], default=0)
        examples = []

        def body(number: int, indent: int, prompt: str) -> str:
            line = lines[number]
            if not line.startswith(" " * indent + prompt):
                raise ValueError(f"line {number + 1} of the docstring for {name} has inconsistent leading whitespace: "
                                 f"{line[shared:]!r}")
            if prompt and line[indent + 3:indent + 4] not in " ":
                raise ValueError(f"line {number + 1} of the docstring for {name} lacks blank after {prompt}: "
                                 f"{line[shared:]!r}")
            return line[indent + 4 * bool(prompt):]

        for start in [number for number, line in enumerate(lines) if line.lstrip(" ").startswith(">>>")]:
            indent, number = lines[start].index(">"), start + 1
            source, want = [body(start, indent, ">>>")], []
            while lines[number].lstrip(" ").startswith("..."):
                source.append(body(number, indent, "..."))
                number += 1
            while lines[number].strip(" ") and not lines[number].lstrip(" ").startswith(">>>"):
                want.append(body(number, indent, ""))
                number += 1
            options = _directives(source, f"line {start + 1} of the doctest for {name}")
            if any(source[1:]) or source[0].strip()[:1] not in "#":
                examples.append(Example("\n".join(source), "\n".join(want), _expected_exception(want), start, indent,
                                        options))
        return examples

    def get_doctest(self, string: str, globs: dict[str, Any], name: str, filename: str | None,
                    lineno: int | None) -> DocTest:
        return DocTest(self.get_examples(string, name), globs, name, filename, lineno, string)


def _unwrapped(value: Any) -> Any:
    for _ in range(100):  # An object may claim to have every attribute.
        inner = value.fget if isinstance(value, property) else getattr(value, "__wrapped__", None)
        if inner is None:
            break
        value = inner
    return value


def _is_routine(value: Any) -> bool:
    kind = type(_unwrapped(value))
    return hasattr(kind, "__get__") and not hasattr(kind, "__set__") or kind.__name__ == "method"


def _docstring_line(owner: Any, lines: list[str]) -> int | None:
    """Counted from 0."""
    code = getattr(_unwrapped(owner), "__code__", None)
    if isinstance(owner, type):
        start = next((number for number, line in enumerate(lines)
                      if line.replace("(", " ").replace(":", " ").split()[:2] == ["class", owner.__name__]), len(lines))
    else:
        start = code.co_firstlineno - 1 if code else 0 if isinstance(owner, type(sys)) else len(lines)
    return next((number for number in range(start, len(lines))
                 if lines[number].lstrip().lstrip("rRuU").startswith(("'", '"'))), None)


class DocTestFinder:
    def __init__(self, verbose: bool = False, parser: Any = None, recurse: bool = True,
                 exclude_empty: bool = True) -> None:
        self._verbose, self._recurses, self._excludes_empty = verbose, recurse, exclude_empty
        self._parser = parser or DocTestParser()

    def find(self, obj: Any, name: str | None = None, module: Any = None, globs: Any = None,
             extraglobs: Any = None) -> list[DocTest]:
        if module is None:
            module = obj if isinstance(obj, type(sys)) else sys.modules.get(getattr(obj, "__module__", ""))
        scope = {"__name__": "__main__", **(getattr(module, "__dict__", {}) if globs is None else globs),
                 **(extraglobs or {})}
        filename = getattr(module, "__file__", None)
        tests = []
        for title, owner in self._walk(obj, name or obj.__name__, module, set()):
            if self._verbose:
                print(f"Finding tests in {title}")
            text = owner if isinstance(owner, str) else str(getattr(owner, "__doc__", None) or "")
            if text or not self._excludes_empty:
                tests.append(test := self._parser.get_doctest(text, scope, title, filename, None))
                test._owner = owner
        return sorted(tests, key=lambda test: test.name)

    def _walk(self, owner: Any, name: str, module: Any, seen: set[int]) -> Iterator[tuple[str, Any]]:
        if id(owner) in seen:
            return
        seen.add(id(owner))
        yield name, owner
        if not self._recurses or not isinstance(owner, (type, type(sys))):
            return
        for key, value in list(vars(owner).items()):
            if isinstance(value, (staticmethod, classmethod)):
                value = value.__func__
            if isinstance(value, property) and isinstance(owner, type) or (
                    isinstance(value, type) or _is_routine(value)) and (
                    not module or getattr(getattr(value, "func", value), "__module__", None) == module.__name__):
                yield from self._walk(value, f"{name}.{key}", module, seen)
        for key, value in {} if isinstance(owner, type) else vars(owner).get("__test__", {}).items():
            yield from self._walk(value, f"{name}.__test__.{key}", module, seen)


def line_of(test: Any) -> int | None:
    """Where a test's text starts in its file. Only a failure needs that, so it is looked for late."""
    if test.lineno is None and test.filename and hasattr(test, "_owner"):
        test.lineno = _docstring_line(test._owner, __import__("linecache").getlines(test.filename))
    return test.lineno
